//! The rank and the kernel of a sparse matrix over a small field.
//!
//! Most rows can be ordered so that each determines one column from those before it (Richardson and Urbanke).
//! Only the few that are left over need a dense elimination.

use itertools::Itertools;

use super::sparse::Sparse;
use super::vectors::{Basis, Limbs, Vectors};
use crate::algebra::Field;
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

pub struct Solver {
    pub rows: Sparse,
    pub field: Field,
    /// Each row of the triangle with the column that it determines, in order.
    triangle: Vec<(u32, u32)>,
    /// The columns of the rows that are left over, once the triangle is substituted.
    core: Vectors,
    /// A basis among those columns, each tagged with its place in `pivots`.
    basis: Basis,
    pivots: Vec<u32>,
    /// The columns whose entries determine a vector of the kernel, and may be any.
    pub free: Vec<u32>,
}

/// The triangle, and the rows that are left over. A row with the fewest unknown columns goes next.
fn triangulate(rows: &Sparse) -> (Vec<(u32, u32)>, Vec<u32>) {
    let (columns, mut unknown) = (rows.transposed(), rows.rows().map(<[_]>::len).collect_vec());
    // Rows by their unknown columns, as chains of links. A row is linked anew at each change.
    let (mut heads, mut links) = (vec![0; unknown.iter().max().map_or(0, |it| it + 1)], vec![(0, 0)]);
    let link = |heads: &mut [usize], links: &mut Vec<(u32, usize)>, row: u32, count: usize| {
        links.push((row, heads[count]));
        heads[count] = links.len() - 1;
    };
    links.reserve(rows.held() + rows.height());
    (0..).zip(&unknown).for_each(|(row, &count)| link(&mut heads, &mut links, row, count));
    let (mut is_known, mut triangle, mut left_over, mut least) =
        (vec![false; rows.width()], Vec::new(), Vec::new(), 1);
    while let Some(&head) = heads.get(least) {
        let (row, next) = links[head];
        heads[least] = next;
        if head == 0 {
            least += 1;
            continue;
        } else if unknown[row as usize] != least {
            continue;
        }
        for &(column, _) in rows.row(row as usize) {
            if std::mem::replace(&mut is_known[column as usize], true) {
                continue;
            }
            for &(other, _) in columns.row(column as usize) {
                unknown[other as usize] -= 1;
                match unknown[other as usize] {
                    0 if other == row => triangle.push((row, column)),
                    0 => left_over.push(other),
                    count => {
                        link(&mut heads, &mut links, other, count);
                        least = least.min(count);
                    }
                }
            }
        }
    }
    (triangle, left_over)
}

impl Solver {
    pub fn new(rows: Sparse, field: &Field, budget: &Budget) -> Limited<Solver> {
        budget.spend(cost::scan(rows.held() + rows.width()))?;
        let ((triangle, left_over), limbs, n) = (triangulate(&rows), Limbs::new(field), rows.width());
        let (gap, rest) = (left_over.len(), n - triangle.len());
        let stride = limbs.holding(gap);
        if stride * (n + 2 * gap.min(rest)) > capacity::SOLVED_LIMBS {
            return Err(budget.refuse("the elimination of this matrix would not fit in memory"));
        }
        let one_column = gap.min(rest) * limbs.addition_cost(stride);
        budget.afford((gap.min(rest) * one_column) as f64)?;
        let (mut core, mut is_open) = (Vectors::zeros(n, gap, field), vec![true; n]);
        for (lane, &row) in left_over.iter().enumerate() {
            rows.row(row as usize)
                .iter()
                .for_each(|&(column, entry)| core.add_at(column as usize, lane, entry));
        }
        for &(row, pivot) in triangle.iter().rev() {
            is_open[pivot as usize] = false;
            for (column, factor) in substitution(&rows, (row, pivot), field) {
                core.add_scaled(column, factor, pivot as usize);
            }
        }
        budget.spend(rows.held() * limbs.addition_cost(stride))?;
        let (mut basis, mut pivots, mut free) =
            (Basis::new(gap, limbs.holding(gap.min(rest)), field), Vec::new(), Vec::new());
        let mut vector = vec![0; basis.stride];
        for column in is_open.into_iter().positions(|it| it) {
            budget.spend(if basis.rank() < gap { one_column / 2 } else { 0 })?;
            if basis.rank() == gap || basis.spans(core.at(column), &mut vector) {
                free.push(column as u32);
                continue;
            }
            basis.reduced(core.at(column), &mut vector);
            limbs.add_at(&mut vector[stride..], pivots.len(), 1);
            basis.insert(&vector);
            pivots.push(column as u32);
        }
        Ok(Solver { rows, field: field.clone(), triangle, core, basis, pivots, free })
    }

    pub fn rank(&self) -> usize {
        self.rows.width() - self.free.len()
    }

    /// For each of some free columns, the vector of the kernel that is 1 there and 0 at the others.
    /// The result has, for each column, the entries of all of them.
    pub fn kernel_vectors(&self, free: &[u32], budget: &Budget) -> Limited<Vectors> {
        let (field, limbs, basis) = (&self.field, &self.core.limbs, &self.basis);
        if limbs.holding(free.len()) * self.rows.width() > capacity::SOLVED_LIMBS {
            return Err(budget.refuse("the logical operators of this code would not fit in memory"));
        }
        let (mut vectors, mut vector) =
            (Vectors::zeros(self.rows.width(), free.len(), field), vec![0; basis.stride]);
        for (lane, &column) in free.iter().enumerate() {
            budget.spend((1 + basis.rank()) * limbs.addition_cost(basis.stride))?;
            basis.reduced(self.core.at(column as usize), &mut vector);
            vectors.add_at(column as usize, lane, 1);
            for (at, entry) in limbs.entries(&vector[basis.leading..]) {
                vectors.add_at(self.pivots[at] as usize, lane, entry);
            }
        }
        budget.spend(self.rows.held() * limbs.addition_cost(vectors.stride))?;
        for &(row, pivot) in &self.triangle {
            for (column, factor) in substitution(&self.rows, (row, pivot), field) {
                vectors.add_scaled(pivot as usize, factor, column);
            }
        }
        Ok(vectors)
    }

    /// The free columns whose vectors are a basis of the kernel, modulo the span of some rows that lie in it.
    pub fn free_beyond(&self, rows: &Sparse, budget: &Budget) -> Limited<Vec<u32>> {
        let on_the_free =
            rows.moved(self.free.len(), |it| self.free.binary_search(&it).ok().map(|at| at as u32));
        Ok(Solver::new(on_the_free, &self.field, budget)?
            .free
            .iter()
            .map(|&at| self.free[at as usize])
            .collect())
    }
}

/// The pivot of a row as a combination of its other columns.
fn substitution(
    rows: &Sparse,
    (row, pivot): (u32, u32),
    field: &Field,
) -> impl Iterator<Item = (usize, u32)> {
    let scale = if field.is_gf2() { 1 } else { field.neg(field.inv(rows.get(row as usize, pivot as usize))) };
    let others = rows.row(row as usize).iter().filter(move |entry| entry.0 != pivot);
    others.map(move |&(column, entry)| {
        (column as usize, if scale == 1 { entry } else { field.mul(scale, entry) })
    })
}

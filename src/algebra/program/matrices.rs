//! Matrices whose entries are values of a program, as lists of rows.

use rustc_hash::FxHashMap;

use super::{Program, Wire};
use crate::budget::{Budget, Limited};
use crate::machine;
use crate::policy::{capacity, choice, cost};

pub type Matrix = Vec<Vec<Wire>>;

pub fn width<T>(matrix: &[Vec<T>]) -> usize {
    matrix.first().map_or(0, Vec::len)
}

pub fn transposed<T: Clone>(matrix: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..width(matrix)).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

/// A multiple of the identity.
pub fn scalar_matrix(size: usize, entry: Wire) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| if i == j { entry } else { Wire::ZERO }).collect()).collect()
}

impl Program {
    pub fn dot(&mut self, left: &[Wire], right: &[Wire], budget: &Budget) -> Limited<Wire> {
        let (pairs, before) =
            (left.iter().zip(right).filter(|(a, b)| **a != Wire::ZERO && **b != Wire::ZERO), self.len());
        let terms: Vec<Wire> = pairs.map(|(&a, &b)| self.mul(a, b)).collect();
        let (products, sum) = (terms.len(), self.sum(terms));
        let wide = sum.as_constant().filter(|_| !self.field.domain.is_listed());
        let each = cost::long_product(wide.map_or(0, |it| self.field.least_integer(it).bits() as usize));
        budget.spend(cost::building(left.len() + 4 * products, self.len() - before) + products * each)?;
        Ok(sum)
    }

    pub fn product(&mut self, left: &Matrix, right: &Matrix, budget: &Budget) -> Limited<Matrix> {
        let columns = transposed(right);
        left.iter().map(|row| columns.iter().map(|column| self.dot(row, column, budget)).collect()).collect()
    }

    pub fn matrix_power(&mut self, base: &Matrix, exponent: u64, budget: &Budget) -> Limited<Matrix> {
        let is_constant = base.iter().flatten().all(|entry| entry.as_constant().is_some());
        if exponent <= 1 {
            Ok(if exponent == 0 { scalar_matrix(base.len(), Wire::ONE) } else { base.clone() })
        } else if !is_constant && exponent <= choice::STEPWISE_POWER {
            (1..exponent).try_fold(base.clone(), |power, _| self.product(&power, base, budget))
        } else {
            let half = self.matrix_power(base, exponent / 2, budget)?;
            let square = self.product(&half, &half, budget)?;
            if exponent % 2 == 1 { self.product(&square, base, budget) } else { Ok(square) }
        }
    }

    /// The determinant, without division: by Laplace's expansion, or for a large matrix by Bird's iteration.
    pub fn determinant(&mut self, matrix: &Matrix, budget: &Budget) -> Limited<Wire> {
        if matrix.len() <= choice::LAPLACE_SIZE {
            return self.laplace(matrix, (1 << matrix.len()) - 1, &mut FxHashMap::default(), budget);
        }
        let mut current = matrix.clone();
        for _ in 1..matrix.len() {
            // Clear the lower triangle, and put on the diagonal minus the sum of what was further down it.
            let mut further = Wire::ZERO;
            for (i, row) in current.iter_mut().enumerate().rev() {
                row[..i].fill(Wire::ZERO);
                let entry = std::mem::replace(&mut row[i], further);
                further = self.sub(further, entry);
            }
            current = self.product(&current, matrix, budget)?;
        }
        Ok(if matrix.len().is_multiple_of(2) { self.neg(current[0][0]) } else { current[0][0] })
    }

    /// The minor on the last rows and a set of columns.
    fn laplace(
        &mut self,
        matrix: &Matrix,
        columns: u32,
        known: &mut FxHashMap<u32, Wire>,
        budget: &Budget,
    ) -> Limited<Wire> {
        let Some(row) = matrix.get(matrix.len() - columns.count_ones() as usize) else {
            return Ok(Wire::ONE);
        };
        if let Some(&minor) = known.get(&columns) {
            return Ok(minor);
        }
        let (mut entries, mut cofactors) = (Vec::new(), Vec::new());
        for (at, column) in
            crate::bits::ones(&[columns.into()]).enumerate().filter(|entry| row[entry.1] != Wire::ZERO)
        {
            entries.push(if at % 2 == 0 { row[column] } else { self.neg(row[column]) });
            cofactors.push(self.laplace(matrix, columns ^ 1 << column, known, budget)?);
        }
        let minor = self.dot(&entries, &cofactors, budget)?;
        known.insert(columns, minor);
        Ok(minor)
    }

    /// The transposed matrix of cofactors, which is the inverse times the determinant.
    pub fn adjugate(&mut self, matrix: &Matrix, budget: &Budget) -> Limited<Matrix> {
        let without = |items: &[Wire], at: usize| [&items[..at], &items[at + 1..]].concat();
        let mut cofactor = |i: usize, j: usize| {
            let rest: Matrix =
                matrix.iter().enumerate().filter(|row| row.0 != i).map(|row| without(row.1, j)).collect();
            let minor = self.determinant(&rest, budget)?;
            Ok(if (i + j).is_multiple_of(2) { minor } else { self.neg(minor) })
        };
        (0..matrix.len()).map(|j| (0..matrix.len()).map(|i| cofactor(i, j)).collect()).collect()
    }

    /// The rows that are not zero in echelon form, and the column of each, if constant pivots give that form.
    pub fn echelon(&mut self, mut rows: Matrix, budget: &Budget) -> Limited<Option<(Matrix, Vec<usize>)>> {
        let (length, mut pivots) = (width(&rows), Vec::new());
        loop {
            let (field, rank) = (self.field.clone(), pivots.len());
            let unit =
                |&(i, j): &(usize, usize)| rows[i][j].as_constant().is_some_and(|it| field.is_unit(it));
            let burden = |&(_, j): &(usize, usize)| rows.iter().filter(|row| row[j] != Wire::ZERO).count();
            budget.spend(cost::building(length * rows.len().pow(2) / 8, 0))?;
            let Some((at, column)) =
                itertools::iproduct!(rank..rows.len(), 0..length).filter(unit).min_by_key(burden)
            else {
                break;
            };
            rows.swap(rank, at);
            let scale = self.inverse(rows[rank][column]);
            let pivot: Vec<Wire> = rows[rank].iter().map(|&entry| self.mul(scale, entry)).collect();
            for row in rows.iter_mut().filter(|row| row[column] != Wire::ZERO) {
                let factors = [Wire::ONE, self.neg(row[column])];
                let entries = row.iter().zip(&pivot).map(|(&a, &b)| self.dot(&factors, &[a, b], budget));
                *row = entries.collect::<Limited<_>>()?;
                row[column] = Wire::ZERO;
            }
            rows[rank] = pivot;
            pivots.push(column);
        }
        let is_whole = rows.split_off(pivots.len()).iter().flatten().all(|&entry| entry == Wire::ZERO);
        Ok(is_whole.then_some((rows, pivots)))
    }

    /// A basis of the kernel, if there is an [`echelon`](Program::echelon) form.
    pub fn kernel(&mut self, rows: Matrix, budget: &Budget) -> Limited<Option<Matrix>> {
        let length = width(&rows);
        let Some((rows, pivots)) = self.echelon(rows, budget)? else { return Ok(None) };
        afford_generator(length - pivots.len(), length, budget)?;
        let vector = |free: usize| {
            let mut vector = vec![Wire::ZERO; length];
            vector[free] = Wire::ONE;
            pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = self.neg(row[free]));
            vector
        };
        Ok(Some((0..length).filter(|column| !pivots.contains(column)).map(vector).collect()))
    }
}

/// Pays for a generator matrix before it is made. It comes too fast for the watch on memory to stop it.
pub fn afford_generator(k: usize, n: usize, budget: &Budget) -> Limited<()> {
    budget.spend(cost::building(k * n, 0))?;
    let bytes = (k * n) as u64 * capacity::BYTES_OF_A_GENERATED_ENTRY;
    if bytes > capacity::BYTES_TAKEN_UNASKED
        && machine::default_memory_limit().is_some_and(|limit| bytes > limit)
    {
        return Err(budget.refuse("the generator matrix would not fit in memory"));
    }
    Ok(())
}

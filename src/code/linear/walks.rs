//! Ways through the words of a linear code, each up to scaling.

use std::ops::ControlFlow::{self, Break, Continue};

use super::systematic::Rows;
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

pub type Visit<'a> = &'a mut dyn FnMut(&[Elem]) -> ControlFlow<()>;
pub type Walked = Limited<ControlFlow<()>>;

/// The combinations of exactly `weight` rows.
pub fn combinations(
    rows: &[Vec<Elem>],
    weight: usize,
    field: &Field,
    budget: &Budget,
    visit: Visit,
) -> Walked {
    fn walk(
        sums: &mut [Vec<Elem>],
        rows: &[Vec<Elem>],
        factors: u32,
        field: &Field,
        budget: &Budget,
        visit: Visit,
    ) -> Walked {
        let [sum, deeper @ ..] = sums else { return Ok(Continue(())) };
        if deeper.is_empty() {
            return Ok(visit(sum));
        }
        for (at, row) in rows.iter().enumerate().take((rows.len() + 1).saturating_sub(deeper.len())) {
            for factor in 1..factors {
                budget.spend(cost::row_operation(row.len()))?;
                deeper[0].copy_from_slice(sum);
                field.add_scaled(&mut deeper[0], factor, row);
                if walk(deeper, &rows[at + 1..], field.q(), field, budget, visit)?.is_break() {
                    return Ok(Break(()));
                }
            }
        }
        Ok(Continue(()))
    }
    walk(&mut vec![vec![0; rows.first().map_or(0, Vec::len)]; weight + 1], rows, 2, field, budget, visit)
}

/// A basis of the words that vanish in a column; `None` if they all do.
pub fn vanishing_in(
    rows: &[Vec<Elem>],
    column: usize,
    field: &Field,
    budget: &Budget,
) -> Limited<Option<Rows>> {
    let Some(at) = rows.iter().position(|row| row[column] != 0) else { return Ok(None) };
    budget.spend(rows.len() * cost::new_vector(2 * rows[at].len()))?;
    let scale = field.neg(field.inv(rows[at][column]));
    let cleared = |(_, row): (usize, &Vec<Elem>)| {
        let mut row = row.clone();
        let factor = field.mul(scale, row[column]);
        field.add_scaled(&mut row, factor, &rows[at]);
        row
    };
    Ok(Some(rows.iter().enumerate().filter(|entry| entry.0 != at).map(cleared).collect()))
}

/// For every set of `size` independent columns: the set, and a basis of the words that vanish on it.
pub fn shortenings(
    rows: &[Vec<Elem>],
    size: usize,
    chosen: &mut Vec<usize>,
    field: &Field,
    budget: &Budget,
    visit: &mut impl FnMut(&[usize], &[Vec<Elem>]) -> ControlFlow<()>,
) -> Walked {
    if chosen.len() == size {
        return Ok(visit(chosen, rows));
    }
    let last = (rows.first().map_or(0, Vec::len) + chosen.len() + 1).saturating_sub(size);
    for column in chosen.last().map_or(0, |last| last + 1)..last {
        let Some(shorter) = vanishing_in(rows, column, field, budget)? else { continue };
        chosen.push(column);
        if shortenings(&shorter, size, chosen, field, budget, visit)?.is_break() {
            return Ok(Break(()));
        }
        chosen.pop();
    }
    Ok(Continue(()))
}

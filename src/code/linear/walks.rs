//! Ways through the words of a linear code, each up to scaling.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::algebra::field::arithmetic::Arithmetic;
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
pub fn vanishing_in<A: Arithmetic>(
    rows: &[Vec<A::Value>],
    column: usize,
    field: &A,
    budget: &Budget,
) -> Limited<Option<Vec<Vec<A::Value>>>> {
    let Some(at) = rows.iter().position(|row| !field.is_zero(&row[column])) else { return Ok(None) };
    budget.spend(rows.len() * cost::new_vector(rows[at].len() * field.product_cost()))?;
    let others = rows[..at].iter().chain(&rows[at + 1..]);
    Ok(Some(others.map(|row| field.cleared(row, &rows[at], column)).collect()))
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

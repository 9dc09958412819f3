//! A generator matrix, as far towards [I A] as constant pivots take it.

use itertools::Itertools;

use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The matrix without its pivot columns. A message has one non-zero entry in those columns for each
/// of the `pivoted` rows that it uses; the `free` rows are zero there.
#[derive(Clone)]
pub struct Pivoted {
    pub field: Field,
    pub pivoted: Vec<Vec<Poly>>,
    pub free: Vec<Vec<Poly>>,
    pub columns: usize,
}

impl Pivoted {
    pub fn new(mut rows: Vec<Vec<Poly>>, field: &Field, budget: &Budget) -> Limited<Pivoted> {
        let width = rows.first().map_or(0, Vec::len);
        let (mut is_pivot_row, mut is_pivot_column) = (vec![false; rows.len()], vec![false; width]);
        // Columns that need the least clearing go first, so that [I A] stays as it is.
        let burden = |column: usize| {
            rows.iter().map(|row| row[column].len() * (1 + row[column].degree() as usize)).sum::<usize>()
        };
        for column in (0..width).sorted_by_cached_key(|&column| burden(column)).collect_vec() {
            budget.spend(cost::scan(rows.len()))?;
            let is_unit = |&at: &usize| {
                !is_pivot_row[at] && rows[at][column].as_constant().is_some_and(|it| field.is_unit(it))
            };
            let Some(at) =
                (0..rows.len()).filter(is_unit).min_by_key(|&at| rows[at].iter().map(Poly::degree).max())
            else {
                continue;
            };
            let pivot = std::mem::take(&mut rows[at]);
            let scale = field.inv(pivot[column].constant_term());
            for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !entry.is_zero())) {
                let factor = row[column].clone().scaled(scale, field);
                for (entry, above) in row.iter_mut().zip(&pivot) {
                    *entry = entry.sub(&factor.mul_reduced(above, field, budget)?, field);
                }
            }
            (rows[at], is_pivot_row[at], is_pivot_column[column]) = (pivot, true, true);
        }
        let rest = |row: Vec<Poly>| {
            row.into_iter().zip(&is_pivot_column).filter(|entry| !entry.1).map(|entry| entry.0).collect()
        };
        let (pivoted, free) =
            rows.into_iter().map(rest).zip(is_pivot_row).partition_map(|(row, has_pivot)| match has_pivot {
                true => itertools::Either::Left(row),
                false => itertools::Either::Right(row),
            });
        let columns = is_pivot_column.iter().filter(|&&it| !it).count();
        Ok(Pivoted { field: field.clone(), pivoted, free, columns })
    }

    pub fn entries(&self) -> impl Iterator<Item = &Poly> {
        self.free.iter().chain(&self.pivoted).flatten()
    }
}

//! The minors of a matrix of polynomials, each made once from the smaller ones.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

pub struct MinorTable {
    field: Field,
    rows: Vec<Vec<Poly>>,
    known: FxHashMap<(Vec<usize>, Vec<usize>), Poly>,
}

impl MinorTable {
    pub fn new(rows: Vec<Vec<Poly>>, field: &Field) -> MinorTable {
        MinorTable { field: field.clone(), rows, known: FxHashMap::default() }
    }

    /// The minor on equally many rows and columns, each ascending.
    pub fn minor(&mut self, rows: &[usize], columns: &[usize], budget: &Budget) -> Limited<Poly> {
        let Some((&first, others)) = rows.split_first() else { return Ok(Poly::constant(1)) };
        let key = (rows.to_vec(), columns.to_vec());
        budget.spend(cost::pass(2))?;
        if let Some(minor) = self.known.get(&key) {
            return Ok(minor.clone());
        }
        let mut sum = Poly::ZERO;
        for (at, &column) in columns.iter().enumerate() {
            if !self.rows[first][column].is_zero() {
                let cofactor = self.minor(others, &[&columns[..at], &columns[at + 1..]].concat(), budget)?;
                let term = cofactor.mul_reduced(&self.rows[first][column], &self.field, budget)?;
                sum = if at % 2 == 0 { sum.add(&term, &self.field) } else { sum.sub(&term, &self.field) };
            }
        }
        self.known.insert(key, sum.clone());
        Ok(sum)
    }

    /// Minors of a size within some rows and columns, which all vanish exactly where the rank is below that
    /// size. None is the zero polynomial, and a unit stands for all.
    pub fn of_size(
        &mut self,
        size: usize,
        rows: &[usize],
        columns: &[usize],
        budget: &Budget,
    ) -> Limited<Vec<Poly>> {
        let mut minors = Vec::new();
        for rows in rows.iter().copied().combinations(size) {
            for columns in columns.iter().copied().combinations(size) {
                match self.minor(&rows, &columns, budget)? {
                    minor if minor.as_constant().is_some_and(|it| self.field.is_unit(it)) => {
                        return Ok(vec![minor]);
                    }
                    minor => minors.extend((!minor.is_zero()).then_some(minor)),
                }
            }
        }
        Ok(minors)
    }
}

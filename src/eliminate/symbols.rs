//! Linear codes whose distance counts symbols of several places.
//!
//! A message on w symbols must leave t - w check symbols non-zero. So on any check symbols but t - w - 1,
//! its word is not zero: its rows have full rank there.

use itertools::Itertools;

use crate::algebra::integers::combinatorics::{advance, binomial_estimate};
use crate::algebra::matrix::minors::MinorTable;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Condition};
use crate::policy::{choice, cost};

pub struct Symbols {
    field: Field,
    width: usize,
    /// The matrix, without the symbols of the message if the words start with whole such symbols.
    rows: Vec<Vec<Poly>>,
    is_systematic: bool,
    table: MinorTable,
}

impl Symbols {
    pub fn new(rows: &[Vec<Poly>], is_systematic: bool, width: usize, field: &Field) -> Symbols {
        let is_systematic = is_systematic && rows.len().is_multiple_of(width);
        let rows =
            rows.iter().map(|row| row[if is_systematic { rows.len() } else { 0 }..].to_vec()).collect_vec();
        Symbols {
            field: field.clone(),
            width,
            table: MinorTable::new(rows.clone(), field),
            rows,
            is_systematic,
        }
    }

    /// The sets of rows for a weight, the rows in each, and the check symbols that a clause looks at.
    fn sizes(&self, t: usize, weight: usize) -> (f64, usize, usize) {
        let kept = (self.rows[0].len() / self.width + 1).saturating_sub(t - weight);
        match (self.is_systematic, weight) {
            (true, 1..) => {
                (binomial_estimate(self.rows.len() / self.width, weight), weight * self.width, kept)
            }
            (false, 0) => (1.0, self.rows.len(), kept),
            _ => (0.0, 0, kept),
        }
    }

    /// The messages on so many rows, if they are few enough to give the clauses.
    fn messages(&self, rows: usize) -> Option<f64> {
        let q = self.field.listed().filter(|&q| q <= 3)?;
        Some(f64::from(q).powi(rows as i32)).filter(|&count| count <= choice::MESSAGES_ON_SYMBOLS)
    }

    pub fn cost(&self, t: usize, weight: usize) -> f64 {
        let (sets, rows, kept) = self.sizes(t, weight);
        let clauses = binomial_estimate(self.rows[0].len() / self.width, kept);
        let by_minors =
            clauses * binomial_estimate(kept * self.width, rows) * cost::terms(1 << rows.min(40)) as f64;
        sets * self.messages(rows).map_or(by_minors, |count| {
            count
                * (clauses * cost::pass(kept * self.width) as f64
                    + cost::terms(rows * self.rows[0].len()) as f64)
        })
    }

    pub fn require(
        &mut self,
        t: usize,
        weight: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        let ((sets, size, kept), field, width) = (self.sizes(t, weight), &self.field, self.width);
        if sets == 0.0 {
            return Ok(());
        }
        budget.afford(self.cost(t, weight))?;
        let places = |symbols: Vec<usize>| {
            symbols.into_iter().flat_map(|symbol| symbol * width..(symbol + 1) * width).collect_vec()
        };
        let row_sets = if self.is_systematic {
            (0..self.rows.len() / width).combinations(weight).map(places).collect()
        } else {
            vec![(0..size).collect_vec()]
        };
        let column_sets = (0..self.rows[0].len() / width).combinations(kept).map(places).collect_vec();
        for rows in row_sets {
            if self.messages(size).is_none() {
                for columns in &column_sets {
                    condition.require_at_least(
                        1,
                        self.table
                            .of_size(size, &rows, columns, budget)?
                            .into_iter()
                            .map(|minor| Claim::nonzero(minor, field)),
                    );
                }
                continue;
            }
            let mut message = vec![0; size];
            while advance(&mut message, 0, field.q()) && !condition.is_false() {
                let is_full = !self.is_systematic
                    || message.chunks(width).all(|symbol| symbol.iter().any(|&it| it != 0));
                if !is_full || message.iter().find(|&&it| it != 0) != Some(&1) {
                    continue;
                }
                budget.spend(
                    cost::terms(size * self.rows[0].len()) + cost::pass(column_sets.len() * kept * width),
                )?;
                let entry = |j: usize| {
                    rows.iter()
                        .zip(&message)
                        .filter(|term| *term.1 != 0)
                        .fold(Poly::ZERO, |sum, (&i, &x)| sum.add_scaled(x, &self.rows[i][j], field))
                };
                let word = (0..self.rows[0].len()).map(|j| Claim::nonzero(entry(j), field)).collect_vec();
                column_sets.iter().for_each(|columns| {
                    condition.require_at_least(1, columns.iter().map(|&j| word[j].clone()))
                });
            }
        }
        Ok(())
    }
}

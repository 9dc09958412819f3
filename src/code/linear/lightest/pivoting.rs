//! Light words from minors, at a cost that does not depend on the size of the field.
//!
//! A lightest word with w message places vanishes on w - 1 check places where those rows have full rank.
//! Pivoting on w - 1 entries, one row after another, leaves that word as a row. Each step makes the minors
//! of one size from those of the size below, without division.

use super::round::{Cut, Found, Round, Searched, Way};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::native::natively;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::budget::{Budget, Limited};
use crate::code::linear::systematic::Linear;
use crate::policy::capacity;

pub fn round_cost(code: &Linear, weight: usize) -> f64 {
    let (k, r) = (code.k(), code.r());
    let rows: f64 = (1..=weight)
        .map(|size| binomial_estimate(k - (weight - size).min(k), size) * binomial_estimate(r, size - 1))
        .sum();
    100.0 + rows * (4 + r * code.field.native_cost()) as f64
}

/// The places of the lightest word of a round.
pub fn round(code: &Linear, round: &Round, budget: &Budget) -> Limited<Searched> {
    natively!(code.field.native_for_products(), field => round_in(field, code, round, budget))
}

fn round_in<A: Arithmetic>(field: &A, code: &Linear, round: &Round, budget: &Budget) -> Limited<Searched> {
    let fixed = usize::from(round.from_first);
    let matrix = code.field.lift(&code.redundancy, field);
    let search = |start: &[usize], limit: usize, found: &mut Found, budget: &Budget| {
        let start = (0..fixed).chain(start.iter().map(|row| row + fixed)).collect();
        let mut walk = PivotWalk {
            field,
            code,
            round,
            start,
            rows: Vec::new(),
            barred: vec![0; code.r()],
            limit,
            found,
            work: 0,
            budget,
        };
        walk.extend(&matrix, 0, &mut vec![0.into(); matrix.len() * (round.weight - 1)])?;
        budget.spend(walk.work)
    };
    let cut = Cut {
        way: Way::Pivoting,
        items: code.k() - fixed,
        depth: (round.weight / 2).saturating_sub(fixed),
        steps: round.steps,
        enough: round.enough,
    };
    round.run(&cut, code, budget, &search)
}

struct PivotWalk<'a, A> {
    field: &'a A,
    code: &'a Linear,
    round: &'a Round,
    /// The rows that the message must start with, and those pivoted on so far.
    start: Vec<usize>,
    rows: Vec<usize>,
    /// For each column, the depth that barred it, from 1. A row takes the first column of the set in which it
    /// is not zero, so that each set is met once.
    barred: Vec<usize>,
    limit: usize,
    found: &'a mut Found,
    work: usize,
    budget: &'a Budget,
}

impl<A: Arithmetic> PivotWalk<'_, A> {
    /// `matrix` holds the rows from `first` on.
    fn extend(&mut self, matrix: &[A::Value], first: usize, spare: &mut [A::Value]) -> Limited<()> {
        let (field, r, depth, weight) = (self.field, self.code.r(), self.rows.len(), self.round.weight);
        let last = self.code.k() - (weight - depth);
        for i in self.start.get(depth).map_or(first..last + 1, |&row| row..(row + 1).min(last + 1)) {
            let (pivot, below) = matrix[(i - first) * r..].split_at(r);
            self.rows.push(i);
            if weight == 1 {
                self.consider(pivot.iter().map(|entry| !field.is_zero(entry)), None);
            }
            for j in (0..r).filter(|&j| weight > 1 && !field.is_zero(&pivot[j])) {
                if self.barred[j] != 0 || self.limit <= self.round.enough.max(weight) {
                    continue;
                }
                self.work += below.len() * field.product_cost();
                if depth + 2 == weight {
                    for (at, row) in below.chunks_exact(r).enumerate() {
                        self.consider(
                            row.iter()
                                .zip(pivot)
                                .map(|(a, b)| !field.products_agree([a, &pivot[j]], [b, &row[j]])),
                            Some(i + 1 + at),
                        );
                    }
                } else {
                    let (next, spare) = spare.split_at_mut(below.len());
                    for (to, row) in next.chunks_exact_mut(r).zip(below.chunks_exact(r)) {
                        to.iter_mut()
                            .zip(row.iter().zip(pivot))
                            .for_each(|(to, (a, b))| *to = field.cross([a, &pivot[j]], [b, &row[j]]));
                    }
                    self.extend(next, i + 1, spare)?;
                }
                self.barred[j] = depth + 1;
                if self.work > capacity::STEPS_BETWEEN_CHECKS {
                    self.budget.spend(std::mem::take(&mut self.work))?;
                }
            }
            self.barred.iter_mut().filter(|by| **by == depth + 1).for_each(|by| *by = 0);
            self.rows.pop();
        }
        Ok(())
    }

    /// Keeps the places of the word of the rows so far and a `last` one, if it is light.
    #[inline(always)]
    fn consider(&mut self, is_nonzero: impl Iterator<Item = bool> + Clone, last: Option<usize>) {
        let room = self.limit.saturating_sub(self.round.weight);
        let mut weight = 0;
        for is_nonzero in is_nonzero.clone() {
            weight += usize::from(is_nonzero);
        }
        if weight < room {
            let checks = is_nonzero.zip(&self.code.checks).filter(|entry| entry.0).map(|entry| *entry.1);
            let places = self.rows.iter().chain(&last).map(|&row| self.code.information[row]).chain(checks);
            self.limit = self.round.weight + weight;
            *self.found = Some((self.limit, places.map(|place| place as u32).collect()));
        }
    }
}

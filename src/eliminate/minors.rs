//! Linear codes over any field: a submatrix has full rank where some maximal minor is not zero.
//!
//! No message on a given set of rows may leave fewer than `need` check places non-zero. Either of
//! two families of clauses says so. By subsets: the rows keep full rank when any `need - 1` columns
//! are struck out. By hyperplanes: the rows have full rank, and the word that vanishes on one column
//! fewer than there are rows, whose entries are minors, is zero or heavy enough.

use std::iter::repeat_n;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Pivoted;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::logic::{Branch, Claim, Condition};
use crate::policy::{choice, cost};

type Columns = SmallVec<[u16; 8]>;

/// The maximal minors of some rows that are not zero, by their columns.
#[derive(Clone)]
pub struct MaximalMinors {
    rows: usize,
    pub minors: indexmap::IndexMap<Columns, Poly, rustc_hash::FxBuildHasher>,
}

impl MaximalMinors {
    pub fn empty() -> MaximalMinors {
        MaximalMinors { rows: 0, minors: [(Columns::new(), Poly::constant(1))].into_iter().collect() }
    }

    /// Laplace's expansion along one more row.
    pub fn with_row(&self, row: &[Poly], field: &Field, budget: &Budget) -> Limited<MaximalMinors> {
        let mut next = MaximalMinors { rows: self.rows + 1, minors: Default::default() };
        for (columns, minor) in &self.minors {
            for (column, entry) in row.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
                let Err(at) = columns.binary_search(&(column as u16)) else { continue };
                let mut larger = columns.clone();
                larger.insert(at, column as u16);
                let (sum, sign) =
                    (next.minors.entry(larger).or_default(), if at % 2 == 0 { 1 } else { field.neg(1) });
                budget.spend(cost::terms(sum.len() + minor.len()) / 2)?;
                *sum = sum.add_scaled(sign, &minor.mul_reduced(entry, field, budget)?, field);
            }
        }
        next.minors.retain(|_, minor| !minor.is_zero());
        Ok(next)
    }
}

/// The clauses for the messages that use `weight` pivoted rows.
pub struct Minors<'a> {
    matrix: &'a Pivoted,
    weight: usize,
    need: usize,
    /// Minors are reduced by its equations as they are formed.
    pub branch: Option<&'a Branch>,
    pub(super) uses_hyperplanes: bool,
}

impl<'a> Minors<'a> {
    pub fn new(matrix: &'a Pivoted, weight: usize, t: usize) -> Minors<'a> {
        let minors = Minors { matrix, weight, need: t - weight, branch: None, uses_hyperplanes: false };
        let (by_subsets, by_hyperplanes) = minors.literals();
        Minors { uses_hyperplanes: by_subsets > by_hyperplanes.max(choice::READABLE_LITERALS), ..minors }
    }

    fn rows(&self) -> usize {
        self.weight + self.matrix.free.len()
    }

    /// The literals for one set of rows: by subsets, and by hyperplanes.
    fn literals(&self) -> (f64, f64) {
        let (columns, rows) = (self.matrix.columns, self.rows());
        let kept = (columns + 1).saturating_sub(self.need);
        let by_hyperplanes =
            binomial_estimate(columns, rows.saturating_sub(1)) * (columns * (columns + self.need)) as f64;
        (binomial_estimate(columns, kept) * binomial_estimate(kept, rows), by_hyperplanes)
    }

    pub fn cost(&self) -> f64 {
        let (matrix, rows) = (self.matrix, self.rows());
        let variables = matrix.entries().flat_map(Poly::variables).unique().count();
        let degree = matrix.entries().map(Poly::degree).max().unwrap_or(0).min(1 << 20) as usize;
        let length =
            matrix.entries().map(Poly::len).sum::<usize>() as f64 / matrix.entries().count().max(1) as f64;
        let expanded: f64 = (1..=rows).map(|row| row as f64 * length.max(0.5)).product();
        let terms = expanded.min(binomial_estimate(variables + rows * degree, variables));
        let terms = if matrix.field.reduces {
            terms.min(f64::from(matrix.field.q()).powi(variables as i32))
        } else {
            terms
        };
        let minors = (1..=rows).map(|size| binomial_estimate(matrix.columns, size)).fold(0.0, f64::max);
        let (by_subsets, by_hyperplanes) = self.literals();
        let one_set =
            minors * (200.0 + terms * (rows * cost::TERM) as f64) + 40.0 * by_subsets.min(by_hyperplanes);
        binomial_estimate(matrix.pivoted.len(), self.weight) * one_set
    }

    pub fn require(&self, condition: &mut Condition, budget: &Budget) -> Limited<()> {
        if self.rows() == 0 || self.weight > self.matrix.pivoted.len() {
            return Ok(());
        }
        // The estimate of the terms is an upper bound, and often far too high.
        budget.afford(self.cost() / choice::MINORS_OVERESTIMATE)?;
        let with_row = |maximal: MaximalMinors, row: &Vec<Poly>| self.with_row(&maximal, row, budget);
        let start = self.matrix.free.iter().try_fold(MaximalMinors::empty(), with_row)?;
        self.extend(start, 0, condition, budget)
    }

    fn with_row(&self, maximal: &MaximalMinors, row: &[Poly], budget: &Budget) -> Limited<MaximalMinors> {
        let mut larger = maximal.with_row(row, &self.matrix.field, budget)?;
        if let Some(branch) = self
            .branch
            .filter(|branch| branch.is_reduced && branch.equations.iter().any(|it| it.degree() > 1))
        {
            let reduced =
                branch.reduce_all(&larger.minors.values().collect_vec(), &self.matrix.field, budget)?;
            larger.minors.values_mut().zip(reduced).for_each(|(minor, form)| *minor = form);
            larger.minors.retain(|_, minor| !minor.is_zero());
        }
        Ok(larger)
    }

    fn extend(
        &self,
        maximal: MaximalMinors,
        next: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        let (field, pivoted) = (&self.matrix.field, &self.matrix.pivoted);
        if maximal.rows == self.rows() {
            let nonzero = maximal
                .minors
                .into_iter()
                .map(|(columns, minor)| (columns, Claim::nonzero(minor, field)))
                .collect();
            return match self.uses_hyperplanes {
                true => self.by_hyperplanes(&nonzero, condition, budget),
                false => self.by_subsets(&nonzero, condition, budget),
            };
        }
        let last = pivoted.len() - (self.rows() - maximal.rows);
        for (at, row) in pivoted.iter().enumerate().take(last + 1).skip(next) {
            if !condition.is_false() {
                self.extend(self.with_row(&maximal, row, budget)?, at + 1, condition, budget)?;
            }
        }
        Ok(())
    }

    fn by_subsets(
        &self,
        nonzero: &FxHashMap<Columns, Claim>,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        for kept in self.subsets((self.matrix.columns + 1).saturating_sub(self.need)) {
            let minors =
                kept.into_iter().combinations(self.rows()).filter_map(|columns| nonzero.get(&columns[..]));
            let claims: Vec<Claim> =
                minors.take_while_inclusive(|it| matches!(it, Claim::Open(_))).cloned().collect();
            budget.spend(cost::pass(1 + claims.len()))?;
            condition.require_at_least(1, claims);
        }
        Ok(())
    }

    fn by_hyperplanes(
        &self,
        nonzero: &FxHashMap<Columns, Claim>,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        condition.require_at_least(1, nonzero.values().cloned());
        for spanning in self.subsets(self.rows() - 1) {
            let entry = |column: usize| {
                nonzero.get(&spanning.iter().copied().merge([column as u16]).collect::<Columns>())
            };
            let word: Vec<&Claim> = (0..self.matrix.columns).filter_map(entry).collect();
            let units = word.iter().filter(|entry| matches!(entry, Claim::Known(true))).count();
            budget.spend(cost::pass(self.matrix.columns))?;
            for &entry in word
                .iter()
                .filter(|entry| units == 0 || matches!(entry, Claim::Known(true)))
                .take(if units > 0 { 1 } else { word.len() })
            {
                budget.spend(cost::pass(word.len()))?;
                let excuses = repeat_n(entry.negated(), self.need);
                condition.require_at_least(self.need, word.iter().copied().cloned().chain(excuses));
            }
        }
        Ok(())
    }

    fn subsets(&self, size: usize) -> impl Iterator<Item = Vec<u16>> {
        (0..self.matrix.columns).map(|column| column as u16).combinations(size)
    }
}

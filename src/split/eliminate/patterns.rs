//! The distinct patterns of differences between two words.
//!
//! Only the number of places that differ matters, so a pattern is a multiset of polynomials up to
//! scaling. Symmetries of a family make many pairs of words share one.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::split::{Condition, Truth};

/// The number of "this polynomial is not zero" in a list.
pub type Symbol = u32;
pub const ZERO: Symbol = 0;
pub const NONZERO: Symbol = 1;

pub struct Patterns {
    truths: Vec<Truth>,
    /// By the number of message places that differ; sorted, and without `ZERO`.
    by_weight: FxHashMap<usize, IndexSet<Box<[Symbol]>, FxBuildHasher>>,
    /// No distance above this is asked about.
    ceiling: usize,
}

impl Patterns {
    pub fn new(ceiling: usize) -> Patterns {
        Patterns {
            truths: vec![Truth::Known(false), Truth::Known(true)],
            by_weight: FxHashMap::default(),
            ceiling,
        }
    }

    pub fn new_symbol(&mut self, poly: Poly, field: &Field) -> Symbol {
        match Truth::nonzero(poly, field) {
            Truth::Known(nonzero) => nonzero.into(),
            open => {
                self.truths.push(open);
                self.truths.len() as Symbol - 1
            }
        }
    }

    pub fn has(&self, weight: usize) -> bool {
        self.by_weight.contains_key(&weight)
    }

    /// Whether so many places that always differ put two words beyond every question.
    pub fn is_settled(&self, differing: usize) -> bool {
        differing >= self.ceiling
    }

    /// Runs `gather`, which is to `add` every pattern of a weight, and keeps them if it ends well.
    pub fn gather(
        &mut self,
        weight: usize,
        gather: impl FnOnce(&mut Patterns) -> Limited<()>,
    ) -> Limited<()> {
        if self.has(weight) {
            return Ok(());
        }
        self.by_weight.insert(weight, IndexSet::default());
        gather(self).inspect_err(|_| drop(self.by_weight.remove(&weight)))
    }

    pub fn add(&mut self, weight: usize, pattern: &mut Vec<Symbol>) {
        pattern.retain(|&symbol| symbol != ZERO);
        if self.is_settled(weight + pattern.iter().filter(|&&symbol| symbol == NONZERO).count()) {
            return;
        }
        pattern.sort_unstable();
        let known = self.by_weight.entry(weight).or_default();
        if !known.contains(&pattern[..]) {
            known.insert(pattern[..].into());
        }
    }

    pub fn of_weight(&self, weight: usize) -> impl Iterator<Item = Vec<Truth>> {
        let patterns = self.by_weight.get(&weight).into_iter().flatten();
        patterns.map(|pattern| pattern.iter().map(|&symbol| self.truths[symbol as usize].clone()).collect())
    }

    /// Asks every pattern of a weight for distance `t`.
    pub fn require(
        &self,
        weight: usize,
        t: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        for truths in self.of_weight(weight) {
            budget.spend(200 * truths.len())?;
            condition.require_at_least(t - weight, truths);
        }
        Ok(())
    }
}

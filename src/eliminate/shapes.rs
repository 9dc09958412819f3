//! The distinct shapes of differences between two words.
//!
//! Only the number of places that differ matters, so a shape is a multiset of polynomials up to
//! scaling. Symmetries of a family make many pairs of words share one.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Condition};
use crate::policy::cost;

/// The number of "this polynomial is not zero" in a list.
pub type Symbol = u32;
pub const ZERO: Symbol = 0;
pub const NONZERO: Symbol = 1;

pub struct Shapes {
    claims: Vec<Claim>,
    /// By the number of message places that differ; sorted, and without `ZERO`.
    by_weight: FxHashMap<usize, IndexSet<Box<[Symbol]>, FxBuildHasher>>,
    /// No distance above this is asked about.
    ceiling: usize,
}

impl Shapes {
    pub fn new(ceiling: usize) -> Shapes {
        Shapes {
            claims: vec![Claim::Known(false), Claim::Known(true)],
            by_weight: FxHashMap::default(),
            ceiling,
        }
    }

    pub fn new_symbol(&mut self, poly: Poly, field: &Field) -> Symbol {
        match Claim::nonzero(poly, field) {
            Claim::Known(nonzero) => nonzero.into(),
            open => {
                self.claims.push(open);
                self.claims.len() as Symbol - 1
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

    /// Runs `gather`, which is to `add` every shape of a weight, and keeps them if it ends well.
    pub fn gather(&mut self, weight: usize, gather: impl FnOnce(&mut Shapes) -> Limited<()>) -> Limited<()> {
        if self.has(weight) {
            return Ok(());
        }
        self.by_weight.insert(weight, IndexSet::default());
        gather(self).inspect_err(|_| drop(self.by_weight.remove(&weight)))
    }

    pub fn add(&mut self, weight: usize, shape: &mut Vec<Symbol>) {
        shape.retain(|&symbol| symbol != ZERO);
        if self.is_settled(weight + shape.iter().filter(|&&symbol| symbol == NONZERO).count()) {
            return;
        }
        shape.sort_unstable();
        let known = self.by_weight.entry(weight).or_default();
        if !known.contains(&shape[..]) {
            known.insert(shape[..].into());
        }
    }

    pub fn of_weight(&self, weight: usize) -> impl Iterator<Item = Vec<Claim>> {
        let shapes = self.by_weight.get(&weight).into_iter().flatten();
        shapes.map(|shape| shape.iter().map(|&symbol| self.claims[symbol as usize].clone()).collect())
    }

    /// Asks every shape of a weight for distance `t`.
    pub fn require(
        &self,
        weight: usize,
        t: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        for claims in self.of_weight(weight) {
            budget.spend(cost::pass(3 * claims.len()))?;
            condition.require_at_least(t - weight, claims);
        }
        Ok(())
    }
}

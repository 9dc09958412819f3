//! Counting standard monomials. With the field equations in the ideal, this is its number of points.

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::algebra::integers::combinatorics::power;
use crate::algebra::{Monomial, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The monomials in `variables` variables, with exponents below `q`, that none of `leads` divides.
pub fn count_standard(leads: Vec<Monomial>, variables: usize, q: u32, budget: &Budget) -> Limited<BigUint> {
    Staircase { q, budget, known: FxHashMap::default() }.count(leads, variables)
}

struct Staircase<'a> {
    q: u32,
    budget: &'a Budget,
    known: FxHashMap<(Vec<Monomial>, usize), BigUint>,
}

impl Staircase<'_> {
    fn count(&mut self, mut leads: Vec<Monomial>, variables: usize) -> Limited<BigUint> {
        self.budget.spend(cost::pass(leads.len()))?;
        leads.sort();
        leads.dedup();
        let Some(least) = leads.first() else { return Ok(power(self.q, variables)) };
        let Some(&(var, _)) = least.powers().first() else { return Ok(BigUint::ZERO) };
        let key = (leads, variables);
        if let Some(count) = self.known.get(&key) {
            return Ok(count.clone());
        }
        // Between two exponents of `var` that occur, the slices of the staircase are alike.
        let steps = key.0.iter().map(|lead| lead.exponent(var)).chain([0, self.q]).sorted().dedup();
        let mut total = BigUint::ZERO;
        for (from, to) in steps.tuple_windows() {
            let slice = key.0.iter().filter(|lead| lead.exponent(var) <= from);
            let slice = slice.map(|lead| lead.restricted(|other: Var| other != var)).collect();
            total += self.count(slice, variables - 1)? * (to - from);
        }
        self.known.insert(key, total.clone());
        Ok(total)
    }
}

//! The points of a region over many fields at once:
//! an example in the smallest field, a formula, or a proof that there is none.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::{Decomposition, Formula, orders};
use crate::algebra::Field;
use crate::budget::{Budget, Limited, Steps};
use crate::count::{Presence, Space, Witness};
use crate::logic::{Condition, Region};
use crate::policy::{allowance, capacity, cost};

pub struct Fields {
    space: Space,
    decomposition: Decomposition,
    /// The steps that all formulas get, and those that are left of them.
    steps: u64,
    steps_left: u64,
    /// The regions so far in which no point was found, and which were not proved empty either.
    misses: u64,
}

impl Fields {
    pub fn new(space: Space, steps: u64) -> Fields {
        tracing::info!("the formulas get {} of counted work", Steps(steps as f64));
        let decomposition = Decomposition::new(&space.field);
        Fields { space, decomposition, steps, steps_left: steps, misses: 0 }
    }

    /// `None` where the rules stall, or the steps run out.
    pub fn formula(&mut self, region: &Region, budget: &Budget) -> Limited<Option<Formula>> {
        let has_cases = region.conditions().any(|it| it.units().count() < it.len());
        let (steps, effort) =
            (allowance::one_formula(self.steps, self.steps_left, has_cases), budget.metered());
        let formula = effort.attempt(steps, |it| self.sum(region.terms(), it));
        self.steps_left = self.steps_left.saturating_sub(effort.used());
        formula
    }

    fn sum(&mut self, terms: impl Iterator<Item = (bool, Condition)>, budget: &Budget) -> Limited<Formula> {
        let mut sum = Formula::default();
        for (is_added, condition) in terms {
            let term = self.decomposition.of_condition(&condition, self.space.dimension, budget)?;
            sum = if is_added { sum.plus(&term) } else { sum.minus(&term) };
        }
        Ok(sum)
    }

    /// Most regions have a point in one of the first fields. For the others, a formula says where to look.
    pub fn presence(&mut self, region: &Region, budget: &Budget) -> Limited<Presence> {
        let p = self.space.field.characteristic();
        let (share, tiny) = (allowance::one_region(self.steps, self.misses), capacity::FIRST_ORDERS);
        let steps = allowance::witness_in_any_field(share);
        let mut search = FieldSearch { space: &self.space.clone(), region, steps, is_smallest: true };
        if region.all_of.is_false() {
            return Ok(Presence::Empty);
        } else if let Some(witness) =
            search.among(orders(&p).take_while(|&q| q <= tiny).map(BigUint::from), None, budget)?
        {
            return Ok(Presence::Shown(witness));
        }
        // Inequations alone hold somewhere in every field that is large enough.
        let is_open = |piece: &Condition| {
            !piece.is_false() && piece.iter().flat_map(|it| &it.literals).all(|it| !it.zero)
        };
        let is_certain = region.but_not.is_empty() && is_open(&region.all_of);
        let steps = allowance::deciding_presence(share, is_certain);
        let formula = budget.attempt(steps, |it| self.sum(region.pieces().map(|piece| (true, piece)), it))?;
        if formula.as_ref().is_some_and(Formula::is_zero) {
            return Ok(Presence::Empty);
        }
        let primes = formula.iter().flat_map(|it| it.special.keys()).chain([&p]).cloned();
        let large = primes.filter(|p| *p > capacity::TRIED_ORDER.into()).collect_vec();
        let later = orders(&p).skip_while(|&q| q <= tiny).map(BigUint::from).chain(large);
        let witness = search.among(later, formula.as_ref(), budget)?;
        self.misses += u64::from(witness.is_none());
        Ok(match witness {
            Some(witness) => Presence::Shown(witness),
            None if is_certain || formula.is_some_and(|it| it.is_positive_somewhere(&p)) => Presence::Proved,
            None => Presence::Unknown,
        })
    }
}

/// A look for a point in one field after another.
struct FieldSearch<'a> {
    space: &'a Space,
    region: &'a Region,
    /// For each list of fields.
    steps: u64,
    /// Whether every field so far is proved to have none.
    is_smallest: bool,
}

impl FieldSearch<'_> {
    fn among(
        &mut self,
        orders: impl Iterator<Item = BigUint>,
        formula: Option<&Formula>,
        budget: &Budget,
    ) -> Limited<Option<Witness>> {
        let effort = budget.metered();
        for order in orders {
            if effort.used() > self.steps {
                self.is_smallest = false;
                break;
            }
            // Between the orders that are tried and a large prime, there are fields that are not.
            self.is_smallest &=
                order <= capacity::TRIED_ORDER.into() || order == self.space.field.characteristic();
            let Ok(field) = Field::of_order(&order, None) else { continue };
            let search = |budget: &Budget| {
                budget.spend(cost::making_a_field(field.listed()))?;
                if formula.map(|it| it.at(&field, budget)).transpose()?.is_some_and(|count| count.is_zero()) {
                    return Ok(None);
                }
                let there = self.region.map(|it| it.carried(&self.space.field, &field))?;
                Space { field: field.clone(), dimension: self.space.dimension }.find_in(&there, budget)
            };
            match effort.attempt(allowance::WITNESS_IN_ONE_FIELD, search)? {
                Some(Some(point)) => {
                    return Ok(Some(Witness { point, field: Some(field), is_smallest: self.is_smallest }));
                }
                found => self.is_smallest &= found.is_some(),
            }
        }
        Ok(None)
    }
}

//! The levels of a family over many fields at once: their conditions, their formulas, and where they are reached.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::tree::Outcome;
use crate::algebra::Field;
use crate::algebra::integers::combinatorics::prime_factors;
use crate::budget::{Budget, Limited};
use crate::count::{Decomposition, Expression, Formula, Point, Space, Symbol};
use crate::logic::Condition;
use crate::policy::{allowance, capacity};

/// A member, over the first field that was found to have one.
pub struct Witness {
    pub field: Field,
    pub member: Point,
    pub is_smallest: bool,
}

/// A level is reached in every field but these.
pub struct Exceptions {
    pub characteristics: Vec<BigUint>,
    pub orders: Vec<u32>,
}

pub struct Fields {
    space: Space,
    assumed: Condition,
    decomposition: Decomposition,
}

impl Fields {
    pub fn new(space: Space, assumed: Condition) -> Fields {
        Fields { decomposition: Decomposition::new(&space.field), space, assumed }
    }

    /// `None` where the rules stall.
    pub fn formula(&mut self, outcome: &Outcome, budget: &Budget) -> Limited<Option<Formula>> {
        let mut sum = Formula::default();
        for (is_added, condition) in outcome.terms(&self.assumed) {
            let steps = if condition.iter().all(|it| it.literals.len() <= 1) {
                allowance::FORMULA
            } else {
                allowance::FORMULA_WITH_CASES
            };
            let Some(term) = budget
                .attempt(steps, |it| self.decomposition.of_condition(&condition, self.space.dimension, it))?
            else {
                return Ok(None);
            };
            sum = if is_added { sum.plus(&term) } else { sum.minus(&term) };
        }
        Ok(Some(sum))
    }

    /// The orders of the fields in question, ascending, as far as they are tried.
    fn orders(&self) -> impl Iterator<Item = u32> {
        let p = self.space.field.characteristic();
        (2..=capacity::TRIED_ORDER).filter(
            move |&q| matches!(prime_factors(q.into())[..], [prime] if p.is_zero() || p == prime.into()),
        )
    }

    pub fn witness(
        &self,
        outcome: &Outcome,
        formula: Option<&Formula>,
        budget: &Budget,
    ) -> Limited<Option<Witness>> {
        let (from, effort, mut is_smallest) = (&self.space.field, budget.metered(), true);
        let large = Some(from.characteristic()).filter(|p| *p > capacity::TRIED_ORDER.into());
        for order in self
            .orders()
            .map(BigUint::from)
            .chain(large)
            .take_while(|_| effort.used() < allowance::WITNESS_IN_ANY_FIELD)
        {
            let Ok(field) = Field::of_order(&order, None) else { continue };
            let search = |budget: &Budget| {
                budget.spend(crate::policy::cost::pass(
                    field.listed().map_or(1 << 16, |q| q.min(1 << 16)) as usize,
                ))?;
                if formula.map(|it| it.at(&field, budget)).transpose()?.is_some_and(|count| count.is_zero()) {
                    return Ok(None);
                }
                let mut there = Outcome {
                    but_not: outcome.but_not.iter().map(|it| it.carried(from, &field)).try_collect()?,
                    ..Outcome::default()
                };
                there.all_of.searchable = outcome.all_of.searchable.carried(from, &field)?;
                there.find(
                    &Space { field: field.clone(), dimension: self.space.dimension },
                    &self.assumed.carried(from, &field)?,
                    budget,
                )
            };
            match effort.attempt(allowance::WITNESS_IN_ONE_FIELD, search)? {
                Some(Some(member)) => return Ok(Some(Witness { field, member, is_smallest })),
                found => is_smallest &= found.is_some(),
            }
        }
        Ok(None)
    }

    /// Where a formula is zero, if that is in a few characteristics and otherwise in finitely many fields.
    pub fn exceptions(&self, formula: &Formula, budget: &Budget) -> Limited<Option<Exceptions>> {
        let (never, others): (Vec<_>, Vec<_>) =
            formula.special.iter().partition(|entry| entry.1.0.is_empty());
        let bounds = others
            .into_iter()
            .map(|entry| entry.1)
            .chain([&formula.usual])
            .map(positive_above)
            .collect::<Option<Vec<f64>>>();
        let Some(bound) = bounds
            .map(|it| it.into_iter().fold(0.0, f64::max))
            .filter(|&it| it <= capacity::TRIED_ORDER.into())
        else {
            return Ok(None);
        };
        let (characteristics, mut orders) =
            (never.into_iter().map(|entry| entry.0.clone()).collect_vec(), Vec::new());
        for field in
            self.orders().take_while(|&q| f64::from(q) <= bound).filter_map(|q| Field::new(q.into()).ok())
        {
            if !characteristics.contains(&field.p().into()) && formula.at(&field, budget)?.is_zero() {
                orders.push(field.q());
            }
        }
        Ok(Some(Exceptions { characteristics, orders }))
    }
}

/// A number above which an expression is positive, whatever its symbols are: Fujiwara's bound on the roots of
/// a polynomial that lies below it.
fn positive_above(expression: &Expression) -> Option<f64> {
    let mut below: std::collections::BTreeMap<usize, BigInt> = Default::default();
    for ((symbols, degree), coefficient) in
        expression.0.iter().filter(|(key, coefficient)| key.0.is_empty() || coefficient.is_negative())
    {
        // A polynomial whose coefficients have no common factor has at most its degree in roots, and a curve q times that.
        let most = |symbol: &Symbol| match symbol {
            Symbol::Roots(dense) | Symbol::Subfield(dense) => (dense.len() as u32 - 1, 0),
            Symbol::Points(terms) => (terms.iter().map(|term| term.0[0] + term.0[1]).max().unwrap_or(0), 1),
        };
        let (size, degree) = symbols
            .iter()
            .map(most)
            .fold((coefficient.clone(), *degree), |(size, degree), most| (size * most.0, degree + most.1));
        *below.entry(degree).or_default() += size;
    }
    let (&top, lead) = below.last_key_value().filter(|lead| lead.1.is_positive())?;
    let root = |(&degree, size): (&usize, &BigInt)| {
        Some((size.abs().to_f64()? / lead.to_f64()?).powf(1.0 / (top - degree) as f64))
    };
    below
        .iter()
        .filter(|term| term.1.is_negative())
        .map(root)
        .try_fold(0.0, |most: f64, root| Some(most.max(2.0 * root? + 1.0)))
}

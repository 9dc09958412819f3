//! The method `auto`: V(I^t) is a union of components, and X and X̃ are eliminated from each.
//!
//! Two messages that differ in w places need words that differ in t - w of the check places. The
//! clauses for each w come from whichever description is cheapest: `minors` or `messages` where the
//! words are affine in the message, `pairs` or `differences` where they are not.

mod differences;
mod messages;
pub mod minors;
pub mod pairs;
pub mod patterns;
mod pivots;
#[cfg(test)]
mod tests;

pub use messages::Messages;
pub use pivots::Pivoted;

use super::{Condition, Problem};
use crate::budget::{Budget, Limited, MILLISECOND};
use crate::family::Encoder;
use differences::Differences;
use minors::Minors;
use pairs::Pairs;

/// Beyond GF(3), messages give clauses with arbitrary constants, so minors read better and get this much credit.
const PREFERENCE_FOR_MINORS: f64 = 30.0;
/// Work worth trying to avoid.
const LONG: f64 = 20.0 * MILLISECOND as f64;

enum Form<'a> {
    Affine(Pivoted, Messages),
    Curved(Option<Differences<'a>>, Pairs<'a>),
}

pub struct Eliminator<'a> {
    problem: &'a Problem,
    form: Form<'a>,
}

impl<'a> Eliminator<'a> {
    pub fn new(problem: &'a Problem, budget: &Budget) -> Limited<Eliminator<'a>> {
        let Problem { encoder, ceiling, .. } = problem;
        let field = problem.field();
        let form = match &problem.linear_part {
            Some(rows) => {
                let matrix = Pivoted::new(rows.clone(), field, budget)?;
                let messages = Messages::new(&matrix, *ceiling, field);
                Form::Affine(matrix, messages)
            }
            None => {
                let checks = if let Encoder::Checks { checks, .. } = encoder { Some(checks) } else { None };
                let differences = checks.map(|checks| Differences::new(checks, encoder.k(), field));
                Form::Curved(differences, Pairs::new(encoder, *ceiling, field))
            }
        };
        Ok(Eliminator { problem, form })
    }

    /// The condition for distance `t` or more. Every member that has it is known to lie `within`.
    pub fn condition(&mut self, t: usize, within: &Condition, budget: &Budget) -> Limited<Condition> {
        let mut condition = Condition::default();
        for weight in 0..t.min(self.problem.encoder.k() + 1) {
            let cost = self.cost(t, weight);
            if cost > LONG && !condition.is_empty() {
                let both = condition.and(within);
                let allowance = (cost / 2.0).min(20_000.0 * MILLISECOND as f64) as u64;
                if budget.attempt(allowance, |it| self.problem.space.find(&both, it))? == Some(None) {
                    return Ok(Condition::never());
                }
            }
            self.require(t, weight, &mut condition, budget)?;
            if condition.is_false() {
                break;
            }
        }
        Ok(condition)
    }

    fn cost(&self, t: usize, weight: usize) -> f64 {
        match &self.form {
            Form::Affine(matrix, messages) => {
                messages.cost(weight).min(Minors::new(matrix, weight, t).cost())
            }
            Form::Curved(differences, pairs) => {
                pairs.cost(weight).min(differences.as_ref().map_or(f64::INFINITY, |it| it.cost(weight)))
            }
        }
    }

    fn require(
        &mut self,
        t: usize,
        weight: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        let field = self.problem.field();
        match &mut self.form {
            Form::Affine(matrix, messages) => {
                let minors = Minors::new(matrix, weight, t);
                let credit = if field.q <= 3 { 0.1 } else { PREFERENCE_FOR_MINORS };
                if messages.on_one_support(weight) <= 1.0
                    || messages.full_cost(weight) * credit < minors.cost()
                {
                    messages.patterns(weight, budget)?.require(weight, t, condition, budget)
                } else {
                    minors.require(condition, budget)
                }
            }
            Form::Curved(_, _) if weight == 0 => Ok(()),
            Form::Curved(differences, pairs) => {
                let cost = pairs.cost(weight);
                if let Some(differences) = differences.as_ref().filter(|_| cost > LONG) {
                    if budget.afford(cost).is_err() {
                        return differences.require(t, weight, condition, budget);
                    }
                    // Clauses from an attempt that is given up are true all the same.
                    if budget
                        .attempt(cost as u64 / 2, |it| differences.require(t, weight, condition, it))?
                        .is_some()
                    {
                        return Ok(());
                    }
                }
                pairs.patterns(weight, budget)?.require(weight, t, condition, budget)
            }
        }
    }
}

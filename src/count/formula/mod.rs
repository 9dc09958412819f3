//! Counts as formulas in q, from an exact decomposition of a condition.

mod curves;
mod decomposition;
mod expression;
mod factors;
mod fields;
mod rules;
#[cfg(test)]
mod tests;
mod witness;
mod zeros;

use std::collections::BTreeMap;
use std::iter::repeat_n;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::{Domain, Field, Poly};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Condition};
pub use decomposition::Decomposition;
pub use expression::{Expression, Symbol};
pub use fields::Fields;
pub use witness::find;

use zeros::orders;

/// A number for every finite field: one expression, and others in a few characteristics.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    pub usual: Expression,
    /// Each differs from what `usual` comes to there.
    pub special: BTreeMap<BigUint, Expression>,
}

impl From<Expression> for Formula {
    fn from(usual: Expression) -> Formula {
        Formula { usual, special: BTreeMap::new() }
    }
}

impl Formula {
    pub fn constant(value: impl Into<BigInt>) -> Formula {
        Expression::term(value.into(), 0, Vec::new()).into()
    }

    pub fn q() -> Formula {
        Formula::power_of_q(1)
    }

    pub fn power_of_q(exponent: usize) -> Formula {
        Expression::term(1.into(), exponent, Vec::new()).into()
    }

    /// 1 in characteristic p and otherwise 0, among the fields that `fields` stands for.
    pub fn in_characteristic(p: &BigUint, fields: &Field) -> Formula {
        if fields.domain == Domain::AllFields {
            Formula::default().except(p, Formula::constant(1).usual)
        } else {
            Formula::constant(u8::from(fields.characteristic() == *p))
        }
    }

    /// The number of roots of a polynomial in variable 0 with integer coefficients.
    pub fn roots_of(poly: &Poly, integers: &Field, fields: &Field, budget: &Budget) -> Limited<Formula> {
        let vanishing = Condition::default().with(Claim::zero(poly.carried(integers, fields), fields));
        Decomposition::new(fields).of_condition(&vanishing, 1, budget)
    }

    /// A polynomial with integer coefficients at some formulas.
    pub fn substituted(
        poly: &Poly,
        integers: &Field,
        values: &[Formula],
        budget: &Budget,
    ) -> Limited<Formula> {
        poly.terms().iter().try_fold(Formula::default(), |sum, (monomial, coefficient)| {
            budget.spend(crate::policy::cost::pass(10 * monomial.degree().pow(2) as usize))?;
            let factors =
                monomial.powers().iter().flat_map(|&(var, e)| repeat_n(&values[var as usize], e as usize));
            let first = Formula::constant(integers.least_integer(*coefficient));
            Ok(sum.plus(&factors.fold(first, |product, it| product.times(it))))
        })
    }

    /// Whether it is zero on its face.
    pub fn is_zero(&self) -> bool {
        *self == Formula::default()
    }

    pub fn of_characteristic(&self, p: &BigUint) -> Expression {
        self.special.get(p).cloned().unwrap_or_else(|| self.usual.modulo(p))
    }

    fn except(mut self, p: &BigUint, there: Expression) -> Formula {
        if there == self.usual.modulo(p) {
            self.special.remove(p)
        } else {
            self.special.insert(p.clone(), there)
        };
        self
    }

    fn combine(&self, other: &Formula, operation: fn(&Expression, &Expression) -> Expression) -> Formula {
        let there = |formula: Formula, p: &BigUint| {
            formula.except(p, operation(&self.of_characteristic(p), &other.of_characteristic(p)))
        };
        let primes = self.special.keys().merge(other.special.keys()).dedup();
        primes.fold(operation(&self.usual, &other.usual).into(), there)
    }

    pub fn plus(&self, other: &Formula) -> Formula {
        self.combine(other, Expression::plus)
    }

    pub fn minus(&self, other: &Formula) -> Formula {
        self.combine(other, Expression::minus)
    }

    pub fn times(&self, other: &Formula) -> Formula {
        self.combine(other, Expression::times)
    }

    /// The value over one field.
    pub fn at(&self, field: &Field, budget: &Budget) -> Limited<BigInt> {
        let expression = self.special.get(&field.characteristic()).unwrap_or(&self.usual);
        expression.value(&field.size().into(), |symbol| curves::points(symbol, field, budget))
    }
}

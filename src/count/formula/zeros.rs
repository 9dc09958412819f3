//! The fields in which a formula is zero.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Expression, Formula, Symbol};
use crate::algebra::Field;
use crate::algebra::integers::combinatorics::prime_factors;
use crate::budget::{Budget, Limited};
use crate::policy::capacity;

/// A formula is positive in every field but these.
pub struct Exceptions {
    pub characteristics: Vec<BigUint>,
    pub orders: Vec<u32>,
}

/// The orders of the fields of characteristic `p`, or of all if that is 0, as far as they are tried.
pub fn orders(p: &BigUint) -> impl Iterator<Item = u32> {
    let is_in_question =
        |&q: &u32| matches!(prime_factors(q.into())[..], [prime] if p.is_zero() || *p == prime.into());
    (2..=capacity::TRIED_ORDER).filter(is_in_question)
}

impl Formula {
    /// Where it is zero among the [`orders`] of `p`,
    /// if that is in a few characteristics and otherwise in finitely many fields.
    pub fn exceptions(&self, p: &BigUint, budget: &Budget) -> Limited<Option<Exceptions>> {
        let (never, others): (Vec<_>, Vec<_>) = self.special.iter().partition(|entry| entry.1.0.is_empty());
        let mut expressions = others.into_iter().map(|entry| entry.1).chain([&self.usual]);
        let bound = expressions.try_fold(0.0, |most: f64, it| Some(most.max(positive_above(it)?)));
        let Some(bound) = bound.filter(|&it| it <= capacity::TRIED_ORDER.into()) else { return Ok(None) };
        let (characteristics, mut zeros) =
            (never.into_iter().map(|it| it.0.clone()).collect_vec(), Vec::new());
        for field in
            orders(p).take_while(|&q| f64::from(q) <= bound).filter_map(|q| Field::new(q.into()).ok())
        {
            if !characteristics.contains(&field.characteristic()) && self.at(&field, budget)?.is_zero() {
                zeros.push(field.q());
            }
        }
        Ok(Some(Exceptions { characteristics, orders: zeros }))
    }

    /// Whether it is seen not to be zero in some field of characteristic `p`, or of any if that is 0. In the
    /// large fields that hold all its roots, a formula without curves is a polynomial in q.
    pub fn is_positive_somewhere(&self, p: &BigUint) -> bool {
        let with_all_roots = |symbol: &Symbol| match symbol {
            Symbol::Subfield(dense) => Expression::term((dense.len() - 1).into(), 0, Vec::new()),
            Symbol::Roots(_) | Symbol::Points(_) => Expression::term(1.into(), 0, vec![symbol.clone()]),
        };
        let small = [2u8, 3, 5, 7, 11, 13].map(BigUint::from);
        let primes =
            self.special.keys().chain(if p.is_zero() { &small[..] } else { std::slice::from_ref(p) });
        primes
            .map(|p| self.of_characteristic(p).replaced(with_all_roots))
            .any(|it| !it.0.is_empty() && it.symbols().next().is_none())
    }
}

/// A number above which an expression is positive, whatever its symbols are: Fujiwara's bound on the roots of
/// a polynomial that lies below it.
fn positive_above(expression: &Expression) -> Option<f64> {
    let mut below: std::collections::BTreeMap<usize, BigInt> = Default::default();
    for ((symbols, degree), coefficient) in
        expression.0.iter().filter(|(key, coefficient)| key.0.is_empty() || coefficient.is_negative())
    {
        // A polynomial whose coefficients have no common factor has at most its degree in roots,
        // and a curve q times that.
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

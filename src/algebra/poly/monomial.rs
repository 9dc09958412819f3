//! Sparse monomials in any number of variables.

use std::cmp::Ordering;

use itertools::{EitherOrBoth, Itertools};
use smallvec::SmallVec;

use crate::algebra::Field;

/// A variable, by its number.
pub type Var = u32;

/// (variable, exponent) with variables ascending and exponents positive. Monomials are ordered
/// by degree, then as in a dictionary with variable 0 greatest: the order in which terms print.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Var, u32); 3]>);

impl Monomial {
    pub fn power(var: Var, exponent: u32) -> Monomial {
        Monomial::from_powers([(var, exponent)])
    }

    /// The product of powers of distinct variables, in any order.
    pub fn from_powers(powers: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        let mut powers: SmallVec<_> = powers.into_iter().filter(|&(_, exponent)| exponent > 0).collect();
        powers.sort_unstable();
        Monomial(powers)
    }

    #[inline]
    pub fn powers(&self) -> &[(Var, u32)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
    }

    #[inline]
    pub fn exponent(&self, var: Var) -> u32 {
        self.0.iter().find(|power| power.0 == var).map_or(0, |power| power.1)
    }

    /// The variable that this monomial is, if it has degree 1.
    pub fn as_variable(&self) -> Option<Var> {
        if let [(var, 1)] = self.0[..] { Some(var) } else { None }
    }

    #[inline]
    fn combine(&self, other: &Monomial, exponent: impl Fn(u32, u32) -> u32) -> Monomial {
        let merged = self.0.iter().merge_join_by(&other.0, |a, b| a.0.cmp(&b.0)).map(|pair| match pair {
            EitherOrBoth::Left(a) => (a.0, exponent(a.1, 0)),
            EitherOrBoth::Right(b) => (b.0, exponent(0, b.1)),
            EitherOrBoth::Both(a, b) => (a.0, exponent(a.1, b.1)),
        });
        Monomial(merged.filter(|power| power.1 > 0).collect())
    }

    pub fn mul(&self, other: &Monomial) -> Monomial {
        self.combine(other, |a, b| a + b)
    }

    /// The product as a function on F_q, with exponents below q.
    pub fn mul_reduced(&self, other: &Monomial, field: &Field) -> Monomial {
        self.combine(other, |a, b| field.reduce_exponent(u64::from(a) + u64::from(b)))
    }

    pub fn gcd(&self, other: &Monomial) -> Monomial {
        self.combine(other, u32::min)
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        self.0.iter().all(|&(var, exponent)| exponent <= other.exponent(var))
    }

    pub fn div(&self, divisor: &Monomial) -> Option<Monomial> {
        divisor.divides(self).then(|| self.combine(divisor, |a, b| a - b))
    }

    /// The part in the variables that `keep` accepts.
    pub fn restricted(&self, keep: impl Fn(Var) -> bool) -> Monomial {
        Monomial(self.0.iter().copied().filter(|power| keep(power.0)).collect())
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| {
            let differing = self.0.iter().zip(&other.0).find(|(a, b)| a != b);
            differing.map_or(Ordering::Equal, |(a, b)| b.0.cmp(&a.0).then(a.1.cmp(&b.1)))
        })
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

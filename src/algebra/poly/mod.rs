//! Sparse polynomials over F_q.
//!
//! `mul_reduced`, `pow` and substitution work with functions on F_q, and keep exponents below q.
//! `mul` and `divide` work in the polynomial ring itself, where factoring lives.

pub mod coordinates;
pub mod interpolation;
pub mod monomial;
pub mod span;
mod substitution;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::{Elem, Field, Monomial, Var};
use crate::algebra::Domain;
use crate::algebra::univariate::roots::append_roots;
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

pub type Term = (Monomial, Elem);

/// Terms in descending order, none with a zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Vec<Term>);

impl Poly {
    pub const ZERO: Poly = Poly(Vec::new());

    pub fn constant(value: Elem) -> Poly {
        Poly::term(Monomial::default(), value)
    }

    pub fn variable(var: Var) -> Poly {
        Poly::term(Monomial::power(var, 1), 1)
    }

    pub fn term(monomial: Monomial, coefficient: Elem) -> Poly {
        if coefficient == 0 { Poly::ZERO } else { Poly(vec![(monomial, coefficient)]) }
    }

    /// `var - value`.
    pub fn offset(var: Var, value: Elem, field: &Field) -> Poly {
        Poly::variable(var).sub(&Poly::constant(value), field)
    }

    /// The polynomial in `var` with these coefficients, lowest first.
    pub fn of_dense(var: Var, dense: impl IntoIterator<Item = Elem>, field: &Field) -> Poly {
        Poly::from_terms((0..).map(|exponent| Monomial::power(var, exponent)).zip(dense), field)
    }

    /// The sum of terms given in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = Term>, field: &Field) -> Poly {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            next.0 == kept.0 && {
                kept.1 = field.add(kept.1, next.1);
                true
            }
        });
        terms.retain(|term| term.1 != 0);
        Poly(terms)
    }

    #[inline]
    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Elem> {
        (self.degree() == 0).then(|| self.constant_term())
    }

    pub fn constant_term(&self) -> Elem {
        self.0.last().filter(|term| term.0.is_one()).map_or(0, |term| term.1)
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u64 {
        self.0.first().map_or(0, |term| term.0.degree())
    }

    pub fn degree_in(&self, var: Var) -> u32 {
        self.0.iter().map(|term| term.0.exponent(var)).max().unwrap_or(0)
    }

    /// Every (variable, exponent) of every term.
    pub fn powers(&self) -> impl Iterator<Item = (Var, u32)> + '_ {
        self.0.iter().flat_map(|term| term.0.powers().iter().copied())
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> Vec<Var> {
        self.powers().map(|power| power.0).sorted_unstable().dedup().collect()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Elem {
        self.0.binary_search_by(|term| monomial.cmp(&term.0)).map_or(0, |at| self.0[at].1)
    }

    /// `self + factor * other`.
    pub fn add_scaled(&self, factor: Elem, other: &Poly, field: &Field) -> Poly {
        let mut sum = Vec::with_capacity(self.len() + other.len());
        for pair in self.0.iter().merge_join_by(&other.0, |a, b| b.0.cmp(&a.0)) {
            let (monomial, coefficient) = match pair {
                EitherOrBoth::Left(a) => (&a.0, a.1),
                EitherOrBoth::Right(b) => (&b.0, field.mul(factor, b.1)),
                EitherOrBoth::Both(a, b) => (&a.0, field.add(a.1, field.mul(factor, b.1))),
            };
            if coefficient != 0 {
                sum.push((monomial.clone(), coefficient));
            }
        }
        Poly(sum)
    }

    pub fn add(&self, other: &Poly, field: &Field) -> Poly {
        self.add_scaled(1, other, field)
    }

    pub fn sub(&self, other: &Poly, field: &Field) -> Poly {
        self.add_scaled(field.neg(1), other, field)
    }

    pub fn scaled(mut self, factor: Elem, field: &Field) -> Poly {
        self.0.iter_mut().for_each(|term| term.1 = field.mul(term.1, factor));
        if factor == 0 { Poly::ZERO } else { self }
    }

    pub fn negated(self, field: &Field) -> Poly {
        self.scaled(field.neg(1), field)
    }

    /// Over the integers, with a positive leading coefficient.
    pub fn monic(self, field: &Field) -> Poly {
        match self.0.first() {
            Some(&(_, lead)) if lead != 1 => self.scaled(field.inv(field.unit_part(lead)), field),
            _ => self,
        }
    }

    fn product(
        &self,
        other: &Poly,
        field: &Field,
        budget: &Budget,
        mul: impl Fn(&Monomial, &Monomial) -> Monomial,
    ) -> Limited<Poly> {
        if !field.reduces && self.degree() + other.degree() > capacity::UNREDUCED_DEGREE {
            return Err(budget.refuse("a polynomial passes degree 2^24"));
        }
        let pairs = self.len().saturating_mul(other.len());
        let width = |poly: &Poly| poly.0.first().map_or(0, |term| term.0.powers().len());
        budget.spend(cost::product(pairs, width(self) + width(other)))?;
        let product = |a: &Term, b: &Term| (mul(&a.0, &b.0), field.mul(a.1, b.1));
        if pairs <= 256 {
            let terms = self.0.iter().flat_map(|a| other.0.iter().map(|b| product(a, b)));
            return Ok(Poly::from_terms(terms, field));
        }
        let mut sums: FxHashMap<Monomial, Elem> = FxHashMap::default();
        for a in &self.0 {
            budget.check()?;
            for (monomial, coefficient) in other.0.iter().map(|b| product(a, b)) {
                let sum = sums.entry(monomial).or_default();
                *sum = field.add(*sum, coefficient);
            }
        }
        Ok(Poly::from_terms(sums.into_iter().filter(|term| term.1 != 0), field))
    }

    /// The product in the polynomial ring. Degrees must stay below 2^32.
    pub fn mul(&self, other: &Poly, field: &Field, budget: &Budget) -> Limited<Poly> {
        self.product(other, field, budget, Monomial::mul)
    }

    /// The product as a function on F_q.
    pub fn mul_reduced(&self, other: &Poly, field: &Field, budget: &Budget) -> Limited<Poly> {
        self.product(other, field, budget, |a, b| a.mul_reduced(b, field))
    }

    /// The power as a function on F_q. A p-th power is taken term by term.
    pub fn pow(&self, exponent: u64, field: &Field, budget: &Budget) -> Limited<Poly> {
        if let Some(value) = self.as_constant().filter(|_| field.domain != Domain::AllFields) {
            return Ok(Poly::constant(field.pow(value, exponent)));
        } else if !field.reduces && self.degree().max(1).saturating_mul(exponent) > capacity::UNREDUCED_DEGREE
        {
            return Err(budget.refuse("a polynomial passes degree 2^24"));
        }
        let (exponent, p) = (field.reduce_exponent(exponent), field.frobenius_exponent().unwrap_or(u32::MAX));
        if exponent == 0 {
            return Ok(Poly::constant(1));
        } else if exponent == 1 {
            return Ok(self.clone());
        } else if self.len() <= 1 {
            return Ok(self.termwise_power(exponent, field));
        } else if exponent.is_multiple_of(p) {
            budget.spend(cost::terms(self.len()))?;
            return self.termwise_power(p, field).pow((exponent / p).into(), field, budget);
        }
        let first = if exponent > p { exponent % p } else { exponent % 2 };
        if first > 0 {
            let rest = self.pow((exponent - first).into(), field, budget)?;
            return self.pow(first.into(), field, budget)?.mul_reduced(&rest, field, budget);
        }
        let half = self.pow((exponent / 2).into(), field, budget)?;
        half.mul_reduced(&half, field, budget)
    }

    fn termwise_power(&self, exponent: u32, field: &Field) -> Poly {
        let raise = |&(var, e): &(Var, u32)| (var, field.reduce_exponent(u64::from(e) * u64::from(exponent)));
        let raised = |monomial: &Monomial| Monomial::from_powers(monomial.powers().iter().map(raise));
        let term = |(monomial, c): &Term| (raised(monomial), field.pow(*c, exponent.into()));
        Poly::from_terms(self.0.iter().map(term), field)
    }

    /// This function on F_q, with exponents below q.
    pub fn reduced(&self, field: &Field) -> Poly {
        self.termwise_power(1, field)
    }

    pub fn with_coefficients(&self, image: impl Fn(Elem) -> Elem, field: &Field) -> Poly {
        Poly::from_terms(self.0.iter().map(|(monomial, c)| (monomial.clone(), image(*c))), field)
    }

    /// A polynomial with integer coefficients, or residues that stand for the least integers,
    /// over another field.
    pub fn carried(&self, from: &Field, to: &Field) -> Poly {
        self.with_coefficients(|c| to.integer(&from.least_integer(c)), to).reduced(to)
    }

    /// The quotient in the polynomial ring, if the division is exact.
    pub fn divide(&self, divisor: &Poly, field: &Field, budget: &Budget) -> Limited<Option<Poly>> {
        let Some((lead, tail)) = divisor.0.split_first() else { return Ok(None) };
        if self.0.last().is_some_and(|last| !divisor.0[tail.len()].0.divides(&last.0)) {
            return Ok(None);
        }
        budget.spend(cost::terms(self.len()))?;
        let mut rest: BTreeMap<Monomial, Elem> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, coefficient)) = rest.pop_last() {
            if coefficient == 0 {
                continue;
            }
            budget.spend(cost::terms(divisor.len()))?;
            let Some(cofactor) = monomial.div(&lead.0) else { return Ok(None) };
            let Some(factor) = field.exact_quotient(coefficient, lead.1) else { return Ok(None) };
            for term in tail {
                let entry = rest.entry(term.0.mul(&cofactor)).or_default();
                *entry = field.sub(*entry, field.mul(factor, term.1));
            }
            quotient.push((cofactor, factor));
        }
        Ok(Some(Poly(quotient)))
    }

    pub fn derivative(&self, var: Var, field: &Field) -> Poly {
        let x = Monomial::power(var, 1);
        let term = |(monomial, coefficient): &Term| {
            Some((monomial.div(&x)?, field.mul(*coefficient, field.integer(&monomial.exponent(var).into()))))
        };
        Poly::from_terms(self.0.iter().filter_map(term), field)
    }

    /// The polynomial as one in the `main` variables, with coefficients in the others:
    /// (monomial, coefficient), descending.
    pub fn collect(&self, main: impl Fn(Var) -> bool) -> Vec<(Monomial, Poly)> {
        let mut groups: BTreeMap<Monomial, Poly> = BTreeMap::new();
        for (monomial, coefficient) in &self.0 {
            // Dividing terms by a common monomial keeps their order.
            let inner = monomial.restricted(|var| !main(var));
            groups.entry(monomial.restricted(&main)).or_default().0.push((inner, *coefficient));
        }
        groups.into_iter().rev().collect()
    }

    /// (exponent, coefficient) in one variable, descending.
    pub fn coefficients_in(&self, var: Var) -> Vec<(u32, Poly)> {
        let groups = self.collect(|other| other == var);
        groups.into_iter().map(|(power, coefficient)| (power.exponent(var), coefficient)).collect()
    }

    /// `(a, b)` with `self = a * var + b`, if the degree in `var` is 1.
    pub fn linear_in(&self, var: Var) -> Option<(Poly, Poly)> {
        let mut parts = (self.degree_in(var) == 1).then(|| self.coefficients_in(var))?.into_iter();
        Some((parts.next()?.1, parts.next().map_or(Poly::ZERO, |part| part.1)))
    }

    /// The first variable that `self = 0` gives with no division, and its value.
    pub fn solved(&self, field: &Field) -> Option<(Var, Poly)> {
        self.variables().into_iter().find_map(|var| {
            let (slope, rest) = self.linear_in(var)?;
            let slope = slope.as_constant().filter(|&it| field.is_unit(it))?;
            Some((var, rest.scaled(field.neg(field.inv(slope)), field)))
        })
    }

    /// (exponent, coefficient), descending, of a polynomial in at most one variable.
    pub fn univariate_terms(&self) -> Vec<(u32, Elem)> {
        self.0.iter().map(|term| (term.0.degree() as u32, term.1)).collect()
    }

    /// The roots of a polynomial in at most one variable, perhaps with repeats.
    pub fn roots(&self, field: &Field, budget: &Budget) -> Limited<Vec<Elem>> {
        let mut roots = Vec::new();
        budget.spend(append_roots(&self.univariate_terms(), field, budget, &mut roots)?)?;
        Ok(roots)
    }

    /// Simple polynomials come first: by degree, by length, then as in a dictionary.
    /// Constant terms are left out of it.
    pub fn cmp_varying(&self, other: &Poly) -> Ordering {
        let [ours, theirs] =
            [self, other].map(|poly| &poly.0[..poly.len() - usize::from(poly.constant_term() != 0)]);
        (self.degree(), ours.len()).cmp(&(other.degree(), theirs.len())).then_with(|| {
            let differing = ours.iter().zip(theirs).find(|(a, b)| a != b);
            differing.map_or(Ordering::Equal, |(a, b)| b.0.cmp(&a.0).then(a.1.cmp(&b.1)))
        })
    }
}

impl Ord for Poly {
    fn cmp(&self, other: &Poly) -> Ordering {
        self.cmp_varying(other).then(self.constant_term().cmp(&other.constant_term()))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Poly) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

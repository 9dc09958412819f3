//! Factoring multivariate polynomials over F_q.
//!
//! No multivariate gcd is needed: a factor free of x divides the smallest coefficient in x, and a
//! repeated factor divides a derivative. Both are smaller problems, and trial division confirms.
//! What remains is square-free and primitive, and goes to Hensel lifting; where the field is too
//! small to have a good evaluation point, to Kronecker's substitution.

mod hensel;
pub mod integers;
mod kronecker;

use itertools::Itertools;
use num_bigint::BigUint;

use super::field::arithmetic::Arithmetic;
use super::field::native::natively;
use super::integers::primes;
use super::univariate::{self, Dense};
use super::{Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited, Stop};
use crate::policy::{allowance, capacity, cost};

/// The distinct monic irreducible factors, simplest first. A constant has none.
pub fn irreducible_factors(poly: &Poly, field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
    let mut factors = Factoriser { field, budget }.factors(poly.clone())?;
    factors.sort();
    factors.dedup();
    Ok(factors)
}

/// The greatest monomial that divides a polynomial, and the quotient.
pub fn split_monomial(poly: Poly, field: &Field) -> (Monomial, Poly) {
    let mut common = poly.terms().last().map(|term| term.0.clone()).unwrap_or_default();
    for (monomial, _) in poly.terms() {
        if common.is_one() {
            return (common, poly);
        }
        common = common.gcd(monomial);
    }
    let terms = poly.terms().iter().filter_map(|(monomial, c)| Some((monomial.div(&common)?, *c)));
    let quotient = Poly::from_terms(terms, field);
    (common, quotient)
}

struct Factoriser<'a> {
    field: &'a Field,
    budget: &'a Budget,
}

impl Factoriser<'_> {
    fn factors(&self, poly: Poly) -> Limited<Vec<Poly>> {
        self.budget.spend(cost::terms(poly.len() + 4))?;
        let (monomial, poly) = split_monomial(poly.monic(self.field), self.field);
        let mut factors: Vec<Poly> = monomial.powers().iter().map(|power| Poly::variable(power.0)).collect();
        match poly.degree() {
            0 => {}
            1 => factors.push(poly),
            _ => factors.extend(self.factors_without_monomial(poly)?),
        }
        Ok(factors)
    }

    fn factors_without_monomial(&self, poly: Poly) -> Limited<Vec<Poly>> {
        let field = self.field;
        let is_separable =
            |power: &(Var, u32)| field.frobenius_exponent().is_none_or(|p| !power.1.is_multiple_of(p));
        let separable = poly.powers().filter(is_separable).map(|power| power.0).unique();
        let Some(var) = separable.min_by_key(|&var| (poly.degree_in(var), var)) else {
            return self.factors(self.pth_root(&poly));
        };
        let coefficients = poly.coefficients_in(var).into_iter().map(|part| part.1);
        if let Some(factors) = self.split_by_factors_of(coefficients.min_by_key(Poly::len), &poly)? {
            return Ok(factors);
        }
        if poly.degree_in(var) == 1 {
            return Ok(vec![poly]);
        }
        if poly.degree() > capacity::FACTORED_DEGREE {
            return Err(Stop::OutOfReach);
        }
        if poly.variables().len() == 1 {
            let factors = self.dense_factors(&dense(&poly))?;
            return Ok(factors.into_iter().map(|factor| Poly::of_dense(var, factor.0, field)).collect());
        }
        if let Some(factors) = self.hensel(&poly, var)? {
            return Ok(factors);
        }
        match self.split_by_factors_of(Some(poly.derivative(var, field)), &poly)? {
            Some(factors) => Ok(factors),
            None => self.kronecker(poly),
        }
    }

    /// Factors `poly`, if it shares a factor with `smaller`.
    fn split_by_factors_of(&self, smaller: Option<Poly>, poly: &Poly) -> Limited<Option<Vec<Poly>>> {
        let (mut rest, mut found) = (poly.clone(), Vec::new());
        for candidate in self.factors(smaller.unwrap_or_default())? {
            if self.divide_out(&mut rest, &candidate)? {
                found.push(candidate);
            }
        }
        if found.is_empty() {
            return Ok(None);
        }
        found.extend(self.factors(rest)?);
        Ok(Some(found))
    }

    /// Divides by `factor` as often as it goes; false if not once.
    fn divide_out(&self, poly: &mut Poly, factor: &Poly) -> Limited<bool> {
        let mut divided = false;
        while let Some(quotient) = poly.divide(factor, self.field, self.budget)? {
            (*poly, divided) = (quotient, true);
        }
        Ok(divided)
    }

    fn pth_root(&self, poly: &Poly) -> Poly {
        let (field, p) = (self.field, self.field.frobenius_exponent().unwrap_or(1));
        let terms = poly.terms().iter().map(|(monomial, coefficient)| {
            let powers = monomial.powers().iter().map(|&(var, exponent)| (var, exponent / p));
            (Monomial::from_powers(powers), field.power(coefficient, &(field.size() / p)))
        });
        Poly::from_terms(terms, field)
    }

    fn dense_factors(&self, poly: &[super::Elem]) -> Limited<Vec<(Dense, usize)>> {
        let field = self.field;
        self.budget.spend(cost::dense_factoring(
            poly.len(),
            field.size().bits() as usize,
            field.native_cost(),
        ))?;
        Ok(natively!(field.native(), arithmetic => {
            let factors = univariate::factor(&field.lift(poly, arithmetic), arithmetic);
            factors.into_iter().map(|(factor, times)| (field.lower(&factor, arithmetic), times)).collect()
        }))
    }
}

/// A polynomial vanishes where one of its `factors` does, and in the characteristics that divide its content.
pub struct Factorisation {
    /// Distinct, and irreducible if it `is_finished`.
    pub factors: Vec<Poly>,
    pub is_finished: bool,
    /// The primes of the content, and its parts that were not split.
    pub primes: Vec<BigUint>,
    pub resisting: Vec<BigUint>,
}

impl Factorisation {
    /// Factors over a field or the integers. A polynomial that takes too long stands for its own factor.
    pub fn of(poly: &Poly, field: &Field, budget: &Budget) -> Limited<Factorisation> {
        let has_content = !field.domain.divides() && !poly.is_zero();
        let (content, part) = if has_content {
            integers::primitive_part(poly, field)
        } else {
            (1u8.into(), poly.clone().monic(field))
        };
        budget.spend(cost::long_product(30 * (content.bits() as usize - 1)))?;
        let (primes, resisting) = primes::factor(&content);
        let method = if field.domain.divides() { irreducible_factors } else { integers::factors };
        let steps = allowance::factoring_one(field.base().is_none());
        let factors = budget.attempt(steps, |budget| method(&part, field, budget))?;
        let is_finished = factors.is_some() || part.degree() <= 1;
        let factors = factors.unwrap_or(vec![part]).into_iter().filter(|it| it.degree() > 0).collect();
        Ok(Factorisation { factors, is_finished, primes, resisting })
    }
}

/// The coefficients of a polynomial in at most one variable.
fn dense(poly: &Poly) -> Dense {
    let mut coefficients = vec![0; poly.degree() as usize + 1];
    poly.univariate_terms().into_iter().for_each(|(exponent, c)| coefficients[exponent as usize] = c);
    univariate::trimmed(coefficients)
}

//! Factoring by Hensel lifting: factor at a point, lift the factors to power series in the other
//! variables, and find the products of them that are polynomials.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{Factoriser, dense};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::univariate::{self, Dense};
use crate::algebra::{Elem, Monomial, Poly, Var};
use crate::budget::Limited;
use crate::policy::{capacity, cost};

/// A value for each variable but the main one.
type Point = Vec<(Var, Elem)>;

impl Factoriser<'_> {
    /// Factors a polynomial with no factor free of `var`; `None` if no square-free image turns up.
    pub(super) fn hensel(&self, poly: &Poly, var: Var) -> Limited<Option<Vec<Poly>>> {
        let field = self.field;
        let degree = poly.degree_in(var) as usize;
        let others: Vec<Var> = poly.variables().into_iter().filter(|&other| other != var).collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut possible_degrees: BTreeSet<usize> = (1..degree).collect();
        let mut images: Vec<(Point, Vec<Dense>)> = Vec::new();
        for _ in 0..capacity::HENSEL_POINTS {
            self.budget.spend(cost::terms(poly.len()))?;
            let point: Point = others.iter().map(|&other| (other, field.random(&mut random))).collect();
            let image =
                dense(&poly.assign(|other| point.iter().find(|it| it.0 == other).map(|it| it.1), field));
            if image.len() != degree + 1 {
                continue;
            }
            let factors = self.dense_factors(&image)?;
            let degrees =
                factors.iter().flat_map(|(factor, times)| std::iter::repeat_n(factor.len() - 1, *times));
            let sums =
                degrees.fold(BTreeSet::from([0]), |sums, d| sums.iter().flat_map(|&s| [s, s + d]).collect());
            possible_degrees.retain(|degree| sums.contains(degree));
            if possible_degrees.is_empty() {
                return Ok(Some(vec![poly.clone()]));
            }
            if factors.iter().all(|factor| factor.1 == 1) {
                images.push((point, factors.into_iter().map(|factor| factor.0).collect()));
            }
            if images.len() == capacity::HENSEL_IMAGES {
                break;
            }
        }
        let Some((point, factors)) = images.into_iter().min_by_key(|image| image.1.len()) else {
            return Ok(None);
        };
        let centred = self.translate(poly, &point)?;
        let series = self.lift(&centred, var, &factors)?;
        let back: Point = point.iter().map(|&(other, value)| (other, field.neg(value))).collect();
        let found = self.recombine(centred, var, series)?;
        found.iter().map(|factor| Ok(self.translate(factor, &back)?.monic(field))).try_collect().map(Some)
    }

    /// `poly(y + point)`, in the polynomial ring.
    fn translate(&self, poly: &Poly, point: &Point) -> Limited<Poly> {
        let mut result = poly.clone();
        for &(var, value) in point.iter().filter(|entry| entry.1 != 0) {
            let image = Poly::offset(var, self.field.neg(value), self.field);
            let mut parts = result.coefficients_in(var).into_iter().peekable();
            let mut horner = Poly::ZERO;
            for exponent in (0..=result.degree_in(var)).rev() {
                horner = horner.mul(&image, self.field, self.budget)?;
                if let Some((_, coefficient)) = parts.next_if(|part| part.0 == exponent) {
                    horner = horner.add(&coefficient, self.field);
                }
            }
            result = horner;
        }
        Ok(result)
    }

    /// `lead` times the product of `series`, up to degree `precision` in the other variables.
    fn truncated_product<'p>(
        &self,
        lead: &Poly,
        series: impl Iterator<Item = &'p Poly>,
        var: Var,
        precision: u64,
    ) -> Limited<Poly> {
        let mut product = lead.clone();
        for factor in series {
            let terms = product.mul(factor, self.field, self.budget)?.into_terms().into_iter();
            product =
                Poly::from_terms(terms.filter(|term| side_degree(&term.0, var) <= precision), self.field);
        }
        Ok(product)
    }

    /// The monic factors of `poly` at the origin, lifted as far as a true factor can reach.
    fn lift(&self, poly: &Poly, var: Var, factors: &[Dense]) -> Limited<Vec<Poly>> {
        let field = self.field;
        let lead = leading_coefficient(poly, var);
        let cofactor_inverse = |i: usize| {
            let others = factors.iter().enumerate().filter(|other| other.0 != i);
            let cofactor = others.fold(vec![lead.constant_term()], |product, (_, other)| {
                univariate::mul_mod(&product, other, &factors[i], field)
            });
            univariate::inv_mod(&cofactor, &factors[i], field)
        };
        let inverses: Vec<Dense> = (0..factors.len()).map(cofactor_inverse).collect();
        let mut series: Vec<Poly> =
            factors.iter().map(|factor| Poly::of_dense(var, factor.clone(), field)).collect();
        for precision in 1..=precision_for(poly, var) {
            let error = poly.sub(&self.truncated_product(&lead, series.iter(), var, precision)?, field);
            let mut parts = error.collect(|other| other != var);
            parts.retain(|part| part.0.degree() == precision);
            for ((lifted, factor), inverse) in series.iter_mut().zip(factors).zip(&inverses) {
                let corrections = parts.iter().flat_map(|(monomial, coefficient)| {
                    let correction = univariate::mul_mod(&dense(coefficient), inverse, factor, field);
                    (0..).zip(correction).map(move |(e, c)| (monomial.mul(&Monomial::power(var, e)), c))
                });
                *lifted = lifted.add(&Poly::from_terms(corrections, field), field);
            }
        }
        Ok(series)
    }

    /// Tries products of the series, the shortest first, so that each divisor is irreducible.
    fn recombine(&self, mut rest: Poly, var: Var, mut series: Vec<Poly>) -> Limited<Vec<Poly>> {
        let precision = precision_for(&rest, var);
        let lead = leading_coefficient(&rest, var);
        let lead_factors = self.factors(lead.clone())?;
        let mut found = Vec::new();
        let mut size = 1;
        'sizes: while 2 * size <= series.len() {
            for subset in (0..series.len()).combinations(size) {
                let chosen = subset.iter().map(|&i| &series[i]);
                let mut candidate = self.truncated_product(&lead, chosen, var, precision)?;
                for factor in &lead_factors {
                    self.divide_out(&mut candidate, factor)?;
                }
                if self.divide_out(&mut rest, &candidate)? {
                    found.push(candidate);
                    for &used in subset.iter().rev() {
                        series.remove(used);
                    }
                    continue 'sizes;
                }
            }
            size += 1;
        }
        found.push(rest);
        Ok(found)
    }
}

fn side_degree(monomial: &Monomial, var: Var) -> u64 {
    monomial.degree() - u64::from(monomial.exponent(var))
}

/// A factor, scaled to have the leading coefficient of `poly`, has at most this degree on the side.
fn precision_for(poly: &Poly, var: Var) -> u64 {
    poly.terms().iter().map(|term| side_degree(&term.0, var)).max().unwrap_or(0)
}

fn leading_coefficient(poly: &Poly, var: Var) -> Poly {
    poly.coefficients_in(var).into_iter().next().map_or(Poly::ZERO, |part| part.1)
}

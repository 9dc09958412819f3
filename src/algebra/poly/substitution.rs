//! Putting values and polynomials in the place of variables.

use rustc_hash::FxHashMap;

use super::Term;
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

impl Poly {
    /// The value at a point that has an entry for every variable.
    pub fn evaluate(&self, point: &[Elem], field: &Field) -> Elem {
        self.terms().iter().fold(0, |sum, (monomial, coefficient)| {
            let power = |&(var, exponent): &(Var, u32)| field.pow(point[var as usize], exponent.into());
            field.add(sum, monomial.powers().iter().map(power).fold(*coefficient, |a, b| field.mul(a, b)))
        })
    }

    /// Gives values to some of the variables.
    pub fn assign(&self, value_of: impl Fn(Var) -> Option<Elem>, field: &Field) -> Poly {
        let term = |(monomial, coefficient): &Term| {
            let mut coefficient = *coefficient;
            for &(var, exponent) in monomial.powers() {
                if let Some(value) = value_of(var) {
                    coefficient = field.mul(coefficient, field.pow(value, exponent.into()));
                }
            }
            (coefficient != 0).then(|| (monomial.restricted(|var| value_of(var).is_none()), coefficient))
        };
        Poly::from_terms(self.terms().iter().filter_map(term), field)
    }

    pub fn assign_one(&self, var: Var, value: Elem, field: &Field) -> Poly {
        self.assign(|other| (other == var).then_some(value), field)
    }

    /// Renumbers the variables, no two to the same number.
    pub fn renamed(&self, rename: impl Fn(Var) -> Var, field: &Field) -> Poly {
        let term = |(monomial, coefficient): &Term| {
            (Monomial::from_powers(monomial.powers().iter().map(|&(var, e)| (rename(var), e))), *coefficient)
        };
        Poly::from_terms(self.terms().iter().map(term), field)
    }

    /// Replaces some variables, all at once, as functions on F_q.
    pub fn substitute<'a>(
        &self,
        image_of: impl Fn(Var) -> Option<&'a Poly>,
        field: &Field,
        budget: &Budget,
    ) -> Limited<Poly> {
        budget.spend(cost::terms(self.len()))?;
        if self.powers().all(|(var, _)| image_of(var).is_none()) {
            return Ok(self.clone());
        }
        let mut powers: FxHashMap<(Var, u32), Poly> = FxHashMap::default();
        let mut terms = Vec::new();
        let mut next_merge = 1 << 16;
        for (replaced, mut product) in self.collect(|var| image_of(var).is_some()) {
            for &(var, exponent) in replaced.powers() {
                let Some(image) = image_of(var) else { continue };
                if exponent > 1 && !powers.contains_key(&(var, exponent)) {
                    powers.insert((var, exponent), image.pow(exponent.into(), field, budget)?);
                }
                product =
                    product.mul_reduced(powers.get(&(var, exponent)).unwrap_or(image), field, budget)?;
            }
            terms.extend(product.into_terms());
            if terms.len() > next_merge {
                terms = Poly::from_terms(terms, field).into_terms();
                next_merge = next_merge.max(2 * terms.len());
            }
        }
        Ok(Poly::from_terms(terms, field))
    }

    pub fn substitute_one(&self, var: Var, image: &Poly, field: &Field, budget: &Budget) -> Limited<Poly> {
        self.substitute(|other| (other == var).then_some(image), field, budget)
    }

    /// `denominator^d * self(var = numerator / denominator)`, with d the degree in `var`.
    pub fn substitute_fraction(
        &self,
        var: Var,
        (numerator, denominator): (&Poly, &Poly),
        field: &Field,
        budget: &Budget,
    ) -> Limited<Poly> {
        let degree = self.degree_in(var);
        let mut sum = Poly::ZERO;
        for (exponent, coefficient) in self.coefficients_in(var) {
            let above = numerator.pow(exponent.into(), field, budget)?;
            let below = denominator.pow((degree - exponent).into(), field, budget)?;
            let term = coefficient.mul_reduced(&above, field, budget)?.mul_reduced(&below, field, budget)?;
            sum = sum.add(&term, field);
        }
        Ok(sum)
    }
}

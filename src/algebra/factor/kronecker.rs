//! Factoring by Kronecker's substitution: with x_i = z^(stride i), distinct monomials of any
//! divisor get distinct exponents, so every divisor is a product of factors of the image.

use itertools::Itertools;

use super::Factoriser;
use crate::algebra::univariate::{self, Dense};
use crate::algebra::{Monomial, Poly, Var};
use crate::budget::{Limited, Stop};
use crate::policy::{capacity, cost};

impl Factoriser<'_> {
    pub(super) fn kronecker(&self, poly: Poly) -> Limited<Vec<Poly>> {
        let field = self.field;
        let mut size = 1;
        // (variable, stride, radix)
        let mut places: Vec<(Var, usize, usize)> = Vec::new();
        for var in poly.variables() {
            let radix = poly.degree_in(var) as usize + 1;
            places.push((var, size, radix));
            size *= radix;
            if size as u64 > capacity::FACTORED_DEGREE {
                return Err(Stop::OutOfReach);
            }
        }
        let mut image = vec![0; size];
        for (monomial, coefficient) in poly.terms() {
            let place = |&(var, stride, _): &(Var, usize, usize)| monomial.exponent(var) as usize * stride;
            image[places.iter().map(place).sum::<usize>()] = *coefficient;
        }
        let factors = self.dense_factors(&univariate::trimmed(image))?;
        let preimage = |product: Dense| {
            let powers = |at: usize| {
                places.iter().map(move |&(var, stride, radix)| (var, (at / stride % radix) as u32))
            };
            Poly::from_terms((0..).map(|at| Monomial::from_powers(powers(at))).zip(product), field)
        };
        for exponents in factors.iter().map(|factor| 0..=factor.1).multi_cartesian_product() {
            self.budget.spend(cost::kronecker_candidate(size))?;
            let chosen =
                factors.iter().zip(exponents).flat_map(|(factor, e)| std::iter::repeat_n(&factor.0, e));
            let candidate =
                preimage(chosen.fold(vec![1], |product, factor| univariate::mul(&product, factor, field)));
            if (1..poly.degree()).contains(&candidate.degree())
                && let Some(quotient) = poly.divide(&candidate, field, self.budget)?
            {
                return Ok([self.factors(candidate)?, self.factors(quotient)?].concat());
            }
        }
        Ok(vec![poly])
    }
}

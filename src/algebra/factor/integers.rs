//! Factoring over the integers:
//! modulo a large prime, and then by exact division with products of those factors.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::irreducible_factors;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The greatest common divisor of the coefficients, and the polynomial without it and with a positive lead.
pub fn primitive_part(poly: &Poly, integers: &Field) -> (BigUint, Poly) {
    if poly.terms().iter().any(|term| integers.is_unit(term.1)) {
        return (1u8.into(), poly.clone().monic(integers));
    }
    let content =
        poly.terms().iter().fold(BigInt::ZERO, |common, term| common.gcd(&integers.least_integer(term.1)));
    let divisor = integers.integer(&content);
    (content.into_parts().1, poly.with_coefficients(|c| integers.div(c, divisor), integers).monic(integers))
}

/// The distinct irreducible factors of a primitive polynomial, simplest first.
pub fn factors(poly: &Poly, integers: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
    if poly.degree() <= 1 {
        return Ok(Vec::from_iter((poly.degree() == 1).then(|| poly.clone())));
    }
    // A factor's coefficients, times the lead, must stay below half the prime. Mersenne's primes serve.
    let height = poly.terms().iter().map(|term| integers.least_integer(term.1).bits()).max().unwrap_or(0);
    let needed = 2 * height + poly.degree().min(12) + 4;
    let bits = [31, 61, 127, 521].into_iter().find(|&bits| bits > needed).unwrap_or(1279);
    let modular = Field::of_characteristic(&((BigUint::from(1u8) << bits) - 1u8));
    let mut pending = irreducible_factors(&poly.carried(integers, &modular), &modular, budget)?;
    let (mut rest, mut found, mut size) = (poly.clone(), Vec::new(), 1);
    'sizes: while size <= pending.len() && rest.degree() > 0 {
        for chosen in (0..pending.len()).combinations(size) {
            budget.spend(cost::terms(10))?;
            let lead = Poly::constant(modular.integer(&integers.least_integer(rest.terms()[0].1)));
            let product =
                chosen.iter().try_fold(lead, |product, &at| product.mul(&pending[at], &modular, budget))?;
            let (candidate, before) =
                (primitive_part(&product.carried(&modular, integers), integers).1, rest.degree());
            while candidate.degree() > 0
                && let Some(quotient) = rest.divide(&candidate, integers, budget)?
            {
                rest = quotient;
            }
            if rest.degree() < before {
                found.push(candidate);
                chosen.into_iter().rev().for_each(|at| drop(pending.remove(at)));
                continue 'sizes;
            }
        }
        size += 1;
    }
    found.extend((rest.degree() > 0).then_some(rest));
    Ok(found.into_iter().sorted().collect())
}

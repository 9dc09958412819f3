//! Dense polynomials in one variable: coefficients lowest first, with no trailing zero.

use super::{Elem, Field};

pub type Dense = Vec<Elem>;

pub fn trimmed(mut poly: Dense) -> Dense {
    while poly.last() == Some(&0) {
        poly.pop();
    }
    poly
}

pub fn monic(poly: Dense, field: &Field) -> Dense {
    let poly = trimmed(poly);
    match poly.last() {
        None | Some(1) => poly,
        Some(&lead) => add_scaled(Vec::new(), field.inv(lead), &poly, field),
    }
}

pub fn add_scaled(mut target: Dense, factor: Elem, source: &[Elem], field: &Field) -> Dense {
    target.resize(target.len().max(source.len()), 0);
    field.add_scaled(&mut target, factor, source);
    trimmed(target)
}

pub fn mul(left: &[Elem], right: &[Elem], field: &Field) -> Dense {
    let mut product = vec![0; left.len() + right.len()];
    for (shift, &factor) in right.iter().enumerate() {
        field.add_scaled(&mut product[shift..], factor, left);
    }
    trimmed(product)
}

/// Quotient and remainder; the divisor is not zero.
pub fn div_rem(mut rest: Dense, divisor: &[Elem], field: &Field) -> (Dense, Dense) {
    let degree = divisor.len() - 1;
    let inverse = if divisor[degree] == 1 { 1 } else { field.inv(divisor[degree]) };
    let mut quotient = vec![0; rest.len().saturating_sub(degree)];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = field.mul(rest[shift + degree], inverse);
        field.add_scaled(&mut rest[shift..], field.neg(quotient[shift]), divisor);
    }
    (trimmed(quotient), trimmed(rest))
}

pub fn mul_mod(left: &[Elem], right: &[Elem], modulus: &[Elem], field: &Field) -> Dense {
    div_rem(mul(left, right, field), modulus, field).1
}

pub fn pow_mod(base: &[Elem], exponent: u64, modulus: &[Elem], field: &Field) -> Dense {
    let mut result = vec![1];
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = mul_mod(&result, &result, modulus, field);
        if exponent >> bit & 1 == 1 {
            result = mul_mod(&result, base, modulus, field);
        }
    }
    result
}

/// The monic greatest common divisor.
pub fn gcd(mut left: Dense, mut right: Dense, field: &Field) -> Dense {
    while !right.is_empty() {
        left = div_rem(left, &right, field).1;
        std::mem::swap(&mut left, &mut right);
    }
    monic(left, field)
}

/// The inverse of `element` modulo a polynomial coprime to it.
pub fn inv_mod(element: &[Elem], modulus: &[Elem], field: &Field) -> Dense {
    let (mut previous, mut current) = ((modulus.to_vec(), Vec::new()), (element.to_vec(), vec![1]));
    while !current.0.is_empty() {
        let (quotient, rest) = div_rem(previous.0, &current.0, field);
        let cofactor = add_scaled(previous.1, field.neg(1), &mul(&quotient, &current.1, field), field);
        previous = std::mem::replace(&mut current, (rest, cofactor));
    }
    add_scaled(Vec::new(), field.inv(previous.0[0]), &previous.1, field)
}

#[inline]
pub fn evaluate(poly: &[Elem], x: Elem, field: &Field) -> Elem {
    poly.iter().rev().fold(0, |value, &coefficient| field.add(field.mul(value, x), coefficient))
}

pub fn is_irreducible(poly: &[Elem], field: &Field) -> bool {
    matches!(factor(poly, field)[..], [(_, 1)])
}

/// The monic irreducible factors with their multiplicities, by distinct-degree factoring.
pub fn factor(poly: &[Elem], field: &Field) -> Vec<(Dense, usize)> {
    let mut rest = monic(poly.to_vec(), field);
    let mut factors = Vec::new();
    let mut frobenius = vec![0, 1];
    let mut degree = 1;
    while rest.len() > 2 * degree {
        frobenius = pow_mod(&frobenius, field.q.into(), &rest, field);
        let product = gcd(rest.clone(), add_scaled(frobenius.clone(), field.neg(1), &[0, 1], field), field);
        for irreducible in split_equal_degree(product, degree, field) {
            let mut multiplicity = 0;
            while let (quotient, remainder) = div_rem(rest.clone(), &irreducible, field)
                && remainder.is_empty()
            {
                rest = quotient;
                multiplicity += 1;
            }
            factors.push((irreducible, multiplicity));
        }
        degree += 1;
    }
    factors.extend((rest.len() > 1).then_some((rest, 1)));
    factors
}

/// Splits a monic product of distinct irreducibles of one degree (Cantor and Zassenhaus).
pub fn split_equal_degree(product: Dense, degree: usize, field: &Field) -> Vec<Dense> {
    let mut random = fastrand::Rng::with_seed(0);
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(poly) = pending.pop() {
        if poly.len() <= degree + 1 {
            factors.extend((poly.len() > 1).then_some(poly));
            continue;
        }
        let probe = trimmed((1..poly.len()).map(|_| random.u32(..field.q)).collect());
        let part = gcd(poly.clone(), half_vanishing(probe, degree, &poly, field), field);
        pending.push(div_rem(poly, &part, field).0);
        pending.push(part);
    }
    factors.sort();
    factors
}

/// A function of `probe` that is zero modulo about half of the irreducible factors.
fn half_vanishing(probe: Dense, degree: usize, modulus: &[Elem], field: &Field) -> Dense {
    let (mut total, mut conjugate) = (probe.clone(), probe);
    if field.p == 2 {
        for _ in 1..degree * field.degree as usize {
            conjugate = mul_mod(&conjugate, &conjugate, modulus, field);
            total = add_scaled(total, 1, &conjugate, field);
        }
        return total;
    }
    for _ in 1..degree {
        conjugate = pow_mod(&conjugate, field.q.into(), modulus, field);
        total = mul_mod(&total, &conjugate, modulus, field);
    }
    add_scaled(pow_mod(&total, u64::from(field.q / 2), modulus, field), field.neg(1), &[1], field)
}

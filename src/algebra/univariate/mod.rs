//! Dense polynomials in one variable over any finite field: coefficients lowest first, with no trailing zero.

pub(super) mod fibres;
pub mod roots;

use num_bigint::BigUint;

use super::Elem;
use super::field::arithmetic::Arithmetic;

pub type Dense = Vec<Elem>;
type Of<A> = Vec<<A as Arithmetic>::Value>;

pub fn trimmed<V: PartialEq + From<u8>>(mut poly: Vec<V>) -> Vec<V> {
    while poly.last() == Some(&0.into()) {
        poly.pop();
    }
    poly
}

pub fn monic<A: Arithmetic>(poly: Of<A>, field: &A) -> Of<A> {
    let poly = trimmed(poly);
    match poly.last().filter(|&lead| *lead != 1.into()) {
        None => poly,
        Some(lead) => add_scaled(Vec::new(), field.inverse(lead), &poly, field),
    }
}

pub fn add_scaled<A: Arithmetic>(
    mut target: Of<A>,
    factor: A::Value,
    source: &[A::Value],
    field: &A,
) -> Of<A> {
    target.resize(target.len().max(source.len()), 0.into());
    field.add_multiple(&mut target, &factor, source);
    trimmed(target)
}

pub fn sub<A: Arithmetic>(left: Of<A>, right: &[A::Value], field: &A) -> Of<A> {
    add_scaled(left, field.negative(&1.into()), right, field)
}

pub fn mul<A: Arithmetic>(left: &[A::Value], right: &[A::Value], field: &A) -> Of<A> {
    let mut product = vec![0.into(); left.len() + right.len()];
    for (shift, factor) in right.iter().enumerate() {
        field.add_multiple(&mut product[shift..], factor, left);
    }
    trimmed(product)
}

/// Quotient and remainder; the divisor is not zero.
pub fn div_rem<A: Arithmetic>(mut rest: Of<A>, divisor: &[A::Value], field: &A) -> (Of<A>, Of<A>) {
    let degree = divisor.len() - 1;
    let inverse = if divisor[degree] == 1.into() { 1.into() } else { field.inverse(&divisor[degree]) };
    let mut quotient = vec![0.into(); rest.len().saturating_sub(degree)];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = field.times(&rest[shift + degree], &inverse);
        field.add_multiple(&mut rest[shift..], &field.negative(&quotient[shift]), divisor);
    }
    (trimmed(quotient), trimmed(rest))
}

pub fn mul_mod<A: Arithmetic>(
    left: &[A::Value],
    right: &[A::Value],
    modulus: &[A::Value],
    field: &A,
) -> Of<A> {
    div_rem(mul(left, right, field), modulus, field).1
}

pub fn pow_mod<A: Arithmetic>(
    base: &[A::Value],
    exponent: &BigUint,
    modulus: &[A::Value],
    field: &A,
) -> Of<A> {
    let mut result = vec![1.into()];
    for bit in (0..exponent.bits()).rev() {
        result = mul_mod(&result, &result, modulus, field);
        if exponent.bit(bit) {
            result = mul_mod(&result, base, modulus, field);
        }
    }
    result
}

/// The monic greatest common divisor.
pub fn gcd<A: Arithmetic>(mut left: Of<A>, mut right: Of<A>, field: &A) -> Of<A> {
    while !right.is_empty() {
        left = div_rem(left, &right, field).1;
        std::mem::swap(&mut left, &mut right);
    }
    monic(left, field)
}

/// The inverse of `element` modulo a polynomial coprime to it.
pub fn inv_mod<A: Arithmetic>(element: &[A::Value], modulus: &[A::Value], field: &A) -> Of<A> {
    let (mut previous, mut current) = ((modulus.to_vec(), Vec::new()), (element.to_vec(), vec![1.into()]));
    while !current.0.is_empty() {
        let (quotient, rest) = div_rem(previous.0, &current.0, field);
        let cofactor = sub(previous.1, &mul(&quotient, &current.1, field), field);
        previous = std::mem::replace(&mut current, (rest, cofactor));
    }
    add_scaled(Vec::new(), field.inverse(&previous.0[0]), &previous.1, field)
}

#[inline]
pub fn evaluate<A: Arithmetic>(poly: &[A::Value], x: A::Value, field: &A) -> A::Value {
    poly.iter().rev().fold(0.into(), |value, coefficient| field.plus(&field.times(&value, &x), coefficient))
}

pub fn is_irreducible<A: Arithmetic>(poly: &[A::Value], field: &A) -> bool {
    matches!(factor(poly, field)[..], [(_, 1)])
}

/// The distinct roots of a polynomial that is not zero, from its gcd with x^q - x.
pub fn roots<A: Arithmetic>(poly: Of<A>, field: &A) -> Of<A> {
    let (poly, x) = (monic(poly, field), [0.into(), 1.into()]);
    let frobenius = pow_mod(&x, &field.size(), &poly, field);
    let split = gcd(poly, sub(frobenius, &x, field), field);
    split_equal_degree(split, 1, field).iter().map(|linear| field.negative(&linear[0])).collect()
}

/// The monic irreducible factors with their multiplicities, by distinct-degree factoring.
pub fn factor<A: Arithmetic>(poly: &[A::Value], field: &A) -> Vec<(Of<A>, usize)> {
    let (mut rest, x) = (monic(poly.to_vec(), field), [0.into(), 1.into()]);
    let mut factors = Vec::new();
    let mut frobenius = x.to_vec();
    let mut degree = 1;
    while rest.len() > 2 * degree {
        frobenius = pow_mod(&frobenius, &field.size(), &rest, field);
        let product = gcd(rest.clone(), sub(frobenius.clone(), &x, field), field);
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
fn split_equal_degree<A: Arithmetic>(product: Of<A>, degree: usize, field: &A) -> Vec<Of<A>> {
    let mut random = fastrand::Rng::with_seed(0);
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(poly) = pending.pop() {
        if poly.len() <= degree + 1 {
            factors.extend((poly.len() > 1).then_some(poly));
            continue;
        }
        let probe = trimmed((1..poly.len()).map(|_| field.random(&mut random)).collect());
        let part = gcd(poly.clone(), half_vanishing(probe, degree, &poly, field), field);
        pending.push(div_rem(poly, &part, field).0);
        pending.push(part);
    }
    factors.sort();
    factors
}

/// A function of `probe` that is zero modulo about half of the irreducible factors.
pub fn half_vanishing<A: Arithmetic>(probe: Of<A>, degree: usize, modulus: &[A::Value], field: &A) -> Of<A> {
    let (mut total, mut conjugate, q) = (probe.clone(), probe, field.size());
    if !q.bit(0) {
        for _ in 1..degree * (q.bits() as usize - 1) {
            conjugate = mul_mod(&conjugate, &conjugate, modulus, field);
            total = add_scaled(total, 1.into(), &conjugate, field);
        }
        return total;
    }
    for _ in 1..degree {
        conjugate = pow_mod(&conjugate, &q, modulus, field);
        total = mul_mod(&total, &conjugate, modulus, field);
    }
    sub(pow_mod(&total, &(q >> 1), modulus, field), &[1.into()], field)
}

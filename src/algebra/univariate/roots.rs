//! Roots in F_q of a polynomial in one variable.
//!
//! Quadratics and cubics scale to forms with one free coefficient, so in a field with tables
//! their roots are one look-up.

use super::fibres::{Fibres, RootTables};
use crate::algebra::field::TABLE_LIMIT;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::native::natively;
use crate::algebra::{Elem, Field, univariate};
use crate::budget::{Budget, Limited};
use crate::policy::capacity;

fn tables(field: &Field) -> &RootTables {
    field.root_tables.get_or_init(|| RootTables {
        square: Fibres::of(field.q(), |z| Some(field.mul(z, z))),
        cube: Fibres::of(field.q(), |z| Some(field.pow(z, 3))),
        quadratic: Fibres::of(field.q(), |z| Some(field.mul(z, field.add(z, 1)))),
        cubic: Fibres::of(field.q(), |z| {
            let successor = field.add(z, 1);
            (successor != 0).then(|| field.neg(field.div(field.pow(z, 3), successor)))
        }),
        monomials: Default::default(),
    })
}

fn scan_cost(terms: usize, field: &Field) -> usize {
    if field.is_small() { field.q() as usize * terms * 2 } else { usize::MAX }
}

fn gcd_cost(degree: u32, field: &Field) -> usize {
    (degree as usize)
        .saturating_pow(2)
        .saturating_add(20)
        .saturating_mul((field.size().bits() as usize - 1) * 30)
}

/// Appends the distinct roots of a non-zero polynomial, given as (exponent, coefficient) with
/// exponents descending and no zero coefficient. Returns the steps of work, for the caller to spend.
#[inline]
pub fn append_roots(
    terms: &[(u32, Elem)],
    field: &Field,
    budget: &Budget,
    roots: &mut Vec<Elem>,
) -> Limited<usize> {
    let Some((&(top, lead), &(bottom, _))) = terms.first().zip(terms.last()) else { return Ok(0) };
    if bottom > 0 {
        roots.push(0);
    }
    let degree = top - bottom;
    let has_tables = field.listed().is_some_and(|q| q <= TABLE_LIMIT);
    let monic = || {
        let mut low = [0; 3];
        for &(exponent, coefficient) in &terms[1..] {
            low[(exponent - bottom) as usize] = field.div(coefficient, lead);
        }
        low
    };
    match degree {
        0 => {}
        1 => roots.push(field.neg(field.div(terms[1].1, lead))),
        2 if has_tables => append_quadratic(monic(), field, roots),
        3 if has_tables && field.p() != 3 => append_cubic(monic(), field, roots),
        4..16 if has_tables && sums_rows(field) => return Ok(append_by_rows(terms, field, roots)),
        _ => return append_general(terms, field, budget, roots),
    }
    Ok(if has_tables { 8 * degree as usize } else { 300 })
}

#[inline]
fn append_quadratic([c, b, _]: [Elem; 3], field: &Field, roots: &mut Vec<Elem>) {
    let tables = tables(field);
    if b == 0 {
        roots.extend(tables.square.over(field.neg(c)));
    } else {
        let value = field.neg(field.div(c, field.mul(b, b)));
        roots.extend(tables.quadratic.over(value).map(|z| field.mul(b, z)));
    }
}

fn append_cubic([c, b, a]: [Elem; 3], field: &Field, roots: &mut Vec<Elem>) {
    let tables = tables(field);
    // With x = y + shift the cubic is y^3 + linear y + constant.
    let shift = field.neg(field.div(a, 3 % field.p()));
    let linear = field.add(b, field.mul(a, shift));
    let constant = univariate::evaluate(&[c, b, a, 1], shift, field);
    let shifted = |y| field.add(y, shift);
    if linear == 0 {
        roots.extend(tables.cube.over(field.neg(constant)).map(shifted));
    } else if constant == 0 {
        roots.extend(tables.square.over(field.neg(linear)).chain([0]).map(shifted));
    } else {
        let scale = field.div(constant, linear);
        let value = field.div(linear, field.mul(scale, scale));
        roots.extend(tables.cubic.over(value).map(|z| shifted(field.mul(scale, z))));
    }
}

/// Whether two elements of a field add within a byte, and its rows fill a vector.
fn sums_rows(field: &Field) -> bool {
    field.q() >= 16 && if field.p() == 2 { field.q() <= 256 } else { field.degree() == 1 && field.q() <= 127 }
}

/// The non-zero roots, from the values at all elements: a sum of stored rows of bytes.
fn append_by_rows(terms: &[(u32, Elem)], field: &Field, roots: &mut Vec<Elem>) -> usize {
    let (bottom, length, p, mut sums) =
        (terms[terms.len() - 1].0, field.q().next_multiple_of(16) as usize, field.p() as u8, [0u8; 256]);
    for &(exponent, coefficient) in terms {
        let row = |c: Elem| {
            std::array::from_fn(|x| {
                field.mul(c, field.pow(x as Elem % field.q(), (exponent - bottom).into())) as u8
            })
        };
        let rows = tables(field).monomials[(exponent - bottom) as usize]
            .get_or_init(|| (0..field.q()).map(row).collect());
        let pairs = sums[..length].iter_mut().zip(&rows[coefficient as usize]);
        match p {
            2 => pairs.for_each(|(sum, value)| *sum ^= value),
            _ => pairs.for_each(|(sum, value)| {
                *sum = sum.wrapping_add(*value).min(sum.wrapping_add(*value).wrapping_sub(p))
            }),
        }
    }
    for (at, chunk) in sums[..length].as_chunks::<16>().0.iter().enumerate() {
        if chunk.iter().fold(false, |any, &sum| any | (sum == 0)) {
            roots.extend((16 * at as Elem..field.q()).zip(chunk).filter(|it| *it.1 == 0).map(|it| it.0));
        }
    }
    20 + (terms.len() + 2) * length / 32
}

/// The non-zero roots, by trying every element or from the gcd with x^q - x.
fn append_general(
    terms: &[(u32, Elem)],
    field: &Field,
    budget: &Budget,
    roots: &mut Vec<Elem>,
) -> Limited<usize> {
    let bottom = terms[terms.len() - 1].0;
    let degree = terms[0].0 - bottom;
    let (scan, algebraic) = (scan_cost(terms.len(), field), gcd_cost(degree, field));
    if scan < algebraic || degree > capacity::DENSE_DEGREE {
        if !field.is_small() {
            return Err(budget.refuse("in a field this large, roots are found only up to degree 1,500"));
        }
        budget.afford(scan as f64)?;
        // From one power of a primitive element to the next, each term is multiplied by a constant.
        let running = |&(exponent, coefficient): &(u32, Elem)| {
            (coefficient, field.pow(field.primitive, exponent.into()))
        };
        let mut terms: Vec<(Elem, Elem)> = terms.iter().map(running).collect();
        for logarithm in 0..field.q() - 1 {
            if logarithm % 256 == 0 {
                budget.check()?;
            }
            let step = |sum, (value, ratio): &mut (Elem, Elem)| {
                let sum = field.add(sum, *value);
                *value = field.mul(*value, *ratio);
                sum
            };
            if terms.iter_mut().fold(0, step) == 0 {
                roots.push(field.pow(field.primitive, logarithm.into()));
            }
        }
        return Ok(scan);
    }
    let mut dense = vec![0; degree as usize + 1];
    for &(exponent, coefficient) in terms {
        dense[(exponent - bottom) as usize] = coefficient;
    }
    roots.extend(natively!(field.native(), arithmetic => {
        field.lower(&univariate::roots(field.lift(&dense, arithmetic), arithmetic), arithmetic)
    }));
    Ok(algebraic)
}

//! Conway polynomials, computed from their definition: the first primitive polynomial, in the
//! alternating-sign dictionary order, whose root has the Conway roots of all subfields as norms.

use crate::algebra::integers::combinatorics::{prime_factors, vector_at};
use crate::algebra::univariate::{self, mul_mod, pow_mod};
use crate::algebra::{Elem, Field};

/// The Conway polynomial of the given degree over the prime field `base`, lowest coefficient first.
pub fn polynomial(base: &Field, degree: u32) -> Vec<Elem> {
    if degree == 1 {
        return vec![base.neg(base.primitive), 1];
    }
    let order = |degree: u32| u64::from(base.p()).pow(degree) - 1;
    let subfields: Vec<(u64, Vec<Elem>)> = prime_factors(degree.into())
        .into_iter()
        .map(|prime| degree / prime as u32)
        .map(|sub| (order(degree) / order(sub), polynomial(base, sub)))
        .collect();
    let candidate = |index: usize| {
        // The norm of the root to the prime field fixes the last digit.
        let mut digits = vector_at(index, base.p(), degree as usize - 1);
        digits.push(base.primitive);
        let signed = digits.iter().enumerate().map(|(i, &d)| if i % 2 == 0 { base.neg(d) } else { d });
        signed.rev().chain([1]).collect::<Vec<Elem>>()
    };
    let compatible = |modulus: &Vec<Elem>| {
        subfields.iter().all(|(exponent, minimal)| {
            let norm = pow_mod(&[0, 1], &(*exponent).into(), modulus, base);
            let horner = |value: Vec<Elem>, &coefficient: &Elem| {
                univariate::add_scaled(mul_mod(&value, &norm, modulus, base), 1, &[coefficient], base)
            };
            minimal.iter().rev().fold(Vec::new(), horner).is_empty()
        })
    };
    (0..base.p().pow(degree - 1) as usize)
        .map(candidate)
        .find(|modulus| compatible(modulus) && generates(&[0, 1], modulus, base))
        .expect("a Conway polynomial exists")
}

/// Whether `element` has order p^degree - 1 modulo `modulus`, which is then irreducible.
pub fn generates(element: &[Elem], modulus: &[Elem], base: &Field) -> bool {
    let units = u64::from(base.p()).pow(modulus.len() as u32 - 1) - 1;
    let is_one = |exponent: u64| pow_mod(element, &exponent.into(), modulus, base) == [1];
    is_one(units) && !prime_factors(units).into_iter().any(|prime| is_one(units / prime))
}

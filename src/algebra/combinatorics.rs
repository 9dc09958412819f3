//! Counting and listing vectors over an alphabet.

use std::ops::ControlFlow;

use itertools::Itertools;
use num_bigint::BigUint;

use super::Elem;

/// C(n, k) as a float, for cost estimates.
pub fn binomial_estimate(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k.min(n - k)).map(|i| (n - i) as f64 / (i + 1) as f64).product() }
}

pub fn binomial(n: usize, k: usize) -> BigUint {
    if k > n { BigUint::ZERO } else { num_integer::binomial(BigUint::from(n), BigUint::from(k)) }
}

pub fn power(base: u32, exponent: usize) -> BigUint {
    num_traits::pow(BigUint::from(base), exponent)
}

/// `base^exponent`, if it is at most `limit`.
pub fn power_within(base: u32, exponent: usize, limit: usize) -> Option<usize> {
    (base as usize).checked_pow(exponent.try_into().ok()?).filter(|&size| size <= limit)
}

/// The vector at `index` in dictionary order.
pub fn vector_at(mut index: usize, base: u32, length: usize) -> Vec<Elem> {
    let mut vector = vec![0; length];
    for digit in vector.iter_mut().rev() {
        *digit = (index % base as usize) as Elem;
        index /= base as usize;
    }
    vector
}

/// The place of a vector in dictionary order.
pub fn index_of(vector: &[Elem], base: u32) -> usize {
    vector.iter().fold(0, |index, &digit| index * base as usize + digit as usize)
}

/// Steps to the next vector with digits in `low..base`; false after the last.
pub fn advance(digits: &mut [Elem], low: Elem, base: u32) -> bool {
    for digit in digits.iter_mut().rev() {
        *digit += 1;
        if *digit < base {
            return true;
        }
        *digit = low;
    }
    false
}

/// The number of vectors of a given weight, as a float.
pub fn sphere_estimate(length: usize, weight: usize, base: u32) -> f64 {
    binomial_estimate(length, weight) * f64::from(base - 1).powi(weight as i32)
}

/// Visits each vector of the given weight, as its support and the values there.
pub fn for_each_of_weight<B>(
    length: usize,
    weight: usize,
    base: u32,
    mut visit: impl FnMut(&[usize], &[Elem]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    for support in (0..length).combinations(weight) {
        let mut values = vec![1; weight];
        loop {
            visit(&support, &values)?;
            if !advance(&mut values, 1, base) {
                break;
            }
        }
    }
    ControlFlow::Continue(())
}

pub fn hamming_distance(left: &[Elem], right: &[Elem]) -> usize {
    left.iter().zip(right).filter(|(a, b)| a != b).count()
}

/// The distinct prime factors, by trial division.
pub fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut divisor = 2;
    while divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            primes.push(divisor);
            while number.is_multiple_of(divisor) {
                number /= divisor;
            }
        }
        divisor += 1;
    }
    primes.extend((number > 1).then_some(number));
    primes
}

//! Counting and listing vectors over an alphabet.

use num_bigint::BigUint;

use crate::algebra::Elem;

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

/// Visits the place of each vector after the one at `index` that differs from it in `weight` digits.
pub fn for_each_later_neighbour(
    index: usize,
    base: u32,
    length: usize,
    weight: usize,
    visit: &mut impl FnMut(usize),
) {
    fn walk(
        index: usize,
        places: &[(usize, usize)],
        base: usize,
        left: usize,
        first: bool,
        visit: &mut impl FnMut(usize),
    ) {
        for (at, &(stride, digit)) in places.iter().enumerate().take((places.len() + 1).saturating_sub(left))
        {
            for other in (if first { digit + 1 } else { 0 }..base).filter(|&other| other != digit) {
                let moved = index - digit * stride + other * stride;
                if left == 1 {
                    visit(moved)
                } else {
                    walk(moved, &places[at + 1..], base, left - 1, false, visit)
                }
            }
        }
    }
    let base = base as usize;
    let place = |exponent: usize| (base.pow(exponent as u32), index / base.pow(exponent as u32) % base);
    let places: smallvec::SmallVec<[(usize, usize); 32]> = (0..length).rev().map(place).collect();
    if weight > 0 {
        walk(index, &places, base, weight, true, visit);
    }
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

/// The subset of `size` of `0..items` at a place in dictionary order. Their number must fit 53 bits.
pub fn subset_at(mut index: u64, items: usize, size: usize) -> Vec<usize> {
    let (mut subset, mut next) = (Vec::with_capacity(size), 0);
    for left in (0..size).rev() {
        let mut with_next = num_integer::binomial((items - next - 1) as u64, left as u64);
        if left == 0 {
            next += std::mem::take(&mut index) as usize;
        }
        while index >= with_next {
            index -= with_next;
            next += 1;
            with_next =
                (u128::from(with_next) * (items - next - left) as u128 / (items - next) as u128) as u64;
        }
        subset.push(next);
        next += 1;
    }
    subset
}

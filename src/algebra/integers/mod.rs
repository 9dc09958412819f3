//! Whole numbers: counts of subsets and vectors, and primes.

pub mod combinatorics;
pub mod primes;

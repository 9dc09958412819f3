//! Whole numbers: counts of subsets and vectors, primes, and parameters that range over them.

pub mod combinatorics;
pub mod grid;
pub mod primes;
pub mod term;

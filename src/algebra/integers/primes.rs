//! Primes among large integers.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_prime::PrimalityTestConfig;
use num_prime::factor::pollard_rho;
use num_prime::nt_funcs;

use crate::policy::{allowance, capacity};

/// The answer is proved below 2^64. Above it, this is the Baillie-PSW test, which no known composite passes.
pub fn is_prime(number: &BigUint) -> bool {
    nt_funcs::is_prime(number, Some(PrimalityTestConfig::bpsw())).probably()
}

/// A proper divisor of a composite number, unless it resists. num-prime's own `factors` never gives up.
fn divisor(number: &BigUint) -> Option<BigUint> {
    let small = nt_funcs::primes(capacity::TRIAL_DIVISORS).into_iter().find(|&p| number % p == BigUint::ZERO);
    let root = |degree: u32| Some(number.nth_root(degree)).filter(|root| root.pow(degree) == *number);
    let by_rho =
        |offset: u8| pollard_rho(number, 2u8.into(), offset.into(), allowance::rho_rounds(number.bits())).0;
    let quick = small.map(BigUint::from).or_else(|| [2, 3, 5, 7].into_iter().find_map(root));
    quick.or_else(|| (1..=2).find_map(by_rho))
}

/// The distinct prime factors, ascending, and the composite factors that resisted.
pub fn factor(number: &BigUint) -> (Vec<BigUint>, Vec<BigUint>) {
    let (mut primes, mut resisting, mut open) = (BTreeSet::new(), BTreeSet::new(), vec![number.clone()]);
    while let Some(mut number) = open.pop() {
        match u128::try_from(&number) {
            Ok(0 | 1) => {}
            Ok(narrow) if number.bits() <= capacity::FULLY_FACTORED_BITS => {
                primes.extend(nt_funcs::factorize128(narrow).into_keys().map(BigUint::from))
            }
            _ if is_prime(&number) => _ = primes.insert(number),
            _ => match divisor(&number) {
                Some(divisor) => {
                    while &number % &divisor == BigUint::ZERO {
                        number /= &divisor;
                    }
                    open.extend([number, divisor]);
                }
                None => _ = resisting.insert(number),
            },
        }
    }
    (primes.into_iter().collect(), resisting.into_iter().collect())
}

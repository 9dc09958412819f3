//! The orders that a field may have.

use num_bigint::BigUint;

use crate::algebra::integers::combinatorics::prime_factors;
use crate::algebra::integers::primes::is_prime;

/// Fields up to this order have logarithm tables; larger ones are prime.
pub const TABLE_LIMIT: u32 = 1 << 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum FieldError {
    #[error("there is no such field: {0} is not a power of a prime")]
    NotPrimePower(BigUint),
    #[error("GF(2^{0}) needs a modulus: there is no default beyond GF(2^16)")]
    NeedsModulus(u32),
    #[error(
        "the field is too large: the limits are 512 bits for a prime, 2^128 for a power of 2, and 2^16 for \
         other prime powers"
    )]
    TooLarge,
    #[error("the modulus has degree {found}, but this field needs degree {needed}")]
    WrongDegree { found: usize, needed: u32 },
    #[error("the modulus is reducible, so it does not define a field")]
    Reducible,
}

/// Splits a supported order into its prime and exponent.
pub fn prime_power(order: u64) -> Result<(u32, u32), FieldError> {
    if order >= 1 << 31 {
        return Err(FieldError::TooLarge);
    }
    let [p] = prime_factors(order)[..] else { return Err(FieldError::NotPrimePower(order.into())) };
    if order != p && order > u64::from(TABLE_LIMIT) {
        return Err(FieldError::TooLarge);
    }
    Ok((p as u32, order.ilog(p)))
}

/// The characteristic and the degree of any supported order.
pub fn split_order(order: &BigUint) -> Result<(BigUint, u32), FieldError> {
    match (u64::try_from(order).ok().filter(|&it| it < 1 << 31).map(prime_power), order.bits()) {
        (Some(Ok((p, degree))), _) => Ok((p.into(), degree)),
        (_, bits @ 2..=129) if order.count_ones() == 1 => Ok((2u8.into(), bits as u32 - 1)),
        (Some(Err(error)), _) => Err(error),
        (_, 513..) => Err(FieldError::TooLarge),
        _ if is_prime(order) => Ok((order.clone(), 1)),
        (_, bits) => {
            let is_root = |degree: u32| {
                order.nth_root(degree).pow(degree) == *order && is_prime(&order.nth_root(degree))
            };
            Err(if (2..bits as u32).any(is_root) {
                FieldError::TooLarge
            } else {
                FieldError::NotPrimePower(order.clone())
            })
        }
    }
}

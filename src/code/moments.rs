//! Binomial moments. The j-th moment of a distribution A is the sum of A_w C(n - w, j): it counts a
//! word once for each set of j places on which it vanishes, or a pair for each on which it agrees.

use num_bigint::{BigInt, BigUint};

use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The coefficients of P(z + 1), or of P(z - 1), lowest first.
fn shifted(
    coefficients: impl Iterator<Item = BigUint>,
    upwards: bool,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    let mut poly: Vec<BigInt> = coefficients.map(BigInt::from).collect();
    for round in 1..poly.len() {
        budget.spend(cost::adding_counts(poly.len()))?;
        for at in (round..poly.len()).rev() {
            let (lower, upper) = poly.split_at_mut(at);
            if upwards { lower[at - 1] += &upper[0] } else { lower[at - 1] -= &upper[0] }
        }
    }
    Ok(poly.into_iter().map(|it| it.into_parts().1).collect())
}

pub fn distribution_with_moments(moments: Vec<BigUint>, budget: &Budget) -> Limited<Vec<BigUint>> {
    Ok(shifted(moments.into_iter(), false, budget)?.into_iter().rev().collect())
}

/// The MacWilliams transform of a distribution, divided by `size`.
pub fn macwilliams(
    distribution: Vec<BigUint>,
    q: &BigUint,
    size: &BigUint,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    let moments = shifted(distribution.into_iter().rev(), true, budget)?;
    let dual = moments.into_iter().enumerate().rev().map(|(j, moment)| moment * q.pow(j as u32) / size);
    distribution_with_moments(dual.collect(), budget)
}

/// The same for the weights up to `most` alone, by the recurrence of Krawtchouk's polynomials.
pub fn macwilliams_up_to(
    most: usize,
    dual: &[BigUint],
    alphabet: &BigUint,
    size: &BigUint,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    let (n, q, mut sums) = (dual.len() - 1, BigInt::from(alphabet.clone()), vec![BigInt::ZERO; most + 1]);
    let units: BigInt = &q - 1;
    for (j, count) in dual.iter().enumerate().filter(|it| *it.1 != BigUint::ZERO) {
        budget.spend(most * cost::pass(2 + most / 64))?;
        let (mut below, mut value) = (BigInt::ZERO, BigInt::from(count.clone()));
        for (w, sum) in sums.iter_mut().enumerate() {
            *sum += &value;
            let above = ((&units * (n - w) + w - &q * j) * &value - &units * (n - w + 1) * &below) / (w + 1);
            below = std::mem::replace(&mut value, above);
        }
    }
    let count =
        |sum: BigInt| sum.to_biguint().map(|it| it / size).ok_or_else(|| budget.fault("a count is negative"));
    sums.into_iter().map(count).collect()
}

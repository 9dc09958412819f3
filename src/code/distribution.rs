//! The distributions of a list of words, by the cheapest of the ways to count its pairs.

use std::ops::Range;

use multiversion::multiversion;
use num_bigint::BigUint;
use rayon::prelude::*;

use super::words::Words;
use super::{Distribution, high_rate, sliced};
use crate::budget::{Budget, Limited};

/// Ordered pairs of different words, by distance.
type Counting = fn(&Words, &Budget) -> Limited<Vec<BigUint>>;

/// Each way to count, with its estimated steps; infinitely many where it does not apply.
pub fn ways(words: &Words) -> [(f64, Counting); 4] {
    let pairs = (words.len() as f64).powi(2) / 2.0;
    [
        (pairs * words.pair_cost(), by_popcount),
        (sliced::cost(words), sliced::ordered_pairs),
        (high_rate::transform_cost(words), high_rate::by_transform),
        (high_rate::projection_cost(words), high_rate::by_projections),
    ]
}

pub fn of_words(words: &Words, budget: &Budget) -> Limited<Distribution> {
    let [first, others @ ..] = ways(words);
    let (cost, count) = others.into_iter().fold(first, |best, way| if way.0 < best.0 { way } else { best });
    budget.afford(cost)?;
    let mut ordered = count(words, budget)?;
    ordered[0] += words.len();
    let weights = profile(words, &vec![0; words.stride]);
    Ok(Distribution::from_ordered(weights.into_iter().map(BigUint::from).collect(), ordered))
}

/// Adds the words in a range to a histogram, by their distance from `centre`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
pub fn tally(words: &Words, centre: &[u64], range: Range<usize>, histogram: &mut [u64]) {
    for word in words.limbs[range.start * words.stride..range.end * words.stride].chunks_exact(words.stride) {
        histogram[words.distance(centre, word)] += 1;
    }
}

fn profile(words: &Words, centre: &[u64]) -> Vec<u64> {
    let mut histogram = vec![0; words.n + 1];
    tally(words, centre, 0..words.len(), &mut histogram);
    histogram
}

/// The sum of the histograms of `parts` parts of a job, on all cores.
pub fn sum_in_parallel(
    parts: usize,
    bins: usize,
    budget: &Budget,
    add: impl Fn(usize, &mut [u64]) -> Limited<()> + Sync,
) -> Limited<Vec<u64>> {
    budget.begin(parts as u64);
    let add_part = |mut histogram: Vec<u64>, part: usize| {
        budget.advance(1);
        add(part, &mut histogram).map(|()| histogram)
    };
    let merge = |a: Vec<u64>, b: Vec<u64>| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect());
    let in_tasks = (0..parts).into_par_iter().with_max_len(parts.div_ceil(256));
    in_tasks.try_fold(|| vec![0; bins], add_part).try_reduce(|| vec![0; bins], merge)
}

fn by_popcount(words: &Words, budget: &Budget) -> Limited<Vec<BigUint>> {
    let unordered = sum_in_parallel(words.len(), words.n + 1, budget, |index, histogram| {
        tally(words, words.packed(index), 0..index, histogram);
        budget.spend(index * words.stride)
    })?;
    Ok(unordered.into_iter().map(|count| BigUint::from(count) * 2u8).collect())
}

pub fn is_invariant(words: &Words, budget: &Budget) -> Limited<bool> {
    let first = profile(words, words.packed(0));
    let agrees = |index: usize| budget.check().map(|()| profile(words, words.packed(index)) == first);
    (1..words.len()).into_par_iter().map(agrees).find_any(|outcome| *outcome != Ok(true)).unwrap_or(Ok(true))
}

//! Closest pairs in a list of words. In a systematic code, the messages of two words are no further
//! apart than the words are, so only message differences lighter than the best distance need a look.

use std::ops::RangeInclusive;

use multiversion::multiversion;
use rayon::prelude::*;

use super::words::Words;
use super::{Pair, PairSink};
use crate::algebra::integers::combinatorics::{for_each_later_neighbour, sphere_estimate};
use crate::budget::{Budget, Limited};
use crate::policy::capacity;

/// The later words with which a word is compared.
#[derive(Clone)]
enum Reach {
    MessageWeights(RangeInclusive<usize>),
    All,
}

impl Reach {
    /// The cheaper way to cover some message weights, and its steps for one word.
    fn covering(weights: RangeInclusive<usize>, words: &Words) -> (Reach, f64) {
        let neighbours: f64 = weights.clone().map(|weight| sphere_estimate(words.k, weight, words.q)).sum();
        let (near, all) = (
            50.0 + neighbours * (3.0 + words.pair_cost()) / 2.0,
            words.len() as f64 * words.pair_cost() / 2.0,
        );
        if words.k > 0 && near < all { (Reach::MessageWeights(weights), near) } else { (Reach::All, all) }
    }
}

/// (distance, index) of the later words within `limit` of a word: all of them, or a closest one last.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn near(words: &Words, first: usize, reach: &Reach, mut limit: usize, all: bool) -> Vec<(usize, usize)> {
    let (centre, mut found) = (words.packed(first), Vec::new());
    let mut look = |second: usize| {
        let distance = words.distance(centre, words.packed(second));
        if distance <= limit {
            found.push((distance, second));
            limit = if all { limit } else { distance - 1 };
        }
    };
    match reach {
        Reach::All => (first + 1..words.len()).for_each(look),
        Reach::MessageWeights(weights) => weights
            .clone()
            .for_each(|weight| for_each_later_neighbour(first, words.q, words.k, weight, &mut look)),
    }
    found
}

fn rounds(
    words: &Words,
    cost: f64,
    budget: &Budget,
) -> impl Iterator<Item = Limited<std::ops::Range<usize>>> {
    let (length, size) = ((capacity::ROUND_STEPS / cost) as usize + 4, words.len());
    budget.begin(size as u64);
    (0..size).step_by(length).map(move |start| {
        budget.advance(length as u64);
        budget.spend((cost * length.min(size) as f64) as usize).map(|()| start..size.min(start + length))
    })
}

fn pair(words: &Words, first: usize, second: usize) -> Pair {
    Pair::of_words([words.symbols(first), words.symbols(second)])
}

pub fn closest_below(
    words: &Words,
    enough: usize,
    floor: &mut usize,
    budget: &Budget,
) -> Limited<Option<Pair>> {
    let (mut bound, mut best) = (enough.min(words.n + 1), None);
    let mut weight = 1;
    *floor = (*floor).max(1);
    while *floor < bound {
        let (reach, cost) = Reach::covering(weight..=weight, words);
        for round in rounds(words, cost, budget) {
            let closest = |first: usize| {
                near(words, first, &reach, bound - 1, false)
                    .pop()
                    .map(|(distance, second)| (distance, first, second))
            };
            if let Some((distance, first, second)) = round?.into_par_iter().filter_map(closest).min() {
                (bound, best) = (distance, Some(pair(words, first, second)));
            }
            if bound <= *floor {
                return Ok(best);
            }
        }
        weight += 1;
        *floor = if matches!(reach, Reach::All) || weight > words.k { bound } else { weight.max(*floor) };
    }
    Ok(best)
}

pub fn stream_pairs(words: &Words, distance: usize, sink: PairSink, budget: &Budget) -> Limited<()> {
    let (reach, cost) = Reach::covering(1..=distance.min(words.k), words);
    for round in rounds(words, cost, budget) {
        let partners = |first: usize| (first, near(words, first, &reach, distance, true));
        for (first, mut partners) in round?.into_par_iter().map(partners).collect::<Vec<_>>() {
            budget.check()?;
            partners.sort_unstable();
            if partners.into_iter().try_for_each(|(_, second)| sink(&pair(words, first, second))).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}

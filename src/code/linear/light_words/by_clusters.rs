//! Every light word of a sparse code, from one start in each orbit of the moves.
//!
//! A word with j moves in the first orbit that it meets has j images that hold the start, among as many as
//! the orbit has moves. So each that is met stands for that many over j.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use super::Counts;
use crate::budget::{Budget, Limited, Stop};
use crate::code::linear::clusters::{Clusters, Gather, Pass, Walk, Wanted};
use crate::code::linear::kernel::Kernel;
use crate::policy::{capacity, choice, cost};

pub struct Listing<'a> {
    kernel: &'a Kernel,
    pub clusters: Clusters,
    pub pass: Pass,
}

/// The symbols of a word, ascending, and whether it counts.
pub type Support = (Vec<u32>, bool);

/// The estimate for a weight is built up from those for lesser ones, which say how hard to look.
fn estimate(clusters: &Clusters, most: usize) -> Pass {
    let weights = std::iter::successors(Some(1), |it| Some(it + 1 + it / 16)).take_while(|&it| it < most);
    let below = weights.fold(choice::PROBED_ABOVE, |steps, it| {
        if steps < 1e20 { clusters.estimate(it, steps).steps } else { steps }
    });
    clusters.estimate(most, below)
}

impl<'a> Listing<'a> {
    /// `None` if the code has too many moves.
    pub fn plan(kernel: &'a Kernel, most: usize, budget: &Budget) -> Limited<Option<Listing<'a>>> {
        let Some(mut clusters) = Clusters::new(kernel, Wanted::All { least: usize::MAX }, budget)? else {
            return Ok(None);
        };
        let mut pass = estimate(&clusters, most.max(1));
        while clusters.look_before(pass).is_some_and(|steps| steps as f64 <= choice::LONGEST_UNPROVED_LOOK) {
            clusters.look_for_automorphisms(kernel, budget)?;
            pass = estimate(&clusters, most.max(1));
        }
        Ok(Some(Listing { kernel, clusters, pass: Pass { weight: most, ..pass } }))
    }

    pub fn steps(listing: &Option<Listing>) -> f64 {
        listing.as_ref().map_or(f64::INFINITY, |it| it.pass.steps)
    }

    fn run<G: Gather>(&self, pass: Pass, gather: &G, budget: &Budget) -> Limited<Vec<G::Result>> {
        budget.afford(pass.steps / 2.0)?;
        if pass.weight == 0 {
            return Ok(Vec::new());
        }
        let done = self.clusters.run(self.kernel, pass, gather, budget)?.0;
        done.is_whole.then_some(done.results).ok_or(Stop::OutOfReach)
    }

    /// A word may be the sum of two that are apart. Then one of those has at most half of the weight.
    fn allow_for_sums(&mut self, budget: &Budget) -> Limited<()> {
        budget.afford(self.pass.steps / 2.0)?;
        let mut steps = choice::PROBED_ABOVE;
        for weight in 1..=self.pass.weight / 2 {
            let pass = self.clusters.estimate(weight, steps);
            if self.run(pass, &Any, &budget.dealt())?.contains(&true) {
                self.clusters.know_the_least(weight);
                break;
            }
            steps = pass.steps;
        }
        Ok(())
    }

    fn counts(&self, moves: impl Iterator<Item = u32>) -> bool {
        let entries = moves.flat_map(|one| self.clusters.moves.entries_of(one));
        !self.kernel.subcode.as_ref().is_some_and(|it| it.has(entries))
    }

    pub fn count(mut self, budget: &Budget) -> Limited<Counts> {
        self.allow_for_sums(budget)?;
        let (mut sums, mut counts) = (BTreeMap::new(), vec![BigUint::ZERO; self.pass.weight + 1]);
        for (weight, within, images) in self.run(self.pass, &Tally(&self), budget)?.into_iter().flatten() {
            *sums.entry((weight, within)).or_insert(BigUint::ZERO) += images;
        }
        counts[0] = u8::from(self.kernel.subcode.is_none()).into();
        for ((weight, within), images) in sums {
            let (words, rest) = images.div_rem(&within.into());
            let count = counts.get_mut(weight).filter(|_| rest == BigUint::ZERO);
            *count.ok_or_else(|| budget.fault("the light words do not fill their orbits"))? += words;
        }
        Ok(counts)
    }

    /// Every word but zero, with the stabilisers.
    pub fn supports(mut self, budget: &Budget) -> Limited<Vec<Support>> {
        self.allow_for_sums(budget)?;
        let (moves, mut next) = (&self.clusters.moves, 0);
        let generators = moves.generators(&self.clusters.stages.permutations);
        let mut words: IndexSet<Vec<u32>, FxBuildHasher> =
            self.run(self.pass, &Each, budget)?.into_iter().flatten().collect();
        while let Some(word) = words.get_index(next).cloned() {
            budget.spend(generators.len() * cost::terms(word.len()))?;
            if is_too_many(words.len(), self.pass.weight) {
                return Err(budget.refuse("there are too many light operators to pair those of type X and Z"));
            }
            words.extend(
                generators
                    .iter()
                    .map(|map| word.iter().map(|&it| map[it as usize]).sorted_unstable().collect()),
            );
            next += 1;
        }
        let support = |word: Vec<u32>| {
            (word.iter().map(|it| it / moves.values).collect(), self.counts(word.into_iter()))
        };
        Ok(words.into_iter().map(support).collect())
    }
}

fn is_too_many(words: usize, weight: usize) -> bool {
    words * (weight + 16) > capacity::PAIRED_ENTRIES
}

/// Whether there is a word, be it a stabiliser.
struct Any;

impl Gather for Any {
    type Result = bool;
    const NAME: &'static str = "whether there is a word";

    fn meet(&self, _: &Walk, found: &mut bool) {
        *found = true;
    }

    fn is_final(&self, found: &bool) -> bool {
        *found
    }
}

/// For a weight and a number of moves in the first orbit: the words that were met, times the size of that
/// orbit.
struct Tally<'a>(&'a Listing<'a>);

impl Gather for Tally<'_> {
    type Result = Vec<(usize, usize, u64)>;
    const NAME: &'static str = "the numbers of words";

    fn meet(&self, walk: &Walk, tally: &mut Self::Result) {
        if !self.0.counts(walk.cluster()) {
            return;
        }
        let stages = &self.0.clusters.stages;
        let orbit = &stages.list[walk.stage()].orbit;
        let within =
            walk.cluster().filter(|&it| orbit.contains(&(stages.places[it as usize] as usize))).count();
        let key = (walk.cluster().len(), within);
        match tally.binary_search_by_key(&key, |it| (it.0, it.1)) {
            Ok(at) => tally[at].2 += orbit.len() as u64,
            Err(at) => tally.insert(at, (key.0, key.1, orbit.len() as u64)),
        }
    }
}

/// The moves of each word that is met, ascending. It ends once they are too many.
struct Each;

impl Gather for Each {
    type Result = Vec<Vec<u32>>;
    const NAME: &'static str = "the words";

    fn meet(&self, walk: &Walk, words: &mut Self::Result) {
        words.push(walk.cluster().sorted_unstable().collect());
    }

    fn is_final(&self, words: &Self::Result) -> bool {
        is_too_many(words.len(), 0)
    }
}

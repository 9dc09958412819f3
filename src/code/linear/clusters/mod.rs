//! The light words of a sparse code, each grown from one symbol through the checks that it violates.

mod halves;
mod moves;
mod stages;
mod walk;

use std::ops::ControlFlow::{Break, Continue};

use itertools::Itertools;
use rayon::prelude::*;

use super::kernel::Kernel;
use crate::budget::{Budget, Limited};
use crate::ledger::Question;
use crate::policy::{allowance, capacity, choice, cost};
use crate::work::{Coupling, Done, Job, Saveable};
pub use moves::Moves;
pub use stages::Stages;
pub use walk::{Walk, Wanted};

pub struct Clusters {
    pub moves: Moves,
    pub stages: Stages,
    wanted: Wanted,
    /// Verified permutations of the symbols that keep the code.
    permutations: Vec<Vec<usize>>,
    /// The steps for the next look for more of them, unless there are no more.
    symmetry_steps: Option<u64>,
    has_looked: bool,
}

/// One walk through all clusters of up to some weight.
#[derive(Clone, Copy)]
pub struct Pass {
    pub weight: usize,
    /// Its estimate.
    pub steps: f64,
}

/// What a pass makes of the words that it meets.
pub trait Gather: Sync {
    type Result: Saveable + Default;
    /// What is gathered, as keys of saved state have it.
    const NAME: &str;
    fn meet(&self, walk: &Walk, result: &mut Self::Result);
    /// Whether the pass may end.
    fn is_final(&self, _: &Self::Result) -> bool {
        false
    }
    fn is_sound(&self, _: &Self::Result) -> bool {
        true
    }
}

impl Clusters {
    /// `None` if the code has too many moves.
    pub fn new(kernel: &Kernel, wanted: Wanted, budget: &Budget) -> Limited<Option<Clusters>> {
        let Some(entries) = Moves::entries(kernel) else { return Ok(None) };
        budget.spend(cost::scan(4 * entries))?;
        let moves = Moves::new(kernel);
        let first_look = allowance::REFINEMENTS_FOR_A_GROUP * kernel.refining_cost();
        let (stages, permutations) = (Stages::new(&moves, Vec::new(), false, 0), Vec::new());
        Ok(Some(Clusters {
            moves,
            stages,
            wanted,
            permutations,
            symmetry_steps: Some(first_look),
            has_looked: false,
        }))
    }

    /// Where all words are wanted: none is lighter than this.
    pub fn know_the_least(&mut self, least: usize) {
        self.wanted = Wanted::All { least };
    }

    /// The steps of a look for automorphisms, if one is worth taking before a pass.
    pub fn look_before(&self, pass: Pass) -> Option<u64> {
        self.symmetry_steps
            .filter(|&steps| choice::looks_for_automorphisms(steps as f64, self.has_looked, pass.steps))
    }

    /// Takes that look. One that runs out keeps what it found, and the next gets more steps.
    pub fn look_for_automorphisms(&mut self, kernel: &Kernel, budget: &Budget) -> Limited<()> {
        let (Some(steps), mut found) = (self.symmetry_steps, Vec::new()) else { return Ok(()) };
        let tanner = kernel.tanner();
        let ended = budget.attempt(steps, |it| tanner.automorphisms(&mut found, it))?;
        (self.symmetry_steps, self.has_looked) = (ended.is_none().then(|| steps.saturating_mul(8)), true);
        if found.len() > self.permutations.len() {
            self.stages = Stages::new(&self.moves, found.clone(), self.wanted == Wanted::Lightest, 0);
            self.permutations = found;
            if !budget.is_inner {
                let orbits = self.stages.list.iter().map(|it| it.first).dedup().count();
                tracing::info!("{} automorphisms verified, with {orbits} orbits", self.permutations.len());
            }
        }
        Ok(())
    }

    /// Takes the stages that make a `trial` pass shortest, among some that the group allows.
    pub fn tune(&mut self, trial: Pass, budget: &Budget) -> Limited<()> {
        let halves =
            halves::of(&self.permutations, self.stages.order[0], &self.moves).take(choice::TUNED_HALVES);
        let groups = [self.permutations.clone()].into_iter().chain(halves).collect_vec();
        let choices = itertools::iproduct!(&groups, 0..choice::TUNED_SEEDS).collect_vec();
        let stages = |(group, seed): (&Vec<_>, u64)| Stages::new(&self.moves, group.clone(), true, seed);
        let steps_of = |&choice| {
            let stages = stages(choice);
            let mut walk = Walk::new(&self.moves, &stages, self.wanted, trial.weight);
            let ended = budget
                .attempt((4.0 * trial.steps) as u64, |it| walk.all_stages(&mut |_| Continue(()), it))?;
            Ok(ended.map_or(usize::MAX, |()| walk.work))
        };
        let steps: Vec<usize> = match budget.is_inner || budget.is_rationed() {
            true => choices.iter().map(steps_of).try_collect()?,
            false => choices.par_iter().with_max_len(1).map(steps_of).collect::<Limited<_>>()?,
        };
        tracing::debug!("the steps of clusters up to {} in several orders: {steps:?}", trial.weight);
        if let Some(best) = steps.iter().position_min().filter(|&it| steps[it] < usize::MAX) {
            self.stages = stages(choices[best]);
        }
        Ok(())
    }

    /// Whether there is a group to tune the stages for.
    pub fn has_a_group(&self) -> bool {
        !self.permutations.is_empty()
    }

    fn walk(&self, weight: usize) -> Walk<'_> {
        Walk::new(&self.moves, &self.stages, self.wanted, weight)
    }

    /// Knuth's estimate, from random paths. The pass is known to take `at_least` so many steps.
    pub fn estimate(&self, weight: usize, at_least: f64) -> Pass {
        let (mut walk, mut random) = (self.walk(weight), fastrand::Rng::with_seed(weight as u64));
        let (stages, mut sum, mut probes) = (self.stages.list.len() as f64, 0.0, 0.0);
        while stages > 0.0
            && (probes < 8.0 || (walk.work as f64) < choice::steps_for_probing(at_least.max(sum / probes)))
        {
            // The first stages are by far the longest, and are tried the most.
            let stage = (random.f64().powi(2) * stages).floor();
            let mut clusters = 1.0 / (((stage + 1.0) / stages).sqrt() - (stage / stages).sqrt());
            walk.start(stage as usize);
            sum += clusters * cost::CLUSTER as f64;
            while let branches @ 1.. = walk.branches() {
                let before = walk.work;
                walk.follow(random.usize(..branches));
                clusters *= branches as f64;
                sum += clusters * (walk.work - before) as f64;
            }
            probes += 1.0;
        }
        Pass { weight, steps: at_least.max(sum / f64::max(probes, 1.0)).min(1e300) }
    }

    /// Runs a pass, in pieces if it is long. Also gives its steps, if it was short and so whole.
    pub fn run<G: Gather>(
        &self,
        kernel: &Kernel,
        Pass { weight, steps }: Pass,
        gather: &G,
        budget: &Budget,
    ) -> Limited<(Done<G::Result>, Option<f64>)> {
        let meet = |walk: &Walk, result: &mut G::Result| {
            gather.meet(walk, result);
            if gather.is_final(result) { Break(()) } else { Continue(()) }
        };
        if budget.is_inner || choice::pieces(steps / 4.0) == 1 {
            let (mut walk, mut result) = (self.walk(weight), G::Result::default());
            walk.all_stages(&mut |walk| meet(walk, &mut result), budget)?;
            return Ok((Done { results: vec![result], is_whole: true }, Some(walk.work as f64)));
        }
        let wanted = choice::pieces(steps).min(capacity::CLUSTER_PIECES);
        let (starts, inner) = (self.starts(weight, 4 * wanted, budget)?, budget.inner());
        let pieces = wanted.min(starts.ends.len());
        let piece = |walk: &mut Walk, index: usize| {
            let mut result = G::Result::default();
            for start in index * starts.ends.len() / pieces..(index + 1) * starts.ends.len() / pieces {
                starts.lead(walk, start);
                if walk.words(&mut |walk| meet(walk, &mut result), &inner)?.is_break() {
                    break;
                }
            }
            Ok(result)
        };
        let text =
            &format_args!("{} up to {weight}, in {}, of {}", G::NAME, kernel.measure, kernel.canonical());
        let cut = &format_args!("clusters 1 of size {} in {}", starts.size, self.stages);
        let job = Job {
            question: Question { text, format_1: &|| None },
            cut,
            pieces,
            steps,
            coupling: Coupling::Loose,
        };
        let done = job.run_until(
            budget,
            || self.walk(weight),
            piece,
            |it| gather.is_final(it),
            |it, _| gather.is_sound(it),
        )?;
        Ok((done, None))
    }

    /// The clusters of the least size that has so many.
    fn starts(&self, weight: usize, wanted: usize, budget: &Budget) -> Limited<Starts> {
        let (mut walk, mut starts) = (self.walk(weight), Starts::default());
        while starts.ends.len() < wanted && starts.size < weight.min(choice::LARGEST_START) {
            starts = Starts { size: starts.size + 1, ..Starts::default() };
            for stage in 0..self.stages.list.len() {
                walk.start(stage);
                walk.paths(starts.size, &mut |path| {
                    starts.paths.extend([stage].into_iter().chain(path).map(|it| it as u32));
                    starts.ends.push(starts.paths.len());
                });
                budget.spend(std::mem::take(&mut walk.work))?;
            }
        }
        Ok(starts)
    }
}

/// Clusters of one size, each as its stage and the branches that lead to it.
#[derive(Default)]
struct Starts {
    size: usize,
    paths: Vec<u32>,
    ends: Vec<usize>,
}

impl Starts {
    fn lead(&self, walk: &mut Walk, index: usize) {
        let path = &self.paths[index.checked_sub(1).map_or(0, |it| self.ends[it])..self.ends[index]];
        walk.start(path[0] as usize);
        path[1..].iter().for_each(|&branch| walk.follow(branch as usize));
    }
}

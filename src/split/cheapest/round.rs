//! One round of the search: all members up to a cost.

use std::collections::VecDeque;
use std::sync::atomic::AtomicI64;

use itertools::Itertools;
use parking_lot::Mutex;

use super::descent::{Descent, Ground, Haul};
use super::route::Priced;
use crate::budget::{Budget, Limited};
use crate::family::Member;
use crate::ledger::Question;
use crate::policy::{allowance, capacity, choice};
use crate::work::{Coupling, Job};

pub struct Round<'a> {
    pub ground: Ground<'a>,
    pub bound: i64,
}

/// A start in an estimate, with the number of starts that it stands for.
#[derive(Clone, Copy)]
struct Branch {
    parent: usize,
    option: Priced,
    spent: i64,
    weight: f64,
}

/// About so many branches that stand for all. The few cheap ones have nearly all the work below them, so each
/// range of costs gets its own share.
fn sample(mut branches: Vec<Branch>, most: usize, random: &mut fastrand::Rng) -> Vec<Branch> {
    let Some((least, greatest)) = branches.iter().map(|it| it.spent).minmax().into_option() else {
        return branches;
    };
    let range_of = |it: &Branch| (it.spent - least) / ((greatest - least) / (most as i64 / 4) + 1);
    random.shuffle(&mut branches);
    branches.sort_by_key(range_of);
    let (ranges, mut sample) =
        (branches.chunk_by(|a, b| range_of(a) == range_of(b)).collect_vec(), Vec::new());
    for range in &ranges {
        let gap = range.iter().map(|it| it.weight).sum::<f64>() / (most / ranges.len()) as f64;
        let mut passed = random.f64();
        for branch in *range {
            passed += branch.weight / gap;
            sample.extend((passed >= 1.0).then(|| Branch { weight: passed.floor() * gap, ..*branch }));
            passed = passed.fract();
        }
    }
    sample
}

impl Ground<'_> {
    /// Whether the members of a saved haul qualify, and have its cost.
    pub fn confirms(&self, haul: &Haul, budget: &Budget) -> bool {
        let (mut member, budget) = (Member::exacting(self.family), &budget.inner());
        let is_right = |point: &Vec<u32>| {
            member.qualifies(point, self.test, budget) == Ok(true)
                && member.price(point, budget).ok() == haul.cost
        };
        haul.cost.is_some() != haul.least.is_empty() && haul.least.iter().all(is_right)
    }
}

impl Round<'_> {
    /// What it finds and the steps that it takes, unless that is long.
    pub fn at_once(&self, budget: &Budget) -> Limited<Option<(Haul, f64)>> {
        let bound = AtomicI64::new(self.bound);
        let mut descent = Descent::new(self.ground, &bound);
        let run = |it: &Budget| descent.from(&[], None, &it.inner()).map(|()| it.used() as f64);
        Ok(budget.attempt(allowance::SHORT_ROUND, run)?.map(|steps| (descent.haul, steps)))
    }

    /// Its steps, from a random few starts of each length, each of which stands for many.
    pub fn estimate(&self, budget: &Budget) -> Limited<f64> {
        let (bound, mut random) = (AtomicI64::new(self.bound), fastrand::Rng::with_seed(0));
        let (mut descent, stages) = (Descent::new(self.ground, &bound), &self.ground.route.stages);
        let probe = |budget: &Budget| {
            let (mut starts, mut steps, budget) = (vec![(Vec::new(), 1.0)], 0.0, &budget.inner());
            for stage in 0..=stages.len() {
                let mut longer = Vec::new();
                for (parent, (start, weight)) in starts.iter().enumerate() {
                    let (before, weight) = (budget.used(), *weight);
                    descent.from(
                        start,
                        Some(&mut |option, spent| longer.push(Branch { parent, option, spent, weight })),
                        budget,
                    )?;
                    steps += weight * (budget.used() - before) as f64;
                }
                let most = capacity::probed_starts(stages.get(stage + 1).map(|it| it.options.len()));
                let extended = |it: Branch| ([&starts[it.parent].0[..], &[it.option]].concat(), it.weight);
                starts = sample(longer, most, &mut random).into_iter().map(extended).collect();
            }
            Ok(steps)
        };
        Ok(budget.attempt(allowance::ESTIMATING_A_ROUND, probe)?.unwrap_or(choice::UNFORESEEN_ROUND))
    }

    /// About so many starts, below which all its members lie; and the least cost that was passed over on the
    /// way.
    fn starts(&self, wanted: usize, budget: &Budget) -> Limited<(Vec<Vec<Priced>>, Haul)> {
        let (bound, mut starts) = (AtomicI64::new(self.bound), VecDeque::from([Vec::new()]));
        let (mut descent, length) = (Descent::new(self.ground, &bound), self.ground.route.stages.len());
        while starts.len() < wanted
            && let Some(start) = starts.pop_front_if(|it| it.len() < length)
        {
            descent.from(
                &start,
                Some(&mut |option, _| starts.push_back([&start[..], &[option]].concat())),
                budget,
            )?;
        }
        Ok((starts.into(), descent.haul))
    }

    /// Adds what it finds to `haul`, also if it is stopped. False if some pieces were left to other shards.
    ///
    /// A piece may go by a cost that another has found. It then misses only members that are not the
    /// cheapest.
    pub fn in_pieces(&self, text: &str, steps: f64, haul: &mut Haul, budget: &Budget) -> Limited<bool> {
        let (Ground { route, kept, .. }, steps) = (self.ground, steps.max(choice::WORTH_KEEPING));
        let (starts, passed_over) =
            self.starts(capacity::starts_of_a_round(choice::pieces(steps)), budget)?;
        let (pieces, bound) = (choice::pieces(steps).min(starts.len()), AtomicI64::new(self.bound));
        let (seen, inner) = (Mutex::new(Haul::default()), budget.inner());
        let piece = |descent: &mut Descent, index: usize| {
            let outcome =
                starts[index..].iter().step_by(pieces).try_for_each(|it| descent.from(it, None, &inner));
            seen.lock().add(descent.haul.clone(), kept);
            outcome.map(|()| std::mem::take(&mut descent.haul))
        };
        let spelled = std::fmt::from_fn(|out| {
            let order = route.stages.iter().map(|it| it.var).format(",");
            write!(
                out,
                "cheapest 1 up to {} by {order} modulo {} from",
                self.bound,
                route.group.canonical()
            )?;
            starts.iter().try_for_each(|it| write!(out, " {}", it.iter().map(|it| it.1).format(",")))
        });
        let question = Question { text: &text, format_1: &|| None };
        let job = Job { question, cut: &spelled, pieces, steps, coupling: Coupling::Loose };
        let is_sound = |haul: &Haul, _| self.ground.confirms(haul, budget);
        let done = job.run_until(budget, || Descent::new(self.ground, &bound), piece, |_| false, is_sound);
        let done = done.inspect_err(|_| *haul = seen.into_inner())?;
        done.results.into_iter().chain([passed_over]).for_each(|it| haul.add(it, kept));
        Ok(done.is_whole)
    }
}

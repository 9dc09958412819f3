//! Backtracking along a [`Plan`]: what the engines `search`, `tuples` and `pattern` have in common.
//!
//! The count at a step is the sum, over its options, of the product of the counts at its children. It
//! depends only on the step's key, so it can be remembered. An engine says what options and keys are.

use std::hash::{BuildHasher, Hash};
use std::ops::{AddAssign, MulAssign, Range};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Tally;
use super::plan::Plan;
use crate::budget::{Budget, Limited};
use crate::ledger::Question;
use crate::policy::{capacity, choice};
use crate::work::{Coupling, Job};

/// One thread's state of a search.
pub trait Engine: Clone + Sync {
    type Key: Hash + Eq + Send;
    /// The engine's name and version, for [`Job::cut`].
    const CUT: &'static str;
    /// How many counts may be remembered.
    const MEMORY: usize;
    /// Whether a step whose keys seldom recur stops remembering.
    const FORGETS: bool = false;

    /// Finds the options of a step, given the choices above it, and returns their number.
    fn options(&mut self, step: usize) -> Limited<u32>;
    /// Takes an option, and returns the number of values that it stands for: 0 if it fails.
    fn choose(&mut self, step: usize, option: u32) -> u64;
    /// All that the count at a step depends on, if the same may come up again.
    fn key(&mut self, step: usize) -> Option<Self::Key>;
    /// Tells the budget of any work that it has not been told of.
    fn settle(&mut self) -> Limited<()>;

    /// Whether one key stands for a great many contexts, so that all subtrees come to the same keys.
    fn merges_contexts(&self) -> bool {
        false
    }

    /// The count at a step without children.
    fn count_last(&mut self, step: usize) -> Limited<u64> {
        Ok((0..self.options(step)?).map(|option| self.choose(step, option)).sum())
    }
}

trait Number: Clone + Zero + From<u64> + Into<BigUint> + AddAssign + MulAssign + Send + Sync {}
impl Number for u128 {}
impl Number for BigUint {}

/// Counts by step and key, in parts that threads lock separately.
struct Memory<K, T>(Vec<Mutex<FxHashMap<(u32, K), T>>>);

impl<K: Hash + Eq, T: Clone> Memory<K, T> {
    fn part(&self, key: &(u32, K)) -> &Mutex<FxHashMap<(u32, K), T>> {
        &self.0[(FxBuildHasher.hash_one(key) >> 32) as usize % capacity::MEMORY_PARTS]
    }
}

struct Counter<'a, E: Engine, T> {
    engine: E,
    plan: &'a Plan,
    memory: &'a Memory<E::Key, T>,
    /// For each step, how often its count was made, and how often it was remembered.
    records: Vec<(usize, usize)>,
}

impl<E: Engine, T: Number> Counter<'_, E, T> {
    #[inline]
    fn count(&mut self, step: usize) -> Limited<T> {
        let (made, recalled) = self.records[step];
        let is_last = self.plan.steps[step].children.is_empty();
        let remembers = !E::FORGETS || (!is_last && choice::keeps_remembering(made, recalled));
        let key = if remembers { self.engine.key(step).map(|key| (step as u32, key)) } else { None };
        if let Some(count) = key.as_ref().and_then(|key| self.memory.part(key).lock().get(key).cloned()) {
            self.records[step].1 += 1;
            return Ok(count);
        }
        let count = match is_last {
            true => T::from(self.engine.count_last(step)?),
            false => self.engine.options(step).and_then(|options| self.sum(step, 0..options))?,
        };
        if let Some(key) = key
            && let mut part = self.memory.part(&key).lock()
            && part.len() < E::MEMORY / capacity::MEMORY_PARTS
        {
            self.records[step].0 += 1;
            part.insert(key, count.clone());
        }
        Ok(count)
    }

    fn sum(&mut self, step: usize, options: Range<u32>) -> Limited<T> {
        let mut total = T::zero();
        for option in options {
            let mut product = T::from(self.engine.choose(step, option));
            for &child in &self.plan.steps[step].children {
                if !product.is_zero() {
                    product *= self.count(child)?;
                }
            }
            total += product;
        }
        Ok(total)
    }
}

/// Options for the first steps, and a range of options for the next.
pub struct Subtree {
    pub path: Vec<u32>,
    pub options: Range<u32>,
}

/// Takes a path of options from the root; returns what it stands for, and the options of the next step.
pub fn follow(engine: &mut impl Engine, path: &[u32]) -> Limited<(BigUint, u32)> {
    let mut weight = BigUint::from(1u8);
    for (step, &option) in path.iter().enumerate() {
        engine.options(step)?;
        weight *= engine.choose(step, option);
    }
    Ok((weight, engine.options(path.len())?))
}

/// Cuts the search into `wanted` subtrees or a few times more, as far as its plan does not fork.
pub fn subtrees(mut engine: impl Engine, plan: &Plan, wanted: usize) -> Limited<Vec<Subtree>> {
    let mut cut = vec![Subtree { path: Vec::new(), options: 0..engine.options(0)? }];
    for (step, planned) in plan.steps.iter().enumerate() {
        let goes_on = matches!(planned.children[..], [child] if !plan.steps[child].children.is_empty());
        if !goes_on || cut.iter().map(|it| it.options.len()).sum::<usize>() >= wanted {
            break;
        }
        for Subtree { path, options } in std::mem::take(&mut cut) {
            follow(&mut engine, &path)?;
            for option in options {
                if engine.choose(step, option) > 0 {
                    let options = 0..engine.options(step + 1)?;
                    cut.push(Subtree { path: [&path[..], &[option]].concat(), options });
                }
            }
        }
    }
    engine.settle()?;
    let length = (cut.iter().map(|it| it.options.len()).sum::<usize>() / wanted).max(1);
    let parts = |Subtree { path, options }: Subtree| {
        options.clone().step_by(length).map(move |start| Subtree {
            path: path.clone(),
            options: start..options.end.min(start.saturating_add(length as u32)),
        })
    };
    Ok(cut.into_iter().flat_map(parts).collect())
}

/// What is to be counted, and how the count is saved.
#[derive(Clone, Copy)]
pub struct Counting<'a> {
    pub question: Question<'a>,
    /// The estimated steps.
    pub steps: f64,
    pub budget: &'a Budget,
}

impl Counting<'_> {
    /// The points that an engine finds along a plan, in a space of 2^`bits` points.
    pub fn run<E: Engine>(self, engine: &E, plan: &Plan, bits: f64) -> Limited<Tally> {
        if bits < 127.0 {
            self.run_in::<E, u128>(engine, plan, bits)
        } else {
            self.run_in::<E, BigUint>(engine, plan, bits)
        }
    }

    fn run_in<E: Engine, T: Number>(self, engine: &E, plan: &Plan, bits: f64) -> Limited<Tally> {
        let Counting { question, steps, budget } = self;
        let memory = Memory::<E::Key, T>((0..capacity::MEMORY_PARTS).map(|_| Mutex::default()).collect());
        let records = vec![(0, 0); plan.steps.len()];
        let counter = || Counter { engine: engine.clone(), plan, memory: &memory, records: records.clone() };
        let wanted = choice::pieces(steps);
        if wanted == 1 || plan.steps.len() == 1 {
            let mut counter = counter();
            let count = counter.count(0)?;
            return counter.engine.settle().map(|()| Tally::of(count));
        }
        let cut = subtrees(engine.clone(), plan, wanted)?;
        let piece = |counter: &mut Counter<E, T>, index: usize| {
            let Subtree { path, options } = &cut[index];
            let (weight, _) = follow(&mut counter.engine, path)?;
            let below: BigUint = counter.sum(path.len(), options.clone())?.into();
            counter.engine.settle().map(|()| weight * below)
        };
        let depth = cut.iter().map(|it| it.path.len()).max().unwrap_or(0);
        let coupling = if engine.merges_contexts() || plan.soon_forgets(depth, bits) {
            Coupling::Tight
        } else if E::FORGETS || plan.steps.iter().any(|step| step.recurs) || engine.clone().key(0).is_some() {
            Coupling::Loose
        } else {
            Coupling::None
        };
        let subtrees = cut.iter().format_with(";", |it, write| {
            write(&format_args!("{} {} {}", it.path.iter().format(","), it.options.start, it.options.end))
        });
        let (pieces, cut) = (cut.len(), &format_args!("{} {subtrees}", E::CUT));
        let done = Job { question, cut, pieces, steps, coupling }.run(budget, counter, piece)?;
        Ok(if done.is_whole { Tally::Exact(done.results.into_iter().sum()) } else { Tally::Pending(steps) })
    }
}

/// A search for one point, which the engine holds when it succeeds.
pub struct Descent<'a, E: Engine> {
    pub engine: E,
    plan: &'a Plan,
    dead_ends: FxHashSet<(usize, E::Key)>,
    /// If set, only a few options of each step are tried, from a random start.
    random: Option<fastrand::Rng>,
}

impl<'a, E: Engine> Descent<'a, E> {
    pub fn new(engine: E, plan: &'a Plan, random: Option<fastrand::Rng>) -> Self {
        Descent { engine, plan, dead_ends: FxHashSet::default(), random }
    }

    /// Whether the choices above a step can be completed from there down.
    pub fn completes(&mut self, step: usize) -> Limited<bool> {
        let key = self.engine.key(step).map(|key| (step, key));
        if key.as_ref().is_some_and(|key| self.dead_ends.contains(key)) {
            return Ok(false);
        }
        let options = self.engine.options(step)?;
        let (start, tries) = match &mut self.random {
            Some(random) => (random.u32(..options.max(1)), options.min(capacity::RANDOM_OPTIONS)),
            None => (0, options),
        };
        'options: for option in (start..start + tries).map(|option| option % options) {
            if self.engine.choose(step, option) == 0 {
                continue;
            }
            for &child in &self.plan.steps[step].children {
                if !self.completes(child)? {
                    continue 'options;
                }
            }
            return Ok(true);
        }
        self.dead_ends.extend(key.filter(|_| self.dead_ends.len() < E::MEMORY));
        Ok(false)
    }
}

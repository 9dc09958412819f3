//! Conditions on a few tuples of variables, such as the rows of a small matrix or the words of a code.
//!
//! Variables that occur in the same clauses form a tuple. With at most 256 values to a tuple, the
//! clauses on some tuples become a table of masks, and a search only intersects masks. What is left to
//! count depends on the masks that remain, however they came about, so counts are remembered by them.

use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use num_bigint::BigUint;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::plan::{Plan, Scope};
use crate::algebra::combinatorics::{advance, power_within};
use crate::algebra::{Field, Var};
use crate::bits::{Mask, ones};
use crate::budget::{Budget, Limited};
use crate::split::{Clause, Condition};

const MAX_TABLE_POINTS: usize = 1 << 22;
const MAX_REMEMBERED_WORDS: usize = 1 << 24;
/// A step whose first entries are seldom met again stops remembering.
const TRIAL_ENTRIES: usize = 20_000;
const ESTIMATE_PROBES: usize = 200;

/// For each choice of values at some steps, the values that a later step may take.
struct Table {
    sources: Vec<usize>,
    target: usize,
    allowed: Arc<[Mask]>,
}

struct Step {
    size: usize,
    children: Vec<usize>,
    /// The steps from this one down are those before `end`.
    end: usize,
    /// The tables whose last source is this step.
    tables: Vec<Table>,
    /// Earlier steps whose values tables from here down still need.
    pending: Vec<usize>,
}

pub struct Tuples {
    steps: Vec<Step>,
    initial: Vec<Mask>,
}

/// Where the clauses hold, in the order of `variables`: one mask for each run of `lanes` points.
fn tabulate(
    clauses: &Condition,
    variables: usize,
    lanes: usize,
    field: &Field,
    budget: &Budget,
) -> Limited<Arc<[Mask]>> {
    let (mut point, runs) = (vec![0; variables], (field.q as usize).pow(variables as u32) / lanes);
    budget.spend(runs * lanes * (10 + 10 * clauses.size()))?;
    let mut holds_at_next = |_| (clauses.holds(&point, field), advance(&mut point, 0, field.q)).0;
    (0..runs).map(|_| budget.check().map(|()| Mask::from_fn(lanes, &mut holds_at_next))).collect()
}

impl Tuples {
    /// `None` unless the clauses connect tuples of several variables, with small tables.
    pub fn new(condition: &Condition, field: &Field, budget: &Budget) -> Limited<Option<Tuples>> {
        let mentions = condition
            .iter()
            .enumerate()
            .flat_map(|(at, clause)| clause.variables().into_iter().map(move |var| (var, at)));
        let mut grouped: IndexMap<Vec<usize>, Vec<Var>> = IndexMap::new();
        mentions
            .into_group_map()
            .into_iter()
            .sorted()
            .for_each(|(var, clauses)| grouped.entry(clauses).or_default().push(var));
        let tuples = grouped.into_values().collect_vec();
        let tuple_of: FxHashMap<Var, usize> = tuples
            .iter()
            .enumerate()
            .flat_map(|(at, tuple)| tuple.iter().map(move |&var| (var, at)))
            .collect();
        let fits = |variables: usize, limit: usize| power_within(field.q, variables, limit).is_some();
        if 2 * tuples.len() > tuple_of.len()
            || u128::from(field.q).checked_pow(tuple_of.len() as u32).is_none()
            || !tuples.iter().all(|tuple| fits(tuple.len(), Mask::LANES))
            || !condition.iter().all(|clause| fits(clause.variables().len(), MAX_TABLE_POINTS))
        {
            return Ok(None);
        }
        let mut scopes: IndexMap<Vec<usize>, Vec<&Clause>> = IndexMap::new();
        for clause in condition.iter() {
            scopes
                .entry(clause.variables().iter().map(|var| tuple_of[var]).sorted().dedup().collect())
                .or_default()
                .push(clause);
        }
        let weighed = scopes.iter().map(|(scope, clauses)| Scope {
            variables: scope.clone(),
            weight: clauses.iter().map(|it| it.need as f64).sum(),
        });
        let plan = Plan::new(tuples.len(), weighed.collect(), None, budget)?;
        let mut search = Tuples::without_tables(&plan, &tuples, field);
        let mut known: FxHashMap<(Vec<Clause>, usize), Arc<[Mask]>> = FxHashMap::default();
        for (scope, clauses) in scopes {
            let mut sources = scope.iter().map(|&tuple| plan.step_of[tuple]).sorted().collect_vec();
            let variables =
                sources.iter().flat_map(|&step| &tuples[plan.steps[step].variable]).copied().collect_vec();
            let place = |var: Var| variables.iter().position(|&it| it == var).unwrap_or(0) as Var;
            let local = clauses
                .into_iter()
                .cloned()
                .collect::<Condition>()
                .rewrite(field, |atom| Ok(Some(atom.poly().renamed(place, field))))?;
            let Some(target) = sources.pop() else { continue };
            let (lanes, key) = (search.steps[target].size, local.iter().cloned().sorted().collect_vec());
            let allowed = known
                .get(&(key.clone(), lanes))
                .cloned()
                .map_or_else(|| tabulate(&local, variables.len(), lanes, field, budget), Ok)?;
            known.insert((key, lanes), allowed.clone());
            search.add(Table { sources, target, allowed });
        }
        Ok(Some(search))
    }

    fn without_tables(plan: &Plan, tuples: &[Vec<Var>], field: &Field) -> Tuples {
        let step = |(at, step): (usize, &super::plan::Step)| Step {
            size: (field.q as usize).pow(tuples[step.variable].len() as u32),
            children: step.children.clone(),
            end: std::iter::successors(Some(at), |&it| plan.steps[it].children.last().copied())
                .last()
                .unwrap_or(at)
                + 1,
            tables: Vec::new(),
            pending: Vec::new(),
        };
        let steps = plan.steps.iter().enumerate().map(step).collect_vec();
        Tuples { initial: steps.iter().map(|step| Mask::from_fn(step.size, |_| true)).collect(), steps }
    }

    fn add(&mut self, table: Table) {
        let Some(&last) = table.sources.last() else { return self.initial[table.target] = table.allowed[0] };
        for (at, step) in self.steps.iter_mut().enumerate().take(last + 1).filter(|entry| last < entry.1.end)
        {
            step.pending = step
                .pending
                .iter()
                .chain(table.sources.iter().filter(|&&source| source < at))
                .copied()
                .sorted()
                .dedup()
                .collect();
        }
        self.steps[last].tables.push(table);
    }

    /// Knuth's estimate of the steps, from random paths; it does not reckon with remembered counts.
    pub fn estimate(&self, budget: &Budget) -> f64 {
        let (mut walk, mut random, mut total) = (Walk::new(self, budget), fastrand::Rng::with_seed(4), 0.0);
        for _ in 0..ESTIMATE_PROBES {
            let mut pending = vec![(0, 0, 1.0)];
            while let Some((at, depth, visits)) = pending.pop() {
                let (step, values) = (&self.steps[at], ones(&walk.domains[depth][at].0).collect_vec());
                if let Some(&value) = random.choice(&values).filter(|_| !step.children.is_empty()) {
                    let visits = visits * values.len() as f64;
                    total += visits * (5 + 2 * step.tables.len() + step.end - at) as f64;
                    if walk.choose(at, depth, value) {
                        pending.extend(step.children.iter().map(|&child| (child, depth + 1, visits)));
                    }
                }
            }
        }
        total / ESTIMATE_PROBES as f64
    }

    pub fn count(&self, budget: &Budget) -> Limited<BigUint> {
        let values = ones(&self.initial[0].0).collect_vec();
        budget.begin(values.len() as u64);
        // Each thread keeps what it remembers over its whole share.
        let shares =
            values.par_chunks(values.len().div_ceil(rayon::current_num_threads()).max(1)).map(|share| {
                let mut walk = Walk::new(self, budget);
                share
                    .iter()
                    .map(|&value| walk.below(0, 0, value).inspect(|_| budget.advance(1)))
                    .sum::<Limited<u128>>()
            });
        Ok(shares.sum::<Limited<u128>>()?.into())
    }
}

#[derive(Clone, Default)]
struct Memory {
    counts: FxHashMap<Box<[u64]>, u128>,
    hits: usize,
}

struct Walk<'a> {
    steps: &'a [Step],
    budget: &'a Budget,
    values: Vec<usize>,
    /// By depth, the values left to each step.
    domains: Vec<Vec<Mask>>,
    memories: Vec<Memory>,
    remembered_words: usize,
    work: usize,
}

impl<'a> Walk<'a> {
    fn new(search: &'a Tuples, budget: &'a Budget) -> Walk<'a> {
        let (steps, length) = (&search.steps[..], search.steps.len());
        let (domains, memories) = (vec![search.initial.clone(); length + 1], vec![Memory::default(); length]);
        Walk { steps, budget, values: vec![0; length], domains, memories, remembered_words: 0, work: 0 }
    }

    /// Gives a step a value, and narrows the domains one level down; false if one is left empty.
    #[inline]
    fn choose(&mut self, at: usize, depth: usize, value: usize) -> bool {
        let (step, (above, below)) = (&self.steps[at], self.domains.split_at_mut(depth + 1));
        below[0][at + 1..step.end].copy_from_slice(&above[depth][at + 1..step.end]);
        self.values[at] = value;
        self.work += 5 + 2 * step.tables.len();
        step.tables.iter().all(|table| {
            let row = table
                .sources
                .iter()
                .fold(0, |row, &source| row * self.steps[source].size + self.values[source]);
            below[0][table.target] = below[0][table.target] & table.allowed[row];
            !below[0][table.target].is_empty()
        })
    }

    #[inline]
    fn below(&mut self, at: usize, depth: usize, value: usize) -> Limited<u128> {
        let mut product = u128::from(self.choose(at, depth, value));
        for &child in &self.steps[at].children {
            product *= match self.steps[child].children[..] {
                _ if product == 0 => break,
                [] => self.domains[depth + 1][child].count().into(),
                _ => self.count(child, depth + 1)?,
            };
        }
        Ok(product)
    }

    fn count(&mut self, at: usize, depth: usize) -> Limited<u128> {
        if self.work > 100_000 {
            self.budget.spend(std::mem::take(&mut self.work))?;
        }
        let (step, memory) = (&self.steps[at], &mut self.memories[at]);
        let pays = memory.counts.len() < TRIAL_ENTRIES || 8 * memory.hits > memory.counts.len();
        let key = pays.then(|| {
            let domains =
                (at..step.end).flat_map(|it| &self.domains[depth][it].0[..self.steps[it].size.div_ceil(64)]);
            domains
                .copied()
                .chain(step.pending.iter().map(|&earlier| self.values[earlier] as u64))
                .collect::<Box<[u64]>>()
        });
        if let Some(&count) = key.as_ref().and_then(|key| memory.counts.get(key)) {
            memory.hits += 1;
            return Ok(count);
        }
        let domain = self.domains[depth][at];
        let count = ones(&domain.0).map(|value| self.below(at, depth, value)).sum::<Limited<u128>>()?;
        if let Some(key) = key.filter(|_| self.remembered_words < MAX_REMEMBERED_WORDS) {
            self.remembered_words += key.len() + 8;
            self.memories[at].counts.insert(key, count);
        }
        Ok(count)
    }
}

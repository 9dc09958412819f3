//! Conditions on a few tuples of variables, such as the rows of a small matrix or the words of a code.
//!
//! Variables that occur in the same clauses form a tuple. With at most 256 values to a tuple, the
//! clauses on some tuples become a table of masks, and a search only intersects masks. What is left to
//! count depends on the masks that remain, however they came about, so counts are remembered by them.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::backtrack::{Counting, Engine};
use super::plan::{Plan, Scope};
use super::{Space, Tally};
use crate::algebra::integers::combinatorics::{advance, power_within};
use crate::algebra::{Field, Var};
use crate::bits::{Mask, ones};
use crate::budget::{Budget, Limited};
use crate::logic::{Clause, Condition};
use crate::policy::{capacity, cost};

/// For each choice of values at some steps, the values that a later step may take.
struct Table {
    sources: Vec<usize>,
    target: usize,
    allowed: Arc<[Mask]>,
}

struct Tuple {
    size: usize,
    /// The number of steps above it.
    depth: usize,
    /// The steps from this one down are those before `end`.
    end: usize,
    /// The tables whose last source is this step.
    tables: Vec<Table>,
    /// Earlier steps whose values tables from here down still need.
    pending: Vec<usize>,
}

pub struct Tuples {
    plan: Plan,
    steps: Vec<Tuple>,
    initial: Vec<Mask>,
}

/// Where the clauses hold, in the order of `variables`: one mask for each run of `lanes` points.
fn tabulate(clauses: &Condition, space: &Space, lanes: usize, budget: &Budget) -> Limited<Arc<[Mask]>> {
    let (field, variables) = (&space.field, space.dimension);
    let (mut point, runs) = (vec![0; variables], (field.q() as usize).pow(variables as u32) / lanes);
    budget.spend(cost::scan(runs * lanes * (1 + clauses.size())))?;
    let mut holds_at_next = |_| {
        let holds = clauses.holds(&point, field);
        advance(&mut point, 0, field.q());
        holds
    };
    (0..runs).map(|_| budget.check().map(|()| Mask::from_fn(lanes, &mut holds_at_next))).collect()
}

impl Tuples {
    /// `None` unless the clauses connect tuples of several variables, with small tables.
    pub fn new(condition: &Condition, field: &Field, budget: &Budget) -> Limited<Option<Tuples>> {
        let mut mentions: BTreeMap<Var, Vec<usize>> = BTreeMap::new();
        for (at, clause) in condition.iter().enumerate() {
            clause.variables().into_iter().for_each(|var| mentions.entry(var).or_default().push(at));
        }
        let mut grouped: IndexMap<Vec<usize>, Vec<Var>> = IndexMap::new();
        mentions.into_iter().for_each(|(var, clauses)| grouped.entry(clauses).or_default().push(var));
        let tuples = grouped.into_values().collect_vec();
        let members =
            tuples.iter().enumerate().flat_map(|(at, tuple)| tuple.iter().map(move |&var| (var, at)));
        let tuple_of: FxHashMap<Var, usize> = members.collect();
        let fits = |variables: usize, limit: usize| power_within(field.q(), variables, limit).is_some();
        if 2 * tuples.len() > tuple_of.len()
            || u128::from(field.q()).checked_pow(tuple_of.len() as u32).is_none()
            || !tuples.iter().all(|tuple| fits(tuple.len(), Mask::LANES))
            || !condition.iter().all(|clause| fits(clause.variables().len(), capacity::TABLE_POINTS))
        {
            return Ok(None);
        }
        let mut scopes: IndexMap<Vec<usize>, Vec<&Clause>> = IndexMap::new();
        for clause in condition.iter() {
            let scope = clause.variables().iter().map(|var| tuple_of[var]).sorted().dedup().collect();
            scopes.entry(scope).or_default().push(clause);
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
            let place = |var: Var| {
                variables.iter().position(|&it| it == var).expect("every variable is listed") as Var
            };
            let local = clauses.into_iter().cloned().collect::<Condition>().renamed(place, field)?;
            let Some(target) = sources.pop() else { continue };
            let lanes = search.steps[target].size;
            let key = (local.iter().cloned().sorted().collect_vec(), lanes);
            let space = Space { field: field.clone(), dimension: variables.len() };
            let allowed =
                known.get(&key).cloned().map_or_else(|| tabulate(&local, &space, lanes, budget), Ok)?;
            known.insert(key, allowed.clone());
            search.add(Table { sources, target, allowed });
        }
        Ok(Some(search))
    }

    fn without_tables(plan: &Plan, tuples: &[Vec<Var>], field: &Field) -> Tuples {
        let mut depths = vec![0; plan.steps.len()];
        for (at, step) in plan.steps.iter().enumerate() {
            step.children.iter().for_each(|&child| depths[child] = depths[at] + 1);
        }
        let last_below =
            |at: usize| std::iter::successors(Some(at), |&it| plan.steps[it].children.last().copied());
        let step = |(at, step): (usize, &super::plan::Step)| Tuple {
            size: (field.q() as usize).pow(tuples[step.variable].len() as u32),
            depth: depths[at],
            end: last_below(at).fold(at, usize::max) + 1,
            tables: Vec::new(),
            pending: Vec::new(),
        };
        let steps = plan.steps.iter().enumerate().map(step).collect_vec();
        let initial = steps.iter().map(|step| Mask::from_fn(step.size, |_| true)).collect();
        Tuples { plan: plan.clone(), steps, initial }
    }

    fn add(&mut self, table: Table) {
        let Some(&last) = table.sources.last() else { return self.initial[table.target] = table.allowed[0] };
        for (at, step) in self.steps.iter_mut().enumerate().take(last + 1).filter(|entry| last < entry.1.end)
        {
            let earlier = table.sources.iter().filter(|&&source| source < at);
            step.pending = step.pending.iter().chain(earlier).copied().sorted().dedup().collect();
        }
        self.steps[last].tables.push(table);
    }

    /// Knuth's estimate of the steps, from random paths; it does not reckon with remembered counts.
    pub fn estimate(&self, budget: &Budget) -> Limited<f64> {
        let (mut engine, mut random, mut total) =
            (Narrowing::new(self, budget), fastrand::Rng::with_seed(4), 0.0);
        for _ in 0..capacity::TABLE_PROBES {
            let mut pending = vec![(0, 1.0)];
            while let Some((at, visits)) = pending.pop() {
                let (step, children, options) =
                    (&self.steps[at], &self.plan.steps[at].children, engine.options(at)?);
                if options > 0 && !children.is_empty() {
                    let visits = visits * f64::from(options);
                    total += visits * cost::narrowing(step.tables.len(), step.end - at) as f64;
                    if engine.choose(at, random.u32(..options)) > 0 {
                        pending.extend(children.iter().map(|&child| (child, visits)));
                    }
                }
            }
        }
        Ok(total / capacity::TABLE_PROBES as f64)
    }

    pub fn count(&self, counting: Counting) -> Limited<Tally> {
        let bits = self.steps.iter().map(|step| (step.size as f64).log2()).sum();
        counting.run(&Narrowing::new(self, counting.budget), &self.plan, bits)
    }
}

/// Choosing a value narrows the values left to the later steps.
#[derive(Clone)]
struct Narrowing<'a> {
    steps: &'a [Tuple],
    budget: &'a Budget,
    /// For each step: its options, and the one chosen.
    options: Vec<Vec<u8>>,
    values: Vec<usize>,
    /// By depth, the values left to each step.
    domains: Vec<Vec<Mask>>,
    work: usize,
}

impl<'a> Narrowing<'a> {
    fn new(search: &'a Tuples, budget: &'a Budget) -> Narrowing<'a> {
        let (steps, length) = (&search.steps[..], search.steps.len());
        let (options, domains) = (vec![Vec::new(); length], vec![search.initial.clone(); length + 1]);
        Narrowing { steps, budget, options, values: vec![0; length], domains, work: 0 }
    }
}

impl Engine for Narrowing<'_> {
    type Key = Box<[u64]>;
    const CUT: &'static str = "tuples 1";
    const MEMORY: usize = capacity::REMEMBERED_DOMAINS;
    const FORGETS: bool = true;

    fn options(&mut self, at: usize) -> Limited<u32> {
        if self.work > capacity::STEPS_BETWEEN_CHECKS {
            self.settle()?;
        }
        let options = &mut self.options[at];
        options.clear();
        ones(&self.domains[self.steps[at].depth][at].0).for_each(|value| options.push(value as u8));
        Ok(options.len() as u32)
    }

    #[inline]
    fn choose(&mut self, at: usize, option: u32) -> u64 {
        let step = &self.steps[at];
        let (above, below) = self.domains.split_at_mut(step.depth + 1);
        below[0][at + 1..step.end].copy_from_slice(&above[step.depth][at + 1..step.end]);
        self.values[at] = self.options[at][option as usize].into();
        self.work += cost::narrowing(step.tables.len(), step.end - at);
        let leaves_a_value = |table: &Table| {
            let digit = |row: usize, &source: &usize| row * self.steps[source].size + self.values[source];
            let row = table.sources.iter().fold(0, digit);
            below[0][table.target] = below[0][table.target] & table.allowed[row];
            !below[0][table.target].is_empty()
        };
        step.tables.iter().all(leaves_a_value).into()
    }

    fn key(&mut self, at: usize) -> Option<Box<[u64]>> {
        let step = &self.steps[at];
        let domains =
            (at..step.end).flat_map(|it| &self.domains[step.depth][it].0[..self.steps[it].size.div_ceil(64)]);
        let pending = step.pending.iter().map(|&earlier| self.values[earlier] as u64);
        Some(domains.copied().chain(pending).collect())
    }

    fn settle(&mut self) -> Limited<()> {
        self.budget.spend(std::mem::take(&mut self.work))
    }

    #[inline]
    fn count_last(&mut self, at: usize) -> Limited<u64> {
        Ok(self.domains[self.steps[at].depth][at].count())
    }
}

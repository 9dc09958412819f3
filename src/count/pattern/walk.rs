//! The search over equality patterns. In each class, the first labels stand for its constants.

use indexmap::IndexSet;
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Comparison, Other, Pattern};
use crate::algebra::combinatorics::vector_at;
use crate::budget::{Budget, Limited};
use crate::count::Point;
use crate::count::plan::{Plan, Scope};

const MAX_REMEMBERED: usize = 1 << 22;

type Label = u32;

/// Two places in the list of labels, and whether their labels are to be equal.
type Test = (usize, usize, bool);

struct Walk<'a> {
    pattern: &'a Pattern,
    budget: &'a Budget,
    plan: Plan,
    constants: Vec<IndexSet<usize>>,
    /// For each step, how many of which tests must hold once it has a label.
    checks: Vec<Vec<(usize, Vec<Test>)>>,
    /// The label of each step, then each label that a constant may have.
    labels: Vec<Label>,
    /// If all that is asked is that some cells differ: for each step, the steps that must differ from
    /// it, and the steps from it down.
    graph: Option<Vec<(u64, u64)>>,
    remembered: FxHashMap<(usize, Box<[u64]>), BigUint>,
    stop_at_first: bool,
}

impl Pattern {
    pub fn count(&self, budget: &Budget) -> Limited<BigUint> {
        Walk::new(self, false, budget)?.count(0)
    }

    pub fn find(&self, dimension: usize, budget: &Budget) -> Limited<Option<Point>> {
        let mut walk = Walk::new(self, true, budget)?;
        Ok((walk.count(0)? != BigUint::ZERO).then(|| walk.point(dimension)))
    }
}

fn colouring_graph(pattern: &Pattern, plan: &Plan) -> Option<Vec<(u64, u64)>> {
    let mut graph = (plan.steps.len() <= 64).then(|| vec![(0, 0); plan.steps.len()])?;
    for requirement in &pattern.requirements {
        let [Comparison { cell, other, equal: false }] = requirement.comparisons[..] else { return None };
        if let Other::Cell(other) = other {
            let (a, b) = (plan.step_of[cell], plan.step_of[other]);
            graph[a.min(b)].0 |= 1 << a.max(b);
        }
    }
    for (at, step) in plan.steps.iter().enumerate().rev() {
        graph[at].1 = step.children.iter().fold(1 << at, |below, &child| below | graph[child].1);
    }
    Some(graph)
}

impl<'a> Walk<'a> {
    fn new(pattern: &'a Pattern, stop_at_first: bool, budget: &'a Budget) -> Limited<Walk<'a>> {
        let steps = pattern.cells.len();
        let scopes = pattern.requirements.iter().map(|it| Scope {
            variables: it.cells().sorted().dedup().collect(),
            weight: 1.0 / (it.comparisons.len() + 1 - it.need) as f64,
        });
        let plan = Plan::new(steps, scopes.collect(), None, budget)?;
        let constants = pattern.constants();
        let test = |it: &Comparison| {
            let other = match it.other {
                Other::Cell(cell) => plan.step_of[cell],
                Other::Constant(value) => {
                    steps + constants[pattern.classes[it.cell]].get_index_of(&value).unwrap_or(0)
                }
            };
            (plan.step_of[it.cell], other, it.equal)
        };
        let decided_at = |it: &Comparison| it.cells().map(|cell| plan.step_of[cell]).max().unwrap_or(0);
        let mut checks = vec![Vec::new(); steps];
        for requirement in &pattern.requirements {
            for step in requirement.comparisons.iter().map(decided_at).unique() {
                let tests: Vec<Test> =
                    requirement.comparisons.iter().filter(|it| decided_at(it) <= step).map(test).collect();
                let need = (requirement.need + tests.len()).saturating_sub(requirement.comparisons.len());
                checks[step].extend((need > 0).then_some((need, tests)));
            }
        }
        let most_constants = constants.iter().map(IndexSet::len).max().unwrap_or(0);
        let labels = std::iter::repeat_n(0, steps).chain(0..most_constants as Label).collect();
        let graph = colouring_graph(pattern, &plan);
        Ok(Walk {
            pattern,
            budget,
            graph,
            plan,
            constants,
            checks,
            labels,
            remembered: FxHashMap::default(),
            stop_at_first,
        })
    }

    fn class(&self, step: usize) -> usize {
        self.pattern.classes[self.plan.steps[step].variable]
    }

    /// What the count below a step depends on, if it is worth remembering.
    fn context_key(&self, step: usize) -> Option<Box<[u64]>> {
        let context = &self.plan.steps[step].context;
        if let Some(graph) = &self.graph {
            // Of a label, only the later steps from which it is barred matter.
            let fixed = self.constants[self.class(step)].len();
            let mut barred: SmallVec<[u64; 16]> = smallvec::smallvec![0; fixed];
            for &earlier in context {
                let label = self.labels[earlier] as usize;
                barred.resize(barred.len().max(label + 1), 0);
                barred[label] |= graph[earlier].0 & graph[step].1;
            }
            barred[fixed..].sort_unstable_by(|a, b| b.cmp(a));
            let used = barred.iter().rposition(|&steps| steps != 0).map_or(0, |last| last + 1);
            return Some(barred[..used].into());
        }
        // Otherwise free labels are renamed by where they first occur.
        let rename = |&earlier: &usize| {
            let (label, class) = (self.labels[earlier], self.class(earlier));
            let fixed = self.constants[class].len();
            let first = context.iter().position(|&it| self.labels[it] == label && self.class(it) == class);
            if (label as usize) < fixed { label.into() } else { (fixed + first.unwrap_or(0)) as u64 }
        };
        self.plan.steps[step].recurs.then(|| context.iter().map(rename).collect())
    }

    fn count(&mut self, step: usize) -> Limited<BigUint> {
        let key = self.context_key(step).map(|key| (step, key));
        if let Some(count) = key.as_ref().and_then(|key| self.remembered.get(key)) {
            return Ok(count.clone());
        }
        let (class, context) = (self.class(step), &self.plan.steps[step].context);
        let mut in_use: SmallVec<[Label; 32]> = (0..self.constants[class].len() as Label).collect();
        for &earlier in context.iter().filter(|&&earlier| self.class(earlier) == class) {
            if !in_use.contains(&self.labels[earlier]) {
                in_use.push(self.labels[earlier]);
            }
        }
        self.budget.spend(50 + 8 * context.len() + 2 * (in_use.len() + 1) * self.checks[step].len())?;
        let unused = self.pattern.domain - in_use.len();
        let new = (0..).find(|label| !in_use.contains(label)).filter(|_| unused > 0);
        let mut total = BigUint::ZERO;
        for (label, weight) in
            in_use.into_iter().map(|label| (label, 1)).chain(new.map(|label| (label, unused)))
        {
            self.labels[step] = label;
            let holds = |&&(a, b, equal): &&Test| (self.labels[a] == self.labels[b]) == equal;
            if !self.checks[step].iter().all(|(need, tests)| tests.iter().filter(holds).count() >= *need) {
                continue;
            }
            let mut product = BigUint::from(weight);
            for index in 0..self.plan.steps[step].children.len() {
                if product != BigUint::ZERO {
                    product *= self.count(self.plan.steps[step].children[index])?;
                }
            }
            total += product;
            if self.stop_at_first && total != BigUint::ZERO {
                return Ok(1u8.into());
            }
        }
        if let Some(key) = key.filter(|_| self.remembered.len() < MAX_REMEMBERED) {
            self.remembered.insert(key, total.clone());
        }
        Ok(total)
    }

    /// The point that the labels stand for: free labels take the other values in order.
    fn point(&self, dimension: usize) -> Point {
        let mut point = vec![0; dimension];
        for (step, plan) in self.plan.steps.iter().enumerate() {
            let (constants, cell) = (&self.constants[self.class(step)], &self.pattern.cells[plan.variable]);
            let mut values =
                constants.iter().copied().chain((0..).filter(|value| !constants.contains(value)));
            let value = values.nth(self.labels[step] as usize).unwrap_or(0);
            cell.iter()
                .zip(vector_at(value, self.pattern.q, cell.len()))
                .for_each(|(&var, x)| point[var as usize] = x);
        }
        point
    }
}

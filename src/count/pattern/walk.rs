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
    remembered: FxHashMap<(usize, Box<[Label]>), BigUint>,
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
        Ok(Walk {
            pattern,
            budget,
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

    /// The context with its free labels renamed by where they first occur.
    fn context_key(&self, step: usize) -> Box<[Label]> {
        let context = &self.plan.steps[step].context;
        let rename = |&earlier: &usize| {
            let (label, class) = (self.labels[earlier], self.class(earlier));
            let fixed = self.constants[class].len();
            let first = context.iter().position(|&it| self.labels[it] == label && self.class(it) == class);
            if (label as usize) < fixed { label } else { (fixed + first.unwrap_or(0)) as Label }
        };
        context.iter().map(rename).collect()
    }

    fn count(&mut self, step: usize) -> Limited<BigUint> {
        let key = self.plan.steps[step].recurs.then(|| (step, self.context_key(step)));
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

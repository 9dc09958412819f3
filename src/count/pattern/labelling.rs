//! The search over equality patterns. In each class, the first labels stand for its constants.

use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::SmallVec;

use super::colouring::{Barred, Colouring};
use super::{Comparison, Equalities, Other};
use crate::algebra::integers::combinatorics::vector_at;
use crate::budget::{Budget, Limited};
use crate::count::backtrack::{Counting, Descent, Engine};
use crate::count::plan::{Plan, Scope};
use crate::count::{Point, Tally};
use crate::policy::{capacity, choice, cost};

type Label = u32;

/// Two places in the list of labels, and whether their labels are to be equal.
type Test = (usize, usize, bool);

#[derive(Clone)]
struct Labelling<'a> {
    pattern: &'a Equalities,
    budget: &'a Budget,
    plan: Plan,
    constants: Vec<IndexSet<usize>>,
    /// For each step, how many of which tests must hold once it has a label.
    checks: Vec<Vec<(usize, Vec<Test>)>>,
    /// The label of each step, then each label that a constant may have.
    labels: Vec<Label>,
    /// If all that is asked is that some cells differ.
    colouring: Option<Colouring>,
    /// The steps of work on keys that the budget has not been told of.
    work: usize,
    /// For each step, the labels to try, each with the number of values that it stands for.
    options: Vec<SmallVec<[(Label, u64); 16]>>,
}

impl Equalities {
    /// The steps of `counting` play no part, since the work cannot be estimated.
    pub fn count(&self, counting: Counting) -> Limited<Tally> {
        let (budget, bits) = (counting.budget, self.cells.len() as f64 * (self.domain as f64).log2());
        let run = |steps: f64, budget: &Budget| {
            let engine = Labelling::new(self, budget)?;
            Counting { steps, budget, ..counting }.run(&engine, &engine.plan, bits)
        };
        if budget.is_rationed() {
            return run(0.0, budget);
        }
        let at_once = budget.attempt(choice::EQUALITIES_AT_ONCE, |budget| run(0.0, budget))?;
        at_once.map_or_else(|| run(choice::EQUALITIES_GUESS, budget), Ok)
    }

    pub fn find(&self, dimension: usize, budget: &Budget) -> Limited<Option<Point>> {
        let engine = Labelling::new(self, budget)?;
        let plan = engine.plan.clone();
        let mut descent = Descent::new(engine, &plan, None);
        let is_found = descent.completes(0)?;
        descent.engine.settle().map(|()| is_found.then(|| descent.engine.point(dimension)))
    }
}

impl<'a> Labelling<'a> {
    fn new(pattern: &'a Equalities, budget: &'a Budget) -> Limited<Labelling<'a>> {
        let steps = pattern.cells.len();
        let scopes = pattern.thresholds.iter().map(|it| Scope {
            variables: it.cells().sorted().dedup().collect(),
            weight: 1.0 / (it.comparisons.len() + 1 - it.need) as f64,
        });
        let plan = Plan::new(steps, scopes.collect(), None, budget)?;
        let constants = pattern.constants();
        let test = |it: &Comparison| {
            let constants = &constants[pattern.classes[it.cell]];
            let other = match it.other {
                Other::Cell(cell) => plan.step_of[cell],
                Other::Constant(value) => {
                    steps + constants.get_index_of(&value).expect("every constant is listed")
                }
            };
            (plan.step_of[it.cell], other, it.equal)
        };
        let decided_at = |it: &Comparison| it.cells().map(|cell| plan.step_of[cell]).max().unwrap_or(0);
        let mut checks = vec![Vec::new(); steps];
        for threshold in &pattern.thresholds {
            for step in threshold.comparisons.iter().map(decided_at).unique() {
                let tests: Vec<Test> =
                    threshold.comparisons.iter().filter(|it| decided_at(it) <= step).map(test).collect();
                let need = (threshold.need + tests.len()).saturating_sub(threshold.comparisons.len());
                checks[step].extend((need > 0).then_some((need, tests)));
            }
        }
        let most_constants = constants.iter().map(IndexSet::len).max().unwrap_or(0);
        let labels = std::iter::repeat_n(0, steps).chain(0..most_constants as Label).collect();
        let (colouring, options) = (Colouring::of(pattern, &plan, budget)?, vec![SmallVec::new(); steps]);
        Ok(Labelling { pattern, budget, colouring, work: 0, plan, constants, checks, labels, options })
    }

    fn class(&self, step: usize) -> usize {
        self.pattern.classes[self.plan.steps[step].variable]
    }

    /// What the count below a step depends on, if it is worth remembering.
    fn context_key(&mut self, step: usize) -> Option<Barred> {
        let context = &self.plan.steps[step].context;
        if let Some(colouring) = &self.colouring {
            let labels = context.iter().map(|&earlier| (earlier, self.labels[earlier] as usize));
            let (barred, work) = colouring.state(step, labels, self.constants[self.class(step)].len());
            self.work += work;
            return Some(barred);
        }
        // Otherwise free labels are renamed by where they first occur.
        let rename = |&earlier: &usize| {
            let (label, class) = (self.labels[earlier], self.class(earlier));
            let fixed = self.constants[class].len();
            let first = context.iter().position(|&it| self.labels[it] == label && self.class(it) == class);
            if (label as usize) < fixed {
                label.into()
            } else {
                (fixed + first.expect("a step has its own label")) as u64
            }
        };
        self.plan.steps[step].recurs.then(|| context.iter().map(rename).collect())
    }

    /// The point that the labels stand for: free labels take the other values in order.
    fn point(&self, dimension: usize) -> Point {
        let mut point = vec![0; dimension];
        for (step, plan) in self.plan.steps.iter().enumerate() {
            let (constants, cell) = (&self.constants[self.class(step)], &self.pattern.cells[plan.variable]);
            let mut values =
                constants.iter().copied().chain((0..).filter(|value| !constants.contains(value)));
            let value = values.nth(self.labels[step] as usize).expect("the values do not end");
            cell.iter()
                .zip(vector_at(value, self.pattern.q, cell.len()))
                .for_each(|(&var, x)| point[var as usize] = x);
        }
        point
    }
}

impl Engine for Labelling<'_> {
    type Key = Barred;
    const CUT: &'static str = "equalities 1";
    const MEMORY: usize = capacity::REMEMBERED_LABELLINGS;

    /// The labels in use, and one new label, which stands for all other values.
    fn options(&mut self, step: usize) -> Limited<u32> {
        let (class, context) = (self.class(step), &self.plan.steps[step].context);
        let mut in_use: SmallVec<[Label; 32]> = (0..self.constants[class].len() as Label).collect();
        for &earlier in context.iter().filter(|&&earlier| self.class(earlier) == class) {
            if !in_use.contains(&self.labels[earlier]) {
                in_use.push(self.labels[earlier]);
            }
        }
        self.work += cost::labelling(context.len(), in_use.len() + 1, self.checks[step].len());
        if self.work > capacity::STEPS_BETWEEN_CHECKS {
            self.settle()?;
        }
        let unused = (self.pattern.domain - in_use.len()) as u64;
        let new = (0..).find(|label| !in_use.contains(label)).filter(|_| unused > 0);
        self.options[step] =
            in_use.into_iter().map(|label| (label, 1)).chain(new.map(|label| (label, unused))).collect();
        Ok(self.options[step].len() as u32)
    }

    fn choose(&mut self, step: usize, option: u32) -> u64 {
        let (label, values) = self.options[step][option as usize];
        self.labels[step] = label;
        let holds = |&&(a, b, equal): &&Test| (self.labels[a] == self.labels[b]) == equal;
        let passes =
            self.checks[step].iter().all(|(need, tests)| tests.iter().filter(holds).count() >= *need);
        if passes { values } else { 0 }
    }

    fn key(&mut self, step: usize) -> Option<Barred> {
        self.context_key(step)
    }

    fn merges_contexts(&self) -> bool {
        self.colouring.is_some()
    }

    fn settle(&mut self) -> Limited<()> {
        self.budget.spend(std::mem::take(&mut self.work))
    }
}

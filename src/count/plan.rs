//! The order in which an engine gives values to variables.
//!
//! The next variable is the one that brings the most clauses close to a verdict. Where the rest
//! then falls into parts that share no clause, the plan forks, and the parts' counts multiply.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// The variables of a clause, numbered from 0, and how much it is expected to cut.
pub struct Scope {
    pub variables: Vec<usize>,
    pub weight: f64,
}

#[derive(Clone)]
pub struct Step {
    pub variable: usize,
    pub children: Vec<usize>,
    /// The earlier steps that this step and those below it depend on.
    pub context: Vec<usize>,
    /// Whether the same context can come up twice, so that results are worth keeping.
    pub recurs: bool,
}

/// Steps in depth-first order, the root first. A clause's variables lie on one path from the root.
#[derive(Clone)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// The step of each variable.
    pub step_of: Vec<usize>,
}

const UNPLACED: usize = usize::MAX;

impl Plan {
    /// Plans variables that the scopes connect. `last` is placed only when nothing else is left.
    pub fn new(variables: usize, scopes: Vec<Scope>, last: Option<usize>, budget: &Budget) -> Limited<Plan> {
        let mut merged: indexmap::IndexMap<Vec<usize>, f64> = Default::default();
        scopes.into_iter().for_each(|scope| *merged.entry(scope.variables).or_default() += scope.weight);
        let scopes: Vec<Scope> =
            merged.into_iter().map(|(variables, weight)| Scope { variables, weight }).collect();
        let mut plan = Plan { steps: Vec::new(), step_of: vec![UNPLACED; variables] };
        plan.place(scopes.iter().collect(), 0, last, budget)?;
        Ok(plan)
    }

    /// Whether most contexts are of steps that depend on none up to `depth`. There are 2^`bits` points.
    pub fn soon_forgets(&self, depth: usize, bits: f64) -> bool {
        let contexts = |step: &Step| (bits * step.context.len() as f64 / self.steps.len() as f64).exp2();
        let is_free = |step: &&Step| step.context.first().is_some_and(|&first| first > depth);
        2.0 * self.steps.iter().filter(is_free).map(contexts).sum::<f64>()
            > self.steps.iter().map(contexts).sum()
    }

    fn place(
        &mut self,
        scopes: Vec<&Scope>,
        inherited: usize,
        last: Option<usize>,
        budget: &Budget,
    ) -> Limited<usize> {
        let total = self.step_of.len();
        budget.spend(cost::planning(total, scopes.iter().map(|scope| scope.variables.len()).sum()))?;
        let mut merit = vec![0.0; total];
        let mut context = Vec::new();
        for scope in &scopes {
            let open = self.open(scope).count();
            self.open(scope).for_each(|it| merit[it] += scope.weight * 0.25f64.powi(open.min(24) as i32));
            context
                .extend(scope.variables.iter().map(|&it| self.step_of[it]).filter(|&step| step != UNPLACED));
        }
        let rank = |&it: &usize| (Some(it) != last, merit[it].to_bits());
        let variable = (0..total)
            .rev()
            .filter(|&it| merit[it] > 0.0)
            .max_by_key(rank)
            .expect("a variable is left to place");
        let context: Vec<usize> = context.into_iter().sorted_unstable().dedup().collect();
        let (step, passed_on) = (self.steps.len(), context.len() + 1);
        self.step_of[variable] = step;
        self.steps.push(Step { variable, children: Vec::new(), recurs: context.len() < inherited, context });
        for part in self.parts(scopes) {
            let child = self.place(part, passed_on, last, budget)?;
            self.steps[step].children.push(child);
        }
        Ok(step)
    }

    fn open<'a>(&'a self, scope: &'a Scope) -> impl Iterator<Item = usize> + 'a {
        scope.variables.iter().copied().filter(|&it| self.step_of[it] == UNPLACED)
    }

    /// The scopes that are still open, grouped by the variables that link them, small groups first.
    fn parts<'s>(&self, scopes: Vec<&'s Scope>) -> Vec<Vec<&'s Scope>> {
        let mut linked = UnionFind::<usize>::new(self.step_of.len());
        for (a, b) in scopes.iter().flat_map(|scope| self.open(scope).tuple_windows()) {
            linked.union(a, b);
        }
        let mut parts: indexmap::IndexMap<usize, Vec<&Scope>> = Default::default();
        for scope in scopes {
            if let Some(first) = self.open(scope).next() {
                parts.entry(linked.find(first)).or_default().push(scope);
            }
        }
        parts.into_values().sorted_by_key(Vec::len).collect()
    }
}

//! Depth-first search that finds each variable's allowed values from roots, not by trial.
//!
//! Once the earlier variables have values, a clause that ends at x is a statement about polynomials
//! in x. Away from their roots it has one truth value, so only the roots need a look, and the last
//! variable is counted without being enumerated.

mod cursor;
mod walks;

use itertools::Itertools;

use super::circuit::{Circuit, Horner, Node};
use super::plan::{Plan, Scope};
use crate::algebra::symmetry::Group;
use crate::algebra::{Field, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Clause, Condition, Literal};
use crate::policy::choice;

pub use walks::Survey;

/// A clause, or what is decidable of it, at the step of its last variable.
struct Check {
    need: usize,
    /// Literals that earlier steps decide: a node, and whether it is to be zero.
    earlier: Vec<(Node, bool)>,
    /// Literals in this step's variable, of low degree first.
    current: Vec<(Horner, bool)>,
}

#[derive(Default)]
struct Checks {
    /// The commonest clause, P != 0, apart from the rest.
    nonzero: Vec<Horner>,
    general: Vec<Check>,
}

pub struct Search<'a> {
    field: &'a Field,
    plan: Plan,
    /// The variable of each step.
    order: Vec<Var>,
    circuit: Circuit,
    checks: Vec<Checks>,
    /// Steps of work to try one value at each step.
    assign_costs: Vec<usize>,
    /// A number of first steps, and symmetries that keep their variables.
    /// A count takes one point of each orbit there.
    fold: Option<(usize, Group)>,
}

impl<'a> Search<'a> {
    /// Prepares the search of a condition whose clauses connect all its variables.
    pub fn new(condition: &Condition, field: &'a Field, budget: &Budget) -> Limited<Search<'a>> {
        let variables = condition.variables();
        let places = |clause: &Clause| {
            clause.variables().iter().flat_map(|var| variables.binary_search(var)).collect()
        };
        let scope =
            |clause: &Clause| Scope { variables: places(clause), weight: failure_weight(clause, field) };
        let last = easiest_to_solve(condition, &variables, field);
        let plan = Plan::new(variables.len(), condition.iter().map(scope).collect(), last, budget)?;
        let order: Vec<Var> = plan.steps.iter().map(|step| variables[step.variable]).collect();
        let (circuit, checks) = (Circuit::new(&order), order.iter().map(|_| Checks::default()).collect());
        let mut search = Search { field, plan, order, circuit, checks, assign_costs: Vec::new(), fold: None };
        for clause in condition.iter() {
            search.add_checks(clause, budget)?;
        }
        search.assign_costs = (0..search.order.len()).map(|step| 5 + search.circuit.cost(step)).collect();
        Ok(search)
    }

    /// Uses as much as it can of a group that acts on `variables`,
    /// and returns by how much that divides a count.
    pub fn fold(&mut self, group: &Group, variables: &[Var]) -> usize {
        let unforked = self.plan.steps.iter().take_while(|step| !step.recurs && !step.children.is_empty());
        let chain = unforked.take_while_inclusive(|step| step.children.len() == 1).count();
        let places = self.order.iter().filter_map(|var| variables.binary_search(var).ok()).collect_vec();
        // Few first steps have few points, whose orbits are short.
        let saving = |(depth, group): &(usize, Group)| {
            1.0 / (1.0 / group.order() as f64 + 2.0 / f64::from(self.field.q()).powi(*depth as i32))
        };
        // At equal savings, fewer steps have fewer points to compare with their images.
        let worth = |fold: &(usize, Group)| saving(fold) * 0.99f64.powi(fold.0 as i32);
        self.fold = (1..=chain)
            .rev()
            .map(|depth| (depth, group.restricted(&places[..depth])))
            .max_by(|a, b| worth(a).total_cmp(&worth(b)))
            .filter(|it| it.1.order() > 1);
        self.fold.as_ref().map_or(1, |fold| (saving(fold) as usize).max(1))
    }

    /// Checks a clause at each step where the literals still open could be too few to save it.
    fn add_checks(&mut self, clause: &Clause, budget: &Budget) -> Limited<()> {
        let step_of =
            |literal: &Literal| self.circuit.last_stage(literal.atom.poly()).map_or(0, |last| last.0);
        let staged = clause.literals.iter().map(|literal| (step_of(literal), literal));
        let staged: Vec<(usize, &Literal)> = staged.sorted_by_key(|entry| entry.0).collect();
        for step in staged.iter().map(|entry| entry.0).dedup() {
            let open = staged.iter().filter(|entry| entry.0 > step).count();
            let mut check =
                Check { need: clause.need.saturating_sub(open), earlier: Vec::new(), current: Vec::new() };
            if check.need == 0 {
                continue;
            }
            for &(at, Literal { atom, zero }) in staged.iter().filter(|entry| entry.0 <= step) {
                if at < step {
                    check.earlier.push((self.circuit.node(atom.poly(), budget)?, *zero));
                } else {
                    check.current.push((self.circuit.horner(atom.poly(), self.order[step], budget)?, *zero));
                }
            }
            check.current.sort_by_key(|literal| literal.0[0].0);
            match &mut check.current[..] {
                [(horner, false)] if check.earlier.is_empty() => {
                    self.checks[step].nonzero.push(std::mem::take(horner))
                }
                _ => self.checks[step].general.push(check),
            }
        }
        Ok(())
    }
}

/// Grows with the share of points at which a clause is expected to fail.
fn failure_weight(clause: &Clause, field: &Field) -> f64 {
    let inequations = clause.literals.iter().filter(|literal| !literal.zero || field.is_gf2()).count();
    match (inequations + 1).checked_sub(clause.need) {
        None | Some(0) => 8.0,
        Some(zeros_to_fail) => 1.0 / (zeros_to_fail * zeros_to_fail) as f64,
    }
}

/// In a large field, the variable to finish by roots, if its degrees are much the lowest.
fn easiest_to_solve(condition: &Condition, variables: &[Var], field: &Field) -> Option<usize> {
    if !choice::orders_by_degree(field.q(), variables.len()) {
        return None;
    }
    let atoms = condition.atoms();
    let cost =
        |&var: &Var| atoms.iter().map(|atom| atom.poly().degree_in(var)).filter(|&degree| degree > 3).count();
    let costs: Vec<usize> = variables.iter().map(cost).collect();
    costs.iter().position_min().filter(|_| !costs.iter().all_equal())
}

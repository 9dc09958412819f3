//! The methods, which give the same sets of members by different roads.

use std::sync::Arc;

use super::ranks::Ranks;
use super::{Eliminator, Problem, Role};
use crate::algebra::Poly;
use crate::budget::{Budget, Limited};
use crate::ideal::{CodeMap, Ideal, Request, System};
use crate::logic::{Clause, Condition};
use crate::policy::choice;

/// How the conditions are derived. Every method is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Clauses while they are cheap, and then members, as counted work decides.
    #[default]
    Auto,
    /// Compute Gröbner bases of the ideal itself; slow by nature.
    Groebner,
    /// Use the structure of the ideal alone: minors, light messages and differences.
    Clauses,
    /// Look at the members one by one, and make the conditions from their list.
    Members,
}

/// A method at work on one family. It keeps what one condition leaves for the next.
pub struct Deriver {
    pub problem: Arc<Problem>,
    method: Method,
    eliminator: Option<Eliminator>,
    map: Option<CodeMap>,
    ranks: Option<Ranks>,
}

/// What a slot holds, which is made the first time.
fn kept<T>(slot: &mut Option<T>, make: impl FnOnce() -> Limited<T>) -> Limited<&mut T> {
    let value = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(value))
}

impl Deriver {
    pub fn new(method: Method, problem: Problem) -> Deriver {
        Deriver { problem: Arc::new(problem), method, eliminator: None, map: None, ranks: None }
    }

    /// A deriver of this method for another code of the same members.
    pub fn of(&self, problem: Problem) -> Deriver {
        Deriver::new(self.method, problem)
    }

    /// The generator matrix, or the check matrix if the code is a kernel.
    pub fn rows(&self, budget: &Budget) -> Limited<Vec<Vec<Poly>>> {
        self.problem
            .linear_part
            .clone()
            .ok_or_else(|| budget.fault("a question about linear codes is put to another"))
    }

    pub fn ranks(&mut self, budget: &Budget) -> Limited<&mut Ranks> {
        let rows = self.ranks.is_none().then(|| self.rows(budget)).transpose()?;
        kept(&mut self.ranks, || {
            Ranks::of_code(
                rows.unwrap_or_default(),
                self.problem.role == Role::Kernel,
                self.problem.field(),
                budget,
            )
        })
    }

    /// Refuses a distance whose estimate is beyond the budget, before any of it is derived.
    pub fn afford_distance(&mut self, t: usize, budget: &Budget) -> Limited<()> {
        let eliminator = kept(&mut self.eliminator, || Eliminator::new(&self.problem, budget))?;
        budget.afford(choice::LEAST_SHARE_OF_ESTIMATE * eliminator.whole_cost(t))
    }

    /// The condition for distance `t` or more. Every member that has it is known to lie `within`, whose
    /// equations reduce the family first.
    pub fn distance(&mut self, t: usize, within: &Condition, budget: &Budget) -> Limited<Condition> {
        let (problem, field) = (&self.problem, self.problem.field());
        let is_new_equation = |clause: &&Clause| {
            !problem.assumed.contains(clause)
                && clause.as_unit().is_some_and(|it| it.as_equation(field).is_some())
        };
        let equations: Condition = within.iter().filter(is_new_equation).cloned().collect();
        if t <= problem.floor {
            Ok(Condition::default())
        } else if t > problem.ceiling {
            Ok(Condition::never())
        } else if !equations.is_empty() {
            Ok(equations.and(&self.of(problem.on_branch(&equations, budget)?).distance(t, within, budget)?))
        } else if self.method == Method::Groebner {
            let map = kept(&mut self.map, || {
                CodeMap::new(&problem.encoder, problem.assumed.equations(field), field, budget)
            })?;
            Ok(System::new(map, Request::any(Ideal::Distance(t)), budget)?.diagonal_condition())
        } else {
            kept(&mut self.eliminator, || Eliminator::new(problem, budget))?.condition(t, within, budget)
        }
    }
}

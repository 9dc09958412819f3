//! Branching on the values of parameters, where one basis for all members would cost too much.
//!
//! The coefficients of such a basis are functions on the whole parameter space, and grow with it.
//! Each attempt gets a fraction of the steps that treating its members one by one would take.

use itertools::Itertools;
use rayon::prelude::*;

use super::{CodeMap, Request};
use crate::algebra::groebner::Ordered;
use crate::algebra::{Elem, Var};
use crate::budget::{Budget, Limited};
use crate::policy::{allowance, capacity};

pub type Values = Vec<(Var, Elem)>;

struct Branching<'a> {
    map: &'a CodeMap,
    request: Request,
    parameters: Vec<Var>,
    /// The steps for one member.
    leaf_cost: f64,
    budget: &'a Budget,
}

/// Disjoint pieces that cover the parameter space, each with a comprehensive basis.
pub fn bases(map: &CodeMap, request: Request, budget: &Budget) -> Limited<Vec<(Values, Vec<Ordered>)>> {
    let (parameters, field) = (map.parameters(), &map.field);
    let whole = |budget: &Budget| Ok(vec![(Vec::new(), map.basis(request, budget)?)]);
    if parameters.is_empty()
        || f64::from(field.q()).powi(parameters.len() as i32) > capacity::BRANCHED_MEMBERS
    {
        return whole(budget);
    } else if let Some(pieces) = budget.attempt(allowance::ONE_BASIS_FOR_ALL, whole)? {
        return Ok(pieces);
    }
    // A member with no special values tells how deep the branching has to go for most of them.
    let typical: Values =
        (1..).zip(&parameters).map(|(i, &var)| (var, field.pow(field.primitive, i))).collect();
    let effort = budget.metered();
    CodeMap { equations: Vec::new(), ..map.at(&typical) }.basis(request, &effort)?;
    let branching = Branching { map, request, parameters, leaf_cost: effort.used() as f64, budget };
    let mut depth = usize::from(branching.allowance(0) == allowance::ONE_BASIS_FOR_ALL);
    while branching.attempt(&typical[..depth])?.is_none() {
        depth += 1;
    }
    budget.begin(u64::from(field.q()).pow(branching.parameters.len() as u32));
    branching.below(Vec::new(), depth)
}

impl Branching<'_> {
    fn members(&self, depth: usize) -> u64 {
        u64::from(self.map.field.q()).pow((self.parameters.len() - depth) as u32)
    }

    fn allowance(&self, depth: usize) -> u64 {
        let share = (allowance::SHARE_OF_ONE_BY_ONE * self.leaf_cost * self.members(depth) as f64) as u64;
        share.max(if depth == 0 { allowance::ONE_BASIS_FOR_ALL } else { allowance::ONE_BASIS_FOR_ALL / 10 })
    }

    fn attempt(&self, values: &[(Var, Elem)]) -> Limited<Option<Vec<Ordered>>> {
        let basis = |budget: &Budget| self.map.at(values).basis(self.request, budget);
        match values.len() == self.parameters.len() {
            true => basis(self.budget).map(Some),
            false => self.budget.attempt(self.allowance(values.len()), basis),
        }
    }

    fn below(&self, values: Values, depth: usize) -> Limited<Vec<(Values, Vec<Ordered>)>> {
        if values.len() >= depth
            && let Some(basis) = self.attempt(&values)?
        {
            self.budget.advance(self.members(values.len()));
            return Ok(vec![(values, basis)]);
        }
        let var = self.parameters[values.len()];
        let part = |value: Elem| self.below(values.iter().copied().chain([(var, value)]).collect(), depth);
        let parts: Limited<Vec<_>> = (0..self.map.field.q()).into_par_iter().map(part).collect();
        Ok(parts?.into_iter().concat())
    }
}

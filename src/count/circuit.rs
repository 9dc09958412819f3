//! Polynomials as nested Horner forms with their common parts shared, so that giving a value to a
//! variable recomputes only what depends on it and on no later variable.

use rustc_hash::FxHashMap;

use crate::algebra::{Elem, Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// A place in the list of values.
pub type Node = u32;

/// A polynomial in one variable: (exponent, coefficient), descending.
pub type Horner = Vec<(u32, Node)>;

pub struct Circuit {
    /// The stage at which each variable gets its value.
    stage_of: FxHashMap<Var, usize>,
    stages: Vec<Vec<(Node, Horner)>>,
    /// The values before any variable has one: the constants are in place.
    pub initial: Vec<Elem>,
    known: FxHashMap<Poly, Node>,
}

impl Circuit {
    pub fn new(order: &[Var]) -> Circuit {
        let stage_of = order.iter().copied().zip(0..).collect();
        let stages = vec![Vec::new(); order.len()];
        Circuit { stage_of, stages, initial: Vec::new(), known: FxHashMap::default() }
    }

    /// The last variable of a polynomial, with its stage.
    pub fn last_stage(&self, poly: &Poly) -> Option<(usize, Var)> {
        poly.powers().map(|(var, _)| (self.stage_of[&var], var)).max()
    }

    /// The node that holds a polynomial's value once its last variable has one.
    pub fn node(&mut self, poly: &Poly, budget: &Budget) -> Limited<Node> {
        if let Some(&node) = self.known.get(poly) {
            return Ok(node);
        }
        let last = self.last_stage(poly);
        let horner = last.map(|(_, var)| self.horner(poly, var, budget)).transpose()?;
        let node = self.initial.len() as Node;
        self.initial.push(poly.constant_term());
        self.known.insert(poly.clone(), node);
        if let Some(((stage, _), horner)) = last.zip(horner) {
            self.stages[stage].push((node, horner));
        }
        Ok(node)
    }

    pub fn horner(&mut self, poly: &Poly, var: Var, budget: &Budget) -> Limited<Horner> {
        budget.spend(cost::terms(poly.len() + 3))?;
        let parts = poly.coefficients_in(var);
        parts.iter().map(|(exponent, part)| Ok((*exponent, self.node(part, budget)?))).collect()
    }

    /// Steps that `assign` takes at a stage.
    pub fn cost(&self, stage: usize) -> usize {
        self.stages[stage].iter().map(|node| 3 * node.1.len()).sum()
    }

    #[inline]
    pub fn assign(&self, stage: usize, x: Elem, values: &mut [Elem], field: &Field) {
        self.assign_some(stage, 0..self.stages[stage].len(), x, values, field);
    }

    /// How many nodes each stage has so far.
    pub fn lengths(&self) -> Vec<usize> {
        self.stages.iter().map(Vec::len).collect()
    }

    /// Gives values to some nodes of a stage, whose earlier nodes have their values.
    #[inline(always)]
    pub fn assign_some(
        &self,
        stage: usize,
        nodes: std::ops::Range<usize>,
        x: Elem,
        values: &mut [Elem],
        field: &Field,
    ) {
        for (node, horner) in &self.stages[stage][nodes] {
            values[*node as usize] = match horner[..] {
                [(_, slope), (0, rest)] if field.is_gf2() => {
                    values[slope as usize] & x ^ values[rest as usize]
                }
                _ => evaluate(horner, x, values, field),
            };
        }
    }
}

#[inline(always)]
pub fn evaluate(horner: &[(u32, Node)], x: Elem, values: &[Elem], field: &Field) -> Elem {
    let power = |exponent: u32| if exponent == 1 { x } else { field.pow(x, exponent.into()) };
    let (mut above, mut value) = (horner[0].0, values[horner[0].1 as usize]);
    for &(exponent, node) in &horner[1..] {
        value = field.add(field.mul(value, power(above - exponent)), values[node as usize]);
        above = exponent;
    }
    if above == 0 { value } else { field.mul(value, power(above)) }
}

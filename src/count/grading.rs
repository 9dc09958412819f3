//! Scalings x_i -> s^(w_i) x_i under which every atom is homogeneous.
//!
//! Such a scaling keeps each literal's truth, so one value in each orbit of a variable stands for
//! the whole orbit. Since s^(q-1) = 1, the weights w are the solutions of a linear system modulo q - 1.

use num_integer::Integer;

use crate::algebra::{Elem, Field, Monomial, Var};
use crate::budget::{Budget, Limited};
use crate::logic::Condition;
use crate::policy::{capacity, cost};

/// A variable, and the number of orbits into which its non-zero values fall.
pub struct Scaling {
    pub var: Var,
    classes: u32,
}

impl Scaling {
    pub fn find(
        condition: &Condition,
        variables: &[Var],
        field: &Field,
        budget: &Budget,
    ) -> Limited<Option<Scaling>> {
        let units = u64::from(field.q() - 1);
        if units == 1 || variables.len() > capacity::GRADED_VARIABLES {
            return Ok(None);
        }
        let place = |var: Var| variables.binary_search(&var).expect("every variable is listed");
        let unit_vector = |at: usize| (0..variables.len()).map(|i| u64::from(i == at)).collect();
        let mut weights: Vec<Vec<u64>> = (0..variables.len()).map(unit_vector).collect();
        let mut occurrences = vec![0usize; variables.len()];
        for atom in condition.atoms() {
            let terms = atom.poly().terms();
            budget.spend(cost::scan(terms.len() * (1 + weights.len())))?;
            atom.poly().powers().for_each(|(var, exponent)| occurrences[place(var)] += exponent as usize);
            for (monomial, _) in &terms[1..] {
                restrict(&mut weights, units, |weight| {
                    let degree = |it: &Monomial| weighted_degree(it, |var| weight[place(var)], units);
                    (degree(monomial) + units - degree(&terms[0].0)) % units
                });
            }
            if weights.is_empty() {
                return Ok(None);
            }
        }
        let nonzero: Vec<Var> =
            condition.units().filter(|it| !it.zero).filter_map(|it| it.atom.as_variable()).collect();
        let classes = |at: usize| weights.iter().fold(units, |common, weight| common.gcd(&weight[at]));
        let merit = |&at: &usize| {
            (classes(at), !nonzero.contains(&variables[at]), std::cmp::Reverse(occurrences[at]))
        };
        let best = (0..variables.len())
            .min_by_key(merit)
            .filter(|&at| classes(at) < units.min(capacity::SCALING_ORBITS));
        Ok(best.map(|at| Scaling { var: variables[at], classes: classes(at) as u32 }))
    }

    /// One value from each orbit, with the orbit's size.
    pub fn orbits(&self, field: &Field) -> impl Iterator<Item = (Elem, u32)> {
        let size = (field.q() - 1) / self.classes;
        (0..self.classes).map(move |i| (field.pow(field.primitive, i.into()), size)).chain([(0, 1)])
    }
}

/// The degree of a monomial whose variables have weights, modulo `modulus`.
pub fn weighted_degree(monomial: &Monomial, weight: impl Fn(Var) -> u64, modulus: u64) -> u64 {
    monomial.powers().iter().fold(0, |sum, &(var, e)| (sum + weight(var) * u64::from(e)) % modulus)
}

/// Replaces generators of a group of weights by generators of the kernel of `defect`.
pub fn restrict(weights: &mut Vec<Vec<u64>>, modulus: u64, defect: impl Fn(&[u64]) -> u64) {
    // Euclid's algorithm on the defects leaves at most one generator with a defect that is not zero.
    let mut defective: Option<(Vec<u64>, u64)> = None;
    for weight in weights.iter_mut() {
        let mut value = defect(weight);
        if value == 0 {
            continue;
        }
        let (other, other_value) = defective.get_or_insert_with(|| (vec![0; weight.len()], 0));
        while value != 0 {
            let times = modulus - *other_value / value % modulus;
            other.iter_mut().zip(weight.iter()).for_each(|(a, b)| *a = (*a + times * b) % modulus);
            *other_value %= value;
            std::mem::swap(other, weight);
            std::mem::swap(other_value, &mut value);
        }
    }
    if let Some((weight, value)) = defective {
        let order = modulus / modulus.gcd(&value);
        weights.push(weight.iter().map(|w| w * order % modulus).collect());
        weights.retain(|weight| weight.iter().any(|&w| w != 0));
    }
}

//! The linear equations that hold at every point of a condition. A few members often lie in a
//! subspace, and its equations say in one line what many clauses say together.

use crate::algebra::matrix::Echelon;
use crate::algebra::{Elem, Monomial, Poly};
use crate::budget::{Budget, Limited};
use crate::count::Space;
use crate::logic::{Claim, Condition};
use crate::policy::cost;

/// The equations of the affine hull, in the variables of `condition`, of its points within `given`.
pub fn equations(
    condition: &Condition,
    given: &Condition,
    space: &Space,
    budget: &Budget,
) -> Limited<Vec<Poly>> {
    let (field, variables, both) = (&space.field, condition.variables(), given.and(condition));
    let monomials: Vec<Monomial> =
        variables.iter().map(|&var| Monomial::power(var, 1)).chain([Monomial::default()]).collect();
    let as_poly =
        |coefficients: Vec<Elem>| Poly::from_terms(monomials.iter().cloned().zip(coefficients), field);
    let (mut points, mut proved) = (Echelon::default(), Vec::new());
    let mut next = space.find(&both, budget)?;
    while let Some(point) = next.take() {
        budget.spend(cost::scan(2 * monomials.len().pow(2)))?;
        points.insert(variables.iter().map(|&var| point[var as usize]).chain([1]).collect(), field);
        for candidate in points.kernel(monomials.len(), field).into_iter().map(as_poly) {
            if !proved.contains(&candidate) {
                next = space.find(&both.with(Claim::nonzero(candidate.clone(), field)), budget)?;
                if next.is_some() {
                    break;
                }
                proved.push(candidate);
            }
        }
    }
    Ok(proved)
}

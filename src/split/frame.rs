//! The members in question, in some coordinates.

use num_bigint::BigUint;

use crate::algebra::Field;
use crate::algebra::poly::coordinates::Coordinates;
use crate::budget::{Budget, Limited};
use crate::count::{Lister, Point, Space};
use crate::family::Family;
use crate::logic::{Branch, Condition, Literal};

#[derive(Clone)]
pub struct Frame {
    pub space: Space,
    /// The assumptions, and the literals of the case in hand.
    pub assumed: Condition,
    /// Their equations.
    pub branch: Branch,
    /// From the family's own parameters to those used here.
    pub change: Coordinates,
}

impl Frame {
    /// The members at which the literals of a `case` hold, in the family's own parameters.
    pub fn new(family: &Family, case: &[Literal]) -> Frame {
        let assumed = case.iter().fold(family.assumed(), |assumed, literal| assumed.with(literal.claim()));
        Frame { space: family.space(), assumed, branch: Branch::root(), change: Coordinates::default() }
    }

    pub fn field(&self) -> &Field {
        &self.space.field
    }

    /// The same condition in the family's own parameters.
    pub fn in_own_parameters(&self, condition: &Condition, budget: &Budget) -> Limited<Condition> {
        if self.change.is_identity() {
            return Ok(condition.clone());
        }
        condition
            .rewrite(self.field(), |atom| self.change.to_old(atom.poly(), self.field(), budget).map(Some))
    }
}

/// Gives `visit` the members within a condition, until it says false.
pub fn each_member(
    family: &Family,
    within: &Condition,
    budget: &Budget,
    visit: &mut dyn FnMut(&[u32]) -> bool,
) -> Limited<()> {
    let mut members = family.members();
    Lister::new(&family.space(), within, budget)?.all(budget, &mut |point| {
        budget.spend(members.cost()).map(|()| !members.admits(point) || visit(point))
    })
}

/// A member within a condition, whether or not all assumptions have polynomials.
pub fn find_member(family: &Family, within: &Condition, budget: &Budget) -> Limited<Option<Point>> {
    if !family.has_unexpanded_assumptions() {
        return family.space().find(within, budget);
    }
    let mut found = None;
    each_member(family, within, budget, &mut |point| found.replace(point.to_vec()).is_some()).map(|()| found)
}

pub fn count_members(family: &Family, within: &Condition, budget: &Budget) -> Limited<BigUint> {
    if !family.has_unexpanded_assumptions() {
        return family.space().count(within, budget);
    }
    let mut count = 0u64;
    each_member(family, within, budget, &mut |_| {
        count += 1;
        true
    })
    .map(|()| count.into())
}

//! The members in question, in some coordinates.

use crate::algebra::Field;
use crate::algebra::poly::coordinates::Coordinates;
use crate::budget::{Budget, Limited};
use crate::count::Space;
use crate::logic::{Branch, Condition};

#[derive(Clone)]
pub struct Frame {
    pub space: Space,
    /// The assumptions, and the literals of the case in hand.
    pub assumed: Condition,
    /// Their equations.
    pub branch: Branch,
    /// The change from the family's own parameters to those used here.
    pub change: Coordinates,
}

impl Frame {
    pub fn field(&self) -> &Field {
        &self.space.field
    }

    /// A condition of this frame in the family's own parameters.
    pub fn in_own_parameters(&self, condition: &Condition, budget: &Budget) -> Limited<Condition> {
        if self.change.is_identity() {
            return Ok(condition.clone());
        }
        condition
            .rewrite(self.field(), |atom| self.change.to_old(atom.poly(), self.field(), budget).map(Some))
    }
}

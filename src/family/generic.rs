//! The family with its parameters as indeterminates, so that a^q is not a.

use itertools::Itertools;

use super::{Expanded, Family, Form};
use crate::algebra::Var;
use crate::algebra::program::{Inverses, Program, Wire};
use crate::budget::{Budget, Limited};
use crate::code::MESSAGE;
use crate::policy::cost;

impl Family {
    /// The code over `field.unreduced()`. The words must be affine in the message.
    pub(crate) fn generic(&self, budget: &Budget) -> Limited<Expanded> {
        let mut program = self.program.as_ref().clone();
        program.field = self.field.unreduced();
        if self.typed_checks.is_empty() {
            return self.form.expand(&program, Inverses::Cleared, budget);
        }
        let origin = self.checks_at(None, &mut program, budget)?;
        let row = |place: usize| {
            let checks = self.checks_at(Some(MESSAGE + place as Var), &mut program, budget)?;
            Ok(checks.into_iter().zip(&origin).map(|(check, &offset)| program.sub(check, offset)).collect())
        };
        let parity = (0..self.form.k()).map(row).try_collect()?;
        Form::of_parity(parity).expand(&program, Inverses::Cleared, budget)
    }

    /// The checks of the message that is 1 in one variable, or of the zero message, built in `target`.
    fn checks_at(&self, unit: Option<Var>, target: &mut Program, budget: &Budget) -> Limited<Vec<Wire>> {
        budget.spend(cost::building(self.program.len(), 0))?;
        let moved = self.program.copy_into(target, &|var, target| match var {
            MESSAGE.. => Wire::Constant((Some(var) == unit).into()),
            _ => target.variable(var),
        });
        Ok(self.typed_checks.iter().map(|&check| moved(check)).collect())
    }
}

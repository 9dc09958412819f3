//! The last steps to a family, which are the same for a file and for `--set`.

mod cut;
mod extent;
#[cfg(feature = "python")]
pub mod objects;
mod rank;
mod settings;
pub mod systematic;

use std::sync::Arc;

pub use cut::first_point;

use super::expression::Scope;
use super::limits;
use crate::algebra::Domain;
use crate::algebra::program::{Expansion, Inverses, Wire};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::error::{Error, error, excerpt};
use crate::family::{Assumption, COMMUTING, Extent, Family, Form, Quorum};
use crate::logic::{Claim, Condition};

/// The assumptions that were typed, and that no denominator is zero.
pub fn with_denominators(typed: Vec<Assumption>, scope: &Scope) -> Vec<Assumption> {
    let nonzero = |(&wire, text): (&Wire, &String)| {
        let (text, clauses) = (format!("{text} != 0"), vec![Quorum::any([(wire, false)])]);
        Assumption { spelled: text.clone(), text, clauses, condition: None, implies_full_rank: false }
    };
    let of_the_instance = scope.ranged.denominators.iter().map(|(text, wire)| (wire, text));
    typed.into_iter().chain(scope.denominators.iter().chain(of_the_instance).map(nonzero)).collect()
}

impl Family {
    /// A family that is not ready for use before [`Family::settled`].
    pub(super) fn new(
        name: String,
        scope: &Scope,
        message: Option<Vec<String>>,
        form: Form,
        typed: Vec<Assumption>,
    ) -> Family {
        let (description, sizes, requirement, recipe, expect, origin) = Default::default();
        Family {
            name,
            description,
            sizes,
            requirement,
            objective: None,
            recipe,
            expect,
            origin,
            extent: Extent::fixed(form.k()),
            measure: match form.quantum() {
                Some(_) => Measure::Logical,
                None if scope.field.domain == Domain::Z4 => Measure::Lee,
                None => Measure::Hamming,
            },
            subfield: None,
            is_additive: false,
            ranges: None,
            has_zeros: false,
            form,
            notes: scope.notes.finish(&scope.field),
            field: scope.field.clone(),
            generator: scope.generator.clone(),
            integers: scope.integers,
            parameters: scope.parameters.clone(),
            message: message.unwrap_or_default(),
            typed_checks: Vec::new(),
            program: Arc::new(scope.program.clone()),
            assumptions: with_denominators(typed, scope),
            is_affine: true,
            is_layer: false,
        }
    }

    /// Expands the assumptions that can be, finds what follows from the form,
    /// and refuses what cannot be analysed.
    pub(super) fn settled(mut self, input_bytes: usize) -> Result<Family, Error> {
        let (budget, mut expansion) =
            (limits::expansion_budget(input_bytes), Expansion::new(Inverses::Cleared));
        for assumption in self.assumptions.iter_mut().filter(|_| self.ranges.is_none()) {
            let mut condition = Condition::default();
            let mut claim = |&(wire, zero): &(Wire, bool)| {
                Ok(Claim::new(expansion.numerator(&self.program, wire, &budget)?, zero, &self.field))
            };
            let expanded = assumption.clauses.iter().try_for_each(|clause| {
                let claims: Limited<Vec<Claim>> = clause.literals.iter().map(&mut claim).collect();
                claims.map(|claims| condition.require_at_least(clause.need, claims))
            });
            if expanded.is_err() && !self.field.domain.is_listed() {
                return Err(error!(
                    "the assumption `{}` expands past the limit of about two million terms",
                    excerpt(&assumption.text)
                ));
            }
            assumption.condition = expanded.is_ok().then_some(condition);
        }
        self.assumptions
            .retain(|it| it.text != COMMUTING || it.condition.as_ref().is_none_or(|it| !it.is_empty()));
        if let Form::Expanded(encoder) = &self.form {
            self.is_affine = !self.is_rebuilt()
                && encoder.linear_part(&self.field, &Budget::default()).is_ok_and(|rows| rows.is_some());
        }
        self.settle_extent().and_then(|()| self.check_support()).map(|()| self)
    }

    /// Refuses what the measure, the requirement or the domain does not go with.
    pub(super) fn check_support(&self) -> Result<(), Error> {
        if self.field.domain == Domain::Z4 && matches!(self.form, Form::Expanded(_)) {
            let help = "use `generator`, `parity`, `layer` or `polynomial`";
            return Err(error!("a code over Z4 is given by a matrix or a polynomial").help(help));
        } else if !self.is_affine && !self.measure.counts_places() {
            let message = format!("{} needs words that are linear in the message", self.measure.chosen_by());
            return Err(Error::new(message).help("write an additive code over its prime field"));
        }
        self.requirement.iter().flat_map(|it| it.properties()).try_for_each(|it| it.check(self))?;
        match self.field.domain {
            _ if self.is_affine => Ok(()),
            Domain::SmallField | Domain::Z4 | Domain::Ranges => Ok(()),
            Domain::LargeField => Err(error!("non-linear checks need a field of fewer than 2^31 elements")
                .help("larger fields take linear codes")),
            Domain::Characteristic | Domain::AllFields => {
                Err(error!("non-linear checks need the elements of one field")
                    .help("name a field, or try several with `codefam sweep FILE --over field=4,8,16`"))
            }
        }
    }
}

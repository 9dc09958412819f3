//! The last steps to a family, which are the same for a file and for `--set`.

mod rank;
mod settings;
pub mod systematic;

use std::sync::Arc;

use super::expression::Scope;
use super::limits;
use crate::algebra::Domain;
use crate::algebra::program::{Expansion, Inverses, Wire};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::error::{Error, error, excerpt};
use crate::family::{Assumption, Family, Form};
use crate::logic::{Claim, Condition};

impl Family {
    /// A family that is not ready for use before [`Family::settled`].
    pub(super) fn new(
        name: String,
        scope: &Scope,
        message: Option<Vec<String>>,
        form: Form,
        typed: Vec<Assumption>,
    ) -> Family {
        let nonzero = |(&wire, text): (&Wire, &String)| {
            let text = format!("{text} != 0");
            let clauses = vec![vec![(wire, false)]];
            Assumption { spelled: text.clone(), text, clauses, condition: None, implies_full_rank: false }
        };
        let (description, sizes, requirement, recipe, expect, origin) = Default::default();
        Family {
            name,
            description,
            sizes,
            requirement,
            recipe,
            expect,
            origin,
            form,
            notes: scope.notes.finish(&scope.field),
            field: scope.field.clone(),
            generator: scope.generator.clone(),
            integers: scope.integers,
            parameters: scope.parameters.clone(),
            message: message.unwrap_or_default(),
            typed_checks: Vec::new(),
            program: Arc::new(scope.program.clone()),
            assumptions: typed.into_iter().chain(scope.denominators.iter().map(nonzero)).collect(),
            is_affine: true,
            measure: if scope.field.domain == Domain::Z4 { Measure::Lee } else { Measure::Hamming },
            is_layer: false,
        }
    }

    /// Expands the assumptions that can be, finds what follows from the form,
    /// and refuses what cannot be analysed.
    pub(super) fn settled(mut self, input_bytes: usize) -> Result<Family, Error> {
        let (budget, mut expansion) =
            (limits::expansion_budget(input_bytes), Expansion::new(Inverses::Cleared));
        for assumption in &mut self.assumptions {
            let mut condition = Condition::default();
            let mut claim = |&(wire, zero): &(Wire, bool)| {
                Ok(Claim::new(expansion.numerator(&self.program, wire, &budget)?, zero, &self.field))
            };
            let expanded = assumption.clauses.iter().try_for_each(|clause| {
                let claims: Limited<Vec<Claim>> = clause.iter().map(&mut claim).collect();
                claims.map(|claims| condition.require_at_least(1, claims))
            });
            if expanded.is_err() && !self.field.domain.is_listed() {
                return Err(error!(
                    "the assumption `{}` expands past the limit of about two million terms",
                    excerpt(&assumption.text)
                ));
            }
            assumption.condition = expanded.is_ok().then_some(condition);
        }
        if let Form::Expanded(encoder) = &self.form {
            self.is_affine =
                encoder.linear_part(&self.field, &Budget::default()).is_ok_and(|rows| rows.is_some());
        }
        if let Form::Check { rows, .. } = &self.form {
            self.form = self.kernel_form(rows.clone())?;
        }
        self.check_support().map(|()| self)
    }

    fn kernel_form(&self, rows: Vec<Vec<Wire>>) -> Result<Form, Error> {
        let (n, budget) = (self.form.n(), limits::rank_budget());
        if self.field.domain == Domain::Z4 {
            let kernel = self.program.as_ref().clone().kernel(rows, &budget).map_err(|_| {
                error!("the kernel of this check matrix is past the limit of work or memory")
                    .help("use a shorter code")
            })?;
            let generator = kernel.filter(|it| !it.is_empty());
            let is_constant = self.parameters.is_empty() && self.program.len() == 0;
            return generator.filter(|_| is_constant).map(Form::Generator).ok_or_else(|| {
                error!("over Z4, a check matrix must be constant and have a free kernel that is not zero")
                    .help("give the code by `generator` or `parity`")
            });
        }
        let rank = rank::highest(self, &rows, &budget).map_err(|_| {
            error!("the highest rank of this check matrix is past the limit of work to find")
                .help("leave out the rows that depend on others")
        })?;
        if rank == n {
            return Err(error!("the check matrix has full column rank, so its code is the zero word alone")
                .help("its rows are the checks; is it transposed?"));
        }
        Ok(Form::Check { rows, k: n - rank })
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
            Domain::SmallField | Domain::Z4 => Ok(()),
            Domain::LargeField => Err(error!("non-linear checks need a field of fewer than 2^31 elements")
                .help("larger fields take linear codes")),
            Domain::Characteristic | Domain::AllFields => {
                Err(error!("non-linear checks need the elements of one field")
                    .help("name a field, or try several with `codefam sweep FILE --over field=4,8,16`"))
            }
        }
    }
}

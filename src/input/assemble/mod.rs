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
use crate::error::{Error, excerpt};
use crate::family::{Assumption, Family, Form};
use crate::logic::{Claim, Condition};

impl Family {
    /// It is not ready before [`Family::settled`].
    pub(super) fn new(
        name: String,
        scope: &Scope,
        message: Option<Vec<String>>,
        form: Form,
        typed: Vec<Assumption>,
    ) -> Family {
        let nonzero = |(&wire, text): (&Wire, &String)| {
            let text = format!("{text} != 0");
            Assumption { spelled: text.clone(), text, clauses: vec![vec![(wire, false)]], condition: None }
        };
        let (description, sizes, requirement, recipe, expect, origin) = Default::default();
        let mut family = Family {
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
            message: Vec::new(),
            typed_checks: Vec::new(),
            program: Arc::new(scope.program.clone()),
            assumptions: typed.into_iter().chain(scope.denominators.iter().map(nonzero)).collect(),
            is_affine: true,
            measure: if scope.field.domain == Domain::Z4 { Measure::Lee } else { Measure::Hamming },
            is_layer: false,
        };
        family.message = message.unwrap_or_default();
        family
    }

    /// Expands the assumptions that can be, finds what follows from the form, and refuses what cannot be analysed.
    pub(super) fn settled(mut self, input_bytes: usize) -> Result<Family, Error> {
        let (budget, mut expansion) =
            (limits::expansion_budget(input_bytes), Expansion::new(Inverses::Cleared));
        for assumption in &mut self.assumptions {
            let mut condition = Condition::default();
            let expanded = assumption.clauses.iter().try_for_each(|clause| {
                let claim = |&(wire, zero): &(Wire, bool)| {
                    expansion
                        .numerator(&self.program, wire, &budget)
                        .map(|poly| Claim::new(poly, zero, &self.field))
                };
                clause
                    .iter()
                    .map(claim)
                    .collect::<Limited<Vec<_>>>()
                    .map(|claims| condition.require_at_least(1, claims))
            });
            if expanded.is_err() && !self.field.domain.is_listed() {
                return Err(Error::new(format!(
                    "the assumption `{}` expands past the limit of about two million terms",
                    excerpt(&assumption.text)
                )));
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
                Error::new("the kernel of this check matrix is past the limit of work or memory")
                    .help("use a shorter code")
            })?;
            let generator = kernel.filter(|it| !it.is_empty());
            let is_constant = self.parameters.is_empty() && self.program.len() == 0;
            return generator.filter(|_| is_constant).map(Form::Generator).ok_or_else(|| {
                Error::new("over Z4, a check matrix must be constant and have a free kernel that is not zero")
                    .help("give the code by `generator` or `parity`")
            });
        }
        let rank = rank::highest(self, &rows, &budget).map_err(|_| {
            Error::new("the highest rank of this check matrix is past the limit of work to find")
                .help("leave out the rows that depend on others")
        })?;
        if rank == n {
            return Err(Error::new(
                "the check matrix has full column rank, so its code is the zero word alone",
            )
            .help("its rows are the checks; is it transposed?"));
        }
        Ok(Form::Check { rows, k: n - rank })
    }

    pub(super) fn check_support(&self) -> Result<(), Error> {
        let properties = || self.requirement.iter().flat_map(|it| it.properties());
        let refuse = |message: &str, help: &str| Err(Error::new(message).help(help));
        let needs_linear = properties().any(|it| !matches!(it, crate::family::Property::Distance(_)));
        match self.measure {
            Measure::Lee if matches!(self.form, Form::Expanded(_)) => refuse(
                "a code over Z4 is given by a matrix or a polynomial",
                "use `generator`, `parity`, `layer` or `polynomial`",
            ),
            Measure::Lee if needs_linear => refuse(
                "over Z4, `require` takes the distance only",
                "duals and erasures are defined here for fields",
            ),
            Measure::Symbols(_) if !self.is_affine => refuse(
                "`symbol` needs words that are linear in the message",
                "write an additive code over its prime field",
            ),
            Measure::Symbols(_) if properties().any(|it| it.names_places()) => refuse(
                "erasures are of single places, and do not go with `symbol`",
                "drop `symbol`, and list every place of an erased symbol",
            ),
            _ if !self.is_affine && needs_linear => refuse(
                "duals and erasures need words that are linear in the message",
                "of a non-linear code, `require` takes the distance",
            ),
            _ if !self.is_affine && self.field.domain.is_many_fields() => refuse(
                "non-linear checks need the elements of one field",
                "name a field, or try several with `codefam sweep FILE --over field=4,8,16`",
            ),
            _ if !self.is_affine && !self.field.domain.is_listed() => refuse(
                "non-linear checks need a field of fewer than 2^31 elements",
                "larger fields take linear codes",
            ),
            _ if self.field.domain == Domain::AllFields
                && self.requires(&crate::family::Property::MaximallyRecoverable) =>
            {
                refuse(
                    "which erasures can be recovered depends on the characteristic",
                    "name one, as in `field: 2^r`",
                )
            }
            _ => Ok(()),
        }
    }
}

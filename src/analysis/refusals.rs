//! What a form of family does not go with, and why.

use super::Options;
use crate::algebra::Domain;
use crate::algebra::program::Inverses;
use crate::budget::Budget;
use crate::eliminate::Method;
use crate::error::Error;
use crate::family::{Family, Form};
use crate::policy::allowance;

impl Family {
    pub(crate) fn require_one_field(&self, what: &str) -> Result<(), Error> {
        if !self.field.domain.is_many_fields() {
            return Ok(());
        }
        Err(Error::new(format!("{what} needs one field, and `field: {}` is many", self.field))
            .help("add --field, or try several with `codefam sweep FILE --over field=4,8,16`"))
    }

    /// For what lists elements, words or members.
    pub(crate) fn require_small_field(&self, what: &str) -> Result<(), Error> {
        self.require_one_field(what)?;
        if !self.field.domain.is_listed() {
            Err(Error::new(format!("{what} needs a field of fewer than 2^31 elements")))
        } else {
            Ok(())
        }
    }

    pub(crate) fn require_single_code(&self, what: &str) -> Result<(), Error> {
        if let Some(first) = self.parameters.first() {
            let error = Error::new(format!(
                "{what} needs a single code, but this family has parameters: {}",
                crate::error::excerpt(&self.parameters.join(", "))
            ));
            return Err(error.help(format!("fix them all, as in `--set {first}=1,...`")));
        }
        match self.assumptions.iter().find(|it| it.condition.as_ref().is_some_and(|it| it.is_false())) {
            Some(failed) => Err(Error::new(format!(
                "there is no such member: the assumption `{}` fails",
                crate::error::excerpt(&failed.text)
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn check_distribution(&self, options: &Options) -> Result<(), Error> {
        if self.parameters.is_empty() {
            self.require_one_field("`distribution`")
        } else {
            self.require_small_field("`distribution` of a family")
        }?;
        if options.invariance {
            self.require_single_code("--invariance")?;
        }
        self.check_method(options.method)
    }

    pub(crate) fn require_hamming(&self, what: &str) -> Result<(), Error> {
        self.require_small_field(what)?;
        if self.measure.counts_places() {
            return Ok(());
        }
        Err(Error::new(format!(
            "{what} measures single places, and does not go with {}",
            self.measure.chosen_by()
        )))
    }

    /// For what needs the words and the assumptions as polynomials in a message and the parameters.
    pub(crate) fn require_polynomials(&self, what: &str) -> Result<(), Error> {
        self.require_hamming(what)?;
        if let Some(assumption) = self.assumptions.iter().find(|it| it.condition.is_none()) {
            return Err(Error::new(format!(
                "{what} needs polynomials, and those of `{}` are too long to write out",
                crate::error::excerpt(&assumption.text)
            )));
        }
        if matches!(self.form, Form::Expanded(_)) {
            return Ok(());
        }
        let budget = Budget::default().allowing(allowance::expanding(self.program.most_factors()));
        let (lack, help) = match self.form.expand(&self.program, Inverses::Cleared, &budget) {
            Ok(expanded) if !expanded.is_kernel => return Ok(()),
            Ok(_) => (
                "one generator matrix for all members, and this check matrix has no constant pivots",
                "fix the parameters with --set",
            ),
            Err(_) => (
                "the family's polynomials, which have too many terms to write out",
                "fix some parameters with --set",
            ),
        };
        Err(Error::new(format!("{what} needs {lack}")).help(help))
    }

    pub(crate) fn check_method(&self, method: Method) -> Result<(), Error> {
        match method {
            Method::Groebner => self.require_polynomials("--method groebner"),
            Method::Members if !self.parameters.is_empty() => self.require_small_field("--method members"),
            Method::Clauses if self.field.domain == Domain::Z4 || self.has_unexpanded_assumptions() => {
                self.require_polynomials("--method clauses")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn check_options(&self, options: &Options) -> Result<(), Error> {
        self.check_method(options.method)?;
        if options.members > 0 {
            self.require_one_field("--members")?;
        }
        if options.classes {
            self.require_small_field("--classes")?;
        }
        if options.tree && self.has_unexpanded_assumptions() {
            self.require_polynomials("the case tree")?;
        }
        Ok(())
    }
}

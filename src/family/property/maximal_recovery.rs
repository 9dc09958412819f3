//! A member recovers every erasure that the matrix does when its parameters are indeterminates.

use std::fmt;
use std::sync::Arc;

use super::rank::Rank;
use super::{AnyProperty, Property, Recovers, Spelling};
use crate::algebra::Domain;
use crate::budget::{Budget, Limited};
use crate::eliminate::ranks::Ranks;
use crate::eliminate::{Deriver, Role};
use crate::error::{Error, error};
use crate::family::{Family, Member};
use crate::logic::Condition;

pub struct MaximallyRecoverable;

fn patterns(family: &Family, budget: &Budget) -> Limited<Vec<AnyProperty>> {
    budget.announce("finding the erasures that can be recovered at all".into());
    // Fixing parameters picks a member; it does not change what the matrix could recover.
    let whole = family.origin.as_ref().map_or(family, |origin| &origin.family);
    let (field, generic) = (family.field.unreduced(), whole.generic(budget)?);
    let rows = generic.encoder.linear_part(&field, budget)?;
    let rows = rows.ok_or_else(|| budget.fault("the generic words are not linear"))?;
    let patterns =
        Ranks::of_code(rows, generic.role == Role::Kernel, &field, budget)?.generic_patterns(budget)?;
    // A generator that loses rank spans a smaller code, which recovers more and carries less.
    let rank = patterns.first().filter(|_| family.form.floor() == 0).map(|it| family.form.n() - it.len());
    let rank = rank.map(|rank| Arc::new(Rank(rank)) as AnyProperty);
    Ok(rank.into_iter().chain(patterns.into_iter().map(|it| Arc::new(Recovers(it)) as AnyProperty)).collect())
}

impl Property for MaximallyRecoverable {
    fn holds(&self, _: &mut Member, budget: &Budget) -> Limited<bool> {
        Err(budget.fault("the erasure patterns are not spelt out"))
    }

    fn clauses(&self, _: &mut Deriver, _: &Condition, budget: &Budget) -> Limited<Condition> {
        Err(budget.fault("the erasure patterns are not spelt out"))
    }

    fn names_places(&self) -> bool {
        true
    }

    fn check(&self, family: &Family) -> Result<(), Error> {
        Recovers(Vec::new()).check(family)?;
        if family.field.domain == Domain::AllFields {
            return Err(error!("which erasures can be recovered depends on the characteristic")
                .help("name one, as in `field: 2^r`"));
        } else if family.lacks_polynomials() {
            return Err(error!("`maximally_recoverable` needs one matrix in parameters of the field").help(
                "it does not go with `subfield` or ranges of integers; name the erasures with `recovers`",
            ));
        }
        Ok(())
    }

    fn spelling(&self) -> Option<Spelling> {
        Some(patterns)
    }
}

impl fmt::Display for MaximallyRecoverable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("maximally recoverable")
    }
}

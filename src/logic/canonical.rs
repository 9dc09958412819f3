//! The spellings of literals and conditions in keys of saved state; see [`crate::algebra::canonical`].

use std::fmt::{self, Display};

use super::{Condition, Literal};
use crate::algebra::Field;
use crate::algebra::spelling::canonical;

pub fn literals(literals: &[Literal], field: &Field) -> impl Display {
    fmt::from_fn(move |out| {
        literals.iter().try_for_each(|it| {
            write!(
                out,
                "[{} {}]",
                if it.zero { "zero" } else { "nonzero" },
                canonical::poly(it.atom.poly(), field)
            )
        })
    })
}

pub fn condition(condition: &Condition, field: &Field) -> impl Display {
    fmt::from_fn(move |out| {
        condition.iter().try_for_each(|it| write!(out, "({} of {})", it.need, literals(&it.literals, field)))
    })
}

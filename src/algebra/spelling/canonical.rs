//! The spellings that keys of saved state are made from.
//! They are apart from a report's, which may improve, and must never change.

use std::fmt::{self, Display};

use itertools::Itertools;

use crate::algebra::{Elem, Field, Poly};

pub fn field(field: &Field) -> impl Display {
    let extent = if field.domain.is_many_fields() { "all" } else { "one" };
    fmt::from_fn(move |out| {
        let (p, modulus) = (field.characteristic(), field.modulus.iter().format(","));
        write!(out, "{extent} of characteristic {p} modulus {modulus}")
    })
}

/// The elements of a large field are numbered anew in each run, so their values stand for them.
pub fn element(value: Elem, field: &Field) -> impl Display {
    fmt::from_fn(move |out| match &field.wide {
        Some(wide) => wide.number(value).fmt(out),
        None => value.fmt(out),
    })
}

pub fn elements(values: &[Elem], field: &Field) -> impl Display {
    fmt::from_fn(move |out| values.iter().map(|&value| element(value, field)).format(",").fmt(out))
}

pub fn poly(poly: &Poly, field: &Field) -> impl Display {
    fmt::from_fn(move |out| {
        poly.terms().iter().try_for_each(|(monomial, coefficient)| {
            write!(out, "+{}", element(*coefficient, field))?;
            monomial.powers().iter().try_for_each(|(var, exponent)| write!(out, "*v{var}^{exponent}"))
        })
    })
}

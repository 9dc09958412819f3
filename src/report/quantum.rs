//! What is said of a quantum code alone: as data, and in words.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::document::{Document, Line, math, text};
use super::phrases::counted;
use super::{Distances, Report, Subject, WhichDimension};
use crate::code::{Pauli, QuantumForm};

/// The two distances of a CSS code. The lesser is the code's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sides {
    /// The least weight in the kernel of HZ outside the rows of HX, if it is known.
    pub x: Option<usize>,
    /// The least weight in the kernel of HX outside the rows of HZ, if it is known.
    pub z: Option<usize>,
    /// What is proved of `x`, where that is not known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x_bounds: Option<Distances>,
    /// What is proved of `z`, where that is not known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub z_bounds: Option<Distances>,
}

/// The logical operators of a CSS code that are of one type alone, for each weight from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SideWeights {
    /// Those of type X.
    pub x: Vec<String>,
    /// Those of type Z.
    pub z: Vec<String>,
}

impl Sides {
    pub(crate) fn within(ranges: [RangeInclusive<usize>; 2]) -> Sides {
        let [(x, x_bounds), (z, z_bounds)] = ranges.map(|range| match range.into_inner() {
            (min, max) if min == max => (Some(min), None),
            (min, max) => (None, Some(Distances { min, max })),
        });
        Sides { x, z, x_bounds, z_bounds }
    }
}

fn qudit(subject: &Subject) -> &'static str {
    if subject.q == 2 { "qubit" } else { "qudit" }
}

/// `[[144, 12, 12]]`.
pub fn parameters(n: usize, k: usize, distance: usize) -> String {
    format!("[[{n}, {k}, {distance}]]")
}

/// The noun for one member, and what follows it.
pub fn kind(form: QuantumForm, subject: &Subject) -> (String, Line) {
    let noun = match form {
        QuantumForm::Css => "CSS code",
        QuantumForm::Stabilisers => "stabiliser code",
    };
    let (Subject { n, k, .. }, length) = (subject, counted(subject.n, qudit(subject)));
    match subject.k_is {
        None => (format!("[[{n}, {k}]] {noun}"), Line::default()),
        Some(WhichDimension::Highest) => (noun.into(), text(format!(" on {length}, with k up to {k},"))),
        Some(WhichDimension::Least | WhichDimension::Unknown) => (noun.into(), text(format!(" on {length}"))),
    }
}

pub fn distance(report: &Report, distance: usize, document: &mut Document) {
    let subject @ Subject { n, k, .. } = &report.subject;
    if *k == 0 {
        let none = format!("It has no logical {}, so its distance counts as 0.", qudit(subject));
        return document.heading(none);
    }
    let missed = report.at_least.filter(|&t| t > distance);
    let verdict = missed.map_or(String::new(), |t| format!(" It does not reach {t}."));
    document.heading(format!(
        "The distance is {distance}: the code is {}.{verdict}",
        parameters(*n, *k, distance)
    ));
    sides(report, document);
}

pub fn sides(report: &Report, document: &mut Document) {
    let Some(Sides { x, z, x_bounds, z_bounds }) = &report.quantum else { return };
    let [x, z] = [(x, x_bounds), (z, z_bounds)].map(|side| match side {
        (Some(distance), _) => distance.to_string(),
        (None, Some(Distances { min, max })) if *max >= report.subject.n => format!("{min} or more"),
        (None, Some(Distances { min, max })) => format!("{min} to {max}"),
        (None, None) => "an unknown weight".into(),
    });
    document.say(format!("The X distance is {x}, and the Z distance is {z}."));
}

/// "... is X1 Z2 Z3 X4". `pauli` is the type of all its entries, if they have one.
pub fn operator(lead: &str, entries: &[String], pauli: Option<Pauli>, subject: &Subject) -> Line {
    let acting = (1..).zip(entries).filter(|(_, entry)| !["0", "I", "(0|0)"].contains(&&entry[..]));
    let factor = |(place, entry): (usize, &String)| {
        let power = |letter: &str, value: &str| {
            (value != "0").then(|| text(format!("{letter}(")).then(math(value)).text(")"))
        };
        let parts = entry.strip_prefix('(').and_then(|it| it.strip_suffix(')')?.split_once('|'));
        let (x, z) = match (pauli, parts) {
            (Some(pauli), _) if subject.q == 2 => return text(format!("{pauli:?}{place}")),
            (None, None) => return text(format!("{entry}{place}")),
            (Some(Pauli::X), _) => (&entry[..], "0"),
            (Some(Pauli::Z), _) => ("0", &entry[..]),
            (None, Some(parts)) => parts,
        };
        Line::joined([power("X", x), power("Z", z)].into_iter().flatten(), "").text(format!(" at {place}"))
    };
    let factors = Line::joined(acting.map(factor), if subject.q == 2 { " " } else { ", " });
    text(format!("{lead} is ")).then(factors).text(format!(", with the {}s counted from 1.", qudit(subject)))
}

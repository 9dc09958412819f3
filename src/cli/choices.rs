//! The names of formats, methods and ideals, kept here so that the public enums promise nothing about clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::eliminate::Method;
use crate::ideal::Ideal;
use crate::report::Format;

/// Each name, its value, and its line of help.
type Choices<T> = &'static [(&'static str, T, &'static str)];

pub const FORMATS: Choices<Format> = &[
    ("text", Format::Text, "Plain text, with long parts cut"),
    ("json", Format::Json, "Everything, for programs and for saving"),
    ("latex", Format::Latex, "A fragment for a paper; it needs no packages"),
    ("html", Format::Html, "One page that works offline"),
    ("dot", Format::Dot, "The case tree, for Graphviz"),
    ("csv", Format::Csv, "The main table, for a spreadsheet"),
];

pub const METHODS: Choices<Method> = &[
    ("auto", Method::Auto, "Clauses while they are cheap, and then members"),
    ("clauses", Method::Clauses, "Use the structure of the ideal alone"),
    ("members", Method::Members, "Look at the members one by one"),
    ("groebner", Method::Groebner, "Compute Gröbner bases of the ideal itself; slow by nature"),
];

pub fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let names =
        PossibleValuesParser::new(choices.iter().map(|choice| PossibleValue::new(choice.0).help(choice.2)));
    names.try_map(move |name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("no such choice")
    })
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum IdealName {
    /// I(C), whose points are the words
    Code,
    /// W^t, whose points are the messages of the words of weight below t
    Weight,
    /// I^t, whose points are the ordered pairs of messages with words closer than t
    Distance,
}

impl IdealName {
    /// `None` if it needs a t above 0 and has none, or has one in vain.
    pub fn with(self, t: Option<u32>) -> Option<Ideal> {
        match (self, t) {
            (IdealName::Code, None) => Some(Ideal::Code),
            (IdealName::Weight, Some(t @ 1..)) => Some(Ideal::Weight(t as usize)),
            (IdealName::Distance, Some(t @ 1..)) => Some(Ideal::Distance(t as usize)),
            _ => None,
        }
    }
}

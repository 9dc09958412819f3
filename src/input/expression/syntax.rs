//! Expressions as trees, and their one standard spelling.

use std::fmt;
use std::ops::Range;

use itertools::Itertools;

use super::lexer::Fault;
use crate::error::{Culprit, Error};
use crate::input::text::digits::is_digits;

#[derive(Clone)]
pub struct Expression {
    pub span: Range<usize>,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    Decimal(String),
    Hexadecimal(String),
    /// One name, or a run of names that stands for their product.
    Name(String),
    Index(String, Vec<Expression>),
    Call(String, Vec<Expression>),
    List(Vec<Expression>),
    Range(Box<[Expression; 2]>),
    /// One of `= ≠ < > ≤ ≥ ∈ ∉` between two sides.
    Relation(char, Box<[Expression; 2]>),
    Group(Box<Expression>),
    Negative(Box<Expression>),
    /// Each term, with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Each factor, with whether it divides.
    Product(Vec<(bool, Expression)>),
    Power(Box<[Expression; 2]>),
}

impl Culprit for &Expression {
    type Blamed = Fault;
    fn blame(self, error: Error) -> Fault {
        Fault { error, span: self.span.clone() }
    }
}

impl Expression {
    pub fn as_name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// The expression with numbers in the place of some indices.
    pub fn with_indices(&self, indices: &[(String, i128)]) -> Expression {
        let all = |items: &[Expression]| items.iter().map(|it| it.with_indices(indices)).collect();
        let chain = |parts: &[(bool, Expression)]| {
            parts.iter().map(|(sign, it)| (*sign, it.with_indices(indices))).collect()
        };
        let spelled = |part: &str| match indices.iter().rfind(|entry| entry.0 == part).map(|entry| entry.1) {
            Some(negative @ ..0) => format!("({negative})"),
            value => value.map_or(part.to_string(), |it| it.to_string()),
        };
        let kind = match &self.kind {
            Kind::Name(name) => Kind::Name(name.split('_').map(spelled).join("_")),
            Kind::Index(name, items) => Kind::Index(name.clone(), all(items)),
            Kind::Call(name, items) if !items.iter().any(|it| matches!(it.kind, Kind::Relation(..))) => {
                Kind::Call(name.clone(), all(items))
            }
            Kind::Group(inner) => Kind::Group(Box::new(inner.with_indices(indices))),
            Kind::Negative(inner) => Kind::Negative(Box::new(inner.with_indices(indices))),
            Kind::Sum(terms) => Kind::Sum(chain(terms)),
            Kind::Product(factors) => Kind::Product(chain(factors)),
            Kind::Power(parts) => Kind::Power(Box::new(parts.each_ref().map(|it| it.with_indices(indices)))),
            other => other.clone(),
        };
        Expression { span: self.span.clone(), kind }
    }

    fn parts(&self) -> Vec<&Expression> {
        match &self.kind {
            Kind::Decimal(_) | Kind::Hexadecimal(_) | Kind::Name(_) => Vec::new(),
            Kind::Index(_, items) | Kind::Call(_, items) | Kind::List(items) => items.iter().collect(),
            Kind::Range(sides) | Kind::Relation(_, sides) | Kind::Power(sides) => sides.iter().collect(),
            Kind::Group(inner) | Kind::Negative(inner) => vec![inner],
            Kind::Sum(parts) | Kind::Product(parts) => parts.iter().map(|it| &it.1).collect(),
        }
    }

    /// Whether it, or any expression within it, is of some kind.
    pub fn has(&self, is_it: &dyn Fn(&Kind) -> bool) -> bool {
        is_it(&self.kind) || self.parts().iter().any(|part| part.has(is_it))
    }

    pub fn calls(&self, functions: &[&str]) -> bool {
        self.has(&|kind| matches!(kind, Kind::Call(name, _) if functions.contains(&&name[..])))
    }

    /// Whether a name stands in it, alone or as a subscript.
    pub fn mentions(&self, index: &str) -> bool {
        let is_in = |name: &str| name == index || name.split('_').any(|it| it == index);
        self.has(&|kind| matches!(kind, Kind::Name(name) if is_in(name)))
    }

    /// Whether a name stands in an exponent, an index or a range of it.
    pub fn counts_with(&self, index: &str) -> bool {
        self.has(&|kind| match kind {
            Kind::Name(name) => name.split('_').skip(1).any(|it| it == index),
            Kind::Power(parts) => parts[1].mentions(index),
            Kind::Index(_, indices) => indices.iter().any(|it| it.mentions(index)),
            Kind::Range(ends) => ends.iter().any(|it| it.mentions(index)),
            _ => false,
        })
    }

    pub fn ungrouped(&self) -> &Expression {
        if let Kind::Group(inner) = &self.kind { inner.ungrouped() } else { self }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chain = |parts: &[(bool, Expression)], signs: [&str; 2]| {
            let later =
                parts[1..].iter().map(|(second, part)| format!("{}{part}", signs[usize::from(*second)]));
            format!("{}{}", parts[0].1, later.format(""))
        };
        match &self.kind {
            Kind::Decimal(text) | Kind::Name(text) => out.write_str(text),
            Kind::Hexadecimal(digits) => write!(out, "0x{digits}"),
            Kind::Index(name, indices) if indices.iter().all(|it| is_digits(&it.to_string())) => {
                write!(out, "{name}{}", indices.iter().join("_"))
            }
            Kind::Index(name, indices) => write!(out, "{name}[{}]", indices.iter().join(", ")),
            Kind::Call(name, arguments) => write!(out, "{name}({})", arguments.iter().join(", ")),
            Kind::List(items) => write!(out, "[{}]", items.iter().join(", ")),
            Kind::Range(ends) => write!(out, "{}..{}", ends[0], ends[1]),
            Kind::Relation(symbol, sides) => {
                let spellings = [('≠', "!="), ('≤', "<="), ('≥', ">="), ('∈', "in"), ('∉', "not in")];
                let spelled = spellings.iter().find(|it| it.0 == *symbol).map(|it| it.1.to_string());
                write!(out, "{} {} {}", sides[0], spelled.unwrap_or(symbol.to_string()), sides[1])
            }
            Kind::Group(inner) if matches!(inner.kind, Kind::Decimal(_) | Kind::Name(_) | Kind::Group(_)) => {
                inner.fmt(out)
            }
            Kind::Group(inner) => write!(out, "({inner})"),
            Kind::Negative(inner) => write!(out, "-{inner}"),
            Kind::Sum(terms) => out.write_str(&chain(terms, [" + ", " - "])),
            Kind::Product(factors) => out.write_str(&chain(factors, ["*", "/"])),
            Kind::Power(parts) => write!(out, "{}^{}", parts[0], parts[1]),
        }
    }
}

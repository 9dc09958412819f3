//! Taking typed values out of the YAML tree, with errors that point into the file.

use itertools::Itertools;

use super::Node;
use crate::error::{Culprit, Error, error, excerpt, suggest};
use crate::input::text::digits::is_digits;
use crate::input::text::source::{Scalar, Source, Spot};

/// Other names of the key `check`.
const NAMES_OF_CHECK: [&str; 5] = ["parity_check", "h", "parity_check_matrix", "check_matrix", "paritycheck"];

/// A node with the key that it stands under.
#[derive(Clone, Copy)]
pub struct YamlValue<'a> {
    pub source: &'a Source,
    pub key: &'a Scalar,
    pub node: &'a Node,
}

/// A map whose keys are all known, each once.
pub struct Keys<'a>(Vec<(&'static str, YamlValue<'a>)>);

impl<'a> Keys<'a> {
    /// The value under a key, unless it is absent or blank.
    pub fn get(&self, key: &str) -> Option<YamlValue<'a>> {
        self.0.iter().find(|entry| entry.0 == key && !entry.1.node.is_blank()).map(|entry| entry.1)
    }

    /// The given keys that have a value, in the file's order.
    pub fn among(&self, keys: &[&str]) -> Vec<(&'static str, YamlValue<'a>)> {
        self.0.iter().filter(|entry| keys.contains(&entry.0) && !entry.1.node.is_blank()).copied().collect()
    }
}

impl<'a> Culprit for YamlValue<'a> {
    type Blamed = Error;
    fn blame(self, error: Error) -> Error {
        let Some(first) = self.node.first_scalar().filter(|it| !it.text.is_empty()) else {
            return error.at(self.key_spot());
        };
        let inner = |node: &&'a Node| if let Node::List(items) = node { items.first() } else { None };
        error.at_first_of(std::iter::successors(Some(self.node), inner).count() - 1, self.source.spot(first))
    }
}

impl<'a> YamlValue<'a> {
    pub fn key_spot(&self) -> Spot<'a> {
        self.source.spot(self.key)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match self.node {
            Node::Scalar(_) => "plain text",
            Node::List(_) => "a list",
            Node::Map(_) => "a map",
        };
        error!("`{}` needs {wanted} here, not {found}", excerpt(&self.key.text)).at(*self)
    }

    pub fn scalar(&self) -> Result<&'a Scalar, Error> {
        match self.node {
            Node::Scalar(scalar) => Ok(scalar),
            _ => Err(self
                .unexpected("a single value")
                .help("put it in quotes if it starts with `- `, `[` or `{`, or holds `: `")),
        }
    }

    /// A whole number up to `limit`.
    pub fn number(&self, limit: usize) -> Result<usize, Error> {
        whole_number(self.source, self.scalar()?, &self.key.text, limit)
    }

    /// The items of a list; a single value is a list of one.
    pub fn items(&self) -> Result<Vec<YamlValue<'a>>, Error> {
        match self.node {
            Node::List(items) => Ok(items.iter().map(|node| YamlValue { node, ..*self }).collect()),
            Node::Scalar(_) => Ok(vec![*self]),
            Node::Map(_) => Err(self.unexpected("a list").help("start each item with `- `")),
        }
    }

    pub fn entries(&self) -> Result<Vec<YamlValue<'a>>, Error> {
        match self.node {
            Node::Map(entries) => {
                Ok(entries.iter().map(|(key, node)| YamlValue { key, node, ..*self }).collect())
            }
            _ => Err(self.unexpected("`name: value` pairs").help("a colon needs a space after it")),
        }
    }

    /// The entries of a map with the given keys, in any letter case.
    pub fn keys(&self, known: &[&'static str]) -> Result<Keys<'a>, Error> {
        let mut found: Vec<(&'static str, YamlValue)> = Vec::new();
        for entry in self.entries()? {
            let typed = entry.key.text.trim().to_lowercase().replace(['-', ' '], "_");
            let typed = match &typed[..] {
                "stabilizers" => "stabilisers",
                typed if NAMES_OF_CHECK.contains(&typed) => "check",
                typed => typed,
            };
            let Some(&key) = known.iter().find(|&&key| key == typed) else {
                let error = error!("unknown key `{}`", excerpt(&entry.key.text));
                return Err(error.help(advice(typed, known)).at(entry.key_spot()));
            };
            if let Some((_, first)) = found.iter().find(|earlier| earlier.0 == key) {
                let line = self.source.line_at(first.key.offset);
                let error = error!("the key `{key}` is given twice, first on line {line}");
                return Err(error.help("keep one of the two").at(entry.key_spot()));
            }
            found.push((key, entry));
        }
        Ok(Keys(found))
    }
}

/// What to say of a key that is not among those `known`.
fn advice(typed: &str, known: &[&'static str]) -> String {
    let keys = || known.iter().copied();
    let of_checks = keys().find(|&key| key == "check" && typed.starts_with("parity") && typed.len() > 8);
    let alike = keys().find(|it| typed.len() > 2 && it.starts_with(&typed[..typed.floor_char_boundary(4)]));
    match of_checks.or(suggest(typed, keys())).or(alike) {
        Some(key) => format!("did you mean `{key}`?"),
        None => format!("the keys here are {}", keys().join(", ")),
    }
}

pub fn whole_number(source: &Source, scalar: &Scalar, what: &str, limit: usize) -> Result<usize, Error> {
    let (text, what) = (scalar.text.trim(), excerpt(what));
    let message = match text.parse::<usize>() {
        Ok(number) if number <= limit => return Ok(number),
        _ if is_digits(text) => format!("`{what}` is past the limit of {limit}"),
        _ => format!("`{what}` needs a whole number in digits, not `{}`", excerpt(text)),
    };
    Err(Error::new(message).at(source.spot(scalar)))
}

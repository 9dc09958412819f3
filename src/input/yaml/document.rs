//! Taking typed values out of the YAML tree, with errors that point into the file.

use itertools::Itertools;

use super::Node;
use crate::error::{Error, excerpt, suggest};
use crate::input::text::source::{Scalar, Source};

/// Other names of keys.
const ALIASES: [(&str, &str); 5] = [
    ("parity_check", "check"),
    ("h", "check"),
    ("parity_check_matrix", "check"),
    ("check_matrix", "check"),
    ("paritycheck", "check"),
];

/// A node with the key that it stands under.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub source: &'a Source,
    pub key: &'a Scalar,
    pub node: &'a Node,
}

/// A map whose keys are all known, each once.
pub struct Keys<'a>(Vec<(&'static str, Value<'a>)>);

impl<'a> Keys<'a> {
    /// The value under a key, unless it is absent or blank.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.0.iter().find(|entry| entry.0 == key && !entry.1.node.is_blank()).map(|entry| entry.1)
    }

    /// Those of the given keys that have a value, in the file's order.
    pub fn among(&self, keys: &[&str]) -> Vec<(&'static str, Value<'a>)> {
        self.0.iter().filter(|entry| keys.contains(&entry.0) && !entry.1.node.is_blank()).copied().collect()
    }
}

impl<'a> Value<'a> {
    pub fn blame(&self, error: Error) -> Error {
        self.source
            .blame(error, self.node.first_scalar().filter(|it| !it.text.is_empty()).unwrap_or(self.key))
    }

    pub fn blame_key(&self, error: Error) -> Error {
        self.source.blame(error, self.key)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match self.node {
            Node::Scalar(_) => "plain text",
            Node::List(_) => "a list",
            Node::Map(_) => "a map",
        };
        self.blame(Error::new(format!("`{}` needs {wanted} here, not {found}", excerpt(&self.key.text))))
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
    pub fn items(&self) -> Result<Vec<Value<'a>>, Error> {
        match self.node {
            Node::List(items) => Ok(items.iter().map(|node| Value { node, ..*self }).collect()),
            Node::Scalar(_) => Ok(vec![*self]),
            Node::Map(_) => Err(self.unexpected("a list").help("start each item with `- `")),
        }
    }

    pub fn entries(&self) -> Result<Vec<Value<'a>>, Error> {
        match self.node {
            Node::Map(entries) => {
                Ok(entries.iter().map(|(key, node)| Value { key, node, ..*self }).collect())
            }
            _ => Err(self.unexpected("`name: value` pairs").help("a colon needs a space after it")),
        }
    }

    /// The entries of a map with the given keys, in any letter case.
    pub fn keys(&self, known: &[&'static str]) -> Result<Keys<'a>, Error> {
        let mut found: Vec<(&'static str, Value)> = Vec::new();
        for entry in self.entries()? {
            let typed = entry.key.text.trim().to_lowercase().replace(['-', ' '], "_");
            let typed =
                ALIASES.iter().find(|alias| alias.0 == typed).map_or(typed, |alias| alias.1.to_string());
            let Some(&key) = known.iter().find(|&&key| key == typed) else {
                let of_checks = known
                    .iter()
                    .copied()
                    .find(|&key| key == "check" && typed.starts_with("parity") && typed.len() > 8);
                let help = match of_checks.or(suggest(&typed, known.iter().copied())).or(known
                    .iter()
                    .copied()
                    .find(|it| typed.len() > 2 && it.starts_with(&typed[..typed.floor_char_boundary(4)])))
                {
                    Some(key) => format!("did you mean `{key}`?"),
                    None => format!("the keys here are {}", known.iter().join(", ")),
                };
                return Err(entry.blame_key(
                    Error::new(format!("unknown key `{}`", excerpt(&entry.key.text))).help(help),
                ));
            };
            if let Some((_, first)) = found.iter().find(|earlier| earlier.0 == key) {
                let message = format!(
                    "the key `{key}` is given twice, first on line {}",
                    self.source.line_at(first.key.offset)
                );
                return Err(entry.blame_key(Error::new(message).help("keep one of the two")));
            }
            found.push((key, entry));
        }
        Ok(Keys(found))
    }
}

pub fn whole_number(source: &Source, scalar: &Scalar, what: &str, limit: usize) -> Result<usize, Error> {
    let (text, what) = (scalar.text.trim(), excerpt(what));
    let message = match text.parse::<usize>() {
        Ok(number) if number <= limit => return Ok(number),
        _ if is_digits(text) => format!("`{what}` is past the limit of {limit}"),
        _ => format!("`{what}` needs a whole number in digits, not `{}`", excerpt(text)),
    };
    Err(source.blame(Error::new(message), scalar))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

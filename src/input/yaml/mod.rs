//! YAML and JSON as a tree of scalars that keep the text typed. Only this module uses serde_yaml.
//!
//! serde_yaml gives a scalar's own text only when asked for a string, so a document is read twice:
//! once for its shape, then for its text. A borrowed string also tells where it stands.

mod disguise;
pub mod document;

use std::cell::Cell;
use std::fmt;

use itertools::Itertools;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::limits;
use super::text::source::{Scalar, Source, offset_in};
use crate::error::{Error, error};

#[derive(Clone, Debug)]
pub enum Node {
    Scalar(Scalar),
    List(Vec<Node>),
    Map(Vec<(Scalar, Node)>),
}

impl Node {
    /// The first scalar within, to point errors at.
    pub fn first_scalar(&self) -> Option<&Scalar> {
        match self {
            Node::Scalar(scalar) => Some(scalar),
            Node::List(items) => items.iter().find_map(Node::first_scalar),
            Node::Map(entries) => entries.first().map(|entry| &entry.0),
        }
    }

    /// Every value within.
    pub fn scalars(&self) -> Vec<&Scalar> {
        match self {
            Node::Scalar(scalar) => vec![scalar],
            Node::List(items) => items.iter().flat_map(Node::scalars).collect(),
            Node::Map(entries) => entries.iter().flat_map(|entry| entry.1.scalars()).collect(),
        }
    }

    pub fn as_scalar(&self) -> Option<&Scalar> {
        if let Node::Scalar(scalar) = self { Some(scalar) } else { None }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Node::Scalar(scalar) if matches!(scalar.text.trim(), "" | "~" | "null"))
    }
}

pub fn parse(source: &Source) -> Result<Node, Error> {
    check_size(source)?;
    let disguises = |typed: String| {
        let readings =
            [disguise::pasted_matrices(&typed), typed.clone()].map(|text| disguise::commas_in_calls(&text));
        readings.into_iter().chain([typed]).flat_map(|text| [disguise::subscripts(&text), text])
    };
    let aligned =
        std::iter::once_with(|| disguise::aligned_blocks(&source.text)).filter(|it| *it != source.text);
    let readings = [source.text.clone()].into_iter().chain(aligned).flat_map(disguises);
    let mut refusal = None;
    for text in readings.unique() {
        match read(&text, &source.text) {
            Ok(node) => return Ok(node),
            Err(refused) => refusal = refusal.or(Some(refused)),
        }
    }
    Err(refusal.map_or(error!("the file is not readable YAML"), |it| explain(&it, source)))
}

/// Refuses what would take the YAML parser long or much memory, before it starts.
fn check_size(source: &Source) -> Result<(), Error> {
    let Source { name, text, .. } = source;
    let separators = text.bytes().filter(|byte| b",\n:[{".contains(byte)).count();
    if text.len() > limits::YAML_BYTES || separators > limits::YAML_VALUES {
        let (size, values) = (limits::YAML_BYTES >> 20, limits::YAML_VALUES);
        return Err(error!("{name} is past the limit for YAML of {size} MiB and {values} values")
            .help("give a long list of words as a text file, one word a line"));
    }
    let (mut depth, mut dashes) = (0usize, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'-' | b'?' if text.as_bytes().get(at + 1) == Some(&b' ') => dashes += 1,
            b' ' => {}
            _ => dashes = 0,
        }
        if depth.max(dashes) > limits::NESTING {
            let message = format!("brackets or lists are nested past the limit of {}", limits::NESTING);
            return Err(Error::new(message).at_bytes(name, text, at..at + 1));
        }
    }
    Ok(())
}

fn explain(refused: &serde_yaml::Error, source: &Source) -> Error {
    let full = refused.to_string();
    let cause = full.split(" at line ").next().unwrap_or("");
    let offset = refused.location().map(|location| location.index());
    let line = offset.and_then(|at| source.text.lines().nth(source.line_at(at) - 1)).unwrap_or("");
    let help = if cause.contains("limit") {
        "write the values out, or use `let` in the place of aliases"
    } else if line.starts_with('\t') || line.trim_start_matches(' ').starts_with('\t') {
        "indent with spaces: YAML does not allow tabs there"
    } else {
        "check the indentation and the brackets, \
         and put quotes around a value that holds `: `, `#` or brackets"
    };
    let cause: String = cause.chars().take(200).collect();
    let error = error!("{} is not readable YAML: {cause}", source.name).help(help);
    offset.into_iter().fold(error, |error, at| error.at_bytes(&source.name, &source.text, at..at + 1))
}

/// Reads `text`; scalars take their characters from `typed`, which has the same offsets.
fn read(text: &str, typed: &str) -> Result<Node, serde_yaml::Error> {
    // Aliases may repeat a part of the file, but not multiply it.
    let (values, bytes) =
        (Cell::new(100_000 + text.len().min(limits::YAML_VALUES)), Cell::new((1 << 20) + 2 * text.len()));
    let mut found = None;
    for (first, second) in
        serde_yaml::Deserializer::from_str(text).zip(serde_yaml::Deserializer::from_str(text))
    {
        let shape = ShapeSeed { values: &values, bytes: &bytes }.deserialize(first)?;
        let cursor = Cell::new(0);
        let node = TextSeed { shape: &shape, text, typed, cursor: &cursor }.deserialize(second);
        // An empty document, as a trailing `---` leaves, is no second family.
        let Some(node) = (if let Shape::Scalar = shape { node.ok() } else { Some(node?) }) else { continue };
        if !node.is_blank() && found.replace(node).is_some() {
            return Err(de::Error::custom("it holds more than one document; give each family a file"));
        }
    }
    Ok(found.unwrap_or(Node::Scalar(Scalar::default())))
}

enum Shape {
    Scalar,
    List(Vec<Shape>),
    Map(Vec<Shape>),
}

#[derive(Clone, Copy)]
struct ShapeSeed<'a> {
    values: &'a Cell<usize>,
    bytes: &'a Cell<usize>,
}

fn draw<E: de::Error>(left: &Cell<usize>, amount: usize) -> Result<(), E> {
    left.set(left.get().checked_sub(amount).ok_or_else(|| E::custom("its aliases expand past the limit"))?);
    Ok(())
}

impl<'de> DeserializeSeed<'de> for ShapeSeed<'_> {
    type Value = Shape;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Shape, D::Error> {
        draw(self.values, 1)?;
        input.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident($($value:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $value)?) -> Result<Shape, E> {
            Ok(Shape::Scalar)
        })*
    };
}

impl<'de> Visitor<'de> for ShapeSeed<'_> {
    type Value = Shape;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a value without a `!` tag")
    }

    visit_scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));
    visit_scalars!(visit_f64(f64), visit_unit(), visit_none());

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Shape, E> {
        draw(self.bytes, text.len()).map(|()| Shape::Scalar)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Shape, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(self).transpose())
            .collect::<Result<_, _>>()
            .map(Shape::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Shape, A::Error> {
        let mut shapes = Vec::new();
        while let Some((_, shape)) = entries.next_entry_seed(self, self)? {
            shapes.push(shape);
        }
        Ok(Shape::Map(shapes))
    }
}

#[derive(Clone, Copy)]
struct TextSeed<'a> {
    shape: &'a Shape,
    text: &'a str,
    typed: &'a str,
    /// The end of the last scalar found.
    cursor: &'a Cell<usize>,
}

impl<'de> DeserializeSeed<'de> for TextSeed<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Node, D::Error> {
        match self.shape {
            Shape::Scalar => input.deserialize_str(self),
            Shape::List(_) => input.deserialize_seq(self),
            Shape::Map(_) => input.deserialize_map(self),
        }
    }
}

impl TextSeed<'_> {
    fn children(&self) -> impl Iterator<Item = Self> {
        let (Shape::List(shapes) | Shape::Map(shapes)) = self.shape else {
            return None.into_iter().flatten();
        };
        Some(shapes.iter().map(|shape| TextSeed { shape, ..*self })).into_iter().flatten()
    }
}

impl<'de> Visitor<'de> for TextSeed<'_> {
    type Value = Node;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("plain text")
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Node, E> {
        if let Some(offset) = offset_in(self.text, value) {
            self.cursor.set(offset + value.len());
            let text = self.typed.get(offset..offset + value.len()).unwrap_or(value);
            return Ok(Node::Scalar(Scalar { text: text.to_string(), offset }));
        }
        // A folded or escaped scalar is a copy; it starts where its first word next stands.
        let rest = self.text.get(self.cursor.get()..).unwrap_or("");
        let near = &rest[..rest.floor_char_boundary(2000)];
        let offset =
            self.cursor.get() + value.split_whitespace().next().and_then(|word| near.find(word)).unwrap_or(0);
        self.cursor.set(self.text.floor_char_boundary(offset + value.trim().len()));
        let typed = self.typed.get(offset..).unwrap_or("").chars().filter(|it| !it.is_whitespace());
        let mut typed = typed.peekable();
        let undisguise = |it: char| {
            let original = typed.next_if(|_| !it.is_whitespace());
            original.filter(|&original| disguise::stand_in(original) == it).unwrap_or(it)
        };
        Ok(Node::Scalar(Scalar { text: value.chars().map(undisguise).collect(), offset }))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        let nodes = self.children().filter_map(|seed| items.next_element_seed(seed).transpose());
        nodes.collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        let mut map = Vec::new();
        for seed in self.children() {
            if let Some((Node::Scalar(key), value)) =
                entries.next_entry_seed(TextSeed { shape: &Shape::Scalar, ..self }, seed)?
            {
                map.push((key, value));
            }
        }
        Ok(Node::Map(map))
    }
}

//! The keys that declare names: `sizes`, `shifts`, `parameters`, `message` and `let`.

use itertools::Itertools;

use super::{forms, matrices};
use crate::error::{Blame, Error, error, excerpt};
use crate::input::expression::{Scope, Value};
use crate::input::limits;
use crate::input::text::names::{self, Role};
use crate::input::text::separators::split_outside_brackets;
use crate::input::text::source::Scalar;
use crate::input::yaml::Node;
use crate::input::yaml::document::YamlValue;

/// The entries of a map, or of a list of maps, each with its name.
pub fn named_entries(value: YamlValue<'_>) -> Result<Vec<(String, YamlValue<'_>)>, Error> {
    let maps = if matches!(value.node, Node::List(_)) { value.items()? } else { vec![value] };
    let entries: Vec<YamlValue> = maps.iter().map(YamlValue::entries).flatten_ok().try_collect()?;
    entries
        .into_iter()
        .map(|entry| Ok((names::whole(&entry.key.text).at(entry.key_spot())?, entry)))
        .collect()
}

/// Each size may use earlier ones. Those in `set` take their value from there.
pub fn sizes(
    value: YamlValue,
    set: &[(String, i128)],
    scope: &mut Scope,
) -> Result<Vec<(String, i128)>, Error> {
    let declare = |(name, entry): (String, YamlValue)| {
        let typed = scope.whole_number(entry.source, entry.scalar()?)?;
        let size = set.iter().rev().find(|it| it.0 == name).map_or(typed, |it| it.1);
        scope.names.declare(&name, Role::Size, Value::whole(size)).at(entry.key_spot())?;
        Ok((name, size))
    };
    named_entries(value)?.into_iter().map(declare).collect()
}

pub fn shifts(value: YamlValue, scope: &mut Scope) -> Result<(), Error> {
    let order =
        |(name, entry): (String, YamlValue)| Ok((name, scope.whole_number(entry.source, entry.scalar()?)?));
    let shifts: Vec<_> = named_entries(value)?.into_iter().map(order).collect::<Result<_, Error>>()?;
    scope.declare_shifts(&shifts).at(value)
}

pub fn abbreviations(value: YamlValue, scope: &mut Scope) -> Result<(), Error> {
    named_entries(value)?.into_iter().try_for_each(|(name, entry)| {
        let value = if matches!(entry.node, Node::Scalar(_)) {
            forms::read_check(entry, scope)?
        } else {
            matrices::read_any(entry, scope)?
        };
        if scope.ranged.is_used() && entry.node.scalars().iter().any(|it| scope.varies(&it.text)) {
            scope.ranged.varying.push(name.clone());
        }
        scope.names.declare(&name, Role::Abbreviation, value).at(entry.key_spot())
    })
}

/// The names, ranges and arrays in a list or a line.
fn parts(value: YamlValue) -> Result<Vec<Scalar>, Error> {
    let mut found = Vec::new();
    for item in value.items()? {
        let scalar = item.scalar()?;
        let has_range =
            |part: &str| (part.contains(['.', '…']) && !part.contains('[')) || split_at_in(part).is_some();
        let parts = split_outside_brackets(&scalar.text, ",;\n").flat_map(|part| {
            split_outside_brackets(part, if has_range(part) { "" } else { " \t" }).map(str::trim)
        });
        found.extend(parts.filter(|part| !part.is_empty()).map(|part| scalar.part(part)));
    }
    Ok(found)
}

/// The two sides of `e in 1..7`.
fn split_at_in(text: &str) -> Option<(&str, &str)> {
    let is_range = |sides: &(&str, &str)| sides.1.contains(['.', '…', '[', '{', '(']);
    let sides = [" in ", "∈", "\\in "].into_iter().find_map(|word| text.split_once(word)).filter(is_range);
    sides.map(|(names, range)| (names.trim(), range.trim()))
}

fn names_in(part: &Scalar) -> Result<Vec<String>, Error> {
    names::range(&part.text).unwrap_or_else(|| Ok(vec![names::whole(&part.text)?]))
}

pub fn parameters(value: YamlValue, scope: &mut Scope) -> Result<(), Error> {
    let mut last_of_the_field = None;
    for whole in parts(value)? {
        let (part, range) = split_at_in(&whole.text)
            .map_or((whole.clone(), None), |it| (whole.part(it.0), Some(whole.part(it.1))));
        let range = range.map(|it| scope.integer_range(value.source, &it)).transpose()?;
        scope.keeps_tables |= range.is_some();
        match names_in(&part) {
            Err(_) if part.text.ends_with(']') && part.text.contains(['.', '…']) => {
                scope.declare_array(value.source, &part, range.as_ref())?
            }
            names => names
                .and_then(|names| {
                    names.iter().try_for_each(|name| scope.declare_in(name, range.as_ref()).map(drop))
                })
                .at(value.source.spot(&part))?,
        }
        // In a paper, "a, b in 0..5" is about both.
        if let Some(before) =
            std::mem::replace(&mut last_of_the_field, range.is_none().then(|| part.text.clone()))
            && range.is_some()
        {
            let (before, own) = (excerpt(&before), excerpt(&part.text));
            scope
                .notes
                .state(format!("`{before}` ranges over the field; the range after `{own}` is its own."));
        }
    }
    Ok(())
}

/// The names of the message variables, each with the text that it came from.
pub fn message(value: YamlValue) -> Result<Vec<(String, Scalar)>, Error> {
    let mut found = Vec::new();
    for part in parts(value)? {
        let names = names_in(&part).at(value.source.spot(&part))?;
        found.extend(names.into_iter().map(|name| (name, part.clone())));
        if found.len() > limits::DIMENSION {
            return Err(error!("there are more names than the limit of {}", limits::DIMENSION)
                .at(value.source.spot(&part)));
        }
    }
    Ok(found)
}

//! From a source to a family, or to a bare list of words.

use std::path::Path;
use std::sync::Arc;

use super::document::Value;
use super::field_spec::FieldSpec;
use super::forms::{self, CODE_KEYS};
use super::source::{Scalar, Source};
use super::systematic::words_encoder;
use super::yaml::{self, Node};
use super::{family_file, pasted, qdistrnd, sparse, word_file};
use crate::error::Error;
use crate::family::{Family, Form, Overrides, Recipe, RowsAs};

pub struct Input {
    /// If the words are not systematic, its encoder is only a list of them, with k = 0.
    pub family: Family,
    /// Why the input is a bare list of words and no family.
    pub not_systematic: Option<Error>,
    /// What was passed over, for standard error. Notes on what the code was taken to be are the family's.
    pub notes: Vec<String>,
}

impl Input {
    pub fn read(source: &Source, overrides: &Overrides) -> Result<Input, Error> {
        let field = overrides.field.as_deref().map(FieldSpec::parse).transpose()?;
        if is_table(source) {
            return read_table(source, field, overrides);
        }
        if overrides.rows_as.is_some() {
            return Err(Error::new(format!(
                "--as is for files of rows, and {} is a family file",
                source.name
            ))
            .help("there, the key says what the rows are"));
        }
        let (node, key) = (yaml::parse(source)?, Scalar::default());
        let document = Value { source, key: &key, node: &node };
        if !matches!(node, Node::Map(_)) {
            let error = Error::new(format!("{} is not a family: it has no `key: value` lines", source.name));
            return Err(document
                .blame(error.help(format!("a family needs `field`, and one of {}", CODE_KEYS.join(", ")))));
        }
        let (mut family, not_systematic) = family_file::read(document, stem(source), field, overrides)?;
        family.recipe = (!family.sizes.is_empty()).then(|| {
            Arc::new(Recipe {
                name: source.name.clone(),
                text: source.text.clone(),
                overrides: overrides.clone(),
            })
        });
        Ok(Input { family, not_systematic, notes: Vec::new() })
    }

    pub fn into_family(self) -> Result<Family, Error> {
        self.not_systematic.map_or(Ok(self.family), Err)
    }
}

fn extension(source: &Source) -> String {
    Path::new(&source.name).extension().map_or(String::new(), |it| it.to_string_lossy().to_lowercase())
}

/// Whether a file holds rows and no keys.
fn is_table(source: &Source) -> bool {
    let has_keys = source.text.contains(':');
    let is_yaml_line = |line: &str| {
        let key = line
            .split_once(':')
            .filter(|parts| !parts.1.starts_with('='))
            .map(|parts| parts.0.trim().trim_matches(['"', '\'']).to_lowercase());
        (line.starts_with('{') && has_keys)
            || key.is_some_and(|key| CODE_KEYS.contains(&&key[..]) || key == "field" || key == "k")
    };
    match &extension(source)[..] {
        "yaml" | "yml" | "json" => false,
        "csv" | "tsv" | "mtx" | "alist" => true,
        _ => !source.text.lines().map(str::trim_start).any(is_yaml_line),
    }
}

fn stem(source: &Source) -> String {
    Path::new(&source.name).file_stem().map_or("family".into(), |stem| stem.to_string_lossy().into_owned())
}

fn read_table(source: &Source, field: Option<FieldSpec>, overrides: &Overrides) -> Result<Input, Error> {
    let (is_market, is_alist) = (
        sparse::is_market(source) || extension(source) == "mtx",
        sparse::is_alist(source) || extension(source) == "alist",
    );
    let stated = pasted::stated(&source.text);
    let key = match overrides.rows_as {
        None | Some(RowsAs::Words) if is_market || is_alist => {
            let error = Error::new(format!(
                "{} holds a matrix, and does not say what it is to the code",
                source.name
            ));
            return Err(error.help("add `--as generator`, `--as check`, `--as parity` or `--as layer`"));
        }
        None if stated.is_generator => "generator",
        None | Some(RowsAs::Words) => "words",
        Some(RowsAs::Generator) => "generator",
        Some(RowsAs::Check) => "check",
        Some(RowsAs::Parity) => "parity",
        Some(RowsAs::Layer) => "layer",
    };
    let no_field = || {
        Error::new(format!(
            "{} is read as {}, which needs a field",
            source.name,
            if key == "words" { "a list of words" } else { "a matrix" }
        ))
        .help("add --field, as in `--field 2`; a family file has `field:` and a key such as `generator:`")
    };
    let entries = is_market.then(|| qdistrnd::Entries::read(source, overrides)).transpose()?.flatten();
    let field = stated.check_key(key).and_then(|()| {
        match entries.as_ref().map(|it| &it.field).or(stated.field.as_ref()) {
            Some(stated) => stated.completing(field).map(Some),
            None => Ok(field),
        }
    });
    let mut scope = field
        .map_err(|error| error.within(&source.name))?
        .ok_or_else(no_field)?
        .scope(overrides.integers, source.text.len());
    let (form, not_systematic, notes) = match key {
        _ if is_market => {
            (forms::of_matrix(key, sparse::market(source, entries.as_ref(), &mut scope)?)?, None, Vec::new())
        }
        _ if is_alist => (forms::of_matrix(key, sparse::alist(source)?)?, None, Vec::new()),
        "words" => {
            let (grid, mut notes) = word_file::read(source, &mut scope)?;
            let as_matrix = "if they are the rows of a matrix, add `--as generator` or `--as check`";
            let could_be_matrix =
                overrides.rows_as.is_none() && (1..=grid.width).contains(&grid.offsets.len());
            notes.extend(could_be_matrix.then(|| {
                format!("the rows of {} are read as all words of a code; {as_matrix}", source.name)
            }));
            let (encoder, not_systematic) = words_encoder(grid, &scope, source)
                .map_err(|error| if could_be_matrix { error.help(as_matrix) } else { error })?;
            (Form::Expanded(encoder), not_systematic, notes)
        }
        _ => {
            let (grid, notes) = word_file::read(source, &mut scope)?;
            (forms::of_matrix(key, grid.to_rows())?, None, notes)
        }
    };
    let family =
        Family { is_layer: key == "layer", ..Family::new(stem(source), &scope, None, form, Vec::new()) };
    Ok(Input { family: family.settled(source.text.len())?, not_systematic, notes })
}

//! From a source to a family, or to a bare list of words.

use std::sync::Arc;

use super::family_file::field_spec::FieldSpec;
use super::family_file::forms::CODE_KEYS;
use super::text::source::{Scalar, Source};
use super::yaml::document::YamlValue;
use super::yaml::{self, Node};
use super::{family_file, table_file};
use crate::error::{Error, error};
use crate::family::{Family, Overrides, Recipe};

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
        let mut input = Input::without_recipe(source, overrides)?;
        let (name, text, overrides) = (source.name.clone(), source.text.clone(), overrides.clone());
        input.family.recipe = Arc::new(Recipe { name, text, overrides });
        Ok(input)
    }

    fn without_recipe(source: &Source, overrides: &Overrides) -> Result<Input, Error> {
        let field = overrides.field.as_deref().map(FieldSpec::parse).transpose()?;
        if is_table(source) {
            return table_file::read(source, field, overrides);
        }
        if overrides.css.is_some() {
            return Err(error!("--css is for two files of rows, and {} is a family file", source.name)
                .help("there, write `css: {x: HX, z: HZ}`"));
        } else if overrides.rows_as.is_some() {
            return Err(error!("--as is for files of rows, and {} is a family file", source.name)
                .help("there, the key says what the rows are"));
        }
        let (node, key) = (yaml::parse(source)?, Scalar::default());
        let document = YamlValue { source, key: &key, node: &node };
        if !matches!(node, Node::Map(_)) {
            let error = error!("{} is not a family: it has no `key: value` lines", source.name);
            return Err(error
                .help(format!("a family needs `field`, and one of {}", CODE_KEYS.join(", ")))
                .at(document));
        }
        let (family, not_systematic) = family_file::read(document, source.stem(), field, overrides)?;
        Ok(Input { family, not_systematic, notes: Vec::new() })
    }

    pub fn into_family(self) -> Result<Family, Error> {
        self.not_systematic.map_or(Ok(self.family), Err)
    }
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
    match &source.extension()[..] {
        "yaml" | "yml" | "json" => false,
        "csv" | "tsv" | "mtx" | "alist" => true,
        _ => !source.text.lines().map(str::trim_start).any(is_yaml_line),
    }
}

//! A family of codes, and how it is read.

pub(crate) mod catalogue;
mod document;
mod encoder;
mod expect;
mod expression;
mod field_spec;
mod limits;
mod matrices;
pub(crate) mod names;
mod reader;
mod rows;
mod settings;
mod source;
mod systematic;
mod table;
#[cfg(test)]
mod tests;
mod word_file;
mod yaml;

use std::path::Path;

pub(crate) use encoder::Encoder;
pub(crate) use expect::Expect;
pub(crate) use expression::Integers;
use expression::{Relation, Scope};
pub(crate) use reader::{Input, Overrides};
use settings::Origin;
pub(crate) use source::Source;
pub(crate) use table::Table;

use crate::algebra::notation::Notation;
use crate::algebra::{Field, Var};
use crate::count::Space;
use crate::error::Error;
use crate::split::{Condition, Truth};

/// The first message variable; parameters are numbered from 0.
pub(crate) const MESSAGE: Var = 1 << 20;

/// Codes over one finite field whose words depend polynomially on some parameters.
///
/// ```
/// let family = codefam::Family::parse("{field: 3, parameters: [a], k: 1, f: [a*x1]}")?;
/// assert_eq!(family.parameters(), ["a"]);
/// # Ok::<(), codefam::Error>(())
/// ```
#[derive(Clone)]
pub struct Family {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) field: Field,
    pub(crate) generator: String,
    integers: Option<Integers>,
    pub(crate) parameters: Vec<String>,
    pub(crate) message: Vec<String>,
    pub(crate) assumptions: Vec<Relation>,
    pub(crate) encoder: Encoder,
    pub(crate) expect: Option<Expect>,
    pub(crate) origin: Option<Origin>,
}

impl std::fmt::Debug for Family {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut summary = out.debug_struct("Family");
        summary.field("name", &self.name).field("field", &self.field).field("parameters", &self.parameters);
        summary.finish_non_exhaustive()
    }
}

impl Family {
    /// Reads a family file, in YAML or JSON.
    pub fn load(path: impl AsRef<Path>) -> Result<Family, Error> {
        Input::read(&Source::open(path.as_ref())?, &Overrides::default())?.into_family()
    }

    /// Reads the text of a family file.
    pub fn parse(text: &str) -> Result<Family, Error> {
        Input::read(&Source::new("family.yaml", text), &Overrides::default())?.into_family()
    }

    /// Reads the text of a family file over another field, given as under `field`: `"2^8"`, say.
    pub fn parse_over(text: &str, field: &str) -> Result<Family, Error> {
        let overrides = Overrides { field: Some(field.to_string()), integers: None };
        Input::read(&Source::new("family.yaml", text), &overrides)?.into_family()
    }

    /// A family of the built-in catalogue, such as `"hadamard-4-gf16"`.
    pub fn from_catalogue(name: &str) -> Result<Family, Error> {
        Input::read(&Source::new(&format!("{name}.yaml"), catalogue::text(name)?), &Overrides::default())?
            .into_family()
    }

    /// The family's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the parameters that are not fixed.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    fn new(name: String, scope: Scope, message: Option<Vec<String>>, encoder: Encoder) -> Family {
        let Scope { field, generator, integers, parameters, .. } = scope;
        let (description, assumptions, expect, origin) = Default::default();
        let mut family = Family {
            name,
            description,
            field,
            generator,
            integers,
            parameters,
            message: Vec::new(),
            assumptions,
            encoder,
            expect,
            origin,
        };
        family.message = message.unwrap_or_else(|| family.new_names("x", family.encoder.k()));
        family
    }

    fn uses_name(&self, name: &str) -> bool {
        let whole = self.origin.as_ref().map_or(self, |origin| &origin.family);
        whole.parameters.iter().chain(&self.message).any(|used| used == name)
    }

    /// `stem1, stem2, ...`, with the stem doubled until no name is taken.
    pub(crate) fn new_names(&self, stem: &str, count: usize) -> Vec<String> {
        let names: Vec<String> = (1..=count).map(|i| format!("{stem}{i}")).collect();
        let taken: rustc_hash::FxHashSet<&String> =
            self.parameters.iter().chain(&self.message).chain([&self.generator]).collect();
        if names.iter().any(|name| taken.contains(name)) {
            self.new_names(&format!("{stem}{}", &stem[..1]), count)
        } else {
            names
        }
    }

    /// The family with its generator called `g`, unless that name has another use.
    pub(crate) fn with_standard_generator(mut self) -> Family {
        if !self.uses_name("g") {
            self.generator = "g".to_string();
        }
        self
    }

    pub(crate) fn space(&self) -> Space {
        Space { field: self.field.clone(), dimension: self.parameters.len() }
    }

    pub(crate) fn assumed(&self) -> Condition {
        let mut condition = Condition::default();
        self.assumptions
            .iter()
            .for_each(|it| condition.require(Truth::new(it.poly.clone(), it.zero, &self.field)));
        condition
    }

    pub(crate) fn notation(&self) -> Notation {
        let names = (0..).zip(self.parameters.clone()).chain((MESSAGE..).zip(self.message.clone())).collect();
        Notation { field: self.field.clone(), generator: self.generator.clone(), names }
    }
}

//! From text to a [`Family`]: encodings, YAML, expressions, matrices as people paste them, and the catalogue.

mod assemble;
pub(crate) mod catalogue;
mod expression;
mod family_file;
pub(crate) mod limits;
mod notes;
mod pasted;
mod paulis;
mod reader;
mod rows;
mod sparse_file;
mod table_file;
#[cfg(test)]
mod tests;
mod text;
mod yaml;

use std::path::Path;

use crate::error::Error;
use crate::family::{Family, Overrides};
#[cfg(feature = "python")]
pub(crate) use assemble::objects::Objects;
pub(crate) use reader::Input;
pub(crate) use text::separators::split_outside_brackets;
pub(crate) use text::source::Source;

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
        let overrides = Overrides { field: Some(field.to_string()), ..Overrides::default() };
        Input::read(&Source::new("family.yaml", text), &overrides)?.into_family()
    }

    /// The name and the description of each built-in family.
    pub(crate) fn described_catalogue() -> Result<Vec<(&'static str, String)>, Error> {
        let described = |(name, _)| Ok((name, Family::from_catalogue(name)?.description.unwrap_or_default()));
        catalogue::entries().into_iter().map(described).collect()
    }

    /// A family of the built-in catalogue, such as `"hadamard-4-gf16"`.
    pub fn from_catalogue(name: &str) -> Result<Family, Error> {
        Input::read(&Source::new(&format!("{name}.yaml"), catalogue::text(name)?), &Overrides::default())?
            .into_family()
    }
}

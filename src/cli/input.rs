//! From FILE and its flags to a family.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{arguments, remark};
use crate::error::{Error, error, suggest};
use crate::family::{Family, Overrides};
use crate::input::{Input, Source, catalogue};
use crate::report::Format;

/// A file, standard input, or else a family of the catalogue.
pub fn source(path: &Path) -> Result<Source, Error> {
    let name = path.to_string_lossy();
    if name == "-" {
        return Source::read("stdin", std::io::stdin().lock());
    }
    match catalogue::text(&name) {
        Ok(text) if !path.is_file() => Ok(Source::new(&format!("{name}.yaml"), text)),
        _ if path.exists() => Source::open(path),
        _ => Source::open(path).map_err(|error| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            match suggest(&stem, catalogue::entries().iter().map(|entry| entry.0)) {
                Some(near) => error.help(format!("the built-in family `{near}` goes by that name alone")),
                None => error.help("`codefam catalogue` lists the built-in families"),
            }
        }),
    }
}

/// The same, with a note if the encoding had to be guessed.
fn decoded(path: &Path) -> Result<Source, Error> {
    let source = source(path)?;
    if let Some(encoding) = source.legacy_encoding {
        remark(&format!("{} is not UTF-8, and is read as {encoding}", source.name));
    }
    Ok(source)
}

/// A saved report may be larger than any family file.
pub fn saved_report(path: &Path) -> Result<String, Error> {
    let is_piped = path == Path::new("-");
    let text =
        if is_piped { std::io::read_to_string(std::io::stdin()) } else { std::fs::read_to_string(path) };
    let text = text.map_err(|cause| error!("cannot read {}: {cause}", path.display()))?;
    Ok(text.trim_start_matches('\u{feff}').to_string())
}

impl arguments::Input {
    pub fn family(&self, format: Format) -> Result<Family, Error> {
        self.adjusted(self.read()?.into_family()?, format)
    }

    /// The family, or any list of distinct words.
    pub fn family_or_list(&self, format: Format) -> Result<Family, Error> {
        self.adjusted(self.read()?.family, format)
    }

    pub fn files(&self) -> Vec<&PathBuf> {
        [&self.file].into_iter().chain(&self.css).collect()
    }

    pub fn overrides(&self) -> Result<Overrides, Error> {
        let arguments::Input { integers, rows_as, .. } = *self;
        let css = self.css.as_deref().map(decoded).transpose()?.map(|it| Arc::new((it.name, it.text)));
        Ok(Overrides { field: self.field.clone(), integers, rows_as, sizes: Vec::new(), css })
    }

    pub fn source(&self) -> Result<Source, Error> {
        decoded(&self.file)
    }

    fn read(&self) -> Result<Input, Error> {
        let input = Input::read(&self.source()?, &self.overrides()?)?;
        input.notes.iter().for_each(|note| remark(note));
        Ok(input)
    }

    fn adjusted(&self, family: Family, format: Format) -> Result<Family, Error> {
        let family = if self.set.is_empty() { family } else { family.set(&self.set.join(","))? };
        Ok(if format == Format::Json { family.with_standard_generator() } else { family })
    }
}

/// Puts doubts on standard error, where the output has no room for the notes that a report carries.
pub fn warn_of<'a>(doubts: impl Iterator<Item = &'a String>) {
    doubts.for_each(|doubt| remark(doubt));
}

//! The families built into the binary.

use include_dir::{Dir, include_dir};

use crate::error::{Error, error, excerpt, suggest};

static FAMILIES: Dir = include_dir!("$CARGO_MANIFEST_DIR/families");

/// (name, text) of each family, by name.
pub fn entries() -> Vec<(&'static str, &'static str)> {
    let entry = |file: &'static include_dir::File| {
        Some((file.path().to_str()?.strip_suffix(".yaml")?, file.contents_utf8()?))
    };
    let mut entries: Vec<_> = FAMILIES.files().filter_map(entry).collect();
    entries.sort_unstable();
    entries
}

pub fn text(name: &str) -> Result<&'static str, Error> {
    let entries = entries();
    entries.iter().find(|entry| entry.0 == name).map(|entry| entry.1).ok_or_else(|| {
        let error = error!("the catalogue has no family `{}`", excerpt(name));
        match suggest(name, entries.iter().map(|entry| entry.0)) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error.help("`codefam catalogue` lists them"),
        }
    })
}

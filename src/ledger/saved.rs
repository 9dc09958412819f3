//! Reading what earlier runs, of any release, have left in a folder.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use smallvec::SmallVec;

use super::{EXTENSION, FORMAT, Format, Request, format_1, lines};
use crate::error::{Error, error, excerpt};

/// A format, a key and a piece.
type Place = (Format, u128, usize);

#[derive(Default)]
pub struct Saved {
    /// A result that was done again may stand beside the one that failed its check.
    results: FxHashMap<Place, SmallVec<[Box<str>; 1]>>,
    pub damaged: usize,
    /// The pieces of format 1, whether or not they can be trusted.
    pub in_format_1: usize,
}

#[derive(Deserialize)]
struct Header {
    name: String,
    family: String,
    options: String,
}

/// How the lines after a header are read.
#[derive(Clone, Copy)]
struct Reading {
    format: Format,
    salt: u32,
    is_usable: bool,
}

const CURRENT: Reading = Reading { format: Format::Current, salt: 0, is_usable: true };

impl Saved {
    /// All of the folder, unless `goes_on` says false before.
    pub fn read(folder: &Path, request: &Request, goes_on: &dyn Fn() -> bool) -> Result<Saved, Error> {
        let failed = |path: &Path, cause: io::Error| {
            error!("cannot read the state in {}: {}", path.display(), cause.kind())
        };
        let (mut saved, mut line) = (Saved::default(), Vec::new());
        for entry in fs::read_dir(folder).map_err(|cause| failed(folder, cause))? {
            let path = entry.map_err(|cause| failed(folder, cause))?.path();
            if path.extension().is_none_or(|it| it != EXTENSION) {
                continue;
            } else if !path.is_file() {
                return Err(error!("{} is not a file of saved state", path.display())
                    .help("move it out of the folder"));
            }
            let (mut file, mut reading) =
                (BufReader::new(File::open(&path).map_err(|cause| failed(&path, cause))?), CURRENT);
            while lines::next(&mut file, &mut line, goes_on).map_err(|cause| failed(&path, cause))? {
                let result = lines::unsealed(reading.salt, &line);
                if result.and_then(|text| saved.add(text, reading, request)).is_some() {
                    continue;
                }
                match lines::unsealed(0, &line).and_then(|text| serde_json::from_str(text).ok()) {
                    Some(header) => {
                        reading = reading_after(&header, request).map_err(|whose| refusal(&path, &whose))?
                    }
                    None => saved.damaged += 1,
                }
            }
        }
        Ok(saved)
    }

    /// `None` if the text is no result.
    fn add(&mut self, text: &str, reading: Reading, request: &Request) -> Option<()> {
        let mut parts = text.splitn(3, ' ');
        let place =
            (reading.format, u128::from_str_radix(parts.next()?, 16).ok()?, parts.next()?.parse().ok()?);
        let result = parts.next()?;
        self.in_format_1 +=
            usize::from(reading.format == Format::First && !self.results.contains_key(&place));
        let may_be_of_another_field =
            reading.format == Format::First && !request.has_one_field && format_1::is_of_a_search(result);
        let known = self.results.entry(place).or_default();
        if reading.is_usable && !may_be_of_another_field && known.iter().all(|it| **it != *result) {
            known.push(result.into());
        }
        Some(())
    }

    pub fn get(&self, format: Format, key: u128, piece: usize) -> impl Iterator<Item = &str> {
        self.results.get(&(format, key, piece)).into_iter().flatten().map(|it| &**it)
    }
}

/// `Err` says whose state the file is, if not this request's.
fn reading_after(header: &Value, ours: &Request) -> Result<Reading, String> {
    let (theirs, family, reading) = match header["format"].as_u64() {
        Some(1) if let Ok(theirs) = format_1::Header::deserialize(&header["question"]) => {
            let (salt, is_usable) = (theirs.salt(), theirs.is_cut_as_released());
            let reading = Reading { format: Format::First, salt, is_usable };
            let format_1::Header { name, family, options, .. } = theirs;
            (Header { name, family, options }, format!("{:016x}", ours.format_1), reading)
        }
        Some(FORMAT) if let Ok(theirs) = Header::deserialize(&header["question"]) => {
            (theirs, ours.family.to_string(), CURRENT)
        }
        _ => return Err(format!("a later release, in another format than 1 or {FORMAT}")),
    };
    if theirs.family != family {
        Err(format!("another family, or another version of it (`{}`)", excerpt(&theirs.name)))
    } else if theirs.options != ours.options {
        Err(format!("other options ({}, and not {})", theirs.options.escape_debug(), ours.options))
    } else {
        Ok(reading)
    }
}

fn refusal(file: &Path, whose: &str) -> Error {
    error!("{} holds the state of {whose}", file.display())
        .help("give --state another folder, or move that file out if it is a stray; nothing was changed")
}

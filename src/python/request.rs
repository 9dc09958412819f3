//! The keywords of a call.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use itertools::Itertools;

use crate::analysis::Options;
use crate::cli::choices::METHODS;
use crate::error::{Error, error};
use crate::family::Overrides;
use crate::input::{Objects, Source};
use crate::machine;

/// The command's options, under the names of the Python keywords.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    field: Option<String>,
    integers: Option<String>,
    rows_as: Option<String>,
    css: Option<PathBuf>,
    pub set: Vec<String>,
    pub over: Vec<String>,
    /// What `set` and `over` were written from.
    pub objects: Objects,
    method: Option<String>,
    at_least: Option<usize>,
    first: bool,
    cases: Vec<String>,
    counts: Option<bool>,
    tree: bool,
    map: bool,
    members: usize,
    classes: bool,
    invariance: bool,
    up_to: Option<usize>,
    max_clauses: Option<usize>,
    time_limit: Option<f64>,
    memory_limit: Option<f64>,
    jobs: Option<usize>,
    pub state: Option<PathBuf>,
    pub ideal: Option<String>,
    pub t: Option<u32>,
    pub order: Option<String>,
    pub to: Option<String>,
}

pub fn choice<T: Copy>(choices: &[(&str, T, &str)], name: &str, keyword: &str) -> Result<T, Error> {
    let unknown = || error!("`{keyword}` is one of {}", choices.iter().map(|it| it.0).join(", "));
    choices.iter().find(|it| it.0 == name).map(|it| it.1).ok_or_else(unknown)
}

pub fn named<T: ValueEnum>(name: &Option<String>, keyword: &str) -> Result<Option<T>, Error> {
    let parse = |name: &String| T::from_str(name, true).map_err(|cause| error!("`{keyword}`: {cause}"));
    name.as_ref().map(parse).transpose()
}

impl Request {
    pub fn options(&self) -> Result<Options, Error> {
        let defaults = Options::default();
        let time_limit = self.time_limit.map(Duration::try_from_secs_f64).transpose();
        let time_limit = time_limit.map_err(|_| error!("`time_limit` is a number of seconds"))?;
        Ok(Options {
            method: choice(METHODS, self.method.as_deref().unwrap_or("auto"), "method")?,
            at_least: self.at_least,
            first: self.first,
            cases: self.cases.clone(),
            counts: self.counts.unwrap_or(true),
            tree: self.tree,
            map: self.map,
            members: self.members,
            classes: self.classes,
            invariance: self.invariance,
            up_to: self.up_to,
            max_clauses: self.max_clauses.unwrap_or(defaults.max_clauses),
            time_limit,
            memory_limit: self.memory_limit()?,
            jobs: self.jobs,
            ..defaults
        })
    }

    /// A notebook may hold much already, so a limit that is given counts from here.
    fn memory_limit(&self) -> Result<Option<u64>, Error> {
        match self.memory_limit {
            None => Ok(machine::default_memory_limit()),
            Some(bytes @ 0.0..) => Ok(Some(machine::memory_in_use().saturating_add(bytes as u64))),
            Some(_) => Err(error!("`memory_limit` is a number of bytes")),
        }
    }

    pub fn overrides(&self) -> Result<Overrides, Error> {
        let (integers, rows_as) = (named(&self.integers, "integers")?, named(&self.rows_as, "rows_as")?);
        let css = self.css.as_deref().map(Source::open).transpose()?.map(|it| (it.name, it.text).into());
        Ok(Overrides { field: self.field.clone(), integers, rows_as, sizes: Vec::new(), css })
    }
}

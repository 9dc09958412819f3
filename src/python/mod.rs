//! The extension module of the Python package.
//! Jobs and reports cross as JSON; `codefam/` gives them their types.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use itertools::Itertools;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::analysis::sweep::Sweep;
use crate::analysis::{self, Analysis, Options, supervise};
use crate::budget::{Budget, Stop};
use crate::cli::choices::{FORMATS, METHODS};
use crate::error::{Error as Fault, error, guarded};
use crate::family::Overrides;
use crate::input::{Input, Source};
use crate::machine;
use crate::report::{self, Format, Printable, Style};

pyo3::create_exception!(
    codefam,
    Error,
    PyValueError,
    "Bad input, with the message that the command would give."
);

pyo3::create_exception!(
    codefam,
    InternalError,
    Error,
    "A bug in codefam: a result failed the checks that it must pass."
);

impl From<Fault> for PyErr {
    fn from(error: Fault) -> PyErr {
        if error.is_bug() {
            InternalError::new_err(error.to_string())
        } else {
            Error::new_err(error.to_string())
        }
    }
}

/// The command's options, under the names of the Python keywords.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Request {
    field: Option<String>,
    integers: Option<String>,
    rows_as: Option<String>,
    css: Option<PathBuf>,
    set: Vec<String>,
    over: Vec<String>,
    method: Option<String>,
    at_least: Option<usize>,
    first: bool,
    cases: Vec<String>,
    counts: Option<bool>,
    tree: bool,
    members: usize,
    classes: bool,
    invariance: bool,
    up_to: Option<usize>,
    max_clauses: Option<usize>,
    time_limit: Option<f64>,
    memory_limit: Option<u64>,
    jobs: Option<usize>,
}

fn choice<T: Copy>(choices: &[(&str, T, &str)], name: &str, keyword: &str) -> Result<T, Fault> {
    let unknown = || error!("`{keyword}` is one of {}", choices.iter().map(|it| it.0).join(", "));
    choices.iter().find(|it| it.0 == name).map(|it| it.1).ok_or_else(unknown)
}

fn named<T: ValueEnum>(name: &Option<String>, keyword: &str) -> Result<Option<T>, Fault> {
    let parse = |name: &String| T::from_str(name, true).map_err(|cause| error!("`{keyword}`: {cause}"));
    name.as_ref().map(parse).transpose()
}

impl Request {
    fn options(&self) -> Result<Options, Fault> {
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
            members: self.members,
            classes: self.classes,
            invariance: self.invariance,
            up_to: self.up_to,
            max_clauses: self.max_clauses.unwrap_or(defaults.max_clauses),
            time_limit,
            memory_limit: self.memory_limit.or_else(machine::default_memory_limit),
            jobs: self.jobs,
            ..defaults
        })
    }

    /// The report as JSON, and the notes on how the input was read. `on_tick` may stop the work.
    fn run(
        &self,
        command: &str,
        source: &Source,
        on_tick: impl FnMut(&Budget),
    ) -> Result<(String, Vec<String>), Fault> {
        let (options, integers) = (self.options()?, named(&self.integers, "integers")?);
        let rows_as = named(&self.rows_as, "rows_as")?;
        let css = self.css.as_deref().map(Source::open).transpose()?.map(|it| (it.name, it.text).into());
        let overrides = Overrides { field: self.field.clone(), integers, rows_as, sizes: Vec::new(), css };
        if command == "sweep" {
            let sweep = Sweep::new(source, overrides, &self.set, &self.over, &options)?;
            return Ok((sweep.read_and_run(on_tick)?.json(), sweep.doubts().cloned().collect()));
        }
        let input = Input::read(source, &overrides)?;
        let notes = input.notes.iter().chain(input.family.doubts()).cloned().collect();
        let family = if command == "distribution" { input.family } else { input.into_family()? };
        let family = if self.set.is_empty() { family } else { family.set(&self.set.join(","))? }
            .with_standard_generator();
        if command == "distribution" {
            family.check_distribution(&options)?;
            return supervise(&options, None, on_tick, |budget| {
                analysis::distribution::run(&family, &options, budget).map(|it| (it.json(), notes))
            })?;
        }
        if command == "minimum_distance" {
            family.require_one_field("a minimum distance")?;
            family.require_single_code("a minimum distance")?;
        }
        let analysis = Analysis::new(&family, &options)?;
        supervise(&options, None, on_tick, |budget| analysis.run(budget).map(|it| (it.json(), notes)))?
    }
}

/// Runs a job on a family file's text, or else on the file or catalogue entry at `path`.
#[pyfunction]
fn run(
    py: Python<'_>,
    command: &str,
    text: Option<String>,
    path: Option<PathBuf>,
    request: &str,
) -> PyResult<(String, Vec<String>)> {
    let request: Request = serde_json::from_str(request).map_err(|cause| {
        error!("bad option: {}", cause.to_string().split(" at line ").next().unwrap_or_default())
    })?;
    let mut interruption = None;
    let on_tick = |budget: &Budget| {
        if let Err(raised) = Python::attach(|py| py.check_signals()) {
            interruption.get_or_insert(raised);
            budget.raise(Stop::Interrupted);
        }
    };
    let source = || match path {
        Some(path) => crate::cli::input::source(&path),
        None => Ok(Source::new("family.yaml", &text.unwrap_or_default())),
    };
    let outcome = py.detach(|| guarded(|| request.run(command, &source()?, on_tick)));
    interruption.map_or(Ok(outcome?), Err)
}

#[pyfunction]
fn render(report: &str, format: &str, full: bool) -> PyResult<String> {
    let format: Format = choice(FORMATS, format, "format")?;
    Ok(guarded(|| Ok(report::read_any(report)?.print(Style { format, full, colour: false })))?)
}

/// The command itself, which `program` starts.
#[pyfunction]
fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> PyResult<u8> {
    Ok(py.detach(|| guarded(|| Ok(crate::cli::run_as(&crate::cli::Invocation { program, arguments }))))?)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("InternalError", module.py().get_type::<InternalError>())?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(render, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}

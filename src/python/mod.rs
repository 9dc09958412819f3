//! The extension module of the Python package.
//! Jobs and reports cross as JSON; `codefam/` gives them their types.

mod call;
mod request;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::budget::{Budget, Stop};
use crate::cli::choices::FORMATS;
use crate::error::{Error as Fault, error, guarded};
use crate::family::Family;
use crate::input::Source;
use crate::report::{self, Format, Style};
use request::{Request, choice};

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
            return InternalError::new_err(error.to_string());
        }
        let raised = Error::new_err(error.to_string());
        Python::attach(|py| raised.value(py).setattr("_parts", error.parts())).err().unwrap_or(raised)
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
    show_progress: Option<Py<PyAny>>,
) -> PyResult<(String, Vec<String>)> {
    let request: Request = serde_json::from_str(request).map_err(|cause| {
        error!("bad option: {}", cause.to_string().split(" at line ").next().unwrap_or_default())
    })?;
    let mut interruption = None;
    let mut on_tick = |budget: &Budget| {
        let show =
            |py: Python| show_progress.iter().try_for_each(|it| it.call1(py, budget.progress()).map(drop));
        if let Err(raised) = Python::attach(|py| py.check_signals().and_then(|()| show(py))) {
            interruption.get_or_insert(raised);
            budget.raise(Stop::Interrupted);
        }
    };
    let source = || match path {
        Some(path) => crate::cli::input::source(&path),
        None => Ok(Source::new("family.yaml", &text.unwrap_or_default())),
    };
    let outcome = py.detach(|| guarded(|| call::run(command, &request, &source()?, &mut on_tick)));
    interruption.map_or(Ok(outcome?), Err)
}

#[pyfunction]
fn render(report: &str, format: &str, full: bool) -> PyResult<String> {
    let format: Format = choice(FORMATS, format, "format")?;
    Ok(guarded(|| report::read_any(report)?.print_or_refuse(Style { format, full, colour: false }))?)
}

/// The header and the rows of a report's table.
#[pyfunction]
fn table(report: &str) -> PyResult<Vec<Vec<String>>> {
    Ok(guarded(|| Ok(report::read_any(report)?.table()))?)
}

#[pyfunction]
fn catalogue() -> PyResult<Vec<(&'static str, String)>> {
    Ok(guarded(Family::described_catalogue)?)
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
    module.add_function(wrap_pyfunction!(table, module)?)?;
    module.add_function(wrap_pyfunction!(catalogue, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}

//! The keys that give the code.

use super::matrices::{self, Flat};
use super::{masks, polynomial, quantum, zeros};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::Matrix;
use crate::code::Encoder;
use crate::error::{Blame, Error, error};
use crate::family::Form;
use crate::input::assemble::systematic::words_encoder;
use crate::input::expression::{Scope, Value};
use crate::input::limits;
use crate::input::rows::Grid;
use crate::input::yaml::document::YamlValue;

pub const CODE_KEYS: [&str; 11] = [
    "f",
    "words",
    "parity",
    "generator",
    "span",
    "check",
    "layer",
    "polynomial",
    "zeros",
    "css",
    "stabilisers",
];

/// The keys that give a quantum code.
pub const QUANTUM_KEYS: [&str; 2] = ["css", "stabilisers"];

/// The keys `k` and `n`, where the file has them.
#[derive(Clone, Copy, Default)]
pub struct Dimensions {
    pub k: Option<usize>,
    pub n: Option<usize>,
}

/// What one of the keys gives.
pub struct Definition {
    pub form: Form,
    /// See [`crate::family::Family::typed_checks`].
    pub typed_checks: Vec<Wire>,
    /// The words as they were typed, if they have parameters.
    pub typed_words: Option<Matrix>,
    /// Why it is only a list of words, if it is.
    pub not_systematic: Option<Error>,
}

pub fn read(
    key: &str,
    code: YamlValue,
    given: &mut Dimensions,
    scope: &mut Scope,
) -> Result<Definition, Error> {
    let (mut typed_checks, mut typed_words, mut not_systematic) = (Vec::new(), None, None);
    let form = match key {
        "f" => {
            let (k, mut checks) = (given.k.unwrap_or(0), Vec::new());
            for item in code.items()? {
                let value = read_check(item, scope).and_then(|it| scope.in_the_field(it).at(item))?;
                let wires = scope.wires(&value).at(item)?;
                if k + checks.len() + wires.len() > limits::LENGTH {
                    return Err(
                        error!("the length n is past the limit of {}", limits::LENGTH).at(code.key_spot())
                    );
                }
                checks.extend(scope.expanded(&wires).at(item)?);
                typed_checks.extend(wires);
            }
            Form::Expanded(Encoder::Checks { k, checks })
        }
        "words" => {
            let masks = masks::read(code, key, &mut given.n, scope)?
                .map(|rows| Grid::of_rows(&rows, code.key.offset));
            let grid = masks.map_or_else(|| matrices::read_words(code, scope), Ok)?;
            typed_words = (!scope.parameters.is_empty()).then(|| grid.to_rows());
            let encoder;
            (encoder, not_systematic) = words_encoder(grid, scope, code.source)?;
            Form::Expanded(encoder)
        }
        "polynomial" => polynomial::read(code, given.k, given.n, scope)?,
        "zeros" => zeros::read(code, given.n, scope)?,
        "css" => quantum::read_css(code, given.n, scope)?,
        "stabilisers" => quantum::read_stabilisers(code, given.n, scope)?,
        _ => {
            let flat = match (key, given.k) {
                ("parity", Some(2..)) => Flat::Column,
                ("parity", None) | ("layer", _) => Flat::Unclear,
                _ => Flat::Row,
            };
            let masks = masks::read(code, key, &mut given.n, scope)?;
            let rows =
                masks.map_or_else(|| matrices::read(code, flat, scope), |it| Ok(Sparse::of_dense(&it)))?;
            of_matrix(key, rows, scope).at(code.key_spot())?
        }
    };
    Ok(Definition { form, typed_checks, typed_words, not_systematic })
}

/// The `k` of a kernel is settled later, when the members are known.
pub fn of_matrix(key: &str, rows: Sparse<Wire>, scope: &Scope) -> Result<Form, Error> {
    let rows = if key == "layer" { rows.transposed() } else { rows };
    let is_linear_over_all = scope.linear_over.is_none_or(|it| scope.field.order() == Some(it.into()));
    if rows.height() == 0 || (rows.width() == 0 && key != "parity") {
        return Err(error!("the matrix has no columns").help("give each row at least one entry"));
    } else if key == "check"
        && rows.area() > limits::MATRIX_ENTRIES
        && scope.field.is_small()
        && is_linear_over_all
    {
        limits::check_sparse(rows.height(), rows.width(), rows.held())?;
    } else if (key != "check" && key != "span" && rows.height() > limits::DIMENSION)
        || rows.area() > limits::MATRIX_ENTRIES
        || rows.width() > limits::LENGTH
    {
        let (rows, columns, entries) = (limits::DIMENSION, limits::LENGTH, limits::MATRIX_ENTRIES);
        return Err(error!(
            "the matrix is past the limit of {rows} rows, {columns} columns and {entries} entries"
        )
        .help("only a sparse `check` matrix may be larger, over a field of fewer than 2^31 elements"));
    }
    Ok(match key {
        "generator" => Form::Generator(rows.dense()),
        "span" => Form::Span(rows.dense()),
        "check" => Form::Check { rows, k: 0 },
        _ => Form::of_parity(rows.dense()),
    })
}

/// One item of `f`, or the value of an abbreviation.
pub fn read_check(value: YamlValue, scope: &mut Scope) -> Result<Value, Error> {
    let scalar = value.source.unfolded(value.scalar()?);
    if scalar.text.is_empty() {
        return Err(error!("a polynomial is missing").help("write 0 for the zero polynomial").at(value));
    }
    // YAML folds an item that is indented too far into the one above, where its dash is a minus.
    let follows_dash =
        value.source.text.get(..scalar.offset).is_some_and(|before| before.trim_end().ends_with('-'));
    if let Some(line) =
        scalar.text.lines().skip(1).map(str::trim_start).find(|line| follows_dash && line.starts_with("- "))
    {
        let error = error!("this could be a new item or a subtraction")
            .help("align a new item with the one above; end the line above with the minus of a subtraction");
        return Err(error.at(value.source.spot(&scalar.part(line))));
    }
    matrices::read_any(value, scope)
}

//! The values that take a matrix: rows, a pasted text, an expression, or a short form.

use itertools::Itertools;

use crate::algebra::program::matrices::{Matrix, transposed};
use crate::error::Error;
use crate::input::expression::{self, Scope};
use crate::input::limits;
use crate::input::rows::{Grid, RowReader};
use crate::input::text::separators::{split_outside_brackets, split_row};
use crate::input::text::{digits, names};
use crate::input::yaml::Node;
use crate::input::yaml::document::{Value, is_digits};

const SHAPES: [&str; 6] = ["circulant", "negacirculant", "hadamard", "toeplitz", "companion", "diag"];

/// What a list such as `[1, 1, 1]` is, where a matrix should stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Flat {
    Row,
    Column,
    Unclear,
}

pub fn read(value: Value, flat: Flat, scope: &mut Scope) -> Result<Matrix, Error> {
    let rows = match value.node {
        Node::Map(_) => read_structured(value, scope).and_then(|it| scope.rows_of(&it))?,
        Node::Scalar(text) if is_expression(&text.text, scope) => scope.matrix(value.source, text)?,
        _ => {
            let mut reader = RowReader::new(value.source, scope);
            reader.rows(value)?;
            let grid = reader.finish();
            if grid.width == 0 {
                vec![Vec::new(); value.items()?.len()]
            } else {
                oriented(grid.to_rows(), value, flat)?
            }
        }
    };
    if rows.is_empty() {
        Err(value.blame_key(Error::new("the matrix has no rows").help("give at least one row")))
    } else {
        Ok(rows)
    }
}

/// A list of words, which may be long, or an expression whose rows they are.
pub fn read_words(value: Value, scope: &mut Scope) -> Result<Grid, Error> {
    if let Node::Scalar(text) = value.node
        && is_expression(&text.text, scope)
    {
        return Ok(Grid::of_rows(&scope.matrix(value.source, text)?, text.offset));
    }
    let mut reader = RowReader::new(value.source, scope);
    reader.rows(value)?;
    Ok(reader.finish())
}

/// Rows of entries may call functions too, but an expression has no commas or row ends outside its brackets.
fn is_expression(text: &str, scope: &Scope) -> bool {
    let is_literal_sum = text.trim_start().starts_with("[[")
        && text.split("]]").nth(1).is_some_and(|rest| rest.trim_start().starts_with(['*', '^', '+', '-']));
    let is_wrapped = text.trim_start().starts_with("matrix([[") || text.contains("\\begin{");
    is_literal_sum
        || (scope.is_compound(text)
            && !is_wrapped
            && split_outside_brackets(text.trim().trim_end_matches(';'), ",;").nth(1).is_none())
}

/// Turns a column that was typed as one list in brackets into what it means.
fn oriented(rows: Matrix, value: Value, flat: Flat) -> Result<Matrix, Error> {
    let Node::List(items) = value.node else { return Ok(rows) };
    let lines = items
        .iter()
        .map(|item| if let Node::Scalar(it) = item { Some(it.offset) } else { None })
        .collect::<Option<Vec<_>>>();
    let Some(offsets) = lines.filter(|_| rows.len() > 1 && rows[0].len() == 1) else { return Ok(rows) };
    let breaks = offsets
        .windows(2)
        .filter(|pair| value.source.text.get(pair[0]..pair[1]).is_some_and(|it| it.contains('\n')))
        .count();
    match flat {
        Flat::Column => Ok(rows),
        _ if breaks + 1 == rows.len() => Ok(rows),
        Flat::Row if breaks == 0 => Ok(transposed(&rows)),
        _ => Err(value.blame(
            Error::new(if breaks == 0 {
                "this list could be one row or one column"
            } else {
                "this list could be one row, or a row on each line"
            })
            .help(
                "give each row brackets of its own: `[[1, 1, 1]]` is a row, and `[[1], [1], [1]]` a column",
            ),
        )),
    }
}

/// What `let` holds: a polynomial, an integer, a list or a matrix.
pub fn read_any(value: Value, scope: &mut Scope) -> Result<expression::Value, Error> {
    let as_matrix = |scope: &mut Scope| read(value, Flat::Row, scope).map(expression::Value::matrix);
    match value.node {
        Node::Map(_) => read_structured(value, scope),
        Node::Scalar(text) if text.text.contains("\\begin{") => as_matrix(scope),
        Node::Scalar(text) => match scope.any_value(value.source, text) {
            Err(error)
                if !is_expression(&text.text, scope)
                    && value.source.unfolded(text).text.trim().contains(['\n', ';', '&']) =>
            {
                as_matrix(scope).map_err(|_| error)
            }
            outcome => outcome,
        },
        Node::List(_) => {
            let (items, q) = (value.items()?, scope.digit_base());
            let texts =
                items.iter().filter_map(|item| item.scalar().ok()).map(|it| &it.text[..]).collect_vec();
            let numerals = texts.iter().copied().filter(|it| is_digits(it)).collect_vec();
            let is_row = |text: &&str| {
                split_row(text).0.len() > 1
                    && text.chars().all(|it| it.is_ascii_digit() || " ,\t".contains(it))
            };
            if texts.iter().any(is_row) || digits::are_strings(&numerals, items.len(), q) {
                return as_matrix(scope);
            }
            digits::check_numerals(&numerals, items.len(), q, scope.integers)
                .map_err(|error| value.blame(error))?;
            let mut values = Vec::new();
            for item in items {
                match (item.node, read_any(item, scope)?) {
                    (Node::Scalar(text), expression::Value::List(spread, _))
                        if text.text.contains("..") && !text.text.contains(['(', '[']) =>
                    {
                        values.extend(spread.iter().cloned())
                    }
                    (_, one) => values.push(one),
                }
            }
            scope.collected(values, 1).map_err(|error| value.blame(error))
        }
    }
}

fn read_row(value: Value, scope: &mut Scope) -> Result<expression::Value, Error> {
    let texts = value.items()?.iter().map(|item| item.scalar().ok()).collect_vec();
    if texts.iter().any(|text| {
        text.is_none_or(|it| {
            scope.is_compound(&it.text) && names::range(&it.text).is_none_or(|range| range.is_err())
        })
    }) {
        return read_any(value, scope);
    }
    let mut reader = RowReader::new(value.source, scope);
    reader.row(value)?;
    let row = reader.finish().to_rows().pop().filter(|row| !row.is_empty());
    row.map(expression::Value::list).ok_or_else(|| {
        value.blame_key(Error::new("this list is empty").help("give the entries of the first row"))
    })
}

fn read_structured(value: Value, scope: &mut Scope) -> Result<expression::Value, Error> {
    let keys = value.keys(&[&SHAPES[..], &["column", "power"]].concat())?;
    let [(shape, entries)] = keys.among(&SHAPES)[..] else {
        return Err(value
            .blame(Error::new(format!("a structured matrix needs exactly one of {}", SHAPES.join(", ")))));
    };
    let row = read_row(entries, scope)?;
    let matrix = match (shape, keys.get("column")) {
        ("toeplitz", Some(first)) => read_row(first, scope)
            .and_then(|column| scope.toeplitz(&row, &column).map_err(|error| first.blame(error))),
        ("toeplitz", None) => Err(entries.blame_key(
            Error::new("a Toeplitz matrix needs its first column too")
                .help("write `{toeplitz: [a, b, c], column: [a, d, e]}`"),
        )),
        (_, Some(column)) => Err(column.blame_key(Error::new("`column` goes with `toeplitz` only"))),
        _ => scope.structured(shape, &row).map_err(|error| entries.blame(error)),
    }?;
    let Some(power) = keys.get("power") else { return Ok(matrix) };
    match scope.whole_number(value.source, power.scalar()?)? {
        exponent @ 1..=limits::EXPONENT => {
            scope.power(&matrix, exponent as u64).map_err(|error| power.blame(error))
        }
        _ => Err(power.blame(Error::new("`power` needs a square matrix and an exponent of 1 or more"))),
    }
}

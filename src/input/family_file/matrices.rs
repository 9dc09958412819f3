//! The values that take a matrix: rows, a pasted text, an expression, or a short form.

use std::rc::Rc;

use itertools::Itertools;

use crate::algebra::integers::term::Term;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, transposed};
use crate::error::{Blame, Error, error};
use crate::input::expression::{Scope, Value};
use crate::input::limits;
use crate::input::rows::{Grid, RowReader};
use crate::input::sparse_file::market;
use crate::input::text::digits::is_digits;
use crate::input::text::separators::{entries_of, split_outside_brackets};
use crate::input::text::source::Scalar;
use crate::input::text::{digits, names};
use crate::input::yaml::Node;
use crate::input::yaml::document::YamlValue;

const SHAPES: [&str; 6] = ["circulant", "negacirculant", "hadamard", "toeplitz", "companion", "diag"];

/// What a list such as `[1, 1, 1]` is, where a matrix should stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Flat {
    Row,
    Column,
    Unclear,
}

pub fn read(value: YamlValue, flat: Flat, scope: &mut Scope) -> Result<Sparse<Wire>, Error> {
    let rows = match value.node {
        Node::Map(_) => {
            Rc::unwrap_or_clone(read_structured(value, scope).and_then(|it| scope.sparse_of(&it))?)
        }
        Node::Scalar(text) if market::is_market(&text.text) => {
            market::read_value(text, false, scope).at(value.key_spot())?
        }
        Node::Scalar(text) if is_expression(&text.text, scope) => scope.matrix(value.source, text)?,
        _ => {
            let mut reader = RowReader::new(value.source, scope);
            if let Err(error) = reader.rows(value) {
                return read_blocks(value, scope).unwrap_or(Err(error));
            }
            let grid = reader.finish();
            Sparse::of_dense(&if grid.width == 0 {
                vec![Vec::new(); value.items()?.len()]
            } else {
                oriented(grid.to_rows(), value, flat)?
            })
        }
    };
    if rows.height() == 0 {
        return Err(error!("the matrix has no rows").help("give at least one row").at(value.key_spot()));
    }
    Ok(rows)
}

/// Rows with matrices among their entries. `None` for any other value.
fn read_blocks(value: YamlValue, scope: &mut Scope) -> Option<Result<Sparse<Wire>, Error>> {
    let rows = value.items().ok().filter(|rows| rows.iter().all(|row| matches!(row.node, Node::List(_))))?;
    let mut entries = rows.iter().flat_map(|row| row.items().unwrap_or_default());
    let is_a_block = |it: YamlValue| {
        it.scalar().is_ok_and(|text| market::is_market(&text.text) || scope.is_compound(&text.text))
            && !read_any(it, scope).is_ok_and(|it| it.is_scalar() || matches!(it, Value::List(..)))
    };
    entries.any(is_a_block).then(|| {
        read_any(value, scope).and_then(|it| scope.sparse_of(&it).at(value)).map(Rc::unwrap_or_clone)
    })
}

/// The entries of some lines of text, if they are integers in rows of one length.
fn integer_rows(value: YamlValue) -> Option<Vec<Vec<Term>>> {
    let texts: Vec<Scalar> = value
        .items()
        .ok()?
        .iter()
        .map(|it| Some(value.source.unfolded(it.scalar().ok()?)))
        .collect::<Option<_>>()?;
    let lines = texts.iter().flat_map(|it| it.text.split(['\n', ';'])).filter(|it| !it.trim().is_empty());
    let number = |text: &str| text.replace('−', "-").parse().ok().map(Term::Number);
    let rows: Vec<Vec<Term>> =
        lines.map(|line| entries_of(line).into_iter().map(number).collect()).collect::<Option<_>>()?;
    (rows.iter().map(Vec::len).all_equal() && rows.first()?.len() > 1).then_some(rows)
}

/// A list of words, which may be long, or an expression whose rows they are.
pub fn read_words(value: YamlValue, scope: &mut Scope) -> Result<Grid, Error> {
    if let Node::Scalar(text) = value.node
        && (market::is_market(&text.text) || is_expression(&text.text, scope))
    {
        let rows = Value::sparse(read(value, Flat::Row, scope)?);
        return Ok(Grid::of_rows(&scope.rows_of(&rows).at(value)?, text.offset));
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
fn oriented(rows: Matrix, value: YamlValue, flat: Flat) -> Result<Matrix, Error> {
    let Node::List(items) = value.node else { return Ok(rows) };
    let lines: Option<Vec<usize>> = items.iter().map(|item| Some(item.as_scalar()?.offset)).collect();
    let Some(offsets) = lines.filter(|_| rows.len() > 1 && rows[0].len() == 1) else { return Ok(rows) };
    let is_broken =
        |pair: &&[usize]| value.source.text.get(pair[0]..pair[1]).is_some_and(|it| it.contains('\n'));
    let breaks = offsets.windows(2).filter(is_broken).count();
    let other = match flat {
        Flat::Column => return Ok(rows),
        _ if breaks + 1 == rows.len() => return Ok(rows),
        Flat::Row if breaks == 0 => return Ok(transposed(&rows)),
        _ if breaks == 0 => " or one column",
        _ => ", or a row on each line",
    };
    let help = "give each row brackets of its own: `[[1, 1, 1]]` is a row, and `[[1], [1], [1]]` a column";
    Err(error!("this list could be one row{other}").help(help).at(value))
}

/// What `let` holds: a polynomial, an integer, a list or a matrix.
pub fn read_any(value: YamlValue, scope: &mut Scope) -> Result<Value, Error> {
    let as_matrix = |scope: &mut Scope| read(value, Flat::Row, scope).map(Value::sparse);
    match value.node {
        Node::Map(_) => read_structured(value, scope),
        _ if scope.keeps_tables
            && let Some(rows) = integer_rows(value).filter(|it| it.len() > 1) =>
        {
            scope.table(Some(rows), [1, 1], as_matrix)
        }
        Node::Scalar(text) if text.text.contains("\\begin{") || market::is_market(&text.text) => {
            as_matrix(scope)
        }
        Node::Scalar(text) => match scope.kept_value(value.source, text) {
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
                entries_of(text).len() > 1
                    && text.chars().all(|it| it.is_ascii_digit() || " ,\t".contains(it))
            };
            if texts.iter().any(is_row) || digits::are_strings(&numerals, items.len(), q) {
                return as_matrix(scope);
            }
            digits::check_numerals(&numerals, items.len(), q, scope.integers).at(value)?;
            let mut values = Vec::new();
            for item in items {
                match (item.node, read_any(item, scope)?) {
                    (Node::Scalar(text), Value::List(spread, _))
                        if text.text.contains("..") && !text.text.contains(['(', '[']) =>
                    {
                        values.extend(spread.iter().cloned())
                    }
                    (_, one) => values.push(scope.in_the_field(one).at(item)?),
                }
            }
            scope.collected(values, 1).at(value)
        }
    }
}

fn read_row(value: YamlValue, scope: &mut Scope) -> Result<Value, Error> {
    let texts = value.items()?.iter().map(|item| item.scalar().ok()).collect_vec();
    let is_entries =
        |it: &Scalar| !scope.is_compound(&it.text) || matches!(names::range(&it.text), Some(Ok(_)));
    if !texts.iter().all(|text| text.is_some_and(is_entries)) {
        return read_any(value, scope).and_then(|it| scope.in_the_field(it).at(value));
    }
    let mut reader = RowReader::new(value.source, scope);
    reader.row(value)?;
    let row = reader.finish().to_rows().pop().filter(|row| !row.is_empty());
    row.map(Value::list).ok_or_else(|| {
        error!("this list is empty").help("give the entries of the first row").at(value.key_spot())
    })
}

fn read_structured(value: YamlValue, scope: &mut Scope) -> Result<Value, Error> {
    let keys = value.keys(&[&SHAPES[..], &["column", "power"]].concat())?;
    let [(shape, entries)] = keys.among(&SHAPES)[..] else {
        return Err(error!("a structured matrix needs exactly one of {}", SHAPES.join(", ")).at(value));
    };
    let row = read_row(entries, scope)?;
    let matrix = match (shape, keys.get("column")) {
        ("toeplitz", Some(first)) => {
            read_row(first, scope).and_then(|column| scope.toeplitz(&row, &column).at(first))
        }
        ("toeplitz", None) => Err(error!("a Toeplitz matrix needs its first column too")
            .help("write `{toeplitz: [a, b, c], column: [a, d, e]}`")
            .at(entries.key_spot())),
        (_, Some(column)) => Err(error!("`column` goes with `toeplitz` only").at(column.key_spot())),
        _ => scope.structured(shape, &row).at(entries),
    }?;
    let Some(power) = keys.get("power") else { return Ok(matrix) };
    match scope.whole_number(value.source, power.scalar()?)? {
        exponent @ 1..=limits::EXPONENT => scope.power(&matrix, exponent as u64).at(power),
        _ => Err(error!("`power` needs a square matrix and an exponent of 1 or more").at(power)),
    }
}

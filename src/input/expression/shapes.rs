//! Matrices made from a row or from blocks. The entries of a row may be matrices of one size.

use std::rc::Rc;

use itertools::Itertools;

use super::{Scope, Value};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error};

fn items_of(value: &Value, name: &str) -> Result<Vec<Value>, Error> {
    match value {
        Value::List(items, _) if !items.is_empty() => Ok(items.to_vec()),
        Value::Matrix(rows, _) if rows.height() == 1 || rows.width() == 1 => {
            Ok(rows.dense().concat().into_iter().map(Value::scalar).collect())
        }
        _ => {
            let error = error!("`{name}` needs the entries of one row, not {}", value.shape());
            Err(error.help("write them as a list, like `[1, 1, 0, 1]`, with commas between digits"))
        }
    }
}

impl Scope {
    /// `circulant`, `negacirculant`, `hadamard`, `companion` or `diag`.
    pub fn structured(&mut self, name: &str, row: &Value) -> Result<Value, Error> {
        let row = items_of(row, name)?;
        self.note_entries(&row);
        let size = row.len();
        if name == "hadamard" && !size.is_power_of_two() {
            return Err(error!("a Hadamard matrix needs 2, 4, 8, ... entries, not {size}"));
        }
        let wrapped: Vec<Value> = if name == "negacirculant" {
            row.iter().map(|it| self.negative(it)).try_collect()?
        } else {
            row.clone()
        };
        let is_of_blocks = !row.iter().all(Value::is_scalar);
        let one = if is_of_blocks { Value::Identity(Wire::ONE) } else { Value::scalar(Wire::ONE) };
        let entry = |i: usize, j: usize| match name {
            "hadamard" => row[i ^ j].clone(),
            "diag" if i == j => row[i].clone(),
            "companion" if i + 1 == size => row[j].clone(),
            "companion" if j == i + 1 => one.clone(),
            "diag" | "companion" => Value::scalar(Wire::ZERO),
            _ if j >= i => row[j - i].clone(),
            _ => wrapped[j + size - i].clone(),
        };
        self.joined(size, size, false, entry).map(Value::sparse)
    }

    pub fn toeplitz(&mut self, row: &Value, column: &Value) -> Result<Value, Error> {
        let (row, column) = (items_of(row, "toeplitz")?, items_of(column, "toeplitz")?);
        [&row, &column].into_iter().for_each(|entries| self.note_entries(entries));
        let opposite = self.negative(&column[0])?;
        let differences = match self.plus(&row[0], &opposite)? {
            Value::Identity(wire) => vec![wire],
            difference => self.wires(&difference)?,
        };
        if self.expanded(&differences)?.iter().any(|it| !it.is_zero()) {
            return Err(error!("the first row and the first column must start with the same entry"));
        }
        let entry = |i: usize, j: usize| if j >= i { row[j - i].clone() } else { column[i - j].clone() };
        self.joined(column.len(), row.len(), false, entry).map(Value::sparse)
    }

    /// `block([[A, B], [C, D]])`, or `block([A, B])` side by side.
    /// `is_bare` says that the rows stand without the word `block`.
    pub(super) fn block(&self, value: &Value, is_bare: bool) -> Result<Sparse<Wire>, Error> {
        let items = match value {
            Value::List(items, _) if !items.is_empty() => items,
            _ => return self.sparse_of(value).map(Rc::unwrap_or_clone),
        };
        let as_row = |item: &Value| match item {
            Value::List(blocks, _) => Some(blocks.to_vec()),
            Value::Matrix(..) | Value::Shifts(..) if items.iter().any(|it| matches!(it, Value::List(..))) => {
                Some(vec![item.clone()])
            }
            _ => None,
        };
        let grid =
            items.iter().map(as_row).collect::<Option<Vec<_>>>().unwrap_or_else(|| vec![items.to_vec()]);
        if grid.iter().map(Vec::len).all_equal() {
            return self.joined(grid.len(), grid[0].len(), is_bare, |i, j| grid[i][j].clone());
        }
        let band =
            |row: &Vec<Value>| self.joined(1, row.len(), is_bare, |_, j| row[j].clone()).map(Value::sparse);
        let bands: Vec<Value> = grid.iter().map(band).try_collect()?;
        self.joined(bands.len(), 1, is_bare, |i, _| bands[i].clone())
    }
}

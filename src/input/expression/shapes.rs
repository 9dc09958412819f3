//! Matrices made from a row or from blocks. The entries of a row may be matrices of one size.

use itertools::Itertools;

use super::{Scope, Value};
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, scalar_matrix, width};
use crate::error::{Error, error};

fn items_of(value: &Value, name: &str) -> Result<Vec<Value>, Error> {
    match value {
        Value::List(items, _) if !items.is_empty() => Ok(items.to_vec()),
        Value::Matrix(rows, _) if rows.len() == 1 || width(rows) == 1 => {
            Ok(rows.concat().into_iter().map(Value::scalar).collect())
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
        self.joined(size, size, entry).map(Value::matrix)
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
        self.joined(column.len(), row.len(), entry).map(Value::matrix)
    }

    /// `block([[A, B], [C, D]])`, or `block([A, B])` side by side.
    pub(super) fn block(&mut self, value: &Value) -> Result<Value, Error> {
        let items = match value {
            Value::List(items, _) if !items.is_empty() => items,
            _ => return self.rows_of(value).map(Value::matrix),
        };
        let as_row = |item: &Value| match item {
            Value::List(blocks, _) => Some(blocks.to_vec()),
            Value::Matrix(..) if items.iter().any(|it| matches!(it, Value::List(..))) => {
                Some(vec![item.clone()])
            }
            _ => None,
        };
        let grid =
            items.iter().map(as_row).collect::<Option<Vec<_>>>().unwrap_or_else(|| vec![items.to_vec()]);
        if grid.iter().map(Vec::len).all_equal() {
            return self.joined(grid.len(), grid[0].len(), |i, j| grid[i][j].clone()).map(Value::matrix);
        }
        let bands: Vec<Matrix> =
            grid.iter().map(|row| self.joined(1, row.len(), |_, j| row[j].clone())).try_collect()?;
        self.joined(bands.len(), 1, |i, _| Value::matrix(bands[i].clone())).map(Value::matrix)
    }

    /// The matrix with the given blocks. `I` and 0 take their sizes from the blocks beside them.
    pub(super) fn joined(
        &mut self,
        rows: usize,
        columns: usize,
        block: impl Fn(usize, usize) -> Value,
    ) -> Result<Matrix, Error> {
        self.check_entries(rows, columns)?;
        let places = || itertools::iproduct!(0..rows, 0..columns);
        if places().all(|(i, j)| block(i, j).is_scalar()) {
            return (0..rows).map(|i| (0..columns).map(|j| self.wire(&block(i, j))).collect()).collect();
        }
        let (mut heights, mut widths) = (vec![None; rows], vec![None; columns]);
        // Matrices first, then identities until nothing changes, and last the zeros.
        for pass in 0..rows + columns + 2 {
            self.check_entries(rows, columns)?;
            let before = (heights.clone(), widths.clone());
            for (i, j) in places() {
                let value = block(i, j);
                let size = match &value {
                    Value::Matrix(rows, _) => Some((rows.len(), width(rows))),
                    Value::List(items, _) => Some((1, items.len())),
                    Value::Identity(_) => {
                        heights[i].or(widths[j]).filter(|_| pass > 0).map(|size| (size, size))
                    }
                    _ => (self.wire(&value)? != Wire::ZERO).then_some((1, 1)),
                };
                if let Some((height, width)) = size
                    && (*heights[i].get_or_insert(height), *widths[j].get_or_insert(width)) != (height, width)
                {
                    let room = format!("{}x{}", heights[i].unwrap_or(0), widths[j].unwrap_or(0));
                    let misfit = format!("the one in row {}, column {} is {height}x{width}", i + 1, j + 1);
                    let help = "write `c*I` for a multiple of the identity, and `transpose(v)` for a column";
                    return Err(
                        error!("the blocks do not fit: {misfit}, where there is room for {room}").help(help)
                    );
                }
            }
            if pass > 0 && before == (heights.clone(), widths.clone()) {
                break;
            }
        }
        let common = heights.iter().chain(&widths).flatten().all_equal_value().ok().copied();
        let known = |sizes: &[Option<usize>]| {
            sizes.iter().map(|size| size.or(common)).collect::<Option<Vec<usize>>>()
        };
        let Some((heights, widths)) = known(&heights).zip(known(&widths)) else {
            return Err(
                error!("the size of `I` or of a zero block cannot be told here").help("write `identity(n)`")
            );
        };
        self.check_entries(heights.iter().sum(), widths.iter().sum())?;
        let mut matrix = Vec::new();
        for (i, &height) in heights.iter().enumerate() {
            let mut band = vec![Vec::new(); height];
            for (j, &width) in widths.iter().enumerate() {
                let value = block(i, j);
                let entries = match value {
                    Value::Identity(wire) => scalar_matrix(height, wire),
                    _ if value.is_scalar() => vec![vec![self.wire(&value)?; width]; height],
                    _ => self.rows_of(&value)?,
                };
                band.iter_mut().zip(entries).for_each(|(row, part)| row.extend(part));
            }
            matrix.extend(band);
        }
        Ok(matrix)
    }
}

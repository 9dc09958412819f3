//! Matrices of integers, which are tables of exponents until they are wanted over the field.

use std::rc::Rc;

use super::value::Table;
use super::{Scope, Value, too_large};
use crate::algebra::integers::term::Term;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::width;
use crate::error::{Error, error};
use crate::input::limits;

impl Scope {
    /// A table if there are `integers`, and else the matrix that `make` gives.
    pub fn table(
        &mut self,
        integers: Option<Vec<Vec<Term>>>,
        first: [i128; 2],
        make: impl FnOnce(&mut Scope) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let Some(integers) = integers.filter(|_| self.keeps_tables) else { return make(self) };
        let earlier = std::mem::take(&mut self.notes);
        let (matrix, notes) = (make(self), std::mem::replace(&mut self.notes, earlier));
        Ok(Value::Table(Rc::new(Table { integers, first, matrix, notes })))
    }

    /// The matrix or the table with some entries, which may be blocks.
    pub(super) fn of_cells(&mut self, cells: &[Vec<Value>], first: [i128; 2]) -> Result<Value, Error> {
        let integers = cells.iter().map(|row| row.iter().map(|it| it.as_term().cloned()).collect()).collect();
        self.table(integers, first, |scope| {
            let matrix = scope.joined(cells.len(), width(cells), false, |i, j| cells[i][j].clone())?;
            Ok(Value::Matrix(matrix.into(), first))
        })
    }

    /// The matrix of a table, and any other value as it is.
    pub fn in_the_field(&mut self, value: Value) -> Result<Value, Error> {
        let Value::Table(table) = value else { return Ok(value) };
        self.notes.absorb(&table.notes);
        table.matrix.clone()
    }

    /// Each entry e becomes the identity of a size with its columns moved e to the right, or zero for -1.
    pub(super) fn lift(&mut self, table: &Value, size: i128) -> Result<Value, Error> {
        let rows = match table {
            Value::Table(table) => Some(table.integers.clone()),
            Value::List(items, _) if items.iter().all(Value::is_scalar) => table.terms().map(|row| vec![row]),
            _ => None,
        };
        let Some(rows) = rows.filter(|it| width(it) > 0) else {
            return Err(error!("`lift` needs a table of integers, with rows of one length")
                .help("write it like `lift([[0, 3, -1], [1, 0, 2]], 7)`, or by `matrix`"));
        };
        let block = usize::try_from(size)
            .ok()
            .filter(|&it| it > 0)
            .ok_or_else(|| error!("a block needs at least one row"))?;
        let shape = [rows.len(), width(&rows)].map(|blocks| blocks.saturating_mul(block));
        self.check_sparse(shape, 0)?;
        let mut matrix = Sparse::new(shape[1]);
        for row in &rows {
            let mut shifts = Vec::new();
            for (j, entry) in row.iter().enumerate() {
                match self.fixed(entry)? {
                    -1 => {}
                    shift @ 0.. => shifts.push((j * block, (shift % size) as usize)),
                    shift => {
                        return Err(error!("the shift {shift} is negative")
                            .help("-1 is a zero block; take other shifts `mod` the size"));
                    }
                }
            }
            self.check_sparse([block, row.len()], block * shifts.len())?;
            for at in 0..block {
                matrix.push(
                    shifts.iter().map(|(left, shift)| ((left + (at + shift) % block) as u32, Wire::ONE)),
                );
            }
            (matrix.held() <= limits::MATRIX_ENTRIES).then_some(()).ok_or_else(too_large)?;
        }
        self.ranged.moduli.push(size);
        Ok(Value::sparse(matrix))
    }
}

//! The entries of a value: as a list, as a sparse matrix, or with the zeros written out. Each is paid for
//! first.

use std::rc::Rc;

use itertools::Itertools;

use super::{Scope, Value, too_large};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::Matrix;
use crate::error::{Error, error, excerpt};
use crate::input::limits;
use crate::policy::cost;

impl Scope {
    /// Every entry, row by row.
    pub fn wires(&self, value: &Value) -> Result<Vec<Wire>, Error> {
        match value {
            Value::Matrix(..) | Value::Shifts(..) => Ok(self.rows_of(value)?.concat()),
            Value::List(items, _) => {
                self.spend(cost::scan(items.len()))?;
                items.iter().map(|item| self.wires(item)).flatten_ok().collect()
            }
            _ => self.spend(cost::scan(1)).and_then(|()| Ok(vec![self.wire(value)?])),
        }
    }

    /// A matrix with its zeros written out.
    pub fn rows_of(&self, value: &Value) -> Result<Matrix, Error> {
        let rows = self.sparse_of(value)?;
        self.check_entries(rows.height(), rows.width()).map(|()| rows.dense())
    }

    /// A list is one row.
    pub fn sparse_of(&self, value: &Value) -> Result<Rc<Sparse<Wire>>, Error> {
        match value {
            Value::Matrix(rows, _) => Ok(rows.clone()),
            Value::Shifts(terms, size) => self.matrix_of_shifts(terms, *size).map(Rc::new),
            Value::List(items, _) if items.iter().all(Value::is_scalar) => {
                Ok(Rc::new(Sparse::of_dense(&[self.wires(value)?])))
            }
            Value::List(..) if value.is_blocks() => self.block(value, true).map(Rc::new),
            Value::List(items, _) => {
                let error = error!(
                    "this list is no matrix: it holds {}",
                    excerpt(&items.iter().take(20).map(Value::shape).unique().join(", "))
                );
                Err(error.help("rows need one length; join matrices as `[[A, B]]` or `[[A], [B]]`"))
            }
            _ => Err(error!("expected a matrix, but found {}", value.shape())
                .help("`identity(n)` has a size, and `[[c]]` is a 1x1 matrix")),
        }
    }

    /// Pays for a new matrix that holds so many entries, before it is made.
    pub(super) fn check_sparse(&self, [height, width]: [usize; 2], held: usize) -> Result<(), Error> {
        if height.max(width).max(held) > limits::MATRIX_ENTRIES {
            return Err(too_large());
        }
        self.spend(cost::scan(held) + cost::new_vector(height + width))
    }

    /// Pays for a new matrix with all its zeros, before it is made.
    pub(super) fn check_entries(&self, height: usize, width: usize) -> Result<(), Error> {
        let entries = height.max(1).saturating_mul(width.max(1));
        if entries > limits::MATRIX_ENTRIES { Err(too_large()) } else { self.spend(cost::scan(entries)) }
    }
}

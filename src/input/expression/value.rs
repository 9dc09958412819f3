//! What an expression stands for: an integer, a polynomial, a list or a matrix, which may be held in a
//! shorter way.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::algebra::Elem;
use crate::algebra::integers::term::Term;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, width};
use crate::error::Error;
use crate::input::notes::Notes;

#[derive(Clone)]
pub enum Value {
    /// An integer. As a constant of the field it is read like a typed number, or else has this fault.
    Whole(Term, Option<Error>),
    /// A polynomial, and the integer that its expression also spells.
    Scalar(Wire, Option<Term>),
    /// Some items, and the index of the first.
    List(Rc<Vec<Value>>, i128),
    /// Some rows, and the indices of the first row and column.
    Matrix(Rc<Sparse<Wire>>, [i128; 2]),
    /// A multiple of the identity matrix, whose size comes from its context.
    Identity(Wire),
    /// A polynomial in the shifts, and the size of its matrix.
    Shifts(Rc<ShiftPolynomial>, usize),
    /// Only a name or a whole expression has this value. Any operation takes its matrix.
    Table(Rc<Table>),
}

/// The coefficients that are not plainly zero. A monomial is the column in which its first row has its 1.
pub type ShiftPolynomial = BTreeMap<usize, Wire>;

/// Rows of integers, which may serve as exponents, or as a matrix over the field.
pub struct Table {
    pub integers: Vec<Vec<Term>>,
    /// The indices of the first row and column.
    pub first: [i128; 2],
    pub matrix: Result<Value, Error>,
    /// What is to be said if it serves as a matrix.
    pub notes: Notes,
}

impl Value {
    pub fn scalar(wire: Wire) -> Value {
        Value::Scalar(wire, None)
    }

    pub fn constant(value: Elem) -> Value {
        Value::scalar(Wire::Constant(value))
    }

    pub fn matrix(rows: Matrix) -> Value {
        Value::sparse(Sparse::of_dense(&rows))
    }

    pub fn sparse(rows: Sparse<Wire>) -> Value {
        Value::Matrix(Rc::new(rows), [1, 1])
    }

    pub fn list(wires: impl IntoIterator<Item = Wire>) -> Value {
        Value::List(Rc::new(wires.into_iter().map(Value::scalar).collect()), 1)
    }

    pub fn whole(number: i128) -> Value {
        Value::Whole(Term::Number(number), None)
    }

    /// The integer that it is, or that its expression also spells.
    pub fn as_term(&self) -> Option<&Term> {
        if let Value::Whole(term, _) | Value::Scalar(_, Some(term)) = self { Some(term) } else { None }
    }

    /// The same, if it depends on no parameter.
    pub fn as_whole(&self) -> Option<i128> {
        self.as_term()?.as_number()
    }

    /// Every entry, row by row, if all are integers.
    pub fn terms(&self) -> Option<Vec<Term>> {
        match self {
            Value::List(items, _) => {
                Some(items.iter().map(Value::terms).collect::<Option<Vec<_>>>()?.concat())
            }
            Value::Table(table) => Some(table.integers.concat()),
            _ => self.as_term().map(|term| vec![term.clone()]),
        }
    }

    /// Whether it is a matrix of a known size.
    pub fn is_matrix(&self) -> bool {
        matches!(self, Value::Matrix(..) | Value::Shifts(..))
    }

    /// Whether it is a list of rows, with a matrix in some row.
    pub fn is_blocks(&self) -> bool {
        let Value::List(rows, _) = self else { return false };
        let has_a_matrix =
            |row: &Value| matches!(row, Value::List(items, _) if items.iter().any(Value::is_matrix));
        rows.iter().all(|row| matches!(row, Value::List(..))) && rows.iter().any(has_a_matrix)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Value::Whole(..) | Value::Scalar(..))
    }

    /// Its shape, as errors name it.
    pub fn shape(&self) -> String {
        match self {
            Value::Whole(..) | Value::Scalar(..) => "a single value".into(),
            Value::List(items, _) => format!("a list of {}", items.len()),
            Value::Matrix(rows, _) => format!("{}x{}", rows.height(), rows.width()),
            Value::Identity(_) => "`I` of no known size".into(),
            Value::Shifts(_, size) => format!("{size}x{size}"),
            Value::Table(table) => format!("{}x{}", table.integers.len(), width(&table.integers)),
        }
    }

    pub fn entries(&self) -> usize {
        match self {
            Value::List(items, _) => items.len(),
            Value::Matrix(rows, _) => rows.area(),
            Value::Shifts(terms, _) => terms.len(),
            _ => 1,
        }
    }
}

impl Table {
    /// An entry, counted from 0. It serves as an integer or in the field.
    pub fn entry(&self, i: usize, j: usize) -> Value {
        let term = self.integers[i][j].clone();
        match &self.matrix {
            Ok(Value::Matrix(rows, _))
                if rows.height() == self.integers.len() && rows.width() == width(&self.integers) =>
            {
                Value::Scalar(rows.get(i, j), Some(term))
            }
            matrix => Value::Whole(term, matrix.as_ref().err().cloned()),
        }
    }

    pub fn row(&self, i: usize) -> Value {
        Value::List(Rc::new((0..width(&self.integers)).map(|j| self.entry(i, j)).collect()), self.first[1])
    }
}

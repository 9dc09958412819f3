//! What an expression stands for: an integer, a polynomial, a list or a matrix.

use std::rc::Rc;

use crate::algebra::Elem;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::{Matrix, width};
use crate::error::Error;

#[derive(Clone)]
pub enum Value {
    /// An integer. As a constant of the field it is read like a typed number, or else has this fault.
    Whole(i128, Option<Error>),
    /// A polynomial, and the integer that its expression also spells.
    Scalar(Wire, Option<i128>),
    /// Some items, and the index of the first.
    List(Rc<Vec<Value>>, i128),
    /// Some rows, and the indices of the first row and column.
    Matrix(Rc<Matrix>, [i128; 2]),
    /// A multiple of the identity matrix, whose size comes from its context.
    Identity(Wire),
}

impl Value {
    pub fn scalar(wire: Wire) -> Value {
        Value::Scalar(wire, None)
    }

    pub fn constant(value: Elem) -> Value {
        Value::scalar(Wire::Constant(value))
    }

    pub fn matrix(rows: Matrix) -> Value {
        Value::Matrix(Rc::new(rows), [1, 1])
    }

    pub fn list(wires: impl IntoIterator<Item = Wire>) -> Value {
        Value::List(Rc::new(wires.into_iter().map(Value::scalar).collect()), 1)
    }

    /// The integer that it is, or that its expression also spells.
    pub fn as_whole(&self) -> Option<i128> {
        if let Value::Whole(number, _) | Value::Scalar(_, Some(number)) = *self { Some(number) } else { None }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Value::Whole(..) | Value::Scalar(..))
    }

    /// Its shape, as errors name it.
    pub fn shape(&self) -> String {
        match self {
            Value::Whole(..) | Value::Scalar(..) => "a single value".into(),
            Value::List(items, _) => format!("a list of {}", items.len()),
            Value::Matrix(rows, _) => format!("{}x{}", rows.len(), width(rows)),
            Value::Identity(_) => "`I` of no known size".into(),
        }
    }

    pub fn entries(&self) -> usize {
        match self {
            Value::List(items, _) => items.len(),
            Value::Matrix(rows, _) => rows.len() * width(rows),
            _ => 1,
        }
    }
}

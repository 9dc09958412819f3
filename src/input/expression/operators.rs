//! `+ - * / ^` on values of every type.

use std::rc::Rc;

use itertools::Itertools;

use super::syntax::Expression;
use super::{Scope, Value, too_large};
use crate::algebra::Domain;
use crate::algebra::integers::term::Term;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::matrices::{Matrix, width};
use crate::algebra::program::{Expansion, Inverses, Program, Wire};
use crate::algebra::spelling::notation::Notation;
use crate::budget::Budget;
use crate::code::MESSAGE;
use crate::error::{Error, error, excerpt};
use crate::input::limits;
use crate::policy::cost;

fn mismatch(left: &Value, operation: &str, right: &Value) -> Error {
    let error = error!("the shapes do not fit: {} {operation} {}", left.shape(), right.shape());
    let has_a_scalar = left.is_scalar() || right.is_scalar();
    if has_a_scalar {
        error.help("a single value is a multiple of the identity only beside a square matrix")
    } else {
        error
    }
}

impl Scope {
    pub fn wire(&self, value: &Value) -> Result<Wire, Error> {
        match value {
            Value::Scalar(wire, _) => Ok(*wire),
            Value::Whole(_, Some(error)) => Err(error.clone()),
            Value::Whole(term, None) => self.typed(self.fixed(term)?).map(Wire::Constant),
            _ => Err(error!("expected a single value, but found {}", value.shape())),
        }
    }

    /// An integer as a constant of the field; anything else as it is.
    pub(super) fn settled(&self, value: Value) -> Result<Value, Error> {
        if value.is_scalar() { self.wire(&value).map(Value::scalar) } else { Ok(value) }
    }

    /// Rows of blocks, and a polynomial in the shifts, as their matrix.
    fn written_out(&self, value: &Value) -> Result<Value, Error> {
        let is_short = value.is_blocks() || matches!(value, Value::Shifts(..));
        if is_short { self.sparse_of(value).map(|it| Value::Matrix(it, [1, 1])) } else { Ok(value.clone()) }
    }

    /// A value of the shape of `like`, which is no matrix, with other entries.
    fn refilled(like: &Value, wires: Vec<Wire>) -> Value {
        match like {
            Value::List(_, first) => {
                Value::List(Rc::new(wires.into_iter().map(Value::scalar).collect()), *first)
            }
            Value::Identity(_) => Value::Identity(wires[0]),
            _ => Value::scalar(wires[0]),
        }
    }

    fn scaled(&mut self, factor: Wire, value: &Value) -> Result<Value, Error> {
        let wires = match value {
            Value::List(items, first) => {
                let items = items.iter().map(|item| self.scaled(factor, item)).try_collect()?;
                return Ok(Value::List(Rc::new(items), *first));
            }
            Value::Shifts(terms, _) => return self.product_of_shifts(&[(0, factor)].into(), terms),
            Value::Matrix(rows, first) => {
                self.check_sparse([rows.height(), rows.width()], rows.held())?;
                let multiple = self.build(|program, budget| program.sparse_multiple(factor, rows, budget))?;
                return Ok(Value::Matrix(Rc::new(multiple), *first));
            }
            Value::Identity(wire) => vec![*wire],
            _ => self.wires(value)?,
        };
        let products = |program: &mut Program, budget: &Budget| {
            wires.iter().map(|&it| program.dot(&[factor], &[it], budget)).collect()
        };
        Ok(Scope::refilled(value, self.build(products)?))
    }

    pub(super) fn negative(&mut self, value: &Value) -> Result<Value, Error> {
        self.scaled(Wire::Constant(self.field.neg(1)), value)
    }

    pub(super) fn sum_of(&mut self, terms: Vec<Value>) -> Result<Value, Error> {
        if !terms.is_empty() && terms.iter().all(|it| matches!(it, Value::Shifts(..))) {
            let shifts =
                terms.iter().filter_map(|it| if let Value::Shifts(own, _) = it { Some(own) } else { None });
            return self
                .of_shifts(shifts.flat_map(|it| it.iter().map(|(&monomial, &wire)| (monomial, wire))));
        } else if !terms.iter().all(Value::is_scalar) {
            let mut terms = terms.into_iter();
            let first = terms.next().unwrap_or(Value::scalar(Wire::ZERO));
            return terms.try_fold(first, |sum, term| self.plus(&sum, &term));
        }
        let wires: Vec<Wire> = terms.iter().map(|term| self.wire(term)).try_collect()?;
        self.build(|program, budget| program.dot(&wires, &vec![Wire::ONE; wires.len()], budget))
            .map(Value::scalar)
    }

    pub(super) fn plus(&mut self, left: &Value, right: &Value) -> Result<Value, Error> {
        if let Some(both) = self.both_in_shifts([left, right])? {
            return self
                .of_shifts(both.iter().flat_map(|it| it.iter().map(|(&monomial, &wire)| (monomial, wire))));
        }
        let (left, right) = (&self.written_out(left)?, &self.written_out(right)?);
        let is_square = |value: &Value| match value {
            Value::Matrix(rows, _) => rows.height() == rows.width(),
            _ => matches!(value, Value::Identity(_)),
        };
        let is_flat =
            |value: &Value| !matches!(value, Value::List(items, _) if !items.iter().all(Value::is_scalar));
        match (left, right) {
            (Value::Identity(a), Value::Identity(b)) => Ok(Value::Identity(self.program.sum([*a, *b]))),
            (Value::Identity(wire), other @ Value::Matrix(rows, _))
            | (other @ Value::Matrix(rows, _), Value::Identity(wire))
                if rows.height() == rows.width() =>
            {
                self.plus(other, &Value::sparse(Sparse::scalar(rows.height(), *wire)))
            }
            (Value::Scalar(Wire::ZERO, _), other) | (other, Value::Scalar(Wire::ZERO, _)) => {
                self.settled(other.clone())
            }
            (scalar, other) | (other, scalar) if scalar.is_scalar() && is_square(other) => {
                self.plus(other, &Value::Identity(self.wire(scalar)?))
            }
            (Value::Matrix(a, first), Value::Matrix(b, _)) if left.shape() == right.shape() => {
                let sum = self.build(|program, budget| program.sparse_sum([a, b], budget))?;
                (sum.held() <= limits::MATRIX_ENTRIES)
                    .then(|| Value::Matrix(Rc::new(sum), *first))
                    .ok_or_else(too_large)
            }
            _ if left.shape() == right.shape() && is_flat(left) && is_flat(right) => {
                let pairs = self.wires(left)?.into_iter().zip(self.wires(right)?);
                let sums = self.build(|program, budget| {
                    pairs.map(|(a, b)| program.dot(&[a, b], &[Wire::ONE; 2], budget)).collect()
                })?;
                Ok(Scope::refilled(left, sums))
            }
            _ => Err(mismatch(left, "plus", right)),
        }
    }

    pub(super) fn product_of(&mut self, factors: Vec<Value>) -> Result<Value, Error> {
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or(Value::scalar(Wire::ONE));
        factors.try_fold(first, |product, factor| self.times(&product, &factor))
    }

    /// A list is a row before a matrix, and a column after one.
    fn times(&mut self, left: &Value, right: &Value) -> Result<Value, Error> {
        let (a, b) = match (left, right) {
            (scalar, other) | (other, scalar) if scalar.is_scalar() => {
                return self.scaled(self.wire(scalar)?, other);
            }
            (Value::Identity(wire), other) | (other, Value::Identity(wire)) => {
                return self.scaled(*wire, other);
            }
            (Value::Shifts(left, _), Value::Shifts(right, _)) => return self.product_of_shifts(left, right),
            _ if [left, right].iter().any(|it| it.is_blocks() || matches!(it, Value::Shifts(..))) => {
                return self.times(&self.written_out(left)?, &self.written_out(right)?);
            }
            (Value::List(..), Value::List(..)) => {
                return Err(mismatch(left, "times", right).help("write the sum or the list with an index"));
            }
            (_, Value::List(..)) => (self.sparse_of(left)?, Rc::new(self.sparse_of(right)?.transposed())),
            _ => (self.sparse_of(left)?, self.sparse_of(right)?),
        };
        if a.width() != b.height() {
            return Err(mismatch(left, "times", right));
        }
        let product = self.matrix_product([&a, &b])?;
        let is_matrix = matches!((left, right), (Value::Matrix(..), Value::Matrix(..)));
        Ok(if is_matrix { Value::sparse(product) } else { Value::list(product.dense().concat()) })
    }

    pub fn matrix_product(
        &mut self,
        factors @ [left, right]: [&Sparse<Wire>; 2],
    ) -> Result<Sparse<Wire>, Error> {
        self.check_sparse([left.height(), right.width()], right.held())?;
        self.build(|program, budget| program.sparse_product(factors, limits::MATRIX_ENTRIES, budget))
    }

    pub(super) fn square(&self, value: &Value, operation: &str) -> Result<Matrix, Error> {
        let rows = self.rows_of(value)?;
        let is_square = rows.len() == width(&rows);
        is_square
            .then_some(rows)
            .ok_or_else(|| error!("{operation} needs a square matrix, not {}", value.shape()))
    }

    pub fn power(&mut self, base: &Value, exponent: u64) -> Result<Value, Error> {
        match base {
            Value::Identity(wire) => {
                self.power(&Value::scalar(*wire), exponent).and_then(|it| self.wire(&it)).map(Value::Identity)
            }
            Value::Shifts(terms, _) => self.power_of_shifts(base, terms, exponent),
            Value::Matrix(..) | Value::List(..) => {
                let rows = self.square(base, "a power")?;
                self.build(|program, budget| program.matrix_power(&rows, exponent, budget)).map(Value::matrix)
            }
            _ => {
                let wire = self.wire(base)?;
                if let Some(constant) = wire.as_constant().filter(|_| !self.field.domain.is_listed()) {
                    let bits = if self.field.domain == Domain::AllFields {
                        self.field.least_integer(constant).bits().saturating_sub(1).saturating_mul(exponent)
                    } else {
                        512
                    };
                    self.spend(
                        cost::long_product(bits.min(1 << 24) as usize) * exponent.max(1).ilog2() as usize,
                    )?;
                }
                self.spend(cost::building(0, usize::from(wire.as_constant().is_none())))?;
                Ok(Value::scalar(self.program.power(wire, exponent)))
            }
        }
    }

    pub(super) fn transpose(&self, value: &Value) -> Result<Value, Error> {
        match value {
            Value::Identity(_) => Ok(value.clone()),
            Value::Shifts(terms, size) => Ok(self.transposed_shifts(terms, *size)),
            _ => {
                let rows = self.sparse_of(value)?;
                self.check_sparse([rows.width(), rows.height()], rows.held())?;
                Ok(Value::sparse(rows.transposed()))
            }
        }
    }

    pub(super) fn kronecker(&mut self, left: &Value, right: &Value) -> Result<Value, Error> {
        let (left, right) = (self.sparse_of(left)?, self.sparse_of(right)?);
        let shape = [left.height() * right.height(), left.width() * right.width()];
        self.check_sparse(shape, left.held() * right.held())?;
        self.build(|program, budget| program.kronecker([&left, &right], budget)).map(Value::sparse)
    }

    /// The inverse of the value of `divisor`, which is assumed to exist from here on.
    pub(super) fn reciprocal(&mut self, value: &Value, divisor: &Expression) -> Result<Value, Error> {
        if let Value::Shifts(terms, _) = value
            && let Ok((&monomial, &coefficient)) = terms.iter().exactly_one()
        {
            let scale = self.reciprocal(&Value::scalar(coefficient), divisor)?;
            let shift = self.of_shifts([(monomial, Wire::ONE)]).and_then(|it| self.transpose(&it))?;
            return self.times(&scale, &shift);
        } else if let Value::Matrix(..) | Value::List(..) | Value::Shifts(..) = value {
            let rows = self.square(value, "an inverse")?;
            let (determinant, adjugate) = self.build(|program, budget| {
                Ok((program.determinant(&rows, budget)?, program.adjugate(&rows, budget)?))
            })?;
            let scale = self.inverse(determinant, || format!("det({})", divisor.ungrouped()))?;
            return self.scaled(scale, &Value::matrix(adjugate));
        }
        let index = |(name, value): &(String, Value)| match value {
            Value::Whole(Term::Number(index), _) => Some((name.clone(), *index)),
            _ => None,
        };
        let indices = self.bound.iter().filter_map(index).collect_vec();
        let wire = self.wire(value)?;
        // A name such as the `x` of `x in a` means nothing outside its expression.
        let is_unnamed = indices.len() < self.bound.len() && !self.denominators.contains_key(&wire);
        let in_parameters = is_unnamed.then(|| self.in_parameters(wire)).flatten();
        let text = || divisor.ungrouped().with_indices(&indices).to_string();
        let inverse = self.inverse(wire, text)?;
        if let Some((name, polynomial)) = self.denominators.get_mut(&wire).zip(in_parameters) {
            *name = polynomial;
        }
        Ok(Value::scalar(inverse))
    }

    /// A short polynomial in the parameters that vanishes where a divisor does, if it can vanish.
    fn in_parameters(&self, divisor: Wire) -> Option<String> {
        if divisor.as_constant().is_some_and(|it| self.field.is_unit(it))
            || self.program.last_variable(divisor) >= Some(MESSAGE)
        {
            return None;
        }
        let budget = limits::naming_budget();
        let poly = Expansion::new(Inverses::Cleared).numerator(&self.program, divisor, &budget).ok()?;
        let name = |var| Some((var, self.parameters.get(var as usize)?.clone()));
        let names = poly.variables().into_iter().map(name).collect::<Option<_>>()?;
        let notation = Notation { field: self.field.clone(), generator: self.generator.clone(), names };
        (poly.len() <= limits::NAMED_TERMS).then(|| notation.poly(&poly))
    }

    fn inverse(&mut self, wire: Wire, text: impl Fn() -> String) -> Result<Wire, Error> {
        let (field, shown) = (&self.field, || excerpt(&text()));
        match wire.as_constant() {
            Some(constant)
                if self.ranged.is_used()
                    && (constant == 0 || field.is_unit(constant))
                    && self.varies(&text()) =>
            {
                self.ranged.denominators.insert(text(), wire);
            }
            Some(0) => {
                let place =
                    if field.domain == Domain::AllFields { "every field" } else { &field.to_string() };
                return Err(error!("division by zero: `{}` is 0 in {place}", shown()));
            }
            Some(constant) if field.is_unit(constant) => self.spend(cost::inverting(field.listed()))?,
            _ if field.domain == Domain::Z4 => {
                return Err(error!("cannot divide by `{}`: in Z4 only 1 and 3 divide", shown())
                    .help("a unit of Z4 is its own inverse"));
            }
            _ if self.program.last_variable(wire) >= Some(MESSAGE) => {
                let error = error!("cannot divide by `{}`, which depends on the message or on `x`", shown());
                return Err(
                    error.help("every message needs a word: only parameters and constants may divide")
                );
            }
            _ => {
                self.spend(cost::building(0, 2))?;
                self.denominators.entry(wire).or_insert_with(text);
            }
        }
        Ok(self.program.inverse(wire))
    }
}

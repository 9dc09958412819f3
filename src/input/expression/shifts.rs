//! Polynomials in commuting cyclic shifts. They stay polynomials until a matrix is needed.

use std::rc::Rc;

use itertools::Itertools;

use super::value::ShiftPolynomial;
use super::{Scope, Value};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error};
use crate::input::limits;
use crate::input::text::names::Role;

impl Scope {
    /// The first is S ⊗ I ⊗ ..., where row i of S has its 1 in column i + 1.
    pub fn declare_shifts(&mut self, shifts: &[(String, i128)]) -> Result<(), Error> {
        let mut stride = 1;
        for (name, order) in shifts {
            if *order < 1 {
                return Err(error!("the shift `{name}` needs an order of 1 or more"));
            } else if stride * order > limits::LENGTH as i128 {
                return Err(error!(
                    "the orders of the shifts multiply to more than the limit of {}",
                    limits::LENGTH
                )
                .help("their product is the size of one block"));
            }
            stride *= order;
            self.shifts.push(*order as usize);
            self.ranged.moduli.push(*order);
        }
        for (name, order) in shifts {
            stride /= order;
            let shift = self.of_shifts([(if *order > 1 { stride as usize } else { 0 }, Wire::ONE)])?;
            self.names.declare(name, Role::Shift, shift)?;
        }
        self.keeps_tables = true;
        Ok(())
    }

    /// The monomial whose exponent of each shift is made from those of two others, and the shift's order.
    fn monomial(&self, [a, b]: [usize; 2], exponent: impl Fn(usize, usize, usize) -> usize) -> usize {
        let with = |(monomial, stride): (usize, usize), &order: &usize| {
            (
                monomial + exponent(a / stride % order, b / stride % order, order) % order * stride,
                stride * order,
            )
        };
        self.shifts.iter().rev().fold((0, 1), with).0
    }

    fn opposite(&self, monomial: usize) -> usize {
        self.monomial([monomial, 0], |exponent, _, order| order - exponent)
    }

    /// The sum of some terms.
    pub(super) fn of_shifts(
        &mut self,
        terms: impl IntoIterator<Item = (usize, Wire)>,
    ) -> Result<Value, Error> {
        let mut sum = ShiftPolynomial::new();
        for (monomial, alike) in &terms.into_iter().sorted().chunk_by(|term| term.0) {
            let wires = alike.map(|term| term.1).collect_vec();
            let coefficient =
                self.build(|program, budget| program.dot(&wires, &vec![Wire::ONE; wires.len()], budget))?;
            sum.extend((coefficient != Wire::ZERO).then_some((monomial, coefficient)));
        }
        Ok(Value::Shifts(Rc::new(sum), self.shifts.iter().product()))
    }

    /// Both values as polynomials in the shifts, if one is that and the other can be.
    pub(super) fn both_in_shifts(
        &self,
        values: [&Value; 2],
    ) -> Result<Option<[Rc<ShiftPolynomial>; 2]>, Error> {
        if !values.iter().any(|it| matches!(it, Value::Shifts(..))) {
            return Ok(None);
        }
        let [left, right] = values.map(|value| match value {
            Value::Shifts(terms, _) => Ok(Some(terms.clone())),
            Value::Identity(wire) => Ok(Some(Rc::new([(0, *wire)].into()))),
            _ if value.is_scalar() => self.wire(value).map(|wire| Some(Rc::new([(0, wire)].into()))),
            _ => Ok(None),
        });
        Ok(left?.zip(right?).map(Into::into))
    }

    pub(super) fn product_of_shifts(
        &mut self,
        left: &ShiftPolynomial,
        right: &ShiftPolynomial,
    ) -> Result<Value, Error> {
        self.check_entries(left.len(), right.len())?;
        let mut terms = Vec::new();
        for ((&i, &a), (&j, &b)) in itertools::iproduct!(left, right) {
            let coefficient = self.build(|program, budget| program.dot(&[a], &[b], budget))?;
            terms.push((self.monomial([i, j], |i, j, _| i + j), coefficient));
        }
        self.of_shifts(terms)
    }

    pub(super) fn power_of_shifts(
        &mut self,
        base: &Value,
        terms: &ShiftPolynomial,
        exponent: u64,
    ) -> Result<Value, Error> {
        if let Ok((&monomial, &coefficient)) = terms.iter().exactly_one() {
            let coefficient =
                self.power(&Value::scalar(coefficient), exponent).and_then(|it| self.wire(&it))?;
            let times = |own: usize, _, order: usize| own * (exponent % order as u64) as usize;
            return self.of_shifts([(self.monomial([monomial, 0], times), coefficient)]);
        }
        let mut power = self.of_shifts([(0, Wire::ONE)])?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            let factors =
                [power.clone(), power].into_iter().chain((exponent >> bit & 1 == 1).then(|| base.clone()));
            power = self.product_of(factors.collect())?;
        }
        Ok(power)
    }

    /// The transpose of a monomial is its inverse.
    pub(super) fn transposed_shifts(&self, terms: &ShiftPolynomial, size: usize) -> Value {
        Value::Shifts(
            Rc::new(terms.iter().map(|(&monomial, &wire)| (self.opposite(monomial), wire)).collect()),
            size,
        )
    }

    pub(super) fn matrix_of_shifts(
        &self,
        terms: &ShiftPolynomial,
        size: usize,
    ) -> Result<Sparse<Wire>, Error> {
        self.check_sparse([size, size], size * terms.len())?;
        let columns = terms.keys().map(|&monomial| self.columns_of(monomial)).collect_vec();
        let row = |at: usize| columns.iter().map(move |it| it[at]).zip(terms.values().copied());
        Ok(Sparse::of_rows(size, (0..size).map(row)))
    }

    /// The column of the 1 in each row of a monomial.
    fn columns_of(&self, monomial: usize) -> Vec<u32> {
        let mut columns = vec![0];
        for &order in self.shifts.iter().rev() {
            let (stride, exponent) = (columns.len(), monomial / columns.len() % order);
            let blocks = (exponent..order).chain(0..exponent).map(|block| (block * stride) as u32);
            let mut longer = Vec::with_capacity(stride * order);
            blocks.for_each(|block| longer.extend(columns.iter().map(|within| block + within)));
            columns = longer;
        }
        columns
    }
}

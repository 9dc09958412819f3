//! A member of a `polynomial` family as its polynomial.

use itertools::Itertools;
use num_bigint::BigUint;

use super::wording::Wording;
use crate::algebra::program::{Evaluator, Wire};
use crate::algebra::spelling::notation::Notation;
use crate::algebra::{Elem, Poly};
use crate::budget::Budget;
use crate::count::Witness;
use crate::family::{Form, Member};
use crate::report::Polynomial;

/// A polynomial of higher degree reads worse than the parameters that give it.
const HIGHEST_DEGREE: usize = 128;

impl Wording<'_> {
    /// The coefficients below the leading one, if members are told by their polynomials.
    fn coefficients(&self) -> Option<&[Wire]> {
        let Form::Polynomial { lower, .. } = &self.family.form else { return None };
        let is_told = lower.len() <= HIGHEST_DEGREE || self.family.has_zeros;
        (is_told && self.family.ranges.is_none()).then_some(lower)
    }

    fn evaluator(&self) -> Option<Evaluator> {
        Some(Evaluator::new(&self.family.program, self.coefficients()?, self.family.parameters.len()))
    }

    pub fn has_polynomials(&self) -> bool {
        self.coefficients().is_some()
    }

    pub(super) fn parameters_are_coefficients(&self) -> bool {
        let wires = self.coefficients().unwrap_or_default().iter();
        let variables = wires.filter_map(|&it| self.family.program.as_variable(it)).unique().count();
        variables > 0 && variables == self.family.parameters.len()
    }

    pub fn polynomial(&self, point: &[Elem]) -> Option<Polynomial> {
        if self.family.ranges.is_none() {
            return self.polynomials([point]).pop();
        }
        // Lists of integers say more than their polynomials, so only an example has one.
        let (mut member, notation) =
            (Member::new(self.family), self.renamed([(0, "x".into())].into_iter()).notation);
        let lower = member.move_to(point, &Budget::default()).ok()?.polynomial()?;
        (lower.len() <= HIGHEST_DEGREE).then(|| self.spelled(lower.iter().copied(), &notation))
    }

    /// One for each point, or none at all.
    pub fn polynomials(&self, points: impl IntoIterator<Item = impl AsRef<[Elem]>>) -> Vec<Polynomial> {
        let Some(mut evaluator) = self.evaluator() else { return Vec::new() };
        let notation = self.renamed([(0, "x".into())].into_iter()).notation;
        points.into_iter().map(|point| self.spelled(evaluator.at(point.as_ref()), &notation)).collect()
    }

    /// `None` for a single code, which is no example of anything.
    pub fn polynomial_of_witness(&self, Witness { point, field, .. }: &Witness) -> Option<Polynomial> {
        if point.is_empty() {
            return None;
        }
        let Some(field) = field else { return self.polynomial(point) };
        let notation = Notation { names: [(0, "x".into())].into_iter().collect(), ..self.over(field) };
        Some(self.spelled(self.evaluator()?.carried(field).at(point), &notation))
    }

    fn spelled(&self, lower: impl Iterator<Item = Elem>, notation: &Notation) -> Polynomial {
        let (field, coefficients) = (&notation.field, lower.chain([1]).collect_vec());
        let bits = field.is_gf2().then(|| coefficients.iter().map(|&it| u8::from(it == 1)).collect_vec());
        let every_bit = bits.and_then(|it| BigUint::from_radix_le(&it, 2));
        Polynomial {
            in_x: notation.poly(&Poly::of_dense(0, coefficients, field)),
            hexadecimal: every_bit.as_ref().map(|it| format!("{it:#x}")),
            koopman: every_bit
                .filter(|it| it.bit(0) && !self.family.has_zeros)
                .map(|it| format!("{:#x}", it >> 1)),
        }
    }
}

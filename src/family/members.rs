//! One member after another, from the family as it was written. Nothing is expanded.

use super::{Family, Form};
use crate::algebra::Elem;
use crate::algebra::program::{Evaluator, Wire};
use crate::budget::{Budget, Limited};
use crate::code::{Code, Linear};
use crate::policy::cost;

#[derive(Clone)]
pub struct Members<'a> {
    family: &'a Family,
    entries: Evaluator,
    /// Whether `entries` gives the A of [I A].
    pub is_parity: bool,
    /// The assumptions that have no polynomials: their values, and which of each clause are to be zero.
    assumed: Evaluator,
    clauses: Vec<Vec<bool>>,
}

impl Family {
    pub(crate) fn members(&self) -> Members<'_> {
        let (dimension, k) = (self.parameters.len(), self.form.k());
        let parity = if let Form::Generator(rows) = &self.form {
            self.form.is_systematic().then_some(rows)
        } else {
            None
        };
        let wires = parity.map_or_else(
            || self.form.wires(),
            |rows| rows.iter().flat_map(|row| &row[k..]).copied().collect(),
        );
        let clauses =
            || self.assumptions.iter().filter(|it| it.condition.is_none()).flat_map(|it| &it.clauses);
        let values: Vec<Wire> = clauses().flatten().map(|literal| literal.0).collect();
        Members {
            family: self,
            entries: Evaluator::new(&self.program, &wires, dimension),
            is_parity: parity.is_some(),
            assumed: Evaluator::new(&self.program, &values, dimension),
            clauses: clauses().map(|clause| clause.iter().map(|literal| literal.1).collect()).collect(),
        }
    }

    pub(crate) fn member(&self, point: &[Elem], budget: &Budget) -> Limited<Code> {
        self.members().code(point, budget)
    }
}

impl Members<'_> {
    /// Whether a point satisfies the assumptions that have no polynomials.
    #[inline]
    pub fn admits(&mut self, point: &[Elem]) -> bool {
        if self.clauses.is_empty() {
            return true;
        }
        let mut values = self.assumed.at(point);
        self.clauses.iter().all(|clause| {
            clause.iter().zip(&mut values).fold(false, |holds, (&zero, value)| holds | (zero == (value == 0)))
        })
    }

    /// The steps for the entries of one member, and for its admission.
    pub fn cost(&self) -> usize {
        self.entries.cost() + self.assumed.cost()
    }

    /// The A of [I A] row by row, the lower coefficients of a polynomial, or else the whole matrix.
    #[inline]
    pub fn write_entries(&mut self, point: &[Elem], entries: &mut Vec<Elem>) {
        entries.clear();
        entries.extend(self.entries.at(point));
    }

    pub fn code(&mut self, point: &[Elem], budget: &Budget) -> Limited<Code> {
        let Family { field, form, measure, .. } = self.family;
        budget.spend(self.entries.cost() + cost::MEMBER)?;
        let entries: Vec<Elem> = self.entries.at(point).collect();
        let rows = |width: usize| entries.chunks(width.max(1)).map(<[Elem]>::to_vec);
        match form {
            Form::Expanded(encoder) => {
                budget.spend(encoder.polys().iter().map(|poly| cost::terms(1 + poly.len())).sum())?;
                Code::of_encoder(encoder.at(point, field)?, field, *measure, budget)
            }
            Form::Generator(_) if self.is_parity => {
                Ok(Code::of_linear(Linear::systematic(form.k(), form.n(), entries, field), *measure))
            }
            Form::Generator(_) => Code::of_rows(rows(form.n()).collect(), field, *measure, budget),
            Form::Check { .. } => Ok(Code::of_linear(
                Linear::spanned_by(rows(form.n()), form.n(), field, budget)?.dual(),
                *measure,
            )),
            Form::Polynomial { n, .. } => Linear::of_polynomial(&entries, *n, field, budget)
                .map(|linear| Code::of_linear(linear, *measure)),
        }
    }
}

//! The F_q-linear span of some polynomials, kept in reduced echelon form.

use std::collections::BTreeMap;

use crate::algebra::{Field, Monomial, Poly};

/// Monic rows by leading monomial; no row holds another's leading monomial.
#[derive(Clone, Default)]
pub struct Span(BTreeMap<Monomial, Poly>);

impl Span {
    pub fn of<'a>(polys: impl IntoIterator<Item = &'a Poly>, field: &Field) -> Span {
        let mut span = Span::default();
        for poly in polys {
            span.insert(poly, field);
        }
        span
    }

    pub fn reduce(&self, poly: &Poly, field: &Field) -> Poly {
        let mut rest = poly.clone();
        for (monomial, coefficient) in poly.terms() {
            if let Some(row) = self.0.get(monomial) {
                rest = rest.add_scaled(field.neg(*coefficient), row, field);
            }
        }
        rest
    }

    /// Adds a polynomial; false if it was in the span already.
    pub fn insert(&mut self, poly: &Poly, field: &Field) -> bool {
        let new = self.reduce(poly, field).monic(field);
        let Some((lead, _)) = new.terms().first() else { return false };
        for (_, row) in self.0.range_mut(lead..) {
            let coefficient = row.coefficient(lead);
            if coefficient != 0 {
                *row = row.add_scaled(field.neg(coefficient), &new, field);
            }
        }
        self.0.insert(lead.clone(), new);
        true
    }

    /// Whether the span holds the constants, so that its polynomials have no common zero.
    pub fn contains_one(&self) -> bool {
        self.0.contains_key(&Monomial::default())
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }

    /// (leading monomial, row), the greatest first.
    pub fn rows(&self) -> impl Iterator<Item = (&Monomial, &Poly)> {
        self.0.iter().rev()
    }

    /// The rows of degree 1, solved for their leading variables.
    pub fn solutions(&self, field: &Field) -> rustc_hash::FxHashMap<crate::algebra::Var, Poly> {
        let solve = |(lead, row): (&Monomial, &Poly)| {
            lead.as_variable().map(|var| (var, Poly::variable(var).sub(row, field)))
        };
        self.rows().filter_map(solve).collect()
    }
}

//! Generalised Reed-Solomon codes, extended or not, and their subfield subcodes.
//!
//! [I A] is one exactly when the places are distinct points of the projective line, with an entry of A the
//! inverse of the determinant of its two places (Roth and Seroussi). It is then MDS.

use itertools::Itertools;

use super::proof::Proof;
use super::search::Search;
use super::{Offer, Prover, ProverKind, alternant};
use crate::algebra::Elem;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::native::natively;
use crate::budget::{Budget, Limited};
use crate::code::Linear;
use crate::policy::{choice, cost};

pub const CAUCHY: ProverKind =
    ProverKind { name: "a Cauchy form", start: |_, _| Box::new(Cauchy { is_tried: false }), glance: None };

struct Cauchy {
    is_tried: bool,
}

/// The code itself, or the one that it is the subfield subcode of.
fn candidate(code: &Linear) -> &Linear {
    code.parent.as_ref().map_or(code, |parent| &parent.code)
}

impl Prover for Cauchy {
    fn offer(&mut self, code: &Linear, search: &Search) -> Option<Offer> {
        let (code, field) = (candidate(code), &candidate(code).field);
        let has_room = field.values_to_try() + 1.0 >= code.n() as f64;
        if self.is_tried || !has_room || code.k().min(code.r()) < 2 || code.row(0).contains(&0) {
            return None;
        }
        // Most codes show at their first entries that they have no such form.
        let steps = code.n() * (cost::inverting(field.listed()) + 8 * field.native_cost());
        Some(Offer::Settles(choice::steps_for_structure(steps as f64, search.budget.is_inner)))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        self.is_tried = true;
        let budget = search.budget;
        if let Some(parent) = &code.parent {
            if let Some(points) = points(&parent.code.field, &parent.code, budget)? {
                search.prove(alternant::checks(code, parent, &points, budget)? + 1, Proof::Alternant);
            }
        } else if natively!(code.field.native(), field => points(field, code, budget)?.is_some()) {
            search.prove(code.r() + 1, Proof::Cauchy);
        }
        Ok(())
    }
}

/// The point of each information place, and then of each check place, if the code has the form.
fn points<A: Arithmetic>(field: &A, code: &Linear, budget: &Budget) -> Limited<Option<Vec<[A::Value; 2]>>> {
    if code.redundancy.contains(&0) {
        return Ok(None);
    }
    let inverses = |entries: &[Elem]| {
        budget.spend(entries.len() * cost::inverting(code.field.listed()))?;
        Ok(code.field.lift(entries, field).iter().map(|it| field.inverse(it)).collect_vec())
    };
    let determinant = |[a, b]: &[A::Value; 2], [c, d]: &[A::Value; 2]| {
        field.plus(&field.times(a, d), &field.negative(&field.times(b, c)))
    };
    // The first two check places are (0, 1) and (-1, 0), which gives the points of the rows.
    let of_row = |at: usize| inverses(&code.row(at)[..2]).map(|it| [it[0].clone(), it[1].clone()]);
    let (first, second) = (of_row(0)?, of_row(1)?);
    let scale = determinant(&first, &second);
    if field.is_zero(&scale) {
        return Ok(None);
    }
    let scale = field.inverse(&scale);
    let of_column = |(above, below): (A::Value, A::Value)| {
        let coordinate = |at: usize| {
            let pair = |it: &[A::Value; 2], value: &A::Value| [it[at].clone(), value.clone()];
            field.times(&scale, &determinant(&pair(&second, &below), &pair(&first, &above)))
        };
        [coordinate(0), coordinate(1)]
    };
    let columns = inverses(code.row(0))?.into_iter().zip(inverses(code.row(1))?).map(of_column).collect_vec();
    let mut points = Vec::new();
    for at in 0..code.k() {
        budget.spend(code.r() * 4 * field.product_cost())?;
        let (row, entries) = (of_row(at)?, code.field.lift(code.row(at), field));
        if !columns
            .iter()
            .zip(&entries)
            .all(|(it, entry)| field.times(entry, &determinant(&row, it)) == 1.into())
        {
            return Ok(None);
        }
        points.push(row);
    }
    points.extend(columns);
    let slope = |[x, y]: &[A::Value; 2]| (!field.is_zero(y)).then(|| field.times(x, &field.inverse(y)));
    let are_distinct = points.iter().map(slope).sorted().tuple_windows().all(|(a, b)| a != b);
    Ok(are_distinct.then_some(points))
}

//! A family in the coordinates that suit it.
//!
//! If the entries of a matrix or of the words are independent affine forms in the parameters, those
//! forms are the natural parameters, however the family was typed.

use itertools::Itertools;

use super::frame::Frame;
use super::pairs::tabulate_checks;
use crate::algebra::integers::combinatorics::power_within;
use crate::algebra::poly::coordinates::Coordinates;
use crate::algebra::{Poly, Span};
use crate::budget::{Budget, Limited};
use crate::code::{Encoder, MESSAGE, Measure};
use crate::logic::{Branch, Condition};
use crate::policy::allowance;

/// How an encoder gives the code. Unless it encodes, it is a matrix whose rank may differ between members.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Encodes,
    Kernel,
    Span,
}

#[derive(Clone)]
pub struct Problem {
    pub frame: Frame,
    /// It is reduced by the equations of the frame, and means nothing elsewhere. Its places may be scaled.
    pub encoder: Encoder,
    pub role: Role,
    pub measure: Measure,
    /// The generator matrix of the differences of words, if the words are affine in the message.
    pub linear_part: Option<Vec<Vec<Poly>>>,
    /// No member has a smaller distance.
    pub floor: usize,
    /// No member has a greater distance.
    pub ceiling: usize,
}

impl std::ops::Deref for Problem {
    type Target = Frame;
    fn deref(&self) -> &Frame {
        &self.frame
    }
}

impl Problem {
    /// This problem, reduced by the `branch` of its assumptions and in the coordinates that suit it.
    pub fn prepared(&self, branch: Branch, budget: &Budget) -> Limited<Problem> {
        let reduced = self.reduced_by(self.assumed.clone(), branch, budget)?;
        if !self.field().is_small() {
            return Ok(reduced);
        }
        Ok(budget
            .attempt(allowance::CHANGE_OF_PARAMETERS, |it| reduced.changed(it))?
            .flatten()
            .unwrap_or(reduced))
    }

    /// The members at which `more` holds too, with the family reduced by all equations that hold there.
    pub fn on_branch(&self, more: &Condition, budget: &Budget) -> Limited<Problem> {
        let assumed = self.assumed.and(more);
        let branch = Branch::root().with(&assumed, self.field(), budget)?;
        self.reduced_by(assumed, branch, budget)
    }

    fn reduced_by(&self, assumed: Condition, branch: Branch, budget: &Budget) -> Limited<Problem> {
        let (field, mut problem) = (self.field(), self.clone());
        problem.frame = Frame { assumed, branch, ..problem.frame };
        if problem.branch.is_usable() {
            let mut reduced = problem.branch.reduce_all(&self.encoder.polys(), field, budget)?.into_iter();
            problem.encoder =
                self.encoder.map(|_| Ok(reduced.next().expect("each polynomial is reduced")))?;
            problem.linear_part = problem.encoder.linear_part(field, budget)?;
            let terms = |encoder: &Encoder| encoder.polys().into_iter().map(Poly::len).sum::<usize>();
            tracing::info!(
                "the branch's equations take the family from {} to {} terms",
                terms(&self.encoder),
                terms(&problem.encoder)
            );
        }
        Ok(problem)
    }

    /// The polynomials in the parameters that the code is made of.
    fn ingredients(&self, budget: &Budget) -> Limited<Vec<Poly>> {
        let (field, encoder) = (self.field(), &self.encoder);
        let could_be_free = power_within(field.q(), encoder.k(), 2 * self.space.dimension).is_some();
        Ok(match (&self.linear_part, encoder) {
            (Some(rows), _) => rows.concat(),
            (None, Encoder::Checks { .. }) if could_be_free => {
                tabulate_checks(encoder, field, budget)?.entries
            }
            _ => encoder
                .polys()
                .into_iter()
                .flat_map(|poly| poly.collect(|var| var >= MESSAGE))
                .map(|part| part.1)
                .collect(),
        })
    }

    fn changed(&self, budget: &Budget) -> Limited<Option<Problem>> {
        let (field, ingredients) = (self.field(), self.ingredients(budget)?);
        let mut uses: indexmap::IndexMap<Poly, (usize, &Poly)> = Default::default();
        for form in ingredients.iter().filter(|poly| poly.degree() == 1) {
            let direction = form.sub(&Poly::constant(form.constant_term()), field).monic(field);
            uses.entry(direction).or_insert((0, form)).0 += 1;
        }
        if uses.iter().all(|(direction, (_, form))| direction.len() == 1 && direction == *form) {
            return Ok(None);
        }
        let forms = uses.values().sorted_by_key(|entry| std::cmp::Reverse(entry.0)).map(|entry| entry.1);
        let change = Coordinates::from_forms(forms, field, budget)?;
        let convert = |poly: &Poly| change.to_new(poly, field, budget);
        let converted: Vec<Poly> = ingredients.iter().map(convert).try_collect()?;
        let [before, after] = [&ingredients, &converted]
            .map(|polys| polys.iter().filter(|it| it.degree() > 0).map(Poly::len).sum::<usize>());
        let are_independent =
            uses.len() <= self.space.dimension && Span::of(uses.keys(), field).rank() == uses.len();
        let is_direct = self.linear_part.is_some() || ingredients.len() <= 4 * self.space.dimension;
        if 2 * after > before && !(are_independent && is_direct && after <= before) {
            return Ok(None);
        }
        let assumed = self.assumed.rewrite(field, |atom| convert(atom.poly()).map(Some))?;
        let encoder = self.encoder.map(convert)?;
        let linear_part = encoder.linear_part(field, budget)?;
        let frame = Frame {
            space: self.space.clone(),
            branch: Branch::root().with(&assumed, field, budget)?,
            assumed,
            change,
        };
        Ok(Some(Problem { frame, encoder, linear_part, ..*self }))
    }
}

//! One member after another, from the family as it was written. Nothing is expanded.

use super::{Family, Form, closest};
use crate::algebra::Elem;
use crate::algebra::program::{Evaluator, Wire};
use crate::budget::{Budget, Limited};
use crate::code::{Code, Goal, Linear, Sketch};
use crate::count::{Lister, Visit};
use crate::logic::Condition;
use crate::policy::cost;

/// A workspace that is moved from point to point, and builds the code there only if it is asked for.
pub struct Member<'a> {
    pub family: &'a Family,
    /// It gives the A of [I A] row by row, the lower coefficients of a polynomial, or else the whole matrix.
    evaluator: Evaluator,
    is_parity: bool,
    /// The assumptions that have no polynomials: their values, and which of each clause are to be zero.
    assumed: Evaluator,
    clauses: Vec<Vec<bool>>,
    /// The values that the evaluator gave, or the point itself if the form is expanded.
    entries: Vec<Elem>,
    code: Option<Code>,
    spare: Vec<Elem>,
}

impl Family {
    /// The code at a point.
    pub(crate) fn member(&self, point: &[Elem], budget: &Budget) -> Limited<Code> {
        Member::new(self).move_to(point).build(budget)
    }

    /// Gives `visit` the members within a condition, until it says false.
    pub(crate) fn each_member(&self, within: &Condition, budget: &Budget, visit: Visit) -> Limited<()> {
        let mut member = Member::new(self);
        Lister::new(&self.field, self.parameters.len(), within, budget)?.all(budget, &mut |point| {
            budget.spend(member.cost())?;
            Ok(!member.admits(point) || visit(point)?)
        })
    }
}

impl<'a> Member<'a> {
    pub fn new(family: &'a Family) -> Member<'a> {
        let (Family { form, program, .. }, dimension) = (family, family.parameters.len());
        let (wires, is_parity) = match form {
            Form::Generator(rows) if form.is_systematic() => {
                (rows.iter().flat_map(|row| &row[rows.len()..]).copied().collect(), true)
            }
            _ => (form.wires(), false),
        };
        let clauses =
            || family.assumptions.iter().filter(|it| it.condition.is_none()).flat_map(|it| &it.clauses);
        let values: Vec<Wire> = clauses().flatten().map(|literal| literal.0).collect();
        Member {
            family,
            evaluator: Evaluator::new(program, &wires, dimension),
            is_parity,
            assumed: Evaluator::new(program, &values, dimension),
            clauses: clauses().map(|clause| clause.iter().map(|literal| literal.1).collect()).collect(),
            entries: Vec::new(),
            code: None,
            spare: Vec::new(),
        }
    }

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
        self.evaluator.cost() + self.assumed.cost()
    }

    #[inline]
    pub fn move_to(&mut self, point: &[Elem]) -> &mut Member<'a> {
        self.code = None;
        self.entries.clear();
        match self.family.form {
            Form::Expanded(_) => self.entries.extend(point),
            _ => self.entries.extend(self.evaluator.at(point)),
        }
        self
    }

    /// The distance, as far as a goal wants it.
    pub fn distance(&mut self, goal: Goal, budget: &Budget) -> Limited<usize> {
        let (Family { form, field, measure, .. }, entries) = (self.family, &self.entries[..]);
        let sketch = match form {
            Form::Polynomial { n, .. } => Some(Sketch::Polynomial { lower: entries, n: *n }),
            _ => self.is_parity.then(|| Sketch::Parity { k: form.k(), entries }),
        };
        let at_a_glance =
            sketch.map_or(Ok(None), |it| it.distance(goal, *measure, field, &mut self.spare, budget))?;
        at_a_glance.map_or_else(|| closest::distance(self.code(budget)?, goal, budget), Ok)
    }

    pub fn code(&mut self, budget: &Budget) -> Limited<&Code> {
        let code = self.code.take().map_or_else(|| self.build(budget), Ok)?;
        Ok(self.code.insert(code))
    }

    /// The linear code of the differences of words.
    pub fn span(&mut self, budget: &Budget) -> Limited<&Linear> {
        self.code(budget)?
            .span()
            .ok_or_else(|| budget.fault("a question about linear codes is put to another"))
    }

    fn build(&self, budget: &Budget) -> Limited<Code> {
        let (Family { field, form, measure, .. }, entries) = (self.family, &self.entries);
        budget.spend(self.evaluator.cost() + cost::MEMBER)?;
        let rows = || entries.chunks(form.n().max(1)).map(<[Elem]>::to_vec);
        let linear = match form {
            Form::Expanded(encoder) => {
                budget.spend(encoder.polys().iter().map(|poly| cost::terms(1 + poly.len())).sum())?;
                return Code::of_encoder(encoder.at(entries, field)?, field, *measure, budget);
            }
            Form::Generator(_) if self.is_parity => {
                Linear::systematic(form.k(), form.n(), entries.clone(), field)
            }
            Form::Generator(_) => return Code::of_rows(rows().collect(), field, *measure, budget),
            Form::Check { .. } => Linear::spanned_by(rows(), form.n(), field, budget)?.dual(),
            Form::Polynomial { n, .. } => Linear::of_polynomial(entries, *n, field, budget)?,
        };
        Ok(Code::of_linear(linear, *measure))
    }
}

//! The questions that a census puts to one member.

use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Stop};
use crate::code::{Code, Goal, Sketch};
use crate::family::{Family, Form, Members, Property};
use crate::split::member;

/// One thread's workspace.
pub struct Inspector<'a> {
    family: &'a Family,
    pub members: Members<'a>,
    entries: Vec<Elem>,
    spare: Vec<Elem>,
}

impl<'a> Inspector<'a> {
    pub fn new(family: &'a Family) -> Inspector<'a> {
        Inspector { family, members: family.members(), entries: Vec::new(), spare: Vec::new() }
    }

    /// The distance of a member, as a goal has it.
    fn measure(&mut self, point: &[Elem], goal: Goal, budget: &Budget) -> Limited<usize> {
        let Family { form, field, measure, .. } = self.family;
        self.members.write_entries(point, &mut self.entries);
        let sketch = match form {
            Form::Polynomial { n, .. } => Some(Sketch::Polynomial { lower: &self.entries, n: *n }),
            _ => self.members.is_parity.then(|| Sketch::Parity { k: form.k(), entries: &self.entries }),
        };
        let glance = |it: Sketch| it.distance(goal, *measure, field, &mut self.spare, budget);
        if let Some(distance) = sketch.map(glance).transpose()?.flatten() {
            return Ok(distance);
        }
        let code = self.members.code(point, budget)?;
        code.distance_of_coset(goal, budget)
            .unwrap_or_else(|| member::distance(&code, goal.floor, goal.enough, budget))
    }

    /// The distance of a member that is known to reach `floor`.
    pub fn distance(&mut self, point: &[Elem], floor: usize, budget: &Budget) -> Limited<usize> {
        self.measure(point, Goal::distance(floor), budget)
    }

    pub fn reaches(&mut self, point: &[Elem], t: usize, budget: &Budget) -> Limited<bool> {
        Ok(self.measure(point, Goal::reaching(t), budget)? >= t)
    }

    /// Whether a member has all of some properties and none of the others. Erasure patterns are spelt out.
    pub fn meets(
        &mut self,
        point: &[Elem],
        all_of: &[Property],
        but_not: &[Property],
        budget: &Budget,
    ) -> Limited<bool> {
        let (code, mut outcome) = (self.members.code(point, budget)?, Ok(true));
        for (property, is_wanted) in
            all_of.iter().map(|it| (it, true)).chain(but_not.iter().map(|it| (it, false)))
        {
            match self.has(&code, property, budget) {
                // Every search is begun, so that each shard does its share of each.
                Err(Stop::OutOfReach) if budget.shard().is_some() => outcome = Err(Stop::OutOfReach),
                has if has? != is_wanted => return Ok(false),
                _ => {}
            }
        }
        outcome
    }

    fn has(&self, code: &Code, property: &Property, budget: &Budget) -> Limited<bool> {
        let span =
            || code.span().ok_or_else(|| budget.fault("a question about linear codes is put to another"));
        match property {
            Property::Distance(t) => member::reaches(code, *t, budget),
            Property::DualDistance(t) => {
                member::reaches(&Code::of_linear(span()?.dual(), self.family.measure), *t, budget)
            }
            Property::Recovers(erased) => Ok(span()?.words_within(erased, budget)?.is_empty()),
            Property::Rank(rank) => Ok(span()?.k() >= *rank),
            Property::MaximallyRecoverable => Err(budget.fault("the erasure patterns are not spelt out")),
        }
    }
}

//! The questions that a census puts to one member.

use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Stop};
use crate::code::{Code, Metric, meeting, superregular};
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

    /// Given that it is `floor` or more.
    pub fn distance(&mut self, point: &[Elem], floor: usize, budget: &Budget) -> Limited<usize> {
        let known = self.of_long_cyclic_code(point, floor, usize::MAX, budget)?;
        known.map_or_else(
            || member::distance(&self.members.code(point, budget)?, floor, usize::MAX, budget),
            Ok,
        )
    }

    /// A binary polynomial code of high rate needs no matrix: its columns are the powers of x. The distance, or
    /// `enough` if that is less; `None` for any other code.
    fn of_long_cyclic_code(
        &mut self,
        point: &[Elem],
        floor: usize,
        enough: usize,
        budget: &Budget,
    ) -> Limited<Option<usize>> {
        let Family { form: Form::Polynomial { lower, n }, field, metric: Metric::Hamming, .. } = self.family
        else {
            return Ok(None);
        };
        if !field.is_gf2() || lower.len() > 64 || !crate::policy::choice::is_high_rate(*n, lower.len()) {
            return Ok(None);
        }
        self.members.write_entries(point, &mut self.entries);
        budget.spend(3 * n)?;
        // With x + 1 as a factor, every weight is even.
        let (columns, is_even) =
            (meeting::Columns::of_polynomial(&self.entries, *n), self.entries.iter().sum::<Elem>() % 2 == 1);
        for weight in (floor.max(1)..enough).filter(|weight| !is_even || weight % 2 == 0) {
            let searched = columns.word(weight, &|| None, budget)?;
            if searched.found.is_some() {
                return Ok(Some(weight));
            } else if !searched.is_whole {
                return Err(Stop::OutOfReach);
            }
        }
        Ok(Some(enough))
    }

    pub fn reaches(&mut self, point: &[Elem], t: usize, budget: &Budget) -> Limited<bool> {
        let (Family { form, field, metric, .. }, k) = (self.family, self.family.form.k());
        // Most small matrices fail at one of their first minors, sooner than a code could be built.
        if t + k == form.n() + 1
            && *metric == Metric::Hamming
            && form.n() <= crate::policy::choice::MINORS_AT_ONCE
            && self.members.is_parity
        {
            self.members.write_entries(point, &mut self.entries);
            return superregular::holds(&self.entries, k, field, &mut self.spare, budget);
        }
        if let Some(distance) = self.of_long_cyclic_code(point, 0, t, budget)? {
            return Ok(distance >= t);
        }
        member::reaches(&self.members.code(point, budget)?, t, budget)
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
                member::reaches(&Code::of_linear(span()?.dual(), self.family.metric), *t, budget)
            }
            Property::Recovers(erased) => Ok(span()?.words_within(erased, budget)?.is_empty()),
            Property::Rank(rank) => Ok(span()?.k() >= *rank),
            Property::MaximallyRecoverable => Err(budget.fault("the erasure patterns are not spelt out")),
        }
    }
}

//! The hunt for a member of a high grade, by random tries and by local search. It proves nothing but what it
//! finds.
//!
//! It goes in rounds, each four times as long as the last. A piece of a round has a seed and an allowance of
//! its own, and the first piece with the best member wins. So the member does not depend on the threads.

mod walker;

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Question;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::budget::{Budget, Limited, Stop};
use crate::code::Goal;
use crate::count::Point;
use crate::family::{Family, Member, Requirement};
use crate::ledger;
use crate::logic::{Literal, canonical};
use crate::policy::allowance;
use crate::work::{Coupling, Job};
use walker::Walker;

/// A member, and a grade that it is proved to reach.
pub type Catch = (usize, Point);

pub struct Hunt<'a> {
    pub family: &'a Family,
    /// It is spelt out.
    pub question: &'a Question,
    pub case: &'a [Literal],
}

/// One piece of a round.
struct Chase<'a> {
    walker: Walker<'a>,
    question: &'a Question,
    /// The grades that are still wanted, and the test for the least of them.
    wanted: RangeInclusive<usize>,
    test: Requirement,
    best: Option<Catch>,
    /// The steps for one member.
    patience: u64,
}

impl Hunt<'_> {
    /// The best member of a round, if one has a grade that is `wanted`. Any of the last grade ends it.
    pub fn round(
        &self,
        round: u32,
        wanted: RangeInclusive<usize>,
        budget: &Budget,
    ) -> Limited<Option<Catch>> {
        let (family, ring, (pieces, steps)) =
            (self.family, self.family.ring(), allowance::round_of_a_hunt(round));
        let (low, high) = wanted.clone().into_inner();
        // In a large field one random member is as good as any other.
        if round > 0 && !ring.domain.is_listed() {
            return Ok(None);
        }
        // In a large field only its number names an element for good.
        let numbers = |point: Point| point.iter().map(|it| ring.number_of(it)).collect::<Vec<BigUint>>();
        let point = |numbers: &[BigUint]| numbers.iter().map(|it| ring.value_of(it)).collect::<Point>();
        let piece = |(): &mut (), index: usize| {
            let walker = Walker::new(family, self.case, u64::from(round) << 32 | index as u64);
            let (question, wanted, patience) = (self.question, wanted.clone(), allowance::one_try(steps));
            let mut chase =
                Chase { walker, question, test: question.test(low), wanted, best: None, patience };
            let own = budget.allowing(steps).inner();
            match if index.is_multiple_of(2) { chase.at_random(&own) } else { chase.locally(&own) } {
                Ok(()) | Err(Stop::OutOfReach) => Ok(chase.best.map(|(grade, it)| (grade, numbers(it)))),
                Err(stop) => Err(stop),
            }
        };
        let is_sound = |found: &Option<(usize, Vec<BigUint>)>, _| {
            found.iter().all(|(grade, numbers)| {
                let (budget, test) = (&budget.inner(), self.question.test(*grade));
                numbers.iter().all(|it| *it < ring.size())
                    && Member::exacting(family).qualifies(&point(numbers), &test, budget) == Ok(true)
            })
        };
        let case = canonical::literals(self.case, ring);
        let text = &format_args!("a member where {case} {}, up to grade {high}", self.question.key(low));
        let (question, cut) =
            (ledger::Question { text, format_1: &|| None }, &format_args!("hunt 1 of {steps}"));
        let job =
            Job { question, cut, pieces, steps: pieces as f64 * steps as f64, coupling: Coupling::None };
        let done =
            job.run_until(budget, || (), piece, |found| found.iter().any(|it| it.0 >= high), is_sound)?;
        let best = done.results.into_iter().flatten().min_by_key(|it| std::cmp::Reverse(it.0));
        Ok(best.map(|(grade, numbers)| (grade, point(&numbers))))
    }

    /// The best member of the first rounds, of so many `steps` together. Nothing is saved or shared out.
    pub fn for_a_while(
        &self,
        steps: f64,
        wanted: RangeInclusive<usize>,
        budget: &Budget,
    ) -> Limited<Option<Catch>> {
        let (budget, (mut low, high), mut best) = (&budget.unsaved(), wanted.into_inner(), None);
        for round in (0..).take_while(|&it| it == 0 || allowance::whole_hunt(it) <= steps) {
            if low <= high
                && let Some(found) = self.round(round, low..=high, budget)?
            {
                (low, best) = (found.0 + 1, Some(found));
            }
        }
        Ok(best)
    }
}

impl Chase<'_> {
    /// Work on one member. It may outlast the piece, whose next step then ends it.
    fn on<T>(
        &mut self,
        point: &Point,
        budget: &Budget,
        work: impl FnOnce(&mut Member, &Requirement, &Budget) -> Limited<T>,
    ) -> Limited<Option<T>> {
        budget.spend(self.walker.member.cost())?;
        let (own, test) = (budget.allowing(self.patience), &self.test);
        let result = own.attempt(self.patience, |it| work(self.walker.member.move_to(point, it)?, test, it));
        let _ = budget.spend(own.used() as usize);
        result.or_else(|_| budget.check().map(|()| None))
    }

    /// Keeps a member if it has a grade that is wanted.
    fn consider(&mut self, point: &Point, budget: &Budget) -> Limited<()> {
        if self.on(point, budget, |member, test, it| test.is_met_by(member, it))? != Some(true) {
            return Ok(());
        }
        let (mut grade, high) = self.wanted.clone().into_inner();
        self.best = Some((grade, point.clone()));
        if grade < high {
            grade = self
                .on(point, budget, |member, _, it| member.distance(Goal::distance(grade), it))?
                .unwrap_or(grade);
            (self.best, self.test) = (Some((grade, point.clone())), self.question.test(grade + 1));
        }
        self.wanted = grade + 1..=high;
        Ok(())
    }

    fn at_random(&mut self, budget: &Budget) -> Limited<()> {
        while !self.wanted.is_empty() {
            let point = self.walker.any(budget)?;
            self.consider(&point, budget)?;
        }
        Ok(())
    }

    /// Moves to a neighbour that falls no further short, and now and then to one that does.
    fn locally(&mut self, budget: &Budget) -> Limited<()> {
        let (mut point, mut current) = (self.walker.any(budget)?, f64::INFINITY);
        let strictness = 4 << self.walker.random.u32(..4);
        while !self.wanted.is_empty() {
            let next = self.walker.near(&point, budget)?;
            match self.on(&next, budget, |member, test, it| test.shortfall(member, it))? {
                None => return self.at_random(budget),
                Some(0.0) => {
                    self.consider(&next, budget)?;
                    (point, current) = (next, f64::INFINITY);
                }
                Some(own)
                    if own <= current || self.walker.random.f64() < (current / own).powi(strictness) =>
                {
                    (point, current) = (next, own);
                }
                Some(_) => {}
            }
        }
        Ok(())
    }
}

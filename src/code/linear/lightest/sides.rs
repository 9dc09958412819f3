//! The distance of a code with one sparse check matrix, or with one for each side, as a CSS code has.
//! The side with the lower floor goes next, so that a stopped search has a good bound on both.

use itertools::{Itertools, izip};

use super::query::{Query, Saved};
use super::turns::{Turn, Turns};
use crate::algebra::Subfield;
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::kernel::Kernel;
use crate::policy::{allowance, choice};
use crate::work::Answer;

/// How far the search of several sides goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Until the least of their distances is known.
    Least,
    Each,
}

/// Answers a query for each side. If it proves that they `are_equivalent`, only the query with the lighter
/// word is answered, and that holds for both.
pub fn search_sides(
    sides: &[Kernel],
    measure: Measure,
    queries: &mut [Query],
    extent: Extent,
    are_equivalent: &mut bool,
    budget: &Budget,
) -> Limited<()> {
    // The lightest words of matrices over a subfield have their supports there too.
    let entries = sides[0].entries().chain(sides.iter().skip(1).flat_map(Kernel::entries));
    let field = sides[0].field();
    let may_descend = field.degree() > 1 && (!budget.is_inner || field.q() <= choice::MEMBERS_DESCEND_FROM);
    if let Some(subfield) = may_descend.then(|| Subfield::holding(&entries.collect_vec(), field)).flatten() {
        let sides: Vec<Kernel> = sides.iter().map(|it| it.over(&subfield, budget)).try_collect()?;
        let outcome = search_sides(&sides, measure, queries, extent, are_equivalent, budget);
        let words = queries.iter_mut().flat_map(|it| &mut it.lightest);
        words.flatten().for_each(|entry| *entry = subfield.embedded(*entry));
        return outcome;
    }
    // One answer holds all sides, so that a run from saved pieces takes the turns that a plain one does.
    let texts = sides.iter().zip(&*queries).map(|(kernel, query)| query.text(kernel, kernel.measure));
    let answer = Answer::to(&texts.format(" and "), budget);
    let is_sound = |saved: &Vec<Option<Saved>>| {
        let fits = |(saved, kernel, query): (&Option<Saved>, &Kernel, &Query)| {
            saved.as_ref().is_none_or(|it| query.is_answered_by(it, kernel, kernel.measure))
        };
        saved.len() == sides.len()
            && saved.iter().any(Option::is_some)
            && izip!(saved, sides, &*queries).all(fits)
    };
    if let Some(saved) = answer.recall(is_sound) {
        *are_equivalent = saved.iter().any(Option::is_none);
        let kept = izip!(&saved, sides, queries)
            .filter_map(|(saved, kernel, query)| Some((saved.as_ref()?, kernel, query)));
        kept.for_each(|(saved, kernel, query)| query.restore(saved, kernel));
        return Ok(());
    }
    let mut all = Vec::new();
    for (number, (kernel, query)) in sides.iter().zip(&mut *queries).enumerate() {
        let turns = Turns::of_kernel(kernel, measure.provers(), query, budget)?;
        all.push(Side { number, kernel, turns, next: None });
    }
    let look = (sides.len() == 2).then(|| allowance::REFINEMENTS_FOR_A_MAP * sides[0].refining_cost());
    let worth_saving = Sides { all, extent, look, has_looked: false, are_equivalent }.run(budget)?;
    if !worth_saving.is_empty() {
        let saved =
            |(number, query): (usize, &Query)| worth_saving.contains(&number).then(|| query.saved(field));
        answer.keep(&queries.iter().enumerate().map(saved).collect_vec());
    }
    Ok(())
}

struct Side<'a> {
    number: usize,
    kernel: &'a Kernel,
    turns: Turns<'a>,
    /// Its next turn, if that has been asked for.
    next: Option<Turn>,
}

struct Sides<'a> {
    all: Vec<Side<'a>>,
    extent: Extent,
    /// The steps for the next look for a map between the two sides, unless that is settled.
    look: Option<u64>,
    has_looked: bool,
    are_equivalent: &'a mut bool,
}

impl Sides<'_> {
    /// Returns the sides that are left, if all have ended and that took long.
    fn run(mut self, budget: &Budget) -> Limited<Vec<usize>> {
        while let Some((at, turn)) = self.next()? {
            if let Some(steps) = self
                .look
                .filter(|&it| choice::looks_for_automorphisms(it as f64, self.has_looked, turn.steps))
            {
                self.look_for_a_map(steps, budget)?;
                continue;
            }
            let Side { turns, next, .. } = &mut self.all[at];
            *next = None;
            turns.take(turn)?;
        }
        let are_long: Vec<bool> = self.all.iter().map(|it| it.turns.search.finish()).try_collect()?;
        let is_worth_saving = are_long.contains(&true) && self.all.iter().all(|it| it.next.is_none());
        Ok(self.all.iter().map(|it| it.number).filter(|_| is_worth_saving).collect())
    }

    /// The side that goes next, with its turn. A side that has ended has none.
    fn next(&mut self) -> Limited<Option<(usize, Turn)>> {
        for side in self.all.iter_mut().filter(|it| it.next.is_none()) {
            side.next = side.turns.next()?;
        }
        let searches = || self.all.iter().map(|it| &it.turns.search);
        let least = searches().map(|it| it.bound).fold(usize::MAX, usize::min);
        let is_wanted = |floor: usize| floor < least || self.extent == Extent::Each;
        if searches().any(|it| it.takes_any() && it.has_a_word()) {
            return Ok(None);
        }
        let turns =
            self.all.iter().enumerate().filter_map(|(at, it)| Some((at, it.turns.search.floor, it.next?)));
        let first = turns
            .filter(|it| is_wanted(it.1))
            .min_by(|a, b| a.1.cmp(&b.1).then(a.2.steps.total_cmp(&b.2.steps)));
        Ok(first.map(|(at, _, turn)| (at, turn)))
    }

    /// If a permutation of the places exchanges the two matrices, only the side with the lighter word goes
    /// on.
    fn look_for_a_map(&mut self, steps: u64, budget: &Budget) -> Limited<()> {
        let [x, z] = [0, 1].map(|at| self.all[at].kernel.tanner());
        let look = |budget: &Budget| {
            let first = x.first_form(budget)?;
            z.standard_forms(&mut |form| *form != first, budget)
        };
        let verdict = budget.attempt(steps, look)?;
        (self.look, self.has_looked) = (verdict.is_none().then(|| steps.saturating_mul(8)), true);
        if verdict == Some(true) {
            let heavier = usize::from(self.all[1].turns.search.bound >= self.all[0].turns.search.bound);
            let dropped = self.all.remove(heavier);
            self.all[0].turns.search.take_floor_of(&dropped.turns.search);
            (self.all[0].next, *self.are_equivalent) = (None, true);
            if !budget.is_inner {
                tracing::info!("a permutation exchanges the two sides");
            }
        }
        Ok(())
    }
}

//! The lightest word of a linear code.
//! Provers raise the lower bound or find words, and the cheapest goes next.
//!
//! `information_sets` sees all light messages (Brouwer and Zimmermann). `syndromes` rules out one weight at a
//! time, and `minors` all below Singleton's bound at once. `cauchy` and `zeros` prove a bound from the code's
//! structure. `luck` and `collisions` only find words. The [`Measure`] says which may run.

mod alternant;
mod cauchy;
mod collisions;
mod information_sets;
mod luck;
mod meeting;
mod messages;
mod minors;
mod pivoting;
mod proof;
mod query;
mod round;
mod search;
mod structure;
#[cfg(test)]
mod structure_tests;
mod syndromes;
#[cfg(test)]
mod tests;
mod zeros;

use super::systematic::Linear;
use crate::algebra::{Elem, Field, Subfield};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::policy::choice;
pub use cauchy::CAUCHY;
pub use collisions::COLLISIONS;
pub use information_sets::INFORMATION_SETS;
pub use luck::LUCK;
pub use minors::MINORS;
pub use proof::Proof;
pub use query::{Goal, Query};
use search::Search;
pub use syndromes::SYNDROMES;
pub use zeros::ZEROS;

/// A way to raise the lower bound of one code, or to lower its upper bound.
pub trait Prover {
    /// What its next step would cost and bring; `None` if it has nothing to add.
    fn offer(&mut self, search: &Search) -> Option<Offer>;
    /// Takes the step that it last offered.
    fn step(&mut self, search: &mut Search) -> Limited<()>;
}

/// All figures are estimated steps.
#[derive(Clone, Copy)]
pub enum Offer {
    /// The next round, all rounds until the lower bound rises, and all until it meets the upper one.
    Rounds { next: f64, to_rise: f64, to_settle: f64 },
    /// One step that may make the bounds meet.
    Settles(f64),
    /// A try for a lighter word, which proves nothing else.
    Tries(f64),
    /// Such a try, where the word may well be all that is missing.
    Seeks(f64),
}

pub struct ProverKind {
    pub name: &'static str,
    start: fn(&Search) -> Box<dyn Prover>,
    glance: Option<Glance>,
}

/// Meets a goal straight from a member's entries, where the prover is sure to be chosen and building the code
/// would take longer than its step. `None` for any other member.
type Glance = fn(Sketch, Goal, &Field, &mut Vec<Elem>, &Budget) -> Limited<Option<usize>>;

/// The entries that a code is given by.
#[derive(Clone, Copy)]
pub enum Sketch<'a> {
    /// The A of [I A], row by row.
    Parity { k: usize, entries: &'a [Elem] },
    /// A polynomial code, given as to [`Linear::of_polynomial`].
    Polynomial { lower: &'a [Elem], n: usize },
}

impl Sketch<'_> {
    /// The distance as a [`Goal`] has it, if some prover needs no more than this. `spare` is scratch space.
    #[inline]
    pub fn distance(
        self,
        goal: Goal,
        measure: Measure,
        field: &Field,
        spare: &mut Vec<Elem>,
        budget: &Budget,
    ) -> Limited<Option<usize>> {
        let mut glances =
            measure.provers().iter().filter_map(|kind| kind.glance).filter(|_| measure.counts_places());
        glances.find_map(|glance| glance(self, goal, field, spare, budget).transpose()).transpose()
    }
}

pub fn search(code: &Linear, measure: Measure, query: &mut Query, budget: &Budget) -> Limited<()> {
    let answer = query.answer(code, measure, budget);
    if query.recall(&answer, code, measure) {
        return Ok(());
    }
    // The words of a matrix over a subfield have their supports there too, and are far fewer.
    let may_descend = !budget.is_inner && measure.goes_by_support() && code.parent.is_none();
    if let Some(subfield) = may_descend.then(|| Subfield::holding(&code.redundancy, &code.field)).flatten() {
        let outcome = search(&code.over(&subfield), measure, query, budget);
        query.lightest.iter_mut().flatten().for_each(|entry| *entry = subfield.embedded(*entry));
        return outcome;
    }
    let mut search = Search::new(code, measure, query, budget);
    take_turns(measure.provers(), &mut search).and_then(|()| search.finish(&answer))
}

fn take_turns(kinds: &[ProverKind], search: &mut Search) -> Limited<()> {
    let budget = search.budget;
    let mut provers: Vec<_> = kinds.iter().map(|kind| (kind.start)(search)).collect();
    let mut offers = Vec::new();
    while search.is_open() {
        offers.clear();
        offers.extend(provers.iter_mut().map(|prover| prover.offer(search)));
        let (at, steps) =
            choose(&offers, search.has_a_target()).ok_or_else(|| budget.fault("no prover has a step"))?;
        search.announce(kinds[at].name, steps)?;
        provers[at].step(search)?;
    }
    Ok(())
}

/// The offer to take, with its steps. Until there is a word or a distance to aim at, the bound that will have
/// to be proved is unknown, and the shortest round goes first.
fn choose(offers: &[Option<Offer>], has_a_target: bool) -> Option<(usize, f64)> {
    let (mut shortest, mut soonest_settled, mut best) = (f64::INFINITY, f64::INFINITY, None);
    for (at, offer) in offers.iter().enumerate() {
        if let Some(Offer::Rounds { next, to_rise, to_settle }) = *offer {
            (shortest, soonest_settled) = (shortest.min(next), soonest_settled.min(to_settle));
            let rank = if has_a_target { to_rise } else { next };
            best = best.filter(|&(least, _, _)| least <= rank).or(Some((rank, at, next)));
        }
    }
    let (_, round, next) = best?;
    let goes_first = |(at, offer): (usize, &Option<Offer>)| match (*offer)? {
        Offer::Settles(steps) if steps < soonest_settled.min(choice::SETTLING_AHEAD * shortest) => {
            Some((at, steps))
        }
        Offer::Tries(steps) if choice::tries_luck(steps, next) => Some((at, steps)),
        Offer::Seeks(steps) if choice::seeks_a_witness(steps, next) => Some((at, steps)),
        _ => None,
    };
    offers.iter().enumerate().find_map(goes_first).or(Some((round, next)))
}

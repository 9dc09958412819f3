//! The provers of one code take turns, and the cheapest goes next.

use super::query::Query;
use super::search::Search;
use super::{OF_SPARSE_CHECKS, Offer, Prover, ProverKind, structure};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::kernel::Kernel;
use crate::code::linear::systematic::Linear;
use crate::policy::choice;

/// A prover with the form of the code that it works on.
enum Engaged<'a> {
    Dense(&'a Linear, Box<dyn Prover>),
    Sparse(&'a Kernel, Box<dyn Prover<Kernel>>),
}

pub struct Turns<'a> {
    pub search: Search<'a>,
    provers: Vec<(&'static str, Engaged<'a>)>,
    /// A code whose systematic form is not made yet, and the provers that wait for it.
    waiting: Option<(&'a Kernel, &'static [ProverKind])>,
    offers: Vec<Option<Offer>>,
}

/// The prover that goes next, and its estimate.
#[derive(Clone, Copy)]
pub struct Turn {
    prover: usize,
    pub steps: f64,
}

impl<'a> Turns<'a> {
    pub fn of_dense(
        code: &'a Linear,
        measure: Measure,
        kinds: &[ProverKind],
        query: &'a mut Query,
        budget: &'a Budget,
    ) -> Turns<'a> {
        let search = Search::new(code, code.k() + code.torsion.len() == 0, measure, query, budget);
        let mut turns = Turns { search, provers: Vec::new(), waiting: None, offers: Vec::new() };
        turns.engage(code, kinds);
        turns
    }

    /// The code must have a word that counts. `dense` are the provers for its systematic form.
    pub fn of_kernel(
        code: &'a Kernel,
        dense: &'static [ProverKind],
        query: &'a mut Query,
        budget: &'a Budget,
    ) -> Limited<Turns<'a>> {
        let mut search = Search::new(code, false, code.measure, query, budget);
        search.subcode = code.subcode.clone();
        search.divide_by(if code.is_even(budget)? { 2 } else { 1 });
        let engaged =
            |kind: &ProverKind<Kernel>| (kind.name, Engaged::Sparse(code, (kind.start)(code, &search)));
        let provers = OF_SPARSE_CHECKS.iter().map(engaged).collect();
        Ok(Turns { search, provers, waiting: Some((code, dense)), offers: Vec::new() })
    }

    fn engage(&mut self, code: &'a Linear, kinds: &[ProverKind]) {
        if self.search.measure.counts_places() {
            self.search.divide_by(structure::divisor(code));
        }
        let engaged = |kind: &ProverKind| (kind.name, Engaged::Dense(code, (kind.start)(code, &self.search)));
        self.provers.extend(kinds.iter().map(engaged));
    }

    pub fn run(&mut self) -> Limited<()> {
        while let Some(turn) = self.next()? {
            self.take(turn)?;
        }
        Ok(())
    }

    /// `None` once the search has ended.
    pub fn next(&mut self) -> Limited<Option<Turn>> {
        let budget = self.search.budget;
        while self.search.is_open() {
            let search = &self.search;
            self.offers.clear();
            self.offers.extend(self.provers.iter_mut().map(|(_, engaged)| match engaged {
                Engaged::Dense(code, prover) => prover.offer(code, search),
                Engaged::Sparse(code, prover) => prover.offer(code, search),
            }));
            let turn = choose(&self.offers, search.has_a_target());
            let is_due = |(code, _): &mut (&Kernel, _)| {
                turn.is_none_or(|it| choice::makes_the_dense_form(code.dense_cost(), it.steps))
            };
            let Some((code, kinds)) = self.waiting.take_if(is_due) else {
                return turn.map(Some).ok_or_else(|| budget.fault("no prover has a step"));
            };
            let linear = code.dense(budget)?;
            if code.subcode.is_none() {
                // A check matrix may have its answer saved under this form.
                self.search.recall(linear);
            }
            self.engage(linear, kinds);
        }
        Ok(None)
    }

    pub fn take(&mut self, Turn { prover, steps }: Turn) -> Limited<()> {
        let (name, engaged) = &mut self.provers[prover];
        self.search.announce(name, steps)?;
        match engaged {
            Engaged::Dense(code, prover) => prover.step(code, &mut self.search),
            Engaged::Sparse(code, prover) => prover.step(code, &mut self.search),
        }
    }
}

/// The offer to take. Until there is a word or a distance to aim at, the bound that will have to be proved is
/// unknown, and the shortest round goes first.
fn choose(offers: &[Option<Offer>], has_a_target: bool) -> Option<Turn> {
    let (mut shortest, mut soonest_settled, mut best) = (f64::INFINITY, f64::INFINITY, None);
    for (at, offer) in offers.iter().enumerate() {
        if let Some(Offer::Rounds { next, to_rise, to_settle }) = *offer {
            (shortest, soonest_settled) = (shortest.min(next), soonest_settled.min(to_settle));
            let rank = if has_a_target { to_rise } else { next };
            best = best.filter(|&(least, _, _)| least <= rank).or(Some((rank, at, next)));
        }
    }
    let (_, round, next) = best?;
    let goes_first = |(prover, offer): (usize, &Option<Offer>)| {
        let (steps, goes_first) = match (*offer)? {
            Offer::Rounds { .. } => return None,
            Offer::Settles(steps) => (steps, steps < soonest_settled.min(choice::SETTLING_AHEAD * shortest)),
            Offer::Tries(steps) => (steps, choice::tries_luck(steps, next)),
            Offer::Seeks(steps) => (steps, choice::seeks_a_witness(steps, next)),
            Offer::Scouts(steps) => (steps, choice::scouts_first(steps, next)),
        };
        goes_first.then_some(Turn { prover, steps })
    };
    offers.iter().enumerate().find_map(goes_first).or(Some(Turn { prover: round, steps: next }))
}

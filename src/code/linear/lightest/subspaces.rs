//! The lightest word in the rank metric over a subfield K.
//!
//! One prover rules out one rank w at a time, by the subspaces of K^n of dimension w. The other sees a
//! lightest word at once: among all words, or among those that are orthogonal to k - 1 vectors over K.

use super::round::Searched;
use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::algebra::Elem;
use crate::algebra::matrix::subspaces::Subspaces;
use crate::budget::Limited;
use crate::code::linear::rank_metric::{Ranked, all_words, one_subspace, one_word};
use crate::code::linear::systematic::{Linear, Rows};

use crate::ledger::Question;
use crate::policy::choice;
use crate::work::{Coupling, Job};

pub const SUPPORTS: ProverKind =
    ProverKind { name: "the subspaces of one rank", start: |_, _| Box::new(Supports), glance: None };
pub const CANDIDATES: ProverKind =
    ProverKind { name: "every word that may be lightest", start: |_, _| Box::new(Candidates), glance: None };

struct Supports;
struct Candidates;

/// How a subspace gives a word.
#[derive(Clone, Copy)]
enum Way {
    Within(usize),
    Outside,
    Message,
}

impl Way {
    /// The length, the dimension and the order of the scalars.
    fn shape(self, code: &Linear, order: u32) -> (usize, usize, u32) {
        match self {
            Way::Within(rank) => (code.n(), rank, order),
            Way::Outside => (code.n(), code.k() - 1, order),
            Way::Message => (code.k(), 1, code.field.q()),
        }
    }

    fn each(self, code: &Linear) -> usize {
        match self {
            Way::Within(rank) => one_subspace(code, rank),
            Way::Outside => one_subspace(code, code.k()) + one_word(code),
            Way::Message => one_word(code),
        }
    }

    fn steps(self, code: &Linear, order: u32) -> f64 {
        match self {
            // More vectors than checks are always dependent.
            Way::Within(rank) if rank > code.r() => self.each(code) as f64,
            Way::Message => all_words(code),
            _ => Subspaces::estimate(code.n(), self.shape(code, order).1, order) * self.each(code) as f64,
        }
    }

    fn word(self, ranked: &Ranked, basis: &[Vec<Elem>]) -> Option<Vec<Elem>> {
        match self {
            Way::Within(_) => ranked.word_within(basis),
            Way::Outside => ranked.word_outside(basis),
            Way::Message => Some(ranked.word(&basis[0])),
        }
    }

    /// Gives the search the lightest word of all subspaces, or the first that is light enough.
    fn run(self, code: &Linear, search: &mut Search) -> Limited<()> {
        let (budget, measure) = (search.budget, search.measure);
        let order = measure.subfield().ok_or_else(|| budget.fault("a rank is asked of another measure"))?;
        let (steps, each, (length, dimension, scalars)) =
            (self.steps(code, order), self.each(code), self.shape(code, order));
        budget.afford(steps / choice::EARLY_FIND)?;
        let (ranked, spaces) =
            (Ranked::new(code, order, budget)?, Subspaces::new(length, dimension, scalars, &code.field));
        let enough = match self {
            Way::Within(rank) => rank,
            Way::Outside | Way::Message if search.takes_any() => search.bound - 1,
            Way::Outside | Way::Message => 1,
        };
        let weight =
            |basis: &[Vec<Elem>]| self.word(&ranked, basis).map(|it| measure.weight(&it, &code.field));
        let is_final = |found: &Option<(usize, Rows)>| found.as_ref().is_some_and(|it| it.0 <= enough);
        let pieces = if budget.is_inner { 1 } else { choice::pieces(steps) };
        let piece = |(): &mut (), index: usize| {
            let mut found: Option<(usize, Rows)> = None;
            spaces.share(index, pieces, &mut |basis| {
                if let Some(weight) =
                    weight(basis).filter(|&it| found.as_ref().is_none_or(|best| it < best.0))
                {
                    found = Some((weight, basis.to_vec()));
                }
                budget.spend(each).map(|()| !is_final(&found))
            })?;
            Ok(found)
        };
        let is_sound = |found: &Option<(usize, Rows)>, _| {
            found.iter().all(|(stated, basis)| spaces.could_have(basis) && weight(basis) == Some(*stated))
        };
        let name = match self {
            Way::Within(_) => "within",
            Way::Outside => "outside",
            Way::Message => "of",
        };
        let text = &format_args!(
            "the lightest word down to {enough} {name} a subspace of dimension {dimension}, \
             in {measure}, of {}",
            code.canonical()
        );
        let question = Question { text, format_1: &|| None };
        let job = Job { question, cut: &"subspaces 1", pieces, steps, coupling: Coupling::Loose };
        let done = job.run_until(budget, || (), piece, is_final, is_sound)?;
        let lightest = done.results.into_iter().flatten().min_by_key(|it| it.0);
        let found = lightest.and_then(|(weight, basis)| Some((weight, self.word(&ranked, &basis)?)));
        let proved = match (self, &found) {
            (Way::Within(rank), None) => rank + 1,
            (Way::Outside | Way::Message, Some((weight, _))) if *weight > enough => *weight,
            _ => 0,
        };
        search.take_word(Searched { found, is_whole: done.is_whole });
        search.raise_floor(proved);
        Ok(())
    }
}

impl Prover for Supports {
    fn offer(&mut self, code: &Linear, search: &Search) -> Option<Offer> {
        let order = search.measure.subfield()?;
        let steps = |rank| Way::Within(rank).steps(code, order);
        let to_settle = (search.floor..search.bound.min(code.r() + 2)).map(steps).sum();
        Some(Offer::Rounds { next: steps(search.floor), to_rise: steps(search.floor), to_settle })
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        Way::Within(search.floor).run(code, search)
    }
}

impl Candidates {
    fn cheapest(code: &Linear, search: &Search) -> Option<(Way, f64)> {
        let order = search.measure.subfield()?;
        [Way::Outside, Way::Message]
            .map(|it| (it, it.steps(code, order)))
            .into_iter()
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl Prover for Candidates {
    fn offer(&mut self, code: &Linear, search: &Search) -> Option<Offer> {
        Candidates::cheapest(code, search).map(|it| Offer::Settles(it.1))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let way = Candidates::cheapest(code, search);
        way.ok_or_else(|| search.budget.fault("a prover has no step"))?.0.run(code, search)
    }
}

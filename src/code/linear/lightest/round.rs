//! A search through the subsets of some items, cut into pieces by their first few items.

use itertools::Itertools;

use crate::algebra::integers::combinatorics::{binomial_estimate, subset_at};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::systematic::Linear;
use crate::ledger::{Format, Question, format_1};
use crate::policy::choice;
use crate::work::{Done, Job};

/// A weight, and a word that has it or the places of one that is no heavier.
pub type Found = Option<(usize, Vec<u32>)>;

pub struct Searched {
    pub found: Found,
    /// False if some pieces were left to other shards. The round then proves nothing but its word.
    pub is_whole: bool,
}

impl Searched {
    pub fn whole(found: Found) -> Searched {
        Searched { found, is_whole: true }
    }
}

/// The kinds of round.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Messages,
    Pivoting,
    Minors,
    Syndromes,
    Dependencies,
}

impl Way {
    /// Its name and version, for [`Job::cut`].
    fn label(self) -> (&'static str, u32) {
        match self {
            Way::Messages => ("messages", 1),
            Way::Pivoting => ("pivoting", 1),
            Way::Minors => ("minors", 1),
            Way::Syndromes => ("syndromes", 1),
            Way::Dependencies => ("dependencies", 1),
        }
    }
}

/// A search among the subsets that have a given start. It improves on what was found, if it can.
type FromStart<'a> = &'a (dyn Fn(&[usize], &mut Found, &Budget) -> Limited<()> + Sync);
/// A search from a start, for words that are lighter than a limit.
type BelowLimit<'a> = &'a (dyn Fn(&[usize], usize, &mut Found, &Budget) -> Limited<()> + Sync);

pub struct Cut {
    pub way: Way,
    pub items: usize,
    /// The most items that a start may have.
    pub depth: usize,
    pub steps: f64,
    /// A word of this weight or less ends the search.
    pub enough: usize,
}

impl Cut {
    pub fn is_needed(steps: f64, budget: &Budget) -> bool {
        !budget.is_inner && choice::pieces(steps / 4.0) > 1
    }

    /// The lightest word that `search` finds from any start.
    /// A saved find counts only if it `is_sound`.
    pub fn run(
        &self,
        question: Question,
        is_sound: &(dyn Fn(usize, &[u32], Format) -> bool + Sync),
        budget: &Budget,
        search: FromStart,
    ) -> Limited<Searched> {
        if !Cut::is_needed(self.steps, budget) {
            let mut found = None;
            return search(&[], &mut found, budget).map(|()| Searched::whole(found));
        }
        let (wanted, inner) = (choice::pieces(self.steps), budget.inner());
        // Early starts have far more subsets behind them, so each piece takes many starts, from all over.
        let depth = (0..self.depth)
            .find(|&depth| binomial_estimate(self.items, depth) >= 16.0 * wanted as f64)
            .unwrap_or(self.depth);
        let starts = binomial_estimate(self.items, depth).round() as u64;
        let pieces = (wanted | 1).min(starts as usize);
        let is_final = |found: &Found| found.as_ref().is_some_and(|it| it.0 <= self.enough);
        let piece = |(): &mut (), index: usize| {
            let mut found = None;
            for start in (index as u64..starts).step_by(pieces) {
                if !is_final(&found) {
                    search(&subset_at(start, self.items, depth), &mut found, &inner)?;
                }
            }
            Ok(found)
        };
        let (name, version) = self.way.label();
        let cut = &format_args!("{name} {version} by {depth} of {}", self.items);
        let is_sound =
            |found: &Found, format| found.as_ref().is_none_or(|(weight, it)| is_sound(*weight, it, format));
        let job = Job { question, cut, pieces, steps: self.steps, steps_vary: true };
        let Done { results, is_whole } = job.run_until(budget, || (), piece, is_final, is_sound)?;
        Ok(Searched { found: results.into_iter().flatten().min_by_key(|found| found.0), is_whole })
    }
}

/// One round of a search.
pub struct Round {
    /// The weight of the messages, or of the words if the search is for one weight.
    pub weight: usize,
    /// Only lighter words are wanted, and one of weight `enough` ends the round.
    pub limit: usize,
    pub enough: usize,
    /// Whether any word of weight `enough` will do. If not, no word is lighter, and a piece that ends early
    /// has its lightest word all the same.
    pub takes_any: bool,
    /// No shard of the same search can have ended a piece at a word of this weight or more.
    pub beyond_any_floor: usize,
    /// Whether every message can be rotated to one that uses the first row.
    pub from_first: bool,
    pub measure: Measure,
    pub steps: f64,
}

impl Round {
    /// Runs this round of a code, in pieces if it is long.
    pub fn run(&self, cut: &Cut, code: &Linear, budget: &Budget, search: BelowLimit) -> Limited<Searched> {
        // A piece that may be kept must not depend on what the run has found so far,
        // which differs between shards.
        let is_kept = Cut::is_needed(self.steps, budget) && self.steps >= choice::WORTH_KEEPING;
        let limit = if is_kept { self.measure.most(code.n()) + 1 } else { self.limit };
        let search = |start: &[usize], found: &mut Found, budget: &Budget| {
            search(start, found.as_ref().map_or(limit, |it| it.0), found, budget)
        };
        let Round { weight, from_first, measure, .. } = self;
        let wanted = std::fmt::from_fn(|out| match self.takes_any {
            true => write!(out, "any word up to {}", cut.enough),
            false => out.write_str("the lightest word"),
        });
        let question = Question {
            text: &format_args!(
                "{wanted} in round {weight}, from the first row {from_first}, in {measure}, of {}",
                code.canonical()
            ),
            format_1: &|| Some(self.key_in_format_1(code, cut.way)),
        };
        let is_sound = |weight: usize, find: &[u32], format: Format| {
            // In format 1, a shard could end a piece early at a floor that it had not proved.
            let is_thorough =
                format == Format::Current || weight <= cut.enough || weight >= self.beyond_any_floor;
            is_thorough
                && if cut.way == Way::Messages {
                    code.has_word(find) && measure.weight(find) == weight
                } else {
                    self.holds_a_word(code, weight, find)
                }
        };
        cut.run(question, &is_sound, budget, &search)
    }

    fn holds_a_word(&self, code: &Linear, weight: usize, places: &[u32]) -> bool {
        let places = places.iter().map(|&place| place as usize).collect_vec();
        places.iter().all(|&place| place < code.n())
            && places.iter().map(|place| place / self.measure.width()).unique().count() <= weight
            && code.words_within(&places, &Budget::default()).is_ok_and(|words| !words.is_empty())
    }

    pub fn key_in_format_1(&self, code: &Linear, way: Way) -> u64 {
        let entries = match code.field.listed() {
            None => {
                format_1::key(code.redundancy.iter().map(|&it| code.field.least_integer(it)).collect_vec())
            }
            Some(_) => format_1::key(&code.redundancy),
        };
        format_1::key((
            way.label().0,
            self.weight,
            self.from_first,
            self.measure,
            &code.information,
            entries,
            &code.torsion,
        ))
    }
}

//! A search through the subsets of some items, cut into pieces by their first few items.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::Elem;
use crate::algebra::integers::combinatorics::{binomial_estimate, subset_at};
use crate::budget::{Budget, Limited};
use crate::code::Measure;
use crate::code::linear::kernel::Subcode;
use crate::code::linear::systematic::Linear;
use crate::ledger::{Format, Question, format_1};
use crate::policy::choice;
use crate::work::{Coupling, Done, Job};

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

/// The subsets of one size that the pieces of a cut start from.
#[derive(Clone, Copy)]
pub struct Starts {
    way: Way,
    items: usize,
    depth: usize,
    count: u64,
    pub pieces: usize,
}

impl Starts {
    /// Early starts have far more subsets behind them, so each piece takes many starts, from all over.
    pub fn of_piece(self, index: usize) -> impl Iterator<Item = Vec<usize>> {
        (index as u64..self.count).step_by(self.pieces).map(move |at| subset_at(at, self.items, self.depth))
    }
}

/// The text for [`Job::cut`].
impl std::fmt::Display for Starts {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (name, version) = self.way.label();
        write!(out, "{name} {version} by {} of {}", self.depth, self.items)
    }
}

impl Cut {
    pub fn is_needed(steps: f64, budget: &Budget) -> bool {
        !budget.is_inner && choice::pieces(steps / 4.0) > 1
    }

    pub fn starts(&self) -> Starts {
        let (&Cut { way, items, .. }, wanted) = (self, choice::pieces(self.steps));
        let depth = (0..self.depth)
            .find(|&depth| binomial_estimate(items, depth) >= 16.0 * wanted as f64)
            .unwrap_or(self.depth);
        let count = binomial_estimate(items, depth).round() as u64;
        Starts { way, items, depth, count, pieces: (wanted | 1).min(count as usize) }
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
        let (starts @ Starts { pieces, .. }, inner) = (self.starts(), budget.inner());
        let is_final = |found: &Found| found.as_ref().is_some_and(|it| it.0 <= self.enough);
        let piece = |(): &mut (), index: usize| {
            let mut found = None;
            for start in starts.of_piece(index) {
                if !is_final(&found) {
                    search(&start, &mut found, &inner)?;
                }
            }
            Ok(found)
        };
        let is_sound =
            |found: &Found, format| found.as_ref().is_none_or(|(weight, it)| is_sound(*weight, it, format));
        let job = Job { question, cut: &starts, pieces, steps: self.steps, coupling: Coupling::Loose };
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
    /// Its words do not count.
    pub subcode: Option<Arc<Subcode>>,
    pub steps: f64,
}

impl Round {
    /// A round that no word ends.
    pub fn whole(weight: usize, measure: Measure, steps: f64) -> Round {
        let (limit, beyond_any_floor) = (usize::MAX, usize::MAX);
        Round {
            weight,
            limit,
            enough: 0,
            takes_any: false,
            beyond_any_floor,
            from_first: false,
            measure,
            subcode: None,
            steps,
        }
    }

    /// Runs this round of a code, in pieces if it is long.
    pub fn run(&self, cut: &Cut, code: &Linear, budget: &Budget, search: BelowLimit) -> Limited<Searched> {
        // A piece that may be kept must not depend on what the run has found so far,
        // which differs between shards.
        let is_kept = Cut::is_needed(self.steps, budget) && self.steps >= choice::WORTH_KEEPING;
        let limit = if is_kept { self.measure.most(code.n()) + 1 } else { self.limit };
        let search = |start: &[usize], found: &mut Found, budget: &Budget| {
            search(start, found.as_ref().map_or(limit, |it| it.0), found, budget)
        };
        let Round { weight, from_first, measure, subcode, .. } = self;
        let wanted = std::fmt::from_fn(|out| match self.takes_any {
            true => write!(out, "any word up to {}", cut.enough),
            false => out.write_str("the lightest word"),
        });
        let question = Question {
            text: &format_args!(
                "{wanted} in round {weight}, from the first row {from_first}, in {measure}, of {}{}",
                code.canonical(),
                std::fmt::from_fn(|out| subcode.iter().try_for_each(|it| write!(out, "{}", it.canonical())))
            ),
            format_1: &|| subcode.is_none().then(|| self.key_in_format_1(code, cut.way)),
        };
        let is_sound = |weight: usize, find: &[u32], format: Format| {
            // In format 1, a shard could end a piece early at a floor that it had not proved.
            let is_thorough =
                format == Format::Current || weight <= cut.enough || weight >= self.beyond_any_floor;
            is_thorough
                && if cut.way == Way::Messages {
                    code.has_word(find) && measure.weight(find, &code.field) == weight && self.counts(find)
                } else {
                    self.holds_a_word(code, weight, find)
                }
        };
        cut.run(question, &is_sound, budget, &search)
    }

    pub fn counts(&self, word: &[Elem]) -> bool {
        !self.subcode.as_ref().is_some_and(|it| it.has_word(word))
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

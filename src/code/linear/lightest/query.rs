//! What is asked about the light words of one code, and the answer as it is saved.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::proof::Proof;
use crate::algebra::Elem;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::budget::Budget;
use crate::code::Measure;
use crate::code::linear::systematic::Linear;
use crate::work::Answer;

/// How much of a distance is wanted. Its answer is the distance, or `enough` if that is less.
#[derive(Clone, Copy)]
pub struct Goal {
    /// No word is lighter.
    pub floor: usize,
    /// Only a lighter word is wanted.
    pub enough: usize,
    /// Whether any such word will do, so that an answer below `enough` may be too high.
    pub takes_any: bool,
}

impl Goal {
    /// The distance of a code that is known to reach `floor`.
    pub fn distance(floor: usize) -> Goal {
        Goal { floor, enough: usize::MAX, takes_any: false }
    }

    /// Whether a code has distance `t` or more.
    pub fn reaching(t: usize) -> Goal {
        Goal { floor: 0, enough: t, takes_any: true }
    }
}

/// A goal whose floor rises, and the lightest word so far. It stays true if the search is stopped.
pub struct Query {
    pub goal: Goal,
    pub lightest: Option<Vec<Elem>>,
    /// What gave the floor.
    pub proof: Proof,
}

/// The answer to a query.
#[derive(Serialize, Deserialize)]
struct Saved {
    floor: usize,
    /// The places at which the word is not zero, each with the number of its entry.
    /// Empty if there is no word.
    word: Vec<(usize, BigUint)>,
    #[serde(default)]
    proof: Proof,
}

impl Query {
    pub fn new(goal: Goal) -> Query {
        Query { goal, lightest: None, proof: Proof::Search }
    }

    /// A weight that every wanted word is below.
    pub(super) fn bound(&self, code: &Linear, measure: Measure) -> usize {
        self.goal.enough.min(measure.most(code.n()) + 1)
    }

    pub(super) fn answer<'a>(&self, code: &Linear, measure: Measure, budget: &'a Budget) -> Answer<'a> {
        let (wanted, bound) =
            (if self.goal.takes_any { "any" } else { "the lightest" }, self.bound(code, measure));
        Answer::to(
            &format_args!("{wanted} word below {bound}, in {measure}, of {}", code.canonical()),
            budget,
        )
    }

    /// Takes a saved answer whose word is in the code and fits its floor. False if there is none.
    pub(super) fn recall(&mut self, answer: &Answer, code: &Linear, measure: Measure) -> bool {
        let bound = self.bound(code, measure);
        let is_sound = |saved: &Saved| match saved.word_in(code).map(|word| measure.weight(&word)) {
            Some(weight) => {
                weight < bound && (weight == saved.floor || (self.goal.takes_any && weight > saved.floor))
            }
            None => saved.word.is_empty() && saved.floor == bound,
        };
        let Some(saved) = answer.recall(is_sound) else { return false };
        (self.goal.floor, self.lightest, self.proof) = (saved.floor, saved.word_in(code), saved.proof);
        true
    }

    pub(super) fn keep(&self, answer: &Answer, code: &Linear) {
        let entries = self.lightest.iter().flatten().enumerate().filter(|entry| *entry.1 != 0);
        let word = entries.map(|(place, entry)| (place, code.field.number_of(entry))).collect();
        answer.keep(&Saved { floor: self.goal.floor, word, proof: self.proof });
    }
}

impl Saved {
    fn word_in(&self, code: &Linear) -> Option<Vec<Elem>> {
        let mut word = vec![0; code.n()];
        for (place, number) in &self.word {
            *word.get_mut(*place)? = (*number < code.field.size()).then(|| code.field.value_of(number))?;
        }
        code.has_word(&word).then_some(word)
    }
}

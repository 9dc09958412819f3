//! What is asked about the light words of one code, and the answer as it is saved.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::systematic::Linear;
use crate::algebra::Elem;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::budget::Budget;
use crate::code::Metric;
use crate::work::Answer;

/// What is asked, and how far the answer has come. It stays true if the search is stopped.
pub struct Quest {
    /// Only a lighter word is wanted.
    pub enough: usize,
    /// Whether any such word will do.
    pub takes_any: bool,
    /// No word is lighter.
    pub floor: usize,
    pub lightest: Option<Vec<Elem>>,
}

/// The end of a quest.
#[derive(Serialize, Deserialize)]
struct Saved {
    floor: usize,
    /// The places at which the word is not zero, each with the number of its entry. Empty if there is no word.
    word: Vec<(usize, BigUint)>,
}

impl Quest {
    /// A weight that every wanted word is below.
    pub(super) fn bound(&self, code: &Linear, metric: Metric) -> usize {
        self.enough.min(metric.most(code.n()) + 1)
    }

    pub(super) fn answer<'a>(&self, code: &Linear, metric: Metric, budget: &'a Budget) -> Answer<'a> {
        let (wanted, bound) = (if self.takes_any { "any" } else { "the lightest" }, self.bound(code, metric));
        Answer::to(&format_args!("{wanted} word below {bound}, in {metric}, of {}", code.canonical()), budget)
    }

    /// Takes a saved answer whose word is in the code and fits its floor. False if there is none.
    pub(super) fn recall(&mut self, answer: &Answer, code: &Linear, metric: Metric) -> bool {
        let bound = self.bound(code, metric);
        let is_sound = |saved: &Saved| match saved.word_in(code).map(|word| metric.weight(&word)) {
            Some(weight) => {
                weight < bound && (weight == saved.floor || (self.takes_any && weight > saved.floor))
            }
            None => saved.word.is_empty() && saved.floor == bound,
        };
        let Some(saved) = answer.recall(is_sound) else { return false };
        (self.floor, self.lightest) = (saved.floor, saved.word_in(code));
        true
    }

    pub(super) fn keep(&self, answer: &Answer, code: &Linear) {
        let entries = self.lightest.iter().flatten().enumerate().filter(|entry| *entry.1 != 0);
        let word = entries.map(|(place, entry)| (place, code.field.number_of(entry))).collect();
        answer.keep(&Saved { floor: self.floor, word });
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

//! A long job is a list of pieces that depends on the job alone, and whose results merge exactly.
//! So threads, saved state and shards are one mechanism, and none of them changes a result.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use rayon::prelude::*;

use crate::budget::{Budget, Limited, Stop};
use crate::ledger::{Entry, Format, Question};
use crate::policy::choice;

pub struct Job<'a> {
    pub question: Question<'a>,
    /// What tells these pieces from those of another cut, beside their number. It starts with a name and a
    /// version: raise that with any change to what a piece covers or returns, and pass no key of format 1.
    pub cut: &'a dyn Display,
    pub pieces: usize,
    /// The estimate for all of them.
    pub steps: f64,
    pub coupling: Coupling,
}

/// How much the work on one piece depends on which others the same thread or process has done.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Coupling {
    None,
    /// The steps spent depend on it. So a job that has an allowance runs on one thread, and fits or does not
    /// on every machine alike.
    Loose,
    /// Most of the work also goes into a table that all pieces use. Threads share that, and shards do not.
    Tight,
}

/// The results of pieces, in their order.
pub struct Done<T> {
    pub results: Vec<T>,
    /// False if some pieces were left to other shards.
    pub is_whole: bool,
}

/// A result that can go into the saved state.
pub trait Saveable: Send + serde::Serialize + serde::de::DeserializeOwned {}
impl<T: Send + serde::Serialize + serde::de::DeserializeOwned> Saveable for T {}

impl Job<'_> {
    /// Does every piece. Each thread has a workspace of its own.
    pub fn run<W, T: Saveable>(
        &self,
        budget: &Budget,
        workspace: impl Fn() -> W + Sync,
        piece: impl Fn(&mut W, usize) -> Limited<T> + Sync,
    ) -> Limited<Done<T>> {
        self.run_until(budget, workspace, piece, |_| false, |_, _| true)
    }

    /// Does the pieces up to the first whose result `is_final`.
    /// A saved piece is done again unless it `is_sound`.
    pub fn run_until<W, T: Saveable>(
        &self,
        budget: &Budget,
        workspace: impl Fn() -> W + Sync,
        piece: impl Fn(&mut W, usize) -> Limited<T> + Sync,
        is_final: impl Fn(&T) -> bool + Sync,
        is_sound: impl Fn(&T, Format) -> bool + Sync,
    ) -> Limited<Done<T>> {
        let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(self.pieces));
        let (results, is_whole, entry) = (Mutex::new(Vec::new()), AtomicBool::new(true), self.entry(budget));
        budget.begin(self.pieces as u64);
        if self.pieces > 1 && !budget.is_inner {
            tracing::debug!("a job of {} pieces", self.pieces);
        }
        let dealer = entry.as_ref().zip(budget.shard());
        let (steps, is_coupled) = (self.steps / self.pieces as f64, self.coupling == Coupling::Tight);
        let is_anothers =
            |index| dealer.is_some_and(|(entry, shard)| entry.leaves(index, shard, steps, is_coupled));
        let work = || {
            let mut space = workspace();
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= end.load(Relaxed) {
                    return Ok(());
                }
                let recalled = entry.as_ref().and_then(|entry| entry.recall(index, &is_sound));
                if recalled.is_none() && is_anothers(index) {
                    is_whole.store(false, Relaxed);
                    continue;
                }
                let mut afresh = || {
                    let result = piece(&mut space, index)?;
                    keep(entry.as_ref(), index, &result, budget);
                    budget.check().map(|()| result)
                };
                let result = recalled.map_or_else(&mut afresh, Ok).inspect_err(|_| end.store(0, Relaxed))?;
                if is_final(&result) {
                    end.fetch_min(index + 1, Relaxed);
                }
                budget.advance(1);
                results.lock().push((index, result));
            }
        };
        self.on_threads(&work, budget)?;
        let mut results = results.into_inner();
        results.retain(|entry| entry.0 < end.load(Relaxed));
        results.sort_unstable_by_key(|entry| entry.0);
        let results = results.into_iter().map(|entry| entry.1).collect();
        Ok(Done { results, is_whole: is_whole.into_inner() })
    }

    fn on_threads(&self, work: &(dyn Fn() -> Limited<()> + Sync), budget: &Budget) -> Limited<()> {
        let steps_vary = self.coupling > Coupling::None;
        match rayon::current_num_threads().min(self.pieces) {
            threads @ 2.. if !(budget.is_inner || steps_vary && budget.is_rationed()) => {
                (0..threads).into_par_iter().with_max_len(1).try_for_each(|_| work())
            }
            _ => work(),
        }
    }

    fn entry<'b>(&self, budget: &'b Budget) -> Option<Entry<'b>> {
        let (ledger, family) = budget.ledger().filter(|_| self.steps >= choice::WORTH_KEEPING)?;
        Some(ledger.pieces(family, self.question, &format_args!("{} pieces of {}", self.pieces, self.cut)))
    }
}

/// The place of a finished answer in the saved state, if there is any.
pub struct Answer<'a> {
    entry: Option<Entry<'a>>,
    budget: &'a Budget,
}

impl<'a> Answer<'a> {
    /// The question holds all that the answer depends on, beside the family. A change of its text loses what
    /// users have saved under it.
    pub fn to(question: &dyn Display, budget: &'a Budget) -> Answer<'a> {
        Answer { entry: budget.ledger().map(|(ledger, family)| ledger.answer(family, question)), budget }
    }

    pub fn recall<T: Saveable>(&self, is_sound: impl Fn(&T) -> bool) -> Option<T> {
        self.entry.as_ref()?.recall(0, |answer, _| is_sound(answer))
    }

    pub fn keep(&self, answer: &impl serde::Serialize) {
        keep(self.entry.as_ref(), 0, answer, self.budget);
    }

    /// The saved answer, unchecked, or else the one that `find` gives. Only the work itself could check it.
    pub fn or_find<T: Saveable>(&self, find: impl FnOnce() -> Limited<T>) -> Limited<T> {
        self.recall(|_| true).map_or_else(|| find().inspect(|answer| self.keep(answer)), Ok)
    }
}

/// A folder that takes no more ends the run.
fn keep(entry: Option<&Entry>, piece: usize, result: &impl serde::Serialize, budget: &Budget) {
    if entry.is_some_and(|entry| !entry.keep(piece, result)) {
        budget.raise(Stop::Interrupted);
    }
}

//! A long job is a list of pieces that depends on the job alone, and whose results merge exactly.
//! So threads, saved state and shards are one mechanism, and none of them changes a result.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use rayon::prelude::*;

use crate::budget::{Budget, Limited, Stop};
use crate::policy::choice;

pub struct Job {
    /// Tells this job from every other: a hash of all that its pieces depend on.
    pub fingerprint: u64,
    pub pieces: usize,
    /// The estimate for all of them.
    pub steps: f64,
    /// Whether the steps spent depend on which thread does which piece. If so, a job that has an
    /// allowance runs on one thread, so that it fits or does not on every machine alike.
    pub steps_vary: bool,
}

/// The results of pieces, in their order.
pub struct Done<T> {
    pub results: Vec<T>,
    /// False if some pieces were left to other shards.
    pub is_whole: bool,
}

/// Raise it with any change to how a job is cut or what its pieces mean, so that older state is refused.
pub const CUT: u32 = 1;

pub fn fingerprint(of: impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(of)
}

pub trait Outcome: Send + serde::Serialize + serde::de::DeserializeOwned {}
impl<T: Send + serde::Serialize + serde::de::DeserializeOwned> Outcome for T {}

impl Job {
    /// Does every piece. Each thread has a workspace of its own.
    pub fn run<W, T: Outcome>(
        &self,
        budget: &Budget,
        workspace: impl Fn() -> W + Sync,
        piece: impl Fn(&mut W, usize) -> Limited<T> + Sync,
    ) -> Limited<Done<T>> {
        self.run_until(budget, workspace, piece, |_| false)
    }

    /// Does the pieces up to the first whose result `is_final`.
    pub fn run_until<W, T: Outcome>(
        &self,
        budget: &Budget,
        workspace: impl Fn() -> W + Sync,
        piece: impl Fn(&mut W, usize) -> Limited<T> + Sync,
        is_final: impl Fn(&T) -> bool + Sync,
    ) -> Limited<Done<T>> {
        let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(self.pieces));
        let results = Mutex::new(Vec::new());
        budget.begin(self.pieces as u64);
        let (ledger, is_whole) =
            (budget.ledger().filter(|_| self.steps >= choice::WORTH_KEEPING), AtomicBool::new(true));
        if self.pieces > 1 && !budget.is_inner {
            tracing::debug!("job {:016x}: {} pieces", self.fingerprint, self.pieces);
        }
        let work = |_| {
            let mut space = workspace();
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= end.load(Relaxed) {
                    return Ok(());
                }
                let recalled = ledger.and_then(|ledger| ledger.recall(self.fingerprint, index));
                if recalled.is_none()
                    && ledger
                        .and(budget.shard())
                        .is_some_and(|shard| self.owner(index, shard.count) != shard.index)
                {
                    is_whole.store(false, Relaxed);
                    continue;
                }
                let mut afresh = || {
                    let result = piece(&mut space, index)?;
                    if ledger.is_some_and(|ledger| !ledger.keep(self.fingerprint, index, &result)) {
                        budget.raise(Stop::Interrupted);
                    }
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
        match rayon::current_num_threads().min(self.pieces) {
            threads @ 2.. if !(budget.is_inner || self.steps_vary && budget.is_rationed()) => {
                (0..threads).into_par_iter().with_max_len(1).try_for_each(work)?
            }
            _ => work(0)?,
        }
        let mut results = results.into_inner();
        results.retain(|entry| entry.0 < end.load(Relaxed));
        results.sort_unstable_by_key(|entry| entry.0);
        Ok(Done {
            results: results.into_iter().map(|entry| entry.1).collect(),
            is_whole: is_whole.into_inner(),
        })
    }

    /// The shard of a piece. Each run of `shards` pieces is dealt from another start, so that no pattern in
    /// their sizes falls on one shard.
    pub fn owner(&self, piece: usize, shards: usize) -> usize {
        (piece + fastrand::Rng::with_seed(self.fingerprint ^ (piece / shards) as u64).u32(..) as usize)
            % shards
    }
}

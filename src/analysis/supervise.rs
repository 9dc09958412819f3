//! Running work on a pool of threads while the calling thread watches the limits.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::Options;
use crate::budget::{Budget, DEFAULT_REACH, Stop};
use crate::error::{Error, error, guarded};
use crate::ledger::Ledger;
use crate::machine;

const TICK: Duration = Duration::from_millis(20);
/// The counting rules recurse once a variable. Only the pages in use are ever backed by memory.
const STACK_BYTES: usize = 256 << 20;
const MAX_JOBS: usize = 1024;
/// Estimates are rough, so work is refused only if it seems to need many times the time limit.
const STEPS_REFUSED_PER_SECOND: f64 = 100e9;

/// A run that keeps its state may go on for days on many cores: ten years of one.
const REACH_WITH_STATE: f64 = 3e17;

/// `on_tick` is called every few milliseconds while the work runs. Work that meets a fault has no result.
pub fn supervise<T: Send>(
    options: &Options,
    ledger: Option<Arc<Ledger>>,
    mut on_tick: impl FnMut(&Budget),
    work: impl FnOnce(&Budget) -> T + Send,
) -> Result<T, Error> {
    let mut result = None;
    watch_over(options, ledger, &mut on_tick, Box::new(|budget| result = Some(work(budget))))?;
    result.ok_or_else(|| Error::bug("the analysis ended without a result"))
}

/// It is not generic, so that the pool and the channel are compiled once.
fn watch_over(
    options: &Options,
    ledger: Option<Arc<Ledger>>,
    on_tick: &mut dyn FnMut(&Budget),
    work: Box<dyn FnOnce(&Budget) + Send + '_>,
) -> Result<(), Error> {
    let seconds = options.time_limit.map_or(0.0, |limit| limit.as_secs_f64());
    let in_time = DEFAULT_REACH.max(STEPS_REFUSED_PER_SECOND * seconds);
    let reach = if ledger.is_some() { REACH_WITH_STATE } else { in_time };
    let (budget, start) = (Budget::with_reach(reach).keeping(ledger), Instant::now());
    let jobs = options.jobs.filter(|&jobs| jobs > 0).or_else(machine::allotted_cores);
    let jobs =
        jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)).min(MAX_JOBS);
    let stack = machine::address_space()
        .map_or(STACK_BYTES, |bytes| (bytes as usize / 16 / jobs).clamp(1 << 20, STACK_BYTES));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(stack);
    let pool = pool
        .build()
        .map_err(|cause| error!("cannot start threads: {cause}").help("ask for fewer with --jobs"))?;
    let (sender, receiver) = channel();
    let watch = || {
        if options.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            budget.raise(Stop::Interrupted);
        } else if options.time_limit.is_some_and(|limit| start.elapsed() >= limit) {
            budget.raise(Stop::TimeLimit);
        } else if start.elapsed() >= TICK
            && options.memory_limit.is_some_and(|limit| machine::memory_in_use() > limit)
        {
            budget.raise(Stop::MemoryLimit);
        }
    };
    pool.in_place_scope(|scope| {
        watch();
        let budget = &budget;
        scope.spawn(move |_| {
            drop(sender.send(guarded(|| {
                work(budget);
                Ok(())
            })))
        });
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return budget.bug().cloned().map_or(result, Err),
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {
                    watch();
                    if budget.bug().is_none() {
                        on_tick(budget);
                    }
                }
            }
        }
    })
}

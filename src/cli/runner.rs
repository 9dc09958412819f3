//! Work as the command runs it: under limits, with Ctrl-C, and with a progress bar on a terminal.

use std::io::Write;
use std::sync::Arc;

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use super::arguments::Limits;
use super::{Status, remark};
use crate::analysis::machine::default_memory_limit;
use crate::analysis::{Options, supervise};
use crate::budget::{Budget, Obstacle, Steps, Stop};
use crate::error::Error;
use crate::ledger::Ledger;

/// Shorter runs show no progress.
const QUIET_START: Duration = Duration::from_millis(300);
/// How long stopped work has to return its own partial result.
const GRACE: Duration = Duration::from_millis(400);
const BAR_STEPS: u64 = 1000;

pub struct Runner {
    options: Options,
    start: Instant,
    bar: ProgressBar,
    pub ledger: Option<Arc<Ledger>>,
    /// What put the last work out of reach.
    obstacle: Mutex<Option<Obstacle>>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template)
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ")
}

impl Runner {
    pub fn start(limits: &Limits) -> Runner {
        let options = Options {
            time_limit: limits.time_limit,
            memory_limit: limits.memory_limit.or_else(default_memory_limit),
            jobs: limits.jobs.map(usize::from),
            cancel: Some(super::signals::watch()),
            ..Options::default()
        };
        Runner {
            options,
            start: Instant::now(),
            bar: ProgressBar::new(BAR_STEPS).with_style(style("")),
            ledger: None,
            obstacle: Mutex::default(),
        }
    }

    /// The status of a job that may have been stopped, with advice on standard error if it was.
    pub fn ended(&self, stopped: Option<Stop>) -> Status {
        let Some(stop) = stopped else { return Status::Done };
        let advice = match (stop, *self.obstacle.lock()) {
            (Stop::OutOfReach, Some(Obstacle::Limit(limit))) => format!(": {limit}"),
            (Stop::OutOfReach, Some(Obstacle::Steps(steps))) if steps.is_finite() => {
                format!(
                    " (estimate: {}); with --time-limit, work estimated at up to 100 times that limit is tried, and with --state up to ten years",
                    Steps(steps)
                )
            }
            (Stop::MemoryLimit, _) => "; --memory-limit sets it".into(),
            _ => String::new(),
        };
        remark(&format!("the result is partial, because {stop}{advice}"));
        Status::Partial
    }

    /// Closes the state, if there is one, and hands on the result unless this is a shard.
    fn conclude<T>(
        &self,
        result: T,
        stop: Option<Stop>,
        finish: impl Fn(T) -> Result<Status, Error>,
    ) -> Result<Status, Error> {
        let Some(ledger) = &self.ledger else { return finish(result) };
        ledger.close()?;
        let (reused, added) = (ledger.reused.load(Relaxed), ledger.added.load(Relaxed));
        match ledger.shard {
            Some(shard) => remark(&format!(
                "shard {} of {} did {added} pieces, and found {reused} done",
                shard.index + 1,
                shard.count
            )),
            None => {
                remark(&format!("{reused} pieces were in the state; {added} were missing, and are there now"))
            }
        }
        if ledger.shard.is_some() { Ok(self.ended(stop)) } else { finish(result) }
    }

    /// Runs work in what is left of the time limit.
    pub fn run<T: Send>(&self, work: impl FnOnce(&Budget) -> T + Send) -> Result<T, Error> {
        self.supervised(|_| {}, work)
    }

    /// As `run`, and then `finish`. Stopped work may take long to free its memory; then `so_far` stands
    /// for its result, and the process exits without it.
    pub fn run_to_end<T: Send>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send,
        so_far: impl Fn(Stop) -> T,
        finish: impl Fn(T) -> Result<Status, Error>,
    ) -> Result<Status, Error> {
        let mut stopped_at = None;
        let give_up = |stop: Stop| {
            if stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
                self.bar.finish_and_clear();
                std::process::exit(super::status_of(self.conclude(so_far(stop), Some(stop), &finish)) as i32);
            }
        };
        let (result, stop) = self.supervised(give_up, |budget| (work(budget), budget.check().err()))?;
        self.conclude(result, stop, &finish)
    }

    fn supervised<T: Send>(
        &self,
        mut while_stopping: impl FnMut(Stop),
        work: impl FnOnce(&Budget) -> T + Send,
    ) -> Result<T, Error> {
        let time_limit = self.options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        let on_tick =
            |budget: &Budget| budget.check().map_or_else(&mut while_stopping, |()| self.show(budget));
        let result = supervise(
            &Options { time_limit, ..self.options.clone() },
            self.ledger.clone(),
            on_tick,
            |budget| {
                let result = work(budget);
                *self.obstacle.lock() = budget.obstacle();
                result
            },
        );
        self.bar.finish_and_clear();
        result
    }

    fn show(&self, budget: &Budget) {
        if self.bar.is_hidden()
            || tracing::enabled!(tracing::Level::INFO)
            || self.start.elapsed() < QUIET_START
        {
            return;
        }
        if self.bar.is_finished() {
            self.bar.reset();
        }
        let (stage, done, total) = budget.progress();
        let template = if total > 0 {
            "{spinner} {elapsed:>4} [{bar:24}] {wide_msg}"
        } else {
            "{spinner} {elapsed:>4} {wide_msg}"
        };
        self.bar.set_style(style(template));
        self.bar.set_position((done as f64 / total.max(1) as f64 * BAR_STEPS as f64) as u64);
        self.bar.set_message(stage);
        self.bar.tick();
    }

    /// For work that writes to the terminal itself.
    pub fn hide_progress(&self) {
        self.bar.set_draw_target(indicatif::ProgressDrawTarget::hidden());
    }

    /// Writes to standard error without garbling the bar.
    pub fn interject(&self, text: &str) {
        self.bar.suspend(|| drop(writeln!(std::io::stderr(), "{text}")));
    }
}

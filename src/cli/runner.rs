//! Work as the command runs it: under limits, with Ctrl-C, and with a progress bar on a terminal.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use super::arguments::Limits;
use super::output::Destination;
use super::{Status, remark};
use crate::analysis::{Options, supervise};
use crate::budget::{Budget, Obstacle, Steps, Stop};
use crate::error::Error;
use crate::ledger::{Ledger, Request, Shard, Usage};
use crate::report::{Printable, Style};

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
    shard: Option<Shard>,
    /// What ended the preparations, if they did not finish.
    pub stopped: Option<Stop>,
    /// What put the last work out of reach.
    obstacle: Mutex<Option<Obstacle>>,
}

fn bar_style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template)
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ")
}

impl Runner {
    pub fn start(limits: &Limits) -> Runner {
        let options = Options { cancel: Some(super::signals::watch()), ..limits.options() };
        let (start, bar) = (Instant::now(), ProgressBar::new(BAR_STEPS).with_style(bar_style("")));
        Runner { options, start, bar, ledger: None, shard: None, stopped: None, obstacle: Mutex::default() }
    }

    /// The status of a job that may have been stopped, with advice on standard error if it was.
    pub fn ended(&self, stopped: Option<Stop>) -> Status {
        let Some(stop) = stopped else { return Status::Done };
        let advice = match (stop, *self.obstacle.lock()) {
            (Stop::OutOfReach, Some(Obstacle::Limit(limit))) => format!(": {limit}"),
            (Stop::OutOfReach, Some(Obstacle::Steps(steps))) if steps.is_finite() => {
                format!(
                    " (estimate: {}); with --time-limit, work estimated at up to 100 times that limit is \
                     tried, and with --state up to ten years",
                    Steps(steps)
                )
            }
            (Stop::MemoryLimit, _) => "; --memory-limit sets it".into(),
            _ => String::new(),
        };
        remark(&format!("the result is partial, because {stop}{advice}"));
        Status::Partial
    }

    /// Does what must come before the job, under the same limits. If one ends it, the job is not begun.
    pub fn prepare<T: Send>(
        &mut self,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> Result<Option<T>, Error> {
        if self.stopped.is_some() {
            return Ok(None);
        }
        let (result, stop) = self.run(|budget| (work(budget), budget.check().err()))?;
        self.stopped = stop;
        result.map(Some)
    }

    /// Reads the folder. Nothing is kept there until the ledger claims it.
    pub fn read_state(
        &mut self,
        folder: &Path,
        request: impl Fn() -> Request + Sync,
        shard: Option<Shard>,
    ) -> Result<(), Error> {
        let read = |budget: &Budget| Ledger::read(folder, &request(), shard, &|| budget.check().is_ok());
        (self.ledger, self.shard) = (self.prepare(read)?.flatten().map(Arc::new), shard);
        if let Some(damaged @ 1..) = self.ledger.as_ref().map(|it| it.usage().damaged_lines) {
            remark(&format!(
                "the state has {damaged} damaged or unfinished lines; \
                 the pieces that they held are done again"
            ));
        }
        Ok(())
    }

    /// Runs work in what is left of the time limit.
    pub fn run<T: Send>(&self, work: impl FnOnce(&Budget) -> T + Send) -> Result<T, Error> {
        self.supervised(&self.options, |_| {}, work)
    }

    /// Runs work on one thread, and for no longer than `time`.
    pub fn run_briefly<T: Send>(
        &self,
        time: Duration,
        work: impl FnOnce(&Budget) -> T + Send,
    ) -> Result<T, Error> {
        let end = self.start.elapsed() + time;
        let time_limit = Some(self.options.time_limit.map_or(end, |limit| limit.min(end)));
        self.supervised(&Options { time_limit, jobs: Some(1), ..self.options.clone() }, |_| {}, work)
    }

    /// Runs a job and writes its report, unless this is a shard. Stopped work may take long to free its
    /// memory; then `so_far` stands for its result, and the process exits without it.
    pub fn report<T: Printable + Send>(
        &self,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
        so_far: impl Fn(Stop) -> Result<T, Error>,
        destination: &Destination,
        style: Style,
    ) -> Result<Status, Error> {
        let cut_short = |stop: Stop| self.conclude(&so_far(stop)?, Some(stop), destination, style);
        if let Some(stop) = self.stopped {
            return cut_short(stop);
        }
        let mut stopped_at = None;
        let give_up = |stop: Stop| {
            if stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
                self.bar.finish_and_clear();
                std::process::exit(super::status_of(cut_short(stop)) as i32);
            }
        };
        let (report, stop) =
            self.supervised(&self.options, give_up, |budget| (work(budget), budget.check().err()))?;
        self.conclude(&report?, stop, destination, style)
    }

    /// Closes the state, if there is one, and writes the report.
    fn conclude(
        &self,
        report: &dyn Printable,
        stop: Option<Stop>,
        to: &Destination,
        style: Style,
    ) -> Result<Status, Error> {
        if let Some(ledger) = &self.ledger {
            ledger.close()?;
            usage_notes(ledger.usage(), self.shard).iter().for_each(|note| remark(note));
        }
        if self.shard.is_some() {
            return Ok(self.ended(stop));
        }
        to.write_all(&report.print(style)).map(|()| self.ended(report.stopped()))
    }

    fn supervised<T: Send>(
        &self,
        options: &Options,
        mut while_stopping: impl FnMut(Stop),
        work: impl FnOnce(&Budget) -> T + Send,
    ) -> Result<T, Error> {
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        let on_tick =
            |budget: &Budget| budget.check().map_or_else(&mut while_stopping, |()| self.show(budget));
        let work = |budget: &Budget| {
            let result = work(budget);
            *self.obstacle.lock() = budget.obstacle();
            result
        };
        let options = Options { time_limit, ..options.clone() };
        let result = supervise(&options, self.ledger.clone(), on_tick, work);
        self.bar.finish_and_clear();
        result
    }

    fn show(&self, budget: &Budget) {
        let is_logged = tracing::enabled!(tracing::Level::INFO);
        if self.bar.is_hidden() || is_logged || self.start.elapsed() < QUIET_START {
            return;
        }
        if self.bar.is_finished() {
            self.bar.reset();
        }
        let (stage, done, total) = budget.progress();
        let bar = if total > 0 { " [{bar:24}]" } else { "" };
        self.bar.set_style(bar_style(&format!("{{spinner}} {{elapsed:>4}}{bar} {{wide_msg}}")));
        self.bar.set_position((done as f64 / total.max(1) as f64 * BAR_STEPS as f64) as u64);
        self.bar.set_message(stage);
        self.bar.tick();
    }

    /// Leaves the terminal to work that writes there itself.
    pub fn hide_progress(&self) {
        self.bar.set_draw_target(indicatif::ProgressDrawTarget::hidden());
    }

    /// Writes to standard error without garbling the bar.
    pub fn interject(&self, text: &str) {
        self.bar.suspend(|| drop(writeln!(std::io::stderr(), "{text}")));
    }
}

fn usage_notes(usage: Usage, shard: Option<Shard>) -> Vec<String> {
    let Usage { rejected, reused_answers, added_answers, reused_pieces, added_pieces, in_format_1, .. } =
        usage;
    let pieces = match shard {
        Some(Shard { index, count }) => format!(
            "shard {} of {count} did {added_pieces} pieces, and found {reused_pieces} done",
            index + 1
        ),
        None => format!(
            "{reused_pieces} pieces were in the state; {added_pieces} were missing, and are there now"
        ),
    };
    let answers = (reused_answers + added_answers > 0)
        .then(|| format!("finished answers: {reused_answers} reused, and {added_answers} saved"));
    let rejected =
        (rejected > 0).then(|| format!("{rejected} saved results failed their check, and were not used"));
    let format_1 = (in_format_1 > 0).then(|| {
        let (reused, rest) = (usage.reused_of_format_1, in_format_1.saturating_sub(usage.reused_of_format_1));
        format!(
            "{reused} of the {in_format_1} pieces in format 1 were reused; the other {rest} are done \
            again where they are needed"
        )
    });
    [Some(pieces), answers, rejected, format_1].into_iter().flatten().collect()
}

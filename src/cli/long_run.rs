//! `--state`, `--shard` and `--slurm`.

use std::path::Path;

use super::arguments::{Job, LongRun};
use super::output::Destination;
use super::runner::Runner;
use super::slurm::{self, Submission};
use super::{Invocation, Status};
use crate::budget::{Budget, Stop};
use crate::error::{Error, error};
use crate::ledger::{Request, Shard};
use crate::report::{Printable, Style};

impl LongRun {
    /// Whether this process prints the report.
    pub fn reports(&self) -> bool {
        self.shard.is_none() && self.slurm.is_none()
    }

    /// Opens the state, if there is one. Under `--slurm` it is only read.
    pub fn start(
        &self,
        mut runner: Runner,
        job: &Job,
        request: impl Fn() -> Request + Sync,
    ) -> Result<Runner, Error> {
        let Some(folder) = &self.state else { return Ok(runner) };
        let is_piped = job.input.files().iter().any(|it| *it == Path::new("-"));
        if self.slurm.is_some() && (is_piped || (job.output.output.is_none() && !self.dry_run)) {
            return Err(error!("--slurm needs a file to read and --output to write")
                .help("the jobs run later, and elsewhere"));
        }
        runner.read_state(folder, request, self.slurm.map(Shard::idle).or(self.shard))?;
        runner.ledger.iter().filter(|_| self.slurm.is_none()).try_for_each(|ledger| ledger.claim())?;
        Ok(runner)
    }

    /// As [`Runner::report`], unless the work goes to Slurm.
    pub fn finish<T: Printable + Send>(
        &self,
        runner: &Runner,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
        so_far: impl Fn(Stop) -> Result<T, Error>,
        (destination, style): &(Destination, Style),
        invocation: &Invocation,
    ) -> Result<Status, Error> {
        let Some((shards, folder)) = self.slurm.zip(self.state.as_deref()) else {
            return runner.report(work, so_far, destination, *style);
        };
        let submission = Submission::new(invocation, shards, folder, &self.sbatch)?;
        let ledger = slurm::rehearse(runner, shards, Box::new(|budget| work(budget).map(drop)))?;
        if self.dry_run { submission.show() } else { submission.submit(ledger) }.map(|()| Status::Done)
    }
}

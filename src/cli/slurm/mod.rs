//! `--slurm`: the shards as job arrays, and a last job that writes the report.

mod options;
mod rehearsal;
mod sbatch;
mod script;

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Invocation;
use super::output::Destination;
use crate::error::{Error, error};
use crate::ledger::Ledger;
use options::UserOptions;
pub use rehearsal::rehearse;
use sbatch::{Failure, Queued};
use script::Script;

/// Slurm's default `MaxArraySize` of 1001 allows the indices up to 1000.
const ARRAY_LENGTH: usize = 1000;

pub struct Submission {
    script: Script,
    shards: usize,
    folder: PathBuf,
    options: UserOptions,
}

/// One call of `sbatch`.
#[derive(Clone)]
enum Part {
    /// Shards, counted from 0.
    Array(Range<usize>),
    Last,
}

impl std::fmt::Display for Part {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Part::Array(shards) => write!(out, "shards {} to {}", shards.start + 1, shards.end),
            Part::Last => out.write_str("the last job"),
        }
    }
}

impl Submission {
    pub fn new(
        invocation: &Invocation,
        shards: usize,
        folder: &Path,
        options: &[String],
    ) -> Result<Self, Error> {
        let here = std::env::current_dir()
            .map_err(|cause| error!("cannot tell the current folder: {}", cause.kind()))?;
        let (script, options) =
            (Script::new(invocation, &here, shards)?, UserOptions::read(options, shards)?);
        Ok(Submission { script, shards, folder: here.join(folder), options })
    }

    fn parts(&self) -> impl Iterator<Item = Part> {
        let array = |first: usize| Part::Array(first..self.shards.min(first + ARRAY_LENGTH));
        (0..self.shards).step_by(ARRAY_LENGTH).map(array).chain([Part::Last])
    }

    /// Of two values for an option sbatch takes the later. So the user's follow the defaults, but not ours.
    fn arguments(&self, part: &Part, earlier: &[Queued], script: &Path) -> Result<Vec<String>, Error> {
        let UserOptions { passed_on, throttle, waits, .. } = &self.options;
        // `afterany` waits for every task of an array, however it ends.
        let after =
            |jobs: &[Queued]| format!("--dependency=afterany:{}", jobs.iter().map(|it| &it.id).join(":"));
        let (log, own, argument) = match part {
            Part::Array(shards) => {
                let limit = throttle.map_or(String::new(), |most| format!("%{most}"));
                // A throttle binds one array, so several go one after another.
                let queue = throttle.and(earlier.last()).map(|it| after(std::slice::from_ref(it)));
                (
                    "shard-%A_%a",
                    [Some(format!("--array=1-{}{limit}", shards.len())), queue],
                    shards.start.to_string(),
                )
            }
            Part::Last => ("last-%j", [Some(after(earlier)), waits.then(|| "--wait".into())], "last".into()),
        };
        // An id means nothing on another cluster.
        let cluster = earlier.first().and_then(|it| it.cluster.as_ref()).map(|it| format!("--clusters={it}"));
        let defaults =
            ["--job-name=codefam", &format!("--output={log}.log"), "--chdir", script::text(&self.folder)?];
        let ours = ["--parsable".into()].into_iter().chain(cluster).chain(own.into_iter().flatten());
        let options = defaults.map(String::from).into_iter().chain(passed_on.iter().cloned()).chain(ours);
        Ok(options.chain([script::text(script)?.into(), argument]).collect())
    }

    /// Prints the script, with the commands that would submit it as its first comment.
    pub fn show(&self) -> Result<(), Error> {
        let (mut commands, mut earlier) = (Vec::new(), Vec::new());
        for part in self.parts() {
            let arguments = self.arguments(&part, &earlier, Path::new("SCRIPT"))?;
            commands.push(format!("sbatch {}", arguments.iter().map(|it| script::quoted(it)).join(" ")));
            earlier.push(Queued { id: format!("ID{}", earlier.len() + 1), cluster: None });
        }
        let introduction =
            "This is SCRIPT in these commands, where ID1 is the id that the first prints, and so on.";
        Destination::default()
            .write_all(&self.script.with_comment(&format!("{introduction}\n{}", commands.join("\n"))))
    }

    /// The folder stays claimed only if something is queued.
    pub fn submit(&self, ledger: &Ledger) -> Result<(), Error> {
        let mut may_be_queued = false;
        let outcome = ledger.claim().and_then(|()| self.queue_all(&mut may_be_queued));
        if may_be_queued { outcome } else { outcome.and(ledger.withdraw()) }
    }

    fn queue_all(&self, may_be_queued: &mut bool) -> Result<(), Error> {
        let failed = |cause: std::io::Error| {
            error!("cannot write the script to {}: {}", self.folder.display(), cause.kind())
        };
        // Slurm keeps its own copy of a script, so this one is needed only until it is submitted.
        let mut file = tempfile::Builder::new().prefix(".job-").tempfile_in(&self.folder).map_err(failed)?;
        file.write_all(self.script.with_comment("").as_bytes()).map_err(failed)?;
        let mut earlier = Vec::new();
        for part in self.parts() {
            let outcome = sbatch::run(&self.arguments(&part, &earlier, file.path())?);
            let is_taken = matches!(outcome, Ok(_) | Err(Failure::NoId));
            if is_taken && self.options.only_tests {
                super::remark("nothing was submitted, because of --test-only");
                return Ok(());
            }
            *may_be_queued |= is_taken;
            let job = outcome.map_err(|failure| self.explained(failure, &part, &earlier))?;
            Destination::default().write_all(&match part {
                Part::Array(_) => format!("{part}: job array {job}\n"),
                Part::Last => format!("report: job {job}\n"),
            })?;
            earlier.push(job);
        }
        Ok(())
    }

    /// Says what is queued, and how to get the report.
    fn explained(&self, failure: Failure, part: &Part, earlier: &[Queued]) -> Error {
        let arrays = self.parts().zip(earlier).map(|(part, job)| format!("{part} as job array {job}"));
        let rest = format!(
            "do not submit them again. Once `squeue` shows that they have ended, run this, here or as a \
             job; it does what is missing, and writes the report:\n  {}",
            self.script.last_command()
        );
        let queued = format!("these are queued: {}; {rest}", arrays.format(", "));
        let counting =
            "if a site limits the submitted jobs, each shard counts as one, and so does the last job";
        match (failure, part) {
            (Failure::NotRun(cause), _) => error!("cannot run sbatch: {}", cause.kind())
                .help(if earlier.is_empty() { self.script.by_hand() } else { queued }),
            (Failure::Refused(said), _) if earlier.is_empty() => {
                error!("sbatch refused {part}: {said}").help(format!("nothing is queued; {counting}"))
            }
            (Failure::Refused(said), _) => {
                error!("sbatch refused {part}: {said}").help(format!("{counting}, but {queued}"))
            }
            (Failure::NoId, Part::Array(_)) => {
                error!("sbatch took {part} but printed no id, so no job can wait for them")
                    .help(format!("the shards up to there are queued; {rest}"))
            }
            (Failure::NoId, Part::Last) => error!("sbatch took {part} but printed no id")
                .help("all is queued, so do not submit it again; `squeue` shows the jobs"),
            (Failure::Failed(job, status), _) => error!("job {job} ran, and sbatch ended with {status}")
                .help(format!("its log is in {}", self.folder.display())),
        }
    }
}

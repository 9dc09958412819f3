//! `--state`, `--shard` and `--slurm`.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::arguments::{Job, LongRun};
use super::output::Destination;
use super::runner::Runner;
use crate::analysis::Options;
use crate::error::{Error, error};
use crate::family::Family;
use crate::ledger::Request;

/// Slurm's default `MaxArraySize` of 1001 allows the indices up to 1000.
const ARRAY_LENGTH: u32 = 1000;

/// How this process was started, so that a job can start it again.
pub struct Invocation {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
}

pub fn request(command: &str, family: &Family, options: &Options) -> Request {
    Request {
        name: family.name.clone(),
        family: family.key(),
        options: format!("{command} {}", options.flags()),
        format_1: family.key_in_format_1(),
        has_one_field: true,
    }
}

impl LongRun {
    /// Opens the state, if there is one. `None` if the work has gone to Slurm.
    pub fn start(
        &self,
        mut runner: Runner,
        job: &Job,
        request: impl Fn() -> Request + Sync,
        invocation: &Invocation,
    ) -> Result<Option<Runner>, Error> {
        let Some(folder) = &self.state else { return Ok(Some(runner)) };
        let Some(shards) = self.slurm else {
            return runner.open_state(folder, request, self.shard).map(|()| Some(runner));
        };
        if job.input.files().iter().any(|it| *it == Path::new("-"))
            || (job.output.output.is_none() && !self.dry_run)
        {
            return Err(error!("--slurm needs a file to read and --output to write")
                .help("the jobs run later, and elsewhere"));
        }
        let script = script(invocation, shards)?;
        if self.dry_run {
            return Destination::default().write_all(&script).map(|()| None);
        }
        runner.open_state(folder, request, None)?;
        match runner.stopped {
            Some(stop) => Err(error!("nothing was submitted: {stop} while the input was read")),
            None => self.submit(&script, folder, shards, invocation).map(|()| None),
        }
    }

    fn submit(&self, script: &str, folder: &Path, shards: u32, invocation: &Invocation) -> Result<(), Error> {
        let failed = |cause: std::io::Error| {
            error!("cannot write the script to {}: {}", folder.display(), cause.kind())
        };
        let folder = std::path::absolute(folder).map_err(failed)?;
        // Slurm keeps its own copy of a script, so this one is needed only until it is submitted.
        let mut file = tempfile::Builder::new().prefix(".job-").tempfile_in(&folder).map_err(failed)?;
        file.write_all(script.as_bytes()).map_err(failed)?;
        let sbatch = |log: &str, own: String, argument: String| {
            let mut command = Command::new("sbatch");
            command.args(["--job-name=codefam", &format!("--output={log}")]).arg("--chdir").arg(&folder);
            command.args(&self.sbatch).args(["--parsable", &own]).arg(file.path()).arg(argument);
            let output = command.output().map_err(|cause| by_hand(&cause, shards, invocation))?;
            let id =
                String::from_utf8_lossy(&output.stdout).trim().split(';').next().unwrap_or("").to_string();
            if output.status.success() && id.parse::<u64>().is_ok() {
                return Ok(id);
            }
            let said = String::from_utf8_lossy(&output.stderr).trim().replace(char::is_control, " ");
            Err(error!("sbatch refused the job: {said}"))
        };
        let mut arrays = Vec::new();
        for first in (0..shards).step_by(ARRAY_LENGTH as usize) {
            let length = ARRAY_LENGTH.min(shards - first);
            let id = sbatch("shard-%A_%a.log", format!("--array=1-{length}"), first.to_string())?;
            let (from, to) = (first + 1, first + length);
            Destination::default().write_all(&format!("shards {from} to {to}: job array {id}\n"))?;
            arrays.push(id);
        }
        // `afterany` waits for every task of an array, however it ends.
        let last =
            sbatch("last-%j.log", format!("--dependency=afterany:{}", arrays.join(":")), "last".into())?;
        Destination::default().write_all(&format!("report: job {last}\n"))
    }
}

fn quoted(word: &std::ffi::OsStr) -> Result<String, Error> {
    let word = word.to_str().ok_or_else(|| error!("--slurm needs paths and arguments in UTF-8"))?;
    let is_plain =
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_./,:".contains(&it));
    Ok(if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) })
}

/// This command as a shell takes it, without what is about Slurm.
fn command_line(invocation: &Invocation) -> Result<String, Error> {
    let mut words = vec![quoted(invocation.program.as_os_str())?];
    let mut rest = invocation.arguments.iter().take_while(|it| *it != "--");
    while let Some(word) = rest.next() {
        match word.to_str() {
            Some("--slurm") => _ = rest.next(),
            Some(flag) if flag == "--dry-run" || flag.starts_with("--slurm=") => {}
            _ => words.push(quoted(word)?),
        }
    }
    Ok(words.join(" "))
}

/// sbatch reads `#SBATCH` lines only before the first command, so no text of the user's can be one. With
/// `exec`, Slurm's SIGTERM reaches codefam itself.
fn script(invocation: &Invocation, shards: u32) -> Result<String, Error> {
    let here = std::env::current_dir()
        .map_err(|cause| error!("cannot tell the current folder: {}", cause.kind()))?;
    let (here, command) = (quoted(here.as_os_str())?, command_line(invocation)?);
    Ok(format!(
        "#!/bin/sh
# Submit it with `sbatch --array=1-{shards} SCRIPT 0`, and then `sbatch --dependency=afterany:ID SCRIPT last`.
set -eu
cd {here}
if [ \"$1\" = last ]; then
  exec {command}
fi
exec {command} --shard \"$(($1 + SLURM_ARRAY_TASK_ID))/{shards}\"
"
    ))
}

fn by_hand(cause: &std::io::Error, shards: u32, invocation: &Invocation) -> Error {
    let command = command_line(invocation).unwrap_or_default();
    error!("cannot run sbatch: {}", cause.kind()).help(format!(
        "run each shard by hand, on any machines that share the folder, or all with GNU parallel:
  {command} --shard 1/{shards}
  seq {shards} | parallel -q {command} --shard {{}}/{shards}
and then, for the report:
  {command}"
    ))
}

//! Running `sbatch`, and finding the job's id among whatever else a site makes it print.

use std::process::{Command, ExitStatus};

use itertools::Itertools;

use super::options::{ARRAY_VARIABLE, WAIT_VARIABLE};
use crate::cli::remark;

pub struct Queued {
    pub id: String,
    pub cluster: Option<String>,
}

pub enum Failure {
    NotRun(std::io::Error),
    /// With what it said.
    Refused(String),
    /// It ended well, so the job is queued.
    NoId,
    /// Under `--wait`, sbatch ends as the job does.
    Failed(Queued, ExitStatus),
}

impl std::fmt::Display for Queued {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.id)?;
        self.cluster.iter().try_for_each(|cluster| write!(out, " on {cluster}"))
    }
}

pub fn run(arguments: &[String]) -> Result<Queued, Failure> {
    let output =
        Command::new("sbatch").args(arguments).env_remove(ARRAY_VARIABLE).env_remove(WAIT_VARIABLE).output();
    let output = output.map_err(Failure::NotRun)?;
    let [printed, said] = [&output.stdout, &output.stderr].map(|it| plain_lines(it));
    let job = printed.iter().rev().find_map(|line| job_in(line));
    if output.status.success() {
        said.iter().for_each(|line| remark(line));
        return job.ok_or(Failure::NoId);
    }
    Err(match job.filter(|_| arguments.iter().any(|it| it == "--wait")) {
        Some(job) => Failure::Failed(job, output.status),
        // A site's wrapper may give its reasons on either stream.
        None => Failure::Refused(said.iter().chain(&printed).join(" ")),
    })
}

fn plain_lines(bytes: &[u8]) -> Vec<String> {
    let text = anstream::adapter::strip_str(&String::from_utf8_lossy(bytes)).to_string();
    let plain = |line: &str| line.replace(char::is_control, " ").trim().to_string();
    text.lines().map(plain).filter(|line| !line.is_empty()).collect()
}

/// `ID` or `ID;CLUSTER`; or, from a wrapper that drops `--parsable`, the usual sentence.
fn job_in(line: &str) -> Option<Queued> {
    let (rest, separator) =
        line.strip_prefix("Submitted batch job ").map_or((line, ";"), |it| (it, " on cluster "));
    let (id, cluster) = rest.split_once(separator).map_or((rest, None), |(id, cluster)| (id, Some(cluster)));
    let is_name = |name: &str| !name.is_empty() && !name.contains(char::is_whitespace);
    (id.parse::<u64>().is_ok() && cluster.is_none_or(is_name))
        .then(|| Queued { id: id.into(), cluster: cluster.map(String::from) })
}

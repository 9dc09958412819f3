//! Whether shards can share a job, from a short run of a shard that has no pieces.

use std::time::Duration;

use crate::budget::{Budget, MILLISECOND, Stop};
use crate::cli::remark;
use crate::cli::runner::Runner;
use crate::error::{Error, error};
use crate::ledger::{Ledger, Usage};

/// It runs on a login node.
const LONGEST: Duration = Duration::from_secs(5);

/// Less work ends before Slurm has started an array.
const WORTH_AN_ARRAY: f64 = 1000.0 * MILLISECOND as f64;

type Work<'a> = Box<dyn FnOnce(&Budget) -> Result<(), Error> + Send + 'a>;

/// Says so if the shards would gain little. Returns the state, which it has left as it was.
pub fn rehearse<'a>(runner: &'a Runner, shards: usize, work: Work) -> Result<&'a Ledger, Error> {
    let stopped = |stop: Stop| error!("nothing was submitted: {stop}");
    let unread =
        || stopped(runner.stopped.unwrap_or(Stop::Interrupted)).help("the input was still being read");
    let ledger = runner.ledger.as_deref().ok_or_else(unread)?;
    if shards == 1 {
        return Ok(ledger);
    }
    let (outcome, stop, stage) =
        runner.run_briefly(LONGEST, |budget| (work(budget), budget.check().err(), budget.progress().0))?;
    outcome?;
    if stop == Some(Stop::Interrupted) {
        return Err(stopped(Stop::Interrupted));
    }
    warning(ledger.usage(), stop.map(|_| &stage[..]), shards).inspect(|it| remark(it));
    Ok(ledger)
}

fn warning(usage: Usage, stopped_at: Option<&str>, shards: usize) -> Option<String> {
    let instead = "one job with many cores may do as well: `--slurm 1 -- --cpus-per-task=16`";
    Some(match (stopped_at, usage.left_pieces) {
        _ if usage.left_coupled_pieces => format!(
            "shards cannot share a count of this job: its pieces need one table, which each shard would fill \
             again; {instead}"
        ),
        (Some(stage), pieces) => format!(
            "shards cannot share the start of this job: a short trial here did only what each of them \
             repeats, and was stopped at \"{stage}\" with {pieces} pieces to share; if no more follow, \
             {instead}"
        ),
        (None, _) if usage.left_steps < WORTH_AN_ARRAY => {
            "shards cannot share this job: a trial here has ended, with under a second of work left for \
             them. Run it without --slurm, to get its report or learn what is out of reach"
                .into()
        }
        (None, pieces) if pieces < shards => {
            format!("this job has {pieces} pieces left to share, so some of {shards} shards get none")
        }
        (None, _) => return None,
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use itertools::Itertools;

    use super::*;
    use crate::analysis::Options;
    use crate::family::Family;
    use crate::ledger::Shard;

    /// Each of a row of cells differs from the next few, plainly or after a scaling.
    #[test]
    fn a_count_that_is_all_table_cannot_be_shared() {
        for (field, reach, factor) in [(13, [1, 4, 9], ""), (61, [1, 2, 3], "2*")] {
            let apart = (0..40).cartesian_product(reach).filter(|(a, step)| a + step < 40);
            let apart = apart
                .map(|(a, step)| format!("c{a} != {factor}c{}^{}", a + step, 1 + factor.len()))
                .join(", ");
            let text = format!("{{field: {field}, parameters: c0..c39, assume: [{apart}], parity: [[1]]}}");
            let (family, folder) = (Family::parse(&text).unwrap(), tempfile::tempdir().unwrap());
            let request = Options::default().request("analyse", &family);
            let ledger =
                Ledger::read(folder.path(), &request, Some(Shard::idle(4)), &|| true).unwrap().map(Arc::new);
            let budget = Budget::default().keeping(ledger.clone()).about(|| family.key());
            assert_eq!(family.space().count(&family.assumed(), &budget), Err(Stop::OutOfReach));
            assert!(warning(ledger.unwrap().usage(), None, 4).unwrap().contains("need one table"));
        }
    }
}

//! `--slurm` beside a stand-in for `sbatch`, which behaves as its manual and as real sites say.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use itertools::Itertools;

use crate::support::{Run, command, stdout};

const JOB: &str = "analyse rank-drop --state state --output report.txt";
const PLAIN: &str = "echo $id";
const OVER_THE_LIMIT: &str = "{ echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; }";

struct Site(tempfile::TempDir);

impl Site {
    /// `answer` is a line of shell, in which `$id` counts the calls from 101.
    fn answering(answer: &str) -> Site {
        let site = Site(tempfile::tempdir().unwrap());
        site.answer(answer);
        site
    }

    fn answer(&self, answer: &str) {
        let path = self.0.path().join("sbatch");
        let log = "echo \"$* $SBATCH_ARRAY_INX\" >> calls; id=$((100 + $(wc -l < calls)))";
        fs::write(&path, format!("#!/bin/sh\n{log}\n{answer}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn command(&self, arguments: &str) -> assert_cmd::Command {
        let (mut command, path) = (command(arguments), std::env::var("PATH").unwrap());
        command.env("PATH", format!("{}:{path}", self.0.path().display())).current_dir(&self.0);
        command
    }

    fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    fn submit(&self, flags: &str) -> Run {
        self.run(&format!("{JOB} {flags}"))
    }

    /// Each call's options after the folder, and the script's argument.
    fn calls(&self) -> Vec<String> {
        let log = fs::read_to_string(self.0.path().join("calls")).unwrap_or_default();
        log.lines()
            .map(|line| line.split_whitespace().skip(4).filter(|it| !it.contains("/.job-")).join(" "))
            .collect()
    }
}

#[test]
fn the_id_is_found_among_whatever_a_site_prints() {
    for answer in [
        PLAIN,
        "printf '%s\\n' '--- Welcome; 2 queues are down ---' 2026 '' $id",
        "printf '\\033[1m%s\\033[0m\\r\\nYour balance is 4000\\n' $id",
        "echo 'sbatch: using the default partition' >&2; echo Submitted batch job $id",
    ] {
        let site = Site::answering(answer);
        let run = site.submit("--slurm 8 -- --mem=1G");
        assert_eq!((run.status, &run.stdout[..]), (0, "shards 1 to 8: job array 101\nreport: job 102\n"));
        assert_eq!(run.stderr.contains("default partition"), answer.contains("default partition"));
        assert_eq!(
            site.calls(),
            ["--mem=1G --parsable --array=1-8 0", "--mem=1G --parsable --dependency=afterany:101 last"]
        );
    }
}

#[test]
fn options_that_would_hide_the_ids_or_hold_up_the_last_job_are_not_passed_as_they_are() {
    for (options, passed, last) in [
        ("--quiet", "", ""),
        ("--qu --qos=long", "--qos=long ", ""),
        ("-Q -pQuick", "-pQuick ", ""),
        ("-QHW -J a", "-H -J a ", " --wait"),
        ("--wait --wait-all-nodes=1", "--wait-all-nodes=1 ", " --wait"),
    ] {
        let site = Site::answering(PLAIN);
        assert_eq!(site.submit(&format!("--slurm 2 -- {options}")).status, 0);
        let after = format!("{passed}--parsable --dependency=afterany:101{last} last");
        assert_eq!(site.calls(), [format!("{passed}--parsable --array=1-2 0"), after]);
    }
}

#[test]
fn a_job_without_an_id_is_not_called_refused() {
    let run = Site::answering("true").submit("--slurm 8");
    assert!(run.status == 2 && run.stderr.contains("took shards 1 to 8") && !run.stderr.contains("refused"));
    let run = Site::answering("echo $id; [ $id = 101 ]").submit("--slurm 8 -- --wait");
    assert!(run.status == 2 && run.stderr.contains("job 102 ran") && !run.stderr.contains("refused"));
}

#[test]
fn a_refused_last_job_leaves_word_of_what_is_queued_and_the_way_to_the_report() {
    let site = Site::answering(&format!("[ $id = 101 ] || {OVER_THE_LIMIT}; echo $id"));
    let run = site.submit("--slurm 8");
    assert_eq!((run.status, &run.stdout[..]), (2, "shards 1 to 8: job array 101\n"));
    for part in
        ["refused the last job", "QOSMaxSubmitJobPerUserLimit", "queued: shards 1 to 8 as job array 101"]
    {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
    assert!(Command::new("sh").args(["-c", run.stderr.lines().last().unwrap()]).status().unwrap().success());
    assert_eq!(
        fs::read_to_string(site.0.path().join("report.txt")).unwrap(),
        stdout("analyse rank-drop", "")
    );
}

#[test]
fn all_later_jobs_go_to_the_cluster_of_the_first() {
    for answer in ["echo \"$id;west\"", "echo Submitted batch job $id on cluster west"] {
        let site = Site::answering(answer);
        assert!(site.submit("--slurm 1001 -- -M east,west").stdout.ends_with("report: job 103 on west\n"));
        let expected = [
            "-M east,west --parsable --array=1-1000 0",
            "-M east,west --parsable --clusters=west --array=1-1 1000",
            "-M east,west --parsable --clusters=west --dependency=afterany:101:102 last",
        ];
        assert_eq!(site.calls(), expected);
    }
}

#[test]
fn a_throttle_binds_all_shards_and_the_last_job_is_no_array() {
    for options in ["--array=%20", "--array 1-1500%20", "-a0-1499%20", "-a 1-99%20", ""] {
        let site = Site::answering(PLAIN);
        let mut command = site.command(&format!("{JOB} --slurm 1500 -- {options}"));
        let run = Run::from(
            command.envs(options.is_empty().then_some(("SBATCH_ARRAY_INX", "%20"))).output().unwrap(),
        );
        assert_eq!(run.stderr.contains("not the indices"), options.contains("1-99"), "{}", run.stderr);
        let expected = [
            "--parsable --array=1-1000%20 0",
            "--parsable --array=1-500%20 --dependency=afterany:101 1000",
            "--parsable --dependency=afterany:101:102 last",
        ];
        assert_eq!(site.calls(), expected);
    }
    let site = Site::answering(PLAIN);
    assert!(site.submit("--slurm 4 -- --array=1-4%x").status == 2 && site.calls().is_empty());
}

#[test]
fn a_dry_run_shows_the_calls_of_a_real_one_and_changes_nothing() {
    let site = Site::answering(PLAIN);
    let script = site.submit("--slurm 2500 --dry-run -- --time=2-0 -a %9").stdout;
    assert_eq!(fs::read_dir(&site.0).unwrap().count(), 1);
    let shown = script.lines().filter_map(|line| line.strip_prefix("# sbatch "));
    let shown =
        shown.map(|line| line.split(' ').skip(4).filter(|it| *it != "SCRIPT").join(" ").replace("ID", "10"));
    site.submit("--slurm 2500 -- --time=2-0 -a %9");
    assert_eq!((site.calls().len(), shown.collect_vec()), (4, site.calls()));
    assert!(!script.contains("1-2500"));
}

#[test]
fn the_folder_is_claimed_only_by_a_submission_that_queued_something() {
    for (answer, options, status) in [(OVER_THE_LIMIT, "", 2), ("echo 2026", "--test-only", 0)] {
        let site = Site::answering(answer);
        let run = site.submit(&format!("--slurm 8 -- {options}"));
        assert!(run.status == status && run.stderr.contains("nothing"), "{}", run.stderr);
        assert_eq!(fs::read_dir(site.0.path().join("state")).unwrap().count(), 0);
        site.answer(PLAIN);
        assert_eq!(site.submit("--slurm 8 --at-least 2").status, 0);
        assert!(site.submit("--slurm 8").stderr.contains("other options"));
    }
}

#[test]
fn a_job_that_shards_cannot_share_says_so_before_it_is_submitted() {
    let site = Site::answering("echo submitted >&2; echo $id");
    for (job, said) in [
        ("analyse rank-drop --slurm 4", "under a second"),
        ("analyse circulant-4-gf16 --field 1031 --at-least 5 --slurm 4", "under a second"),
        ("analyse latin-5 --method groebner --time-limit 0.5 --slurm 4", "cannot share the start"),
        ("sweep crc-8-koopman --over k=1..500 --slurm 4", "note: submitted"),
        ("analyse all-4x4-gf8 --field 17 --at-least 5 --slurm 4", "note: submitted"),
        ("analyse all-4x4-gf8 --field 17 --at-least 5 --slurm 10000", "shards get none"),
    ] {
        let run = site.run(&format!("{job} --state state --output report.txt"));
        assert!(
            run.status == 0 && run.stderr.lines().next().unwrap().contains(said),
            "{job}: {}",
            run.stderr
        );
        fs::remove_dir_all(site.0.path().join("state")).unwrap();
    }
}

#[test]
fn names_stay_text_in_the_script_for_slurm() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "it's $(touch run) `touch run`\n#SBATCH -x");
    let script = command("analyse rank-drop --slurm 2 --dry-run")
        .args(["--state", name, "--output", &format!("{name}.txt"), "--", "--comment", name])
        .current_dir(&folder)
        .output()
        .unwrap()
        .stdout;
    fs::write(folder.path().join("job"), script).unwrap();
    for argument in ["0", "last"] {
        assert!(
            Command::new("sh")
                .args(["job", argument])
                .env("SLURM_ARRAY_TASK_ID", "1")
                .current_dir(&folder)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    assert_eq!(
        fs::read_to_string(folder.path().join(format!("{name}.txt"))).unwrap(),
        stdout("analyse rank-drop", "")
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn without_sbatch_the_error_shows_the_way_by_hand() {
    let folder = tempfile::tempdir().unwrap();
    let run = Run::from(
        command("analyse rank-drop --state state --slurm 8 --output r.txt")
            .env("PATH", folder.path())
            .current_dir(&folder)
            .output()
            .unwrap(),
    );
    assert!(
        run.status == 2 && run.stderr.contains("--shard 1/8") && run.stderr.contains("seq 8 | parallel"),
        "{}",
        run.stderr
    );
}

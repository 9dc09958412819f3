//! `--state` and `--shard`: whatever happens to a run, the report has the bytes of a plain one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use itertools::Itertools;

use crate::support::{BINARY, Run, command, stdout, wait_for};

const COUNT: &str = "analyse circulant-4-gf16 --field 1031 --at-least 5";

const ONE_CODE: &str = "field: 2\nparity: matrix(((i*j + i^3)^2 mod 1009) mod 2, i in 1..58, j in 1..58)";

/// To rule out weight 5, two million sums are stored, and as many looked up.
const CRC: &str = "field: 2\nk: 2000\npolynomial: {normal: 0xad93d23594c935a9, width: 64}";

fn run_in(folder: &Path, arguments: &str) -> Run {
    command(arguments).current_dir(folder).output().unwrap().into()
}

fn state_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder.join("state")).into_iter().flatten().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.extension().is_some_and(|it| it == "pieces")).sorted().collect()
}

/// The pieces that a run found, and those that it had to do.
fn pieces(run: &Run) -> (usize, usize) {
    let note = run
        .stderr
        .lines()
        .find(|line| line.contains("were in the state"))
        .unwrap_or_else(|| panic!("{}", run.stderr));
    note.split(' ').filter_map(|word| word.replace(',', "").parse().ok()).collect_tuple().unwrap()
}

#[test]
fn a_count_and_a_sweep_fall_into_shards() {
    check_shards(&[COUNT, "sweep crc-8 --over k=4..19 --method members"]);
}

#[test]
#[ignore = "takes a minute unless optimised"]
fn the_members_and_one_code_fall_into_shards() {
    let members = "analyse double-circulant-40 --method members --at-least 9";
    check_shards(&[members, "analyse one.yaml", "analyse crc.yaml --at-least 6"]);
}

/// In any order or twice, shards leave nothing for the last run.
fn check_shards(jobs: &[&str]) {
    for job in jobs {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("one.yaml"), ONE_CODE).unwrap();
        fs::write(folder.path().join("crc.yaml"), CRC).unwrap();
        let results = || {
            let lines = |file: &PathBuf| fs::read_to_string(file).unwrap().lines().count() - 1;
            state_files(folder.path()).iter().map(lines).sum::<usize>()
        };
        let saved = [2, 1, 2].map(|shard| {
            let run = run_in(folder.path(), &format!("{job} --state state --shard {shard}/2"));
            assert_eq!((run.status, &run.stdout[..]), (0, ""), "{job}: {}", run.stderr);
            results()
        });
        let last = run_in(folder.path(), &format!("{job} --state state"));
        assert_eq!(last.stdout, run_in(folder.path(), job).stdout);
        assert!(0 < saved[0] && saved[0] < saved[1] && saved[1] >= 10, "{job}: {saved:?}");
        assert_eq!((saved[2], results(), pieces(&last).1), (saved[1], saved[1], 0), "{job}: {}", last.stderr);
    }
}

#[test]
fn a_missing_shard_and_a_damaged_piece_are_done_by_the_last_run() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("{COUNT} --state state --shard 1/2"));
    let file = &state_files(folder.path())[0];
    let mut bytes = fs::read(file).unwrap();
    let kept = bytes.iter().filter(|&&it| it == b'\n').count() - 1;
    // The last line is cut short, and the one before it gets another digit.
    bytes.truncate(bytes.len() - 2);
    let digit = bytes[..bytes.iter().rposition(|&it| it == b'\n').unwrap()]
        .iter()
        .rposition(u8::is_ascii_digit)
        .unwrap();
    bytes[digit] ^= 1;
    fs::write(file, bytes).unwrap();
    let last = run_in(folder.path(), &format!("{COUNT} --state state"));
    assert_eq!(last.stdout, stdout(COUNT, ""));
    assert!(
        last.stderr.contains("2 damaged") && pieces(&last).0 == kept - 2 && pieces(&last).1 > 2,
        "{}",
        last.stderr
    );
}

fn start_and_await_a_piece(folder: &Path, job: &str) -> Child {
    let child = Command::new(BINARY)
        .args(job.split(' '))
        .current_dir(folder)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    wait_for("a piece", || {
        state_files(folder).iter().any(|file| fs::read_to_string(file).unwrap().lines().count() > 2)
    });
    child
}

#[test]
fn a_killed_run_goes_on() {
    let (folder, job) = (tempfile::tempdir().unwrap(), format!("{COUNT} --state state --jobs 1"));
    let mut child = start_and_await_a_piece(folder.path(), &job);
    child.kill().unwrap();
    child.wait().unwrap();
    let resumed = run_in(folder.path(), &job);
    assert!(resumed.stdout == stdout(COUNT, "") && pieces(&resumed).0 > 0);
}

#[cfg(unix)]
#[test]
fn every_polite_signal_ends_in_a_partial_report() {
    for signals in ["TERM", "HUP", "INT INT"] {
        let folder = tempfile::tempdir().unwrap();
        let child = start_and_await_a_piece(
            folder.path(),
            "analyse all-4x4-gf8 --field 23 --at-least 5 --state state",
        );
        let script = signals.split(' ').map(|signal| format!("kill -{signal} {}", child.id())).join("; ");
        Command::new("sh").args(["-c", &script]).status().unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert!(
            run.status == 3
                && run.stdout.contains("the run was interrupted")
                && run.stdout.contains("det(a) != 0"),
            "{signals}: {}",
            run.stdout
        );
    }
}

#[test]
fn the_state_of_another_question_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &format!("{COUNT} --state state --shard 1/8"));
    let contents = || state_files(folder.path()).iter().map(|file| fs::read(file).unwrap()).collect_vec();
    let before = contents();
    for (from, to, cause) in [
        ("1031", "13", "another family"),
        ("circulant", "hadamard", "another family"),
        ("least 5", "least 4", "other options"),
    ] {
        let run = run_in(folder.path(), &format!("{} --state state", COUNT.replace(from, to)));
        assert!(run.status == 2 && run.stderr.contains(cause) && contents() == before, "{}", run.stderr);
    }
    let header = String::from_utf8(before[0].clone()).unwrap().lines().next().unwrap()[9..].to_string();
    let header = header.replace("\"format\":", "\"format\":9");
    fs::write(
        &state_files(folder.path())[0],
        format!("{:08x} {header}\n", crc32fast::hash(header.as_bytes())),
    )
    .unwrap();
    assert!(run_in(folder.path(), &format!("{COUNT} --state state")).stderr.contains("a later release"));
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_an_error_and_keeps_what_was_there() {
    let (folder, job) = (tempfile::tempdir().unwrap(), format!("{COUNT} --state state"));
    let full = Run::from(
        Command::new("sh")
            .args(["-c", &format!("ulimit -f 1; exec \"$0\" {job}"), BINARY])
            .current_dir(&folder)
            .output()
            .unwrap(),
    );
    assert!(full.status == 2 && full.stderr.contains("cannot write to state"), "{}", full.stderr);
    let resumed = run_in(folder.path(), &job);
    assert!(resumed.stdout == stdout(COUNT, "") && pieces(&resumed).0 > 0);
}

#[test]
fn a_stray_entry_is_named() {
    let (folder, job) = (tempfile::tempdir().unwrap(), "analyse rank-drop --state state");
    run_in(folder.path(), "analyse latin-3 --state state");
    let stray = folder.path().join("copied.pieces");
    fs::rename(&state_files(folder.path())[0], &stray).unwrap();
    fs::write(folder.path().join("state/notes.txt"), "mine").unwrap();
    assert_eq!(run_in(folder.path(), job).status, 0);
    fs::rename(&stray, folder.path().join("state/copied.pieces")).unwrap();
    assert!(run_in(folder.path(), job).stderr.contains("copied.pieces holds the state of another family"));
    fs::rename(folder.path().join("state/copied.pieces"), &stray).unwrap();
    fs::create_dir(folder.path().join("state/old.pieces")).unwrap();
    assert!(run_in(folder.path(), job).stderr.contains("old.pieces is not a file of saved state"));
}

//! Saved state is users' data: every release opens it, leaves it as it is, and believes none of it blindly.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tempfile::TempDir;

use crate::support::{Run, command, project};

const COUNT: (&str, &str) = ("count", "analyse count.yaml --at-least 5");
const CENSUS: (&str, &str) = ("census", "analyse census.yaml --method members");
const CODE: (&str, &str) = ("code", "analyse code.yaml");
const FIELDS: (&str, &str) = ("fields", "sweep fields.yaml --over field=13,11");

fn run(job: &str, state: Option<&Path>) -> Run {
    let mut command = command(&format!("{job} --format json"));
    command.args(state.iter().flat_map(|folder| [Path::new("--state"), folder]));
    command.current_dir(project("tests/saved/state")).output().unwrap().into()
}

fn files(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).sorted();
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// A copy of a saved folder, of the files whose names have `part` in them.
fn copy(format: u32, name: &str, part: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files(&project(&format!("tests/saved/state/format-{format}/{name}"))) {
        let name = path.file_name().unwrap();
        if name.to_str().unwrap().contains(part) {
            fs::write(folder.path().join(name), text).unwrap();
        }
    }
    folder
}

/// The notes of a run that gives the bytes of a plain one, and changes no file.
#[track_caller]
fn resumed(job: &str, folder: &TempDir, plain: &str) -> String {
    let before = files(folder.path());
    let resumed = run(job, Some(folder.path()));
    assert_eq!((resumed.status, &resumed.stdout[..]), (0, plain), "{job}: {}", resumed.stderr);
    assert!(before.iter().all(|(path, text)| fs::read_to_string(path).unwrap() == *text));
    resumed.stderr
}

/// Changes the results in a folder of format 2, and gives them right checksums.
fn forge(folder: &TempDir, change: impl Fn(&str) -> String) {
    for (path, text) in files(folder.path()) {
        let forged = |line: &str| {
            let (_, key, piece, result) = line.splitn(4, ' ').collect_tuple().unwrap();
            let line = format!("{key} {piece} {}", change(result));
            format!("{:08x} {line}\n", crc32fast::hash(line.as_bytes()))
        };
        let (header, results) = text.split_once('\n').unwrap();
        fs::write(path, format!("{header}\n{}", results.lines().map(forged).join(""))).unwrap();
    }
}

#[test]
fn every_piece_and_answer_of_each_format_is_reused() {
    for (name, job) in [COUNT, CENSUS, CODE] {
        let plain = run(job, None).stdout;
        for format in [1, 2] {
            let folder = copy(format, name, "first-shard");
            let saved = files(folder.path())[0].1.lines().count() - 1;
            let notes = resumed(job, &folder, &plain);
            assert!(
                saved > 10 && notes.contains(&format!("note: {saved} pieces were in the state")),
                "{job}: {notes}"
            );
            assert_eq!(
                notes.contains(&format!("{saved} of the {saved} pieces in format 1 were reused")),
                format == 1
            );
        }
        // To a release that cuts the work in another way, no piece is of use.
        let folder = copy(2, name, "last-run");
        let notes = resumed(job, &folder, &plain);
        assert!(
            notes.contains("0 pieces were in the state; 0 were missing")
                && notes.contains("answers: 1 reused"),
            "{job}: {notes}"
        );
    }
}

/// The folder of format 1 holds the other field's words for GF(13), and a row with distance 11.
#[test]
fn a_sweep_never_takes_the_pieces_of_another_field() {
    let (name, job) = FIELDS;
    let plain = run(job, None).stdout;
    assert_eq!(
        plain
            .lines()
            .filter_map(|it| it.trim().strip_prefix("\"distance\": {\"min\": "))
            .map(|it| &it[..2])
            .collect_vec(),
        ["10", "11"]
    );
    assert!(resumed(job, &copy(1, name, ""), &plain).contains("note: 0 of the"));
    assert!(resumed(job, &copy(2, name, "last-run"), &plain).contains("answers: 2 reused"));
    let folder = tempfile::tempdir().unwrap();
    for shard in [1, 2] {
        assert_eq!(run(&format!("{job} --shard {shard}/2"), Some(folder.path())).status, 0);
    }
    assert!(files(folder.path()).iter().all(|file| file.1.lines().count() > 10));
    resumed(job, &folder, &plain);
}

#[test]
fn a_saved_word_that_is_not_in_the_code_is_found_again() {
    for ((name, job), files, from, to) in [
        (CODE, "first-shard", ",[0,", ",[1,"),
        (CODE, "last-run", "\"word\":[[", "\"word\":[[0,[1]],["),
        (FIELDS, "last-run", "\"closest_pair\":[[\"0\"", "\"closest_pair\":[[\"1\""),
    ] {
        let folder = copy(2, name, files);
        forge(&folder, |result| result.replace(from, to));
        assert!(resumed(job, &folder, &run(job, None).stdout).contains("failed their check"), "{job}");
    }
}

#[test]
fn a_count_that_cannot_be_gives_no_report() {
    let ((name, job), output) = (COUNT, tempfile::NamedTempFile::new().unwrap());
    for count in ["[]", "[0,0,1]"] {
        let folder = copy(2, name, "last-run");
        forge(&folder, |_| count.into());
        let run = run(&format!("{job} --output {}", output.path().display()), Some(folder.path()));
        assert!(run.status == 4 && run.stderr.contains("codefam has a bug"), "{}", run.stderr);
        assert!(fs::read(output.path()).unwrap().is_empty());
    }
}

#[test]
fn a_folder_of_format_1_is_still_refused_for_another_question() {
    for (job, cause) in [(CENSUS.1, "another family"), ("analyse count.yaml", "other options")] {
        let folder = copy(1, COUNT.0, "");
        let run = run(job, Some(folder.path()));
        assert!(
            run.status == 2 && run.stderr.contains(cause) && files(folder.path()).len() == 1,
            "{}",
            run.stderr
        );
    }
}

//! The command `check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::runner::Runner;
use super::{Status, arguments, complain, input};
use crate::analysis::Options;
use crate::analysis::check::{self, Figure, Outcome, Verdict, nothing_expected};
use crate::error::{Error, error};
use crate::family::Overrides;
use crate::input::Input;
use crate::report::{FORMAT, Format};

pub fn run(arguments: &arguments::Check) -> Result<Status, Error> {
    let files: Vec<(PathBuf, bool)> =
        arguments.paths.iter().map(|path| family_files(path)).flatten_ok().try_collect()?;
    let inputs = files.iter().map(|file| &file.0).collect_vec();
    let (destination, style) = arguments.output.open(&[Format::Text, Format::Json], &inputs)?;
    let runner = Runner::start(&arguments.limits);
    let options = Options { method: arguments.method, ..arguments.limits.options() }.one_of(files.len());
    let mut outcomes = Vec::new();
    destination.stream(|out| {
        // The status must cover every file even if nobody reads the lines.
        let mut written = Ok(());
        for (path, is_named) in &files {
            let outcome = check(path, *is_named, &runner, &options);
            if style.format == Format::Text && written.is_ok() {
                written = describe(&outcome, out);
            }
            outcomes.push(outcome);
        }
        written?;
        let count = |verdict: Verdict| outcomes.iter().filter(|outcome| outcome.verdict == verdict).count();
        match style.format {
            Format::Json => {
                writeln!(out, "{:#}", json!({"format": FORMAT, "kind": "check", "files": outcomes}))
            }
            _ => {
                writeln!(out, "{} of {} passed", count(Verdict::Ok), outcomes.len() - count(Verdict::Skipped))
            }
        }
    })?;
    let statuses = [
        (Verdict::Bug, Status::Bug),
        (Verdict::Failed, Status::ExpectationFailed),
        (Verdict::Unreadable, Status::BadInput),
        (Verdict::Stopped, Status::Partial),
        (Verdict::Ok, Status::Done),
    ];
    let status =
        statuses.into_iter().find(|(verdict, _)| outcomes.iter().any(|outcome| outcome.verdict == *verdict));
    status.map(|entry| entry.1).ok_or_else(|| nothing_expected("no file"))
}

/// The files under a path, each with whether it was asked for by name.
fn family_files(path: &Path) -> Result<Vec<(PathBuf, bool)>, Error> {
    if !path.is_dir() {
        return Ok(vec![(path.into(), true)]);
    }
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let is_family = |path: &PathBuf| {
        path.extension()
            .is_some_and(|it| ["yaml", "yml", "json"].iter().any(|known| it.eq_ignore_ascii_case(known)))
    };
    let entries = walkdir::WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible);
    let paths: Result<Vec<PathBuf>, _> = entries.map_ok(|entry| entry.into_path()).collect();
    let paths = paths.map_err(|cause| error!("{cause}"))?;
    Ok(paths.into_iter().filter(is_family).map(|path| (path, false)).collect())
}

fn check(path: &Path, is_named: bool, runner: &Runner, options: &Options) -> Outcome {
    let file = path.display().to_string();
    let outcome = |verdict| Outcome { file: file.clone(), verdict, stopped: None, figures: Vec::new() };
    let verify = || {
        let source = input::source(path)?;
        // A folder may hold other JSON, such as saved reports.
        let is_other_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"))
            && !source.text.to_lowercase().contains("\"expect\"");
        let family = (is_named || !is_other_json)
            .then(|| Input::read(&source, &Overrides::default())?.into_family())
            .transpose()?;
        let expect =
            family.as_ref().and_then(|family| family.expect.as_ref()).filter(|it| it.states_a_figure());
        let Some((family, expect)) = family.as_ref().zip(expect) else {
            return if is_named {
                Err(nothing_expected(&format!("no part of {file}")))
            } else {
                Ok(outcome(Verdict::Skipped))
            };
        };
        family.check_method(options.method)?;
        Ok(Outcome::of(file.clone(), runner.run(|budget| check::run(family, expect, options, budget))?))
    };
    verify()
        .inspect_err(complain)
        .unwrap_or_else(|error| outcome(if error.is_bug() { Verdict::Bug } else { Verdict::Unreadable }))
}

fn describe(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let (label, remark) = match outcome.verdict {
        Verdict::Ok => ("ok", String::new()),
        Verdict::Failed => ("FAILED", String::new()),
        Verdict::Unreadable | Verdict::Bug => ("ERROR", String::new()),
        Verdict::Stopped => ("STOPPED", outcome.stopped.map_or(String::new(), |stop| format!(": {stop}"))),
        Verdict::Skipped => ("skipped", ": it expects nothing".to_string()),
    };
    writeln!(out, "{label:7} {}{remark}", outcome.file)?;
    for Figure { figure, expected, found } in outcome.figures.iter().filter(|figure| !figure.holds()) {
        writeln!(out, "        {figure}: expected {expected}, found {found}")?;
    }
    out.flush()
}

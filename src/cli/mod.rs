//! The command: arguments, progress and exit codes. No mathematics.

mod arguments;
mod check;
pub(crate) mod choices;
pub(crate) mod input;
mod long_run;
mod output;
mod pairs;
mod runner;
mod signals;
mod slurm;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::analysis::sweep::Sweep;
use crate::analysis::{self, Analysis, Options};
use crate::budget::Budget;
use crate::error::{Error, error, guarded};
use crate::family::Family;
use crate::input::catalogue;
use crate::report::{self, Format, Printable, Report, Style, export};
use arguments::{Arguments, Command};
use output::Destination;
use runner::Runner;

const DOCUMENTS: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Html];
const TABLES: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Html, Format::Csv];
const ALL_FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Latex, Format::Html, Format::Csv, Format::Dot];

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Done = 0,
    ExpectationFailed = 1,
    BadInput = 2,
    Partial = 3,
    Bug = 4,
}

/// How this process was started, so that it can be started again.
pub struct Invocation {
    /// The program, with any arguments that only select the command, as in `python -m codefam`.
    pub program: Vec<OsString>,
    pub arguments: Vec<OsString>,
}

/// Runs the `codefam` command on the process's arguments. It is no part of the library's interface.
pub fn run() -> ExitCode {
    let mut arguments = std::env::args_os();
    let name = arguments.next().unwrap_or_default();
    let program = vec![std::env::current_exe().map_or(name, OsString::from)];
    ExitCode::from(run_as(&Invocation { program, arguments: arguments.collect() }))
}

/// Runs the command, and returns its exit status.
pub fn run_as(invocation @ Invocation { program, arguments }: &Invocation) -> u8 {
    crate::machine::restart_with_one_arena(&[&program[..], arguments].concat());
    let Arguments { command, verbose } =
        Arguments::parse_from(["codefam".into()].into_iter().chain(arguments.clone()));
    if verbose > 0 {
        let level = if verbose == 1 { tracing::Level::INFO } else { tracing::Level::DEBUG };
        let log = tracing_subscriber::fmt().with_max_level(level).with_writer(std::io::stderr);
        let log = log.with_timer(tracing_subscriber::fmt::time::uptime()).log_internal_errors(false);
        let _ = log.with_target(false).with_level(false).try_init();
    }
    status_of(guarded(|| dispatch(command, invocation))) as u8
}

fn status_of(outcome: Result<Status, Error>) -> Status {
    outcome
        .inspect_err(complain)
        .unwrap_or_else(|error| if error.is_bug() { Status::Bug } else { Status::BadInput })
}

fn complain(error: &Error) {
    let red = anstyle::AnsiColor::Red.on_default().bold();
    let _ = writeln!(anstream::stderr(), "{red}error{red:#}: {error}");
}

fn remark(text: &str) {
    let _ = writeln!(anstream::stderr(), "note: {text}");
}

fn dispatch(command: Command, invocation: &Invocation) -> Result<Status, Error> {
    let print = |text: &str| Destination::default().write_all(text).map(|()| Status::Done);
    match command {
        Command::Analyse(arguments) => analyse(&arguments, invocation),
        Command::Sweep(arguments) => sweep(&arguments, invocation),
        Command::Distribution(arguments) => distribution(&arguments, invocation),
        Command::Pairs(arguments) => pairs::run(&arguments),
        Command::Basis(arguments) => basis(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Export(arguments) => export(&arguments),
        Command::Catalogue { name: Some(name) } => print(catalogue::text(name.trim_end_matches(".yaml"))?),
        Command::Catalogue { name: None } => print(&catalogue_listing()?),
        Command::Render { file, output } => {
            let (destination, style) = output.open(ALL_FORMATS, &[&file])?;
            let report = report::read_any(&input::saved_report(&file)?)?;
            destination.write_all(&report.print_or_refuse(style)?).map(|()| Status::Done)
        }
        Command::Schema => print(include_str!("../../docs/family.schema.json")),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "codefam", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn catalogue_listing() -> Result<String, Error> {
    let entries = Family::described_catalogue()?;
    let width = entries.iter().map(|entry| entry.0.len()).max().unwrap_or(0);
    Ok(entries.iter().map(|(name, description)| format!("{name:width$}  {description}\n")).collect())
}

fn analyse(arguments: &arguments::Analyse, invocation: &Invocation) -> Result<Status, Error> {
    let job = &arguments.job;
    let (destination, style) = job.output.open(ALL_FORMATS, &job.input.files())?;
    let family = job.input.family(style.format)?;
    input::warn_of(family.doubts().filter(|_| matches!(style.format, Format::Dot | Format::Csv)));
    let options = Options {
        classes: arguments.classes,
        at_least: arguments.at_least,
        first: arguments.first,
        cases: arguments.cases.clone(),
        counts: !arguments.no_counts,
        tree: arguments.tree || style.format == Format::Dot,
        map: style.format == Format::Html,
        members: arguments.members.unwrap_or(0),
        ..arguments.conditions.options(&job.limits)
    };
    let mut analysis = Analysis::new(&family, &options)?;
    let asked = || options.request("analyse", &family);
    let runner = arguments.long_run.start(Runner::start(&job.limits), job, asked)?;
    let interim = |report: &Report| {
        let text = report.print(Style { format: Format::Text, colour: false, ..style });
        runner.interject(&format!(
            "{text}\nnote: the counts take longer; Ctrl-C ends with this report, and --no-counts skips them"
        ));
    };
    if arguments.long_run.reports() {
        analysis.likes_tree = style.format == Format::Html;
        analysis.interim = Some(&interim);
    }
    let (work, so_far) = (|budget: &Budget| analysis.run(budget), |stop| analysis.so_far(stop));
    arguments.long_run.finish(&runner, work, so_far, &(destination, style), invocation)
}

fn sweep(arguments: &arguments::Sweep, invocation: &Invocation) -> Result<Status, Error> {
    let job = &arguments.job;
    let (destination, style) = job.output.open(TABLES, &job.input.files())?;
    let (at_least, counts) = (arguments.at_least, !arguments.no_counts);
    let options =
        Options { at_least, counts, first: arguments.first, ..arguments.conditions.options(&job.limits) };
    let (source, mut runner) = (job.input.source()?, Runner::start(&job.limits));
    let mut sweep = Sweep::new(&source, job.input.overrides()?, &job.input.set, &arguments.over, &options)?;
    sweep.keeps_words = style.format == Format::Json;
    runner.prepare(|budget| sweep.read(budget))?;
    input::warn_of(sweep.doubts().filter(|_| style.format == Format::Csv));
    let runner = arguments.long_run.start(runner, job, || sweep.request())?;
    let (work, so_far) = (|budget: &Budget| sweep.run(budget), |stop| Ok(sweep.so_far(stop)));
    arguments.long_run.finish(&runner, work, so_far, &(destination, style), invocation)
}

fn distribution(arguments: &arguments::Distribution, invocation: &Invocation) -> Result<Status, Error> {
    let job = &arguments.job;
    let (destination, style) = job.output.open(TABLES, &job.input.files())?;
    let family = job.input.family_or_list(style.format)?;
    input::warn_of(family.doubts().filter(|_| style.format == Format::Csv));
    let options = Options {
        invariance: arguments.invariance,
        up_to: arguments.up_to,
        ..arguments.conditions.options(&job.limits)
    };
    family.check_distribution(&options)?;
    let work = |budget: &Budget| analysis::distribution::run(&family, &options, budget);
    let asked = || options.request("distribution", &family);
    let runner = arguments.long_run.start(Runner::start(&job.limits), job, asked)?;
    let so_far = |stop| work(&Budget::stopped(stop));
    arguments.long_run.finish(&runner, work, so_far, &(destination, style), invocation)
}

fn basis(arguments: &arguments::Basis) -> Result<Status, Error> {
    let ideal = arguments.ideal.with(arguments.t).ok_or_else(|| {
        error!("-t goes with `--ideal weight` or `--ideal distance`")
            .help("write, say, `--ideal distance -t 3`")
    })?;
    let job = &arguments.job;
    let (destination, style) = job.output.open(DOCUMENTS, &job.input.files())?;
    let family = job.input.family_or_list(style.format)?;
    family.require_polynomials("`basis`")?;
    let work = |budget: &Budget| analysis::basis::run(&family, ideal, arguments.order, budget);
    Runner::start(&job.limits).report(work, |stop| work(&Budget::stopped(stop)), &destination, style)
}

fn export(arguments: &arguments::Export) -> Result<Status, Error> {
    let destination = Destination::new(arguments.output.as_deref(), &arguments.input.files())?;
    let family = arguments.input.family(Format::Text)?;
    family.require_polynomials("`export`")?;
    input::warn_of(family.doubts());
    export::omissions(&family).for_each(|note| remark(&note));
    let runner = Runner::start(&arguments.limits);
    let script = runner.run(|budget| export::script(&family, arguments.to, budget))?;
    script.as_ref().map_or(Ok(()), |script| destination.write_all(script))?;
    Ok(runner.ended(script.err()))
}

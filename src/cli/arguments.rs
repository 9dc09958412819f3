//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::choices::{FORMATS, IdealName, METHODS, one_of};
use crate::analysis::Options;
use crate::eliminate::Method;
use crate::family::{Integers, RowsAs};
use crate::ideal::TermOrder;
use crate::ledger::Shard;
use crate::machine::default_memory_limit;
use crate::report::Format;
use crate::report::export::System;

const EXAMPLES: &str = "\
Examples:
  codefam catalogue                       list the built-in families
  codefam analyse hadamard-4-gf16         which members have which distance
  codefam analyse mine.yaml --at-least 5  only the members of distance 5 or more
  codefam distribution words.txt --field 2

Exit status: 0 done; 1 an expectation failed; 2 bad input or usage; 3 stopped at a limit, with a
partial report that is still true; 4 a bug in codefam, with no report.";

/// Exact distance conditions, counts and witnesses for whole families of error-correcting codes
#[derive(Parser)]
#[command(name = "codefam", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Say on standard error what is done, and why; twice for the rules of the counter
    #[arg(long, short, global = true, action = clap::ArgAction::Count, display_order = 100)]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report which members of a family have which minimum distance
    #[command(
        visible_alias = "analyze",
        after_help = "\
Examples:
  codefam analyse hadamard-4-gf16 --tree
  codefam analyse hadamard-4-gf16 --field 4096 --at-least 5 --members 3
  codefam analyse circulant-4-gf256 --set a=2,b=3,c=1,d=1 --integers packed
  codefam analyse twisted-reed-solomon --output report.html"
    )]
    Analyse(Analyse),
    /// Analyse a family for each combination of some sizes, fields or values, and print one table
    #[command(after_help = "\
Examples:
  codefam sweep vandermonde-21-4 --over k=18..24 --set a=g
  codefam sweep circulant-4-gf16 --over field=7..19 --at-least 5 --format csv")]
    Sweep(Sweep),
    /// Weight and distance distribution of a code, or by cases for a family
    #[command(after_help = "\
Examples:
  codefam distribution nordstrom-robinson --invariance
  codefam distribution tanner-155 --up-to 20
  codefam distribution ternary-twist")]
    Distribution(Distribution),
    /// All closest pairs of words of a single code
    #[command(after_help = "\
Examples:
  codefam pairs ternary-words
  codefam pairs ternary-twist --set a=0,b=2,c=0 --format json")]
    Pairs(Pairs),
    /// The Gröbner basis of a code's ideals; for a family, the comprehensive system
    #[command(after_help = "\
Examples:
  codefam basis binary-4-2
  codefam basis ternary-twist --ideal distance -t 2")]
    Basis(Basis),
    /// Verify the `expect` blocks of families
    #[command(after_help = "\
Examples:
  codefam check latin-3 quintic-13
  codefam check my-families/")]
    Check(Check),
    /// Write a script that defines the family in another system
    #[command(after_help = "\
Examples:
  codefam export ternary-twist --to gap")]
    Export(Export),
    /// List the built-in families, or print one
    #[command(
        visible_alias = "catalog",
        after_help = "\
Examples:
  codefam catalogue
  codefam catalogue hadamard-4-gf16"
    )]
    Catalogue {
        /// The family to print
        name: Option<String>,
    },
    /// Show a report that was saved as JSON in another format
    Render {
        /// The saved report, or `-`
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Print the JSON Schema of family files
    Schema,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A family file, a list of words, a name from the catalogue, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    pub file: PathBuf,
    /// Fix some or all parameters, or change sizes: a=1,b=g^2,k=3
    #[arg(long, value_name = "VALUES")]
    pub set: Vec<String>,
    /// Use this field: 16, 2^4, 2^31-1, 2^r, any or Z4
    #[arg(long, value_name = "Q")]
    pub field: Option<String>,
    /// What a decimal constant of p or more means in an extension field
    #[arg(long, value_enum)]
    pub integers: Option<Integers>,
    /// What the rows of a text, CSV, .mtx or .alist file are
    #[arg(long = "as", value_enum, value_name = "WHAT")]
    pub rows_as: Option<RowsAs>,
    /// The Z checks of a CSS code, whose X checks are in FILE
    #[arg(long, value_name = "HZ", value_hint = ValueHint::FilePath)]
    pub css: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// By default text, or what the name of --output says
    #[arg(long, value_parser = one_of(FORMATS))]
    pub format: Option<Format>,
    /// Write to this file; it is replaced only once all is written
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Leave nothing out of a text report, and write out every clause
    #[arg(long)]
    pub full: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this time, with a partial report
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop at this much memory: 500MB, 4GiB; a bare number is MiB [default: 3/4 of what is there]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory_limit: Option<u64>,
    /// The number of threads; it never changes the result [default: one a core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

impl Limits {
    pub fn options(&self) -> Options {
        Options {
            time_limit: self.time_limit,
            memory_limit: self.memory_limit.or_else(default_memory_limit),
            jobs: self.jobs.map(usize::from),
            ..Options::default()
        }
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "write a number of seconds, such as 30 or 0.5".into())
}

fn bytes(text: &str) -> Result<u64, String> {
    let with_unit = || text.parse::<bytesize::ByteSize>().map(|size| size.as_u64());
    let mebibytes = text.parse::<f64>().ok().filter(|&it| it >= 0.0);
    let bare = mebibytes.map(|it| (it * 1048576.0) as u64);
    bare.map_or_else(with_unit, Ok).map_err(|_| "write a size, such as 500MB or 4GiB".into())
}

#[derive(Args)]
pub struct Analyse {
    /// Ask only which members have distance T or more
    #[arg(long, value_name = "T")]
    pub at_least: Option<usize>,
    /// Look only for one member that reaches --at-least or meets `require`
    #[arg(long)]
    pub first: bool,
    /// Split first by whether each of these polynomials vanishes: a,b*c-1
    #[arg(long, value_name = "P,Q", allow_hyphen_values = true)]
    pub cases: Vec<String>,
    /// Add the case tree
    #[arg(long)]
    pub tree: bool,
    /// List up to N members of the best distance, of --at-least, or that meet `require`; with `minimise`,
    /// of the cheapest
    #[arg(long, value_name = "N")]
    pub members: Option<usize>,
    /// Sort those members into the orbits of the family's symmetries
    #[arg(long)]
    pub classes: bool,
    /// Give the conditions without counting members
    #[arg(long)]
    pub no_counts: bool,
    #[command(flatten)]
    pub conditions: Conditions,
    #[command(flatten)]
    pub job: Job,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Conditions {
    /// Leave out a condition with more clauses
    #[arg(long, value_name = "N", default_value_t = Options::default().max_clauses)]
    pub max_clauses: usize,
    /// How the result is derived
    #[arg(long, value_parser = one_of(METHODS), default_value = "auto")]
    pub method: Method,
}

impl Conditions {
    pub fn options(&self, limits: &Limits) -> Options {
        Options { method: self.method, max_clauses: self.max_clauses, ..limits.options() }
    }
}

// What the commands that compute a report have in common.
#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Distribution {
    /// Count only up to weight W; of a quantum code, the logical operators
    #[arg(long, value_name = "W")]
    pub up_to: Option<usize>,
    /// Also say whether a single code is distance-invariant
    #[arg(long, visible_alias = "invariant")]
    pub invariance: bool,
    #[command(flatten)]
    pub conditions: Conditions,
    #[command(flatten)]
    pub job: Job,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Pairs {
    /// How the pairs are found
    #[arg(long, value_parser = one_of(METHODS), default_value = "auto")]
    pub method: Method,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct Basis {
    /// Which ideal
    #[arg(long, value_enum, default_value = "code")]
    pub ideal: IdealName,
    /// The t of W^t or I^t
    #[arg(short, value_name = "T", value_parser = clap::value_parser!(u32).range(1..))]
    pub t: Option<u32>,
    /// The monomial order; degrevlex is often much faster
    #[arg(long, value_enum, default_value = "lex")]
    pub order: TermOrder,
    /// Accepted as elsewhere; a basis is always found by the Gröbner engine
    #[arg(long, value_parser = one_of(METHODS), hide = true)]
    pub method: Option<Method>,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct Check {
    /// Family files, folders of them, or names from the catalogue
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How the conditions are derived
    #[arg(long, value_parser = one_of(METHODS), default_value = "auto")]
    pub method: Method,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Export {
    /// The system
    #[arg(long, value_enum)]
    pub to: System,
    /// Write to this file; it is replaced only once all is written
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Sweep {
    /// A size, a parameter or `field`, with its values: k=18..24 or field=7,11,13
    #[arg(long, value_name = "NAME=VALUES", required = true)]
    pub over: Vec<String>,
    /// Ask only which members have distance T or more
    #[arg(long, value_name = "T")]
    pub at_least: Option<usize>,
    /// Look only for one member that reaches --at-least or meets `require`
    #[arg(long)]
    pub first: bool,
    /// Leave out the counts
    #[arg(long)]
    pub no_counts: bool,
    #[command(flatten)]
    pub conditions: Conditions,
    #[command(flatten)]
    pub job: Job,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongRun {
    /// Keep each finished piece of work in this folder, and start from those that are there
    #[arg(long, value_name = "DIR")]
    pub state: Option<PathBuf>,
    /// Do only share I of N, counted from 1, and print no report
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "state")]
    pub shard: Option<Shard>,
    /// Submit N shards to Slurm, and a last job that writes --output
    #[arg(long, value_name = "N", requires = "state", conflicts_with = "shard")]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=MOST_SHARDS as u64))]
    pub slurm: Option<usize>,
    /// With --slurm: print the script and the sbatch commands, and submit nothing
    #[arg(long, requires = "slurm")]
    pub dry_run: bool,
    /// With --slurm: options for sbatch, as in `-- --partition=long --time=2-0 --array=%20`
    #[arg(last = true, value_name = "SBATCH OPTIONS", requires = "slurm")]
    pub sbatch: Vec<String>,
}

/// Each run leaves a file in the state's folder.
const MOST_SHARDS: usize = 10_000;

fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.parse::<usize>().ok().zip(count.parse::<usize>().ok()));
    let fits = numbers.filter(|&(index, count)| (1..=count).contains(&index) && count <= MOST_SHARDS);
    fits.map(|(index, count)| Shard { index: index - 1, count })
        .ok_or_else(|| format!("write it like 3/8, with I from 1 to N, and N up to {MOST_SHARDS}"))
}

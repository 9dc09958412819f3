//! Opening reports that were saved as JSON.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use serde::de::DeserializeOwned;

use super::basis::BasisReport;
use super::distribution::DistributionReport;
use super::{Clause, FORMAT, Level, Printable, Report};
use crate::error::{Error, error, excerpt};

#[derive(serde::Deserialize)]
struct Label {
    format: u32,
    kind: Option<String>,
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, Error> {
    let help = "save one with `codefam analyse FILE --format json`";
    serde_json::from_str(json).map_err(|cause| error!("this is not a saved report: {cause}").help(help))
}

fn kind(json: &str) -> Result<Option<String>, Error> {
    match parse(json)? {
        Label { format: FORMAT, kind } => Ok(kind),
        Label { format, .. } => {
            Err(error!("the report has format {format}, and this release reads format {FORMAT}")
                .help("upgrade codefam"))
        }
    }
}

impl Report {
    /// Opens a report that [`Format::Json`](crate::Format::Json) wrote, in this or an earlier release.
    ///
    /// ```
    /// use codefam::{Family, Format, Options, Report};
    ///
    /// let report = Family::from_catalogue("rank-drop")?.analyse(&Options::default())?;
    /// assert_eq!(Report::from_json(&report.render(Format::Json))?, report);
    /// # Ok::<(), codefam::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Report, Error> {
        if let Some(kind) = kind(json)? {
            return Err(error!("this is the output of `{}`, and not an analysis", excerpt(&kind)));
        }
        let mut report: Report = parse(json)?;
        let nodes = report.tree.as_deref().unwrap_or_default();
        let is_sound = |(at, node): (usize, &super::Node)| {
            [node.holds, node.fails].iter().flatten().all(|child| (at + 1..nodes.len()).contains(child))
        };
        if !nodes.iter().enumerate().all(is_sound) {
            return Err(error!("the nodes of the saved report do not form a tree"));
        }
        report.conditions.iter_mut().filter(|it| it.bad_primes.is_none()).for_each(add_bad_primes);
        Ok(report)
    }
}

/// Reports from before there was `bad_primes` have such integers only as clauses.
fn add_bad_primes(level: &mut Level) {
    let integer = |clause: &Clause| {
        let [literal] = clause.literals()?[..] else { return None };
        literal.left.parse::<BigUint>().ok().filter(|_| literal.says_nonzero())
    };
    let integers = level.all_of.iter().flatten().map(integer).collect::<Option<BTreeSet<_>>>();
    level.bad_primes =
        integers.filter(|it| !it.is_empty()).map(|it| it.iter().map(BigUint::to_string).collect());
}

/// A saved report of any kind.
pub fn read_any(json: &str) -> Result<Box<dyn Printable>, Error> {
    Ok(match kind(json)?.as_deref() {
        Some("distribution") => Box::new(parse::<DistributionReport>(json)?),
        Some("sweep") => Box::new(parse::<super::sweep::SweepReport>(json)?),
        Some("basis") => Box::new(parse::<BasisReport>(json)?),
        _ => Box::new(Report::from_json(json)?),
    })
}

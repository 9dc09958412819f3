//! The job `sweep`: one analysis for each combination of some values.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rayon::prelude::*;

use super::{Analysis, Options, Wording, supervise};
use crate::algebra::field::split_order;
use crate::algebra::spelling::canonical;
use crate::audit;
use crate::budget::{Budget, Stop};
use crate::code::Proof;
use crate::error::{Error, error, excerpt};
use crate::family::{Family, Overrides};
use crate::input::{Input, Source, limits};
use crate::ledger::{Key, Question, Request, format_1};
use crate::policy::choice;
use crate::report::{Member, Report, Subject, SweepReport, SweepRow};
use crate::work::Answer;

impl Family {
    /// One analysis for each combination of some values. An entry of `over` gives those of the field, a size
    /// or a parameter, as in `field=7,11,13` or `k=18..24`.
    ///
    /// ```
    /// let family = codefam::Family::parse("{field: 2, parameters: [a], parity: [[1, 1], [1, a]]}")?;
    /// let mut options = codefam::Options::default();
    /// options.at_least = Some(3);
    /// let sweep = family.sweep(&["field=3..5"], &options)?;
    /// let counts = sweep.rows.iter().map(|row| row.report.conditions[0].members.as_deref().unwrap());
    /// assert!(counts.eq(["1", "2", "3"]));
    /// # Ok::<(), codefam::Error>(())
    /// ```
    pub fn sweep(&self, over: &[impl AsRef<str>], options: &Options) -> Result<SweepReport, Error> {
        let (source, overrides) =
            (Source::new(&self.recipe.name, &self.recipe.text), self.recipe.overrides.clone());
        let set = self.origin.as_ref().map_or(&[][..], |origin| &origin.settings);
        let over = over.iter().map(|it| it.as_ref().to_string()).collect_vec();
        let sweep = Sweep::new(&source, overrides, set, &over, options)?;
        supervise(options, None, |_| {}, |budget| sweep.read(budget).and_then(|()| sweep.run(budget)))?
    }
}

/// A row's family is held only while it is worked on, since thousands of them would not fit.
pub struct Sweep<'a> {
    source: &'a Source,
    overrides: Overrides,
    set: &'a [String],
    options: &'a Options,
    rows: Vec<Row>,
    /// Whether the rows keep their closest words, which a table does not show.
    pub keeps_words: bool,
    /// It may refuse a row's family, before that gets its values.
    pub check: &'a (dyn Fn(&Family) -> Result<(), Error> + Sync),
}

struct Row {
    at: Member,
    head: OnceLock<Head>,
    report: OnceLock<Arc<Report>>,
}

/// What is known of a row once it has been read.
struct Head {
    subject: Subject,
    doubts: Vec<String>,
    family: Key,
    field: Key,
    key_in_format_1: u64,
}

/// The name and the values of `k=18..24` or `field=7,11,13`. A range of fields holds the prime powers in it.
fn axis(text: &str) -> Result<Vec<(String, String)>, Error> {
    let malformed = |cause: &str| {
        error!("`{}` {cause}", excerpt(text)).help("write `--over k=18..24` or `--over field=7,11,13`")
    };
    let (name, values) = text.split_once('=').ok_or_else(|| malformed("needs `=`"))?;
    let name = name.trim();
    let mut all = Vec::new();
    for value in crate::input::split_outside_brackets(values, ",").map(str::trim).filter(|it| !it.is_empty())
    {
        let Some((first, last)) = value.split_once("..") else {
            all.push(value.to_string());
            continue;
        };
        let [Ok(first), Ok(last)] = [first, last].map(|end| end.trim().parse::<i64>()) else {
            return Err(malformed("has a range whose ends are not whole numbers"));
        };
        if last.saturating_sub(first) >= limits::SWEPT_ROWS as i64 * 10 {
            return Err(too_many());
        }
        let is_field = |order: &i64| {
            u64::try_from(*order).is_ok_and(|order| order > 1 && split_order(&order.into()).is_ok())
        };
        all.extend((first..=last).filter(|it| name != "field" || is_field(it)).map(|it| it.to_string()));
    }
    if all.is_empty() {
        Err(malformed("has no values"))
    } else {
        Ok(all.into_iter().unique().map(|value| (name.to_string(), value)).collect())
    }
}

fn too_many() -> Error {
    error!("the sweep is past the limit of {} rows", limits::SWEPT_ROWS)
}

impl<'a> Sweep<'a> {
    pub fn new(
        source: &'a Source,
        overrides: Overrides,
        set: &'a [String],
        over: &[String],
        options: &'a Options,
    ) -> Result<Sweep<'a>, Error> {
        let axes: Vec<_> = over.iter().map(|it| axis(it)).try_collect()?;
        if let Some(name) = axes.iter().map(|axis| &axis[0].0).duplicates().next() {
            return Err(error!("`{}` is swept twice", excerpt(name)));
        }
        if axes.iter().map(Vec::len).fold(1, usize::saturating_mul) > limits::SWEPT_ROWS {
            return Err(too_many());
        }
        let row = |at: Vec<_>| Row {
            at: Member::new(at.into_iter()),
            head: OnceLock::new(),
            report: OnceLock::new(),
        };
        let rows = axes.into_iter().multi_cartesian_product().map(row).collect();
        Ok(Sweep { source, overrides, set, options, rows, keeps_words: true, check: &|_| Ok(()) })
    }

    fn family(&self, at: &Member) -> Result<Family, Error> {
        let field = at.get("field").map(String::from).or(self.overrides.field.clone());
        let swept = at.iter().filter(|it| it.0 != "field").map(|(name, value)| format!("{name}={value}"));
        let settings = self.set.iter().cloned().chain(swept).join(",");
        let family =
            Input::read(self.source, &Overrides { field, ..self.overrides.clone() })?.into_family()?;
        (self.check)(&family)?;
        Ok(if settings.is_empty() { family } else { family.set(&settings)? }.with_standard_generator())
    }

    /// Does something for each row until the budget ends,
    /// and returns the error of the first row that has one.
    fn for_each_row(
        &self,
        budget: &Budget,
        work: impl Fn(usize, &Row) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let failure = |(index, row): (usize, &Row)| {
            let error = budget.check().ok().and_then(|()| work(index, row).err())?;
            Some(error.within(&format!("at {}", excerpt(&row.at.to_string()))))
        };
        self.rows.par_iter().enumerate().with_max_len(1).find_map_first(failure).map_or(Ok(()), Err)
    }

    /// Reads the family of every row, so that a bad one is refused before any work.
    pub fn read(&self, budget: &Budget) -> Result<(), Error> {
        budget.announce("reading the rows".into());
        budget.begin(self.rows.len() as u64);
        self.for_each_row(budget, |_, row| {
            let family = self.family(&row.at)?;
            Analysis::new(&family, self.options)?;
            row.head.get_or_init(|| Head {
                subject: Wording::new(&family).subject(),
                doubts: family.doubts().cloned().collect(),
                family: family.key(),
                field: Key::of(&canonical::field(&family.field)),
                key_in_format_1: family.key_in_format_1(),
            });
            budget.advance(1);
            Ok(())
        })
    }

    fn heads(&self) -> impl Iterator<Item = (&Row, &Head)> {
        self.rows.iter().filter_map(|row| Some((row, row.head.get()?)))
    }

    /// The doubts of the first row that has any.
    pub fn doubts(&self) -> impl Iterator<Item = &String> {
        self.heads().map(|(_, head)| &head.doubts).find(|it| !it.is_empty()).into_iter().flatten()
    }

    fn key(&self) -> Key {
        Key::of(&self.heads().map(|(_, head)| head.family).format(","))
    }

    /// What a state folder is told of the sweep, which has been read.
    pub fn request(&self) -> Request {
        let former = self.heads().map(|(row, head)| {
            (row.at.to_string(), &head.subject.name, &head.subject.parameters, head.key_in_format_1)
        });
        Request {
            name: self.heads().map(|(_, head)| &head.subject.name).take(1).join(""),
            family: self.key(),
            options: format!("sweep {}", self.options.flags()),
            format_1: format_1::key(former.collect_vec()),
            has_one_field: self.heads().map(|(_, head)| head.field).all_equal(),
        }
    }

    /// Analyses the rows, which have been read. Many rows are dealt to the shards whole; of few, each shard
    /// does its share of every one.
    pub fn run(&self, budget: &Budget) -> Result<SweepReport, Error> {
        let budget = &budget.about(|| self.key());
        let shard = budget.shard().filter(|shard| choice::deals_rows(self.rows.len(), shard.count));
        let rows = Question { text: &"rows", format_1: &|| None };
        let dealer =
            budget.ledger().map(|(ledger, family)| ledger.pieces(family, rows, &"rows 1")).zip(shard);
        let budget = &if shard.is_some() { budget.dealt() } else { budget.clone() };
        self.for_each_row(budget, |index, row| {
            // A row has no estimate, and may take any time.
            if dealer.as_ref().is_none_or(|(it, shard)| !it.leaves(index, *shard, f64::INFINITY, false)) {
                let report = self.analyse(&self.family(&row.at)?, budget)?;
                row.report.get_or_init(|| Arc::new(report));
            }
            Ok(())
        })?;
        Ok(self.so_far(budget.check().err().unwrap_or(Stop::OutOfReach)))
    }

    fn analyse(&self, family: &Family, budget: &Budget) -> Result<Report, Error> {
        let budget = &budget.about(|| family.key());
        let Family { parameters, generator, is_layer, .. } = family;
        let (flags, names) = (self.options.flags(), parameters.iter().format(","));
        let costs = family.objective.iter().map(|it| &it.text);
        let asks = family.requirement.iter().flat_map(|it| &it.asks).chain(costs).format(",");
        let question = format_args!(
            "the report of {flags} in {names} and {generator}, as a layer {is_layer}, on {asks}"
        );
        let saved = Answer::to(&question, budget);
        let mut report = match saved.recall(|it: &Report| it.complete && audit::analysis(family, it).is_ok())
        {
            Some(report) => {
                let Subject { k, k_is, of_order_two, .. } = report.subject;
                // A release that did not say what proved a bound had only searches.
                let has_bound = family.is_one_code() && report.distance.as_ref().is_some_and(|it| it.min > 0);
                Report {
                    subject: Subject { k, k_is, of_order_two, ..Wording::new(family).subject() },
                    proved_by: report.proved_by.or(has_bound.then(|| Proof::Search.words().into())),
                    ..report
                }
            }
            None => {
                let options = self.options.one_of(self.rows.len());
                let mut analysis = Analysis::new(family, &options)?;
                analysis.explains = false;
                let report = analysis.run(budget)?;
                // A shard that does a share of a row may take another way through it than a plain run.
                // With another time limit, a formula might be found, or a distance decided.
                let is_final =
                    report.complete && !report.lacks_formulas && report.undecided_distances.is_empty();
                if is_final && budget.shard().is_none() && budget.check().is_ok() {
                    saved.keep(&report);
                }
                report
            }
        };
        if !self.keeps_words {
            report.closest_so_far = None;
            for stratum in report.strata.iter_mut().flatten() {
                (stratum.closest_pair, stratum.closest_messages) = (None, None);
            }
        }
        Ok(report)
    }

    pub fn so_far(&self, stop: Stop) -> SweepReport {
        let row = |(row, head): (&Row, &Head)| {
            let Options { method, at_least, .. } = *self.options;
            let nothing = || Arc::new(Report::nothing(head.subject.clone(), method, at_least, stop));
            SweepRow { at: row.at.clone(), report: row.report.get().cloned().unwrap_or_else(nothing) }
        };
        let rows = self.heads().map(row).collect_vec();
        let unread = self.rows.len() - rows.len();
        SweepReport::new(rows, unread, stop)
    }
}

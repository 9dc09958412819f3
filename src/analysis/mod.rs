//! The jobs, each from a family to a report: they call the mathematics in order, and read off the result.

mod additions;
pub(crate) mod basis;
pub(crate) mod check;
pub(crate) mod distribution;
mod options;
pub(crate) mod pairs;
mod reading;
mod refusals;
mod supervise;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;

use parking_lot::Mutex;

use crate::algebra::Poly;
use crate::audit;
use crate::budget::{Budget, Limited, Stop};
use crate::error::Error;
use crate::family::Family;
use crate::policy::{allowance, choice};
use crate::report::Report;
use crate::split::{Driver, Findings, Question};
use additions::Additions;
pub use options::Options;
use reading::Reader;
pub(crate) use reading::wording::Wording;
pub(crate) use supervise::supervise;

impl Family {
    /// Finds which members have which minimum distance.
    ///
    /// A run that a limit stops is no error: its report has `complete: false`, and all that it says
    /// is true. An error means that the options do not fit the family, that threads cannot be started, or
    /// that the report [failed its audit](Error::is_bug).
    pub fn analyse(&self, options: &Options) -> Result<Report, Error> {
        let analysis = Analysis::new(self, options)?;
        supervise(options, None, |_| {}, |budget| analysis.run(budget))?
    }
}

pub(crate) struct Analysis<'a> {
    family: &'a Family,
    options: Options,
    /// The polynomials of `--cases`.
    cases: Vec<Poly>,
    /// Whether to add the tree if that is quick.
    pub likes_tree: bool,
    /// Whether to add what only a reader of this one report wants: conditions and members up to symmetry,
    /// and why a member falls short.
    pub explains: bool,
    /// Gets the report so far before a long count.
    pub interim: Option<&'a (dyn Fn(&Report) + Sync)>,
    checkpoint: Mutex<Option<Findings>>,
}

impl<'a> Analysis<'a> {
    pub fn new(family: &'a Family, options: &Options) -> Result<Analysis<'a>, Error> {
        family.check_options(options)?;
        let (cases, checkpoint) = (family.read_cases(&options.cases)?, Mutex::default());
        let options =
            Options { counts: options.counts && !options.wants_only_members(family), ..options.clone() };
        Ok(Analysis { family, options, cases, likes_tree: false, explains: true, interim: None, checkpoint })
    }

    pub fn run(&self, budget: &Budget) -> Result<Report, Error> {
        let report = self.phases(&budget.about(|| self.family.key()));
        self.audited(report.unwrap_or_else(|stop| Reader::new(self.family, &self.options).nothing(stop)))
    }

    /// No report leaves but through here.
    fn audited(&self, report: Report) -> Result<Report, Error> {
        audit::analysis(self.family, &report).map(|()| report)
    }

    /// A phase that is out of reach does not keep the later ones from being tried.
    fn phases(&self, budget: &Budget) -> Limited<Report> {
        let (family, options) = (self.family, &self.options);
        let (question, mut reader) = (Question::new(family, options.at_least), Reader::new(family, options));
        let mut driver = Driver::new(family, question, options.settings(family), &self.checkpoint);
        driver.plant(&self.cases, budget)?;
        let wants_only_members = options.wants_only_members(family);
        let grown =
            if wants_only_members { driver.find_one(!options.first, budget) } else { driver.grow(budget) };
        let cheapest =
            if wants_only_members || options.first { Ok(()) } else { driver.find_cheapest(budget) };
        let listed = reader.find_values(&driver.found, budget);
        self.state(&mut reader, &driver.found, budget);
        self.show_interim(&reader, &driver.found, budget)?;
        let counted = driver.finish_counts(budget);
        let sorted = if grown.is_ok() && !wants_only_members {
            self.find_dimensions(&mut driver, budget)
        } else {
            Ok(())
        };
        driver.announce("finishing the report".into(), budget);
        let bounded = reader.find_exceptions(&driver.found, budget);
        let mut report = reader.read(&driver.found);
        let added = Additions { analysis: self, driver, budget }.add_to(&mut report);
        if grown.is_err() && report.undecided.is_empty() && family.field.domain.is_many_fields() {
            report.undecided.push("in which fields there are members".into());
        }
        report.complete = report.undecided.is_empty();
        let stop =
            [added, bounded, sorted, counted, listed, cheapest, grown].into_iter().find_map(Result::err);
        report.stopped = (!report.complete).then(|| stop.unwrap_or(Stop::OutOfReach));
        Ok(report)
    }

    /// Where a report is complete without them, they get an allowance.
    fn find_dimensions(&self, driver: &mut Driver, budget: &Budget) -> Limited<()> {
        match self.family.may_lack_dimensions() {
            true => budget.attempt(allowance::OPTIONAL_DIMENSIONS, |it| driver.find_dimensions(it)).map(drop),
            false => driver.find_dimensions(budget),
        }
    }

    /// Looks for the short forms of the conditions. A stopped run gets a moment more for them, and a report
    /// lacks nothing without them.
    fn state(&self, reader: &mut Reader, found: &Findings, budget: &Budget) {
        if self.explains && reader.find_theorems(found, budget).is_err() {
            let _ = reader.find_theorems(found, &Budget::default().allowing(allowance::STATING_AFTER_A_STOP));
        }
    }

    /// Before long counts, the conditions are shown.
    fn show_interim(&self, reader: &Reader, found: &Findings, budget: &Budget) -> Limited<()> {
        let steps = found.put_off.iter().map(|it| it.steps).sum();
        if let Some(interim) =
            self.interim.filter(|_| steps > choice::INTERIM_ABOVE && budget.afford(steps).is_ok())
        {
            interim(&self.audited(reader.read(found)).map_err(|bug| budget.end_with(bug))?);
        }
        Ok(())
    }

    /// The report from the last findings, for a caller that cannot wait for a stopped run to unwind.
    pub fn so_far(&self, stop: Stop) -> Result<Report, Error> {
        let mut reader = Reader::new(self.family, &self.options);
        let mut report = match self.checkpoint.lock().as_ref() {
            Some(found) => {
                self.state(&mut reader, found, &Budget::stopped(stop));
                reader.read(found)
            }
            None => reader.nothing(stop),
        };
        report.undecided.extend(self.options.tree.then(|| "the case tree".to_string()));
        report.undecided.extend((self.options.members > 0).then(|| "the list of members".to_string()));
        self.audited(Report { stopped: Some(stop), ..report })
    }
}

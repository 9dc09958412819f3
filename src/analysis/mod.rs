//! The jobs, each from a family to a report: they call the mathematics in order, and read off the result.

pub(crate) mod basis;
mod cover;
pub(crate) mod distribution;
mod extras;
mod options;
mod reading;
mod supervise;
mod values;
pub(crate) mod verify;
mod wording;

use std::sync::Mutex;

pub use options::Options;
pub(crate) use supervise::supervise;
pub(crate) use wording::Wording;

use crate::budget::{Budget, Limited, MILLISECOND, Stop};
use crate::error::Error;
use crate::family::Family;
use crate::report::Report;
use crate::split::{Findings, Problem, Splitter, refine};
use reading::Reader;

/// Counts estimated above this are worth an interim report.
const LONG_WAIT: f64 = 20_000.0 * MILLISECOND as f64;
/// For a tree that comes with a format, and was not asked for by name.
const OPTIONAL_TREE: u64 = 3000 * MILLISECOND;

impl Family {
    /// Finds which members have which minimum distance.
    ///
    /// A run that a limit stops is no error: its report has `complete: false`, and all that it says
    /// is true. The only error is that threads cannot be started.
    pub fn analyse(&self, options: &Options) -> Result<Report, Error> {
        supervise(options, |_| {}, |budget| Analysis::new(self, options).run(budget))
    }
}

pub(crate) struct Analysis<'a> {
    family: &'a Family,
    options: &'a Options,
    /// Whether to add the tree if that is quick.
    pub likes_tree: bool,
    /// Gets the report so far before a long count.
    pub interim: Option<&'a (dyn Fn(&Report) + Sync)>,
    checkpoint: Mutex<Option<Findings>>,
}

impl<'a> Analysis<'a> {
    pub fn new(family: &'a Family, options: &'a Options) -> Analysis<'a> {
        Analysis { family, options, likes_tree: false, interim: None, checkpoint: Mutex::default() }
    }

    pub fn run(&self, budget: &Budget) -> Report {
        let (options, mut reader) = (self.options, Reader::new(self.family, self.options));
        let problem = match Problem::new(self.family, budget) {
            Ok(problem) => problem,
            Err(stop) => return reader.nothing(stop),
        };
        let mut splitter = Splitter::new(&problem, options.method, options.counts);
        splitter.checkpoint = Some(&self.checkpoint);
        // A part that is out of reach does not keep the later parts from being tried.
        let mut stopped = splitter.grow(options.at_least, budget).err();
        let mut note = |outcome: Limited<()>| stopped = outcome.err().or(stopped);
        note(reader.find_values(&splitter.found, budget));
        let steps = splitter.steps_put_off();
        if let Some(interim) = self.interim.filter(|_| steps > LONG_WAIT && budget.afford(steps).is_ok()) {
            interim(&reader.read(&splitter.found));
        }
        note(splitter.finish_counts(budget));
        let mut report = reader.read(&splitter.found);
        let mut add = |part: &str, outcome: Limited<()>, report: &mut Report| {
            report.undecided.extend(outcome.is_err().then(|| part.to_string()));
            note(outcome);
        };
        splitter.announce("finishing the report".into(), budget);
        let outcome = self.add_tree(&splitter, &reader, &mut report, budget);
        add(
            if report.tree.is_some() { "the members in the case tree" } else { "the case tree" },
            outcome,
            &mut report,
        );
        let extras = extras::Extras { family: self.family, options, splitter: &splitter, budget };
        add("the list of members", extras.list(&mut report), &mut report);
        add("the map", extras.map(&mut report), &mut report);
        add("the clause that fails", extras.explain(&mut report), &mut report);
        report.complete = report.undecided.is_empty();
        report.stopped = stopped.filter(|_| !report.complete);
        report
    }

    /// The report from the last findings, for a caller that cannot wait for a stopped run to unwind.
    pub fn so_far(&self, stop: Stop) -> Report {
        let reader = Reader::new(self.family, self.options);
        let read =
            self.checkpoint.lock().ok().and_then(|found| found.as_ref().map(|found| reader.read(found)));
        let mut report = read.unwrap_or_else(|| reader.nothing(stop));
        report.undecided.extend(self.options.tree.then(|| "the case tree".to_string()));
        report.undecided.extend((self.options.members > 0).then(|| "the list of members".to_string()));
        Report { stopped: Some(stop), ..report }
    }

    fn add_tree(
        &self,
        splitter: &Splitter,
        reader: &Reader,
        report: &mut Report,
        budget: &Budget,
    ) -> Limited<()> {
        let (coarse, problem) = (&splitter.found.tree, splitter.problem);
        let counted = coarse.leaves().all(|leaf| leaf.members.is_some());
        let nodes = |counted: bool, budget: &Budget| {
            refine(coarse, problem, counted, budget).map(|tree| reader.nodes(&tree))
        };
        if self.options.tree {
            let outcome = nodes(counted, budget).map(|nodes| report.tree = Some(nodes));
            if counted && outcome == Err(Stop::OutOfReach) {
                report.tree = nodes(false, budget).ok();
            }
            return outcome;
        } else if self.likes_tree {
            let quickly =
                |counted| budget.attempt(OPTIONAL_TREE, |budget| nodes(counted, budget)).ok().flatten();
            report.tree = quickly(counted).or_else(|| quickly(false));
        }
        Ok(())
    }
}

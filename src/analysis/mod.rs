//! The jobs, each from a family to a report: they call the mathematics in order, and read off the result.

pub(crate) mod basis;
pub(crate) mod check;
pub(crate) mod distribution;
mod every_field;
mod on_request;
mod options;
mod reading;
mod refusals;
mod supervise;
pub(crate) mod sweep;

use std::sync::OnceLock;

use itertools::Itertools;
use parking_lot::Mutex;

use crate::algebra::Poly;
use crate::audit;
use crate::budget::{Budget, Limited, Stop};
use crate::error::Error;
use crate::family::Family;
use crate::logic::Condition;
use crate::policy::{allowance, choice};
use crate::report::Report;
use crate::split::{Findings, Frame, Record, Splitter, plant, refine, requirement};
use on_request::OnRequest;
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
    options: &'a Options,
    /// The polynomials of `--cases`.
    cases: Vec<Poly>,
    /// Whether to add the tree if that is quick.
    pub likes_tree: bool,
    /// Whether one member of a larger family is told which clause it fails.
    pub explains: bool,
    /// Gets the report so far before a long count.
    pub interim: Option<&'a (dyn Fn(&Report) + Sync)>,
    checkpoint: Mutex<Option<Findings>>,
    so_far_over_many_fields: Mutex<Option<Report>>,
}

impl<'a> Analysis<'a> {
    pub fn new(family: &'a Family, options: &'a Options) -> Result<Analysis<'a>, Error> {
        family.check_options(options)?;
        let cases = family.read_cases(&options.cases)?;
        Ok(Analysis {
            family,
            options,
            cases,
            likes_tree: false,
            explains: true,
            interim: None,
            checkpoint: Mutex::default(),
            so_far_over_many_fields: Mutex::default(),
        })
    }

    pub fn run(&self, budget: &Budget) -> Result<Report, Error> {
        let (family, budget) = (self.family, &budget.about(|| self.family.key()));
        let reader = || Reader::new(family, self.options);
        self.audited(match family.field.domain.is_many_fields() {
            true => every_field::run(family, self.options, &self.so_far_over_many_fields, budget),
            false => self.run_from_the_root(reader(), budget).unwrap_or_else(|stop| reader().nothing(stop)),
        })
    }

    /// No report leaves but through here.
    fn audited(&self, report: Report) -> Result<Report, Error> {
        audit::analysis(self.family, &report).map(|()| report)
    }

    fn run_from_the_root(&self, mut reader: Reader, budget: &Budget) -> Limited<Report> {
        let (family, options) = (self.family, self.options);
        let found = plant(family, &self.cases, budget)?;
        let problems = found.parts.iter().map(|_| OnceLock::new()).collect_vec();
        let splitter = |(at, problem): (usize, _)| {
            Splitter::new(family, at, &found.parts[at].literals, problem, options.settings())
        };
        let mut splitters = problems.iter().enumerate().map(splitter).collect_vec();
        let mut record = Record { found, checkpoint: &self.checkpoint };

        // Work that is out of reach does not keep the later work from being tried.
        let mut stopped = None;
        let mut note = |outcome: Limited<()>| stopped = outcome.err().or(stopped);
        match options.requirement_of(family).map(|it| requirement::spelt_out(&it, family, budget)) {
            None => splitters
                .iter_mut()
                .for_each(|splitter| note(splitter.grow(&mut record, options.at_least, budget))),
            Some(Ok(wanted)) => (0..splitters.len()).for_each(|part| {
                note(requirement::decide(family, &wanted, part, options.settings(), &mut record, budget))
            }),
            Some(Err(stop)) => note(Err(stop)),
        }
        note(reader.find_values(&record.found, budget));
        let steps = splitters.iter().flat_map(|splitter| &splitter.put_off).map(|entry| entry.1).sum();
        if let Some(interim) =
            self.interim.filter(|_| steps > choice::INTERIM_ABOVE && budget.afford(steps).is_ok())
        {
            interim(&self.audited(reader.read(&record.found)).map_err(|bug| budget.end_with(bug))?);
        }
        splitters.iter_mut().for_each(|splitter| note(splitter.finish_counts(&mut record, budget)));

        record.announce("finishing the report".into(), budget);
        let mut found = record.found;
        let (shows_tree, refined) =
            self.refine(&mut found, &splitters.iter().map(|it| &it.frame).collect_vec(), budget);
        let mut report = reader.read(&found);
        report.tree = shows_tree.then(|| reader.nodes(&found.tree));
        let mut add = |part: &str, outcome: Limited<()>, report: &mut Report| {
            report.undecided.extend(outcome.is_err().then(|| part.to_string()));
            note(outcome);
        };
        add(if shows_tree { "the members in the case tree" } else { "the case tree" }, refined, &mut report);
        let on_request = OnRequest { family, options, found: &found, splitters: &splitters, budget };
        add("the list of members", on_request.list(&mut report), &mut report);
        add("the orbits", on_request.classes(&mut report), &mut report);
        add("the distance of the row space", on_request.of_single_code(&mut report), &mut report);
        add("the map", on_request.map(&mut report), &mut report);
        if self.explains {
            add("the clause that fails", on_request.explain(&mut report), &mut report);
        }
        report.complete = report.undecided.is_empty();
        report.stopped = stopped.filter(|_| !report.complete);
        Ok(report)
    }

    /// The report from the last findings, for a caller that cannot wait for a stopped run to unwind.
    pub fn so_far(&self, stop: Stop) -> Result<Report, Error> {
        let reader = Reader::new(self.family, self.options);
        let read = self.checkpoint.lock().as_ref().map(|found| reader.read(found));
        let mut report = read
            .or_else(|| self.so_far_over_many_fields.lock().clone())
            .unwrap_or_else(|| reader.nothing(stop));
        report.undecided.extend(self.options.tree.then(|| "the case tree".to_string()));
        report.undecided.extend((self.options.members > 0).then(|| "the list of members".to_string()));
        self.audited(Report { stopped: Some(stop), ..report })
    }

    /// Refines the tree if it is wanted. Says whether it can be shown, and what kept it from being whole.
    fn refine(&self, found: &mut Findings, frames: &[&Frame], budget: &Budget) -> (bool, Limited<()>) {
        let Findings { tree, parts, .. } = found;
        let cases = tree.root().map(|root| tree.below(root)).unwrap_or_default();
        let counted = cases.iter().all(|&case| tree[case].members.is_some())
            || (self.options.counts && self.family.requirement.is_some());
        let clauses: usize = cases
            .iter()
            .flat_map(|&case| &tree[case].test)
            .chain(
                parts
                    .iter()
                    .flat_map(|it| &it.outcome)
                    .flat_map(|it| it.but_not.iter().chain([&it.all_of.shown])),
            )
            .map(Condition::len)
            .sum();
        let mut refine_all = |counted: bool, budget: &Budget| {
            let mut refined = tree.clone();
            for (part, frame) in parts.iter().zip(frames) {
                match &part.outcome {
                    Some(outcome) => {
                        requirement::refine(&mut refined, part.root, outcome, frame, counted, budget)?
                    }
                    None if self.family.requirement.is_some() => return Err(Stop::OutOfReach),
                    None => refine(&mut refined, part, frame, counted, budget)?,
                }
            }
            refined.complete_counts();
            *tree = refined;
            Ok(())
        };
        if self.options.tree {
            let outcome = refine_all(counted, budget);
            let is_refined = outcome.is_ok()
                || (counted && outcome == Err(Stop::OutOfReach) && refine_all(false, budget).is_ok());
            return (is_refined, outcome);
        }
        let mut quickly =
            |counted| budget.attempt(allowance::OPTIONAL_TREE, |it| refine_all(counted, it)) == Ok(Some(()));
        (
            self.likes_tree
                && !self.family.has_unexpanded_assumptions()
                && clauses <= choice::OPTIONAL_TREE_CLAUSES
                && (quickly(counted) || quickly(false)),
            Ok(()),
        )
    }
}

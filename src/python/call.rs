//! One call from Python: the job that the command of that name would do.

use std::sync::Arc;
use std::time::Instant;

use super::request::{Request, named};
use crate::analysis::check::{self, Outcome};
use crate::analysis::pairs::ClosestPairs;
use crate::analysis::sweep::Sweep;
use crate::analysis::{self, Analysis, Options, supervise};
use crate::budget::Budget;
use crate::cli::choices::IdealName;
use crate::error::{Error, error};
use crate::family::Family;
use crate::input::{Input, Source};
use crate::ledger::{self, Ledger};
use crate::report::{Printable, export};

pub struct Call<'a> {
    request: &'a Request,
    options: &'a Options,
    source: &'a Source,
    start: Instant,
    /// It may stop the work.
    on_tick: &'a mut dyn FnMut(&Budget),
    /// On how the input was read.
    notes: Vec<String>,
}

/// The result, as JSON unless it is a script, and the notes.
pub fn run(
    command: &str,
    request: &Request,
    source: &Source,
    on_tick: &mut dyn FnMut(&Budget),
) -> Result<(String, Vec<String>), Error> {
    let options = &request.options()?;
    if request.state.is_some() && matches!(command, "pairs" | "basis" | "export" | "check") {
        return Err(error!("`{command}` keeps no `state`"));
    }
    let mut call = Call { request, options, source, start: Instant::now(), on_tick, notes: Vec::new() };
    let result = match command {
        "analyse" => call.analyse(false),
        "minimum_distance" => call.analyse(true),
        "sweep" => call.sweep(),
        "distribution" => call.distribution(),
        "pairs" => call.pairs(),
        "basis" => call.basis(),
        "export" => call.export(),
        "check" => call.check(),
        _ => Err(Error::bug(format!("there is no job `{command}`"))),
    };
    Ok((result?, call.notes))
}

impl Call<'_> {
    fn family(&mut self, takes_any_list: bool) -> Result<Family, Error> {
        let (input, set) = (Input::read(self.source, &self.request.overrides()?)?, &self.request.set);
        self.notes.extend(input.notes.iter().chain(input.family.doubts()).cloned());
        let family = if takes_any_list { input.family } else { input.into_family()? };
        self.request.objects.check(&family)?;
        if set.is_empty() { Ok(family) } else { family.set(&set.join(",")) }
    }

    /// Runs work in what is left of the time limit.
    fn supervised<T: Send>(
        &mut self,
        ledger: Option<Arc<Ledger>>,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let time_limit = self.options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        supervise(&Options { time_limit, ..self.options.clone() }, ledger, &mut self.on_tick, work)?
    }

    /// Runs a job with the saved state, if there is a folder for that.
    fn report<T: Printable + Send>(
        &mut self,
        asked: impl FnOnce() -> ledger::Request + Send,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> Result<String, Error> {
        let request = self.request;
        let read = |folder| {
            self.supervised(None, |budget| Ledger::read(folder, &asked(), None, &|| budget.check().is_ok()))
        };
        let ledger = request.state.as_deref().map(read).transpose()?.flatten().map(Arc::new);
        ledger.iter().try_for_each(|ledger| ledger.claim())?;
        let report = self.supervised(ledger.clone(), work)?;
        ledger.iter().try_for_each(|ledger| ledger.close()).map(|()| report.json())
    }

    fn analyse(&mut self, is_of_one_code: bool) -> Result<String, Error> {
        let (family, options) = (self.family(false)?.with_standard_generator(), self.options);
        if is_of_one_code {
            family.require_one_field("a minimum distance")?;
            family.require_single_code("a minimum distance")?;
        }
        let analysis = Analysis::new(&family, options)?;
        self.report(|| options.request("analyse", &family), |budget| analysis.run(budget))
    }

    fn sweep(&mut self) -> Result<String, Error> {
        let request @ Request { set, over, objects, .. } = self.request;
        let check = |family: &Family| objects.check(family);
        let mut sweep = Sweep::new(self.source, request.overrides()?, set, over, self.options)?;
        sweep.check = &check;
        if let Some(stop) =
            self.supervised(None, |budget| sweep.read(budget).map(|()| budget.check().err()))?
        {
            return Ok(sweep.so_far(stop).json());
        }
        self.notes.extend(sweep.doubts().cloned());
        self.report(|| sweep.request(), |budget| sweep.run(budget))
    }

    fn distribution(&mut self) -> Result<String, Error> {
        let (family, options) = (self.family(true)?.with_standard_generator(), self.options);
        family.check_distribution(options)?;
        let work = |budget: &Budget| analysis::distribution::run(&family, options, budget);
        self.report(|| options.request("distribution", &family), work)
    }

    fn pairs(&mut self) -> Result<String, Error> {
        let (family, mut json) = (self.family(true)?.with_standard_generator(), Vec::new());
        let pairs = ClosestPairs::new(&family, self.options.method)?;
        self.supervised(None, |budget| pairs.write(&mut json, true, budget).map_err(Error::bug))?;
        String::from_utf8(json).map_err(Error::bug)
    }

    fn basis(&mut self) -> Result<String, Error> {
        let Request { ideal, t, order, .. } = self.request;
        let ideal = named::<IdealName>(ideal, "ideal")?.and_then(|it| it.with(*t));
        let ideal = ideal
            .ok_or_else(|| error!("the `ideal` is `code`, or with a `t` above 0, `weight` or `distance`"))?;
        let order = named(order, "order")?.ok_or_else(|| error!("`order` is `lex` or `degrevlex`"))?;
        let family = self.family(true)?.with_standard_generator();
        family.require_polynomials("`basis`")?;
        self.supervised(None, |budget| Ok(analysis::basis::run(&family, ideal, order, budget)?.json()))
    }

    fn export(&mut self) -> Result<String, Error> {
        let system = named(&self.request.to, "to")?.ok_or_else(|| error!("`to` names a system"))?;
        let family = self.family(false)?;
        family.require_polynomials("`export`")?;
        self.notes.extend(export::omissions(&family));
        let unfinished = |stop| error!("there is no script, because {stop}");
        self.supervised(None, |budget| export::script(&family, system, budget).map_err(unfinished))
    }

    fn check(&mut self) -> Result<String, Error> {
        let (family, options) = (self.family(false)?, self.options);
        let expect = family.expect.as_ref().filter(|it| it.states_a_figure());
        let expect = expect.ok_or_else(|| check::nothing_expected("no part of the family"))?;
        family.check_method(options.method)?;
        let figures = self.supervised(None, |budget| Ok(check::run(&family, expect, options, budget)))?;
        serde_json::to_string(&Outcome::of(self.source.name.clone(), figures)).map_err(Error::bug)
    }
}

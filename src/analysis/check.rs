//! The job `check`: a family's `expect` block against its analysis.

use itertools::Itertools;
use serde::Serialize;

use super::reading::formulas;
use super::{Analysis, Options};
use crate::budget::{Budget, Limited, Stop};
use crate::count::Count;
use crate::error::{Error, error};
use crate::family::{Expect, ExpectedOptimum, Family};
use crate::report::{Formula, Printable, Report};

#[derive(Serialize)]
pub struct Figure {
    pub figure: String,
    pub expected: String,
    pub found: String,
}

impl Figure {
    pub fn holds(&self) -> bool {
        self.expected == self.found
    }
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Ok,
    Failed,
    Unreadable,
    Stopped,
    /// The analysis failed its own checks.
    Bug,
    /// A file in a folder that expects nothing.
    Skipped,
}

#[derive(Serialize)]
pub struct Outcome {
    pub file: String,
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    pub figures: Vec<Figure>,
}

impl Outcome {
    pub fn of(file: String, figures: Limited<Vec<Figure>>) -> Outcome {
        let (verdict, stopped, figures) = match figures {
            Ok(figures) if figures.iter().all(Figure::holds) => (Verdict::Ok, None, figures),
            Ok(figures) => (Verdict::Failed, None, figures),
            Err(stop) => (Verdict::Stopped, Some(stop), Vec::new()),
        };
        Outcome { file, verdict, stopped, figures }
    }
}

pub fn nothing_expected(who: &str) -> Error {
    error!("nothing was checked: {who} has an `expect` block with a figure")
        .help("add one, such as `expect: {min: 2, max: 5}`")
}

struct Checker<'a> {
    family: &'a Family,
    options: &'a Options,
    budget: &'a Budget,
    figures: Vec<Figure>,
}

/// Every figure that the block states, beside the one found.
pub fn run(family: &Family, expect: &Expect, options: &Options, budget: &Budget) -> Limited<Vec<Figure>> {
    let required = &Family { objective: None, ..family.clone() };
    let plain = &Family { requirement: None, ..required.clone() };
    let mut checker = Checker { family: plain, options, budget, figures: Vec::new() };
    if expect.needs_all_levels() {
        checker.all_levels(expect)?;
    }
    for (&t, expected) in &expect.at_least {
        let found =
            checker.analyse(Some(t), true)?.conditions.pop().and_then(|it| count(&it.members, &it.formula));
        checker.count(format!("members of distance at least {t}"), expected, found, "no count");
    }
    if let Some(expected) = &expect.members {
        let report = checker.analyse(Some(0), true)?;
        checker.count("members".into(), expected, count(&report.members, &report.formula), "no count");
    }
    if let Some(expected) = &expect.requirement {
        checker.family = required;
        let report = family.requirement.as_ref().map(|_| checker.analyse(None, true)).transpose()?;
        let found = report.and_then(|it| it.requirement).and_then(|it| count(&it.members, &it.formula));
        checker.count("members that meet the requirement".into(), expected, found, "no `require`");
    }
    if let Some(ExpectedOptimum { at_least, value, members }) = &expect.optimum {
        checker.family = family;
        let found = family.objective.as_ref().map(|_| checker.analyse(*at_least, false)).transpose()?;
        let (cost, count) = found.and_then(|it| it.optimum).map(|it| (it.value, it.members)).unzip();
        let otherwise = if cost.is_some() { "no members" } else { "no `minimise`" };
        checker.add("the least cost".into(), value, cost.flatten(), otherwise);
        members.iter().for_each(|it| {
            checker.count("members of the least cost".into(), it, count.clone().flatten(), otherwise)
        });
    }
    Ok(checker.figures)
}

impl Checker<'_> {
    fn analyse(&self, at_least: Option<usize>, counts: bool) -> Limited<Report> {
        let options = Options { at_least, counts, ..self.options.clone() };
        let report = Analysis::new(self.family, &options).and_then(|it| it.run(self.budget));
        let report = report.map_err(|error| self.budget.end_with(error))?;
        report.stopped().map_or(Ok(report), Err)
    }

    fn all_levels(&mut self, expect: &Expect) -> Limited<()> {
        let report =
            self.analyse(None, expect.strata.is_some() || self.family.field.domain.is_many_fields())?;
        let (min, max) = report.distance.map(|it| (it.min.to_string(), it.max.to_string())).unzip();
        expect.min.into_iter().for_each(|it| self.add("min".into(), it, min.clone(), "no members"));
        expect.max.into_iter().for_each(|it| self.add("max".into(), it, max.clone(), "no members"));
        if let Some(expected) = &expect.strata {
            let strata = || report.strata.iter().flatten();
            for distance in expected.keys().copied().chain(strata().map(|it| it.distance)).sorted().dedup() {
                let found = strata().find(|it| it.distance == distance);
                let found = found.map(|it| count(&it.members, &it.formula).unwrap_or("no count".into()));
                let none = Count::Number(0u8.into());
                self.count(
                    format!("members of distance {distance}"),
                    expected.get(&distance).unwrap_or(&none),
                    found,
                    "0",
                );
            }
        }
        if let Some(expected) = &expect.bad_primes {
            let best = report.conditions.last();
            let primes = best.map_or(Some(String::new()), |it| Some(it.bad_primes.as_ref()?.join(", ")));
            self.add(
                "bad primes".into(),
                expected.iter().join(", "),
                primes,
                "a condition on the parameters",
            );
        }
        Ok(())
    }

    fn count(&mut self, figure: String, expected: &Count, found: Option<String>, otherwise: &str) {
        let field = &self.family.field;
        let expected = match expected {
            Count::Number(number) => number.to_string(),
            Count::Formula(formula) if field.domain.is_many_fields() => {
                in_full(&formulas::write(formula, field))
            }
            Count::Formula(it) => {
                it.at(field, self.budget).map_or("no number in this field".into(), |it| it.to_string())
            }
        };
        self.add(figure, expected, found, otherwise);
    }

    fn add(&mut self, figure: String, expected: impl ToString, found: Option<String>, otherwise: &str) {
        let found = found.unwrap_or(otherwise.into());
        self.figures.push(Figure { figure, expected: expected.to_string(), found });
    }
}

/// Equal formulas have one standard form, and so one text.
fn count(members: &Option<String>, formula: &Option<Formula>) -> Option<String> {
    members.clone().or(formula.as_ref().map(in_full))
}

fn in_full(formula: &Formula) -> String {
    let names = formula.names.iter().map(|(name, meaning)| format!("{name}: {}", serde_json::json!(meaning)));
    [formula.count.clone()].into_iter().chain(names).join(", ")
}

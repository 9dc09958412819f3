//! The job `check`: a family's `expect` block against its analysis.

use itertools::Itertools;

use super::{Analysis, Options};
use crate::budget::{Budget, Limited, Stop};
use crate::count::Count;
use crate::family::{Expect, Family};
use crate::report::Report;

#[derive(serde::Serialize)]
pub struct Figure {
    pub figure: String,
    pub expected: String,
    pub found: String,
}

impl Figure {
    fn new(figure: String, expected: impl ToString, found: Option<impl ToString>, otherwise: &str) -> Figure {
        Figure {
            figure,
            expected: expected.to_string(),
            found: found.map_or(otherwise.to_string(), |it| it.to_string()),
        }
    }

    pub fn holds(&self) -> bool {
        self.expected == self.found
    }
}

/// Every figure that the block states, beside the one found.
pub fn run(family: &Family, expect: &Expect, options: &Options, budget: &Budget) -> Limited<Vec<Figure>> {
    let plain = Family { requirement: None, ..family.clone() };
    // Equal formulas have one standard form, and so one text.
    let count = |members: &Option<String>, formula: &Option<crate::report::Formula>| {
        members.clone().or(formula.as_ref().map(in_full))
    };
    let spelled = |count: &Count| match count {
        Count::Number(number) => number.to_string(),
        Count::Formula(formula) if !family.field.domain.is_many_fields() => {
            formula.at(&family.field, budget).map_or("no number in this field".into(), |it| it.to_string())
        }
        Count::Formula(formula) => in_full(&super::reading::formulas::write(formula, &family.field)),
    };
    let analyse = |family: &Family, at_least: Option<usize>, counts: bool| -> Limited<Report> {
        let options = Options { at_least, counts, ..options.clone() };
        let report = Analysis::new(family, &options)
            .and_then(|it| it.run(budget))
            .map_err(|error| budget.end_with(error))?;
        if report.complete { Ok(report) } else { Err(report.stopped.unwrap_or(Stop::OutOfReach)) }
    };
    let mut figures = Vec::new();
    if expect.needs_all_levels() {
        let report = analyse(&plain, None, expect.strata.is_some() || family.field.domain.is_many_fields())?;
        let (distance, strata) = (report.distance.as_ref(), report.strata.clone().unwrap_or_default());
        figures.extend(
            expect.min.map(|min| Figure::new("min".into(), min, distance.map(|it| it.min), "no members")),
        );
        figures.extend(
            expect.max.map(|max| Figure::new("max".into(), max, distance.map(|it| it.max), "no members")),
        );
        if let Some(expected) = &expect.strata {
            for distance in
                expected.keys().copied().chain(strata.iter().map(|it| it.distance)).sorted().dedup()
            {
                let found = strata
                    .iter()
                    .find(|it| it.distance == distance)
                    .map(|it| count(&it.members, &it.formula).unwrap_or("no count".into()));
                figures.push(Figure::new(
                    format!("members of distance {distance}"),
                    expected.get(&distance).map_or("0".into(), spelled),
                    found,
                    "0",
                ));
            }
        }
        if let Some(expected) = &expect.bad_primes {
            let primes = report
                .conditions
                .last()
                .map_or(Some(String::new()), |it| Some(it.bad_primes.as_ref()?.join(", ")));
            figures.push(Figure::new(
                "bad primes".into(),
                expected.iter().join(", "),
                primes,
                "a condition on the parameters",
            ));
        }
    }
    for (&t, expected) in &expect.at_least {
        let found = analyse(&plain, Some(t), true)?
            .conditions
            .pop()
            .and_then(|level| count(&level.members, &level.formula));
        figures.push(Figure::new(
            format!("members of distance at least {t}"),
            spelled(expected),
            found,
            "no count",
        ));
    }
    if let Some(expected) = &expect.members {
        let report = analyse(&plain, Some(0), true)?;
        figures.push(Figure::new(
            "members".into(),
            spelled(expected),
            count(&report.members, &report.formula),
            "no count",
        ));
    }
    if let Some(expected) = &expect.requirement {
        let found = family
            .requirement
            .as_ref()
            .map(|_| analyse(family, None, true))
            .transpose()?
            .and_then(|it| it.requirement);
        figures.push(Figure::new(
            "members that meet the requirement".into(),
            spelled(expected),
            found.and_then(|it| count(&it.members, &it.formula)),
            "no `require`",
        ));
    }
    Ok(figures)
}

fn in_full(formula: &crate::report::Formula) -> String {
    [formula.count.clone()]
        .into_iter()
        .chain(formula.names.iter().map(|(name, meaning)| format!("{name}: {}", serde_json::json!(meaning))))
        .join(", ")
}

//! The report of `sweep`: one analysis for each combination of values, in one table.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::document::{Block, Document, Line, math, text};
use super::phrases::{counted, grouped};
use super::{FORMAT, Member, Report};
use crate::budget::Stop;

/// One analysis for each combination of some values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SweepReport {
    format: u32,
    kind: String,
    name: String,
    /// Whether every row is here, and complete.
    pub complete: bool,
    /// Why the report is not complete.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    /// The rows that are left out, because the run was stopped before their families were read.
    #[serde(default, skip_serializing_if = "num_traits::Zero::is_zero")]
    unread: usize,
    /// The last value that is swept changes fastest.
    pub rows: Vec<SweepRow>,
}

/// One analysis of a sweep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SweepRow {
    /// The values that were swept.
    pub at: Member,
    /// The report of the family there.
    pub report: Arc<Report>,
}

const SHOWN_NOTES: usize = 4;

/// A figure that was not found.
const UNKNOWN: &str = "?";

impl SweepReport {
    /// `stop` is why some rows are `unread`, if any are.
    pub(crate) fn new(rows: Vec<SweepRow>, unread: usize, stop: Stop) -> SweepReport {
        let (name, stopped) = (
            rows.first().map(|row| row.report.subject.name.clone()).unwrap_or_default(),
            rows.iter()
                .filter_map(|row| row.report.stopped)
                .chain((unread > 0).then_some(stop))
                .min_by_key(|&it| it == Stop::OutOfReach),
        );
        SweepReport {
            format: FORMAT,
            kind: "sweep".into(),
            name,
            complete: unread == 0 && rows.iter().all(|row| row.report.complete),
            stopped,
            unread,
            rows,
        }
    }

    pub(super) fn without_rows(&self) -> SweepReport {
        SweepReport { kind: self.kind.clone(), name: self.name.clone(), rows: Vec::new(), ..*self }
    }

    /// The header and the rows, with counts in plain digits.
    pub(crate) fn table(&self) -> Vec<Vec<String>> {
        let is_single = self.rows.iter().all(|row| row.report.subject.parameters.is_empty());
        let cells = self.rows.iter().map(|row| cells(row, is_single)).collect_vec();
        let header = cells.iter().flatten().map(|cell| cell.0.clone()).unique().collect_vec();
        let line = |cells: &Vec<(String, String)>| {
            header
                .iter()
                .map(|name| {
                    cells.iter().find(|cell| cell.0 == *name).map_or(UNKNOWN.into(), |cell| cell.1.clone())
                })
                .collect()
        };
        [header.clone()].into_iter().chain(cells.iter().map(line)).collect()
    }

    pub(super) fn tell(&self, document: &mut Document) {
        document.push(Block::Title(self.name.clone()));
        let first = self.rows.first().map(|row| &row.report);
        first
            .and_then(|it| it.subject.description.as_ref())
            .into_iter()
            .for_each(|description| document.say(text(description)));
        first
            .and_then(|it| it.requirement.as_ref())
            .filter(|_| {
                self.rows.iter().map(|row| row.report.requirement.as_ref().map(|it| &it.asks)).all_equal()
            })
            .into_iter()
            .for_each(|it| document.say(text("Required: ").then(super::further::asks(it)).text(".")));
        let notes = self.rows.iter().flat_map(|row| &row.report.subject.notes).unique().map(text).collect();
        document.cut(notes, SHOWN_NOTES).into_iter().for_each(|note| document.say(note));
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        if self.unread > 0 {
            document.say(text(format!(
                "The table lacks {} that the run did not come to read.",
                counted(&self.unread.to_string(), "row")
            )));
        }
        let (mut table, swept) =
            (self.table().into_iter(), self.rows.first().map_or(0, |row| row.at.iter().count()));
        let cell = |(column, cell): (usize, String)| -> Line {
            match cell.bytes().all(|it| it.is_ascii_digit()) {
                true if column >= swept => text(grouped(&cell)),
                false if cell.contains(['^', '*']) => math(cell),
                _ => text(cell),
            }
        };
        let header = table.next().unwrap_or_default();
        document.push(Block::Table {
            numeric: header.len(),
            header,
            rows: table.map(|row| row.into_iter().enumerate().map(cell).collect()).collect(),
        });
    }
}

fn cells(SweepRow { at, report }: &SweepRow, is_single: bool) -> Vec<(String, String)> {
    let mut cells = at.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect_vec();
    let count = |members: &Option<String>, formula: &Option<super::Formula>| {
        members.clone().or(formula.as_ref().map(|it| it.count.clone()))
    };
    let verdict = |count: Option<String>| {
        if is_single { count.map(|it| if it == "0" { "no".into() } else { "yes".into() }) } else { count }
    };
    let (bounds, none) =
        (report.bounds.as_ref(), (report.members.as_deref() == Some("0")).then(|| "none".to_string()));
    let range =
        |low: usize, high: usize| if low == high { low.to_string() } else { format!("{low} to {high}") };
    let mut figures = vec![
        ("n".to_string(), Some(report.subject.n.to_string())),
        ("k".into(), Some(report.subject.k.to_string())),
    ];
    figures.extend((!is_single).then(|| ("members".into(), count(&report.members, &report.formula))));
    match (&report.requirement, report.at_least) {
        (Some(it), _) => figures.push(("requirement met".into(), verdict(count(&it.members, &it.formula)))),
        (None, Some(t)) => figures.push((
            format!("distance >= {t}"),
            verdict(report.condition(t).and_then(|it| count(&it.members, &it.formula))),
        )),
        (None, None) if is_single => {
            figures.push(("distance".into(), bounds.map(|it| range(it.all_at_least, it.none_above)).or(none)))
        }
        (None, None) => {
            let best = report.strata.iter().flatten().last().filter(|_| report.distance.is_some());
            figures.push((
                "least distance".into(),
                report.distance.as_ref().map(|it| it.min.to_string()).or(none.clone()),
            ));
            figures.push((
                "best distance".into(),
                bounds.map(|it| range(it.some_at_least, it.none_above)).or(none.clone()),
            ));
            figures
                .push(("members of it".into(), best.and_then(|it| count(&it.members, &it.formula)).or(none)));
        }
    }
    for (name, figure) in figures {
        let figure = figure.unwrap_or(UNKNOWN.into());
        // A swept size called k need not be the dimension.
        match at.get(&name) {
            Some(value) if value == figure => {}
            Some(_) => cells.push((format!("code's {name}"), figure)),
            None => cells.push((name, figure)),
        }
    }
    cells
}

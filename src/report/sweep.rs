//! The report of `sweep`: one analysis for each combination of values, in one table.

use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::answers::count_text;
use super::document::{Block, Document, Line, math, text};
use super::phrases::{counted, grouped};
use super::render::{Printable, json};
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
        let name = rows.first().map(|row| row.report.subject.name.clone()).unwrap_or_default();
        let stops = rows.iter().filter_map(|row| row.report.stopped).chain((unread > 0).then_some(stop));
        let stopped = stops.min_by_key(|&it| it == Stop::OutOfReach);
        let complete = unread == 0 && rows.iter().all(|row| row.report.complete);
        SweepReport { format: FORMAT, kind: "sweep".into(), name, complete, stopped, unread, rows }
    }
}

impl Printable for SweepReport {
    fn json(&self) -> String {
        let (kind, name) = (self.kind.clone(), self.name.clone());
        json::render_with(&SweepReport { kind, name, rows: Vec::new(), ..*self }, &self.rows)
    }

    fn stopped(&self) -> Option<Stop> {
        (!self.complete).then(|| self.stopped.unwrap_or(Stop::OutOfReach))
    }

    /// Its counts are in plain digits.
    fn table(&self) -> Vec<Vec<String>> {
        let is_single = self.rows.iter().all(|row| row.report.subject.parameters.is_empty());
        let rows = self.rows.iter().map(|row| cells(row, is_single)).collect_vec();
        let header = rows.iter().flat_map(IndexMap::keys).unique().cloned().collect_vec();
        let line = |cells: &IndexMap<String, String>| {
            header.iter().map(|name| cells.get(name).map_or(UNKNOWN.into(), String::clone)).collect()
        };
        [header.clone()].into_iter().chain(rows.iter().map(line)).collect()
    }

    fn tell(&self, document: &mut Document) {
        document.push(Block::Title(self.name.clone()));
        let description = self.rows.first().and_then(|row| row.report.subject.description.as_deref());
        description.into_iter().for_each(|it| document.say(it));
        let requirements = || self.rows.iter().map(|row| row.report.requirement.as_ref());
        if let Some(Some(first)) = requirements().next()
            && requirements().all(|it| it.is_some_and(|it| it.asks == first.asks))
        {
            document.say(text("Required: ").then(super::further::asks(first)).text("."));
        }
        let notes = self.rows.iter().flat_map(|row| &row.report.subject.notes).unique().map(text).collect();
        document.cut(notes, SHOWN_NOTES).into_iter().for_each(|note| document.say(note));
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        if self.unread > 0 {
            let rows = counted(self.unread, "row");
            document.say(format!("The table lacks {rows} that the run did not come to read."));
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
        let rows = table.map(|row| row.into_iter().enumerate().map(cell).collect()).collect();
        document.push(Block::Table { numeric: header.len(), header, rows });
    }
}

/// The cells of a row by their headings. Where every row `is_single`, a count is a yes or a no.
fn cells(SweepRow { at, report }: &SweepRow, is_single: bool) -> IndexMap<String, String> {
    let mut cells: IndexMap<_, _> =
        at.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    for (name, figure) in figures(report, is_single) {
        let figure = figure.unwrap_or(UNKNOWN.into());
        // A swept size called k need not be the dimension.
        let is_taken = at.get(&name).is_some_and(|value| value != figure);
        cells.insert(if is_taken { format!("code's {name}") } else { name }, figure);
    }
    cells
}

fn figures(report: &Report, is_single: bool) -> Vec<(String, Option<String>)> {
    let verdict = |count: String| {
        if !is_single {
            count
        } else if count == "0" {
            "no".into()
        } else {
            "yes".into()
        }
    };
    let (bounds, none) =
        (report.bounds.as_ref(), (report.members.as_deref() == Some("0")).then(|| "none".to_string()));
    let range =
        |low: usize, high: usize| if low == high { low.to_string() } else { format!("{low} to {high}") };
    let sizes = [("n", report.subject.n), ("k", report.subject.k)];
    let mut figures = sizes.map(|(name, size)| (name.to_string(), Some(size.to_string()))).to_vec();
    figures.extend((!is_single).then(|| ("members".into(), count_text(&report.members, &report.formula))));
    if let Some(it) = &report.requirement {
        figures.push(("requirement met".into(), count_text(&it.members, &it.formula).map(verdict)));
    } else if let Some(t) = report.at_least {
        let members = report.condition(t).and_then(|it| count_text(&it.members, &it.formula));
        figures.push((format!("distance >= {t}"), members.map(verdict)));
    } else if is_single {
        figures.push(("distance".into(), bounds.map(|it| range(it.all_at_least, it.none_above)).or(none)));
    } else {
        let best = report.strata.iter().flatten().last().filter(|_| report.distance.is_some());
        let of_a_family = [
            ("least distance", report.distance.as_ref().map(|it| it.min.to_string())),
            ("best distance", bounds.map(|it| range(it.some_at_least, it.none_above))),
            ("members of it", best.and_then(|it| count_text(&it.members, &it.formula))),
        ];
        figures.extend(of_a_family.map(|(name, figure)| (name.into(), figure.or(none.clone()))));
    }
    figures
}

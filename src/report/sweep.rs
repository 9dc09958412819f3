//! The report of `sweep`: one analysis for each combination of values, in one table.

use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::document::{Block, Document, Line, math, text};
use super::formulas::{definition, definitions};
use super::members::{Layout, settings};
use super::phrases::{counted, grouped, over};
use super::render::{Printable, json};
use super::table::{UNKNOWN, answer, figures};
use super::{FORMAT, Formula, Meaning, Member, Report};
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
const SHOWN_VALUES: usize = 20;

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
        self.tell_constants(document);
        let requirements = || self.rows.iter().map(|row| row.report.requirement.as_ref());
        if let Some(Some(first)) = requirements().next()
            && requirements().all(|it| it.is_some_and(|it| it.asks == first.asks))
        {
            document.say(text("Required: ").then(super::requirement::asks(first)).text("."));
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
        let legend = self.legend();
        if !legend.is_empty() {
            document.heading("Each formula counts the members over GF(q), where:");
            document.list(legend);
        }
    }
}

impl SweepReport {
    /// The field, the sizes and the fixed values, as far as they are not swept.
    fn tell_constants(&self, document: &mut Document) {
        let Some(SweepRow { at, report }) = self.rows.first() else { return };
        let (subject, subjects) = (&report.subject, || self.rows.iter().map(|row| &row.report.subject));
        let is_swept = |name: &str| at.get(name).is_some();
        let is_one_size =
            |&(name, size): &(&str, &str)| subjects().all(|it| it.sizes.get(name) == Some(size));
        let is_one_value =
            |&(name, value): &(&str, &str)| subjects().all(|it| it.fixed.get(name) == Some(value));
        let (common, varying): (Vec<_>, Vec<_>) =
            subject.fixed.iter().filter(|it| !is_swept(it.0)).partition(is_one_value);
        let fixed = Member::new(common.into_iter().map(|(name, value)| (name.into(), value.into())));
        let modulus = subject.modulus.as_ref().map(|it| text(", where ").math(format!("{it} = 0")));
        let field = (!is_swept("field")).then(|| over(subject).then(modulus.unwrap_or_default()));
        let parts = [
            ("Over ", field.unwrap_or_default()),
            ("Sizes: ", settings(subject.sizes.iter().filter(|it| !is_swept(it.0)).filter(is_one_size))),
            ("Fixed: ", Layout::settings_of(&fixed, subject)),
        ];
        let sentences =
            parts.into_iter().filter(|it| !it.1.0.is_empty()).map(|(lead, it)| text(lead).then(it).text("."));
        let sentences = sentences.collect_vec();
        if !sentences.is_empty() {
            document.say(Line::joined(sentences, " "));
        }
        // A value such as -1 is another residue in each field.
        for (name, _) in varying {
            let values = subjects().map(|it| math(it.fixed.get(name).unwrap_or(UNKNOWN))).collect();
            let values = Line::joined(document.cut(values, SHOWN_VALUES), ", ");
            document.say(text("Fixed, row by row: ").math(name).text(" = ").then(values).text("."));
        }
    }

    /// What the names in the table's formulas mean. Each formula numbers its own, so they may differ by cell.
    fn legend(&self) -> Vec<Line> {
        let mut meanings: IndexMap<&String, Vec<(&Meaning, String)>> = IndexMap::new();
        for SweepRow { at, report } in &self.rows {
            for (column, formula) in shown_formulas(report) {
                let used = formula.count.split(|it: char| !it.is_alphanumeric()).collect_vec();
                for (name, meaning) in formula.names.iter().filter(|it| used.contains(&&it.0[..])) {
                    meanings
                        .entry(name)
                        .or_default()
                        .push((meaning, format!("under \"{column}\" at {at}, ")));
                }
            }
        }
        let (common, varying): (Vec<_>, Vec<_>) =
            meanings.into_iter().partition(|it| it.1.iter().map(|it| it.0).all_equal());
        let by_cell = varying.into_iter().flat_map(|(name, uses)| {
            uses.into_iter().map(move |(meaning, cell)| text(cell).then(definition(name, meaning)))
        });
        definitions(common.iter().map(|(name, uses)| (*name, uses[0].0))).into_iter().chain(by_cell).collect()
    }
}

fn shown_formulas(report: &Report) -> impl Iterator<Item = (String, &Formula)> {
    let (heading, _, formula) = answer(report);
    let all = report.formula.as_ref().filter(|_| !report.subject.parameters.is_empty());
    let cells = [("members".into(), all), (heading, formula.as_ref())];
    cells.into_iter().filter_map(|(heading, formula)| Some((heading, formula?)))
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

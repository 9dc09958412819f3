//! The formats.

mod csv;
mod dot;
mod formula;
mod html;
pub(super) mod json;
mod latex;
mod markup;
mod svg;
pub(super) mod text;

use crate::budget::Stop;
use crate::error::{Error, error};

use super::document::Document;

use super::{DistributionReport, Report, SweepReport, narrative, table};

/// How a report is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, with long parts left out.
    Text,
    /// Everything, for programs and for saving.
    Json,
    /// A fragment for a paper; it needs no packages.
    Latex,
    /// One page that works offline.
    Html,
    /// The case tree, for Graphviz.
    Dot,
    /// The table of a sweep, of the strata or of a distribution, for a spreadsheet.
    Csv,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// Whether every clause is written out, and text keeps long parts whole as the other formats do.
    pub full: bool,
    pub colour: bool,
}

pub trait Printable {
    fn tell(&self, document: &mut Document);
    fn json(&self) -> String;

    /// Why it is not complete, if it is not.
    fn stopped(&self) -> Option<Stop>;

    /// `None` if there is no tree to draw.
    fn dot(&self) -> Option<String> {
        None
    }

    /// The header and the rows of its table, if it has one.
    fn table(&self) -> Vec<Vec<String>> {
        Vec::new()
    }

    /// For a report of any kind, of which some have no table.
    fn print_or_refuse(&self, style: Style) -> Result<String, Error> {
        match self.print(style) {
            text if text.is_empty() => Err(error!("this report has no table").help("choose another format")),
            text => Ok(text),
        }
    }

    fn print(&self, style: Style) -> String {
        let blocks = |full: bool| {
            let mut document = Document { blocks: Vec::new(), full, expands: style.full };
            self.tell(&mut document);
            document.blocks
        };
        match style.format {
            Format::Text => text::render(&blocks(style.full), style.colour),
            Format::Latex => latex::render(&blocks(true)),
            Format::Html => html::render(&blocks(true)),
            Format::Json => self.json(),
            Format::Csv => csv::render(&self.table()),
            Format::Dot => self
                .dot()
                .unwrap_or_else(|| "digraph cases {\n  label=\"This report has no case tree.\"\n}\n".into()),
        }
    }
}

impl Report {
    /// The report in a format. [`Format::Dot`] needs [`Options::tree`](crate::Options::tree).
    pub fn render(&self, format: Format) -> String {
        self.print(Style { format, full: false, colour: false })
    }
}

impl DistributionReport {
    /// The report in a format other than [`Format::Dot`], which has nothing to show.
    pub fn render(&self, format: Format) -> String {
        self.print(Style { format, full: false, colour: false })
    }
}

impl SweepReport {
    /// The report in a format other than [`Format::Dot`], which has nothing to show.
    pub fn render(&self, format: Format) -> String {
        self.print(Style { format, full: false, colour: false })
    }
}

impl Printable for Report {
    fn tell(&self, document: &mut Document) {
        narrative::tell(self, document);
    }

    fn json(&self) -> String {
        json::render(self)
    }

    fn stopped(&self) -> Option<Stop> {
        (!self.complete).then(|| self.stopped.unwrap_or(Stop::OutOfReach))
    }

    fn table(&self) -> Vec<Vec<String>> {
        table::of_analysis(self)
    }

    fn dot(&self) -> Option<String> {
        self.tree.as_ref().map(|nodes| dot::render(&self.subject, nodes))
    }
}

/// Text without the characters that could steer a terminal or end a line.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

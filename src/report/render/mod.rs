//! The formats.

mod csv;
mod dot;
mod formula;
mod html;
mod json;
mod latex;
mod markup;
mod svg;
mod text;

use super::basis::BasisReport;
use super::distribution::DistributionReport;
use super::document::Document;
use super::sweep::SweepReport;
use super::{Report, narrative};

/// How a report is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, with long parts cut.
    Text,
    /// Everything, for programs and for saving.
    Json,
    /// A fragment for a paper; it needs no packages.
    Latex,
    /// One page that works offline.
    Html,
    /// The case tree, for Graphviz.
    Dot,
    /// The table of a sweep, or of the strata, for a spreadsheet.
    Csv,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    /// Whether text keeps long parts whole, as the other formats do.
    pub full: bool,
    pub colour: bool,
}

pub trait Printable {
    fn tell(&self, document: &mut Document);
    fn json(&self) -> String;

    /// `None` if there is no tree to draw.
    fn dot(&self) -> Option<String> {
        None
    }

    /// The header and the rows of its table.
    fn table(&self) -> Vec<Vec<String>> {
        Vec::new()
    }

    fn print(&self, style: Style) -> String {
        let blocks = |full: bool| {
            let mut document = Document { blocks: Vec::new(), full };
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
    /// The report in a format other than [`Format::Dot`] and [`Format::Csv`], which have nothing to show.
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

    fn table(&self) -> Vec<Vec<String>> {
        let row = |it: &super::Stratum| {
            vec![
                it.distance.to_string(),
                it.members.clone().or(it.formula.as_ref().map(|it| it.count.clone())).unwrap_or_default(),
                it.example.to_string(),
            ]
        };
        [["distance", "members", "example"].map(String::from).into()]
            .into_iter()
            .chain(self.strata.iter().flatten().map(row))
            .collect()
    }

    fn dot(&self) -> Option<String> {
        self.tree.as_ref().map(|nodes| dot::render(&self.subject, nodes))
    }
}

impl Printable for DistributionReport {
    fn tell(&self, document: &mut Document) {
        DistributionReport::tell(self, document);
    }

    fn json(&self) -> String {
        json::render(self)
    }
}

impl Printable for SweepReport {
    fn tell(&self, document: &mut Document) {
        SweepReport::tell(self, document);
    }

    fn json(&self) -> String {
        json::render_with(&self.without_rows(), &self.rows)
    }

    fn table(&self) -> Vec<Vec<String>> {
        SweepReport::table(self)
    }
}

impl Printable for BasisReport {
    fn tell(&self, document: &mut Document) {
        BasisReport::tell(self, document);
    }

    fn json(&self) -> String {
        json::render(self)
    }
}

/// Text without the characters that could steer a terminal or end a line.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

//! The report of `basis`.

use serde::{Deserialize, Serialize};

use super::document::{Document, Line, left_out, math, text};
use super::phrases::{conjunction, counted};
use super::render::{Printable, json};
use super::{Clause, Member, Subject};
use crate::budget::Stop;

const SHOWN_SEGMENTS: usize = 20;
const SHOWN_ELEMENTS: usize = 30;

#[derive(Serialize, Deserialize)]
pub struct BasisReport {
    format: u32,
    kind: String,
    #[serde(flatten)]
    subject: Subject,
    ideal: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    t: Option<usize>,
    order: String,
    /// The least first.
    pub variables: Vec<String>,
    pub complete: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    /// For a single code, these two repeat its one segment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub basis: Option<Vec<String>>,
    pub segments: Vec<Segment>,
}

/// Members at which the same polynomials specialise to a Gröbner basis.
#[derive(Serialize, Deserialize)]
pub struct Segment {
    pub all_of: Vec<Clause>,
    pub members: String,
    pub example: Member,
    pub points: String,
    pub basis: Vec<String>,
}

impl BasisReport {
    pub fn blank(subject: Subject, ideal: &str, t: Option<usize>, order: &str) -> BasisReport {
        BasisReport {
            format: super::FORMAT,
            kind: "basis".into(),
            subject,
            ideal: ideal.into(),
            t,
            order: order.into(),
            variables: Vec::new(),
            complete: false,
            stopped: None,
            points: None,
            basis: None,
            segments: Vec::new(),
        }
    }
}

impl Printable for BasisReport {
    fn json(&self) -> String {
        json::render(self)
    }

    fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    fn tell(&self, document: &mut Document) {
        document.introduce(&self.subject, None, false);
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        if self.segments.is_empty() {
            return if self.complete {
                document.heading("The family has no members.")
            };
        }
        let ideal = match (&self.ideal[..], self.t) {
            ("weight", Some(t)) => math(format!("W^{t}")),
            (_, Some(t)) => math(format!("I^{t}")),
            (_, None) => math("I(C)"),
        };
        let order = text(format!("In {} order with ", self.order)).math(self.variables.join(" < ")).text(".");
        if let Some((basis, points)) = self.basis.as_ref().zip(self.points.as_ref()) {
            let size = format!(", which has {}", counted(points, "point"));
            document.heading(text("The reduced Gröbner basis of ").then(ideal).text(size));
            document.say(order);
            return document.list(basis.iter().map(math).collect());
        }
        let (total, shown) = (self.segments.len(), document.shown(self.segments.len(), SHOWN_SEGMENTS));
        let size = format!(", in {}", counted(total, "segment"));
        document.heading(text("A comprehensive Gröbner system of ").then(ideal).text(size));
        document.say(order);
        for (number, segment) in (1..).zip(&self.segments[..shown]) {
            let (members, points) = (counted(&segment.members, "member"), counted(&segment.points, "point"));
            document.heading(format!("Segment {number}: {members}, with {points}"));
            document.say(Line::joined([text("Where:"), conjunction(&segment.all_of)], " "));
            document.list(document.cut(segment.basis.iter().map(math).collect(), SHOWN_ELEMENTS));
        }
        if shown < total {
            document.heading(left_out(total - shown));
        }
    }
}

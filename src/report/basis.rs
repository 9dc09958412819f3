//! The report of `basis`.

use serde::{Deserialize, Serialize};

use super::document::{Block, Document, Line, left_out, math, text};
use super::phrases::{conjunction, counted};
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
    pub fn blank(format: u32, subject: Subject, ideal: &str, t: Option<usize>, order: &str) -> BasisReport {
        let (variables, complete, stopped, points, basis, segments) = Default::default();
        let (kind, ideal, order) = ("basis".into(), ideal.into(), order.into());
        BasisReport {
            format,
            kind,
            subject,
            ideal,
            t,
            order,
            variables,
            complete,
            stopped,
            points,
            basis,
            segments,
        }
    }

    pub(super) fn tell(&self, document: &mut Document) {
        document.introduce(&self.subject, None, false);
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        if self.segments.is_empty() {
            return if self.complete {
                document.push(Block::Heading(text("The family has no members.")))
            };
        }
        let ideal = match (&self.ideal[..], self.t) {
            ("weight", Some(t)) => math(format!("W^{t}")),
            (_, Some(t)) => math(format!("I^{t}")),
            (_, None) => math("I(C)"),
        };
        let order = text(format!("In {} order with ", self.order)).math(self.variables.join(" < ")).text(".");
        if let Some((basis, points)) = self.basis.as_ref().zip(self.points.as_ref()) {
            document.push(Block::Heading(
                text("The reduced Gröbner basis of ")
                    .then(ideal)
                    .text(format!(", which has {}", counted(points, "point"))),
            ));
            document.say(order);
            return document.push(Block::Items(basis.iter().map(math).collect()));
        }
        let (total, shown) = (self.segments.len(), document.shown(self.segments.len(), SHOWN_SEGMENTS));
        document.push(Block::Heading(
            text("A comprehensive Gröbner system of ")
                .then(ideal)
                .text(format!(", in {}", counted(&total.to_string(), "segment"))),
        ));
        document.say(order);
        for (number, segment) in (1..).zip(&self.segments[..shown]) {
            let (members, points) = (counted(&segment.members, "member"), counted(&segment.points, "point"));
            document.push(Block::Heading(text(format!("Segment {number}: {members}, with {points}"))));
            document.say(Line::joined([text("Where:"), conjunction(&segment.all_of)], " "));
            document
                .push(Block::Items(document.cut(segment.basis.iter().map(math).collect(), SHOWN_ELEMENTS)));
        }
        if shown < total {
            document.push(Block::Heading(left_out(total - shown)));
        }
    }
}

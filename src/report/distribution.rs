//! The report of `distribution`.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::conditions::{FROM_MEMBERS, TOO_MANY_MEMBERS};
use super::document::{Block, Document, Line, left_out, text};
use super::phrases::{self, conjunction, counted, grouped, tuple};
use super::{Clause, Member, Subject};
use crate::budget::Stop;
use crate::eliminate::Method;

const SHOWN_CASES: usize = 20;
const SHOWN_ALTERNATIVES: usize = 6;
const SHOWN_VALUES: usize = 12;

/// The weight and distance distributions of a code, or the members of a family sorted by them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistributionReport {
    format: u32,
    kind: String,
    /// The family. In JSON its fields stand beside the others.
    #[serde(flatten)]
    pub subject: Subject,
    method: Method,
    /// Whether all that was asked for is here.
    pub complete: bool,
    /// Why the report is not complete.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    /// For a single code: its number of messages.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub words: Option<String>,
    /// For a single code: whether it is linear.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub linear: Option<bool>,
    /// What [`Options::invariance`](crate::Options::invariance) asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance_invariant: Option<bool>,
    /// For a single code: its distributions. In JSON their fields stand beside the others.
    #[serde(flatten)]
    pub counts: Option<DistributionCounts>,
    /// For a family: its number of members.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub members: Option<String>,
    /// For a family: each pair of distributions that occurs, by rising distance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cases: Option<Vec<DistributionCase>>,
}

/// The two distributions of one code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistributionCounts {
    /// `None` for a single word.
    pub distance: Option<usize>,
    /// For each weight from 0, the messages whose word has it.
    pub weights: Vec<String>,
    /// For each distance from 0, the unordered pairs of messages whose words are at it.
    pub pairs: Vec<String>,
}

/// The members that share both distributions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistributionCase {
    /// Those distributions.
    #[serde(flatten)]
    pub counts: DistributionCounts,
    /// How many members have them.
    pub members: String,
    /// One of them.
    pub example: Member,
    /// A member has them exactly when all clauses of one of these lists hold. `None` if there are too many.
    pub any_of: Option<Vec<Vec<Clause>>>,
    /// The members themselves, where that is shorter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<Vec<String>>>,
    /// Whether the members were looked at one by one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub from_members: bool,
}

impl DistributionReport {
    pub(crate) fn blank(subject: Subject, method: Method) -> DistributionReport {
        let (complete, stopped, words, linear, distance_invariant, counts, members, cases) =
            Default::default();
        let (format, kind) = (super::FORMAT, "distribution".into());
        DistributionReport {
            format,
            kind,
            subject,
            method,
            complete,
            stopped,
            words,
            linear,
            distance_invariant,
            counts,
            members,
            cases,
        }
    }

    pub(super) fn tell(&self, document: &mut Document) {
        document.introduce(&self.subject, self.members.as_deref(), self.linear == Some(true));
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        if let Some(counts) = &self.counts {
            self.tell_of_code(counts, document);
        }
        let Some(cases) = &self.cases else { return };
        let (shown, number) =
            (document.shown(cases.len(), SHOWN_CASES), counted(&cases.len().to_string(), "case"));
        document.push(Block::Heading(text(format!(
            "By weight and distance distribution: {number}{}.",
            if self.complete { "" } else { " so far" }
        ))));
        (1..).zip(&cases[..shown]).for_each(|(number, class)| self.tell_of_class(number, class, document));
        if shown < cases.len() {
            document.push(Block::Heading(left_out(cases.len() - shown)));
        }
    }

    fn tell_of_code(&self, counts: &DistributionCounts, document: &mut Document) {
        let words = counted(
            self.words.as_deref().unwrap_or("?"),
            if counts.distance == Some(0) { "message" } else { "word" },
        );
        document.push(Block::Heading(text(
            counts.distance.map_or(format!("{words}."), |it| format!("{words}, at distance {it}.")),
        )));
        let property = |value: Option<bool>, name: &str| {
            value.map(|it| text(format!("The code is {}{name}.", if it { "" } else { "not " })))
        };
        let properties = property(self.linear, "linear")
            .into_iter()
            .chain(property(self.distance_invariant, "distance-invariant"));
        document.say(Line::joined(properties, " "));
        let rows = counts
            .weights
            .iter()
            .zip(&counts.pairs)
            .enumerate()
            .filter(|(_, (words, pairs))| *words != "0" || *pairs != "0");
        let rows = rows
            .map(|(i, (words, pairs))| vec![text(i), text(grouped(words)), text(grouped(pairs))])
            .collect();
        document.push(Block::Table {
            header: ["i", "words of weight i", "pairs at distance i"].map(String::from).into(),
            rows,
            numeric: 3,
        });
    }

    fn tell_of_class(&self, number: usize, class: &DistributionCase, document: &mut Document) {
        let distance = class.counts.distance.map_or(String::new(), |it| format!(", of distance {it}"));
        document.push(Block::Heading(text(format!(
            "Case {number}: {}{distance}",
            counted(&class.members, "member")
        ))));
        let sparse = |counts: &[String]| {
            counts.iter().enumerate().filter(|it| it.1 != "0").map(|(i, it)| format!("{i}: {it}")).join(", ")
        };
        document.say(text(format!("Words by weight: {}.", sparse(&class.counts.weights))));
        document.say(text(format!("Pairs by distance: {}.", sparse(&class.counts.pairs))));
        document.say(text("Example: ").then(phrases::member(&class.example)).text("."));
        let (lead, items) = match (&class.values, &class.any_of) {
            (Some(values), _) => {
                let listed = Line::joined(
                    document.cut(values.iter().map(|it| tuple(it)).collect(), SHOWN_VALUES),
                    ", ",
                );
                (
                    text("Exactly when ").then(tuple(&self.subject.parameters)).text(" is one of:"),
                    vec![listed],
                )
            }
            (None, Some(any_of)) => {
                let lead = text(if any_of.len() == 1 {
                    "Exactly when:"
                } else {
                    "Exactly when one of these holds:"
                });
                (
                    lead,
                    document
                        .cut(any_of.iter().map(|all_of| conjunction(all_of)).collect(), SHOWN_ALTERNATIVES),
                )
            }
            (None, None) if class.from_members => return document.say(text(TOO_MANY_MEMBERS)),
            (None, None) => {
                return document.say(text("The condition is long; raise --max-clauses to get it."));
            }
        };
        if class.from_members {
            document.say(text(FROM_MEMBERS));
        }
        document.say(lead);
        document.push(Block::Items(items));
    }
}

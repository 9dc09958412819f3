//! The report of `distribution`.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::conditions::{FROM_MEMBERS, TOO_MANY_CLAUSES, TOO_MANY_MEMBERS};
use super::document::{Block, Document, Line, left_out, text};
use super::members::{Layout, in_brief};
use super::phrases::{conjunction, counted, grouped};
use super::render::{Printable, json};
use super::{Clause, Member, Polynomial, SideWeights, Subject};
use crate::budget::Stop;
use crate::eliminate::Method;

const WORDS: &str = "words of weight i";
const PAIRS: &str = "pairs at distance i";
const OPERATORS: [&str; 3] = ["logical operators of weight i", "of type X alone", "of type Z alone"];

const SHOWN_CASES: usize = 20;
const SHOWN_ALTERNATIVES: usize = 6;
const SHOWN_VALUES: usize = 12;

/// A short report leaves out a condition of more characters than this.
const LONG_CONDITION: usize = 600;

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
    /// The weight at which the counts end, if [`Options::up_to`](crate::Options::up_to) gave one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub up_to: Option<usize>,
    /// For a single classical code: its number of messages.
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
    /// For a single CSS code: its logical operators of each type alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quantum: Option<SideWeights>,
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
    /// `None` for a single word, and where the counts end below the distance.
    pub distance: Option<usize>,
    /// For each weight from 0, the messages whose word has it. Of a quantum code: the logical operators
    /// that are no stabilisers, up to phase.
    pub weights: Vec<String>,
    /// For each distance from 0, the unordered pairs of messages whose words are at it. Empty for a quantum
    /// code.
    pub pairs: Vec<String>,
}

/// The members that share both distributions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistributionCase {
    /// The distributions that they share.
    #[serde(flatten)]
    pub counts: DistributionCounts,
    /// How many members have them.
    pub members: String,
    /// One of them.
    pub example: Member,
    /// In a `polynomial` family: that of the example.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polynomial: Option<Polynomial>,
    /// A member has them exactly when all clauses of one of these lists hold. `None` if there are too many.
    pub any_of: Option<Vec<Vec<Clause>>>,
    /// The members themselves, where that is shorter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<Vec<String>>>,
    /// In a `polynomial` family: that of each of the `values`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub polynomials: Vec<Polynomial>,
    /// Whether the members were looked at one by one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub from_members: bool,
}

impl DistributionReport {
    pub(crate) fn blank(subject: Subject, method: Method) -> DistributionReport {
        DistributionReport {
            format: super::FORMAT,
            kind: "distribution".into(),
            subject,
            method,
            complete: false,
            stopped: None,
            up_to: None,
            words: None,
            linear: None,
            distance_invariant: None,
            counts: None,
            quantum: None,
            members: None,
            cases: None,
        }
    }
}

impl Printable for DistributionReport {
    fn json(&self) -> String {
        json::render(self)
    }

    fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// A row for each weight; of a family, for each case and weight.
    fn table(&self) -> Vec<Vec<String>> {
        let names = match (&self.subject.quantum_form, &self.quantum) {
            (None, _) => &[WORDS, PAIRS][..],
            (Some(_), None) => &OPERATORS[..1],
            (Some(_), Some(_)) => &OPERATORS[..],
        };
        let rows = |lead: &[String], counts: &DistributionCounts| {
            let sides = self.quantum.iter().flat_map(|it| [&it.x, &it.z]);
            let columns = [&counts.weights, &counts.pairs].into_iter().chain(sides).collect_vec();
            let cells = |i: usize| columns.iter().filter_map(move |it| it.get(i).cloned());
            let row = |i: usize| lead.iter().cloned().chain([i.to_string()]).chain(cells(i)).collect_vec();
            (0..counts.weights.len()).map(row).collect_vec()
        };
        let of_case = |(number, case): (usize, &DistributionCase)| {
            rows(&[number.to_string(), case.members.clone(), case.example.to_string()], &case.counts)
        };
        let lead = self.cases.iter().flat_map(|_| ["case", "members", "example"]);
        let header = lead.chain(["i"]).chain(names.iter().copied()).map(String::from).collect();
        let of_family = (1..).zip(self.cases.iter().flatten()).flat_map(of_case);
        [header].into_iter().chain(self.counts.iter().flat_map(|it| rows(&[], it))).chain(of_family).collect()
    }

    fn tell(&self, document: &mut Document) {
        document.introduce(&self.subject, self.members.as_deref(), self.linear == Some(true));
        if !self.complete {
            document.admit_stop(self.stopped);
        }
        match &self.counts {
            Some(counts) if self.subject.quantum_form.is_some() => self.tell_of_operators(counts, document),
            Some(counts) => self.tell_of_code(counts, document),
            None => {}
        }
        let Some(cases) = &self.cases else { return };
        let (shown, so_far) =
            (document.shown(cases.len(), SHOWN_CASES), if self.complete { "" } else { " so far" });
        let by = if self.subject.quantum_form.is_some() {
            "the weights of logical operators"
        } else {
            "weight and distance distribution"
        };
        document.heading(format!(
            "By {by}{}: {}{so_far}.",
            self.up_to.map_or(String::new(), |most| format!(", up to {most}")),
            counted(cases.len(), "case")
        ));
        (1..).zip(&cases[..shown]).for_each(|(number, class)| self.tell_of_class(number, class, document));
        if shown < cases.len() {
            document.heading(left_out(cases.len() - shown));
        }
    }
}

/// Some lists of counts side by side, without the weights at which all are 0.
fn table(columns: Vec<(&str, &Vec<String>)>, document: &mut Document) {
    let row = |i: usize| {
        let counts = columns.iter().map(|it| it.1.get(i)).collect::<Option<Vec<_>>>()?;
        let is_shown = counts.iter().any(|it| *it != "0");
        is_shown
            .then(|| [text(i)].into_iter().chain(counts.into_iter().map(|it| text(grouped(it)))).collect())
    };
    let header = ["i"].into_iter().chain(columns.iter().map(|it| it.0)).map(String::from).collect();
    let rows = (0..columns[0].1.len()).filter_map(row).collect();
    document.push(Block::Table { header, rows, numeric: 1 + columns.len() });
}

impl DistributionReport {
    fn tell_of_code(&self, counts: &DistributionCounts, document: &mut Document) {
        let noun = if counts.distance == Some(0) { "message" } else { "word" };
        let words = counted(self.words.as_deref().unwrap_or("?"), noun);
        let size = match (counts.distance, self.up_to) {
            (Some(distance), Some(most)) => {
                format!("The distance is {distance}. The counts go up to {most}.")
            }
            (None, Some(most)) => format!("No two words are at distance {most} or less."),
            (Some(distance), None) => format!("{words}, at distance {distance}."),
            (None, None) => format!("{words}."),
        };
        let lightest = counts.weights.iter().skip(1).position(|it| it != "0").map(|at| at + 1);
        match lightest.zip(counts.weights.first()).filter(|it| self.linear == Some(true) && it.1 != "1") {
            Some((lightest, times)) => {
                document.heading(format!("The rows span a code of distance {lightest}."));
                let times = grouped(times);
                document.say(format!(
                    "They are dependent: the table is of {words}, and has each word {times} times."
                ));
            }
            None => document.heading(size),
        }
        let property = |(holds, name): (Option<bool>, &str)| {
            Some(text(format!("The code is {}{name}.", if holds? { "" } else { "not " })))
        };
        let properties = [(self.linear, "linear"), (self.distance_invariant, "distance-invariant")];
        document.say(Line::joined(properties.into_iter().filter_map(property), " "));
        // Of a long linear code, the pairs are only the words times a long number.
        let pairs =
            Some((PAIRS, &counts.pairs)).filter(|_| self.up_to.is_none() || self.linear != Some(true));
        table([(WORDS, &counts.weights)].into_iter().chain(pairs).collect(), document);
    }

    fn tell_of_operators(&self, counts: &DistributionCounts, document: &mut Document) {
        document.heading(match (counts.distance, self.up_to) {
            (Some(distance), Some(most)) => {
                format!("The distance is {distance}. The counts go up to {most}.")
            }
            (Some(distance), None) => format!("The distance is {distance}."),
            (None, Some(most)) if self.subject.k > 0 => {
                format!("No logical operator has weight {most} or less.")
            }
            (None, _) => "Every operator that commutes with the checks is a stabiliser.".into(),
        });
        if counts.distance.is_some() {
            document.say("Operators are counted up to phase, and without the stabilisers.");
            let sides = self.quantum.iter().flat_map(|it| [&it.x, &it.z]);
            table(OPERATORS.into_iter().zip([&counts.weights].into_iter().chain(sides)).collect(), document);
        }
    }

    fn tell_of_class(&self, number: usize, class: &DistributionCase, document: &mut Document) {
        let distance = class.counts.distance.map_or(String::new(), |it| format!(", of distance {it}"));
        document.heading(format!("Case {number}: {}{distance}", counted(&class.members, "member")));
        let sparse = |counts: &[String]| {
            counts.iter().enumerate().filter(|it| it.1 != "0").map(|(i, it)| format!("{i}: {it}")).join(", ")
        };
        let lists = match self.subject.quantum_form {
            Some(_) => vec![("Logical operators by weight", &class.counts.weights)],
            None => {
                vec![("Words by weight", &class.counts.weights), ("Pairs by distance", &class.counts.pairs)]
            }
        };
        for (name, counts) in lists.into_iter().map(|(name, counts)| (name, sparse(counts))) {
            document.say(format!("{name}: {}.", if counts.is_empty() { "none" } else { &counts }));
        }
        let layout = Layout::of(&self.subject);
        if class.members == "1" {
            return document.say(
                text("That member: ")
                    .then(layout.member(&class.example, class.polynomial.as_ref()))
                    .text("."),
            );
        } else if class.values.is_none() {
            document.say(layout.example(&class.example, class.polynomial.as_ref()));
        }
        let is_one_of = |what: Line, all: Vec<Line>, document: &Document| {
            let all = Line::joined(document.cut(all, SHOWN_VALUES), ", ");
            (text("Exactly when ").then(what).text(" is one of:"), vec![all])
        };
        let characters = |any_of: &[Vec<Clause>]| {
            any_of
                .iter()
                .take(SHOWN_ALTERNATIVES)
                .flatten()
                .flat_map(|it| &it.of)
                .map(String::len)
                .sum::<usize>()
        };
        let (lead, items) = match (&class.values, &class.any_of) {
            (Some(_), _) if layout.polynomial_suffices && !class.polynomials.is_empty() => {
                let (what, all) = in_brief(&class.polynomials.iter().collect_vec());
                is_one_of(text(what), all, document)
            }
            (Some(values), _) => {
                is_one_of(layout.tuple(), values.iter().map(|it| layout.point(it)).collect(), document)
            }
            (None, Some(any_of)) if !document.full && characters(any_of) > LONG_CONDITION => {
                let clauses = counted(any_of.iter().map(Vec::len).sum::<usize>(), "clause");
                return document.say(format!("Too long to show here: --full shows its {clauses}."));
            }
            (None, Some(any_of)) => (
                text(if any_of.len() == 1 { "Exactly when:" } else { "Exactly when one of these holds:" }),
                document.cut(any_of.iter().map(|all_of| conjunction(all_of)).collect(), SHOWN_ALTERNATIVES),
            ),
            (None, None) if class.from_members => return document.say(TOO_MANY_MEMBERS),
            (None, None) => return document.say(TOO_MANY_CLAUSES),
        };
        if class.from_members && class.values.is_none() {
            document.say(FROM_MEMBERS);
        }
        document.say(lead);
        document.list(items);
    }
}

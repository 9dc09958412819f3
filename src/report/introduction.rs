//! How every report begins: what the family is, and whether the run was stopped.

use itertools::Itertools;

use super::Subject;
use super::document::{Block, Document, Line, math, text};
use super::members::{Layout, polynomial, settings};
use super::phrases::{counted, fields};
use crate::budget::Stop;

const SHOWN_ASSUMPTIONS: usize = 24;

impl Document {
    /// The title, and what the family is.
    pub fn introduce(&mut self, subject: &Subject, members: Option<&str>, is_linear: bool) {
        let Subject { n, k, q, .. } = subject;
        let size = match q.checked_pow(*k as u32) {
            Some(size @ 1..10_000) => size.to_string(),
            _ if *q == 0 => format!("q^{k}"),
            _ => format!("{q}^{k}"),
        };
        let (noun, shape) = match k {
            0 => ("code".to_string(), text(format!(" of length {n}"))),
            _ if is_linear => (format!("linear [{n}, {k}] code"), Line::default()),
            _ => ("code".to_string(), text(" with ").math(size).text(format!(" words of length {n}"))),
        };
        let start = match members {
            _ if subject.parameters.is_empty() => format!("One {noun}"),
            Some(members) => counted(members, &noun),
            None => format!("A family of {noun}s"),
        };
        self.introduce_as(text(start).then(shape), subject);
    }

    /// The same, with other words for what there is.
    pub fn introduce_as(&mut self, what: Line, subject: &Subject) {
        self.push(Block::Title(subject.name.clone()));
        subject.description.iter().for_each(|description| self.say(&description[..]));
        let mut line = what.text(" over ").then(fields(subject));
        if let Some(modulus) = &subject.modulus {
            line = line.text(", where ").math(format!("{modulus} = 0"));
        }
        line = line.text(".");
        if !subject.parameters.is_empty() {
            let label = if subject.parameters.len() == 1 { " Parameter: " } else { " Parameters: " };
            line = line.text(label).then(Layout::of(subject).declaration()).text(".");
        }
        if !subject.sizes.is_empty() {
            line = line.text(" Sizes: ").then(settings(subject.sizes.iter())).text(".");
        }
        if !subject.fixed.is_empty() {
            line = line.text(" Fixed: ").then(Layout::settings_of(&subject.fixed, subject)).text(".");
        }
        if let Some(own) = &subject.polynomial {
            line = line.text(" The polynomial is ").then(polynomial(own)).text(".");
        }
        if !subject.assume.is_empty() {
            let assumed =
                if subject.assume_spelled.is_empty() { &subject.assume } else { &subject.assume_spelled };
            let shown = |it: &String| {
                if it.contains(|it: char| !it.is_alphabetic() && it != '_') { math(it) } else { text(it) }
            };
            let assumed = self.cut(assumed.iter().unique().map(shown).collect(), SHOWN_ASSUMPTIONS);
            line = line.text(" Assumed: ").then(Line::joined(assumed, ", ")).text(".");
        }
        if let Some(width) = subject.symbol {
            line = line.text(format!(" Distances count symbols of {width} places."));
        }
        if subject.is_over_z4() {
            line = line.text(" Distances are Lee's, which are Hamming's on the binary Gray image.");
        }
        if subject.layer {
            let meaning = ": the distance is the differential branch number of the layer, and that of the \
                dual is the linear one.";
            line = line.text(" The words are ").math("(x, M*x)").text(meaning);
        }
        self.say(line);
        subject.notes.iter().for_each(|note| self.say(&note[..]));
    }

    pub fn admit_stop(&mut self, stopped: Option<Stop>) {
        let reason = stopped.map_or("the work is not finished".to_string(), |stop| stop.to_string());
        self.heading(format!("This report is partial: {reason}."));
        self.say("All that it states is proved.");
    }
}

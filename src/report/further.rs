//! Requirements, row spaces, branch numbers and orbits, in words.

use super::conditions::{
    FROM_MEMBERS, TOO_MANY_CLAUSES, TOO_MANY_MEMBERS, clause_line, clause_list, value_list,
};
use super::document::{Block, Document, Line, left_out, math, text};
use super::phrases::{counted, example, grouped, member, portion};
use super::{Classes, Orbit, Report, Requirement, RowSpace};

const SHOWN_ORBITS: usize = 40;
const SHOWN_EXCLUDED: usize = 16;

pub fn asks(requirement: &Requirement) -> Line {
    Line::joined(requirement.asks.iter().map(text), " and ")
}

pub fn requirement(report: &Report, requirement: &Requirement, document: &mut Document) {
    if report.subject.parameters.is_empty() {
        let verb = if requirement.example.is_some() { "meets" } else { "does not meet" };
        let verdict = text(format!("The code {verb} the requirement: "));
        return document.heading(verdict.then(asks(requirement)).text("."));
    }
    let members = requirement.members.as_ref();
    let size = portion(members, report).or(members.map(|it| counted(it, "member")));
    let size = size.map_or(String::new(), |size| format!(". Met by {size}."));
    document.heading(text("Required: ").then(asks(requirement)).text(size));
    if requirement.example.is_none() && report.complete {
        return document.say("No member meets it.");
    }
    if report.cases.is_empty() {
        condition(requirement, document);
    }
    requirement.example.iter().for_each(|it| document.say(example(it)));
}

pub fn condition(requirement: &Requirement, document: &mut Document) {
    let but_not = requirement.but_not.as_deref().unwrap_or_default();
    match (&requirement.values, requirement.all_of.as_deref()) {
        (_, Some([only])) if only.of.is_empty() => document.say("No member meets it."),
        (_, Some([])) if but_not.is_empty() => document.say("Every member meets it."),
        (_, Some([])) => document.say("Every member meets it, with these exceptions."),
        (Some(values), _) => value_list(values, document),
        (None, Some(clauses)) => clause_list(None, clauses, true, document),
        (None, None) if requirement.from_members => return document.say(TOO_MANY_MEMBERS),
        (None, None) => document.say(TOO_MANY_CLAUSES),
    }
    for list in but_not {
        document.say("But not when all of these hold too:");
        let lines = list.iter().map(|clause| clause_line(clause, document)).collect();
        document.list(document.cut(lines, SHOWN_EXCLUDED));
    }
    if requirement.from_members {
        document.say(FROM_MEMBERS);
    }
}

pub fn of_single_code(report: &Report, distance: usize, document: &mut Document) {
    if let Some(RowSpace { k, distance, of_order_two }) = &report.row_space {
        let (n, rows) = (report.subject.n, counted(report.subject.k, "row"));
        let kind =
            of_order_two.map_or(format!("[{n}, {k}] code"), |two| format!("code of type 4^{k} 2^{two}"));
        let span = distance.map_or(String::new(), |it| format!(" The rows span a {kind} of distance {it}."));
        let rank = format!("The generator has rank {k} of {rows}, so two messages share a word.");
        document.say(text(rank).strong(span));
    }
    let Some(dual) = report.dual_distance else { return };
    if report.subject.layer {
        return document
            .say(format!("The differential branch number is {distance}, and the linear one is {dual}."));
    }
    let layer = text("The words are ").math("(x, x*A)").text(". If A is a cipher's layer ").math("y = A*x");
    let other = format!("the differential one is {dual}, and the key `layer` gives it.");
    document.say(layer.text(", this is its linear branch number; ").text(other));
}

pub fn classes(classes: &Classes, document: &mut Document) {
    let which =
        classes.at_least.map_or("that meet the requirement".into(), |t| format!("of distance at least {t}"));
    document.heading(format!("The members {which} fall into {}", counted(classes.orbits.len(), "orbit")));
    document.say(if classes.symmetries.is_empty() {
        "No symmetry was found."
    } else {
        "These changes of the parameters give equivalent codes, and generate the group:"
    });
    document.list(classes.symmetries.iter().map(math).collect());
    document.say("Codes of different orbits may still be equivalent.");
    let shown = document.shown(classes.orbits.len(), SHOWN_ORBITS);
    let row = |orbit: &Orbit| vec![text(grouped(&orbit.size)), member(&orbit.member)];
    let rows = classes.orbits[..shown].iter().map(row).collect();
    document.push(Block::Table { header: vec!["size".into(), "member".into()], rows, numeric: 1 });
    if shown < classes.orbits.len() {
        document.say(left_out(classes.orbits.len() - shown));
    }
}

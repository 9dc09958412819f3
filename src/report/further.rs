//! Requirements, row spaces, branch numbers and orbits, in words.

use super::conditions::{FROM_MEMBERS, TOO_MANY_MEMBERS, clause_line, clause_list, value_list};
use super::document::{Block, Document, Line, left_out, math, text};
use super::phrases::{counted, grouped, member, portion};
use super::{Classes, Report, Requirement};

const SHOWN_ORBITS: usize = 40;
const SHOWN_EXCLUDED: usize = 16;

pub fn asks(requirement: &Requirement) -> Line {
    Line::joined(requirement.asks.iter().map(text), " and ")
}

pub fn requirement(report: &Report, requirement: &Requirement, document: &mut Document) {
    if report.subject.parameters.is_empty() {
        let verdict = if requirement.example.is_some() {
            "The code meets the requirement: "
        } else {
            "The code does not meet the requirement: "
        };
        return document.push(Block::Heading(text(verdict).then(asks(requirement)).text(".")));
    }
    let size = portion(requirement.members.as_ref(), report)
        .or(requirement.members.as_ref().map(|it| counted(it, "member")));
    document.push(Block::Heading(
        text("Required: ")
            .then(asks(requirement))
            .text(size.map_or(String::new(), |size| format!(". Met by {size}."))),
    ));
    if requirement.example.is_none() && report.complete {
        return document.say(text("No member meets it."));
    }
    if report.cases.is_empty() {
        condition(requirement, document);
    }
    requirement
        .example
        .iter()
        .for_each(|example| document.say(text("Example: ").then(member(example)).text(".")));
}

pub fn condition(requirement: &Requirement, document: &mut Document) {
    let but_not = requirement.but_not.as_deref().unwrap_or_default();
    match (&requirement.values, requirement.all_of.as_deref()) {
        (_, Some([only])) if only.of.is_empty() => document.say(text("No member meets it.")),
        (_, Some([])) if but_not.is_empty() => document.say(text("Every member meets it.")),
        (_, Some([])) => document.say(text("Every member meets it, with these exceptions.")),
        (Some(values), _) => value_list(values, document),
        (None, Some(clauses)) => clause_list(None, clauses, true, document),
        (None, None) if requirement.from_members => return document.say(text(TOO_MANY_MEMBERS)),
        (None, None) => document.say(text("The condition is long; raise --max-clauses to get it.")),
    }
    for list in but_not {
        document.say(text("But not when all of these hold too:"));
        let lines = list.iter().map(|clause| clause_line(clause, document)).collect();
        document.push(Block::Items(document.cut(lines, SHOWN_EXCLUDED)));
    }
    if requirement.from_members {
        document.say(text(FROM_MEMBERS));
    }
}

pub fn of_single_code(report: &Report, distance: usize, document: &mut Document) {
    if let Some(span) = &report.row_space {
        let (n, rank) = (
            report.subject.n,
            format!(
                "The generator has rank {} of {}, so two messages share a word.",
                span.k,
                counted(&report.subject.k.to_string(), "row")
            ),
        );
        let kind = span
            .of_order_two
            .map_or(format!("[{n}, {}] code", span.k), |two| format!("code of type 4^{} 2^{two}", span.k));
        document.say(text(rank).strong(
            span.distance.map_or(String::new(), |it| format!(" The rows span a {kind} of distance {it}.")),
        ));
    }
    let Some(dual) = report.dual_distance else { return };
    document.say(if report.subject.layer {
        text(format!("The differential branch number is {distance}, and the linear one is {dual}."))
    } else {
        text("The words are ")
            .math("(x, x*A)")
            .text(". If A is a cipher's layer ")
            .math("y = A*x")
            .text(", this is its linear branch number; ")
            .text(format!("the differential one is {dual}, and the key `layer` gives it."))
    });
}

pub fn classes(classes: &Classes, document: &mut Document) {
    let which =
        classes.at_least.map_or("that meet the requirement".into(), |t| format!("of distance at least {t}"));
    document.push(Block::Heading(text(format!(
        "The members {which} fall into {}",
        counted(&classes.orbits.len().to_string(), "orbit")
    ))));
    document.say(text(if classes.symmetries.is_empty() {
        "No symmetry was found."
    } else {
        "These changes of the parameters give equivalent codes, and generate the group:"
    }));
    document.push(Block::Items(classes.symmetries.iter().map(math).collect()));
    document.say(text("Codes of different orbits may still be equivalent."));
    let shown = document.shown(classes.orbits.len(), SHOWN_ORBITS);
    let rows = classes.orbits[..shown]
        .iter()
        .map(|orbit| vec![text(grouped(&orbit.size)), member(&orbit.member)])
        .collect();
    document.push(Block::Table { header: vec!["size".into(), "member".into()], rows, numeric: 1 });
    if shown < classes.orbits.len() {
        document.say(left_out(classes.orbits.len() - shown));
    }
}

//! An analysis as the theorem that it proves.

use itertools::Itertools;

use super::conditions::{FROM_MEMBERS, TOO_MANY_MEMBERS, clause_list, value_list};
use super::document::{Block, Document, Line, math, text};
use super::phrases::{self, and_list, counted, grouped, member, names, portion, tuple};
use super::{Bounds, Case, Level, Report, Stratum, Subject, further};

/// A longer word is told by the places at which it is not zero.
const LONGEST_SHOWN_WORD: usize = 100;

pub fn tell(report: &Report, document: &mut Document) {
    let subject = &report.subject;
    document.introduce(subject, report.members.as_deref(), report.linear);
    if !report.complete {
        document.admit_stop(report.stopped);
        document.list(report.undecided.iter().map(|open| text(format!("undecided: {open}"))).collect());
    }
    match &report.bounds {
        None if subject.is_over_many_fields() && report.complete => {
            return document.heading("The family has no members in any of these fields.");
        }
        None if report.members.is_none() => return,
        None => {
            let reason = match subject.fixed.is_empty() {
                true => "no values satisfy the assumptions",
                false => "with the fixed values, the assumptions cannot hold",
            };
            return document.heading(format!("The family has no members: {reason}."));
        }
        Some(bounds) => findings(report, bounds, false, document),
    }
    (1..).zip(&report.cases).for_each(|(number, it)| case(report, number, it, document));
    if let Some(listing) = report.listing.as_ref().filter(|_| !subject.parameters.is_empty()) {
        let which = if listing.all { "All" } else { "A list of" };
        let members = counted(listing.members.len(), "member");
        let kind = match report.requirement {
            Some(_) => "that meet the requirement".into(),
            None => format!("of distance at least {}", listing.at_least),
        };
        document.heading(format!("{which} {members} {kind}:"));
        document.list(listing.members.iter().map(member).collect());
    }
    report.classes.iter().for_each(|classes| further::classes(classes, document));
    report.tree.iter().for_each(|nodes| super::tree::tell(nodes, document));
}

/// What is known of the whole family, or of one case. Where there are cases, the conditions are left to them.
fn findings(report: &Report, bounds: &Bounds, is_a_case: bool, document: &mut Document) {
    let subject = &report.subject;
    if subject.is_over_many_fields() {
        return super::theorem::tell(report, bounds, is_a_case || !subject.assume.is_empty(), document);
    } else if let Some(requirement) = &report.requirement {
        return further::requirement(report, requirement, document);
    } else if subject.parameters.is_empty() {
        return single_code(report, bounds, document);
    }
    summary(report, bounds, document);
    table(report.strata.as_deref().unwrap_or_default(), document);
    if let Some((map, [first, second])) = report.map.clone().zip(subject.parameters.first_chunk()) {
        document.push(Block::Map { axes: [first.clone(), second.clone()], map });
    }
    let is_same = |a: &Level, b: &Level| {
        (&a.all_of, &a.members, a.clauses) == (&b.all_of, &b.members, b.clauses) && a.all_of.is_some()
    };
    if report.cases.is_empty() {
        report.conditions.chunk_by(is_same).for_each(|same| condition(report, same, document));
    }
}

/// A case is told as a family of its own.
fn case(whole: &Report, number: usize, case: &Case, document: &mut Document) {
    let size = case.members.as_ref().map_or(String::new(), |it| format!(" ({})", counted(it, "member")));
    let literals = Line::joined(case.literals.iter().map(math), " and ");
    let literals = if case.literals.is_empty() { text("always") } else { literals };
    document.push(Block::Section(text(format!("Case {number}: ")).then(literals).text(size)));
    let report = whole.of_case(case.clone());
    report.bounds.iter().for_each(|bounds| findings(&report, bounds, true, document));
}

fn meeting(stratum: &Stratum, who: &str) -> Option<Line> {
    let gloss = |bound: &String| match &bound[..] {
        "Singleton" => "Singleton (MDS)".to_string(),
        "sphere-packing" => "sphere-packing (perfect)".to_string(),
        _ => bound.clone(),
    };
    let bounds = stratum.meets.iter().map(gloss).collect_vec();
    (!bounds.is_empty()).then(|| {
        text(format!("{who} the {} bound{}.", and_list(&bounds), if bounds.len() > 1 { "s" } else { "" }))
    })
}

fn single_code(report: &Report, bounds: &Bounds, document: &mut Document) {
    let Some(stratum) = report.strata.iter().flatten().next() else {
        let Bounds { all_at_least: low, none_above: high, .. } = bounds;
        document.heading(format!("The distance is at least {low}, and at most {high}."));
        if let Some(pair) = &report.closest_so_far {
            document.say("These are the closest words that were found:");
            document.push(Block::Pair(pair.clone()));
        }
        return;
    };
    document.heading(format!("The distance is {}.", stratum.distance));
    further::of_single_code(report, stratum.distance, document);
    meeting(stratum, "The code meets").into_iter().for_each(|line| document.say(line));
    if let Some(explanation) = &report.explanation {
        let needs = text(format!("Distance {} ", explanation.at_least));
        document.say(match &explanation.fails {
            Some(clause) if clause.of.is_empty() => needs.text("is reached by no member of the family."),
            Some(clause) => {
                needs.text("needs this clause, which fails here: ").then(phrases::clause(clause)).text(".")
            }
            None => {
                needs.text("has a condition that takes long to derive; leave out the fixed values to get it.")
            }
        });
    }
    stratum.closest_pair.iter().for_each(|pair| closest_words(&report.subject, stratum, pair, document));
}

fn closest_words(subject: &Subject, stratum: &Stratum, pair: &[Vec<String>; 2], document: &mut Document) {
    let ([first, second], distance) = (pair, stratum.distance);
    if second.len() > LONGEST_SHOWN_WORD && distance > 0 && first.iter().all(|it| it == "0") {
        return document.say(long_word(second));
    }
    let noun = if subject.symbol.is_some() { "symbol" } else { "place" };
    document.say(match &stratum.closest_messages {
        Some(messages) => {
            let messages = Line::joined(messages.iter().map(|it| tuple(it)), " and ");
            text("The closest words belong to the messages ").then(messages).text(":")
        }
        None if subject.is_over_z4() => text(format!("These two words are at distance {distance}:")),
        None => text(format!("These two words differ in {}:", counted(distance, noun))),
    });
    document.push(Block::Pair(pair.clone()));
}

fn long_word(word: &[String]) -> Line {
    let support = (1..).zip(word).filter(|entry| entry.1 != "0");
    let is_binary = support.clone().all(|entry| entry.1 == "1");
    let lead = if is_binary { "1 at these places" } else { "0 but for these values and places" };
    let place = |(place, value): (usize, _)| {
        if is_binary { text(place) } else { math(value).text(format!(" at {place}")) }
    };
    let places = Line::joined(support.map(place), ", ");
    text(format!("A lightest word is {lead}, counted from 1: ")).then(places).text(".")
}

fn summary(report: &Report, bounds: &Bounds, document: &mut Document) {
    let Bounds { all_at_least: low, some_at_least: best, none_above: high, .. } = bounds;
    let strata = report.strata.as_deref().unwrap_or_default();
    if low == high {
        document.heading(format!("Every member has distance {low}."));
    } else if report.at_least.is_none() || report.distance.is_some() {
        document.heading(format!("Every member has distance at least {low}."));
        let lead = Line::default().strong(format!("The best distance is {best}"));
        document.say(
            match strata.last().filter(|_| best == high).map(|it| portion(it.members.as_ref(), report)) {
                Some(Some(portion)) => lead.text(format!(", reached by {portion}.")),
                Some(None) => lead.text("."),
                None => text(format!("The best distance is at least {best}, and at most {high}.")),
            },
        );
    }
    let bounds_met = |it: &Stratum| meeting(it, &format!("The members of distance {} meet", it.distance));
    strata.iter().filter_map(bounds_met).for_each(|line| document.say(line));
    if *low == 0 && report.linear && low < high {
        document.say("At distance 0 the rows are dependent: two messages share a word.");
    }
    if !report.irrelevant.is_empty() && low < high {
        let lead = text("These parameters do not matter to the distance: ");
        document.say(lead.then(names(&report.irrelevant)).text("."));
    }
}

fn table(strata: &[Stratum], document: &mut Document) {
    let is_counted = strata.iter().any(|stratum| stratum.members.is_some());
    let row = |stratum: &Stratum| {
        let members =
            is_counted.then(|| text(stratum.members.as_deref().map_or("not counted".to_string(), grouped)));
        [text(stratum.distance)].into_iter().chain(members).chain([member(&stratum.example)]).collect()
    };
    if !strata.is_empty() {
        let header: &[&str] =
            if is_counted { &["distance", "members", "example"] } else { &["distance", "example"] };
        let (numeric, header) = (header.len() - 1, header.iter().map(ToString::to_string).collect());
        document.push(Block::Table { numeric, header, rows: strata.iter().map(row).collect() });
    }
    if strata.len() > 1 && strata.iter().all(|stratum| stratum.members.is_some()) {
        document.push(Block::Chart(strata.to_vec()));
    }
}

/// Tells the condition that some levels share.
fn condition(report: &Report, same: &[Level], document: &mut Document) {
    let Some((first, level)) = same.first().zip(same.last()) else { return };
    let gap =
        if same.len() > 1 { format!(" (the same as at least {})", first.at_least) } else { String::new() };
    let heading = format!("Distance at least {}{gap}", level.at_least);
    let size = match level.members.as_ref() {
        Some(members) if report.strata.is_some() => Some(counted(members, "member")),
        members => portion(members, report).or(members.map(|members| counted(members, "member"))),
    };
    document.heading(size.map_or(heading.clone(), |size| format!("{heading}: {size}")));
    match (&level.values, level.all_of.as_deref()) {
        (_, Some([])) => document.say("Every member reaches it."),
        (_, Some([only])) if only.of.is_empty() => {
            let bound = report.bounds.as_ref().and_then(|bounds| bounds.none_above_by.as_ref());
            return document.say(bound.map_or("No member reaches it.".to_string(), |it| {
                format!("No member reaches it: the {it} bound forbids it.")
            }));
        }
        _ if let Some(restated) = &level.restated => clause_list(None, restated, level.minimal, document),
        (Some(values), _) => value_list(values, document),
        (None, Some(clauses)) => clause_list(None, clauses, level.minimal, document),
        (None, None) if level.from_members => document.say(TOO_MANY_MEMBERS),
        (None, None) => {
            let clauses = counted(level.clauses, "clause");
            document.say(format!("The condition has {clauses}; raise --max-clauses to get them."));
        }
    }
    if level.from_members && level.clauses > 0 {
        document.say(FROM_MEMBERS);
    }
    if level.clauses > 0 && !level.irrelevant.is_empty() && level.irrelevant != report.irrelevant {
        document.say(text("Here these do not matter: ").then(names(&level.irrelevant)).text("."));
    }
    if let Some(example) = level.example.as_ref().filter(|_| report.strata.is_none()) {
        document.say(phrases::example(example));
    }
}

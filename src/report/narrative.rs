//! An analysis as the theorem that it proves.

use itertools::Itertools;

use super::conditions::{FROM_MEMBERS, TOO_MANY_MEMBERS, clause_list, value_list};
use super::document::{Block, Document, Line, math, text};
use super::phrases::{self, and_list, counted, grouped, member, names, portion, tuple};
use super::{Bounds, Case, Level, Report, Stratum, further};

/// A longer word is told by the places at which it is not zero.
const LONGEST_SHOWN_WORD: usize = 100;

pub fn tell(report: &Report, document: &mut Document) {
    let subject = &report.subject;
    document.introduce(subject, report.members.as_deref(), report.linear);
    if !report.complete {
        document.admit_stop(report.stopped);
        document.push(Block::Items(
            report.undecided.iter().map(|open| text(format!("undecided: {open}"))).collect(),
        ));
    }
    match &report.bounds {
        None if subject.is_over_many_fields() && report.complete => {
            return document.push(Block::Heading(text("The family has no members in any of these fields.")));
        }
        None if report.members.is_none() => return,
        None => {
            let reason = match subject.fixed.is_empty() {
                true => "no values satisfy the assumptions",
                false => "with the fixed values, the assumptions cannot hold",
            };
            return document.push(Block::Heading(text(format!("The family has no members: {reason}."))));
        }
        Some(bounds) => findings(report, bounds, false, document),
    }
    (1..).zip(&report.cases).for_each(|(number, it)| case(report, number, it, document));
    if let Some(listing) = report.listing.as_ref().filter(|_| !subject.parameters.is_empty()) {
        let which = if listing.all { "All" } else { "A list of" };
        let members = counted(&listing.members.len().to_string(), "member");
        let kind = if report.requirement.is_some() {
            "that meet the requirement".into()
        } else {
            format!("of distance at least {}", listing.at_least)
        };
        document.push(Block::Heading(text(format!("{which} {members} {kind}:"))));
        document.push(Block::Items(listing.members.iter().map(member).collect()));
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
    report
        .conditions
        .chunk_by(is_same)
        .filter(|_| report.cases.is_empty())
        .for_each(|same| condition(report, same, document));
}

/// A case is told as a family of its own.
fn case(whole: &Report, number: usize, case: &Case, document: &mut Document) {
    let Case {
        literals,
        members,
        formula,
        distance,
        bounds,
        strata,
        conditions: levels,
        irrelevant,
        requirement,
    } = case.clone();
    let size = members.as_ref().map_or(String::new(), |it| format!(" ({})", counted(it, "member")));
    let literals =
        if literals.is_empty() { text("always") } else { Line::joined(literals.iter().map(math), " and ") };
    document.push(Block::Section(text(format!("Case {number}: ")).then(literals).text(size)));
    let report = Report {
        members,
        formula,
        complete: whole.complete,
        stopped: whole.stopped,
        lacks_formulas: whole.lacks_formulas,
        distance,
        bounds,
        strata,
        conditions: levels,
        irrelevant,
        requirement,
        ..Report::blank(whole.subject.clone(), whole.method, whole.at_least)
    };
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
        document.push(Block::Heading(text(format!(
            "The distance is at least {}, and at most {}.",
            bounds.all_at_least, bounds.none_above
        ))));
        if let Some(pair) = &report.closest_so_far {
            document.say(text("These are the closest words that were found:"));
            document.push(Block::Pair(pair.clone()));
        }
        return;
    };
    document.push(Block::Heading(text(format!("The distance is {}.", stratum.distance))));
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
    if let Some([first, second]) = &stratum.closest_pair
        && second.len() > LONGEST_SHOWN_WORD
        && stratum.distance > 0
        && first.iter().all(|it| it == "0")
    {
        let support = (1..).zip(second).filter(|entry| entry.1 != "0").collect_vec();
        let is_binary = support.iter().all(|entry| entry.1 == "1");
        let place = |(place, value): &(usize, &String)| {
            if is_binary { text(place) } else { math(value).text(format!(" at {place}")) }
        };
        document.say(
            text(if is_binary {
                "A lightest word is 1 at these places, counted from 1: "
            } else {
                "A lightest word is 0 but for these values and places, counted from 1: "
            })
            .then(Line::joined(support.iter().map(place), ", "))
            .text("."),
        );
    } else if let Some(pair) = &stratum.closest_pair {
        document.say(match &stratum.closest_messages {
            Some([first, second]) => text("The closest words belong to the messages ")
                .then(tuple(first))
                .text(" and ")
                .then(tuple(second))
                .text(":"),
            None => {
                if report.subject.is_over_z4() {
                    text(format!("These two words are at distance {}:", stratum.distance))
                } else {
                    text(format!(
                        "These two words differ in {}:",
                        counted(
                            &stratum.distance.to_string(),
                            if report.subject.symbol.is_some() { "symbol" } else { "place" }
                        )
                    ))
                }
            }
        });
        document.push(Block::Pair(pair.clone()));
    }
}

fn summary(report: &Report, bounds: &Bounds, document: &mut Document) {
    let Bounds { all_at_least: low, some_at_least: best, none_above: high, .. } = bounds;
    let strata = report.strata.as_deref().unwrap_or_default();
    if low == high {
        document.push(Block::Heading(text(format!("Every member has distance {low}."))));
    } else if report.at_least.is_none() || report.distance.is_some() {
        document.push(Block::Heading(text(format!("Every member has distance at least {low}."))));
        document.say(
            match strata.last().filter(|_| best == high).map(|top| portion(top.members.as_ref(), report)) {
                Some(Some(portion)) => Line::default()
                    .strong(format!("The best distance is {best}"))
                    .text(format!(", reached by {portion}.")),
                Some(None) => Line::default().strong(format!("The best distance is {best}")).text("."),
                None => text(format!("The best distance is at least {best}, and at most {high}.")),
            },
        );
    }
    for stratum in strata {
        meeting(stratum, &format!("The members of distance {} meet", stratum.distance))
            .into_iter()
            .for_each(|line| document.say(line));
    }
    if *low == 0 && report.linear && low < high {
        document.say(text("At distance 0 the rows are dependent: two messages share a word."));
    }
    if !report.irrelevant.is_empty() && low < high {
        document.say(
            text("These parameters do not matter to the distance: ")
                .then(names(&report.irrelevant))
                .text("."),
        );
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
        let header = ["distance", "members", "example"]
            .into_iter()
            .filter(|&it| is_counted || it != "members")
            .map(String::from)
            .collect_vec();
        document.push(Block::Table {
            numeric: header.len() - 1,
            header,
            rows: strata.iter().map(row).collect(),
        });
    }
    if strata.len() > 1 && strata.iter().all(|stratum| stratum.members.is_some()) {
        document.push(Block::Chart(strata.to_vec()));
    }
}

/// Levels that have the same condition.
fn condition(report: &Report, same: &[Level], document: &mut Document) {
    let Some((first, level)) = same.first().zip(same.last()) else { return };
    let gap =
        if same.len() > 1 { format!(" (the same as at least {})", first.at_least) } else { String::new() };
    let heading = format!("Distance at least {}{gap}", level.at_least);
    let size = match level.members.as_ref() {
        Some(members) if report.strata.is_some() => Some(counted(members, "member")),
        members => portion(members, report).or(members.map(|members| counted(members, "member"))),
    };
    document.push(Block::Heading(text(size.map_or(heading.clone(), |size| format!("{heading}: {size}")))));
    match (&level.values, level.all_of.as_deref()) {
        (_, Some([])) => document.say(text("Every member reaches it.")),
        (_, Some([only])) if only.of.is_empty() => {
            let bound = report.bounds.as_ref().and_then(|bounds| bounds.none_above_by.as_ref());
            return document.say(text(bound.map_or("No member reaches it.".to_string(), |it| {
                format!("No member reaches it: the {it} bound forbids it.")
            })));
        }
        _ if let Some(restated) = &level.restated => clause_list(None, restated, level.minimal, document),
        (Some(values), _) => value_list(values, document),
        (None, Some(clauses)) => clause_list(None, clauses, level.minimal, document),
        (None, None) if level.from_members => document.say(text(TOO_MANY_MEMBERS)),
        (None, None) => {
            let clauses = counted(&level.clauses.to_string(), "clause");
            document.say(text(format!("The condition has {clauses}; raise --max-clauses to get them.")));
        }
    }
    if level.from_members && level.clauses > 0 {
        document.say(text(FROM_MEMBERS));
    }
    if level.clauses > 0 && !level.irrelevant.is_empty() && level.irrelevant != report.irrelevant {
        document.say(text("Here these do not matter: ").then(names(&level.irrelevant)).text("."));
    }
    if let Some(example) = level.example.as_ref().filter(|_| report.strata.is_none()) {
        document.say(text("Example: ").then(member(example)).text("."));
    }
}

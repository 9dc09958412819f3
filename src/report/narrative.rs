//! An analysis as the theorem that it proves.

use itertools::Itertools;

use super::document::{Block, Document, Line, Step, left_out, math, text};
use super::phrases::{self, and_list, counted, grouped, member, names, share, tuple};
use super::{Bounds, Clause, Level, Node, Report, Stratum, Values};

const SHOWN_CLAUSES: usize = 16;
const SHOWN_FACTORS: usize = 60;
const SHOWN_VALUES: usize = 130;
const SHOWN_TESTS: usize = 40;
/// A short report cuts a clause of more characters than this.
const LONG_CLAUSE: usize = 400;
/// A longer literal gets a line of its own.
const LONG_FACTOR: usize = 60;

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
        None if report.members.is_none() => return,
        None if subject.fixed.is_empty() => {
            return document
                .push(Block::Heading(text("The family has no members: no values satisfy the assumptions.")));
        }
        None => {
            return document.push(Block::Heading(text(
                "The family has no members: with the fixed values, the assumptions cannot hold.",
            )));
        }
        Some(bounds) if subject.parameters.is_empty() => single_code(report, bounds, document),
        Some(bounds) => {
            summary(report, bounds, document);
            table(report.strata.as_deref().unwrap_or_default(), document);
            if let Some((map, [first, second])) = report.map.clone().zip(subject.parameters.first_chunk()) {
                document.push(Block::Map { axes: [first.clone(), second.clone()], map });
            }
            for same in report.conditions.chunk_by(|a, b| {
                (&a.all_of, &a.members, a.clauses) == (&b.all_of, &b.members, b.clauses) && a.all_of.is_some()
            }) {
                condition(report, same, document);
            }
        }
    }
    if let Some(listing) = report.listing.as_ref().filter(|_| !subject.parameters.is_empty()) {
        let which = if listing.all { "All" } else { "A list of" };
        let members = counted(&listing.members.len().to_string(), "member");
        document.push(Block::Heading(text(format!(
            "{which} {members} of distance at least {}:",
            listing.at_least
        ))));
        document.push(Block::Items(listing.members.iter().map(member).collect()));
    }
    report.tree.iter().for_each(|nodes| tree(nodes, document));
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
        return document.push(Block::Heading(text(format!(
            "The distance is at least {}, and at most {}.",
            bounds.all_at_least, bounds.none_above
        ))));
    };
    document.push(Block::Heading(text(format!("The distance is {}.", stratum.distance))));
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
    if let Some(pair) = &stratum.closest_pair {
        document.say(match &stratum.closest_messages {
            Some([first, second]) => text("The closest words belong to the messages ")
                .then(tuple(first))
                .text(" and ")
                .then(tuple(second))
                .text(":"),
            None => text(format!(
                "These two words differ in {}:",
                counted(&stratum.distance.to_string(), "place")
            )),
        });
        document.push(Block::Pair(pair.clone()));
    }
}

/// "12 of 25 members (about 48.0%)".
fn portion(part: Option<&String>, report: &Report) -> Option<String> {
    let (part, whole) = part.zip(report.members.as_ref())?;
    let of_all = format!("{} of {}", grouped(part), counted(whole, "member"));
    Some(if part == whole || part == "0" { of_all } else { format!("{of_all} ({})", share(part, whole)) })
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
        (Some(values), _) => value_list(values, document),
        (None, Some(clauses)) => clause_list(clauses, level.minimal, document),
        (None, None) => {
            let clauses = counted(&level.clauses.to_string(), "clause");
            document.say(text(format!("The condition has {clauses}; raise --max-clauses to get them.")));
        }
    }
    if level.clauses > 0 && !level.irrelevant.is_empty() && level.irrelevant != report.irrelevant {
        document.say(text("Here these do not matter: ").then(names(&level.irrelevant)).text("."));
    }
    if let Some(example) = level.example.as_ref().filter(|_| report.strata.is_none()) {
        document.say(text("Example: ").then(member(example)).text("."));
    }
}

fn value_list(values: &Values, document: &mut Document) {
    let (count, which) = (values.points.len(), if values.among { "one" } else { "none" });
    let which = if count == 1 {
        if values.among { "" } else { " not" }.to_string()
    } else {
        format!(" {which} of these {count}:")
    };
    document.say(text("Exactly when ").then(tuple(&values.parameters)).text(format!(" is{which}")));
    let room = SHOWN_VALUES / values.parameters.len().div_ceil(3).max(1);
    document.push(Block::Items(vec![Line::joined(
        document.cut(values.points.iter().map(|it| tuple(it)).collect(), room),
        ", ",
    )]));
}

fn clause_line(clause: &Clause, document: &Document) -> Line {
    let (line, length) = (phrases::clause(clause), clause.of.iter().map(String::len).sum::<usize>());
    if document.full || length <= LONG_CLAUSE {
        return line;
    }
    let start: String = line.plain().chars().take(LONG_CLAUSE / 2).collect();
    text(format!("{start} ... (cut; --full shows it whole)"))
}

fn clause_list(clauses: &[Clause], minimal: bool, document: &mut Document) {
    let unit =
        |clause: &Clause| clause.of.iter().exactly_one().ok().filter(|it| it.len() <= LONG_FACTOR).cloned();
    let (units, others): (Vec<String>, Vec<&Clause>) = clauses
        .iter()
        .partition_map(|it| unit(it).map_or(itertools::Either::Right(it), itertools::Either::Left));
    let mut items = Vec::new();
    let (factors, units): (Vec<String>, Vec<String>) =
        units.into_iter().partition(|unit| unit.ends_with(" != 0"));
    if factors.len() > 3 && units.iter().all(|unit| !unit.contains("!=")) {
        let sides = factors.iter().map(|unit| math(unit.trim_end_matches(" != 0"))).collect();
        items.push(
            text(format!("these {} are not 0: ", factors.len()))
                .then(Line::joined(document.cut(sides, SHOWN_FACTORS), ", ")),
        );
        items.extend(unit_lines(units, document));
    } else {
        items.extend(unit_lines(clauses.iter().filter_map(unit).collect(), document));
    }
    let shown = document.shown(others.len(), SHOWN_CLAUSES);
    items.extend(others[..shown].iter().map(|clause| clause_line(clause, document)));
    items.extend((shown < others.len()).then(|| left_out(others.len() - shown)));
    let caveat = if minimal || clauses.len() == 1 { "" } else { " (a shorter list may exist)" };
    let is_one_statement = clauses.len() == 1 || matches!(&items[..], [only] if only.0.len() == 1);
    document.say(text(if is_one_statement {
        "Exactly when:".to_string()
    } else {
        format!("Exactly when all of these hold{caveat}:")
    }));
    document.push(Block::Items(items));
}

/// Single literals: a run of parameters with one value as a chain, and the rest on one line.
fn unit_lines(units: Vec<String>, document: &Document) -> Vec<Line> {
    let setting = |unit: &String| {
        unit.split_once(" = ")
            .filter(|sides| sides.0.chars().all(char::is_alphanumeric))
            .map(|(a, b)| (a.to_string(), b.to_string()))
    };
    let mut parts = Vec::new();
    for group in units.chunk_by(|a, b| setting(a).zip(setting(b)).is_some_and(|(a, b)| a.1 == b.1)) {
        parts.push(
            match (setting(&group[0]), group.iter().filter_map(setting).map(|it| it.0).collect_vec()) {
                (Some((_, value)), names) => math(format!(
                    "{} = {value}",
                    phrases::runs(&names).join(" = ").replace("..", " = ... = ")
                )),
                (None, _) => math(&group[0]),
            },
        );
    }
    Vec::from_iter((!parts.is_empty()).then(|| Line::joined(document.cut(parts, SHOWN_FACTORS), ", ")))
}

pub fn verdict(node: &Node) -> String {
    match (node.distance, &node.distances) {
        (Some(distance), _) => format!("distance {distance}"),
        (None, Some(range)) => format!("distance {} to {}", range.min, range.max),
        (None, None) => "undecided".to_string(),
    }
}

fn leaf(node: &Node, document: &Document) -> Line {
    let line = Line::default()
        .strong(verdict(node))
        .text(node.members.as_ref().map_or(String::new(), |it| format!(", {}", counted(it, "member"))));
    if node.basis.is_empty()
        || (!document.full && node.basis.iter().map(String::len).sum::<usize>() > LONG_CLAUSE / 4)
    {
        return line;
    }
    line.text("; basis: ").then(Line::joined(node.basis.iter().map(math), ", "))
}

fn tree(nodes: &[Node], document: &mut Document) {
    let spine = std::iter::successors(nodes.first(), |node| nodes.get(node.holds?)).collect_vec();
    let Some((last, tests)) = spine.split_last() else { return };
    let step = |node: &&Node| {
        let side = nodes.get(node.fails?)?;
        Some(Step {
            test: clause_line(node.test.as_ref()?, document),
            verdict: verdict(side),
            leaf: leaf(side, document),
        })
    };
    let shown = document.shown(tests.len(), SHOWN_TESTS);
    let last = if shown < tests.len() { left_out(tests.len() - shown) } else { leaf(last, document) };
    let steps = tests[..shown].iter().filter_map(step).collect();
    document.push(Block::Heading(text("Case tree")));
    document.push(Block::Tree { steps, last });
}

//! An analysis over many fields, as theorems: the family, the fields, the condition and the count.

use super::conditions::clause_list;
use super::document::{Block, Document, Line, math, text};
use super::phrases::{and_list, fields, member};
use super::{ExampleField, Exceptions, Formula, Level, Meaning, Member, Report, further};
use crate::algebra::integers::primes::is_prime;
use crate::budget::Stop;
use itertools::Itertools;

pub fn tell(report: &Report, document: &mut Document) {
    if let Some(low) = report
        .bounds
        .as_ref()
        .map(|it| it.all_at_least)
        .filter(|_| report.at_least.is_none() && report.requirement.is_none())
    {
        document.push(Block::Heading(text(format!(
            "Over each of these fields, the distance is always at least {low}."
        ))));
    } else if report.bounds.is_none() && report.complete {
        return document.push(Block::Heading(text("The family has no members in any of these fields.")));
    }
    if let Some(formula) = report
        .formula
        .as_ref()
        .filter(|_| !report.subject.assume.is_empty() && !report.subject.parameters.is_empty())
    {
        count("members", formula, document);
    }
    report.conditions.iter().for_each(|it| level(report, it, document));
    if let Some(requirement) = &report.requirement {
        document.push(Block::Heading(text("Required: ").then(further::asks(requirement))));
        further::condition(requirement, document);
        consequences(
            report,
            &requirement.formula,
            &requirement.reached_except,
            requirement.example.as_ref().zip(requirement.example_field.as_ref()),
            document,
        );
    }
    for (stratum, formula) in report
        .strata
        .iter()
        .flatten()
        .filter_map(|it| Some((it, it.formula.as_ref()?)))
        .filter(|_| !report.subject.parameters.is_empty())
    {
        document.push(Block::Heading(text(format!("Distance exactly {}", stratum.distance))));
        count("these members", formula, document);
    }
}

fn level(report: &Report, level: &Level, document: &mut Document) {
    let (subject, t) = (&report.subject, level.at_least);
    document.push(Block::Heading(text(format!("Distance at least {t}"))));
    let who = if subject.parameters.is_empty() { "the code" } else { "a member of the family" };
    let what = if subject.symbol.is_none() && t + subject.k == subject.n + 1 {
        format!("is MDS, with distance {t},")
    } else {
        format!("has distance at least {t}")
    };
    let claim = Line::default()
        .strong("Theorem.")
        .text(" Over ")
        .then(fields(subject))
        .text(format!(", {who} {what}"));
    let prime = |clause: &super::Clause| {
        clause
            .of
            .iter()
            .exactly_one()
            .ok()?
            .strip_suffix(" != 0")
            .filter(|it| it.bytes().all(|it| it.is_ascii_digit()))
            .map(String::from)
    };
    match level.all_of.as_deref() {
        Some([]) => document.say(claim.text(" always.")),
        Some([only]) if only.of.is_empty() => return document.say(claim.text(" never.")),
        Some(clauses) if let Some(primes) = clauses.iter().map(prime).collect::<Option<Vec<_>>>() => {
            let primes = primes.into_iter().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b))).collect_vec();
            let are_prime = primes.iter().all(|it| it.len() < 20 || it.parse().is_ok_and(|it| is_prime(&it)));
            let caveat = match (are_prime, primes.len()) {
                (true, 1) => "is not",
                (true, _) => "is none of",
                (false, 1) => "does not divide",
                (false, _) => "divides none of",
            };
            document
                .say(claim.text(format!(" exactly when the characteristic {caveat} {}.", and_list(&primes))));
            if !are_prime {
                document.say(text("Not all of these are prime: some resisted factoring."));
            }
        }
        Some(clauses) => {
            // The list starts with a sentence of its own, which this one replaces.
            let start = document.blocks.len();
            clause_list(clauses, level.minimal, document);
            if let Some(Block::Paragraph(lead)) = document.blocks.get_mut(start) {
                *lead = claim.text(format!(" e{}", &lead.plain()[1..]));
            }
        }
        None => document.say(text(format!(
            "The condition has {} clauses; raise --max-clauses to get them.",
            level.clauses
        ))),
    }
    consequences(
        report,
        &level.formula,
        &level.reached_except,
        level.example.as_ref().zip(level.example_field.as_ref()),
        document,
    );
}

fn consequences(
    report: &Report,
    formula: &Option<Formula>,
    except: &Option<Exceptions>,
    example: Option<(&Member, &ExampleField)>,
    document: &mut Document,
) {
    let has_parameters = !report.subject.parameters.is_empty();
    match formula {
        Some(formula) if has_parameters => count("such members", formula, document),
        None if has_parameters && report.stopped.is_some_and(|it| it != Stop::OutOfReach) => {
            document.say(text("The run ended before a formula for the number of these members was found."))
        }
        None if has_parameters && report.formula.is_some() => document.say(text(
            "No formula for the number of these members was found with the work allowed. One may exist.",
        )),
        _ => {}
    }
    if let Some(Exceptions { characteristics, orders }) = except.as_ref().filter(|_| has_parameters) {
        let whole = (!characteristics.is_empty())
            .then(|| format!("those of characteristic {}", and_list(characteristics)));
        let all = orders.iter().map(|q| format!("GF({q})")).chain(whole).collect_vec();
        document.say(text(if all.is_empty() {
            "Each of these fields has such a member.".into()
        } else {
            format!("Such members exist in each of these fields but {}.", and_list(&all))
        }));
    }
    match example {
        Some((example, ExampleField { field, modulus, smallest })) => {
            let mut line = text(match (smallest, has_parameters) {
                (true, true) => format!("The smallest field with one is {field}"),
                (true, false) => format!("The smallest such field is {field}"),
                (false, true) => format!("There is one over {field}"),
                (false, false) => format!("One such field is {field}"),
            });
            if let Some(modulus) = modulus.as_ref().filter(|_| has_parameters) {
                line = line.text(", where ").math(format!("{modulus} = 0"));
            }
            document.say(if has_parameters {
                line.text(": ").then(member(example)).text(".")
            } else {
                line.text(".")
            });
        }
        None if formula.as_ref().is_some_and(|it| it.count == "0") => {}
        None => document
            .say(text("No example was found in a small field, and it is not proved that any field has one.")),
    }
}

/// The words of a case, with its q and r as mathematics.
fn when(words: &str) -> Line {
    let is_math = |word: &str| ["q", "r", "="].contains(&word) || word.ends_with("^r");
    let runs = words.split(' ').chunk_by(|word| is_math(word));
    Line::joined(
        runs.into_iter()
            .map(|(is_math, mut run)| if is_math { math(run.join(" ")) } else { text(run.join(" ")) }),
        " ",
    )
}

fn count(whose: &str, formula: &Formula, document: &mut Document) {
    let lead = text("Over ").math("GF(q)").text(format!(" the number of {whose} is"));
    if let [only] = &formula.cases[..] {
        document.say(lead.text(" ").math(&only.count).text("."));
    } else {
        document.say(lead.text(":"));
        document.push(Block::Items(
            formula.cases.iter().map(|case| math(&case.count).text(" ").then(when(&case.when))).collect(),
        ));
    }
    let is_used = |name: &str| {
        formula
            .cases
            .iter()
            .any(|case| case.count.split(|it: char| !it.is_alphanumeric()).any(|word| word == name))
    };
    for (name, meaning) in formula.names.iter().filter(|entry| is_used(entry.0)) {
        let (what, poly) = match meaning {
            Meaning::RootsOf(poly) => (" is the number of solutions of ", poly),
            Meaning::PointsOf(poly) => (" is the number of points on the affine curve ", poly),
            Meaning::Characteristic(_) => continue,
        };
        document.say(
            text("Here ")
                .math(name)
                .text(what)
                .math(format!("{poly} = 0"))
                .text(" over ")
                .math("GF(q)")
                .text("."),
        );
    }
}

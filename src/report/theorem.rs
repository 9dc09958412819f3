//! An analysis over many fields, as theorems: the family, the fields, the condition and the count.

use itertools::Itertools;

use super::conditions::clause_list;
use super::document::{Document, Line, math, text};
use super::phrases::{and_list, fields, member};
use super::{Bounds, Clause, ExampleField, Exceptions, Formula, Level, Meaning, Member, Report, further};
use crate::algebra::integers::primes::is_prime;
use crate::budget::Stop;

/// What is known of some members, beside their condition.
struct Consequences<'a> {
    formula: &'a Option<Formula>,
    except: &'a Option<Exceptions>,
    example: Option<(&'a Member, &'a ExampleField)>,
    /// Whether it is proved that some field has one.
    exist: bool,
}

/// A report `is_restricted` if not every value of the parameters gives one of its members.
pub fn tell(report: &Report, bounds: &Bounds, is_restricted: bool, document: &mut Document) {
    let has_parameters = !report.subject.parameters.is_empty();
    if report.at_least.is_none() && report.requirement.is_none() {
        let (low, least) =
            (bounds.all_at_least, if bounds.all_at_least < bounds.none_above { "at least " } else { "" });
        document.heading(format!("Over each of these fields, the distance is always {least}{low}."));
    }
    if !report.undecided_distances.is_empty() {
        let distances = report.undecided_distances.iter().map(usize::to_string).collect::<Vec<_>>();
        document.say(format!(
            "It is undecided whether any of these fields has a member of distance {}. A longer --time-limit \
             may decide it.",
            distances.join(", or ")
        ));
    }
    if let Some(formula) = report.formula.as_ref().filter(|_| has_parameters && is_restricted) {
        count("members", formula, document);
    }
    if !report.cases.is_empty() {
        return;
    }
    report.conditions.iter().for_each(|it| level(report, it, document));
    if let Some(it) = &report.requirement {
        document.heading(text("Required: ").then(further::asks(it)));
        further::condition(it, document);
        if !is_never(&it.all_of) {
            let example = it.example.as_ref().zip(it.example_field.as_ref());
            let (formula, except) = (&it.formula, &it.reached_except);
            Consequences { formula, except, example, exist: it.exists_unseen }.tell(report, document);
        }
    }
    for stratum in report.strata.iter().flatten().filter(|_| has_parameters) {
        if let Some(formula) = &stratum.formula {
            document.heading(format!("Distance exactly {}", stratum.distance));
            count("these members", formula, document);
        }
    }
}

fn is_never(all_of: &Option<Vec<Clause>>) -> bool {
    matches!(all_of.as_deref(), Some([only]) if only.of.is_empty())
}

fn level(report: &Report, level: &Level, document: &mut Document) {
    let (subject, t) = (&report.subject, level.at_least);
    document.heading(format!("Distance at least {t}"));
    let who = if subject.parameters.is_empty() { "the code" } else { "a member of the family" };
    let is_mds = subject.symbol.is_none() && t + subject.k == subject.n + 1;
    let what =
        if is_mds { format!("is MDS, with distance {t},") } else { format!("has distance at least {t}") };
    let claim = Line::default().strong("Theorem.").text(" Over ").then(fields(subject));
    let claim = claim.text(format!(", {who} {what}"));
    match (level.all_of.as_deref(), &level.bad_primes) {
        _ if is_never(&level.all_of) => return document.say(claim.text(" never.")),
        (Some([]), _) => document.say(claim.text(" always.")),
        (_, Some(integers)) => characteristic(claim, integers, document),
        (Some(clauses), None) => clause_list(Some(claim), clauses, level.minimal, document),
        (None, None) => document
            .say(format!("The condition has {} clauses; raise --max-clauses to get them.", level.clauses)),
    }
    let example = level.example.as_ref().zip(level.example_field.as_ref());
    let (formula, except) = (&level.formula, &level.reached_except);
    Consequences { formula, except, example, exist: level.exists_unseen }.tell(report, document);
}

/// A condition that is only that the characteristic divides none of some integers.
fn characteristic(claim: Line, integers: &[String], document: &mut Document) {
    let are_prime = integers.iter().all(|it| it.len() < 20 || it.parse().is_ok_and(|it| is_prime(&it)));
    let verb = match (are_prime, integers.len()) {
        (true, 1) => "is not",
        (true, _) => "is none of",
        (false, 1) => "does not divide",
        (false, _) => "divides none of",
    };
    document.say(claim.text(format!(" exactly when the characteristic {verb} {}.", and_list(integers))));
    if !are_prime {
        document.say("Not all of these are prime: some resisted factoring.");
    }
}

impl Consequences<'_> {
    fn tell(&self, report: &Report, document: &mut Document) {
        let has_parameters = !report.subject.parameters.is_empty();
        if has_parameters {
            self.tell_count(report, document);
        }
        let Some((example, ExampleField { field, modulus, smallest })) = self.example else {
            if self.formula.as_ref().is_none_or(|it| it.count != "0") {
                document.say(match self.exist {
                    true => "Some field has such a member, but no example was found in a small one.",
                    false => {
                        "No example was found in a small field, and it is not proved that any field has one."
                    }
                });
            }
            return;
        };
        let mut line = text(match (smallest, has_parameters) {
            (true, true) => format!("The smallest field with one is {field}"),
            (true, false) => format!("The smallest such field is {field}"),
            (false, true) => format!("There is one over {field}"),
            (false, false) => format!("One such field is {field}"),
        });
        if let Some(modulus) = modulus.as_ref().filter(|_| has_parameters) {
            line = line.text(", where ").math(format!("{modulus} = 0"));
        }
        document.say(if has_parameters { line.text(": ").then(member(example)) } else { line }.text("."));
    }

    fn tell_count(&self, report: &Report, document: &mut Document) {
        match self.formula {
            Some(formula) => count("such members", formula, document),
            None if report.stopped.is_some_and(|it| it != Stop::OutOfReach) => {
                document.say("The run ended before a formula for the number of these members was found.")
            }
            None if report.lacks_formulas || report.formula.is_some() => document.say(
                "No formula for the number of these members was found with the work allowed. One may exist, \
                 and a longer --time-limit allows more.",
            ),
            None => {}
        }
        if let Some(Exceptions { characteristics, orders }) = self.except {
            let whole = (!characteristics.is_empty())
                .then(|| format!("those of characteristic {}", and_list(characteristics)));
            let all = orders.iter().map(|q| format!("GF({q})")).chain(whole).collect_vec();
            document.say(match all.is_empty() {
                true => "Each of these fields has such a member.".into(),
                false => format!("Such members exist in each of these fields but {}.", and_list(&all)),
            });
        }
    }
}

/// The words of a case, with its q and r as mathematics.
fn when(words: &str) -> Line {
    let is_math = |word: &str| ["q", "r", "="].contains(&word) || word.ends_with("^r");
    let runs = words.split(' ').chunk_by(|word| is_math(word));
    let run = |(is_math, run): (bool, _)| if is_math { math } else { text }(itertools::join(run, " "));
    Line::joined(runs.into_iter().map(run), " ")
}

fn count(whose: &str, formula: &Formula, document: &mut Document) {
    let lead = text("Over ").math("GF(q)").text(format!(" the number of {whose} is"));
    if let [only] = &formula.cases[..] {
        document.say(lead.text(" ").math(&only.count).text("."));
    } else {
        document.say(lead.text(":"));
        document.list(
            formula.cases.iter().map(|case| math(&case.count).text(" ").then(when(&case.when))).collect(),
        );
    }
    let words = || formula.cases.iter().flat_map(|case| case.count.split(|it: char| !it.is_alphanumeric()));
    for (name, meaning) in formula.names.iter().filter(|entry| words().contains(&entry.0[..])) {
        let (what, poly) = match meaning {
            Meaning::RootsOf(poly) => (" is the number of solutions of ", poly),
            Meaning::PointsOf(poly) => (" is the number of points on the affine curve ", poly),
            Meaning::Characteristic(_) => continue,
        };
        let equation = math(format!("{poly} = 0")).text(" over ").math("GF(q)");
        document.say(text("Here ").math(name).text(what).then(equation).text("."));
    }
}

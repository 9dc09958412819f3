//! An analysis over many fields, as theorems: the family, the fields, the condition and the count.

use itertools::Itertools;

use super::clauses;
use super::conditions::Condition;
use super::document::{Block, Document, Line, text};
use super::formulas::count;
use super::levels::{self, Answer, LOSS_OF_RANK};
use super::members::Layout;
use super::phrases::{and_list, fields, list_with};
use super::screen::{self, Optional};
use super::{
    Bounds, ExampleField, Exceptions, Formula, Level, Member, Polynomial, Report, Requirement, requirement,
};
use crate::budget::Stop;

/// A level below the best is shown if it takes no more lines.
const LOWER_LEVEL: usize = 16;

/// A longer formula does not fit the line that stands for a level.
const SHORT_FORMULA: usize = 36;

/// What is known of some members, beside their condition.
struct Consequences<'a> {
    formula: &'a Option<Formula>,
    except: &'a Option<Exceptions>,
    example: Option<(&'a Member, &'a ExampleField)>,
    polynomial: Option<&'a Polynomial>,
    /// Whether it is proved that some field has one.
    exist: bool,
}

pub fn tell(report: &Report, bounds: &Bounds, document: &mut Document) {
    let mut groups = levels::groups(report);
    let rest = document.draft(|it| of_all_members(report, bounds, it));
    let to_come = screen::height(&rest) + if groups.len() > 1 { groups.len() + 2 } else { 0 };
    let is_asked = report.at_least.is_some() || report.requirement.is_some();
    if let Some(required) = &report.requirement {
        of_requirement(report, required, to_come, document);
    } else if let Some(level) =
        report.conditions.last().filter(|it| is_asked && levels::is_unreached(report, it))
    {
        let start = match report.subject.parameters.is_empty() {
            true => format!("In none of these fields has the code distance at least {}", level.at_least),
            false => format!("No member has distance at least {}, in any of these fields", level.at_least),
        };
        levels::unreached(text(start), level.at_least, report, document);
        groups.clear();
    } else if let Some((level, same)) = groups.pop() {
        let is_best = !is_asked && bounds.some_at_least == bounds.none_above;
        document.heading(if is_best {
            format!("The best distance is {}.", level.at_least)
        } else {
            levels::title(level, same)
        });
        of_level(report, level, Some(to_come), document);
    } else if !is_asked
        && bounds.all_at_least < bounds.some_at_least
        && bounds.some_at_least == bounds.none_above
    {
        document.heading(format!("The best distance is {}.", bounds.none_above));
    }
    document.blocks.extend(rest);
    let lower = groups.iter().rev().map(|&(level, same)| lower(report, level, same, document));
    let parts = lower.chain(exact_distances(report, document)).collect();
    document.add_those_that_fit(parts, LOWER_LEVEL);
}

fn of_all_members(report: &Report, bounds: &Bounds, document: &mut Document) {
    let is_restricted = report.is_a_case || !report.subject.assume.is_empty();
    let (low, is_all) = (bounds.all_at_least, report.at_least.is_none() && report.requirement.is_none());
    let undecided = list_with("or", &report.undecided_distances.iter().map(usize::to_string).collect_vec());
    let longer = "A longer --time-limit may decide it.";
    match (low == bounds.none_above, undecided.is_empty()) {
        _ if !is_all => {}
        (true, false) => {
            document.heading(format!("If any of these fields has a member, its distance is {low}."));
            document.say(format!("It is undecided whether one has. {longer}"));
        }
        (true, true) if low == 0 && report.linear => document.heading(LOSS_OF_RANK),
        (true, true) => document.heading(format!("Over each of these fields, the distance is always {low}.")),
        (false, _) if low == 0 => document.heading("In members of distance 0, two messages share a word."),
        (false, _) => {
            document.heading(format!("Over each of these fields, the distance is always at least {low}."))
        }
    }
    if !undecided.is_empty() && low < bounds.none_above {
        document.say(format!(
            "It is undecided whether any of these fields has a member of distance {undecided}. {longer}"
        ));
    }
    if let Some(formula) =
        report.formula.as_ref().filter(|_| is_restricted && !report.subject.parameters.is_empty())
    {
        count(if is_all { "members" } else { "all members" }, formula, document);
    }
}

fn of_requirement(report: &Report, required: &Requirement, to_come: usize, document: &mut Document) {
    let (condition, is_one) =
        (Condition::of_requirement(required, &report.subject), report.subject.parameters.is_empty());
    let who = who(report);
    if condition.is_never() || required.formula.as_ref().is_some_and(|it| it.count == "0") {
        let nobody = if is_one {
            "In none of these fields does the code meet"
        } else {
            "No member, in any of these fields, meets"
        };
        document.heading(requirement::verdict(nobody, required));
        return levels::loss_of_rank(report, document);
    }
    document.heading(text("Required: ").then(requirement::asks(required)));
    if !report.cases.is_empty() {
        return;
    }
    let example = required.example.as_ref().zip(required.example_field.as_ref());
    let (formula, except, polynomial) =
        (&required.formula, &required.reached_except, required.polynomial.as_ref());
    let after = Consequences { formula, except, example, polynomial, exist: required.exists_unseen };
    let claim = theorem(report).text(format!(", {who} meets it"));
    state(condition, claim, document.draft(|it| after.tell(report, it)), Some(to_come), document);
}

fn who(report: &Report) -> &'static str {
    match report.subject.parameters.is_empty() {
        true => "the code",
        false if report.is_a_case => "a member of this case",
        false => "a member of the family",
    }
}

fn theorem(report: &Report) -> Line {
    Line::default().strong("Theorem.").text(" Over ").then(fields(&report.subject))
}

/// A theorem, and the blocks that come `after` it. For the answer, `to_come` has the lines that follow those.
/// Returns whether the condition was told, as it always is of the answer, if only by its size.
fn state(
    condition: Condition,
    claim: Line,
    after: Vec<Block>,
    to_come: Option<usize>,
    document: &mut Document,
) -> bool {
    match to_come {
        _ if condition.is_always() => document.say(claim.text(" always.")),
        Some(lines) => {
            Answer { condition, claim, example: None, to_come: lines + screen::height(&after) }.tell(document)
        }
        None => match condition.told(&claim, document, |_| true) {
            Some(told) => document.blocks.extend(told.blocks),
            None => return false,
        },
    }
    document.blocks.extend(after);
    true
}

fn of_level(report: &Report, level: &Level, to_come: Option<usize>, document: &mut Document) -> bool {
    let (subject, t) = (&report.subject, level.at_least);
    let who = who(report);
    let is_mds = subject.symbol.is_none() && t + subject.k == subject.n + 1;
    let what =
        if is_mds { format!("is MDS, with distance {t},") } else { format!("has distance at least {t}") };
    let claim = theorem(report).text(format!(", {who} {what}"));
    let example = level.example.as_ref().zip(level.example_field.as_ref());
    let (formula, except, polynomial) = (&level.formula, &level.reached_except, level.polynomial.as_ref());
    let after = Consequences { formula, except, example, polynomial, exist: level.exists_unseen };
    let after = document.draft(|it| after.tell(report, it));
    let Some(integers) = &level.bad_primes else {
        return state(Condition::of_level(level, subject), claim, after, to_come, document);
    };
    characteristic(claim, integers, document);
    document.blocks.extend(after);
    true
}

fn lower(report: &Report, level: &Level, same: usize, document: &Document) -> Optional {
    let (title, mut is_told) = (levels::title(level, same), false);
    let whole = document.draft(|draft| {
        draft.heading(&title[..]);
        is_told = of_level(report, level, None, draft);
    });
    let how = Condition::of_level(level, &report.subject).how_to_get_it();
    let brief = match level.formula.as_ref().filter(|_| !report.subject.parameters.is_empty()) {
        Some(Formula { count, names, .. }) if names.is_empty() && count.len() <= SHORT_FORMULA => {
            text(format!("{title}: ")).math(count).text(format!(" members; {how}."))
        }
        Some(_) if level.all_of.is_some() => text(format!("{title}: {how}, and its count.")),
        Some(formula) => {
            let count = document.draft(|draft| {
                draft.heading(format!("{title}: {how}."));
                count("such members", formula, draft);
            });
            return Optional { whole: Some(count), brief: text(format!("{title}: --full shows its count.")) };
        }
        None => text(format!("{title}: {how}.")),
    };
    Optional { whole: is_told.then_some(whole), brief }
}

/// The number of members of each distance. That of the best is the one of its level.
fn exact_distances(report: &Report, document: &Document) -> Option<Optional> {
    let strata = report
        .strata
        .as_deref()
        .filter(|_| report.cases.is_empty() && !report.subject.parameters.is_empty())?;
    let is_told = |distance: usize| report.bounds.as_ref().is_some_and(|it| it.none_above == distance);
    let counted = strata
        .iter()
        .rev()
        .filter(|it| !is_told(it.distance))
        .filter_map(|it| Some((it.distance, it.formula.as_ref()?)));
    let counted = counted.collect_vec();
    let whole = document.draft(|draft| {
        draft.heading("Each distance by itself");
        counted.iter().for_each(|(distance, formula)| {
            count(&format!("members of distance {distance}"), formula, draft)
        });
    });
    let brief = text("The number of members of each distance: --full shows them.");
    (!counted.is_empty()).then_some(Optional { whole: Some(whole), brief })
}

/// A condition that is only that the characteristic divides none of some integers.
fn characteristic(claim: Line, integers: &[String], document: &mut Document) {
    document.say(claim.text(format!(" exactly when {}.", clauses::characteristic(integers))));
    if !clauses::are_prime(integers) {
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
        let member = Layout::of(&report.subject).member(example, self.polynomial);
        document.say(if has_parameters { line.text(": ").then(member) } else { line }.text("."));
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

//! The phrases that several kinds of report share.

use itertools::Itertools;

use super::document::{Line, math, text};
use super::literal::{Literal, Relation};
use super::{Clause, Subject};

/// "GF(16)", "every finite field" or "every field GF(2^r)".
pub fn fields(subject: &Subject) -> Line {
    match &subject.field[..] {
        "" => text(format!("GF({})", subject.q)),
        "any" => text("every finite field"),
        name if name.ends_with("^r") => text("every field ").math(format!("GF({name})")),
        name if name.contains('^') => math(name),
        name => text(name),
    }
}

/// A count with its digits in groups of three.
pub fn grouped(digits: &str) -> String {
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// "1 member", "2 members".
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{} {noun}{}", grouped(&count), if count == "1" { "" } else { "s" })
}

/// A count as a leading part and a power of ten, so that counts of any size can be compared.
pub fn magnitude(digits: &str) -> (f64, i32) {
    let head = digits.get(..15).unwrap_or(digits);
    (head.parse().unwrap_or(0.0), (digits.len() - head.len()) as i32)
}

pub fn ratio(part: &str, whole: &str) -> f64 {
    let (part, whole) = (magnitude(part), magnitude(whole));
    part.0 / whole.0 * 10f64.powi(part.1 - whole.1)
}

/// A rounded share, which says so.
pub fn share(part: &str, whole: &str) -> String {
    match 100.0 * ratio(part, whole) {
        percent if percent < 0.1 => "under 0.1%".into(),
        percent if percent > 99.9 => "over 99.9%".into(),
        percent => format!("about {percent:.1}%"),
    }
}

/// A word in one piece if its symbols are digits.
pub fn spelled_word(symbols: &[String], q: u32) -> String {
    if [2, 3, 5, 7].contains(&q) {
        symbols.concat()
    } else {
        symbols.iter().map(|symbol| symbol.replace(' ', "")).join(" ")
    }
}

pub fn and_list(items: &[String]) -> String {
    list_with("and", items)
}

pub fn list_with(conjunction: &str, items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} {conjunction} {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// Names, with runs such as `m1..m15` in one piece.
pub fn runs<S: AsRef<str>>(names: &[S]) -> Vec<String> {
    let follows = |earlier: &S, later: &S| {
        let stem = earlier.as_ref().trim_end_matches(|it: char| it.is_ascii_digit());
        let number = &earlier.as_ref()[stem.len()..];
        let next = |value: u32| format!("{stem}{:0width$}", u64::from(value) + 1, width = number.len());
        stem.chars().all(|it| it.is_alphanumeric() || it == '_')
            && !stem.is_empty()
            && number.parse().is_ok_and(|value| later.as_ref() == next(value))
    };
    let spelled = |run: &[S]| match run {
        [first, _, _, .., last] => vec![format!("{}..{}", first.as_ref(), last.as_ref())],
        _ => run.iter().map(|name| name.as_ref().to_string()).collect(),
    };
    names.chunk_by(follows).flat_map(spelled).collect()
}

pub fn names(names: &[String]) -> Line {
    Line::joined(runs(names).into_iter().map(math), ", ")
}

pub fn tuple(values: &[String]) -> Line {
    if let [only] = values { math(only) } else { math(format!("({})", values.join(", "))) }
}

/// The left sides of more than two literals, if all are alike.
fn left_sides(clause: &Clause, is_alike: impl Fn(&Literal) -> bool) -> Option<Vec<&str>> {
    let literals = clause.literals().filter(|all| all.len() > 2 && all.iter().all(is_alike))?;
    Some(literals.iter().map(|it| it.left).collect())
}

pub fn clause(clause: &Clause) -> Line {
    let listed = |items: Vec<&str>| Line::joined(runs(&items).into_iter().map(math), ", ");
    let nonzero = left_sides(clause, |it| it.says_nonzero());
    let ones = left_sides(clause, |it| it.relation == Relation::Equal && it.right == "1");
    let (need, verb) = (clause.at_least, if clause.at_least == 1 { "is" } else { "are" });
    match (nonzero, ones) {
        _ if clause.of.is_empty() => text(if need == 0 { "always" } else { "never" }),
        _ if need == clause.of.len() => Line::joined(clause.of.iter().map(math), " and "),
        (Some(sides), _) if need == 1 => text("not all of ").then(listed(sides)).text(" are 0"),
        (Some(sides), _) => text(format!("at least {need} of ")).then(listed(sides)).text(" are not 0"),
        (_, Some(sides)) => {
            text(format!("at least {need} of ")).then(listed(sides)).text(format!(" {verb} 1"))
        }
        _ if need == 1 => Line::joined(clause.of.iter().map(math), " or "),
        _ => text(format!("at least {need} of: ")).then(Line::joined(clause.of.iter().map(math), ", ")),
    }
}

impl std::fmt::Display for Clause {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&clause(self).plain())
    }
}

/// Clauses that all hold, on one line.
pub fn conjunction(clauses: &[Clause]) -> Line {
    let bracketed = |it: &Clause| {
        if it.of.len() > 1 && clauses.len() > 1 { text("(").then(clause(it)).text(")") } else { clause(it) }
    };
    if clauses.is_empty() { text("always") } else { Line::joined(clauses.iter().map(bracketed), " and ") }
}

/// "12 of 25 members (about 48.0%)", or "12 members" if their total is not known.
pub fn portion(part: Option<&String>, whole: Option<&String>) -> Option<String> {
    let (part, Some(whole)) = (part?, whole) else { return Some(counted(part?, "member")) };
    let of_all = format!("{} of {}", grouped(part), counted(whole, "member"));
    Some(if part == whole || part == "0" { of_all } else { format!("{of_all} ({})", share(part, whole)) })
}

/// What a code is linear over, and the field that this lies in.
pub fn over(subject: &Subject) -> Line {
    let link = if subject.additive { "with entries in" } else { "within" };
    text(subject.subfield.map_or(String::new(), |order| format!("GF({order}), {link} ")))
        .then(fields(subject))
}

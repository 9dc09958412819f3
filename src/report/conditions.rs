//! A condition in words: as clauses, or as a list of values.

use itertools::{Either, Itertools};

use super::document::{Document, Line, left_out, math, text};
use super::literal::{Literal, Relation};
use super::phrases::{self, tuple};
use super::{Clause, Values};

const SHOWN_CLAUSES: usize = 16;
const SHOWN_FACTORS: usize = 60;
const SHOWN_VALUES: usize = 130;

/// A short report cuts a clause of more characters than this.
pub const LONG_CLAUSE: usize = 400;

/// A longer literal gets a line of its own.
const LONG_FACTOR: usize = 60;

pub fn value_list(values: &Values, document: &mut Document) {
    let which = match (values.points.len(), values.among) {
        (1, true) => " is".into(),
        (1, false) => " is not".into(),
        (count, true) => format!(" is one of these {count}:"),
        (count, false) => format!(" is none of these {count}:"),
    };
    document.say(text("Exactly when ").then(tuple(&values.parameters)).text(which));
    let room = SHOWN_VALUES / values.parameters.len().div_ceil(3).max(1);
    document.list(vec![tuples(&values.points, room, document)]);
}

/// Some points on one line, which has `room` for so many.
pub fn tuples(points: &[Vec<String>], room: usize, document: &Document) -> Line {
    Line::joined(document.cut(points.iter().map(|it| tuple(it)).collect(), room), ", ")
}

pub fn clause_line(clause: &Clause, document: &Document) -> Line {
    let (line, length) = (phrases::clause(clause), clause.of.iter().map(String::len).sum::<usize>());
    if document.full || length <= LONG_CLAUSE {
        return line;
    }
    let start: String = line.plain().chars().take(LONG_CLAUSE / 2).collect();
    text(format!("{start} ... (cut; --full shows it whole)"))
}

/// `claim` is the start of a sentence that the condition ends.
pub fn clause_list(claim: Option<Line>, clauses: &[Clause], minimal: bool, document: &mut Document) {
    let (units, others): (Vec<Unit>, Vec<&Clause>) = clauses.iter().partition_map(|clause| {
        let literal = clause.literals().and_then(|all| all.into_iter().exactly_one().ok());
        let unit = literal.zip(clause.of.first().filter(|it| it.len() <= LONG_FACTOR));
        unit.map_or(Either::Right(clause), Either::Left)
    });
    let (factors, rest): (Vec<Unit>, Vec<Unit>) = units.iter().partition(|unit| unit.0.says_nonzero());
    let mut items = Vec::new();
    if factors.len() > 3 && rest.iter().all(|unit| unit.0.relation != Relation::Unequal) {
        let sides = document.cut(factors.iter().map(|unit| math(unit.0.left)).collect(), SHOWN_FACTORS);
        items.push(text(format!("these {} are not 0: ", factors.len())).then(Line::joined(sides, ", ")));
        items.extend(unit_line(&rest, document));
    } else {
        items.extend(unit_line(&units, document));
    }
    let shown = document.shown(others.len(), SHOWN_CLAUSES);
    items.extend(others[..shown].iter().map(|clause| clause_line(clause, document)));
    items.extend((shown < others.len()).then(|| left_out(others.len() - shown)));
    let caveat = if minimal { "" } else { " (a shorter list may exist)" };
    let is_one_statement = clauses.len() == 1 || matches!(&items[..], [only] if only.0.len() == 1);
    let lead = claim.map_or(text("Exactly when"), |claim| claim.text(" exactly when"));
    let rest = if is_one_statement { ":".into() } else { format!(" all of these hold{caveat}:") };
    document.say(lead.text(rest));
    document.list(items);
}

/// The one literal of a clause, and its spelling.
type Unit<'a> = (Literal<'a>, &'a String);

/// Single literals on one line, with a run of parameters that have one value as a chain.
fn unit_line(units: &[Unit], document: &Document) -> Option<Line> {
    let is_setting =
        |it: &Literal| it.relation == Relation::Equal && it.left.chars().all(char::is_alphanumeric);
    let part = |group: &[Unit]| match group[0] {
        (first, _) if is_setting(&first) => {
            let names = phrases::runs(&group.iter().map(|unit| unit.0.left).collect_vec());
            math(format!("{} = {}", names.join(" = ").replace("..", " = ... = "), first.right))
        }
        (_, spelled) => math(spelled),
    };
    let groups = units.chunk_by(|a, b| is_setting(&a.0) && is_setting(&b.0) && a.0.right == b.0.right);
    (!units.is_empty()).then(|| Line::joined(document.cut(groups.map(part).collect(), SHOWN_FACTORS), ", "))
}

pub const TOO_MANY_CLAUSES: &str = "The condition is long; raise --max-clauses to get it.";
pub const FROM_MEMBERS: &str =
    "This condition is exact. It was made from the list of members, each of which was decided.";
pub const TOO_MANY_MEMBERS: &str = "Each member was decided by itself, and their list is too long for a \
    condition. --method clauses derives one, and takes longer.";

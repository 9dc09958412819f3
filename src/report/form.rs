//! One form of a condition: what follows "exactly when", and how that sentence is put.

use itertools::Itertools;

use super::document::{Block, Document, Line, math, text};
use super::members::{self, Layout};
use super::phrases::grouped;
use super::render::text::WIDTH;
use super::{Polynomial, clauses};

/// A condition of at most so many characters ends its sentence, and gets no line of its own.
const SHORT: usize = 48;

/// So many polynomials get a row each, and stand for a condition however short its clauses are.
const TABLE_OF_POLYNOMIALS: usize = 16;

#[derive(Clone)]
pub enum Form {
    /// Lines that all hold, perhaps under quantifiers.
    Items { quantifiers: Option<Line>, items: Vec<Line> },
    /// Words such as "(a, b) is one of these 3:", and those three.
    List { up_to: Option<Line>, words: Line, entries: Vec<Line>, of_polynomials: bool },
    /// The same words, and a few polynomials.
    Table { up_to: Option<Line>, words: Line, polynomials: Vec<Polynomial> },
}

impl Form {
    pub fn of_items(items: Vec<Line>) -> Form {
        Form::Items { quantifiers: None, items }
    }

    /// How much there is to read. A list reads faster than clauses, and their polynomials are what the users
    /// of such a family came for.
    pub fn effort(&self) -> usize {
        let length = |words: &Option<Line>| words.as_ref().map_or(0, Line::length);
        match self {
            Form::Items { quantifiers, items } => length(quantifiers) + clauses::length(items),
            Form::List { up_to, words, entries, of_polynomials } => {
                let listed =
                    entries.iter().map(|it| if *of_polynomials { 3 } else { it.length() + 2 }).sum::<usize>();
                length(up_to) + clauses::length(std::slice::from_ref(words)) + listed * 2 / 3
            }
            Form::Table { .. } => 0,
        }
    }

    /// Whether it is told within its sentence.
    pub fn is_short(&self) -> bool {
        match self {
            Form::Items { quantifiers: None, items } => {
                matches!(&items[..], [only] if only.length() <= SHORT)
            }
            Form::List { entries, .. } => entries.iter().map(|it| it.length() + 2).sum::<usize>() <= SHORT,
            Form::Items { .. } | Form::Table { .. } => false,
        }
    }

    /// This form and some more lines, all of which must hold. `None` for a form that takes no others.
    pub fn with(&self, more: Vec<Line>) -> Option<Form> {
        let own = match self.clone() {
            form if more.is_empty() => return Some(form),
            Form::Items { quantifiers: None, items } => items,
            Form::List { up_to: None, words, entries, .. } => {
                vec![words.text(" ").then(Line::joined(entries, ", "))]
            }
            Form::Items { .. } | Form::List { .. } | Form::Table { .. } => return None,
        };
        Some(Form::of_items([own, more].concat()))
    }

    /// `claim` is the start of the sentence, if that is not "Exactly".
    pub fn tell(self, claim: &Line, may_be_shorter: bool, document: &mut Document) {
        let lead = claim.clone().text(if claim.0.is_empty() { "Exactly when" } else { " exactly when" });
        let before_a_list = |up_to: Option<Line>, words: Line| {
            lead.clone().then(up_to.map_or(text(" "), |it| text(", up to ").then(it).text(", "))).then(words)
        };
        let is_short = self.is_short();
        match self {
            Form::Items { items, .. } if is_short => {
                document.say(lead.text(" ").then(Line::joined(items, "")).text("."))
            }
            Form::Items { quantifiers: None, items } => {
                let all = if items.len() > 1 { " all of these hold" } else { "" };
                let caveat = if may_be_shorter { " (a shorter list may exist)" } else { "" };
                document.say(lead.text(format!("{all}{caveat}:")));
                document.list(items);
            }
            Form::Items { quantifiers: Some(words), items } => under(lead, words, items, document),
            Form::List { up_to, words, entries, .. } if is_short => document
                .say(before_a_list(up_to, words).text(" ").then(Line::joined(entries, ", ")).text(".")),
            Form::List { up_to, words, entries, .. } => {
                document.say(before_a_list(up_to, words));
                let is_wide = entries.iter().any(|it| 2 * it.length() > WIDTH - 10);
                document.list(if is_wide { entries } else { vec![Line::joined(entries, ", ")] });
            }
            Form::Table { up_to, words, polynomials } if polynomials.len() == 1 => document.say(
                before_a_list(up_to, words).text(" ").then(members::polynomial(&polynomials[0])).text("."),
            ),
            Form::Table { up_to, words, polynomials } => {
                document.say(before_a_list(up_to, words));
                document.push(table(&polynomials));
            }
        }
    }
}

/// Points that some parameters must be `among`, or must not, with their polynomials if they have any.
pub struct List<'a> {
    pub layout: Layout<'a>,
    pub points: Vec<Line>,
    pub polynomials: Vec<&'a Polynomial>,
    pub among: bool,
}

impl List<'_> {
    /// The polynomials stand for the points where they say as much.
    pub fn form(self, up_to: Option<Line>, may_be_a_table: bool) -> Form {
        // A point that is barred need not be a member, and may share its polynomial with one that qualifies.
        let say_as_much =
            if self.among { self.layout.polynomial_suffices } else { self.layout.polynomial_tells_apart };
        if self.polynomials.len() != self.points.len() || !say_as_much {
            return Form::List {
                up_to,
                words: self.layout.tuple().text(self.verb(self.points.len())),
                entries: if self.layout.is_one_integer { in_runs(self.points) } else { self.points },
                of_polynomials: false,
            };
        }
        let ascending = |it: &&Polynomial| it.hexadecimal.clone();
        let polynomials =
            self.polynomials.iter().copied().unique_by(|it| &it.in_x).sorted_by_key(ascending).collect_vec();
        if polynomials.len() <= TABLE_OF_POLYNOMIALS && may_be_a_table {
            let words = text("the polynomial").text(self.verb(polynomials.len()));
            return Form::Table { up_to, words, polynomials: polynomials.into_iter().cloned().collect() };
        }
        let (what, entries) = members::in_brief(&polynomials);
        Form::List { up_to, words: text(what).text(self.verb(entries.len())), entries, of_polynomials: true }
    }

    fn verb(&self, count: usize) -> String {
        match (count, self.among) {
            (1, true) => " is".into(),
            (1, false) => " is not".into(),
            (_, true) => format!(" is one of these {}:", grouped(&count.to_string())),
            (_, false) => format!(" is none of these {}:", grouped(&count.to_string())),
        }
    }
}

/// Integers, with four or more that follow each other as a range.
fn in_runs(points: Vec<Line>) -> Vec<Line> {
    let number = |point: &Line| point.plain().parse::<i128>().ok();
    let runs = points.chunk_by(|a, b| number(a).is_some_and(|it| it.checked_add(1) == number(b)));
    runs.flat_map(|run| match run {
        [first, _, _, .., last] => vec![math(format!("{}..{}", first.plain(), last.plain()))],
        _ => run.to_vec(),
    })
    .collect()
}

/// Quantifiers stand before a single item, or over all, and never at the break of a line.
fn under(lead: Line, quantifiers: Line, items: Vec<Line>, document: &mut Document) {
    if items.len() == 1 {
        document.say(lead.text(":"));
        return document.list(vec![quantifiers.text(": ").then(Line::joined(items, ""))]);
    }
    let (lead, quantifiers) = (lead.text(" all of these hold,"), quantifiers.text(":"));
    if lead.length() + quantifiers.length() < WIDTH {
        document.say(lead.text(" ").then(quantifiers));
    } else {
        document.say(lead);
        document.say(quantifiers);
    }
    document.list(items);
}

fn table(polynomials: &[Polynomial]) -> Block {
    if polynomials.iter().any(|it| it.hexadecimal.is_none()) {
        return Block::Items(polynomials.iter().map(|it| math(&it.in_x)).collect());
    }
    let form = |it: &Option<String>| text(it.as_deref().unwrap_or("none"));
    let rows =
        polynomials.iter().map(|it| vec![form(&it.hexadecimal), form(&it.koopman), math(&it.in_x)]).collect();
    Block::Table { header: ["every bit", "Koopman", "polynomial"].map(String::from).into(), rows, numeric: 2 }
}

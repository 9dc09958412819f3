//! A count over many fields in words: by cases, and with what its names mean.

use std::mem::discriminant;

use itertools::Itertools;

use super::document::{Document, Line, math, text};
use super::{Formula, Meaning};

/// The words of a case, with its q and r as mathematics.
fn when(words: &str) -> Line {
    let is_math = |word: &str| ["q", "r", "="].contains(&word) || word.ends_with("^r");
    let runs = words.split(' ').chunk_by(|word| is_math(word));
    let run = |(is_math, run): (bool, _)| if is_math { math } else { text }(itertools::join(run, " "));
    Line::joined(runs.into_iter().map(run), " ")
}

pub fn count(whose: &str, formula: &Formula, document: &mut Document) {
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
    let used = formula.names.iter().filter(|entry| words().contains(&entry.0[..]));
    definitions(used).into_iter().for_each(|it| document.say(text("Here ").then(it).text(".")));
}

/// What some names stand for. Three or more of one kind share a line.
pub fn definitions<'m>(names: impl Iterator<Item = (&'m String, &'m Meaning)>) -> Vec<Line> {
    let names = names.collect_vec();
    let kinds = names.iter().copied().into_group_map_by(|it| discriminant(it.1));
    let of_a_kind = |kind: &Vec<(&String, &Meaning)>| {
        let start = Line::listed(kind.iter().map(|it| math(it.0)).collect());
        let of_each = kind
            .iter()
            .map(|(_, Meaning::RootsOf(it) | Meaning::PointsOf(it) | Meaning::Characteristic(it))| math(it));
        let of_each = Line::listed(of_each.collect());
        match kind[0].1 {
            Meaning::RootsOf(_) if kind.len() > 2 => {
                vec![start.text(" are the numbers of roots over ").math("GF(q)").text(" of ").then(of_each)]
            }
            Meaning::Characteristic(_) if kind.len() > 2 => {
                vec![start.text(" are 1 in characteristic ").then(of_each).text(" in turn, and else 0")]
            }
            _ => kind.iter().map(|(name, meaning)| definition(name, meaning)).collect(),
        }
    };
    names.iter().map(|it| discriminant(it.1)).unique().flat_map(|it| of_a_kind(&kinds[&it])).collect()
}

/// What a name in a formula stands for.
pub fn definition(name: &str, meaning: &Meaning) -> Line {
    let (what, poly) = match meaning {
        Meaning::RootsOf(poly) => (" is the number of roots of ", poly.clone()),
        Meaning::PointsOf(poly) => (" is the number of points on the affine curve ", format!("{poly} = 0")),
        Meaning::Characteristic(p) => {
            return math(name).text(format!(" is 1 in characteristic {p}, and else 0"));
        }
    };
    math(name).text(what).math(poly).text(" over ").math("GF(q)")
}

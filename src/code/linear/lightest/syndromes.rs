//! Words of one weight, from the columns of a check matrix, where no word is lighter.
//! This is the way at high rates.

use itertools::Itertools;

use super::meeting::{self, Columns};
use super::round::{Cut, Found, Round, Searched, Way};
use super::search::Search;
use super::{Goal, Offer, Prover, ProverKind, Sketch};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::field::native::natively;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited};
use crate::code::linear::walks::vanishing_in;
use crate::code::{Linear, Measure};
use crate::policy::{capacity, choice, cost};

pub const SYNDROMES: ProverKind = ProverKind {
    name: "syndromes",
    start: |_, _| Box::new(Syndromes { columns: None }),
    glance: Some(glance),
};

struct Syndromes {
    columns: Option<Columns>,
}

impl Prover for Syndromes {
    fn offer(&mut self, code: &Linear, search: &Search) -> Option<Offer> {
        let next = cost(code, search.measure, search.floor);
        Some(Offer::Rounds { next, to_rise: next, to_settle: f64::INFINITY })
    }

    /// A round that is out of reach may still meet one of many words early.
    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let Search { measure, budget, floor: weight, .. } = *search;
        let steps = cost(code, measure, weight);
        let this = search.round(weight, steps, false);
        let searched = match budget.afford(steps / choice::EARLY_FIND) {
            Ok(()) => round(code, &this, &mut self.columns, budget)?,
            Err(stop) => {
                let steps = choice::steps_for_a_common_word(steps, expected_words(code, measure, weight));
                let steps = steps.filter(|_| !budget.is_rationed()).ok_or(stop)?;
                budget.attempt(steps, |it| round(code, &this, &mut self.columns, &it.inner()))?.ok_or(stop)?
            }
        };
        search.take_places(code, searched, weight + 1)
    }
}

/// A binary polynomial code of high rate needs no matrix: its columns are the powers of x.
fn glance(
    sketch: Sketch,
    goal: Goal,
    field: &Field,
    _: &mut Vec<Elem>,
    budget: &Budget,
) -> Limited<Option<usize>> {
    let Sketch::Polynomial { lower, n } = sketch else { return Ok(None) };
    if !field.is_gf2() || lower.len() > 64 || !choice::is_high_rate(n, lower.len()) || !budget.is_inner {
        return Ok(None);
    }
    budget.spend(3 * n)?;
    // With x + 1 as a factor, every weight is even.
    let (columns, is_even) = (Columns::of_polynomial(lower, n), lower.iter().sum::<Elem>() % 2 == 1);
    for weight in (goal.floor.max(1)..goal.enough).filter(|weight| !is_even || weight % 2 == 0) {
        if meeting::cost(n, lower[0] != 0, weight) > choice::LONGEST_GLANCE {
            return Ok(None);
        } else if columns.word(weight, &|| None, budget)?.found.is_some() {
            return Ok(Some(weight));
        }
    }
    Ok(Some(goal.enough))
}

fn can_meet(code: &Linear, measure: Measure) -> bool {
    code.field.is_gf2() && code.r() <= 64 && measure.counts_places()
}

fn cost(code: &Linear, measure: Measure, weight: usize) -> f64 {
    let (n, width) = (code.n(), measure.width());
    if can_meet(code, measure) {
        return meeting::cost(n, code.is_anchored, weight) + n as f64;
    } else if code.r() * n > capacity::DENSE_COEFFICIENTS {
        return f64::INFINITY;
    }
    let one_column = (code.r() * cost::new_vector(n * code.field.native_cost())) as f64;
    let (starts, sets) = (binomial_estimate(n / width + 1, weight - 1), binomial_estimate(n / width, weight));
    (1.0 + starts * width as f64 + sets * (width - 1) as f64) * one_column
}

/// The words of a weight that a random code of this size has, up to scaling,
/// and up to shifts if it is anchored.
fn expected_words(code: &Linear, measure: Measure, weight: usize) -> f64 {
    // A large field counts as the largest small one, in which words are already too rare to matter.
    let q = f64::from(code.field.listed().unwrap_or(u32::MAX));
    let supports = binomial_estimate(code.n() / measure.width(), weight - usize::from(code.is_anchored));
    let values = (q.powi(measure.width() as i32) - 1.0).ln() * weight as f64 - (q - 1.0).ln();
    supports * (values - q.ln() * code.r() as f64).exp()
}

/// The places of a word of the round's weight. `columns` are kept from one round to the next.
pub fn round(
    code: &Linear,
    round: &Round,
    columns: &mut Option<Columns>,
    budget: &Budget,
) -> Limited<Searched> {
    if can_meet(code, round.measure) {
        return columns.get_or_insert_with(|| Columns::of(code)).word(
            round.weight,
            &|| Some(round.key_in_format_1(code, Way::Syndromes)),
            budget,
        );
    }
    natively!(code.field.native_for_products(), field => dependent_symbols(field, code, round, budget))
}

fn dependent_symbols<A: Arithmetic>(
    field: &A,
    code: &Linear,
    round: &Round,
    budget: &Budget,
) -> Limited<Searched> {
    let checks = code.dual().rows(budget)?.iter().map(|row| code.field.lift(row, field)).collect_vec();
    let (width, items) = (round.measure.width(), code.n() / round.measure.width());
    let cut = Cut {
        way: Way::Dependencies,
        items,
        depth: round.weight / 2,
        steps: round.steps,
        enough: round.weight,
    };
    round.run(&cut, code, budget, &|start, _, found: &mut Found, budget| {
        let mut walk = DependenceWalk { field, round, symbols: items, start, chosen: Vec::new(), budget };
        if walk.extend(&checks)? {
            let places = walk.chosen.iter().flat_map(|symbol| symbol * width..(symbol + 1) * width);
            *found = Some((round.weight, places.map(|place| place as u32).collect()));
        }
        Ok(())
    })
}

struct DependenceWalk<'a, A> {
    field: &'a A,
    round: &'a Round,
    symbols: usize,
    /// The symbols that a set must start with, and those of the set so far.
    start: &'a [usize],
    chosen: Vec<usize>,
    budget: &'a Budget,
}

impl<A: Arithmetic> DependenceWalk<'_, A> {
    /// Whether the chosen symbols extend to a set with dependent columns.
    /// `checks` are those that vanish on them.
    fn extend(&mut self, checks: &[Vec<A::Value>]) -> Limited<bool> {
        let (width, left) = (self.round.measure.width(), self.round.weight - self.chosen.len());
        let any = self.chosen.last().map_or(0, |last| last + 1)..(self.symbols + 1).saturating_sub(left);
        for symbol in self.start.get(self.chosen.len()).map_or(any, |&symbol| symbol..symbol + 1) {
            self.chosen.push(symbol);
            let mut shorter = None;
            for column in symbol * width..(symbol + 1) * width {
                let rest = shorter.as_deref().unwrap_or(checks);
                if rest.iter().all(|row| self.field.is_zero(&row[column])) {
                    return Ok(true);
                } else if left > 1 || column + 1 < (symbol + 1) * width {
                    shorter = vanishing_in(rest, column, self.field, self.budget)?;
                }
            }
            if left > 1 && self.extend(shorter.as_deref().unwrap_or(checks))? {
                return Ok(true);
            }
            self.chosen.pop();
        }
        Ok(false)
    }
}

//! Words of one weight, from the columns of a check matrix, where no word is lighter. This is the way at high rates.

use super::cut::{Cut, Found, Round, Searched, Way};
use super::meeting::{self, Columns};
use super::systematic::Linear;
use super::walks::vanishing_in;
use crate::algebra::Elem;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::budget::{Budget, Limited};
use crate::code::Metric;
use crate::policy::{capacity, cost};

fn can_meet(code: &Linear, metric: Metric) -> bool {
    code.field.is_gf2() && code.r() <= 64 && metric == Metric::Hamming
}

pub fn cost(code: &Linear, metric: Metric, weight: usize) -> f64 {
    let (n, width) = (code.n(), metric.width());
    if can_meet(code, metric) {
        return meeting::cost(n, code.is_anchored, weight) + n as f64;
    } else if metric == Metric::Lee || code.r() * n > capacity::DENSE_COEFFICIENTS {
        return f64::INFINITY;
    }
    let one_column =
        (code.r() * cost::new_vector(2 * n) * if !code.field.domain.is_listed() { 200 } else { 1 }) as f64;
    (1.0 + binomial_estimate(n / width + 1, weight - 1) * width as f64
        + binomial_estimate(n / width, weight) * (width - 1) as f64)
        * one_column
}

/// The words of a weight that a random code of this size has, up to scaling, and up to shifts if it is anchored.
pub fn expected_words(code: &Linear, metric: Metric, weight: usize) -> f64 {
    // A large field counts as the largest small one, in which words are already too rare to matter.
    let q = f64::from(code.field.listed().unwrap_or(u32::MAX));
    let supports = binomial_estimate(code.n() / metric.width(), weight - usize::from(code.is_anchored));
    let values = (q.powi(metric.width() as i32) - 1.0).ln() * weight as f64 - (q - 1.0).ln();
    supports * (values - q.ln() * code.r() as f64).exp()
}

/// The places of a word of the round's weight. `columns` are kept from one round to the next.
pub fn round(
    code: &Linear,
    round: &Round,
    columns: &mut Option<Columns>,
    budget: &Budget,
) -> Limited<Searched> {
    if can_meet(code, round.metric) {
        return columns.get_or_insert_with(|| Columns::of(code)).word(
            round.weight,
            &|| Some(round.key_in_format_1(code, Way::Syndromes)),
            budget,
        );
    }
    let (checks, width) = (code.dual().rows(budget)?, round.metric.width());
    let search = |start: &[usize], found: &mut Found, budget: &Budget| {
        let mut symbols = Vec::new();
        if dependent(&checks, start, round, code, &mut symbols, budget)? {
            *found = Some((
                round.weight,
                symbols
                    .iter()
                    .flat_map(|symbol| symbol * width..(symbol + 1) * width)
                    .map(|place| place as u32)
                    .collect(),
            ));
        }
        Ok(())
    };
    if Cut::is_needed(round.steps, budget) {
        let cut = Cut {
            way: Way::Dependencies,
            items: code.n() / width,
            depth: round.weight / 2,
            steps: round.steps,
            enough: round.weight,
        };
        return round.in_pieces(&cut, code, budget, search);
    }
    let mut found = None;
    search(&[], &mut found, budget).map(|()| Searched::whole(found))
}

/// Whether the `chosen` symbols extend to a set with dependent columns. `checks` are those that vanish on them.
fn dependent(
    checks: &[Vec<Elem>],
    start: &[usize],
    round: &Round,
    code: &Linear,
    chosen: &mut Vec<usize>,
    budget: &Budget,
) -> Limited<bool> {
    let (width, left) = (round.metric.width(), round.weight - chosen.len());
    let next = chosen.last().map_or(0, |last| last + 1);
    for symbol in start
        .get(chosen.len())
        .map_or(next..(code.n() / width + 1).saturating_sub(left), |&symbol| symbol..symbol + 1)
    {
        chosen.push(symbol);
        let mut rest = std::borrow::Cow::Borrowed(checks);
        for column in symbol * width..(symbol + 1) * width {
            if rest.iter().all(|row| row[column] == 0) {
                return Ok(true);
            }
            if left > 1 || column + 1 < (symbol + 1) * width {
                rest =
                    vanishing_in(&rest, column, &code.field, budget)?.expect("the column is not zero").into();
            }
        }
        if left > 1 && dependent(&rest, start, round, code, chosen, budget)? {
            return Ok(true);
        }
        chosen.pop();
    }
    Ok(false)
}

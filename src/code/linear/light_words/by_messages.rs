//! Every light word of a dense code, from the light messages on several information sets, as in Brouwer and
//! Zimmermann's search. A word is counted on the first set that shows it.

use itertools::Itertools;

use super::{Counts, added};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Stop};
use crate::code::Measure;
use crate::code::linear::lightest::messages::{self, Messages, Sink};
use crate::code::linear::lightest::round::Round;
use crate::code::linear::systematic::Linear;
use crate::ledger::Question;
use crate::policy::{capacity, cost};
use crate::work::{Coupling, Job};

/// The symbols of an information set, and those among them that no earlier set has.
#[derive(Clone, Copy)]
struct Share {
    symbols: usize,
    fresh: usize,
}

/// The greatest weight of a message on each of the first few sets, and the steps of all those rounds.
fn plan(shares: &[Share], code: &Linear, measure: Measure, most: usize) -> (Vec<usize>, f64) {
    let with = |count: usize| {
        let (mut weights, mut steps) =
            (vec![0; count], (count - 1) as f64 * cost::dense_form(code.k(), code.n(), code.field.is_gf2()));
        let proved = |(weight, it): (&usize, &Share)| match *weight >= it.symbols {
            true => most + 1,
            false => (weight + 1).saturating_sub(it.symbols - it.fresh),
        };
        while weights.iter().zip(shares).map(proved).sum::<usize>() <= most && steps < 1e30 {
            let behind = weights.iter().position_min().unwrap_or(0);
            weights[behind] += 1;
            steps += messages::round_cost(code, measure, shares[behind].symbols, weights[behind]);
        }
        (weights, steps)
    };
    (2..=shares.len()).map(with).fold(with(1), |best, plan| if plan.1 < best.1 { plan } else { best })
}

fn sets_to_try(code: &Linear) -> usize {
    let is_too_large = code.k() * code.n() > capacity::DENSE_COEFFICIENTS;
    if is_too_large { 1 } else { code.n().div_ceil(code.k()).min(capacity::INFORMATION_SETS) }
}

/// The plan if the sets overlap as little as they can.
fn expected(code: &Linear, measure: Measure, most: usize) -> (Vec<usize>, f64) {
    let (symbols, all) = (messages::groups(code, measure).count(), measure.most(code.n()));
    let share = |at: usize| Share { symbols, fresh: all.saturating_sub(at * symbols).min(symbols) };
    plan(&(0..sets_to_try(code)).map(share).collect_vec(), code, measure, most)
}

pub fn cost(code: &Linear, measure: Measure, most: usize) -> f64 {
    let applies = measure.goes_by_support() && code.field.is_small() && code.k() > 0;
    // Even a plan of no rounds starts by listing the values of a symbol.
    let applies = applies && messages::round_cost(code, measure, 1, 1).is_finite();
    if applies { expected(code, measure, most).1 } else { f64::INFINITY }
}

pub fn count(code: &Linear, measure: Measure, most: usize, budget: &Budget) -> Limited<Counts> {
    let (width, mut sets, mut shares) = (measure.width(), Vec::new(), Vec::new());
    let mut is_used = vec![false; code.n() / width];
    for at in 0..expected(code, measure, most).0.len() {
        let order = (0..code.n()).sorted_by_key(|place| is_used[place / width]).collect_vec();
        let set = if at == 0 {
            code.clone()
        } else {
            Linear::in_order(code.rows(budget)?, &order, &code.field, budget)?
        };
        let symbols = set.information.iter().map(|place| place / width).dedup().collect_vec();
        let fresh = symbols.iter().filter(|&&it| !std::mem::replace(&mut is_used[it], true)).count();
        shares.push(Share { symbols: symbols.len(), fresh });
        sets.push(set);
    }
    let ((weights, steps), mut histograms, mut is_whole) =
        (plan(&shares, code, measure, most), Vec::new(), true);
    budget.afford(steps)?;
    for (at, set) in sets.iter().enumerate().take(weights.len()) {
        let shows = |(set, &weight): (&Linear, &usize), word: &[Elem]| {
            set.information.iter().filter(|&&it| word[it] != 0).map(|it| it / width).dedup().count() <= weight
        };
        let is_new = |word: &[Elem]| !sets[..at].iter().zip(&weights).any(|it| shows(it, word));
        let mut messages = Messages::new(set, measure);
        for weight in 1..=weights[at] {
            let round =
                Round::whole(weight, measure, messages::round_cost(set, measure, shares[at].symbols, weight));
            let (starts, inner) = (messages.cut(&round).starts(), budget.inner());
            let piece = |(): &mut (), index: usize| {
                let mut histogram = vec![0; most + 1];
                let mut tally = |weight: usize, word: Vec<Elem>| {
                    histogram[weight] += u64::from(is_new(&word));
                    None
                };
                for start in starts.of_piece(index) {
                    messages.walk(set, &round, &start, Sink { limit: most + 1, take: &mut tally }, &inner)?;
                }
                Ok(histogram)
            };
            let earlier = sets[..at]
                .iter()
                .zip(&weights)
                .map(|(it, weight)| format!("{weight} on {:?}", it.information));
            let text = &format_args!(
                "the numbers of words up to {most} in round {weight} beyond {}, in {measure}, of {}",
                { earlier }.join(" "),
                set.canonical()
            );
            let question = Question { text, format_1: &|| None };
            let job = Job {
                question,
                cut: &starts,
                pieces: starts.pieces,
                steps: round.steps,
                coupling: Coupling::None,
            };
            let done = job.run(budget, || (), piece)?;
            is_whole &= done.is_whole;
            histograms.extend(done.results);
        }
    }
    let mut counts = added(histograms, most + 1);
    counts.iter_mut().for_each(|count| *count *= code.field.q() - 1);
    counts[0] = 1u8.into();
    is_whole.then_some(counts).ok_or(Stop::OutOfReach)
}

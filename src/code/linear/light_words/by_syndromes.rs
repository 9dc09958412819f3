//! The light words of a binary code with up to 64 checks, from the sets of columns that have one sum.
//!
//! A set of a columns and one of b with the same sum differ by a word. If they share t columns, that has
//! weight a + b - 2t. So the number of such pairs gives that of the heaviest words, once the lighter ones are
//! known.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Counts;
use crate::algebra::integers::combinatorics::{binomial, binomial_estimate};
use crate::budget::{Budget, Limited, Stop};
use crate::code::Measure;
use crate::code::linear::column_sums::ColumnSums;
use crate::code::linear::systematic::Linear;
use crate::ledger::Question;
use crate::policy::{capacity, choice, cost};
use crate::work::{Coupling, Job};

/// The columns in a sum that is stored, and in one that is looked up. There are at most n classes.
fn halves(n: usize, weight: usize) -> [usize; 2] {
    let fits = |size: &usize| binomial_estimate(n, *size) <= capacity::COUNTED_SYNDROMES * n as f64;
    let stored = (1..=weight / 2).take_while(fits).count();
    [stored, weight - stored]
}

fn cost_of_weight(n: usize, weight: usize) -> f64 {
    halves(n, weight).iter().map(|&size| binomial_estimate(n, size) * cost::scan(2) as f64).sum()
}

/// The weights that a word may have.
fn weights(code: &Linear, most: usize) -> impl Iterator<Item = usize> {
    let is_even = (0..code.k()).all(|at| code.row(at).iter().sum::<u32>() % 2 == 1);
    (1..=most).filter(move |weight| !is_even || weight % 2 == 0)
}

pub fn cost(code: &Linear, measure: Measure, most: usize) -> f64 {
    let applies = code.field.is_gf2() && code.r() <= 64 && measure.counts_places() && most <= 64;
    if applies { weights(code, most).map(|it| cost_of_weight(code.n(), it)).sum() } else { f64::INFINITY }
}

/// The pairs of sets of these sizes that have one sum; `None` if some are left to other shards.
fn pairs(
    code: &Linear,
    columns: &[u64],
    [stored, sought]: [usize; 2],
    budget: &Budget,
) -> Limited<Option<BigUint>> {
    let (n, steps, inner) = (code.n(), cost_of_weight(code.n(), stored + sought), budget.inner());
    let sums = ColumnSums::new(columns, choice::classes_of_sums(binomial_estimate(n, stored), n, steps));
    let piece = |table: &mut FxHashMap<u64, u64>, class: usize| {
        let mut count = 0;
        table.clear();
        sums.each(stored, class, |sum| *table.entry(sum).or_default() += 1, &inner)?;
        if stored == sought {
            return Ok(table.values().map(|&it| u128::from(it).pow(2)).sum::<u128>().into());
        }
        sums.each(sought, class, |sum| count += table.get(&sum).map_or(0, |&it| u128::from(it)), &inner)?;
        Ok(BigUint::from(count))
    };
    let text = &format_args!("sets of {stored} and {sought} columns with one sum, of {}", code.canonical());
    let (question, cut) = (Question { text, format_1: &|| None }, &"classes of sums 1");
    let done = Job { question, cut, pieces: sums.classes(), steps, coupling: Coupling::None }.run(
        budget,
        FxHashMap::default,
        piece,
    )?;
    Ok(done.is_whole.then(|| done.results.into_iter().sum()))
}

pub fn count(code: &Linear, most: usize, budget: &Budget) -> Limited<Counts> {
    let (n, columns, mut counts) = (code.n(), code.binary_columns(), vec![BigUint::ZERO; most + 1]);
    let all = weights(code, most)
        .map(|it| pairs(code, &columns, halves(n, it), budget))
        .collect::<Limited<Vec<_>>>()?;
    counts[0] = 1u8.into();
    for (weight, pairs) in weights(code, most).zip(all) {
        let ([stored, _], pairs) = (halves(n, weight), pairs.ok_or(Stop::OutOfReach)?);
        let ways = |shared: usize| {
            binomial(weight - 2 * shared, stored - shared) * binomial(n + 2 * shared - weight, shared)
        };
        let of_lighter: BigUint =
            (1..=stored).map(|shared| &counts[weight - 2 * shared] * ways(shared)).sum();
        if of_lighter > pairs {
            return Err(budget.fault("lighter words give more pairs of sums than there are"));
        }
        counts[weight] = (pairs - of_lighter) / ways(0);
    }
    Ok(counts)
}

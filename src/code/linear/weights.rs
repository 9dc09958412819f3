//! The weight distribution of a linear code, from the smaller of the code and its dual: by running
//! through the words or, in a large field, from the ranks of the sets of columns.

use multiversion::multiversion;
use num_bigint::BigUint;

use super::systematic::Rows;
use super::walks::vanishing_in;
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::integers::combinatorics::{binomial, binomial_estimate, vector_at};
use crate::algebra::matrix::{Echelon, combine};
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited};
use crate::code::Metric;
use crate::code::moments::{distribution_with_moments, macwilliams};
use crate::code::tally::sum_in_parallel;
use crate::policy::{capacity, cost};

/// The messages by the weight of their word; the rows may be dependent.
pub fn of_messages(rows: Rows, n: usize, field: &Field, budget: &Budget) -> Limited<Vec<BigUint>> {
    let (height, basis) = (rows.len(), Echelon::of(rows, field, budget)?);
    let weights = if 2 * basis.rank() <= n {
        of_basis(&basis.rows, n, field, budget)?
    } else {
        let dual = of_basis(&basis.kernel(n, field), n, field, budget)?;
        macwilliams(dual, &field.size(), &field.size().pow((n - basis.rank()) as u32), budget)?
    };
    let repeats = field.size().pow((height - basis.rank()) as u32);
    Ok(weights.into_iter().map(|count| count * &repeats).collect())
}

fn of_basis(rows: &[Vec<Elem>], n: usize, field: &Field, budget: &Budget) -> Limited<Vec<BigUint>> {
    let per_word = if field.is_gf2() { 1 + n / 64 } else { 5 + n };
    let by_words = field.values_to_try().powi(rows.len() as i32 - 1) * per_word as f64;
    let sets: f64 = (0..=rows.len()).map(|size| binomial_estimate(n, size)).sum();
    let by_ranks = sets * (100 + 4 * n) as f64 + (n as f64).powi(3);
    budget.afford(by_words.min(by_ranks))?;
    if by_words < by_ranks {
        of_all_words(rows, n, field, budget)
    } else {
        from_ranks(rows, n, field, budget)
    }
}

pub(super) fn of_all_words(
    rows: &[Vec<Elem>],
    n: usize,
    field: &Field,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    let mut weights = vec![BigUint::ZERO; n + 1];
    weights[0] = 1u8.into();
    // Up to scaling, a word is some row plus a combination of the later ones.
    for (at, lead) in rows.iter().enumerate() {
        let multiples = |row| {
            (0..field.degree())
                .map(move |i| combine(&[field.p().pow(i)], std::slice::from_ref(row), n, field))
        };
        let over_prime_field: Rows = rows[at + 1..].iter().flat_map(multiples).collect();
        let (inner, outer) = over_prime_field
            .split_at(over_prime_field.len().min(capacity::TASK_WORDS.ilog(field.p()).max(1) as usize));
        let counts = sum_in_parallel(
            (field.p() as usize).pow(outer.len() as u32),
            n + 1,
            budget,
            |task, histogram| {
                let mut start = combine(&vector_at(task, field.p(), outer.len()), outer, n, field);
                field.add_scaled(&mut start, 1, lead);
                if field.is_gf2() {
                    tally_binary(&start, inner, histogram);
                    budget.spend((1 + n / 64) << inner.len())
                } else {
                    tally(start, inner, field, histogram, budget)
                }
            },
        )?;
        weights
            .iter_mut()
            .zip(counts)
            .for_each(|(total, count)| *total += BigUint::from(count) * (field.q() - 1));
    }
    Ok(weights)
}

/// Runs through `word` plus the F_p-span of `rows` in Gray order: each step adds one row.
fn tally(
    mut word: Vec<Elem>,
    rows: &[Vec<Elem>],
    field: &Field,
    histogram: &mut [u64],
    budget: &Budget,
) -> Limited<()> {
    let mut digits = vec![0; rows.len()];
    loop {
        histogram[word.iter().filter(|&&symbol| symbol != 0).count()] += 1;
        let Some(row) = digits.iter().position(|&digit| digit + 1 < field.p()) else { return Ok(()) };
        budget.spend(cost::row_operation(word.len()))?;
        digits[..row].fill(0);
        digits[row] += 1;
        word.iter_mut().zip(&rows[row]).for_each(|(to, &from)| *to = field.add(*to, from));
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn tally_binary(start: &[Elem], rows: &[Vec<Elem>], histogram: &mut [u64]) {
    let pack = |word: &[Elem]| {
        word.chunks(64).map(|bits| bits.iter().fold(0, |limb, &bit| limb << 1 | u64::from(bit))).collect()
    };
    let (mut word, rows): (Vec<u64>, Vec<Vec<u64>>) =
        (pack(start), rows.iter().map(|row| pack(row)).collect());
    for step in 1..=1usize << rows.len() {
        histogram[word.iter().map(|limb| limb.count_ones() as usize).sum::<usize>()] += 1;
        if let Some(row) = rows.get(step.trailing_zeros() as usize) {
            word.iter_mut().zip(row).for_each(|(to, from)| *to ^= from);
        }
    }
}

/// A set of columns of rank r is where q^(k - r) words vanish, and that gives the binomial moments.
pub(super) fn from_ranks(
    rows: &[Vec<Elem>],
    n: usize,
    field: &Field,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    // By size and by dimension left, the sets on which some non-zero word vanishes.
    fn walk(
        rows: &[Vec<Elem>],
        size: usize,
        next: usize,
        sets: &mut [Vec<u64>],
        field: &Field,
        budget: &Budget,
    ) -> Limited<()> {
        budget.spend(cost::scan(2))?;
        let Some(first) = rows.first() else { return Ok(()) };
        sets[size][rows.len()] += 1;
        (next..first.len()).try_for_each(|column| {
            let shorter = vanishing_in(rows, column, field, budget)?;
            walk(shorter.as_deref().unwrap_or(rows), size + 1, column + 1, sets, field, budget)
        })
    }
    let mut sets = vec![vec![0; rows.len() + 1]; n + 1];
    walk(rows, 0, 0, &mut sets, field, budget)?;
    let moment = |(size, by_dimension): (usize, &Vec<u64>)| {
        let nonzero_words = by_dimension
            .iter()
            .enumerate()
            .map(|(dimension, &count)| (field.size().pow(dimension as u32) - 1u8) * count);
        binomial(n, size) + nonzero_words.sum::<BigUint>()
    };
    distribution_with_moments(sets.iter().enumerate().map(moment).collect(), budget)
}

/// In any metric, from the word of every message.
pub fn one_by_one(
    rows: &[Vec<Elem>],
    metric: Metric,
    field: &Field,
    budget: &Budget,
) -> Limited<Vec<BigUint>> {
    let n = rows.first().map_or(0, Vec::len);
    budget.afford(field.values_to_try().powi(rows.len() as i32) * (3 * cost::row_operation(n)) as f64)?;
    let (mut counts, mut message, mut word) =
        (vec![0u64; metric.most(n) + 1], vec![0; rows.len()], vec![0; n]);
    loop {
        budget.spend(3 * cost::row_operation(n))?;
        counts[metric.weight(&word)] += 1;
        let Some(last) = message.iter().position(|&digit| digit + 1 < field.q()) else {
            return Ok(counts.into_iter().map(BigUint::from).collect());
        };
        for (digit, row) in message.iter_mut().zip(rows).take(last + 1) {
            let next = (*digit + 1) % field.q();
            field.add_scaled(&mut word, field.sub(next, *digit), row);
            *digit = next;
        }
    }
}

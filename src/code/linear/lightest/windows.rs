//! Random information sets of a sparse code. They prove nothing but their words.
//!
//! Columns are taken in some order, and each that depends on those before it gives a word; so does the sum of
//! two such. The order is random, or spreads from one place through the checks, as a light word does. Of a
//! long code only the start of the order is taken.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use itertools::Itertools;
use multiversion::multiversion;

use super::round::Found;
use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::algebra::Elem;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::matrix::vectors::{Basis, Limbs};
use crate::budget::{Budget, Limited};
use crate::code::linear::kernel::Kernel;
use crate::ledger::Question;
use crate::policy::{capacity, choice, cost};
use crate::work::{Coupling, Job};

pub const WINDOWS: ProverKind<Kernel> = ProverKind {
    name: "random sets of columns",
    start: |_, _| Box::new(Windows { steps: None }),
    glance: None,
};

/// The first step takes some vectors of a basis, so that there is a word. Then each try gets twice the steps
/// of the last.
struct Windows {
    steps: Option<f64>,
}

/// The steps for a window of so many columns.
fn window_cost(code: &Kernel, columns: usize) -> f64 {
    let (limbs, rank) = (Limbs::new(code.field()), code.checks.rank().min(columns));
    let addition = limbs.addition_cost(limbs.holding(columns + rank));
    (cost::pass(columns) + columns * rank * (2 + addition / 3)) as f64
}

impl Prover<Kernel> for Windows {
    fn offer(&mut self, code: &Kernel, _: &Search) -> Option<Offer> {
        Some(Offer::Scouts(self.steps.unwrap_or(cost::scan(code.rows().held()) as f64)))
    }

    fn step(&mut self, code: &Kernel, search: &mut Search) -> Limited<()> {
        let Some(steps) = self.steps.replace(self.steps.map_or(choice::FIRST_LUCK / 4.0, |it| 2.0 * it))
        else {
            return some_words(code, search);
        };
        let (width, most) = (code.measure.width(), code.n().min(capacity::WINDOW));
        let halved =
            std::iter::successors(Some(most), |it| Some(it / 2)).take_while(|&it| it >= 16.min(most));
        let Some(size) = halved.into_iter().find(|&it| window_cost(code, it) <= steps) else { return Ok(()) };
        let (windows, inner) = ((steps / window_cost(code, size)) as usize, search.budget.inner());
        let (scout, pieces) = (Scout::new(code, size.div_ceil(width)), choice::pieces(steps).min(windows));
        let piece = |(): &mut (), index: usize| {
            let (mut random, mut found) = (Rng::with_seed(steps as u64 + index as u64), None);
            (index..windows).step_by(pieces).try_for_each(|_| scout.look(&mut random, &mut found, &inner))?;
            Ok(found)
        };
        let text = &format_args!("a word by luck, in {}, of {}", code.measure, code.canonical());
        let (question, cut) =
            (Question { text, format_1: &|| None }, &format_args!("windows 1 in {steps} steps"));
        let is_sound = |found: &Found, _| found.as_ref().is_none_or(|it| code.has_word(&it.1));
        // Every shard must go on from the same word.
        let job = Job { question, cut, pieces, steps, coupling: Coupling::None };
        let done = job.run_until(&search.budget.dealt(), || (), piece, |_| false, is_sound)?;
        done.results.into_iter().flatten().for_each(|(_, word)| search.take_lucky_word(word));
        Ok(())
    }
}

/// The lightest of a few vectors of a basis of the words that count.
fn some_words(code: &Kernel, search: &mut Search) -> Limited<()> {
    let (checks, budget) = (&code.checks, search.budget);
    let free =
        code.stabilisers().map_or_else(|| Ok(checks.free.clone()), |it| checks.free_beyond(it, budget))?;
    let free = &free[..free.len().min(8)];
    let vectors = checks.kernel_vectors(free, budget)?;
    for lane in 0..free.len() {
        search
            .take_lucky_word((0..code.n()).map(|place| vectors.limbs.get(vectors.at(place), lane)).collect());
    }
    Ok(())
}

struct Scout<'a> {
    code: &'a Kernel,
    columns: Sparse,
    /// The symbols of a window.
    size: usize,
}

impl<'a> Scout<'a> {
    fn new(code: &'a Kernel, size: usize) -> Scout<'a> {
        Scout { code, columns: code.rows().transposed(), size }
    }

    /// The symbols in the order in which random delays in the checks let them be reached from one.
    fn spreading(&self, random: &mut Rng) -> Vec<usize> {
        let (width, rows) = (self.code.measure.width(), self.code.rows());
        let (mut is_taken, mut is_met) = (vec![false; self.code.n() / width], vec![false; rows.height()]);
        let (mut order, mut pending) = (Vec::new(), BinaryHeap::new());
        let (spread, first) = (1 << random.u32(1..12), random.usize(..is_taken.len()));
        let mut seeds = (first..is_taken.len()).chain(0..first).map(|symbol| Reverse((0u64, symbol)));
        while order.len() < self.size
            && let Some(Reverse((time, symbol))) = pending.pop().or_else(|| seeds.next())
        {
            if std::mem::replace(&mut is_taken[symbol], true) {
                continue;
            }
            order.push(symbol);
            for &(check, _) in (symbol * width..(symbol + 1) * width).flat_map(|it| self.columns.row(it)) {
                if !std::mem::replace(&mut is_met[check as usize], true) {
                    let others = rows.row(check as usize).iter().map(|it| it.0 as usize / width);
                    let delayed = |other| Reverse((time + 8 + random.u64(..spread), other));
                    pending.extend(others.filter(|&it| !is_taken[it]).map(delayed));
                }
            }
        }
        order
    }

    fn places(&self, random: &mut Rng) -> Vec<usize> {
        let width = self.code.measure.width();
        let mut symbols = (0..self.size).collect_vec();
        if self.size * width < self.code.n() || random.bool() {
            symbols = self.spreading(random);
        } else {
            random.shuffle(&mut symbols);
        }
        symbols.into_iter().flat_map(|symbol| symbol * width..(symbol + 1) * width).collect()
    }

    /// Improves on what was found, if one window can.
    fn look(&self, random: &mut Rng, found: &mut Found, budget: &Budget) -> Limited<()> {
        let (code, places, limbs) = (self.code, self.places(random), Limbs::new(self.code.field()));
        // The checks that the window meets, numbered as they come.
        let (mut numbers, mut met) = (vec![usize::MAX; code.rows().height()], 0);
        for &(check, _) in places.iter().flat_map(|&it| self.columns.row(it)) {
            met += usize::from(numbers[check as usize] == usize::MAX);
            numbers[check as usize] = numbers[check as usize].min(met - 1);
        }
        let (tests, own) = (code.subcode.as_ref().map(|it| &it.tests), limbs.holding(places.len()));
        let mut basis = Basis::new(met, own + tests.map_or(0, |it| it.stride), code.field());
        let (mut vector, mut words, tag) = (vec![0; basis.stride], Vec::new(), basis.leading);
        for (at, &place) in places.iter().enumerate() {
            vector.fill(0);
            self.columns
                .row(place)
                .iter()
                .for_each(|it| limbs.add_at(&mut vector, numbers[it.0 as usize], it.1));
            limbs.add_at(&mut vector[tag..], at, 1);
            tests.iter().for_each(|it| vector[tag + own..].copy_from_slice(it.at(place)));
            basis.reduce(&mut vector);
            if !basis.insert(&vector) {
                words.extend(&vector[tag..]);
            }
            budget.spend(basis.rank() * (2 + limbs.addition_cost(basis.stride) / 3))?;
        }
        let mut keep = |tag: &[u64]| {
            let entries = || limbs.entries(&tag[..own]).map(|(at, entry)| (places[at], entry));
            let weight = entries().map(|it| it.0 / code.measure.width()).dedup().count();
            if found.as_ref().is_none_or(|it| weight < it.0) {
                let mut word: Vec<Elem> = vec![0; code.n()];
                entries().for_each(|(place, entry)| word[place] = entry);
                *found = Some((weight, word));
            }
            found.as_ref().map_or(usize::MAX, |it| it.0 * code.measure.width())
        };
        let (stride, mut limit) = (basis.stride - tag, usize::MAX);
        for word in
            words.chunks_exact(stride).filter(|it| tests.is_none() || it[own..].iter().any(|&it| it != 0))
        {
            limit = keep(word);
        }
        if code.field().is_gf2() && limit < usize::MAX {
            light_sums(&words, [own, stride], limit, &mut keep);
        }
        Ok(())
    }
}

/// Gives `keep` each sum of two binary words that counts and has fewer ones than the limit, which it returns.
/// A word has so many limbs of its own, and then its tests.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn light_sums(words: &[u64], shape: [usize; 2], mut limit: usize, keep: &mut dyn FnMut(&[u64]) -> usize) {
    let [own, stride] = shape;
    for (at, first) in words.chunks_exact(stride).enumerate() {
        for second in words[..at * stride].chunks_exact(stride) {
            let mut ones = 0;
            let is_light = first[..own].iter().zip(second).all(|(a, b)| {
                ones += (a ^ b).count_ones() as usize;
                ones < limit
            });
            if is_light && (own == stride || first[own..] != second[own..]) {
                limit = keep(&first.iter().zip(second).map(|(a, b)| a ^ b).collect::<Vec<_>>());
            }
        }
    }
}

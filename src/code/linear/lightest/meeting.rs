//! Binary codes with up to 64 checks: words of one weight, by meeting in the middle on sums of columns.
//!
//! Two different sets with one sum make a word, and where no word is lighter, they are disjoint. A long
//! search is cut where its work is: by the first columns of the sums that are looked up, or, if as many are
//! stored, by the class of the sum.

use std::ops::ControlFlow::{self, Break, Continue};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::round::{Cut, Found, Searched, Way};
use crate::algebra::Elem;
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::budget::{Budget, Limited};
use crate::code::linear::column_sums::ColumnSums;
use crate::code::linear::systematic::Linear;
use crate::ledger::Question;
use crate::policy::{capacity, choice, cost};
use crate::work::{Coupling, Done, Job};

/// The columns of a check matrix.
pub struct Columns {
    all: Vec<u64>,
    bits: usize,
    /// The last column, if every word can be shifted onto it. It is then not among the others.
    anchor: Option<u64>,
}

/// The columns in a stored sum, and in one that is looked up.
fn halves(n: usize, is_anchored: bool, weight: usize) -> [usize; 2] {
    let free = weight - usize::from(is_anchored);
    let stored = (0..=free / 2)
        .take_while(|&size| binomial_estimate(n, size) <= capacity::STORED_SYNDROMES)
        .last()
        .unwrap_or(0);
    [stored, free - stored]
}

pub fn cost(n: usize, is_anchored: bool, weight: usize) -> f64 {
    let [stored, sought] = halves(n, is_anchored, weight).map(|size| binomial_estimate(n, size));
    cost::meeting(stored, sought)
}

impl Columns {
    pub fn of(code: &Linear) -> Columns {
        let mut all = code.binary_columns();
        Columns { anchor: code.is_anchored.then(|| all.pop()).flatten(), all, bits: code.r() }
    }

    /// The remainders of the powers of x, as for [`Linear::of_polynomial`].
    pub fn of_polynomial(lower: &[Elem], n: usize) -> Columns {
        let (bits, tail) = (lower.len(), lower.iter().rev().fold(0, |tail, &bit| tail << 1 | u64::from(bit)));
        let (mut all, mut power) = (vec![0; n], 1u64);
        for column in all.iter_mut().rev() {
            *column = power;
            power = (power & !(1 << (bits - 1))) << 1 ^ tail & (power >> (bits - 1)).wrapping_neg();
        }
        Columns { anchor: (tail & 1 == 1).then(|| all.pop()).flatten(), all, bits }
    }

    /// The places of a word of a weight, where there is no lighter one. See [`Question::format_1`].
    pub fn word(
        &self,
        weight: usize,
        format_1: &dyn Fn() -> Option<u64>,
        budget: &Budget,
    ) -> Limited<Searched> {
        let (n, is_anchored) = (self.all.len(), self.anchor.is_some());
        let ([stored, sought], steps) = (halves(n, is_anchored, weight), cost(n, is_anchored, weight));
        let text = &std::fmt::from_fn(|out| {
            let (columns, anchor) = (self.all.iter().format(","), self.anchor.iter().format(","));
            write!(
                out,
                "a word of weight {weight}, with {stored} stored, on the columns {columns} and then {anchor}"
            )
        });
        let (question, sums) = (Question { text, format_1 }, binomial_estimate(n, stored));
        if stored == sought && sums > cost::SUMS_IN_THE_CACHE {
            let question = Question { format_1: &|| None, ..question };
            self.by_classes(stored, choice::classes_of_sums(sums, n, steps), question, steps, budget)
        } else {
            self.by_starts([stored, sought], question, steps, budget)
        }
    }

    /// The word of a set, the anchor, and the stored set that was looked for with their sum.
    fn joined(&self, set: Vec<usize>, stored: Option<Vec<usize>>, budget: &Budget) -> Limited<Found> {
        let stored = stored.ok_or_else(|| budget.fault("a stored sum is the sum of no columns"))?;
        let places = set.into_iter().chain(stored).chain(self.anchor.map(|_| self.all.len()));
        let places = places.map(|place| place as u32).collect_vec();
        Ok(Some((places.len(), places)))
    }

    /// All pieces use one table.
    fn by_starts(
        &self,
        [stored, sought]: [usize; 2],
        question: Question,
        steps: f64,
        budget: &Budget,
    ) -> Limited<Searched> {
        let Columns { all: columns, anchor, bits } = self;
        let (items, weight) = (columns.len(), stored + sought + usize::from(anchor.is_some()));
        let completed = |set: Vec<usize>, sum: u64, budget: &Budget| {
            let other = first_set(columns, [0, stored], 0, &mut |it| it == sum, budget)?;
            self.joined(set, other.break_value().map(|it| it.0), budget)
        };
        let mut sums = Sums::new(binomial_estimate(items, stored) as usize, *bits);
        let is_symmetric = stored == sought && anchor.is_none();
        match first_set(columns, [0, stored], 0, &mut |sum| !sums.insert(sum) && is_symmetric, budget)? {
            Break((set, sum)) => return completed(set, sum, budget).map(Searched::whole),
            Continue(()) if is_symmetric => return Ok(Searched::whole(None)),
            Continue(()) => {}
        }
        let search = |start: &[usize], found: &mut Found, budget: &Budget| {
            let sum = start.iter().fold(anchor.unwrap_or(0), |sum, &at| sum ^ columns[at]);
            let next = start.last().map_or(0, |last| last + 1);
            if let Break((set, sum)) =
                first_set(columns, [next, sought - start.len()], sum, &mut |it| sums.contains(it), budget)?
            {
                *found = completed([start, &set].concat(), sum, budget)?;
            }
            Ok(())
        };
        let cut = Cut { way: Way::Syndromes, items, depth: sought.saturating_sub(1), steps, enough: weight };
        cut.run(question, &|found, places, _| found == weight && self.cancel(places, weight), budget, &search)
    }

    /// For two sets of one size. Each piece has a table of its own.
    pub(super) fn by_classes(
        &self,
        size: usize,
        classes: usize,
        question: Question,
        steps: f64,
        budget: &Budget,
    ) -> Limited<Searched> {
        let (sums, inner) = (ColumnSums::new(&self.all, classes), &budget.inner());
        let piece = |table: &mut FxHashSet<u64>, class: usize| {
            table.clear();
            let met = match self.anchor {
                None => sums.find(size, 0, class, &mut |sum| !table.insert(sum), inner)?,
                Some(anchor) => {
                    sums.each(size, class, |sum| _ = table.insert(sum), inner)?;
                    sums.find(size, anchor, class, &mut |sum| table.contains(&sum), inner)?
                }
            };
            let Some((set, sum)) = met else { return Ok(None) };
            self.joined(set, sums.find(size, 0, class, &mut |it| it == sum, inner)?.map(|it| it.0), inner)
        };
        let weight = 2 * size + usize::from(self.anchor.is_some());
        let is_sound = |found: &Found, _| {
            found.iter().all(|(found, places)| *found == weight && self.cancel(places, weight))
        };
        let job = Job {
            question,
            cut: &"classes of sums 1",
            pieces: sums.classes(),
            steps,
            coupling: Coupling::Loose,
        };
        let Done { results, is_whole } =
            job.run_until(budget, FxHashSet::default, piece, Option::is_some, is_sound)?;
        Ok(Searched { found: results.into_iter().flatten().next(), is_whole })
    }

    /// Whether so many different columns add up to zero.
    pub(super) fn cancel(&self, places: &[u32], weight: usize) -> bool {
        let column =
            |place: usize| self.all.get(place).copied().or(self.anchor.filter(|_| place == self.all.len()));
        let sum = places.iter().try_fold(0, |sum, &place| Some(sum ^ column(place as usize)?));
        sum == Some(0) && places.len() == weight && places.iter().all_unique()
    }
}

/// A set of sums, behind a filter that answers most questions without a branch that is hard to predict.
/// Where sums are short, each has a bit of its own, and the filter is the set.
struct Sums {
    filter: Vec<u64>,
    factor: u64,
    shift: u32,
    all: Option<FxHashSet<u64>>,
}

impl Sums {
    fn new(count: usize, length: usize) -> Sums {
        let bits = (64 * count).clamp(64, 1 << 29).next_power_of_two();
        if length <= 4 + bits.ilog2() as usize && length < 30 {
            return Sums { filter: vec![0; (1usize << length).div_ceil(64)], factor: 1, shift: 0, all: None };
        }
        Sums {
            filter: vec![0; bits / 64],
            factor: 0x9e37_79b9_7f4a_7c15,
            shift: 64 - bits.ilog2(),
            all: Some(FxHashSet::with_capacity_and_hasher(count, Default::default())),
        }
    }

    #[inline(always)]
    fn slot(&self, sum: u64) -> (usize, u64) {
        let bit = (sum.wrapping_mul(self.factor) >> self.shift) as usize;
        (bit / 64, 1 << (bit % 64))
    }

    fn insert(&mut self, sum: u64) -> bool {
        let (limb, bit) = self.slot(sum);
        let is_new = self.filter[limb] & bit == 0;
        self.filter[limb] |= bit;
        self.all.as_mut().map_or(is_new, |all| all.insert(sum))
    }

    #[inline(always)]
    fn contains(&self, sum: u64) -> bool {
        let (limb, bit) = self.slot(sum);
        self.filter[limb] & bit != 0 && self.all.as_ref().is_none_or(|all| all.contains(&sum))
    }
}

/// The first set of `size` columns from `next` on whose sum with `sum` is wanted, and that total.
fn first_set(
    columns: &[u64],
    [next, size]: [usize; 2],
    sum: u64,
    is_wanted: &mut impl FnMut(u64) -> bool,
    budget: &Budget,
) -> Limited<ControlFlow<(Vec<usize>, u64)>> {
    if size == 0 {
        return Ok(if is_wanted(sum) { Break((Vec::new(), sum)) } else { Continue(()) });
    }
    if size == 1 {
        budget.spend(2 * (columns.len() - next))?;
        let found = columns[next..].iter().position(|column| is_wanted(sum ^ column));
        return Ok(found.map_or(Continue(()), |at| Break((vec![next + at], sum ^ columns[next + at]))));
    }
    for at in next..columns.len() {
        if let Break((mut set, total)) =
            first_set(columns, [at + 1, size - 1], sum ^ columns[at], is_wanted, budget)?
        {
            set.push(at);
            return Ok(Break((set, total)));
        }
    }
    Ok(Continue(()))
}

//! Stern's search for a light word. It proves nothing but its words.
//!
//! Sums of a few rows from each half of an information set are matched where they cancel on a window of check
//! places. The set then changes by a few exchanges, as Canteaut and Chabaud proposed.

use itertools::Itertools;

use super::search::Search;
use super::{Offer, Prover, ProverKind};
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Elem, Field};
use crate::budget::Limited;
use crate::code::linear::packed::Packing;
use crate::code::{Linear, Measure};
use crate::policy::{capacity, choice, cost};

pub const COLLISIONS: ProverKind = ProverKind {
    name: "collisions on random information sets",
    start: |_, _| Box::new(Collisions { steps: choice::FIRST_COLLISIONS, code: None }),
    glance: None,
};

/// The most rows in the sum of one side.
const DEPTH: usize = 3;

/// Each try gets twice the steps of the last, and goes on from its information set.
struct Collisions {
    steps: f64,
    code: Option<Box<Linear>>,
}

/// How one information set is searched.
struct Plan {
    depth: usize,
    window: usize,
    exchanges: usize,
    steps: f64,
}

impl Plan {
    /// The sums get about as much work as the change of the set.
    fn of(code: &Linear) -> Option<Plan> {
        let (k, r, units) = (code.k(), code.r(), f64::from(code.field.listed()? - 1));
        let sums = |depth: usize| binomial_estimate(k.div_ceil(2), depth) * units.powi(depth as i32);
        let exchanges = k.min(r).div_ceil(8).min(16);
        let set =
            (k * r) as f64 * (4.0 * units + exchanges as f64 * if code.field.is_gf2() { 0.1 } else { 2.0 });
        let fits = |&depth: &usize| {
            sums(depth) <= capacity::COLLIDING_SUMS && (depth == 1 || sums(depth) <= set / 2.0)
        };
        let depth = (1..=DEPTH.min(k / 2)).rfind(fits).filter(|_| r >= 4 && set < 1e9)?;
        let window = ((4.0 * sums(depth) / units).log(units + 1.0).ceil() as usize).clamp(1, r / 2);
        Some(Plan { depth, window, exchanges, steps: set + 40.0 * sums(depth) })
    }
}

impl Prover for Collisions {
    fn offer(&mut self, _: &Linear, search: &Search) -> Option<Offer> {
        let offer = if search.proof().is_a_theorem() { Offer::Seeks } else { Offer::Tries };
        Some(offer(self.steps))
    }

    fn step(&mut self, code: &Linear, search: &mut Search) -> Limited<()> {
        let Some(plan) = Plan::of(code) else {
            self.steps = f64::INFINITY;
            return Ok(());
        };
        let (mut random, sets) =
            (fastrand::Rng::with_seed(self.steps as u64), (self.steps / plan.steps) as usize);
        self.steps *= 2.0;
        for _ in 0..sets {
            let code = self.code.get_or_insert_with(|| Box::new(code.clone()));
            search.budget.spend(plan.steps as usize)?;
            for _ in 0..plan.exchanges {
                let (row, from) = (random.usize(..code.k()), random.usize(..code.r()));
                if let Some(column) = (from..code.r()).chain(0..from).find(|&at| code.row(row)[at] != 0) {
                    code.exchange(row, column);
                }
            }
            Multiples::new(code, plan.window, &mut random).collide(plan.depth, &mut random, search)?;
            if !search.is_open() {
                break;
            }
        }
        Ok(())
    }
}

/// The digits of the entries in the window, each in a lane of a number.
struct Lanes {
    p: u64,
    width: u32,
    /// The lowest bit of every lane.
    ones: u64,
}

impl Lanes {
    fn new(field: &Field) -> Lanes {
        let width = if field.p() == 2 { 1 } else { field.p().ilog2() + 2 };
        let ones = (0..u64::BITS / width).fold(0, |ones, lane| ones | 1 << (lane * width));
        Lanes { p: field.p().into(), width, ones }
    }

    fn key(&self, entries: impl Iterator<Item = Elem>, field: &Field) -> u64 {
        let digits = |entry: Elem| (0..field.degree()).map(move |at| entry / field.p().pow(at) % field.p());
        match self.p {
            2 => entries.fold(0, |key, entry| key << field.degree() | u64::from(entry)),
            _ => entries.flat_map(digits).fold(0, |key, digit| key << self.width | u64::from(digit)),
        }
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            return a ^ b;
        }
        let top = self.width - 1;
        let reaches_p = (a + b + self.ones * ((1 << top) - self.p)) >> top & self.ones;
        a + b - reaches_p * self.p
    }
}

/// Every multiple of every row, row by row.
struct Multiples<'a> {
    code: &'a Linear,
    packing: Packing,
    lanes: Lanes,
    words: Vec<u64>,
    keys: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Sum {
    key: u64,
    /// Places among the multiples.
    terms: [u32; DEPTH],
    count: u16,
    /// The first of the side's rows that it may still take.
    next: u32,
}

impl<'a> Multiples<'a> {
    fn new(code: &'a Linear, window: usize, random: &mut fastrand::Rng) -> Multiples<'a> {
        let (field, window) = (&code.field, random.choose_multiple(0..code.r(), window));
        let (packing, lanes) = (Packing::new(field, Measure::Hamming, code.r()), Lanes::new(field));
        let (mut words, mut keys, mut multiple) = (Vec::new(), Vec::new(), vec![0; code.r()]);
        for (row, factor) in itertools::iproduct!(0..code.k(), 1..field.q()) {
            multiple.fill(0);
            field.add_scaled(&mut multiple, factor, code.row(row));
            packing.pack(&multiple, &mut words);
            keys.push(lanes.key(window.iter().map(|&at| multiple[at]), field));
        }
        Multiples { code, packing, lanes, words, keys }
    }

    /// The row and the factor of a multiple.
    fn term(&self, at: u32) -> (usize, Elem) {
        let units = self.code.field.q() - 1;
        ((at / units) as usize, at % units + 1)
    }

    /// The sums of up to `depth` of some rows. Those of the side that `leads` start with the factor 1. Those
    /// of the other have the key of their opposite, and the empty one is among them.
    fn sums(&self, rows: &[usize], depth: usize, leads: bool) -> Vec<Sum> {
        let (field, units) = (&self.code.field, self.code.field.q() - 1);
        let (mut sums, mut at) = (vec![Sum { key: 0, terms: [0; DEPTH], count: 0, next: 0 }], 0);
        while let Some(&sum) = sums.get(at).filter(|it| usize::from(it.count) < depth) {
            for (next, &row) in (1..).zip(rows).skip(sum.next as usize) {
                for factor in 1..=if leads && sum.count == 0 { 1 } else { units } {
                    let place = |factor: Elem| row as u32 * units + factor - 1;
                    let key = self.keys[place(if leads { factor } else { field.neg(factor) }) as usize];
                    let mut longer =
                        Sum { key: self.lanes.add(sum.key, key), count: sum.count + 1, next, ..sum };
                    longer.terms[usize::from(sum.count)] = place(factor);
                    sums.push(longer);
                }
            }
            at += 1;
        }
        sums.split_off(leads.into())
    }

    /// Gives the search each word that is lighter than its bound.
    fn collide(&self, depth: usize, random: &mut fastrand::Rng, search: &mut Search) -> Limited<()> {
        let (mut rows, stride) = ((0..self.code.k()).collect_vec(), self.packing.stride);
        random.shuffle(&mut rows);
        let (left, right) = rows.split_at(rows.len() / 2);
        let (left, right) = (self.sums(left, depth, true), self.sums(right, depth, false));
        let bits = left.len().ilog2() + 2;
        let slot = |key: u64| (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - bits)) as usize;
        // Chains of the left sums with one slot. Places count from 1, and 0 ends a chain.
        let mut heads = vec![0u32; 1 << bits];
        let links =
            (1..).zip(&left).map(|(at, sum)| std::mem::replace(&mut heads[slot(sum.key)], at)).collect_vec();
        let (mut word, mut spare, mut weighed) = (vec![0; stride], vec![0; stride], 0);
        for second in &right {
            let mut link = heads[slot(second.key)] as usize;
            while let Some(first) = link.checked_sub(1).map(|at| &left[at]) {
                link = links[link - 1] as usize;
                if first.key != second.key {
                    continue;
                }
                let terms =
                    || first.terms[..first.count.into()].iter().chain(&second.terms[..second.count.into()]);
                word.fill(0);
                for &at in terms() {
                    self.packing.add(&word, &self.words[at as usize * stride..][..stride], &mut spare);
                    std::mem::swap(&mut word, &mut spare);
                }
                if self.packing.weight(&word) + usize::from(first.count + second.count) < search.bound {
                    search.take_lucky_word(self.code.word(terms().map(|&at| self.term(at))));
                }
                weighed += 1;
            }
            // In a sparse code, nearly all sums vanish on the window.
            if weighed > left.len() + right.len() {
                break;
            }
        }
        search.budget.spend(cost::scan(weighed * stride))
    }
}

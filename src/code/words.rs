//! All words of a code, packed into bit planes: two symbols differ where any plane does.

use super::{Encoder, MESSAGE};
use crate::algebra::integers::combinatorics::power_within;
use crate::algebra::poly::interpolation::tabulate;
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited, Stop};
use crate::policy::{capacity, cost};

/// The words of a code, in dictionary order.
pub struct Words {
    pub q: u32,
    pub n: usize,
    /// The first k places hold every message once; 0 for a bare list.
    pub k: usize,
    planes: usize,
    /// Limbs in a word: all planes of the first 64 places, then those of the next 64.
    pub stride: usize,
    pub limbs: Vec<u64>,
}

fn planes(field: &Field) -> usize {
    (field.q() - 1).ilog2() as usize + 1
}

impl Words {
    /// The steps that `new` takes.
    pub fn cost(encoder: &Encoder, field: &Field) -> f64 {
        let (n, k, q) = (encoder.n(), encoder.k(), field.q() as usize);
        match (encoder, power_within(field.q(), k, capacity::WORD_LIMBS / (planes(field) * n.div_ceil(64)))) {
            (Encoder::Words { words, .. }, _) => 3.0 * words.cells.len() as f64,
            (_, Some(size)) => {
                let per_word = encoder
                    .polys()
                    .into_iter()
                    .map(|poly| if poly.len() * 4 < q { 30 + 10 * poly.len() } else { 3 * k * q });
                size as f64 * (3 * n + per_word.sum::<usize>()) as f64
            }
            (_, None) => f64::INFINITY,
        }
    }

    /// The words of a systematic encoder, or of a list.
    pub fn new(encoder: &Encoder, field: &Field, budget: &Budget) -> Limited<Words> {
        budget.afford(Words::cost(encoder, field))?;
        let (n, k, planes) = (encoder.n(), encoder.k(), planes(field));
        let mut words =
            Words { q: field.q(), n, k, planes, stride: planes * n.div_ceil(64), limbs: Vec::new() };
        if let Encoder::Words { words: table, .. } = encoder {
            let values: Vec<Elem> = table.entries.iter().map(|entry| entry.constant_term()).collect();
            let symbols = |row: usize| table.row(row).iter().map(|&cell| values[cell as usize]);
            let order = if k == 0 { table.dictionary_order() } else { (0..table.height()).collect() };
            words.limbs = vec![0; order.len() * words.stride];
            for (index, row) in order.into_iter().enumerate() {
                symbols(row).enumerate().for_each(|(place, symbol)| words.set(index, place, symbol));
            }
            return Ok(words);
        }
        let size = power_within(field.q(), k, capacity::WORD_LIMBS).ok_or(Stop::OutOfReach)?;
        words.limbs = vec![0; size * words.stride];
        for (place, coordinate) in encoder.coordinates(field, budget)?.iter().enumerate() {
            budget.spend(cost::packing(size))?;
            if place < k {
                let run = (field.q() as usize).pow((k - 1 - place) as u32);
                let digits = (0..field.q()).cycle().flat_map(|digit| std::iter::repeat_n(digit, run));
                digits.take(size).enumerate().for_each(|(index, digit)| words.set(index, place, digit));
            } else {
                let values = tabulate(coordinate, MESSAGE, k, field, budget)?;
                values.into_iter().enumerate().for_each(|(index, value)| words.set(index, place, value));
            }
        }
        Ok(words)
    }

    #[inline(always)]
    fn set(&mut self, index: usize, place: usize, symbol: Elem) {
        let limbs = &mut self.limbs[index * self.stride + place / 64 * self.planes..][..self.planes];
        limbs
            .iter_mut()
            .enumerate()
            .for_each(|(plane, limb)| *limb |= u64::from(symbol >> plane & 1) << (place % 64));
    }

    pub fn len(&self) -> usize {
        self.limbs.len() / self.stride
    }

    #[inline(always)]
    pub fn packed(&self, index: usize) -> &[u64] {
        &self.limbs[index * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn symbol(&self, index: usize, place: usize) -> Elem {
        let limbs = &self.packed(index)[place / 64 * self.planes..][..self.planes];
        limbs.iter().rev().fold(0, |symbol, limb| symbol << 1 | (limb >> (place % 64) & 1) as Elem)
    }

    pub fn symbols(&self, index: usize) -> Vec<Elem> {
        (0..self.n).map(|place| self.symbol(index, place)).collect()
    }

    #[inline(always)]
    pub fn distance(&self, left: &[u64], right: &[u64]) -> usize {
        if let ([a], [b]) = (left, right) {
            return (a ^ b).count_ones() as usize;
        }
        let parts = left.chunks_exact(self.planes).zip(right.chunks_exact(self.planes));
        parts
            .map(|(a, b)| {
                a.iter().zip(b).fold(0, |differing, (a, b)| differing | a ^ b).count_ones() as usize
            })
            .sum()
    }

    /// Steps to compare two words.
    pub fn pair_cost(&self) -> f64 {
        0.5 + 0.5 * self.stride as f64
    }
}

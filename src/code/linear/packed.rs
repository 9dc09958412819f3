//! Words in bit planes, and the comparison of one word with a table of them.
//!
//! A limb holds one bit of each of 64 symbols. The weight of u - v is the number of symbols in which
//! any plane differs, so the comparison is the same in every field.

use std::ops::Range;

use multiversion::multiversion;

use crate::algebra::{Elem, Field};
use crate::code::Measure;

#[derive(Clone, Copy)]
pub struct Packing {
    /// 4 over Z4.
    p: u32,
    /// Whether a word weighs as its Gray image, whose two planes count separately.
    is_gray: bool,
    /// Bits in a digit, digits in an element, and places in a symbol.
    bits: usize,
    degree: usize,
    width: usize,
    /// Limbs in a word: all planes of the first 64 symbols, then those of the next 64.
    pub stride: usize,
}

impl Packing {
    pub fn new(field: &Field, measure: Measure, places: usize) -> Packing {
        let (bits, degree, width) =
            ((field.p() - 1).ilog2() as usize + 1, field.degree() as usize, measure.width());
        Packing {
            p: field.p(),
            is_gray: !measure.goes_by_support(),
            bits,
            degree,
            width,
            stride: bits * degree * width * (places / width).div_ceil(64).max(1),
        }
    }

    fn planes(&self) -> usize {
        self.bits * self.degree * self.width
    }

    #[inline(always)]
    pub fn adds_bitwise(&self) -> bool {
        self.p == 2
    }

    /// The steps for adding two words and weighing the sum.
    pub fn addition_cost(&self) -> usize {
        if self.adds_bitwise() { self.stride } else { 5 + 3 * self.stride }
    }

    #[inline(always)]
    pub fn weight(&self, word: &[u64]) -> usize {
        let ones = |limb: u64| limb.count_ones() as usize;
        match self.planes() {
            1 => word.iter().map(|&limb| ones(limb)).sum(),
            _ if self.is_gray => {
                word.chunks_exact(2).map(|planes| ones(planes[0] ^ planes[1]) + ones(planes[1])).sum()
            }
            planes => word
                .chunks_exact(planes)
                .map(|planes| ones(planes.iter().fold(0, |any, limb| any | limb)))
                .sum(),
        }
    }

    /// Appends a word.
    pub fn pack(&self, word: &[Elem], limbs: &mut Vec<u64>) {
        let start = limbs.len();
        if self.planes() == 1 {
            limbs.extend(
                word.chunks(64).map(|bits| {
                    bits.iter().enumerate().fold(0, |limb, (at, &bit)| limb | u64::from(bit) << at)
                }),
            );
            return limbs.resize(start + self.stride, 0);
        }
        limbs.resize(start + self.stride, 0);
        for (symbol, entries) in word.chunks(self.width).enumerate() {
            let planes = &mut limbs[start + symbol / 64 * self.planes()..][..self.planes()];
            for (planes, &entry) in planes.chunks_mut(self.bits * self.degree).zip(entries) {
                let spread = if self.p == 2 || self.degree == 1 {
                    entry
                } else {
                    (0..self.degree)
                        .map(|digit| (entry / self.p.pow(digit as u32) % self.p) << (digit * self.bits))
                        .sum()
                };
                planes
                    .iter_mut()
                    .enumerate()
                    .for_each(|(bit, limb)| *limb |= u64::from(spread >> bit & 1) << (symbol % 64));
            }
        }
    }

    #[inline(always)]
    pub fn add(&self, left: &[u64], right: &[u64], sum: &mut [u64]) {
        let digits = |bits: usize| left.chunks_exact(bits).zip(right.chunks_exact(bits));
        match self.p {
            2 => sum.iter_mut().zip(left.iter().zip(right)).for_each(|(to, (a, b))| *to = a ^ b),
            3 => {
                for (to, (a, b)) in sum.chunks_exact_mut(2).zip(digits(2)) {
                    let mixed = (a[0] | b[1]) ^ (a[1] | b[0]);
                    (to[0], to[1]) = ((a[1] | b[1]) ^ mixed, (a[0] | b[0]) ^ mixed);
                }
            }
            4 => sum
                .chunks_exact_mut(2)
                .zip(digits(2))
                .for_each(|(to, (a, b))| (to[0], to[1]) = (a[0] ^ b[0], a[1] ^ b[1] ^ a[0] & b[0])),
            _ => sum
                .chunks_exact_mut(self.bits)
                .zip(digits(self.bits))
                .for_each(|(to, (a, b))| self.add_digits(a, b, to)),
        }
    }

    /// Adds, and takes p away where the sum reaches it.
    #[inline(always)]
    fn add_digits(&self, left: &[u64], right: &[u64], sum: &mut [u64]) {
        let (mut carry, mut borrow) = (0, 0);
        for (bit, to) in sum.iter_mut().enumerate() {
            let (a, b) = (left[bit], right[bit]);
            (*to, carry) = (a ^ b ^ carry, a & b | carry & (a ^ b));
            borrow = if self.p >> bit & 1 == 1 { !*to | borrow } else { !*to & borrow };
        }
        let (reaches, mut borrow) = (carry | !borrow, 0);
        for (bit, to) in sum.iter_mut().enumerate() {
            let taken = if self.p >> bit & 1 == 1 { reaches } else { 0 };
            (*to, borrow) = (*to ^ taken ^ borrow, !*to & (taken | borrow) | taken & borrow);
        }
    }

    /// Over Z4, turns a word into its Gray image.
    #[inline(always)]
    pub fn for_comparison(&self, word: &mut [u64]) {
        if self.is_gray {
            word.chunks_exact_mut(2).for_each(|planes| planes[0] ^= planes[1]);
        }
    }

    /// Words one after another as a table:
    /// the first limb of each, then the second, so that a pass is a vector loop.
    pub fn table(&self, words: &[u64]) -> Vec<u64> {
        let mut words = words.to_vec();
        self.for_comparison(&mut words);
        (0..self.stride).flat_map(|limb| words.iter().skip(limb).step_by(self.stride).copied()).collect()
    }

    #[inline(always)]
    fn compared_planes(&self) -> usize {
        if self.is_gray { 1 } else { self.planes() }
    }

    /// Those of the first `count` of a table that are closer to a word than `limit`: each distance with its
    /// place, ascending.
    pub fn near(&self, word: &[u64], table: &[u64], count: usize, limit: usize) -> Vec<(usize, usize)> {
        let mut found = near(word, table, count, self.compared_planes(), limit as u64);
        found.sort_unstable();
        found
    }

    /// Of some words one after another,
    /// the first that is closer than `limit` to one of the first `count` of a table.
    #[inline]
    pub fn first_near(&self, words: &[u64], counts: &[usize], table: &[u64], limit: usize) -> Option<usize> {
        first_near(words, counts, table, [self.stride, self.compared_planes()], limit as u64)
    }
}

/// The entries of a table that are compared together, where the shape of a word is no constant.
const RUN: usize = 64;

/// The distances from a word to the entries in a range of at most [`RUN`].
#[inline(always)]
fn distances(word: &[u64], table: &[u64], entries: Range<usize>, planes: usize) -> [u64; RUN] {
    let (mut sums, mut columns) = ([0; RUN], table.chunks_exact(table.len() / word.len()));
    for limbs in word.chunks_exact(planes) {
        let mut differing = [0; RUN];
        for (limb, column) in limbs.iter().zip(&mut columns) {
            differing
                .iter_mut()
                .zip(&column[entries.clone()])
                .for_each(|(bits, other)| *bits |= limb ^ other);
        }
        sums.iter_mut()
            .zip(&differing[..entries.len()])
            .for_each(|(sum, bits)| *sum += u64::from(bits.count_ones()));
    }
    sums
}

#[inline(always)]
fn runs(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(RUN).map(move |start| start..count.min(start + RUN))
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn near(word: &[u64], table: &[u64], count: usize, planes: usize, limit: u64) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    for run in runs(count) {
        for (distance, at) in distances(word, table, run.clone(), planes).into_iter().zip(run) {
            if distance < limit {
                found.push((distance as usize, at));
            }
        }
    }
    found
}

#[inline(always)]
fn scan<const STRIDE: usize, const PLANES: usize>(
    words: &[u64],
    counts: &[usize],
    table: &[u64],
    limit: u64,
) -> Option<usize> {
    let entries = table.len() / STRIDE;
    for (at, (word, &count)) in words.as_chunks::<STRIDE>().0.iter().zip(counts).enumerate() {
        let mut columns = [&table[..0]; STRIDE];
        for (limb, column) in columns.iter_mut().enumerate() {
            *column = &table[limb * entries..][..count];
        }
        // The top bit is set once some distance has been below the limit.
        let mut below = 0;
        for entry in 0..count {
            let (mut distance, mut differing) = (0u64, 0u64);
            for (limb, column) in columns.iter().enumerate() {
                differing |= word[limb] ^ column[entry];
                if (limb + 1) % PLANES == 0 {
                    distance += u64::from(std::mem::take(&mut differing).count_ones());
                }
            }
            below |= distance.wrapping_sub(limit);
        }
        if below >> 63 == 1 {
            return Some(at);
        }
    }
    None
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt",
    "x86_64+popcnt"
))]
fn first_near(
    words: &[u64],
    counts: &[usize],
    table: &[u64],
    shape: [usize; 2],
    limit: u64,
) -> Option<usize> {
    match shape {
        [1, 1] => scan::<1, 1>(words, counts, table, limit),
        [2, 1] => scan::<2, 1>(words, counts, table, limit),
        [3, 1] => scan::<3, 1>(words, counts, table, limit),
        [4, 1] => scan::<4, 1>(words, counts, table, limit),
        [2, 2] => scan::<2, 2>(words, counts, table, limit),
        [4, 2] => scan::<4, 2>(words, counts, table, limit),
        [3, 3] => scan::<3, 3>(words, counts, table, limit),
        [4, 4] => scan::<4, 4>(words, counts, table, limit),
        [stride, planes] => {
            for (at, (word, &count)) in words.chunks_exact(stride).zip(counts).enumerate() {
                for run in runs(count) {
                    if distances(word, table, run.clone(), planes)[..run.len()].iter().any(|&it| it < limit) {
                        return Some(at);
                    }
                }
            }
            None
        }
    }
}

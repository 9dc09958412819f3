//! One word against 256 at a time, with the distances held in bit planes.
//!
//! The places are cut into chunks with at most 256 values. For a block of words, the distances within
//! a chunk are tabulated for every value, so that a word costs one bit-sliced addition a chunk. The
//! words are sorted, so a block often agrees on its first chunks, and those cost nothing.

use multiversion::multiversion;
use num_bigint::BigUint;

use super::distribution::{sum_in_parallel, tally};
use super::words::Words;
use crate::bits::Mask;
use crate::budget::{Budget, Limited};

/// Six planes hold distances below 64.
const MAX_LENGTH: usize = 63;
const WORDS_BETWEEN_CHECKS: usize = 1 << 16;

/// A number up to 8 in each lane.
type Small = [Mask; 4];

fn chunk_length(words: &Words) -> usize {
    256u32.ilog(words.q) as usize
}

pub fn cost(words: &Words) -> f64 {
    if words.n > MAX_LENGTH || words.q > 256 {
        return f64::INFINITY;
    }
    let (size, chunks) = (words.len() as f64, words.n.div_ceil(chunk_length(words)) as f64);
    size / 256.0 * (size / 2.0 * (20.0 + 4.0 * chunks) + 3000.0 * chunks + 50_000.0)
}

/// The words, with one byte for each chunk.
struct Chunked<'a> {
    words: &'a Words,
    chunks: Vec<std::ops::Range<usize>>,
    values: Vec<u8>,
}

impl Chunked<'_> {
    fn values(&self, index: usize) -> &[u8] {
        &self.values[index * self.chunks.len()..][..self.chunks.len()]
    }

    /// For each value of a chunk, its distance from each word of a block.
    fn table(&self, chunk: usize, block: &std::ops::Range<usize>) -> Vec<Small> {
        let mut table = vec![[Mask::EMPTY; 4]];
        for place in self.chunks[chunk].clone() {
            let mut agrees = vec![Mask::EMPTY; self.words.q as usize];
            block
                .clone()
                .enumerate()
                .for_each(|(lane, index)| agrees[self.words.symbol(index, place) as usize].set(lane));
            let extended = |mut planes: Small, mut carry: Mask| {
                planes.iter_mut().for_each(|plane| (*plane, carry) = (*plane ^ carry, *plane & carry));
                planes
            };
            table = table
                .iter()
                .flat_map(|&prefix| agrees.iter().map(move |&agree| extended(prefix, !agree)))
                .collect();
        }
        table
    }
}

pub fn ordered_pairs(words: &Words, budget: &Budget) -> Limited<Vec<BigUint>> {
    let length = chunk_length(words);
    let chunks: Vec<_> =
        (0..words.n).step_by(length).map(|start| start..words.n.min(start + length)).collect();
    let value = |index, chunk: &std::ops::Range<usize>| {
        chunk.clone().fold(0, |value, place| value * words.q + words.symbol(index, place)) as u8
    };
    let values =
        (0..words.len()).flat_map(|index| chunks.iter().map(move |chunk| value(index, chunk))).collect();
    let chunked = Chunked { words, chunks, values };
    let unordered =
        sum_in_parallel(words.len().div_ceil(Mask::LANES), words.n + 1, budget, |number, histogram| {
            let block = number * Mask::LANES..words.len().min((number + 1) * Mask::LANES);
            block.clone().for_each(|index| tally(words, words.packed(index), block.start..index, histogram));
            let (first, last) = (chunked.values(block.start), chunked.values(block.end - 1));
            let shared = first.iter().zip(last).take_while(|(a, b)| a == b).count();
            let in_first_lane = |planes: &Small| {
                planes.iter().rev().fold(0, |number, plane| number << 1 | (plane.0[0] & 1) as u8)
            };
            let fixed: Vec<Vec<u8>> = (0..shared)
                .map(|chunk| chunked.table(chunk, &block).iter().map(in_first_lane).collect())
                .collect();
            let varying: Vec<Vec<Small>> =
                (shared..first.len()).map(|chunk| chunked.table(chunk, &block)).collect();
            let (lanes, mut counts) = (Mask::from_fn(block.len(), |_| true), [[0; 4]; 128]);
            for earlier in
                chunked.values[..block.start * first.len()].chunks(WORDS_BETWEEN_CHECKS * first.len())
            {
                budget.spend(10 * earlier.len())?;
                against_block(earlier, &fixed, &varying, lanes, words.n / 16 + 1, &mut counts);
            }
            histogram.iter_mut().zip(counts).for_each(|(total, parts)| *total += parts.iter().sum::<u64>());
            Ok(())
        })?;
    Ok(unordered.into_iter().map(|count| BigUint::from(count) * 2u8).collect())
}

/// The lanes in which two planes spell 0, 1, 2 and 3.
#[inline(always)]
fn decode(low: Mask, high: Mask) -> [Mask; 4] {
    [!(low | high), low & !high, high & !low, low & high]
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt",
    "x86_64+popcnt"
))]
fn against_block(
    values: &[u8],
    fixed: &[Vec<u8>],
    varying: &[Vec<Small>],
    lanes: Mask,
    sixteens: usize,
    counts: &mut [[u64; 4]; 128],
) {
    for word in values.chunks_exact(fixed.len() + varying.len()) {
        let (head, tail) = word.split_at(fixed.len());
        let offset = head
            .iter()
            .zip(fixed)
            .map(|(&value, table)| usize::from(table[usize::from(value)]))
            .sum::<usize>()
            % 64;
        let mut sum = [Mask::EMPTY; 6];
        for (&value, table) in tail.iter().zip(varying) {
            let (addend, mut carry) = (&table[usize::from(value)], Mask::EMPTY);
            for (plane, &bit) in sum.iter_mut().zip(addend) {
                let half = *plane ^ bit;
                (*plane, carry) = (half ^ carry, (*plane & bit) | (half & carry));
            }
            (sum[4], sum[5]) = (sum[4] ^ carry, sum[5] ^ (sum[4] & carry));
        }
        let (ones, fours) = (decode(sum[0], sum[1]), decode(sum[2], sum[3]));
        for (sixteen, in_sixteen) in decode(sum[4], sum[5]).into_iter().enumerate().take(sixteens) {
            for (four, in_four) in fours.into_iter().enumerate() {
                let group = in_sixteen & in_four & lanes;
                if !group.is_empty() {
                    for (bin, in_one) in counts[offset + 16 * sixteen + 4 * four..][..4].iter_mut().zip(ones)
                    {
                        let found = (group & in_one).0;
                        *bin = std::array::from_fn(|limb| bin[limb] + u64::from(found[limb].count_ones()));
                    }
                }
            }
        }
    }
}

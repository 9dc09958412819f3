//! Dense vectors over F_q: the one operation of the engine that depends on the field's width.

use crate::algebra::{Elem, Field};

pub trait Lanes {
    type Word: Copy + Default + PartialEq;
    /// Entries in a word.
    const PER_WORD: usize;
    /// Rows that are reduced together.
    const BATCH: usize;

    fn get(vector: &[Self::Word], at: usize) -> Elem;
    fn add(vector: &mut [Self::Word], at: usize, value: Elem, field: &Field);
    /// `target += factor * source`, with `factor` not zero.
    fn add_scaled(&self, target: &mut [Self::Word], factor: Elem, source: &[Self::Word], field: &Field);

    /// The non-zero entries, in order.
    #[inline(always)]
    fn entries(vector: &[Self::Word]) -> impl Iterator<Item = (usize, Elem)> {
        (0..vector.len()).map(|at| (at, Self::get(vector, at))).filter(|entry| entry.1 != 0)
    }
}

/// GF(2), 64 entries a word.
pub struct Bits;

impl Lanes for Bits {
    type Word = u64;
    const PER_WORD: usize = 64;
    const BATCH: usize = 512;

    #[inline(always)]
    fn get(vector: &[u64], at: usize) -> Elem {
        (vector[at / 64] >> (at % 64) & 1) as Elem
    }

    #[inline(always)]
    fn add(vector: &mut [u64], at: usize, value: Elem, _: &Field) {
        vector[at / 64] ^= u64::from(value) << (at % 64);
    }

    #[inline(always)]
    fn add_scaled(&self, target: &mut [u64], _: Elem, source: &[u64], _: &Field) {
        target.iter_mut().zip(source).for_each(|(to, from)| *to ^= from);
    }

    #[inline(always)]
    fn entries(vector: &[u64]) -> impl Iterator<Item = (usize, Elem)> {
        crate::bits::ones(vector).map(|at| (at, 1))
    }
}

/// A prime field in which a product fits 16 bits, so that Barrett's reduction vectorises.
pub struct SmallPrime {
    p: u16,
    reciprocal: u16,
}

impl SmallPrime {
    pub fn of(field: &Field) -> Option<SmallPrime> {
        let p = field.residues().filter(|p| (3..256).contains(p))?;
        Some(SmallPrime { p: p as u16, reciprocal: (65536 / p) as u16 })
    }
}

impl Lanes for SmallPrime {
    type Word = u16;
    const PER_WORD: usize = 1;
    const BATCH: usize = 128;

    #[inline(always)]
    fn get(vector: &[u16], at: usize) -> Elem {
        vector[at].into()
    }

    #[inline(always)]
    fn add(vector: &mut [u16], at: usize, value: Elem, field: &Field) {
        vector[at] = field.add(vector[at].into(), value) as u16;
    }

    #[inline(always)]
    fn add_scaled(&self, target: &mut [u16], factor: Elem, source: &[u16], _: &Field) {
        for (to, &from) in target.iter_mut().zip(source) {
            let sum = from.wrapping_mul(factor as u16).wrapping_add(*to);
            let quotient = ((u32::from(sum) * u32::from(self.reciprocal)) >> 16) as u16;
            let rest = sum.wrapping_sub(quotient.wrapping_mul(self.p));
            *to = rest.min(rest.wrapping_sub(self.p));
        }
    }
}

/// Any field.
pub struct Elements;

impl Lanes for Elements {
    type Word = Elem;
    const PER_WORD: usize = 1;
    const BATCH: usize = 32;

    #[inline(always)]
    fn get(vector: &[Elem], at: usize) -> Elem {
        vector[at]
    }

    #[inline(always)]
    fn add(vector: &mut [Elem], at: usize, value: Elem, field: &Field) {
        vector[at] = field.add(vector[at], value);
    }

    #[inline(always)]
    fn add_scaled(&self, target: &mut [Elem], factor: Elem, source: &[Elem], field: &Field) {
        field.add_scaled(target, factor, source);
    }
}

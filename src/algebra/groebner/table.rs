//! Packed monomials, each stored once and known by its number.
//!
//! Exponents sit in fields of a few bits whose top bit is free, so that a word multiplies, divides
//! and takes least common multiples of all its variables at once.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Order;
use crate::algebra::{Monomial, Var};

pub type Mono = u32;
pub type Packed = SmallVec<[u64; 2]>;
/// Compares as the monomial does in the order.
pub type Key = SmallVec<[u64; 2]>;

/// Without field equations, exponents stay below this.
const FREE_EXPONENT_LIMIT: u32 = 1 << 15;

/// How exponents are laid out in words.
pub struct Layout {
    bits: u32,
    per_word: usize,
    pub words: usize,
    /// The top bit of every field.
    guards: u64,
    /// With field equations: q - 1, and what to add for exponents of q or more to reach the guard.
    wrap: Option<(u64, u64)>,
}

impl Layout {
    fn new(variables: usize, field_order: Option<u32>) -> Layout {
        let bits = field_order.unwrap_or(FREE_EXPONENT_LIMIT - 1).ilog2() + 2;
        let per_word = (64 / bits) as usize;
        let ones = (0..per_word as u32).fold(0u64, |ones, i| ones | 1 << (i * bits));
        let guards = ones << (bits - 1);
        let wrap = field_order.map(u64::from).map(|q| (q - 1, guards - q * ones));
        Layout { bits, per_word, words: variables.div_ceil(per_word).max(1), guards, wrap }
    }

    #[inline(always)]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(a, b)| ((b | self.guards) - a) & self.guards == self.guards)
    }

    #[inline(always)]
    pub fn lcm<'a>(&'a self, left: &'a [u64], right: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        left.iter().zip(right).map(|(&a, &b)| {
            let left_wins = ((a | self.guards) - b) & self.guards;
            let mask = left_wins - (left_wins >> (self.bits - 1));
            a & mask | b & !mask
        })
    }

    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        match self.wrap {
            Some((units, offset)) => a + b - (((a + b + offset) & self.guards) >> (self.bits - 1)) * units,
            None => a.wrapping_add(b),
        }
    }

    fn exponent(&self, packed: &[u64], slot: usize) -> u64 {
        packed[slot / self.per_word] >> (slot % self.per_word * self.bits as usize) & ((1 << self.bits) - 1)
    }

    pub fn degree(&self, packed: &[u64]) -> u64 {
        let mut degree = 0;
        for mut word in packed.iter().copied() {
            while word != 0 {
                let shift = word.trailing_zeros() / self.bits * self.bits;
                let field = word & (((1 << self.bits) - 1) << shift);
                degree += field >> shift;
                word ^= field;
            }
        }
        degree
    }
}

pub struct Table {
    pub layout: Layout,
    variables: Vec<Var>,
    slots: FxHashMap<Var, usize>,
    block_lengths: Vec<usize>,
    exponents: Vec<u64>,
    keys: Vec<Key>,
    numbers: HashTable<Mono>,
    /// Set once an exponent has outgrown its field; results after that mean nothing.
    pub overflowed: bool,
}

#[inline(always)]
fn hash(packed: &[u64]) -> u64 {
    packed.iter().fold(0, |hash: u64, word| {
        let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (wide >> 64) as u64 ^ wide as u64
    })
}

impl Table {
    pub const ONE: Mono = 0;

    /// An empty table. With `field_order`, products are reduced by x^q = x.
    pub fn new(order: &Order, field_order: Option<u32>) -> Table {
        let variables = order.variables();
        let mut table = Table {
            layout: Layout::new(variables.len(), field_order),
            slots: variables.iter().copied().zip(0..).collect(),
            variables,
            block_lengths: order.blocks.iter().map(Vec::len).collect(),
            exponents: Vec::new(),
            keys: Vec::new(),
            numbers: HashTable::new(),
            overflowed: false,
        };
        table.pack(&Monomial::default());
        table
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline(always)]
    pub fn packed(&self, mono: Mono) -> &[u64] {
        &self.exponents[mono as usize * self.layout.words..][..self.layout.words]
    }

    #[inline(always)]
    pub fn key(&self, mono: Mono) -> &Key {
        &self.keys[mono as usize]
    }

    #[inline(always)]
    pub fn intern(&mut self, packed: &[u64]) -> Mono {
        let same = |&mono: &Mono| self.packed(mono).iter().zip(packed).all(|(a, b)| a == b);
        match self.numbers.find(hash(packed), same) {
            Some(&mono) => mono,
            None => self.insert(packed),
        }
    }

    #[cold]
    fn insert(&mut self, packed: &[u64]) -> Mono {
        let mono = self.len() as Mono;
        self.overflowed |= packed.iter().any(|word| word & self.layout.guards != 0);
        self.exponents.extend(packed);
        self.keys.push(self.order_key(packed));
        let (exponents, words) = (&self.exponents, self.layout.words);
        self.numbers
            .insert_unique(hash(packed), mono, |&it| hash(&exponents[it as usize * words..][..words]));
        mono
    }

    /// For each block its degree, then its exponents from the least variable on, complemented.
    fn order_key(&self, packed: &[u64]) -> Key {
        let bits = self.layout.bits;
        let (mut key, mut word, mut free) = (Key::new(), 0u64, 64);
        let mut push = |digit: u64, width: u32| {
            if width > free {
                key.push(std::mem::take(&mut word));
                free = 64;
            }
            free -= width;
            word |= digit << free;
        };
        let mut start = 0;
        for &length in &self.block_lengths {
            let exponents = (start..start + length).map(|slot| self.layout.exponent(packed, slot));
            push(exponents.clone().sum(), bits + length.next_power_of_two().ilog2());
            exponents.skip(1).rev().for_each(|exponent| push((1 << bits) - 1 - exponent, bits));
            start += length;
        }
        key.push(word);
        key
    }

    /// Appends `factor` times each of `monos` to `products`.
    #[inline(always)]
    pub fn multiply(&mut self, factor: &[u64], monos: &[Mono], products: &mut Vec<Mono>) {
        if factor.iter().all(|&word| word == 0) {
            return products.extend(monos);
        }
        if let [factor] = *factor {
            for &mono in monos {
                let product = self.layout.product(factor, self.exponents[mono as usize]);
                products.push(self.intern(&[product]));
            }
            return;
        }
        let mut product = factor.to_vec();
        for &mono in monos {
            for ((word, &a), &b) in product.iter_mut().zip(factor).zip(self.packed(mono)) {
                *word = self.layout.product(a, b);
            }
            products.push(self.intern(&product));
        }
    }

    pub fn quotient(&self, multiple: Mono, divisor: Mono) -> Packed {
        self.packed(multiple).iter().zip(self.packed(divisor)).map(|(a, b)| a.wrapping_sub(*b)).collect()
    }

    /// Packs a monomial in the order's variables.
    pub fn pack(&mut self, monomial: &Monomial) -> Mono {
        let Layout { bits, per_word, words, .. } = self.layout;
        let mut packed = Packed::from_elem(0, words);
        for &(var, exponent) in monomial.powers() {
            let slot = self.slots[&var];
            self.overflowed |= u64::from(exponent) >> (bits - 1) != 0;
            packed[slot / per_word] |= u64::from(exponent) << (slot % per_word * bits as usize);
        }
        self.intern(&packed)
    }

    pub fn unpack(&self, mono: Mono) -> Monomial {
        let power = |(slot, &var): (usize, &Var)| (var, self.layout.exponent(self.packed(mono), slot) as u32);
        Monomial::from_powers(self.variables.iter().enumerate().map(power))
    }
}

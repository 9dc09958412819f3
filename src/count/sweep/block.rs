//! Clauses evaluated on the lanes of one block.

use multiversion::multiversion;

use super::{Source, Sweep, Test};
use crate::algebra::integers::combinatorics::{advance, vector_at};
use crate::algebra::{Elem, Field};
use crate::bits::Mask;

pub struct Block<'a> {
    sweep: &'a Sweep<'a>,
    index: usize,
    pub digits: Vec<Elem>,
    values: Vec<Elem>,
    /// For each mixed atom, the block for which it was last computed, and where it vanished.
    mixed: Vec<(usize, Mask)>,
    all_lanes: Mask,
    /// For each tier, the first stage whose digit has changed since its nodes were computed.
    stale: Vec<usize>,
    pub work: usize,
}

/// `values += factor * column`.
#[inline(always)]
pub fn add_column(values: &mut [u8], factor: Elem, column: &[u8], field: &Field) {
    let pairs = values.iter_mut().zip(column);
    if field.degree() == 1 {
        let (p, reciprocal) = (field.p() as u16, (65536 / field.p()) as u16);
        for (value, &entry) in pairs {
            let sum = u16::from(entry).wrapping_mul(factor as u16).wrapping_add((*value).into());
            let rest =
                sum.wrapping_sub((((u32::from(sum) * u32::from(reciprocal)) >> 16) as u16).wrapping_mul(p));
            *value = rest.min(rest.wrapping_sub(p)) as u8;
        }
    } else if field.p() == 2 {
        // Multiplying by `factor` is linear in the bits of an entry.
        for bit in 0..field.degree() {
            let (probe, image) = (1u8 << bit, field.mul(factor, 1 << bit) as u8);
            values
                .iter_mut()
                .zip(column)
                .for_each(|(value, &entry)| *value ^= if entry & probe == 0 { 0 } else { image });
        }
    } else {
        pairs.for_each(|(value, &entry)| {
            *value = field.add((*value).into(), field.mul(factor, entry.into())) as u8
        });
    }
}

impl<'a> Block<'a> {
    pub fn new(sweep: &'a Sweep<'a>) -> Block<'a> {
        Block {
            sweep,
            index: usize::MAX,
            digits: vec![Elem::MAX; sweep.block_variables],
            values: sweep.circuit.initial.clone(),
            mixed: vec![(usize::MAX, Mask::EMPTY); sweep.mixed.len()],
            all_lanes: Mask::from_fn(sweep.lanes, |_| true),
            stale: vec![0; sweep.tiers.len()],
            work: 0,
        }
    }

    /// The lanes of a block at which every clause holds; the others are added to `failures`.
    pub fn sift(&mut self, index: usize, failures: &mut [u64]) -> Mask {
        self.enter(index);
        sift_lanes(self, failures)
    }

    /// For each of the chosen clauses: where it holds, and where it is the first of them to fail.
    pub fn verdicts(&mut self, index: usize, chosen: &[usize]) -> Vec<(Mask, Mask)> {
        self.enter(index);
        (0..self.stale.len()).for_each(|tier| self.refresh(tier));
        verdicts_on_lanes(self, chosen)
    }

    #[inline]
    pub fn enter(&mut self, index: usize) {
        let unchanged = if self.index == index {
            return;
        } else if self.index.checked_add(1) == Some(index) {
            advance(&mut self.digits, 0, self.sweep.field.q());
            self.digits.iter().rposition(|&digit| digit != 0).unwrap_or(0)
        } else {
            self.digits = vector_at(index, self.sweep.field.q(), self.digits.len());
            0
        };
        self.stale.iter_mut().for_each(|stage| *stage = unchanged.min(*stage));
        self.index = index;
        self.work += if self.sweep.field.is_gf2() { 20 } else { 60 };
    }

    #[inline(always)]
    fn refresh(&mut self, tier: usize) {
        let Sweep { circuit, tiers, field, .. } = self.sweep;
        for stage in std::mem::replace(&mut self.stale[tier], self.digits.len())..self.digits.len() {
            let nodes =
                tier.checked_sub(1).map_or(0, |earlier| tiers[earlier].1[stage])..tiers[tier].1[stage];
            self.work += nodes.len() * if field.is_gf2() { 2 } else { 6 };
            circuit.assign_some(stage, nodes, self.digits[stage], &mut self.values, field);
        }
    }

    #[inline(always)]
    fn literal(&mut self, (source, zero): (Source, bool)) -> Mask {
        let vanishes = match source {
            Source::Table { table, node } => self.sweep.masks[(table + self.values[node as usize]) as usize],
            Source::Mixed(atom) => {
                if self.mixed[atom as usize].0 != self.index {
                    let (at, is_binary) = (atom as usize, self.sweep.field.is_gf2());
                    let zeros = if is_binary { self.binary_zeros(at) } else { mixed_zeros(self, at) };
                    self.mixed[atom as usize] = (self.index, zeros);
                }
                self.mixed[atom as usize].1
            }
        };
        vanishes ^ Mask([u64::from(zero).wrapping_sub(1); 4])
    }

    #[inline(always)]
    fn binary_zeros(&mut self, atom: usize) -> Mask {
        let mut zeros = Mask::FULL;
        for &(node, column) in &self.sweep.mixed[atom] {
            zeros = zeros
                ^ (self.sweep.columns[column].1
                    & Mask([u64::from(self.values[node as usize]).wrapping_neg(); 4]));
        }
        self.work += self.sweep.mixed[atom].len();
        zeros
    }

    /// Where a clause holds; right on the lanes in `alive` at least.
    #[inline(always)]
    fn holds(&mut self, test: &Test, alive: Mask) -> Mask {
        match test.need {
            1 => self.count_to::<0>(test, alive),
            2 => self.count_to::<1>(test, alive),
            3..=4 => self.count_to::<2>(test, alive),
            5..=16 => self.count_to::<4>(test, alive),
            _ => self.count_to::<32>(test, alive),
        }
    }

    /// Counts true literals in `BITS` bit planes that start so as to overflow at `need`.
    #[inline(always)]
    fn count_to<const BITS: usize>(&mut self, test: &Test, alive: Mask) -> Mask {
        let start = test.need.wrapping_neg();
        let mut planes: [Mask; BITS] =
            std::array::from_fn(|bit| if start >> bit & 1 == 1 { Mask::FULL } else { Mask::EMPTY });
        let mut reached = Mask::EMPTY;
        for literals in test.literals.chunks(6) {
            self.work += (2 + BITS / 2) * literals.len();
            for &literal in literals {
                let mut carry = self.literal(literal);
                for plane in &mut planes {
                    (*plane, carry) = (*plane ^ carry, *plane & carry);
                }
                reached = reached | carry;
            }
            if (alive & !reached).is_empty() {
                break;
            }
        }
        reached
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn mixed_zeros(block: &mut Block<'_>, atom: usize) -> Mask {
    let (sweep, field) = (block.sweep, block.sweep.field);
    let parts =
        sweep.mixed[atom].iter().map(|&(node, column)| (block.values[node as usize], &sweep.columns[column]));
    let parts = parts.filter(|part| part.0 != 0);
    let per_part =
        if field.p() > 2 && field.degree() > 1 { 4 * sweep.lanes } else { 15 * field.degree() as usize };
    block.work += 60 + per_part * sweep.mixed[atom].len();
    let mut values = [0; Mask::LANES];
    for (factor, column) in parts {
        add_column(&mut values[..sweep.lanes], factor, &column.0, field);
    }
    let mut zeros = Mask::EMPTY;
    for (at, bytes) in values.as_chunks::<8>().0.iter().enumerate() {
        // Gathers the low bit of each of eight bytes into one.
        let flags = u64::from_le_bytes(bytes.map(|value| u8::from(value == 0)));
        zeros.0[at / 8] |= (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) << (at % 8 * 8);
    }
    zeros
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn sift_lanes(block: &mut Block<'_>, failures: &mut [u64]) -> Mask {
    let mut alive = block.all_lanes;
    let mut tiers = block.sweep.tiers.iter().enumerate();
    let mut ready = 0;
    for (at, (test, failures)) in block.sweep.tests.iter().zip(failures).enumerate() {
        if at == ready
            && let Some((tier, ends)) = tiers.next()
        {
            block.refresh(tier);
            ready = ends.0;
        }
        let failing = alive & !block.holds(test, alive);
        if !failing.is_empty() {
            *failures += failing.count();
            alive = alive ^ failing;
            if alive.is_empty() {
                break;
            }
        }
    }
    alive
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn verdicts_on_lanes(block: &mut Block<'_>, chosen: &[usize]) -> Vec<(Mask, Mask)> {
    let (mut alive, mut verdicts) = (block.all_lanes, Vec::with_capacity(chosen.len()));
    for &clause in chosen {
        let holds = block.holds(&block.sweep.tests[clause], block.all_lanes);
        verdicts.push((holds, alive & !holds));
        alive = alive & holds;
    }
    verdicts
}

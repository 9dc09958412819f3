//! Dense vectors over a small field, side by side in one list. Over GF(2) a limb holds 64 entries, and else
//! one.

use multiversion::multiversion;

use crate::algebra::{Elem, Field};
use crate::bits;

/// The arithmetic of such vectors.
#[derive(Clone)]
pub struct Limbs {
    pub field: Field,
    is_binary: bool,
}

impl Limbs {
    pub fn new(field: &Field) -> Limbs {
        Limbs { field: field.clone(), is_binary: field.is_gf2() }
    }

    /// The limbs that so many entries take.
    pub fn holding(&self, entries: usize) -> usize {
        if self.is_binary { entries.div_ceil(64) } else { entries }
    }

    /// The entries that so many limbs hold.
    pub fn entries_in(&self, limbs: usize) -> usize {
        if self.is_binary { 64 * limbs } else { limbs }
    }

    /// The steps for adding two vectors of so many limbs.
    pub fn addition_cost(&self, limbs: usize) -> usize {
        2 + if self.is_binary { limbs / 3 } else { 2 * limbs }
    }

    #[inline(always)]
    pub fn get(&self, vector: &[u64], at: usize) -> Elem {
        (if self.is_binary { vector[at / 64] >> (at % 64) & 1 } else { vector[at] }) as Elem
    }

    #[inline(always)]
    pub fn add_at(&self, vector: &mut [u64], at: usize, value: Elem) {
        match self.is_binary {
            true => vector[at / 64] ^= u64::from(value) << (at % 64),
            false => vector[at] = self.field.add(vector[at] as Elem, value).into(),
        }
    }

    /// `target += factor * source`.
    #[inline(always)]
    pub fn add_scaled(&self, target: &mut [u64], factor: Elem, source: &[u64]) {
        let (field, pairs) = (&self.field, target.iter_mut().zip(source));
        match factor {
            0 => {}
            _ if self.is_binary => pairs.for_each(|(to, from)| *to ^= from),
            _ => {
                pairs.for_each(|(to, &it)| *to = field.add(*to as Elem, field.mul(factor, it as Elem)).into())
            }
        }
    }

    /// The entries that are not zero, with their places.
    pub fn entries<'v>(&self, vector: &'v [u64]) -> impl Iterator<Item = (usize, Elem)> + use<'v> {
        let (ones, others) = if self.is_binary { (vector, &[][..]) } else { (&[][..], vector) };
        let others = others.iter().map(|&it| it as Elem).enumerate().filter(|it| it.1 != 0);
        bits::ones(ones).map(|at| (at, 1)).chain(others)
    }
}

#[derive(Clone)]
pub struct Vectors {
    pub limbs: Limbs,
    pub stride: usize,
    pub all: Vec<u64>,
}

impl Vectors {
    pub fn zeros(count: usize, length: usize, field: &Field) -> Vectors {
        let limbs = Limbs::new(field);
        let stride = limbs.holding(length);
        Vectors { limbs, stride, all: vec![0; count * stride] }
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> &[u64] {
        &self.all[index * self.stride..][..self.stride]
    }

    pub fn add_at(&mut self, index: usize, at: usize, value: Elem) {
        self.limbs.add_at(&mut self.all[index * self.stride..], at, value);
    }

    /// Adds a multiple of one vector to another.
    #[inline]
    pub fn add_scaled(&mut self, target: usize, factor: Elem, source: usize) {
        let (stride, (lower, upper)) = (self.stride, self.all.split_at_mut(target.max(source) * self.stride));
        let (lower, upper) = (&mut lower[target.min(source) * stride..][..stride], &mut upper[..stride]);
        let (target, source) = if target < source { (lower, upper) } else { (upper, lower) };
        self.limbs.add_scaled(target, factor, source);
    }
}

/// Independent vectors in echelon form. Limbs after the `leading` ones are a tag, which is only carried
/// along.
pub struct Basis {
    limbs: Limbs,
    pub leading: usize,
    pub stride: usize,
    all: Vec<u64>,
    /// The place of the first entry of each vector, and minus the inverse of that entry.
    leads: Vec<(usize, Elem)>,
}

impl Basis {
    /// For vectors of some length, with tags of so many limbs.
    pub fn new(length: usize, tag: usize, field: &Field) -> Basis {
        let limbs = Limbs::new(field);
        let leading = limbs.holding(length);
        Basis { limbs, leading, stride: leading + tag, all: Vec::new(), leads: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.leads.len()
    }

    /// Clears a tagged vector at every lead.
    pub fn reduce(&self, vector: &mut [u64]) {
        reduce(self, vector);
    }

    /// What is left of a vector with an empty tag.
    pub fn reduced(&self, vector: &[u64], rest: &mut [u64]) {
        rest[..self.leading].copy_from_slice(vector);
        rest[self.leading..].fill(0);
        reduce(self, rest);
    }

    pub fn spans(&self, vector: &[u64], spare: &mut [u64]) -> bool {
        let rest = &mut spare[..self.leading];
        rest.copy_from_slice(vector);
        reduce(self, rest);
        rest.iter().all(|&limb| limb == 0)
    }

    /// Takes a reduced vector, unless only its tag is left.
    pub fn insert(&mut self, vector: &[u64]) -> bool {
        let Some((lead, entry)) = self.limbs.entries(&vector[..self.leading]).next() else { return false };
        self.leads.push((lead, self.limbs.field.neg(self.limbs.field.inv(entry))));
        self.all.extend(vector);
        true
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn reduce(basis: &Basis, vector: &mut [u64]) {
    let Basis { limbs, leads, all, stride, .. } = basis;
    for (&(lead, scale), row) in leads.iter().zip(all.chunks_exact((*stride).max(1))) {
        match limbs.get(vector, lead) {
            0 => {}
            1 => limbs.add_scaled(vector, scale, row),
            entry => limbs.add_scaled(vector, limbs.field.mul(entry, scale), row),
        }
    }
}

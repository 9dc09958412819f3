//! F4's matrix step: many rows are reduced by the basis at once, then put in echelon form.
//!
//! The matrix is held by columns, each a dense vector over the rows, and is cleared from the
//! greatest monomial down. A reducer is thus multiplied out once for all rows, and only if its
//! column is still non-zero when its turn comes.

use std::collections::BinaryHeap;

use multiversion::multiversion;

use super::lanes::{Bits, Elements, Lanes, SmallPrime};
use super::table::{Key, Mono, Packed, Table};
use crate::algebra::{Elem, Field};
use crate::budget::{Budget, Limited, Stop};
use crate::policy::cost;

/// A polynomial with its terms in descending order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Sparse {
    pub monos: Vec<Mono>,
    pub coefficients: Vec<Elem>,
}

/// A sum of terms times polynomials.
pub type Row<'a> = Vec<(Elem, Packed, &'a Sparse)>;

/// Monic reducers, the preferred first, with their leading monomials side by side.
pub struct Reducers<'a> {
    pub polys: Vec<&'a Sparse>,
    pub leads: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    /// One result a row.
    NormalForms,
    /// A monic basis of the normal forms' span, the greatest leading monomial first.
    Echelon,
}

pub fn batch_size(field: &Field) -> usize {
    match SmallPrime::of(field) {
        _ if field.is_gf2() => Bits::BATCH,
        Some(_) => SmallPrime::BATCH,
        None => Elements::BATCH,
    }
}

pub struct Reduction<'a> {
    pub table: &'a mut Table,
    pub reducers: Reducers<'a>,
    pub field: &'a Field,
    pub budget: &'a Budget,
}

impl Reduction<'_> {
    pub fn run(&mut self, rows: &[Row], finish: Finish) -> Limited<Vec<Sparse>> {
        let reduced = match SmallPrime::of(self.field) {
            _ if self.field.is_gf2() => reduce(self, &Bits, rows, finish),
            Some(lanes) => reduce(self, &lanes, rows, finish),
            None => reduce(self, &Elements, rows, finish),
        };
        if self.table.overflowed { Err(Stop::OutOfReach) } else { reduced }
    }
}

/// The columns not yet cleared.
struct Columns<W> {
    width: usize,
    /// Where each monomial's vector starts in `vectors`, plus one; zero if it has none.
    places: Vec<usize>,
    vectors: Vec<W>,
    vacant: Vec<usize>,
    queue: BinaryHeap<(Key, Mono)>,
}

impl<W: Copy + Default> Columns<W> {
    #[inline(always)]
    fn vector(&mut self, mono: Mono, table: &Table) -> &mut [W] {
        let start = match self.places.get(mono as usize) {
            Some(&place) if place > 0 => place - 1,
            _ => self.open(mono, table),
        };
        &mut self.vectors[start..start + self.width]
    }

    fn open(&mut self, mono: Mono, table: &Table) -> usize {
        let start = self.vacant.pop().unwrap_or_else(|| {
            self.vectors.resize(self.vectors.len() + self.width, W::default());
            self.vectors.len() - self.width
        });
        self.places.resize(table.len(), 0);
        self.places[mono as usize] = start + 1;
        self.queue.push((table.key(mono).clone(), mono));
        start
    }

    /// Moves the greatest column into `vector`.
    fn take(&mut self, vector: &mut [W]) -> Option<Mono> {
        let (_, mono) = self.queue.pop()?;
        let start = std::mem::take(&mut self.places[mono as usize]) - 1;
        vector.copy_from_slice(&self.vectors[start..start + self.width]);
        self.vectors[start..start + self.width].fill(W::default());
        self.vacant.push(start);
        Some(mono)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn reduce<L: Lanes>(
    job: &mut Reduction<'_>,
    lanes: &L,
    rows: &[Row<'_>],
    finish: Finish,
) -> Limited<Vec<Sparse>> {
    let Reduction { table, reducers, field, budget } = job;
    let register = 32 / size_of::<L::Word>();
    let width = rows.len().div_ceil(L::PER_WORD);
    let width = if width > 2 && size_of::<L::Word>() == 2 { width.next_multiple_of(register) } else { width };
    let term_cost = 8 + width / register * if size_of::<L::Word>() == 4 { 16 } else { 1 };
    let (places, vectors, vacant, queue) = Default::default();
    let mut columns = Columns::<L::Word> { width, places, vectors, vacant, queue };
    let mut products = Vec::new();
    for (lane, row) in rows.iter().enumerate() {
        for (factor, multiplier, poly) in row {
            budget.spend(cost::entering_row(poly.monos.len()))?;
            products.clear();
            table.multiply(multiplier, &poly.monos, &mut products);
            for (&mono, &coefficient) in products.iter().zip(&poly.coefficients) {
                L::add(columns.vector(mono, table), lane, field.mul(*factor, coefficient), field);
            }
        }
    }
    let mut vector = vec![L::Word::default(); width];
    let (mut standard, mut standard_vectors) = (Vec::new(), Vec::new());
    while let Some(mono) = columns.take(&mut vector).filter(|_| !table.overflowed) {
        if vector.iter().all(|&word| word == L::Word::default()) {
            continue;
        }
        let mut leads = reducers.leads.chunks_exact(table.layout.words);
        let found = leads.position(|lead| table.layout.divides(lead, table.packed(mono)));
        budget.spend(cost::finding_reducer(found.unwrap_or(reducers.polys.len())))?;
        let Some(reducer) = found.map(|at| reducers.polys[at]) else {
            standard.push(mono);
            standard_vectors.extend_from_slice(&vector);
            continue;
        };
        budget.spend(term_cost * reducer.monos.len())?;
        let multiplier = table.quotient(mono, reducer.monos[0]);
        products.clear();
        table.multiply(&multiplier, &reducer.monos[1..], &mut products);
        for (&product, &coefficient) in products.iter().zip(&reducer.coefficients[1..]) {
            lanes.add_scaled(columns.vector(product, table), field.neg(coefficient), &vector, field);
        }
    }
    let mut dense = vec![vec![L::Word::default(); standard.len().div_ceil(L::PER_WORD)]; rows.len()];
    for (column, vector) in standard_vectors.chunks_exact(width.max(1)).enumerate() {
        L::entries(vector).for_each(|(lane, value)| L::add(&mut dense[lane], column, value, field));
    }
    if finish == Finish::Echelon {
        dense = echelon(lanes, dense, field, budget)?;
    }
    let sparse = |row: &Vec<L::Word>| {
        let (monos, coefficients) = L::entries(row).map(|(column, value)| (standard[column], value)).unzip();
        Sparse { monos, coefficients }
    };
    Ok(dense.iter().map(sparse).collect())
}

#[inline(always)]
fn echelon<L: Lanes>(
    lanes: &L,
    rows: Vec<Vec<L::Word>>,
    field: &Field,
    budget: &Budget,
) -> Limited<Vec<Vec<L::Word>>> {
    let mut pivots: Vec<(usize, Vec<L::Word>)> = Vec::new();
    for mut row in rows {
        budget.spend(cost::clearing_packed(pivots.len(), size_of_val(&row[..])))?;
        for (column, pivot) in &pivots {
            clear(lanes, &mut row, *column, pivot, field);
        }
        let Some((column, lead)) = L::entries(&row).next() else { continue };
        if !field.is_unit(lead) {
            // Over the integers, a basis with such an element would not hold in every field.
            return Err(Stop::OutOfReach);
        }
        let mut monic = vec![L::Word::default(); row.len()];
        lanes.add_scaled(&mut monic, field.inv(lead), &row, field);
        for (_, earlier) in &mut pivots {
            clear(lanes, earlier, column, &monic, field);
        }
        pivots.push((column, monic));
    }
    pivots.sort_by_key(|pivot| pivot.0);
    Ok(pivots.into_iter().map(|pivot| pivot.1).collect())
}

#[inline(always)]
fn clear<L: Lanes>(lanes: &L, row: &mut [L::Word], column: usize, pivot: &[L::Word], field: &Field) {
    let (entry, start) = (L::get(row, column), column / L::PER_WORD);
    if entry != 0 {
        lanes.add_scaled(&mut row[start..], field.neg(entry), &pivot[start..], field);
    }
}

//! Codes with few words: the differences of all words whose messages are close.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::shapes::{Shapes, Symbol, ZERO};
use crate::algebra::integers::combinatorics::{
    for_each_later_neighbour, power_within, sphere_estimate, vector_at,
};
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::code::{Encoder, Table};
use crate::policy::{capacity, cost};

pub struct Pairs {
    encoder: Encoder,
    field: Field,
    /// The check places of all words, once they are needed.
    checks: Option<Table>,
    by_entries: FxHashMap<(u32, u32), Symbol>,
    by_difference: FxHashMap<Poly, Symbol>,
    shapes: Shapes,
}

/// The check places of all words of a systematic encoder, in the order of their messages.
pub fn tabulate_checks(encoder: &Encoder, field: &Field, budget: &Budget) -> Limited<Table> {
    let (k, width) = (encoder.k(), encoder.n() - encoder.k());
    let (mut entries, mut cells) = (IndexSet::<Poly, FxBuildHasher>::default(), Vec::new());
    for index in 0..(field.q() as usize).pow(k as u32) {
        budget.spend(word_cost(encoder))?;
        let word = encoder.word(&vector_at(index, field.q(), k), field);
        cells.extend(word.into_iter().skip(k).map(|entry| entries.insert_full(entry).0 as u32));
    }
    Ok(Table { width, entries: entries.into_iter().collect(), cells })
}

fn word_cost(encoder: &Encoder) -> usize {
    let terms =
        if let Encoder::Checks { checks, .. } = encoder { checks.iter().map(Poly::len).sum() } else { 0 };
    cost::TERM * (encoder.n() + terms / 2)
}

impl Pairs {
    pub fn new(encoder: &Encoder, ceiling: usize, field: &Field) -> Pairs {
        let (encoder, field) = (encoder.clone(), field.clone());
        let (by_entries, by_difference) = Default::default();
        Pairs { encoder, field, checks: None, by_entries, by_difference, shapes: Shapes::new(ceiling) }
    }

    /// The work that is still to do for a weight.
    pub fn cost(&self, weight: usize) -> f64 {
        let (k, n, q) = (self.encoder.k(), self.encoder.n(), self.field.q());
        match power_within(q, k, capacity::TABULATED_CHECKS / (n - k).max(1)) {
            None => f64::INFINITY,
            Some(_) if self.shapes.has(weight) => 0.0,
            Some(words) => {
                let tabulation = if self.checks.is_some() { 0 } else { word_cost(&self.encoder) };
                words as f64
                    * (tabulation as f64 + sphere_estimate(k, weight, q) * (20 + 10 * (n - k)) as f64)
            }
        }
    }

    pub fn shapes(&mut self, weight: usize, budget: &Budget) -> Limited<&Shapes> {
        budget.afford(self.cost(weight))?;
        let (field, k) = (&self.field, self.encoder.k());
        let checks = self.checks.take().map_or_else(|| tabulate_checks(&self.encoder, field, budget), Ok)?;
        let checks = &*self.checks.insert(checks);
        let (by_entries, by_difference) = (&mut self.by_entries, &mut self.by_difference);
        let mut symbol = |a: u32, b: u32, shapes: &mut Shapes, work: &mut usize| {
            if by_entries.len() > capacity::REMEMBERED_PAIRS {
                by_entries.clear();
            }
            *by_entries.entry((a.min(b), a.max(b))).or_insert_with(|| {
                let difference = checks.entry(a).sub(checks.entry(b), field).monic(field);
                *work += cost::TERM * (3 + difference.len());
                *by_difference.entry(difference).or_insert_with_key(|it| shapes.new_symbol(it.clone(), field))
            })
        };
        self.shapes.gather(weight, |shapes| {
            let mut shape = Vec::new();
            for first in 0..(field.q() as usize).pow(k as u32) {
                let mut work = 0;
                for_each_later_neighbour(first, field.q(), k, weight, &mut |second| {
                    let entries = checks.row(first).iter().zip(checks.row(second));
                    shape.clear();
                    shape.extend(
                        entries.map(|(&a, &b)| if a == b { ZERO } else { symbol(a, b, shapes, &mut work) }),
                    );
                    shapes.add(weight, &mut shape);
                    work += cost::comparing_words(checks.width);
                });
                budget.spend(work)?;
            }
            Ok(())
        })?;
        Ok(&self.shapes)
    }
}

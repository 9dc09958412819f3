//! Linear codes over small fields: the words of all light messages, up to scaling.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Pivoted;
use super::shapes::{NONZERO, Shapes, Symbol, ZERO};
use crate::algebra::integers::combinatorics::binomial_estimate;
use crate::algebra::{Elem, Field, Monomial, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::{capacity, cost};

pub struct Messages {
    words: Words,
    shapes: Shapes,
}

struct Words {
    field: Field,
    /// The monomials of all entries, 1 first. An entry is its list of their coefficients.
    monomials: IndexSet<Monomial, FxBuildHasher>,
    /// The pivoted rows, then the free ones; empty if they would be too large.
    rows: Vec<Vec<Elem>>,
    pivoted: usize,
    free: usize,
    columns: usize,
    /// The monic entries met so far, packed, and the symbol of each.
    entries: rustc_hash::FxHashMap<smallvec::SmallVec<[u64; 2]>, Symbol>,
    shape: Vec<Symbol>,
}

impl Messages {
    pub fn new(matrix: &Pivoted, ceiling: usize, field: &Field) -> Messages {
        let all = matrix.entries().flat_map(Poly::terms).map(|term| term.0.clone());
        let monomials: IndexSet<Monomial, FxBuildHasher> =
            [Monomial::default()].into_iter().chain(all).collect();
        let dense = |row: &Vec<Poly>| {
            row.iter().flat_map(|entry| monomials.iter().map(|it| entry.coefficient(it))).collect()
        };
        let fits =
            field.is_small() && matrix.entries().count() * monomials.len() <= capacity::DENSE_COEFFICIENTS;
        let rows = matrix.pivoted.iter().chain(&matrix.free).filter(|_| fits).map(dense).collect();
        let (pivoted, free, columns) = (matrix.pivoted.len(), matrix.free.len(), matrix.columns);
        let (entries, shape) = Default::default();
        let words = Words { field: field.clone(), monomials, rows, pivoted, free, columns, entries, shape };
        Messages { words, shapes: Shapes::new(ceiling) }
    }

    /// The messages, up to scaling, that use a given set of `weight` pivoted rows.
    pub fn on_one_support(&self, weight: usize) -> f64 {
        let (q, free) = (self.words.field.values_to_try(), self.words.free as i32);
        match weight {
            _ if self.words.rows.is_empty() => f64::INFINITY,
            0 => (q.powi(free) - 1.0) / (q - 1.0),
            _ => q.powi(free) * (q - 1.0).powi(weight as i32 - 1),
        }
    }

    pub fn full_cost(&self, weight: usize) -> f64 {
        if self.words.rows.is_empty() {
            return f64::INFINITY;
        }
        binomial_estimate(self.words.pivoted, weight) * self.on_one_support(weight) * self.words.cost() as f64
    }

    /// The work that is still to do for a weight.
    pub fn cost(&self, weight: usize) -> f64 {
        if self.shapes.has(weight) { 0.0 } else { self.full_cost(weight) }
    }

    pub fn shapes(&mut self, weight: usize, budget: &Budget) -> Limited<&Shapes> {
        budget.afford(self.cost(weight))?;
        let words = &mut self.words;
        self.shapes.gather(weight, |shapes| {
            let start = vec![0; words.columns * words.monomials.len()];
            words.extend(
                &start,
                PartialMessage { weight, wanted: weight, next: 0, is_zero: true },
                shapes,
                budget,
            )
        })?;
        Ok(&self.shapes)
    }
}

#[derive(Clone, Copy)]
struct PartialMessage {
    weight: usize,
    /// How many more pivoted rows are to be used, and the first row that may be.
    wanted: usize,
    next: usize,
    is_zero: bool,
}

impl Words {
    fn cost(&self) -> usize {
        50 + self.columns * (25 + self.monomials.len())
    }

    fn extend(
        &mut self,
        word: &[Elem],
        partial: PartialMessage,
        shapes: &mut Shapes,
        budget: &Budget,
    ) -> Limited<()> {
        budget.spend(self.cost())?;
        if partial.wanted == 0 && !partial.is_zero {
            let known = self.entries.len();
            self.record(word, partial.weight, shapes);
            budget.spend((self.entries.len() - known) * cost::terms(self.monomials.len()))?;
        }
        let rows = match partial.wanted {
            0 => partial.next.max(self.pivoted)..self.rows.len(),
            wanted => partial.next..(self.pivoted + 1).saturating_sub(wanted),
        };
        let mut sum = Vec::new();
        for row in rows {
            for factor in 1..if partial.is_zero { 2 } else { self.field.q() } {
                word.clone_into(&mut sum);
                self.field.add_scaled(&mut sum, factor, &self.rows[row]);
                let partial = PartialMessage {
                    wanted: partial.wanted.saturating_sub(1),
                    next: row + 1,
                    is_zero: false,
                    ..partial
                };
                self.extend(&sum, partial, shapes, budget)?;
            }
        }
        Ok(())
    }

    fn record(&mut self, word: &[Elem], weight: usize, shapes: &mut Shapes) {
        let (field, entries) = (&self.field, word.chunks(self.monomials.len()));
        let is_unit = |entry: &&[Elem]| entry[0] != 0 && entry[1..].iter().all(|&it| it == 0);
        if shapes.is_settled(weight + entries.clone().filter(is_unit).count()) {
            return;
        }
        let bits = (field.q() - 1).ilog2() + 1;
        self.shape.clear();
        for entry in entries {
            let Some(&lead) = entry[1..].iter().find(|&&it| it != 0) else {
                self.shape.push(if entry[0] == 0 { ZERO } else { NONZERO });
                continue;
            };
            let scale = if lead == 1 { 1 } else { field.inv(lead) };
            let monic = |&it: &Elem| u64::from(if scale == 1 { it } else { field.mul(it, scale) });
            let pack = |part: &[Elem]| part.iter().fold(0, |packed, it| packed << bits | monic(it));
            let symbol = self
                .entries
                .entry(entry.chunks((64 / bits) as usize).map(pack).collect())
                .or_insert_with(|| {
                    let terms = self.monomials.iter().zip(entry).filter(|term| *term.1 != 0);
                    shapes.new_symbol(
                        Poly::from_terms(terms.map(|term| (term.0.clone(), *term.1)), field),
                        field,
                    )
                });
            self.shape.push(*symbol);
        }
        shapes.add(weight, &mut self.shape);
    }
}

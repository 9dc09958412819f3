//! Feeding the engine all products of t out of n polynomials, without expanding them first.
//!
//! A product is built one factor at a time and reduced after each, so one that is in the ideal
//! already dies early, with every product that extends it. Products with more monomial factors go
//! first: they are the cheapest, and they kill the most.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Groebner;
use super::reduction::{Finish, Row, Sparse, batch_size};
use crate::algebra::Poly;
use crate::budget::{Budget, Limited};

/// Partial products, each with the first entry that may extend it.
type Frontier = Vec<(Sparse, usize)>;

impl Groebner {
    /// Adds every product of `t` entries from distinct places.
    pub fn add_products(&mut self, entries: &[Poly], t: usize, budget: &Budget) -> Limited<()> {
        // A product with one more unit among its factors divides one with fewer.
        let units =
            entries.iter().filter(|entry| entry.as_constant().is_some_and(|value| value != 0)).count();
        let t = t.saturating_sub(units);
        let varying = entries.iter().filter(|entry| entry.degree() > 0);
        let (simple, rest): (Vec<&Poly>, Vec<&Poly>) = varying.partition(|entry| entry.len() == 1);
        let simple: Vec<Sparse> = simple.into_iter().map(|entry| self.pack(entry)).collect();
        let mut rest: Vec<Sparse> = rest.into_iter().map(|entry| self.pack(entry)).collect();
        let one = self.pack(&Poly::constant(1));
        for from_rest in t.saturating_sub(simple.len())..=t.min(rest.len()) {
            rest = self.reduce_all(&rest, budget)?;
            let factors = [(&simple[..], t - from_rest), (&rest[..], from_rest)];
            self.extend(vec![(one.clone(), 0)], &factors, budget)?;
            self.complete(budget)?;
        }
        Ok(())
    }

    /// Multiplies the frontier by the given number of entries from each list, and adds the results.
    fn extend(&mut self, frontier: Frontier, factors: &[(&[Sparse], usize)], budget: &Budget) -> Limited<()> {
        let Some((&(entries, wanted), later)) = factors.split_first() else {
            let products: Vec<Sparse> = frontier.into_iter().map(|partial| partial.0).collect();
            self.insert_all(&products, budget)?;
            return self.complete(budget);
        };
        if wanted == 0 {
            return self.extend(frontier.into_iter().map(|partial| (partial.0, 0)).collect(), later, budget);
        }
        let remaining = [&[(entries, wanted - 1)], later].concat();
        let steps: Vec<(&Sparse, usize)> = frontier
            .iter()
            .flat_map(|(partial, first)| (*first..=entries.len() - wanted).map(move |next| (partial, next)))
            .collect();
        for batch in steps.chunks(batch_size(&self.field)) {
            let rows: Vec<Row> =
                batch.iter().map(|&(partial, next)| self.product_row(partial, &entries[next])).collect();
            let mut distinct: IndexMap<Sparse, usize, FxBuildHasher> = IndexMap::default();
            for (product, &(_, used)) in
                self.reduce(&rows, Finish::NormalForms, budget)?.into_iter().zip(batch)
            {
                if !product.monos.is_empty() {
                    let first = distinct.entry(product).or_insert(used + 1);
                    *first = (used + 1).min(*first);
                }
            }
            if !distinct.is_empty() {
                self.extend(distinct.into_iter().collect(), &remaining, budget)?;
            }
        }
        Ok(())
    }

    fn product_row<'a>(&self, left: &'a Sparse, right: &'a Sparse) -> Row<'a> {
        let (short, long) = if left.monos.len() < right.monos.len() { (left, right) } else { (right, left) };
        let terms = short.coefficients.iter().zip(&short.monos);
        terms.map(|(&coefficient, &mono)| (coefficient, self.table.packed(mono).into(), long)).collect()
    }
}

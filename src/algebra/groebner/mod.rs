//! Gröbner bases over F_q by F4-style matrix reduction.
//!
//! The field equations x^q - x are basis elements without stored terms: products are reduced by
//! them as they are formed, and they take part in critical pairs like any other element.

mod lanes;
mod order;
mod pairs;
mod products;
mod reduction;
mod staircase;
mod table;
#[cfg(test)]
mod tests;

use super::poly::Term;
use super::{Field, Monomial, Poly};
use crate::budget::{Budget, Limited};
pub use order::Order;
use pairs::Pairs;
use reduction::{Finish, Reducers, Reduction, Row, Sparse, batch_size};
pub use staircase::count_standard;
use table::{Mono, Packed, Table};

/// A polynomial with its terms descending in the basis's order.
pub type Ordered = Vec<Term>;

/// An ideal with its Gröbner basis. After a method has failed, the value is of no further use.
pub struct Groebner {
    field: Field,
    table: Table,
    /// Every element ever inserted, monic; a field equation has no terms.
    elements: Vec<Sparse>,
    leads: Vec<Mono>,
    /// The elements whose leading monomials are minimal.
    active: Vec<usize>,
    pairs: Pairs,
}

impl Groebner {
    /// The zero ideal of the polynomial ring in the order's variables.
    pub fn zero(field: &Field, order: &Order) -> Groebner {
        let (elements, leads, active, pairs) = Default::default();
        let table = Table::new(order, None);
        Groebner { field: field.clone(), table, elements, leads, active, pairs }
    }

    /// The ideal of the field equations. Polynomials given to it must have exponents below q.
    pub fn field_equations(field: &Field, order: &Order) -> Groebner {
        let mut table = Table::new(order, Some(field.q()));
        let leads: Vec<Mono> =
            order.variables().iter().map(|&var| table.pack(&Monomial::power(var, field.q()))).collect();
        let (elements, active) = (vec![Sparse::default(); leads.len()], (0..leads.len()).collect());
        let pairs = Pairs::default();
        Groebner { field: field.clone(), table, elements, leads, active, pairs }
    }

    /// Adds generators and completes the basis.
    pub fn add<'a>(&mut self, polys: impl IntoIterator<Item = &'a Poly>, budget: &Budget) -> Limited<()> {
        let packed: Vec<Sparse> = polys.into_iter().map(|poly| self.pack(poly)).collect();
        self.insert_all(&packed, budget)?;
        self.complete(budget)
    }

    /// Adds polynomials that, with the field equations, are known to be a Gröbner basis.
    pub fn add_basis(&mut self, polys: &[Poly]) {
        let monic = |poly: &Poly| {
            let mut packed = self.pack(poly);
            let inverse = self.field.inv(*packed.coefficients.first()?);
            packed.coefficients.iter_mut().for_each(|it| *it = self.field.mul(*it, inverse));
            Some(packed)
        };
        let mut packed: Vec<Sparse> = polys.iter().filter_map(monic).collect();
        packed.sort_by(|a, b| self.table.key(b.monos[0]).cmp(self.table.key(a.monos[0])));
        for element in packed {
            self.leads.push(element.monos[0]);
            self.activate(element);
        }
    }

    pub fn is_unit(&self) -> bool {
        self.leads.last() == Some(&Table::ONE)
    }

    /// The reduced basis, the least leading monomial first.
    pub fn basis(&mut self, budget: &Budget) -> Limited<Vec<Ordered>> {
        self.reduce_tails(budget)?;
        let mut active = self.active.clone();
        active.sort_by_key(|&at| self.table.key(self.leads[at]));
        let element = |at: usize| match &self.table.unpack(self.leads[at]) {
            lead if self.elements[at].monos.is_empty() => {
                vec![(lead.clone(), 1), (Monomial::power(lead.powers()[0].0, 1), self.field.neg(1))]
            }
            _ => self.unpack(&self.elements[at]),
        };
        Ok(active.into_iter().map(element).collect())
    }

    pub fn normal_forms<'a>(
        &mut self,
        polys: impl IntoIterator<Item = &'a Poly>,
        budget: &Budget,
    ) -> Limited<Vec<Poly>> {
        let packed: Vec<Sparse> = polys.into_iter().map(|poly| self.pack(poly)).collect();
        let reduced = self.reduce_all(&packed, budget)?;
        Ok(reduced.iter().map(|poly| Poly::from_terms(self.unpack(poly), &self.field)).collect())
    }

    fn pack(&mut self, poly: &Poly) -> Sparse {
        let mut terms: Vec<_> = poly.terms().iter().map(|term| (self.table.pack(&term.0), term.1)).collect();
        terms.sort_unstable_by(|a, b| self.table.key(b.0).cmp(self.table.key(a.0)));
        let (monos, coefficients) = terms.into_iter().unzip();
        Sparse { monos, coefficients }
    }

    fn unpack(&self, poly: &Sparse) -> Ordered {
        poly.monos.iter().zip(&poly.coefficients).map(|(&mono, &c)| (self.table.unpack(mono), c)).collect()
    }

    fn plain_rows<'a>(&self, polys: &'a [Sparse]) -> Vec<Row<'a>> {
        polys.iter().map(|poly| vec![(1, Packed::from(self.table.packed(Table::ONE)), poly)]).collect()
    }

    fn reduce(&mut self, rows: &[Row], finish: Finish, budget: &Budget) -> Limited<Vec<Sparse>> {
        let reducers = reducers(&self.elements, &self.active, &self.table);
        Reduction { table: &mut self.table, reducers, field: &self.field, budget }.run(rows, finish)
    }

    fn reduce_all(&mut self, polys: &[Sparse], budget: &Budget) -> Limited<Vec<Sparse>> {
        let mut reduced = Vec::with_capacity(polys.len());
        for batch in polys.chunks(batch_size(&self.field)) {
            reduced.extend(self.reduce(&self.plain_rows(batch), Finish::NormalForms, budget)?);
        }
        Ok(reduced)
    }

    fn reduce_tails(&mut self, budget: &Budget) -> Limited<()> {
        let mut stored = self.active.clone();
        stored.retain(|&at| self.elements[at].monos.len() > 1);
        stored.sort_by_key(|&at| self.table.key(self.leads[at]));
        for batch in stored.chunks(batch_size(&self.field)) {
            let tail = |&at: &usize| {
                let Sparse { monos, coefficients } = &self.elements[at];
                Sparse { monos: monos[1..].to_vec(), coefficients: coefficients[1..].to_vec() }
            };
            let tails: Vec<Sparse> = batch.iter().map(tail).collect();
            for (&at, tail) in batch.iter().zip(self.reduce_all(&tails, budget)?) {
                self.elements[at].monos.splice(1.., tail.monos);
                self.elements[at].coefficients.splice(1.., tail.coefficients);
            }
        }
        Ok(())
    }

    fn insert_all(&mut self, polys: &[Sparse], budget: &Budget) -> Limited<()> {
        for batch in polys.chunks(batch_size(&self.field)) {
            let new = self.reduce(&self.plain_rows(batch), Finish::Echelon, budget)?;
            self.insert_reduced(new, budget)?;
        }
        Ok(())
    }

    /// Takes monic normal forms, the greatest first, so that a later one may retire an earlier.
    fn insert_reduced(&mut self, mut new: Vec<Sparse>, budget: &Budget) -> Limited<()> {
        if new.last().is_some_and(|least| least.monos[0] == Table::ONE) {
            new.drain(..new.len() - 1);
        }
        for element in new {
            self.leads.push(element.monos[0]);
            budget.spend(self.pairs.update(&self.leads, &self.active, &mut self.table))?;
            self.activate(element);
        }
        if self.is_unit() {
            self.pairs.clear();
        }
        Ok(())
    }

    fn activate(&mut self, element: Sparse) {
        let (table, leads) = (&self.table, &self.leads);
        self.active
            .retain(|&old| !table.layout.divides(table.packed(element.monos[0]), table.packed(leads[old])));
        self.active.push(self.elements.len());
        self.elements.push(element);
    }

    fn complete(&mut self, budget: &Budget) -> Limited<()> {
        loop {
            let pairs = self.pairs.select(batch_size(&self.field), &self.table);
            if pairs.is_empty() {
                return Ok(());
            }
            let s_polynomial = |pair: &pairs::Pair| {
                let half = |(at, sign): (usize, _)| {
                    (sign, self.table.quotient(pair.lcm, self.leads[at]), &self.elements[at])
                };
                pair.elements.into_iter().zip([1, self.field.neg(1)]).map(half).collect()
            };
            let rows: Vec<Row> = pairs.iter().map(s_polynomial).collect();
            let reducers = reducers(&self.elements, &self.active, &self.table);
            let mut reduction = Reduction { table: &mut self.table, reducers, field: &self.field, budget };
            let new = reduction.run(&rows, Finish::Echelon)?;
            self.insert_reduced(new, budget)?;
        }
    }
}

/// The elements of a basis other than the field equations.
pub fn proper(basis: Vec<Ordered>, field: &Field) -> Vec<Poly> {
    let is_proper = |element: &Ordered| {
        element[0].0.powers().iter().all(|power| !field.is_small() || power.1 < field.q())
    };
    basis.into_iter().filter(is_proper).map(|element| Poly::from_terms(element, field)).collect()
}

/// The active elements that have terms, the shortest first.
fn reducers<'a>(elements: &'a [Sparse], active: &[usize], table: &Table) -> Reducers<'a> {
    let mut polys: Vec<&Sparse> =
        active.iter().map(|&at| &elements[at]).filter(|it| !it.monos.is_empty()).collect();
    polys.sort_by_key(|poly| poly.monos.len());
    let leads = polys.iter().flat_map(|poly| table.packed(poly.monos[0])).copied().collect();
    Reducers { polys, leads }
}

//! The paper's ideals: I(C), whose points are the words; W^t, whose points are the messages of the
//! words lighter than t; and I^t, whose points are the pairs of messages with words closer than t.
//!
//! The second message of a pair is written X + δ, so that the diagonal is δ = 0 and half the factors
//! of the generators of I^t are single variables. In an order with δ_i above x_i, putting X̃ - X for
//! δ keeps every leading monomial, and so turns a Gröbner basis into one in the paper's X and X̃.

mod closest_pairs;
mod pieces;
mod system;
#[cfg(test)]
mod tests;

use itertools::Itertools;

use crate::algebra::groebner::{Groebner, Order, Ordered, proper};
use crate::algebra::poly::interpolation::interpolate;
use crate::algebra::{Elem, Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::code::{Encoder, MESSAGE, Table};
use crate::policy::cost;
pub use closest_pairs::closest_pairs;
pub use system::{Parametric, System};

/// The first variable of δ, or of X̃.
pub const SECOND: Var = 2 << 20;
/// The first variable that stands for a place of a word.
pub const PLACE: Var = 3 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ideal {
    Code,
    Weight(usize),
    Distance(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum TermOrder {
    Lex,
    Degrevlex,
}

/// Which basis is wanted.
#[derive(Clone, Copy)]
pub struct Request {
    pub ideal: Ideal,
    pub order: TermOrder,
    /// Whether the second message of I^t is the paper's X̃, and not X + δ.
    pub in_messages: bool,
}

impl Request {
    /// The basis that is quickest to find.
    pub fn any(ideal: Ideal) -> Request {
        Request { ideal, order: TermOrder::Degrevlex, in_messages: false }
    }
}

impl TermOrder {
    fn of(self, ascending: &[Var]) -> Order {
        let descending = ascending.iter().rev().copied();
        if self == TermOrder::Lex { Order::lex(descending) } else { Order::degrevlex(descending) }
    }
}

/// f(X + δ) - f(X), where `shifts` lists the places at which δ is not zero, with its entries there.
pub fn difference(f: &Poly, shifts: &[(usize, Poly)], field: &Field, budget: &Budget) -> Limited<Poly> {
    let image = |(place, shift): &(usize, Poly)| {
        let var = MESSAGE + *place as Var;
        (var, Poly::variable(var).add(shift, field))
    };
    let images: Vec<(Var, Poly)> = shifts.iter().map(image).collect();
    let image_of = |var: Var| images.iter().find(|image| image.0 == var).map(|image| &image.1);
    budget.spend(cost::scan(f.len()) / 2)?;
    let moved =
        f.terms().iter().filter(|term| term.0.powers().iter().any(|power| image_of(power.0).is_some()));
    let moved = Poly::from_terms(moved.cloned(), field);
    Ok(moved.substitute(image_of, field, budget)?.sub(&moved, field))
}

/// A code as the image of a set of messages under a polynomial map.
pub struct CodeMap {
    pub field: Field,
    /// The number of message variables.
    pub k: usize,
    pub coordinates: Vec<Poly>,
    is_systematic: bool,
    /// What the parameters are assumed to satisfy, or which messages a bare list of words uses.
    equations: Vec<Poly>,
}

impl CodeMap {
    /// `assumed` are the equations that the parameters satisfy.
    pub fn new(encoder: &Encoder, assumed: Vec<Poly>, field: &Field, budget: &Budget) -> Limited<CodeMap> {
        if let Encoder::Words { k: 0, words } = encoder {
            return CodeMap::of_list(words, field, budget);
        }
        let (k, coordinates) = (encoder.k(), encoder.coordinates(field, budget)?);
        let is_systematic = encoder.is_systematic();
        Ok(CodeMap { field: field.clone(), k, coordinates, is_systematic, equations: assumed })
    }

    /// The words of a list are numbered in dictionary order, and the digits of a number are its message.
    fn of_list(words: &Table, field: &Field, budget: &Budget) -> Limited<CodeMap> {
        let k = (words.height() - 1).checked_ilog(field.q() as usize).map_or(1, |log| log as usize + 1);
        budget.afford(f64::from(field.q()).powi(k as i32 + 1) * 1000.0)?;
        let (order, zero, one) = (words.dictionary_order(), Poly::ZERO, Poly::constant(1));
        let function = |on_list: Vec<&Poly>, beyond: &Poly| {
            let values =
                on_list.into_iter().pad_using((field.q() as usize).pow(k as u32), |_| beyond).collect_vec();
            interpolate(&values, MESSAGE, k, field, budget)
        };
        let column = |place: usize| {
            function(order.iter().map(|&row| words.entry(words.row(row)[place])).collect(), &zero)
        };
        let (coordinates, unused) =
            ((0..words.width).map(column).try_collect()?, function(vec![&zero; order.len()], &one)?);
        Ok(CodeMap { field: field.clone(), k, coordinates, is_systematic: false, equations: vec![unused] })
    }

    /// The variables of an ideal, the least first.
    pub fn variables(&self, ideal: Ideal) -> Vec<Var> {
        let (message, n) = ((MESSAGE..).take(self.k), self.coordinates.len());
        match ideal {
            Ideal::Code if self.is_systematic => message.chain((PLACE..).take(n - self.k)).collect(),
            Ideal::Code => (PLACE..).take(n).collect(),
            Ideal::Weight(_) => message.collect(),
            Ideal::Distance(_) => message.chain((SECOND..).take(self.k)).collect(),
        }
    }

    /// The reduced basis in an order with the parameters below all other variables.
    pub fn basis(&self, request: Request, budget: &Budget) -> Limited<Vec<Ordered>> {
        let (equations, entries, t) = match request.ideal {
            Ideal::Code => return self.code_basis(request.order, budget),
            Ideal::Weight(t) => (self.equations.clone(), self.coordinates.clone(), t),
            Ideal::Distance(t) => {
                let moved = self.differences(&self.equations, budget)?;
                ([self.equations.clone(), moved].concat(), self.differences(&self.coordinates, budget)?, t)
            }
        };
        let (field, order) =
            (&self.field, self.above_parameters(request.order.of(&self.variables(request.ideal))));
        let mut engine = Groebner::field_equations(field, &order);
        engine.add(&equations, budget)?;
        engine.add_products(&entries, t, budget)?;
        let basis = engine.basis(budget)?;
        if !request.in_messages || !matches!(request.ideal, Ideal::Distance(_)) {
            return Ok(basis);
        }
        let shift = |place: Var| Poly::variable(SECOND + place).sub(&Poly::variable(MESSAGE + place), field);
        let shifts: Vec<Poly> = (0..self.k as Var).map(shift).collect();
        let convert =
            |poly: &Poly| poly.substitute(|var| shifts.get(var.checked_sub(SECOND)? as usize), field, budget);
        let mut engine = Groebner::field_equations(field, &order);
        engine.add_basis(&proper(basis, field).iter().map(convert).collect::<Limited<Vec<_>>>()?);
        engine.basis(budget)
    }

    /// This map with values for some parameters.
    fn at(&self, values: &[(Var, Elem)]) -> CodeMap {
        let value_of = |var: Var| values.iter().find(|entry| entry.0 == var).map(|entry| entry.1);
        let assigned = |polys: &[Poly]| polys.iter().map(|poly| poly.assign(value_of, &self.field)).collect();
        let (coordinates, equations) = (assigned(&self.coordinates), assigned(&self.equations));
        CodeMap { field: self.field.clone(), coordinates, equations, ..*self }
    }

    fn parameters(&self) -> Vec<Var> {
        let all = self.coordinates.iter().chain(&self.equations).flat_map(Poly::variables);
        all.filter(|&var| var < MESSAGE).sorted().dedup().collect()
    }

    fn differences(&self, polys: &[Poly], budget: &Budget) -> Limited<Vec<Poly>> {
        let shifts: Vec<(usize, Poly)> = (0..self.k).zip((SECOND..).map(Poly::variable)).collect();
        polys.iter().map(|poly| difference(poly, &shifts, &self.field, budget)).collect()
    }

    fn above_parameters(&self, order: Order) -> Order {
        order.then(Order::degrevlex(self.parameters()))
    }

    fn code_basis(&self, order: TermOrder, budget: &Budget) -> Limited<Vec<Ordered>> {
        let (field, variables) = (&self.field, self.variables(Ideal::Code));
        let checks = &self.coordinates[if self.is_systematic { self.k } else { 0 }..];
        let graph = (PLACE..).zip(checks).map(|(z, check)| Poly::variable(z).sub(check, field)).collect_vec();
        let eliminated = Order::degrevlex((MESSAGE..).take(if self.is_systematic { 0 } else { self.k }));
        let mut engine =
            Groebner::field_equations(field, &self.above_parameters(eliminated.then(order.of(&variables))));
        engine.add(&self.equations, budget)?;
        if self.is_systematic && order == TermOrder::Lex {
            // The leading monomials z_j are new variables, so there is nothing to complete.
            engine.add_basis(&graph);
        } else {
            engine.add(&graph, budget)?;
        }
        let mut basis = engine.basis(budget)?;
        let is_kept = |var: Var| self.is_systematic || !(MESSAGE..PLACE).contains(&var);
        basis.retain(|element| element[0].0.powers().iter().all(|power| is_kept(power.0)));
        Ok(basis)
    }
}

//! The polynomials of one decomposition, each factored once and known by a number.

use std::rc::Rc;

use indexmap::IndexSet;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::factor::Factorisation;
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// A polynomial that is not constant, and as far as is known irreducible.
pub type Id = usize;

pub struct Factored {
    pub poly: Poly,
    /// The characteristics in which it is zero outright. In all others it vanishes where a factor does.
    pub primes: Vec<BigUint>,
    pub factors: Vec<Id>,
}

pub struct Factors {
    pub field: Field,
    polys: IndexSet<Poly, FxBuildHasher>,
    /// For each polynomial, its variables with their degrees.
    degrees: Vec<Vec<(Var, u32)>>,
    known: FxHashMap<Poly, Rc<Factored>>,
    /// By the polynomial, and the equation that was solved for the variable.
    solved: FxHashMap<(Id, Id, Var), Rc<Factored>>,
    itself: Vec<Rc<Factored>>,
}

impl Factors {
    pub fn new(field: &Field) -> Factors {
        let (polys, degrees, known, solved, itself) = Default::default();
        Factors { field: field.unreduced(), polys, degrees, known, solved, itself }
    }

    pub fn poly(&self, id: Id) -> &Poly {
        &self.polys[id]
    }

    pub fn degrees(&self, id: Id) -> &[(Var, u32)] {
        &self.degrees[id]
    }

    pub fn degree_in(&self, id: Id, var: Var) -> u32 {
        self.degrees[id].iter().find(|entry| entry.0 == var).map_or(0, |entry| entry.1)
    }

    pub fn whole(&self, id: Id) -> Rc<Factored> {
        self.itself[id].clone()
    }

    fn id(&mut self, poly: Poly) -> Id {
        let (id, is_new) = self.polys.insert_full(poly);
        if is_new {
            let poly = &self.polys[id];
            self.degrees.push(poly.variables().into_iter().map(|var| (var, poly.degree_in(var))).collect());
            self.itself.push(Rc::new(Factored { poly: poly.clone(), primes: Vec::new(), factors: vec![id] }));
        }
        id
    }

    pub fn factor(&mut self, poly: Poly, budget: &Budget) -> Limited<Rc<Factored>> {
        budget.spend(cost::pass(1 + poly.len()))?;
        let (field, poly) = (&self.field.clone(), poly.monic(&self.field));
        if let Some(known) = self.known.get(&poly) {
            return Ok(known.clone());
        }
        let Factorisation { factors, primes, resisting, .. } = Factorisation::of(&poly, field, budget)?;
        budget.spend(cost::splitting_an_integer(primes.iter().chain(&resisting).map(BigUint::bits).sum()))?;
        if !resisting.is_empty() {
            return Err(budget.refuse("a large integer resists factoring"));
        }
        let factors = factors.into_iter().map(|it| self.id(it)).collect();
        Ok(self.known.entry(poly.clone()).or_insert(Rc::new(Factored { poly, primes, factors })).clone())
    }

    /// A polynomial where `var` is the root of an equation of degree 1 in it, without the denominator.
    pub fn at_root(&mut self, id: Id, equation: Id, var: Var, budget: &Budget) -> Limited<Rc<Factored>> {
        if self.degree_in(id, var) == 0 {
            return Ok(self.whole(id));
        }
        if let Some(known) = self.solved.get(&(id, equation, var)) {
            return Ok(known.clone());
        }
        let (slope, rest) = self.poly(equation).linear_in(var).expect("it has degree 1");
        let root = (&rest.negated(&self.field), &slope);
        let image = self.poly(id).substitute_fraction(var, root, &self.field, budget)?;
        let image = self.factor(image, budget)?;
        Ok(self.solved.entry((id, equation, var)).or_insert(image).clone())
    }
}

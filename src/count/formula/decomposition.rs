//! The points of a system of equations and inequations,
//! by cutting it into simpler ones and pasting their counts.
//!
//! Every step is a bijection or a disjoint union that holds in every field, except in the characteristics
//! that divide some integer on the way. In those the same system is counted again, modulo that prime.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Formula;
use super::factors::{Factored, Factors, Id};
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Atom, Condition, Literal};
use crate::policy::{capacity, cost};

/// Irreducible polynomials that vanish, and others that do not. Both lists are ascending.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct System {
    pub zero: Vec<Id>,
    pub nonzero: Vec<Id>,
}

impl System {
    pub(super) fn without(&self, id: Id) -> System {
        let [zero, nonzero] =
            [&self.zero, &self.nonzero].map(|ids| ids.iter().copied().filter(|&it| it != id).collect());
        System { zero, nonzero }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Id> + Clone {
        self.zero.iter().chain(&self.nonzero).copied()
    }
}

/// A system whose polynomials need not be irreducible.
#[derive(Clone, Default)]
pub struct Draft {
    pub zero: Vec<Rc<Factored>>,
    pub nonzero: Vec<Rc<Factored>>,
}

pub struct Decomposition {
    pub(super) factors: Factors,
    counted: FxHashMap<System, Formula>,
    by_characteristic: BTreeMap<BigUint, Decomposition>,
    depth: usize,
}

impl Decomposition {
    pub fn new(field: &Field) -> Decomposition {
        let (counted, by_characteristic) = Default::default();
        Decomposition { factors: Factors::new(field), counted, by_characteristic, depth: 0 }
    }

    /// The points of a condition in a space of `live` variables. A clause of several literals is split on
    /// whether the first holds.
    pub fn of_condition(&mut self, condition: &Condition, live: usize, budget: &Budget) -> Limited<Formula> {
        budget.spend(cost::pass(condition.iter().map(|clause| 2 * clause.literals.len()).sum()))?;
        let condition = condition.clone().propagated(&Condition::default());
        if condition.is_false() {
            return Ok(Formula::default());
        }
        let longer = condition.iter().filter(|clause| clause.literals.len() > 1);
        let open = longer.flat_map(|clause| &clause.literals).min();
        let units = |zero: bool| {
            condition.units().filter(|it| it.zero == zero).map(|it| it.atom.poly().clone()).collect_vec()
        };
        let Some(literal) = open else { return self.of_polys(units(true), units(false), live, budget) };
        if let Some(simpler) = self.with_a_variable_solved(&condition, budget)? {
            return self.deeper(budget, |it| it.of_condition(&simpler, live - 1, budget));
        }
        let mut given = |literal: &Literal| {
            self.deeper(budget, |it| it.of_condition(&condition.with(literal.claim()), live, budget))
        };
        Ok(given(literal)?.plus(&given(&literal.negated())?))
    }

    /// The condition without a variable that an equation gives with no division.
    fn with_a_variable_solved(&self, condition: &Condition, budget: &Budget) -> Limited<Option<Condition>> {
        let field = &self.factors.field;
        let solved = condition.units().filter(|it| it.zero).find_map(|it| it.atom.poly().solved(field));
        let Some((var, root)) = solved else { return Ok(None) };
        let image = |atom: &Atom| {
            let is_touched = atom.variables().contains(&var);
            is_touched.then(|| atom.poly().substitute_one(var, &root, field, budget)).transpose()
        };
        condition.rewrite(field, image).map(Some)
    }

    fn deeper(
        &mut self,
        budget: &Budget,
        work: impl FnOnce(&mut Decomposition) -> Limited<Formula>,
    ) -> Limited<Formula> {
        if self.depth == capacity::DECOMPOSITION_DEPTH {
            return Err(budget.refuse("the rules for a formula stall"));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    pub(super) fn of_polys(
        &mut self,
        zero: Vec<Poly>,
        nonzero: Vec<Poly>,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        self.extended(&System::default(), zero, nonzero, live, budget)
    }

    /// A system with more polynomials.
    pub(super) fn extended(
        &mut self,
        system: &System,
        zero: Vec<Poly>,
        nonzero: Vec<Poly>,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        let mut draft = self.draft(system);
        for (list, polys) in [(&mut draft.zero, zero), (&mut draft.nonzero, nonzero)] {
            polys
                .into_iter()
                .try_for_each(|poly| self.factors.factor(poly, budget).map(|it| list.push(it)))?;
        }
        self.of_draft(draft, live, budget)
    }

    fn draft(&self, system: &System) -> Draft {
        let [zero, nonzero] =
            [&system.zero, &system.nonzero].map(|ids| ids.iter().map(|&id| self.factors.whole(id)).collect());
        Draft { zero, nonzero }
    }

    pub(super) fn of_draft(&mut self, mut draft: Draft, live: usize, budget: &Budget) -> Limited<Formula> {
        if draft.nonzero.iter().any(|it| it.poly.is_zero()) {
            return Ok(Formula::default());
        }
        draft.zero.retain(|it| !it.poly.is_zero());
        let nonzero =
            draft.nonzero.iter().flat_map(|it| &it.factors).copied().sorted_unstable().dedup().collect();
        let equations = draft.zero.iter().map(|it| it.factors.clone()).collect();
        let usual = self.with_one_factor_each(equations, nonzero, live, budget)?;
        // Where an inequation vanishes outright there is no point, and nothing to count again.
        let empty = draft.nonzero.iter().flat_map(|it| &it.primes).collect_vec();
        let primes =
            draft.zero.iter().flat_map(|it| &it.primes).filter(|p| !empty.contains(p)).cloned().collect_vec();
        let formula = self.again_modulo(&primes, usual, &draft, live, budget)?;
        Ok(empty.into_iter().fold(formula, |formula, p| formula.except(p, Default::default())))
    }

    /// A formula that holds outside some characteristics, completed with the counts in them.
    pub(super) fn corrected(
        &mut self,
        primes: &[BigUint],
        usual: Formula,
        system: &System,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        self.again_modulo(primes, usual, &self.draft(system), live, budget)
    }

    fn again_modulo(
        &mut self,
        primes: &[BigUint],
        usual: Formula,
        draft: &Draft,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        primes.iter().sorted().dedup().try_fold(usual, |formula, p| {
            let there = self
                .by_characteristic
                .entry(p.clone())
                .or_insert_with(|| Decomposition::new(&Field::of_characteristic(p)));
            let [zero, nonzero] = [&draft.zero, &draft.nonzero].map(|polys| {
                polys.iter().map(|it| it.poly.carried(&self.factors.field, &there.factors.field)).collect()
            });
            Ok(formula.except(p, there.of_polys(zero, nonzero, live, budget)?.usual))
        })
    }

    /// The points at which some factor of each list vanishes: the first, or else another.
    fn with_one_factor_each(
        &mut self,
        mut equations: Vec<Vec<Id>>,
        nonzero: Vec<Id>,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        equations.iter_mut().for_each(|factors| factors.retain(|id| !nonzero.contains(id)));
        let zero = equations.iter().filter(|it| it.len() == 1).map(|it| it[0]).sorted().dedup().collect_vec();
        if equations.iter().any(Vec::is_empty) {
            return Ok(Formula::default());
        }
        let open = equations.iter().find(|factors| !factors.iter().any(|id| zero.contains(id)));
        let Some(first) = open.map(|factors| factors[0]) else {
            return self.of_system(&System { zero, nonzero }, live, budget);
        };
        let with_first = [equations.clone(), vec![vec![first]]].concat();
        let vanishing = self.with_one_factor_each(with_first, nonzero.clone(), live, budget)?;
        let nonzero = nonzero.into_iter().merge([first]).collect();
        Ok(vanishing.plus(&self.with_one_factor_each(equations, nonzero, live, budget)?))
    }

    pub(super) fn variables(&self, system: &System) -> Vec<Var> {
        system.all().flat_map(|id| self.factors.degrees(id)).map(|it| it.0).sorted().dedup().collect()
    }

    /// Parts that share no variable multiply, and a variable that does not occur gives q.
    pub(super) fn of_system(
        &mut self,
        system: &System,
        mut live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        budget.spend(cost::subproblem(2 * (system.zero.len() + system.nonzero.len())))?;
        let (mut rest, mut product) = (system.clone(), Formula::constant(1));
        while let Some(&first) = rest.zero.first().or(rest.nonzero.first()).filter(|_| !product.is_zero()) {
            let (mut part, mut variables) = (System::default(), vec![self.factors.degrees(first)[0].0]);
            loop {
                let touches =
                    |id: &mut Id| self.factors.degrees(*id).iter().any(|entry| variables.contains(&entry.0));
                let before = rest.zero.len() + rest.nonzero.len();
                part.zero.extend(rest.zero.extract_if(.., touches));
                part.nonzero.extend(rest.nonzero.extract_if(.., touches));
                if rest.zero.len() + rest.nonzero.len() == before {
                    break;
                }
                variables = self.variables(&part);
            }
            part.zero.sort_unstable();
            part.nonzero.sort_unstable();
            if !self.counted.contains_key(&part) {
                let formula = self.deeper(budget, |it| it.by_rules(&part, &variables, budget))?;
                self.counted.insert(part.clone(), formula);
            }
            (product, live) = (product.times(&self.counted[&part]), live - variables.len());
        }
        Ok(if live == 0 { product } else { product.times(&Formula::power_of_q(live)) })
    }

    /// Every polynomial in one variable that has come up.
    pub(super) fn univariate(&self) -> impl Iterator<Item = &Poly> {
        let ids = self.counted.keys().flat_map(System::all).sorted().dedup();
        ids.filter(|&id| self.factors.degrees(id).len() == 1).map(|id| self.factors.poly(id))
    }
}

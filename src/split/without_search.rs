//! Simplification where points cannot be searched: in a large field, or in many at once.
//!
//! Only steps that hold in every field are taken. A factorisation over the integers is one, even where it
//! could be finer, and an integer is zero exactly where one of its primes is.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::factor::{integers, irreducible_factors};
use crate::algebra::integers::primes;
use crate::algebra::{Domain, Field, Poly};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Clause, Condition, Literal};
use crate::policy::{allowance, capacity, cost};

pub struct Simplified {
    /// The form that suits a search.
    pub searchable: Condition,
    pub pruned: Condition,
    /// Whether every polynomial was factored and every clause is proved to be needed.
    pub is_minimal: bool,
}

struct Factoring<'a> {
    field: &'a Field,
    known: FxHashMap<Poly, Vec<Poly>>,
    gave_up: bool,
    effort: Budget,
}

impl Factoring<'_> {
    /// The distinct factors, with the primes of the content among them.
    fn factors(&mut self, poly: &Poly) -> Limited<Vec<Poly>> {
        if let Some(known) = self.known.get(poly) {
            return Ok(known.clone());
        }
        let field = self.field;
        let (content, part) = if field.domain == Domain::AllFields {
            integers::primitive_part(poly, field)
        } else {
            (1u8.into(), poly.clone())
        };
        self.effort.spend(cost::pass(1 + poly.len()) + cost::long_product(30 * content.bits() as usize))?;
        let (primes, resisting) = primes::factor(&content);
        let steps = allowance::FACTORING_ONE.min(allowance::FACTORING_ALL.saturating_sub(self.effort.used()));
        let factors = self.effort.attempt(steps, |budget| {
            if field.domain == Domain::AllFields {
                integers::factors(&part, field, budget)
            } else {
                irreducible_factors(&part, field, budget)
            }
        })?;
        self.gave_up |= (factors.is_none() && part.degree() > 1) || !resisting.is_empty();
        let mut factors = factors.unwrap_or(vec![part]);
        // In one field, a factor in one variable and of higher degree has no root.
        let is_finished = !self.gave_up && !field.domain.is_many_fields();
        factors.retain(|it| {
            it.degree() == 1 || (it.degree() > 1 && !(is_finished && it.variables().len() == 1))
        });
        factors
            .extend(primes.into_iter().chain(resisting).map(|it| Poly::constant(field.integer(&it.into()))));
        Ok(self.known.entry(poly.clone()).or_insert(factors).clone())
    }

    /// "These do not all vanish" fails where one factor of each does. A common factor is split off.
    fn not_all_zero(&mut self, polys: &[Poly], units: &FxHashSet<Poly>, into: &mut Condition) -> Limited<()> {
        let field = self.field;
        let mut lists: Vec<Vec<Poly>> = polys.iter().map(|poly| self.factors(poly)).try_collect()?;
        lists.iter_mut().for_each(|factors| factors.retain(|it| !units.contains(it)));
        for common in
            lists[0].iter().filter(|it| lists.iter().all(|list| list.contains(it))).cloned().collect_vec()
        {
            lists.iter_mut().for_each(|factors| factors.retain(|it| *it != common));
            into.require(Claim::nonzero(common, field));
        }
        // A product vanishes wherever one with fewer factors does, and adds nothing to it.
        let covers = |small: &Vec<Poly>, large: &Vec<Poly>| {
            small.len() < large.len() && small.iter().all(|it| large.contains(it))
        };
        let lists =
            lists.iter().filter(|list| !lists.iter().any(|other| covers(other, list))).unique().collect_vec();
        let primes = || lists.iter().filter(|list| list.iter().all(|it| it.degree() == 0));
        if primes().array_combinations().any(|[a, b]| a.iter().all(|it| !b.contains(it))) && !self.gave_up {
            return Ok(());
        }
        if primes().count() == lists.len() && !self.gave_up {
            return Ok(());
        }
        let product = |factors: &&Vec<Poly>| {
            factors.iter().try_fold(Poly::constant(1), |product, it| product.mul(it, field, &self.effort))
        };
        into.require_at_least(
            1,
            lists
                .iter()
                .map(product)
                .collect::<Limited<Vec<_>>>()?
                .into_iter()
                .map(|it| Claim::nonzero(it, field)),
        );
        Ok(())
    }
}

/// A condition with the same points within `given`.
pub fn simplify(
    condition: Condition,
    given: &Condition,
    field: &Field,
    budget: &Budget,
) -> Limited<Simplified> {
    let mut factoring =
        Factoring { field, known: FxHashMap::default(), gave_up: false, effort: budget.metered() };
    let (mut units, mut simple) = (FxHashSet::default(), Condition::default());
    for poly in given.units().filter_map(|it| it.as_inequation(field)) {
        units.extend(factoring.factors(&poly)?);
    }
    for clause in condition.propagated(given).sorted() {
        let before = simple.len();
        match clause.as_not_all_zero(field).filter(|polys| !polys.is_empty()) {
            Some(polys) => factoring.not_all_zero(&polys, &units, &mut simple)?,
            None => simple.push(clause),
        }
        units.extend(simple.iter().skip(before).filter_map(|it| it.as_unit()?.as_inequation(field)));
    }
    let simple = without_weaker(simple.propagated(given).sorted(), budget)?;
    // Distinct irreducible polynomials vanish apart from each other, in some field.
    let is_minimal = !factoring.gave_up
        && field.domain.is_many_fields()
        && given.iter().chain(simple.iter()).all(|it| it.as_unit().is_some_and(|it| !it.zero));
    Ok(Simplified { searchable: simple.clone(), pruned: simple, is_minimal })
}

/// Drops the clauses that hold all literals of a shorter one.
fn without_weaker(condition: Condition, budget: &Budget) -> Limited<Condition> {
    if condition.len() > capacity::REWRITTEN_ATOMS {
        return Ok(condition);
    }
    let mut kept = Condition::default();
    for clause in condition {
        budget.spend(cost::scan(kept.len()))?;
        let implies = |other: &Clause| {
            clause.need == 1 && other.literals.iter().all(|it: &Literal| clause.literals.contains(it))
        };
        if !kept.iter().any(implies) {
            kept.push(clause);
        }
    }
    Ok(kept)
}

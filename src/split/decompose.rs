//! The zeros of some polynomials, as a union of simpler sets: Buchberger's algorithm with factoring.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::factor::irreducible_factors;
use crate::algebra::univariate::roots::append_roots;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::reduced_basis;
use crate::policy::{allowance, capacity};

pub struct Decomposer<'a> {
    field: &'a Field,
    known: FxHashMap<Poly, Vec<Poly>>,
    /// Whether some polynomial was too hard, and stands for its own factor.
    pub gave_up: bool,
}

impl<'a> Decomposer<'a> {
    pub fn new(field: &'a Field) -> Decomposer<'a> {
        Decomposer { field, known: FxHashMap::default(), gave_up: false }
    }

    /// The distinct irreducible factors, without those in one variable that have no root.
    pub fn factors(&mut self, poly: &Poly, budget: &Budget) -> Limited<Vec<Poly>> {
        if poly.degree() == 1 {
            return Ok(vec![poly.clone().monic(self.field)]);
        }
        if let Some(factors) = self.known.get(poly) {
            return Ok(factors.clone());
        }
        let factors = budget.attempt(allowance::FACTORING_ONE, |budget| self.find_factors(poly, budget))?;
        self.gave_up |= factors.is_none();
        let factors = factors.unwrap_or_else(|| vec![poly.clone().monic(self.field)]);
        self.known.insert(poly.clone(), factors.clone());
        Ok(factors)
    }

    fn find_factors(&self, poly: &Poly, budget: &Budget) -> Limited<Vec<Poly>> {
        let field = self.field;
        if let [var] = poly.variables()[..] {
            let mut roots = Vec::new();
            let steps = append_roots(&poly.univariate_terms(), field, budget, &mut roots)?;
            budget.spend(steps)?;
            return Ok(roots
                .into_iter()
                .sorted()
                .dedup()
                .map(|root| Poly::offset(var, root, field))
                .collect());
        }
        let mut factors = irreducible_factors(poly, field, budget)?;
        factors.retain(|factor| factor.degree() == 1 || factor.variables().len() > 1);
        Ok(factors)
    }

    /// Reduced bases whose zeros together are those of `polys`, wherever no `is_unit` factor vanishes.
    pub fn components(
        &mut self,
        polys: Vec<Poly>,
        is_unit: impl Fn(&Poly) -> bool,
        budget: &Budget,
    ) -> Limited<Vec<Vec<Poly>>> {
        let field = self.field;
        let (mut components, mut pending, mut branches) = (Vec::new(), vec![polys], 0);
        'branches: while let Some(polys) = pending.pop() {
            branches += 1;
            if branches > capacity::COMPONENT_BRANCHES {
                return Err(Stop::OutOfReach);
            }
            let basis = reduced_basis(&polys, field, budget)?;
            for element in &basis {
                let mut factors = self.factors(element, budget)?;
                factors.retain(|factor| !is_unit(factor));
                if factors != std::slice::from_ref(element) {
                    pending.extend(
                        factors.into_iter().map(|factor| basis.iter().cloned().chain([factor]).collect()),
                    );
                    continue 'branches;
                }
            }
            components.push(basis);
        }
        components.into_iter().unique().map(|basis| without_consequences(basis, field, budget)).collect()
    }
}

/// Generators of the same ideal, without the elements that simpler ones generate.
fn without_consequences(basis: Vec<Poly>, field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
    let mut kept: Vec<Poly> = Vec::new();
    for element in basis.iter().sorted() {
        if kept.iter().any(|poly| poly.degree() > 1) && reduced_basis(&kept, field, budget)? == basis {
            break;
        }
        kept.push(element.clone());
    }
    Ok(kept)
}

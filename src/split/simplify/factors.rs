//! The zeros of some polynomials, as a union of simpler sets:
//! by factoring, and by Buchberger's algorithm with it.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::factor::Factorisation;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::reduced_basis;
use crate::policy::{allowance, capacity, cost};

pub struct Factoring<'a> {
    field: &'a Field,
    known: FxHashMap<Poly, Vec<Poly>>,
    /// Whether some polynomial or integer was too hard, and stands for its own factor.
    pub gave_up: bool,
}

impl<'a> Factoring<'a> {
    pub fn new(field: &'a Field) -> Factoring<'a> {
        Factoring { field, known: FxHashMap::default(), gave_up: false }
    }

    /// The distinct irreducible factors that can vanish.
    /// Over the integers, the primes of the content are among them.
    pub fn factors(&mut self, poly: &Poly, budget: &Budget) -> Limited<Vec<Poly>> {
        let field = self.field;
        if poly.degree() == 1 && field.domain.divides() {
            return Ok(vec![poly.clone().monic(field)]);
        } else if let Some(factors) = self.known.get(poly) {
            return Ok(factors.clone());
        }
        let factors = match poly.variables()[..] {
            [var] if !field.domain.is_many_fields() => {
                let roots = budget.attempt(allowance::factoring_one(false), |it| poly.roots(field, it))?;
                self.gave_up |= roots.is_none();
                let linear = |root| Poly::offset(var, root, field);
                match roots {
                    Some(roots) => roots.into_iter().sorted().dedup().map(linear).collect(),
                    None => vec![poly.clone().monic(field)],
                }
            }
            _ => {
                let Factorisation { mut factors, is_finished, primes, resisting } =
                    Factorisation::of(poly, field, budget)?;
                self.gave_up |= !is_finished || !resisting.is_empty();
                // In one field, an irreducible polynomial in one variable and of higher degree has no root.
                factors.retain(|it| {
                    field.domain.is_many_fields() || it.degree() == 1 || it.variables().len() > 1
                });
                let integers =
                    primes.into_iter().chain(resisting).map(|it| Poly::constant(field.integer(&it.into())));
                factors.into_iter().chain(integers).collect()
            }
        };
        Ok(self.known.entry(poly.clone()).or_insert(factors).clone())
    }

    /// Lists of products whose common zeros together are those of `polys`, wherever no `is_unit` factor
    /// vanishes: each factor that all have, and what is left without those. It needs no division.
    pub fn by_common_factors(
        &mut self,
        polys: &[Poly],
        is_unit: impl Fn(&Poly) -> bool,
        budget: &Budget,
    ) -> Limited<Vec<Vec<Poly>>> {
        let mut lists: Vec<Vec<Poly>> = polys.iter().map(|poly| self.factors(poly, budget)).try_collect()?;
        let is_common = |it: &&Poly| !is_unit(it) && lists.iter().all(|list| list.contains(it));
        let common = lists[0].iter().filter(is_common).cloned().collect_vec();
        lists.iter_mut().for_each(|factors| factors.retain(|it| !is_unit(it) && !common.contains(it)));
        // A product vanishes wherever one with fewer factors does, and adds nothing to it.
        let covers = |small: &Vec<Poly>, large: &Vec<Poly>| {
            small.len() < large.len() && small.iter().all(|it| large.contains(it))
        };
        let needed = lists.iter().filter(|list| !lists.iter().any(|other| covers(other, list))).unique();
        let product = |factors: &Vec<Poly>| {
            factors.iter().try_fold(Poly::constant(1), |all, it| all.mul(it, self.field, budget))
        };
        let (integers, mut rest): (Vec<Poly>, Vec<Poly>) =
            needed.map(product).process_results(|it| it.partition(|it| it.degree() == 0))?;
        let divisor =
            integers.iter().map(|it| self.field.least_integer(it.constant_term())).reduce(num_integer::gcd);
        rest.extend(divisor.map(|it| Poly::constant(self.field.integer(&it))));
        Ok(common.into_iter().map(|factor| vec![factor]).chain([rest]).collect())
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

/// Whether the first of some polynomials differs from another by a product of `units`, as eta*(a + b) + 1
/// does from eta*(a + c) + 1. They then never vanish together.
pub fn have_a_unit_difference(
    polys: &[Poly],
    units: &FxHashSet<Poly>,
    field: &Field,
    budget: &Budget,
) -> Limited<bool> {
    for other in polys.iter().skip(1).filter(|_| !units.is_empty()) {
        budget.spend(cost::copying(other.len(), other.powers().count()))?;
        let difference = polys[0].sub(other, field);
        let common = difference.terms().iter().map(|term| term.0.clone()).reduce(|a, b| a.gcd(&b));
        let Some(common) = common.filter(|_| difference.len() < other.len()) else { continue };
        let rest =
            difference.divide(&Poly::term(common.clone(), 1), field, budget)?.map(|it| it.monic(field));
        if common.powers().iter().all(|it| units.contains(&Poly::variable(it.0)))
            && rest.is_some_and(|it| units.contains(&it) || it == Poly::constant(1))
        {
            return Ok(true);
        }
    }
    Ok(false)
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

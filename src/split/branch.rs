//! The equations that hold along a branch of the case tree, as a reduced Gröbner basis.

use itertools::Itertools;

use super::Condition;
use crate::algebra::groebner::{Groebner, Order, proper};
use crate::algebra::{Field, Poly, Span};
use crate::budget::{Budget, Limited, MILLISECOND};

const BASIS_ALLOWANCE: u64 = 20 * MILLISECOND;

/// Over GF(2) the field equations are cheap and tell a lot. Elsewhere they would only turn a few
/// short polynomials into many long ones, so the points over F_q are left to `count`.
fn engine<'a>(polys: impl Iterator<Item = &'a Poly>, field: &Field) -> Groebner {
    let order = Order::degrevlex(polys.flat_map(Poly::variables).sorted().dedup());
    if field.q == 2 { Groebner::field_equations(field, &order) } else { Groebner::zero(field, &order) }
}

/// The reduced degrevlex basis, each element scaled to be monic as it prints; the simplest first.
pub fn reduced_basis(polys: &[Poly], field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
    budget.spend(2000 + 100 * polys.iter().map(Poly::len).sum::<usize>())?;
    let span = Span::of(polys, field);
    let rows: Vec<Poly> = span.rows().map(|row| row.1.clone()).collect();
    if span.contains_one() {
        return Ok(vec![Poly::constant(1)]);
    } else if rows.iter().all(|row| row.degree() == 1) {
        return Ok(rows.into_iter().sorted().collect());
    }
    let mut engine = engine(rows.iter(), field);
    engine.add(&rows, budget)?;
    let basis = engine.basis(budget)?;
    let polys = if field.q == 2 {
        proper(basis, field)
    } else {
        basis.into_iter().map(|it| Poly::from_terms(it, field)).collect()
    };
    Ok(polys.into_iter().map(|poly| poly.monic(field)).sorted().collect())
}

#[derive(Clone, Default)]
pub struct Branch {
    pub equations: Vec<Poly>,
    /// Whether the equations are a reduced basis; they are kept as they came where that is costly.
    pub is_reduced: bool,
}

impl Branch {
    pub fn root() -> Branch {
        Branch { equations: Vec::new(), is_reduced: true }
    }

    /// The branch on which a condition holds as well.
    pub fn with(&self, condition: &Condition, field: &Field, budget: &Budget) -> Limited<Branch> {
        let new = condition.equations(field);
        if new.is_empty() {
            return Ok(self.clone());
        }
        let equations = [self.equations.clone(), new].concat();
        let basis = budget.attempt(BASIS_ALLOWANCE, |budget| reduced_basis(&equations, field, budget))?;
        Ok(Branch { is_reduced: basis.is_some(), equations: basis.unwrap_or(equations) })
    }

    /// The same condition on this branch, with normal forms for the atoms that they make simpler.
    pub fn reduce(&self, condition: Condition, field: &Field, budget: &Budget) -> Limited<Condition> {
        if self.equations.is_empty() || !self.is_reduced {
            return Ok(condition);
        }
        let reduced = budget.attempt(BASIS_ALLOWANCE + 1000 * condition.size() as u64, |budget| {
            let atoms = condition.atoms();
            let polys = || atoms.iter().map(|atom| atom.poly());
            let mut engine = engine(self.equations.iter().chain(polys()), field);
            engine.add_basis(&self.equations);
            let forms = engine.normal_forms(polys(), budget)?;
            condition.rewrite(field, |atom| {
                let form = atoms.get_index_of(&atom).map(|at| forms[at].reduced(field));
                let size = |poly: &Poly| (poly.len(), poly.degree());
                Ok(form.filter(|form| size(form) < size(atom.poly())))
            })
        })?;
        Ok(reduced.unwrap_or(condition))
    }
}

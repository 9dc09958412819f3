//! The equations that hold along a branch of the case tree, as a reduced Gröbner basis.

use itertools::Itertools;

use super::Condition;
use crate::algebra::groebner::{Groebner, Order, proper};
use crate::algebra::{Field, Poly, Span};
use crate::budget::{Budget, Limited};
use crate::policy::{allowance, cost};

/// Over GF(2) the field equations are cheap and tell a lot. Elsewhere they would only turn a few
/// short polynomials into many long ones, so the points over F_q are left to `count`.
fn engine<'a>(polys: impl Iterator<Item = &'a Poly>, field: &Field) -> Groebner {
    let order = Order::degrevlex(polys.flat_map(Poly::variables).sorted().dedup());
    if field.is_gf2() { Groebner::field_equations(field, &order) } else { Groebner::zero(field, &order) }
}

/// The reduced degrevlex basis, each element scaled to be monic as it prints; the simplest first.
pub fn reduced_basis(polys: &[Poly], field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
    budget.spend(cost::subproblem(polys.iter().map(Poly::len).sum()))?;
    let mut rows = polys.to_vec();
    if field.domain.divides() {
        let span = Span::of(polys, field);
        rows = span.rows().map(|row| row.1.clone()).collect();
        if span.contains_one() {
            return Ok(vec![Poly::constant(1)]);
        } else if rows.iter().all(|row| row.degree() == 1) {
            return Ok(rows.into_iter().sorted().collect());
        }
    }
    let mut engine = engine(rows.iter(), field);
    engine.add(&rows, budget)?;
    let basis = engine.basis(budget)?;
    let polys = if field.is_gf2() {
        proper(basis, field)
    } else {
        basis.into_iter().map(|it| Poly::from_terms(it, field)).collect()
    };
    Ok(polys.into_iter().map(|poly| poly.monic(field)).sorted().collect())
}

#[derive(Clone, Default)]
pub struct Branch {
    pub equations: Vec<Poly>,
    /// Whether the equations are a reduced basis;
    /// they are kept as they came where that is costly, or would divide by an integer.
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
        if field.domain.is_only_listed() {
            return Ok(Branch { equations, is_reduced: false });
        }
        let basis =
            budget.attempt(allowance::BRANCH_BASIS, |budget| reduced_basis(&equations, field, budget))?;
        Ok(Branch { is_reduced: basis.is_some(), equations: basis.unwrap_or(equations) })
    }

    /// The normal forms by the basis. Without one, the variables that the equations give are put in.
    fn normal_forms(&self, polys: &[&Poly], field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
        if self.is_reduced {
            let mut engine = engine(self.equations.iter().chain(polys.iter().copied()), field);
            engine.add_basis(&self.equations);
            return engine.normal_forms(polys.iter().copied(), budget);
        }
        let mut all = self.equations.iter().chain(polys.iter().copied()).cloned().collect_vec();
        while let Some((var, value)) = all[..self.equations.len()].iter().find_map(|it| it.solved(field)) {
            all = all.iter().map(|it| it.substitute_one(var, &value, field, budget)).try_collect()?;
        }
        Ok(all.split_off(self.equations.len()))
    }

    /// For each polynomial, its normal form on this branch if that is smaller. Sizes are compared
    /// by length and then by degree. With `renames`, a single term may also become another.
    fn better_forms(
        &self,
        polys: &[&Poly],
        renames: bool,
        field: &Field,
        budget: &Budget,
    ) -> Limited<Vec<Option<Poly>>> {
        let steps =
            allowance::BRANCH_BASIS + allowance::rewriting(polys.iter().map(|poly| poly.len()).sum(), 10);
        let forms = budget.attempt(steps, |it| self.normal_forms(polys, field, it))?;
        // Where no search can tell that two atoms agree on the branch, only their normal forms show it.
        let takes_any = !field.is_small() && self.equations.iter().all(|it| it.degree() == 1);
        let size = |poly: &Poly| (poly.len(), poly.degree());
        let better = |(at, poly): (usize, &&Poly)| {
            let form = forms.as_ref()?[at].reduced(field);
            let is_renamed = renames && form.len() == 1 && size(&form) == size(poly);
            (takes_any || is_renamed || size(&form) < size(poly)).then_some(form)
        };
        Ok(polys.iter().enumerate().map(better).collect())
    }

    /// A condition that is equivalent on this branch,
    /// with each atom as short as a multiple of some linear equation makes it.
    pub fn shortened(&self, condition: Condition, field: &Field) -> Limited<Condition> {
        let shorter = |poly: Poly, equation: &Poly| {
            let cancelling = |(monomial, c): &(_, _)| field.exact_quotient(poly.coefficient(monomial), *c);
            let forms = equation
                .terms()
                .iter()
                .filter_map(cancelling)
                .map(|it| poly.add_scaled(field.neg(it), equation, field));
            forms.filter(|it| it.len() < poly.len()).min().unwrap_or(poly)
        };
        let linear = || self.equations.iter().filter(|it| it.degree() == 1);
        condition
            .rewrite(field, |atom| Ok(atom.is_linear().then(|| linear().fold(atom.poly().clone(), shorter))))
    }

    /// Whether there are equations to reduce by.
    pub fn is_usable(&self) -> bool {
        !self.equations.is_empty()
    }

    /// Polynomials with the same values on this branch: normal forms, where those are simpler.
    pub fn reduce_all(&self, polys: &[&Poly], field: &Field, budget: &Budget) -> Limited<Vec<Poly>> {
        let forms = self.better_forms(polys, true, field, budget)?;
        Ok(forms.into_iter().zip(polys).map(|(form, &poly)| form.unwrap_or_else(|| poly.clone())).collect())
    }

    /// A condition that is equivalent on this branch, with normal forms for the atoms that they make simpler.
    pub fn reduce(&self, condition: Condition, field: &Field, budget: &Budget) -> Limited<Condition> {
        if !self.is_usable() {
            return Ok(condition);
        }
        let atoms = condition.atoms();
        let polys = atoms.iter().map(|atom| atom.poly()).collect_vec();
        let mut forms = self.better_forms(&polys, false, field, budget)?;
        condition.rewrite(field, |atom| Ok(atoms.get_index_of(&atom).and_then(|at| forms[at].take())))
    }
}

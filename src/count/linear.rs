//! Linear changes of coordinates keep a count. They can remove variables, or make the clauses shorter.

use rustc_hash::FxHashSet;

use crate::algebra::poly::coordinates::Coordinates;
use crate::algebra::{Field, Poly, Span, Var};
use crate::budget::{Budget, Limited};
use crate::logic::Condition;
use crate::policy::{allowance, capacity, choice, cost};

/// Variables that a translation which fixes every atom can move to zero, all at once.
pub fn idle_variables(
    condition: &Condition,
    variables: &[Var],
    field: &Field,
    budget: &Budget,
) -> Limited<FxHashSet<Var>> {
    let atoms = condition.atoms();
    let nonlinear_terms =
        atoms.iter().flat_map(|atom| atom.poly().terms()).filter(|term| term.0.degree() > 1);
    let nonlinear: FxHashSet<Var> =
        nonlinear_terms.flat_map(|term| term.0.powers()).map(|power| power.0).collect();
    let mut idle: FxHashSet<Var> = variables.iter().copied().filter(|var| !nonlinear.contains(var)).collect();
    let mut forms = Span::default();
    for atom in atoms {
        if forms.rank() == idle.len() {
            break;
        }
        budget.spend(cost::terms(atom.poly().len()) + cost::scan(forms.rank()))?;
        let linear = |term: &&(crate::algebra::Monomial, _)| {
            term.0.as_variable().is_some_and(|var| idle.contains(&var))
        };
        forms.insert(&Poly::from_terms(atom.poly().terms().iter().filter(linear).cloned(), field), field);
    }
    for pivot in forms.rows().filter_map(|row| row.0.as_variable()) {
        idle.remove(&pivot);
    }
    Ok(idle)
}

/// The condition with its linear atoms for coordinates, if that makes it markedly shorter.
pub fn sparser_coordinates(
    condition: &Condition,
    field: &Field,
    budget: &Budget,
) -> Limited<Option<(Coordinates, Condition)>> {
    let atoms = condition.atoms();
    let forms: Vec<&Poly> = atoms.iter().filter(|atom| atom.is_linear()).map(|atom| atom.poly()).collect();
    if atoms.len() > capacity::REWRITTEN_ATOMS || forms.iter().all(|form| form.variables().len() == 1) {
        return Ok(None);
    }
    let size = condition.size();
    let attempt = budget.attempt(allowance::new_coordinates(size, forms.len()), |budget| {
        let change = Coordinates::from_forms(forms, field, budget)?;
        let rewritten =
            condition.rewrite(field, |atom| change.to_new(atom.poly(), field, budget).map(Some))?;
        Ok((change, rewritten))
    })?;
    Ok(attempt.filter(|(_, rewritten)| choice::is_markedly_shorter(rewritten.size(), size)))
}

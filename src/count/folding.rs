//! The symmetries of a condition:
//! permutations of its variables that permute its clauses, and Frobenius's map.

use itertools::Itertools;

use crate::algebra::symmetry::automorphism::Graph;
use crate::algebra::symmetry::{Group, Symmetry};
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Condition, Literal};
use crate::policy::{allowance, capacity};

/// Adds a vertex for each clause. `place` gives those of the variables.
pub fn add_condition(graph: &mut Graph, condition: &Condition, place: impl Fn(Var) -> usize, field: &Field) {
    let atoms = condition.atoms();
    let vertices = atoms.iter().map(|atom| graph.polynomial(atom.poly(), &place, field)).collect_vec();
    for clause in condition.iter() {
        let whole = graph.vertex(("clause", clause.need));
        for Literal { atom, zero } in &clause.literals {
            let atom = atoms.get_index_of(&atom).expect("every atom is listed");
            graph.link(whole, vertices[atom], (*zero).into());
        }
    }
}

/// The group of a condition, acting on its `variables`.
pub fn symmetries(
    condition: &Condition,
    variables: &[Var],
    field: &Field,
    budget: &Budget,
) -> Limited<Group> {
    let (mut graph, mut maps) = (Graph::default(), Vec::new());
    let place = |var: Var| variables.binary_search(&var).expect("every variable is listed");
    variables.iter().for_each(|_| _ = graph.vertex("variable"));
    add_condition(&mut graph, condition, place, field);
    let keeps = |map: &[usize]| condition.is_kept_by(|var| variables[map[place(var)]], field);
    budget.attempt(allowance::FINDING_SYMMETRIES, |budget| {
        graph.automorphisms(variables.len(), &keeps, &mut maps, budget)
    })?;
    // Factoring brings in constants that Frobenius's map moves, but only onto those of other factors.
    let conjugate = |poly: &Poly, times| poly.with_coefficients(|c| field.conjugate(c, times), field);
    let is_kept = |times: u32| condition.is_kept_by_map(|poly| conjugate(poly, times), field);
    let generators = Symmetry::least_frobenius(is_kept, variables.len(), field)
        .into_iter()
        .chain(maps.into_iter().map(Symmetry::permutation))
        .collect_vec();
    Ok(Group::generated_by(&generators, capacity::GROUP_ORDER, field))
}

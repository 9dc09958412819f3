//! The symmetries of a condition: permutations of its variables that permute its clauses, and Frobenius's map.

use itertools::Itertools;

use crate::algebra::symmetry::automorphism::Graph;
use crate::algebra::symmetry::{Group, Symmetry};
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::logic::Condition;
use crate::policy::{allowance, capacity};

/// Adds a vertex for each clause. `place` gives those of the variables.
pub fn add_condition(graph: &mut Graph, condition: &Condition, place: impl Fn(Var) -> usize, field: &Field) {
    let atoms = condition.atoms();
    let vertices = atoms.iter().map(|atom| graph.polynomial(atom.poly(), &place, field)).collect_vec();
    for clause in condition.iter() {
        let whole = graph.vertex(("clause", clause.need));
        clause.literals.iter().for_each(|it| {
            graph.link(
                whole,
                vertices[atoms.get_index_of(&&it.atom).expect("every atom is listed")],
                it.zero.into(),
            )
        });
    }
}

/// It acts on `variables`, which are those of the condition.
pub fn symmetries(
    condition: &Condition,
    variables: &[Var],
    field: &Field,
    budget: &Budget,
) -> Limited<Group> {
    let (mut graph, place, mut maps) = (
        Graph::default(),
        |var: Var| variables.binary_search(&var).expect("every variable is listed"),
        Vec::new(),
    );
    variables.iter().for_each(|_| _ = graph.vertex("variable"));
    add_condition(&mut graph, condition, place, field);
    let keeps = |map: &[usize]| condition.is_kept_by(|var| variables[map[place(var)]], field);
    budget.attempt(allowance::FINDING_SYMMETRIES, |budget| {
        graph.automorphisms(variables.len(), &keeps, &mut maps, budget)
    })?;
    // Factoring brings in constants that Frobenius's map moves, but only onto those of other factors.
    let is_kept = |times: u32| {
        let conjugate = |poly: &Poly| {
            Poly::from_terms(
                poly.terms().iter().map(|(monomial, c)| (monomial.clone(), field.conjugate(*c, times))),
                field,
            )
        };
        condition.is_kept_by_map(conjugate, field)
    };
    let generators = Symmetry::least_frobenius(is_kept, variables.len(), field)
        .into_iter()
        .chain(maps.into_iter().map(Symmetry::permutation))
        .collect_vec();
    Ok(Group::generated_by(&generators, capacity::GROUP_ORDER, field))
}

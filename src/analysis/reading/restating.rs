//! Lists of values as a paper would name them: a subfield, or the roots of one short polynomial.

use itertools::Itertools;

use crate::algebra::{Elem, Field, Poly, Var, univariate};
use crate::analysis::Wording;
use crate::logic::{Claim, Condition, Literal};
use crate::policy::capacity;
use crate::report::Clause;

/// The `x` and `v` of `x = v` or `x != v`.
fn setting(literal: &Literal, field: &Field) -> Option<(Var, Elem)> {
    let (poly, &var) = (literal.atom.poly(), literal.atom.variables().first()?);
    Some((var, field.neg(poly.constant_term())))
        .filter(|&(var, value)| *poly == Poly::offset(var, value, field))
}

/// Literals that say, all together or one of them, that `var` is none or one of some values.
fn named(var: Var, mut values: Vec<Elem>, is_among: bool, wording: &Wording) -> Vec<String> {
    let (field, mut parts) = (&wording.notation.field, Vec::new());
    let spelled = |roots: &[Elem]| {
        let times =
            |product: Vec<Elem>, &root: &Elem| univariate::mul(&product, &[field.neg(root), 1], field);
        match Claim::new(Poly::of_dense(var, roots.iter().fold(vec![1], times), field), is_among, field) {
            Claim::Open(literal) => wording.literal(&literal),
            Claim::Known(_) => unreachable!("a polynomial with a root is not constant"),
        }
    };
    let listed = |roots: &[Elem]| roots.iter().map(|&root| spelled(&[root])).collect_vec();
    let is_shorter = |roots: &[Elem]| {
        (roots.len() > 2 || roots.iter().any(|&it| it >= field.p()))
            && spelled(roots).len() + 2 < listed(roots).join(", ").len()
    };
    let degrees = (1..field.degree()).rev().filter(|degree| field.degree() % degree == 0);
    for order in degrees.map(|degree| field.p().pow(degree)).filter(|&order| order > 3) {
        let is_within = |value: &Elem| field.pow(*value, order.into()) == *value;
        let inside = values.iter().filter(|it| is_within(it)).count();
        if inside == order as usize {
            values.retain(|it| !is_within(it));
            let relation = if is_among { "in" } else { "not in" };
            parts.push(format!("{} {relation} GF({order})", wording.notation.names[&var]));
        }
    }
    if values.contains(&0) {
        values.retain(|&it| it != 0);
        parts.extend(listed(&[0]));
    }
    if values.len() > 1 && spelled(&values).matches(['+', '-']).count() <= 2 && is_shorter(&values) {
        return [parts, vec![spelled(&values)]].concat();
    }
    while let Some(&first) = values.first() {
        let images = (1..field.degree()).map(|times| field.conjugate(first, times));
        let conjugates = [first].into_iter().chain(images).unique().collect_vec();
        let are_all_here = conjugates.len() > 1 && conjugates.iter().all(|it| values.contains(it));
        let roots = if are_all_here && is_shorter(&conjugates) { conjugates } else { vec![first] };
        values.retain(|it| !roots.contains(it));
        parts.push(spelled(&roots));
    }
    parts
}

/// A condition with its lists of values named; `None` unless that takes fewer literals.
pub fn restated(condition: &Condition, wording: &Wording) -> Option<Vec<Clause>> {
    let field = &wording.notation.field;
    if !field.is_small() || field.is_gf2() || condition.len() > capacity::LISTED_VALUES {
        return None;
    }
    let excluded = |clause: &crate::logic::Clause| setting(clause.as_unit().filter(|it| !it.zero)?, field);
    let (by_variable, mut clauses) = (condition.iter().filter_map(excluded).into_group_map(), Vec::new());
    for (var, values) in by_variable.into_iter().sorted() {
        let literals = named(var, values, false, wording).into_iter();
        clauses.extend(literals.map(|literal| Clause { at_least: 1, of: vec![literal] }));
    }
    for clause in condition.iter().filter(|it| excluded(it).is_none()) {
        let is_a_list = clause.need == 1 && (2..capacity::LISTED_VALUES).contains(&clause.literals.len());
        let options = clause.literals.iter().map(|it| setting(it, field).filter(|_| it.zero));
        clauses.push(match options.collect::<Option<(Vec<Var>, Vec<Elem>)>>() {
            Some((variables, values)) if is_a_list && variables.iter().all_equal() => {
                Clause { at_least: 1, of: named(variables[0], values, true, wording) }
            }
            _ => wording.clause(clause),
        });
    }
    (clauses.iter().map(|it| it.of.len()).sum::<usize>() < condition.iter().map(|it| it.literals.len()).sum())
        .then_some(clauses)
}

//! Lists of values as a paper would name them: a subfield, or the roots of one short polynomial.

use itertools::Itertools;

use crate::algebra::{Elem, Field, Monomial, Poly, Var, univariate};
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
        let dense = roots
            .iter()
            .fold(vec![1], |product, &root| univariate::mul(&product, &[field.neg(root), 1], field));
        let poly = Poly::from_terms(
            (0..).zip(dense).map(|(exponent, c)| (Monomial::power(var, exponent), c)),
            field,
        );
        if let Claim::Open(literal) = Claim::new(poly, is_among, field) {
            wording.literal(&literal)
        } else {
            String::new()
        }
    };
    let listed = |roots: &[Elem]| roots.iter().map(|&root| spelled(&[root])).collect_vec();
    let is_shorter = |roots: &[Elem]| {
        (roots.len() > 2 || roots.iter().any(|&it| it >= field.p()))
            && spelled(roots).len() + 2 < listed(roots).join(", ").len()
    };
    for order in (1..field.degree())
        .rev()
        .filter(|degree| field.degree() % degree == 0)
        .map(|degree| field.p().pow(degree))
        .filter(|&order| order > 3)
    {
        let is_within = |value: &Elem| field.pow(*value, order.into()) == *value;
        let inside = values.iter().filter(|it| is_within(it)).count();
        if inside == order as usize {
            values.retain(|it| !is_within(it));
            parts.push(format!(
                "{} {} GF({order})",
                wording.notation.names[&var],
                if is_among { "in" } else { "not in" }
            ));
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
        let conjugates = (0..field.degree())
            .map(|times| if times == 0 { first } else { field.conjugate(first, times) })
            .unique()
            .collect_vec();
        let roots = if conjugates.len() > 1
            && conjugates.iter().all(|it| values.contains(it))
            && is_shorter(&conjugates)
        {
            conjugates
        } else {
            vec![first]
        };
        values.retain(|it| !roots.contains(it));
        parts.push(spelled(&roots));
    }
    parts
}

/// `None` unless that takes fewer literals.
pub fn restated(condition: &Condition, wording: &Wording) -> Option<Vec<Clause>> {
    let field = &wording.notation.field;
    if !field.is_small() || field.is_gf2() || condition.len() > capacity::LISTED_VALUES {
        return None;
    }
    let excluded = |clause: &crate::logic::Clause| setting(clause.as_unit().filter(|it| !it.zero)?, field);
    let (by_variable, mut clauses) = (condition.iter().filter_map(excluded).into_group_map(), Vec::new());
    for (var, values) in by_variable.into_iter().sorted() {
        clauses.extend(
            named(var, values, false, wording)
                .into_iter()
                .map(|literal| Clause { at_least: 1, of: vec![literal] }),
        );
    }
    for clause in condition.iter().filter(|it| excluded(it).is_none()) {
        let options = clause
            .literals
            .iter()
            .map(|it| setting(it, field).filter(|_| it.zero))
            .collect::<Option<Vec<_>>>();
        clauses.push(
            match options.filter(|it| {
                clause.need == 1
                    && (2..capacity::LISTED_VALUES).contains(&it.len())
                    && it.iter().map(|it| it.0).all_equal()
            }) {
                Some(options) => Clause {
                    at_least: 1,
                    of: named(options[0].0, options.iter().map(|it| it.1).collect(), true, wording),
                },
                None => wording.clause(clause),
            },
        );
    }
    (clauses.iter().map(|it| it.of.len()).sum::<usize>() < condition.iter().map(|it| it.literals.len()).sum())
        .then_some(clauses)
}

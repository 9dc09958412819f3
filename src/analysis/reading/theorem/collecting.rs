//! Literals as a paper would write them: `eta*(a1 + a2) != -1`, and `a != b` in characteristic 2.

use itertools::Itertools;

use crate::algebra::poly::Term;
use crate::algebra::spelling::notation::Notation;
use crate::algebra::{Monomial, Poly, Var};
use crate::analysis::Wording;
use crate::logic::Literal;

/// Collecting takes time quadratic in the terms, and a longer sum stays unreadable.
pub const MOST_TERMS: usize = 64;

pub fn relation(literal: &Literal) -> &'static str {
    if literal.zero { "=" } else { "!=" }
}

/// `is_entry` says which variables belong to arrays. A sum of those is left in one piece.
pub fn literal(literal: &Literal, wording: &Wording, is_entry: &dyn Fn(Var) -> bool) -> String {
    let (notation, poly, relation) = (&wording.notation, literal.atom.poly(), relation(literal));
    let (field, constant) = (&notation.field, poly.constant_term());
    let varying = &poly.terms()[..poly.len() - usize::from(constant != 0)];
    match (collected(varying, notation, is_entry), varying) {
        (Some(left), _) if field.is_gf2() => format!("{left} = {}", u8::from(!literal.zero)),
        (Some(left), _) => {
            format!("{left} {relation} {}", notation.poly(&Poly::constant(field.neg(constant))))
        }
        (None, [_, _]) if constant == 0 && field.characteristic() == 2u8.into() && field.domain.divides() => {
            format!("{} {relation} {}", notation.terms(&varying[..1]), notation.terms(&varying[1..]))
        }
        (None, _) => wording.literal(literal),
    }
}

/// A sum with common factors taken out of its terms; `None` if it has none that are worth it.
fn collected(terms: &[Term], notation: &Notation, is_entry: &dyn Fn(Var) -> bool) -> Option<String> {
    let (mut rest, mut parts) = (terms.to_vec(), Vec::new());
    while let Some(var) = next_factor(&rest, is_entry) {
        let with_it = rest.extract_if(.., |term| term.0.exponent(var) > 0).collect_vec();
        parts.push(product(&with_it, notation));
    }
    let (first, others) = parts.split_first()?;
    let signed = |part: &String| part.strip_prefix('-').map_or(format!(" + {part}"), |it| format!(" - {it}"));
    let rest = (!rest.is_empty()).then(|| notation.terms(&rest));
    Some(first.clone() + &others.iter().chain(&rest).map(signed).join(""))
}

/// A variable that has one exponent wherever it occurs: in every term, or as the single parameter that
/// multiplies several entries of arrays, or many other parameters.
fn next_factor(terms: &[Term], is_entry: &dyn Fn(Var) -> bool) -> Option<Var> {
    let worth = |var: Var| {
        let with_it = terms.iter().map(|term| &term.0).filter(|it| it.exponent(var) > 0).collect_vec();
        let of_entries = with_it.iter().flat_map(|it| it.powers()).all(|it| it.0 == var || is_entry(it.0));
        let of_many =
            with_it.len() > 2 && with_it.iter().all(|it| it.degree() <= u64::from(it.exponent(var)) + 1);
        let is_a_factor = with_it.len() == terms.len() || (!is_entry(var) && (of_entries || of_many));
        (with_it.len() > 1 && is_a_factor && with_it.iter().map(|it| it.exponent(var)).all_equal())
            .then_some(with_it.len())
    };
    let variables = terms.iter().flat_map(|term| term.0.powers()).map(|it| it.0).sorted().dedup();
    variables.filter_map(|var| Some((worth(var)?, std::cmp::Reverse(var)))).max().map(|it| it.1.0)
}

/// Several terms as what they have in common, times a sum.
fn product(terms: &[Term], notation: &Notation) -> String {
    let (field, lead) = (&notation.field, terms[0].1);
    let common = terms.iter().fold(terms[0].0.clone(), |common, term| common.gcd(&term.0));
    let is_shared = terms.iter().all(|term| term.1 == lead || term.1 == field.neg(lead));
    let cofactor = |(monomial, coefficient): &Term| {
        let powers = monomial.powers().iter().map(|&(var, exponent)| (var, exponent - common.exponent(var)));
        let sign = if *coefficient == lead { 1 } else { field.neg(1) };
        (Monomial::from_powers(powers.filter(|it| it.1 > 0)), if is_shared { sign } else { *coefficient })
    };
    let sum = notation.terms(&terms.iter().map(cofactor).collect_vec());
    format!("{}*({sum})", notation.terms(&[(common, if is_shared { lead } else { 1 })]))
}

//! Writing elements and polynomials with names, residues, `+ - * ^` and parentheses only.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::poly::Term;
use crate::algebra::{Elem, Field, Poly, Var};

/// In a large prime field, the residues this close below p read better as negative numbers.
const NEAR_P: u32 = 500;

#[derive(Clone)]
pub struct Notation {
    pub field: Field,
    /// What the root of the modulus is called.
    pub generator: String,
    /// The name of each variable.
    pub names: FxHashMap<Var, String>,
}

fn power(base: &str, exponent: u32) -> String {
    if exponent == 1 { base.to_string() } else { format!("{base}^{exponent}") }
}

/// A polynomial with the given residues as coefficients, lowest first.
pub fn residue_polynomial(digits: &[Elem], name: &str) -> String {
    let term = |(exponent, &digit): (usize, &Elem)| match (digit, exponent) {
        (0, _) => None,
        (_, 0) => Some(digit.to_string()),
        (1, _) => Some(power(name, exponent as u32)),
        _ => Some(format!("{digit}*{}", power(name, exponent as u32))),
    };
    digits.iter().enumerate().rev().filter_map(term).join(" + ")
}

impl Notation {
    /// For variables that are numbered from 0, with the generator called `g`.
    pub fn new(field: &Field, names: impl IntoIterator<Item = String>) -> Notation {
        Notation { field: field.clone(), generator: "g".into(), names: (0..).zip(names).collect() }
    }

    /// A residue; else a power of `g` where `g` is primitive, else a polynomial in `g`.
    pub fn element(&self, value: Elem) -> String {
        let field = &self.field;
        if let Some(wide) = &field.wide {
            return match field.is_extension() && value > 1 {
                true => residue_polynomial(&field.digits(value), &self.generator),
                false if wide.is_negative(value) => wide.number(value).to_string(),
                false => wide.residue(value).to_string(),
            };
        }
        match field.logarithm(value) {
            _ if field.p() > 2 * NEAR_P && (field.p() - NEAR_P..field.p()).contains(&value) => {
                format!("-{}", field.p() - value)
            }
            _ if value < field.p() => value.to_string(),
            Some(log) if field.generator == field.primitive => power(&self.generator, log),
            _ => residue_polynomial(&field.digits(value), &self.generator),
        }
    }

    pub fn elements(&self, values: &[Elem]) -> Vec<String> {
        values.iter().map(|&value| self.element(value)).collect()
    }

    /// Whether a coefficient reads better with a minus sign: the residues above p/2.
    pub fn is_negative(&self, value: Elem) -> bool {
        match &self.field.wide {
            Some(wide) => wide.is_negative(value),
            None => value < self.field.p() && value > self.field.p() / 2,
        }
    }

    pub fn poly(&self, poly: &Poly) -> String {
        self.terms(poly.terms())
    }

    /// A sum of terms, in the order given.
    pub fn terms(&self, terms: &[Term]) -> String {
        let mut text = String::new();
        for (monomial, coefficient) in terms {
            let negative = self.is_negative(*coefficient);
            text += match (text.is_empty(), negative) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let size = if negative { self.field.neg(*coefficient) } else { *coefficient };
            let scalar = (size != 1 || monomial.is_one()).then(|| self.element(size));
            let scalar =
                scalar.map(|it| if it.contains('+') && !monomial.is_one() { format!("({it})") } else { it });
            let powers = monomial.powers().iter().map(|&(var, e)| power(&self.names[&var], e));
            text += &scalar.into_iter().chain(powers).join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

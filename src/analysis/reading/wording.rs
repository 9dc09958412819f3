//! From a family's polynomials, clauses and points to the strings of a report.

use crate::algebra::spelling::notation::{Notation, residue_polynomial};
use crate::algebra::symmetry::Symmetry;
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::count::Witness;
use crate::family::Family;
use crate::logic::{Clause, Condition, Literal};
use crate::report::{self, ExampleField, Member, Subject};

pub struct Wording<'a> {
    pub family: &'a Family,
    pub notation: Notation,
}

impl<'a> Wording<'a> {
    pub fn new(family: &'a Family) -> Wording<'a> {
        Wording { family, notation: family.notation() }
    }

    pub fn subject(&self) -> Subject {
        let (family, field) = (self.family, &self.family.field);
        let fixed =
            family.origin.iter().flat_map(|origin| origin.family.parameters.iter().zip(&origin.values));
        let (is_extension, assumptions) = (field.is_extension(), || family.assumptions.iter());
        let is_respelled = assumptions().any(|it| it.text != it.spelled);
        Subject {
            name: family.name.clone(),
            description: family.description.clone(),
            notes: family.notes.iter().map(|it| it.text.clone()).collect(),
            q: field.order().and_then(|order| order.try_into().ok()).unwrap_or(0),
            field: field.to_string(),
            generator: is_extension.then(|| family.generator.clone()),
            modulus: is_extension.then(|| residue_polynomial(&field.modulus, &family.generator)),
            n: family.form.n(),
            k: family.form.k(),
            parameters: family.parameters.clone(),
            fixed: Member::new(
                fixed.filter_map(|(name, value)| Some((name.clone(), self.notation.element((*value)?)))),
            ),
            assume: family.assumptions.iter().map(|relation| relation.text.clone()).collect(),
            assume_spelled: assumptions().filter(|_| is_respelled).map(|it| it.spelled.clone()).collect(),
            sizes: Member::new(family.sizes.iter().map(|(name, size)| (name.clone(), size.to_string()))),
            symbol: Some(family.measure.width()).filter(|&width| width > 1),
            layer: family.is_layer,
            polynomial: (family.origin.is_some() && family.is_one_code() && !family.assumed().is_false())
                .then(|| self.polynomial(&[]))
                .flatten(),
            parameters_are_coefficients: self.parameters_are_coefficients(),
        }
    }

    /// This wording with other names for the variables of some clause.
    pub fn renamed(&self, names: impl Iterator<Item = (Var, String)>) -> Wording<'a> {
        let Notation { field, generator, .. } = &self.notation;
        let notation =
            Notation { field: field.clone(), generator: generator.clone(), names: names.collect() };
        Wording { family: self.family, notation }
    }

    pub fn member(&self, point: &[Elem]) -> Member {
        Member::new(self.family.parameters.iter().cloned().zip(self.notation.elements(point)))
    }

    /// A witness, with its field if the family has many.
    pub fn witness(&self, Witness { point, field, is_smallest }: &Witness) -> (Member, Option<ExampleField>) {
        let Some(field) = field else { return (self.member(point), None) };
        let notation = self.over(field);
        let values = notation.elements(point);
        let modulus = field.is_extension().then(|| residue_polynomial(&field.modulus, &notation.generator));
        let member = Member::new(self.family.parameters.iter().cloned().zip(values));
        (member, Some(ExampleField { field: field.to_string(), modulus, smallest: *is_smallest }))
    }

    /// How the elements of one among the family's many fields are written.
    pub(super) fn over(&self, field: &Field) -> Notation {
        let is_free = |name: &&str| !self.family.parameters.iter().any(|it| it == name);
        let generator = ["g", "w", "gen"].into_iter().find(is_free).unwrap_or("root");
        Notation { generator: generator.into(), ..Notation::new(field, []) }
    }

    /// A symmetry as `(a, b) -> (b, a)`, with only the parameters that it changes.
    pub fn symmetry(&self, symmetry: &Symmetry) -> String {
        let exponent = self.family.field.p().pow(symmetry.frobenius);
        let image = |(&source, &scale): (&usize, &Elem)| {
            self.notation.poly(&Poly::term(Monomial::power(source as u32, exponent), scale))
        };
        let images = symmetry.source.iter().zip(&symmetry.scale).map(image);
        let (names, images): (Vec<String>, Vec<String>) =
            self.family.parameters.iter().cloned().zip(images).filter(|(name, image)| name != image).unzip();
        if names.len() == 1 {
            format!("{} -> {}", names[0], images[0])
        } else {
            format!("({}) -> ({})", names.join(", "), images.join(", "))
        }
    }

    pub fn words(&self, words: &[Vec<Elem>; 2]) -> [Vec<String>; 2] {
        words.each_ref().map(|word| self.notation.elements(word))
    }

    pub fn clause(&self, clause: &Clause) -> report::Clause {
        let of = clause.literals.iter().map(|literal| self.literal(literal)).collect();
        report::Clause { at_least: clause.need, of }
    }

    pub fn clauses(&self, condition: &Condition) -> Vec<report::Clause> {
        condition.iter().map(|clause| self.clause(clause)).collect()
    }

    /// `a != 5`, `u != v`, `a + b != 1` for a negative constant and, over GF(2), `a + b + c = 1`;
    /// otherwise `P != 0`.
    pub fn literal(&self, literal: &Literal) -> String {
        let (notation, field, poly) = (&self.notation, &self.family.field, literal.atom.poly());
        let relation = if literal.zero { "=" } else { "!=" };
        match poly.terms() {
            [first, (monomial, coefficient)]
                if monomial.is_one() || field.is_gf2() || notation.is_negative(*coefficient) =>
            {
                let opposite = field.neg(*coefficient);
                let right = match monomial.is_one() {
                    true => notation.element(opposite),
                    false => notation.poly(&Poly::term(monomial.clone(), opposite)),
                };
                format!("{} {relation} {right}", notation.terms(std::slice::from_ref(first)))
            }
            [varying @ .., (last, constant)] if last.is_one() && notation.is_negative(*constant) => {
                format!("{} {relation} {}", notation.terms(varying), notation.element(field.neg(*constant)))
            }
            _ if field.is_gf2() => format!("{} = {}", notation.poly(poly), u8::from(!literal.zero)),
            _ => format!("{} {relation} 0", notation.poly(poly)),
        }
    }
}

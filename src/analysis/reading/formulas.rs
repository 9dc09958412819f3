//! A formula as text: factored, and by cases with congruences where they apply.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use crate::algebra::factor::integers;
use crate::algebra::integers::combinatorics::prime_factors;
use crate::algebra::spelling::notation::Notation;
use crate::algebra::{Field, Monomial, Poly, Var};
use crate::budget::Budget;
use crate::count::{Expression, Formula, Symbol};
use crate::policy::allowance;
use crate::report::{self, FormulaCase, Meaning};

/// With more symbols, or a larger modulus, cases read worse than the symbols themselves.
const SYMBOLS_AS_CASES: usize = 2;
const LARGEST_MODULUS: i64 = 12;

struct Writer {
    integers: Field,
    symbols: IndexSet<Symbol>,
    primes: Vec<BigUint>,
}

/// A formula as a report has it. `fields` is what the family is over.
pub fn write(formula: &Formula, fields: &Field) -> report::Formula {
    let corrections =
        formula.special.iter().map(|(p, there)| (p, there.minus(&formula.usual.modulo(p)))).collect_vec();
    let expressions = formula.special.values().chain(corrections.iter().map(|it| &it.1));
    let symbols =
        [&formula.usual].into_iter().chain(expressions).flat_map(Expression::symbols).cloned().collect();
    let writer =
        Writer { integers: Field::integers(), symbols, primes: formula.special.keys().cloned().collect() };
    let indicated = corrections
        .iter()
        .zip(1 + writer.symbols.len() as Var..)
        .map(|(it, var)| writer.poly(&it.1, Some(var)));
    let whole = indicated.fold(writer.poly(&formula.usual, None), |sum, it| sum.add(&it, &writer.integers));
    let (mut cases, mut apart) = (Vec::new(), BTreeSet::new());
    let usual = writer.cases(&formula.usual, &fields.characteristic(), &mut apart);
    // A congruence leaves out the characteristics that divide its modulus.
    let lead = if formula.special.keys().all(|p| apart.contains(p)) { "if" } else { "otherwise, if" };
    apart.extend(formula.special.keys().cloned());
    for p in &apart {
        for (when, count) in writer.cases(&formula.of_characteristic(p), p, &mut BTreeSet::new()) {
            let when = [format!("if q = {p}^r")].into_iter().chain(when).join(" and ");
            cases.push(FormulaCase { when, count });
        }
    }

    cases.extend(usual.into_iter().map(|(when, count)| match &when[..] {
        [] => FormulaCase { when: if apart.is_empty() { "" } else { "otherwise" }.into(), count },
        _ => FormulaCase { when: format!("{lead} {}", when.join(" and ")), count },
    }));
    report::Formula { count: writer.factored(&whole), names: writer.meanings().collect(), cases }
}

impl Writer {
    fn meanings(&self) -> impl Iterator<Item = (String, Meaning)> {
        let plane = Notation::new(&self.integers, ["x", "y"].map(String::from));
        let symbols =
            (1..).zip(&self.symbols).map(move |(number, symbol)| match symbol.polynomial(&self.integers) {
                (poly, 1) => (format!("r{number}"), Meaning::RootsOf(plane.poly(&poly))),
                (poly, _) => (format!("e{number}"), Meaning::PointsOf(plane.poly(&poly))),
            });
        symbols.chain(self.primes.iter().map(|p| (format!("c{p}"), Meaning::Characteristic(p.to_string()))))
    }

    /// An expression as a polynomial in q, which is variable 0, and the symbols.
    /// `factor` is one more variable of each term.
    fn poly(&self, expression: &Expression, factor: Option<Var>) -> Poly {
        let term = |((symbols, degree), coefficient): (&(Vec<Symbol>, usize), &BigInt)| {
            let variables = symbols.iter().filter_map(|it| Some(self.symbols.get_index_of(it)? as Var + 1));
            let times = |product: Monomial, var| product.mul(&Monomial::power(var, 1));
            let monomial = variables.chain(factor).fold(Monomial::power(0, *degree as u32), times);
            (monomial, self.integers.integer(coefficient))
        };
        Poly::from_terms(expression.0.iter().map(term), &self.integers)
    }

    fn factored(&self, poly: &Poly) -> String {
        let (field, budget) = (&self.integers, Budget::default().allowing(allowance::FACTORING_ALL));
        let notation = Notation::new(field, ["q".into()].into_iter().chain(self.meanings().map(|it| it.0)));
        if poly.degree() == 0 {
            return notation.poly(poly);
        }
        let (mut rest, mut parts) = (poly.clone(), Vec::new());
        let factors =
            integers::factors(&integers::primitive_part(poly, field).1, field, &budget).unwrap_or_default();
        for factor in factors.iter().sorted_by_key(|it| {
            (it.variables().len(), it.degree(), field.least_integer(it.constant_term()).into_parts().1)
        }) {
            let mut times = 0;
            while let Ok(Some(quotient)) = rest.divide(factor, field, &budget) {
                (rest, times) = (quotient, times + 1);
            }
            parts.extend((times > 0).then_some((factor.clone(), times)));
        }
        let sign = if rest == Poly::constant(field.neg(1)) { "-" } else { "" };
        if rest != Poly::constant(1) && sign.is_empty() {
            parts.insert(0, (rest, 1));
        }
        if let ("-", [(_, 1)]) = (sign, &parts[..]) {
            return notation.terms(
                &poly.terms().iter().sorted_by_key(|it| notation.is_negative(it.1)).cloned().collect_vec(),
            );
        }
        let part = |(factor, times): &(Poly, usize)| {
            let needs_brackets = factor.len() > 1 && (parts.len() > 1 || *times > 1 || !sign.is_empty());
            let base =
                if needs_brackets { format!("({})", notation.poly(factor)) } else { notation.poly(factor) };
            if *times == 1 { base } else { format!("{base}^{times}") }
        };
        format!("{sign}{}", parts.iter().map(part).format("*"))
    }

    /// The count under each list of conditions on q.
    /// Characteristics that the conditions do not cover go into `apart`.
    fn cases(
        &self,
        expression: &Expression,
        p: &BigUint,
        apart: &mut BTreeSet<BigUint>,
    ) -> Vec<(Vec<String>, String)> {
        let symbols = expression.symbols().collect_vec();
        let options: Option<Vec<Alternatives>> = symbols.iter().map(|it| alternatives(it, p)).collect();
        let Some(options) = options.filter(|it| (1..=SYMBOLS_AS_CASES).contains(&it.len())) else {
            return vec![(Vec::new(), self.factored(&self.poly(expression, None)))];
        };
        apart.extend(options.iter().flat_map(|it| it.ramified.clone()));
        let case = |choice: Vec<&(String, usize)>| {
            let values: BTreeMap<&Symbol, usize> =
                symbols.iter().zip(&choice).map(|(&symbol, it)| (symbol, it.1)).collect();
            let count = expression.replaced(|symbol| Expression::term(values[symbol].into(), 0, Vec::new()));
            (choice.iter().map(|it| it.0.clone()).collect(), self.factored(&self.poly(&count, None)))
        };
        options.iter().map(|it| it.values.iter()).multi_cartesian_product().map(case).collect()
    }
}

/// What a symbol can come to.
struct Alternatives {
    /// Its two values, each after the words for when it has it.
    values: [(String, usize); 2],
    /// The characteristics in which it has a third.
    ramified: Vec<BigUint>,
}

fn alternatives(symbol: &Symbol, p: &BigUint) -> Option<Alternatives> {
    match symbol {
        Symbol::Subfield(dense) if *p != BigUint::ZERO => {
            let (degree, [inside, outside]) = match dense.len() - 1 {
                2 => (2, ["r is even", "r is odd"].map(String::from)),
                d => (d, [format!("{d} divides r"), format!("{d} does not divide r")]),
            };
            Some(Alternatives { values: [(inside, degree), (outside, 0)], ramified: Vec::new() })
        }
        Symbol::Roots(dense) if dense.len() == 3 && dense[2] == 1.into() => {
            let c = i64::try_from(&dense[0]).ok().filter(|c| c.abs() <= LARGEST_MODULUS)?;
            by_reciprocity(i64::try_from(&dense[1]).ok().filter(|b| (0..=1).contains(b))?, c)
        }
        _ => None,
    }
}

/// Whether x^2 + bx + c splits over GF(q) depends on q modulo its discriminant, which is a fundamental one.
fn by_reciprocity(b: i64, c: i64) -> Option<Alternatives> {
    let modulus = Some((b * b - 4 * c).abs()).filter(|it| (3..=LARGEST_MODULUS).contains(it))?;
    let splits = |residue: &i64| {
        let primes =
            (*residue..).step_by(modulus as usize).filter(|&it| prime_factors(it as u64) == [it as u64]);
        primes.take(1).any(|prime| (0..prime).any(|x| (x * x + b * x + c) % prime == 0))
    };
    let (split, inert): (Vec<i64>, Vec<i64>) =
        (1..modulus).filter(|&it| num_integer::gcd(it, modulus) == 1).partition(splits);
    let when = |residues: &[i64]| format!("q ≡ {} mod {modulus}", residues.iter().join(" or "));
    let ramified = prime_factors(modulus as u64).into_iter().map(BigUint::from).collect();
    (!inert.is_empty()).then(|| Alternatives { values: [(when(&split), 2), (when(&inert), 0)], ramified })
}

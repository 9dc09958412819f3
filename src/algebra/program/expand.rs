//! From a program to polynomials. A quotient keeps its denominator as a product of the divisors met.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Gate, Program, Wire};
use crate::algebra::field::arithmetic::Arithmetic;
use crate::algebra::{Field, Poly};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// Monic divisors, with their exponents.
type Denominator = BTreeMap<Poly, u64>;

#[derive(Clone, Default)]
struct Fraction {
    above: Poly,
    below: Denominator,
}

impl Fraction {
    fn whole(above: Poly) -> Fraction {
        Fraction { above, below: Denominator::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Inverses {
    /// Denominators are kept, to be multiplied away.
    Cleared,
    /// 1/u is u^(q-2): the same function, in a long polynomial.
    AsPowers,
}

pub struct Expansion {
    inverses: Inverses,
    known: FxHashMap<u32, Fraction>,
}

impl Expansion {
    pub fn new(inverses: Inverses) -> Expansion {
        Expansion { inverses, known: FxHashMap::default() }
    }

    /// Some values, all multiplied by their least common denominator.
    pub fn cleared(&mut self, program: &Program, wires: &[Wire], budget: &Budget) -> Limited<Vec<Poly>> {
        // Programs are too deep for recursion.
        let mut pending = wires.to_vec();
        while let Some(wire) = pending.pop() {
            let Wire::Gate(index) = wire else { continue };
            let (gate, waiting) = (program.gate(index), pending.len());
            let is_unknown = |input: &&Wire| matches!(input, Wire::Gate(it) if !self.known.contains_key(it));
            if !is_unknown(&&wire) {
                continue;
            }
            pending.push(wire);
            pending.extend(gate.inputs().iter().filter(is_unknown));
            if pending.len() == waiting + 1 {
                let fraction = self.expand(gate, &program.field, budget)?;
                self.known.insert(index, fraction);
            }
        }
        Ok(self.over_one_denominator(wires, &program.field, budget)?.0)
    }

    /// A polynomial that vanishes where a value does, as long as no denominator vanishes.
    pub fn numerator(&mut self, program: &Program, wire: Wire, budget: &Budget) -> Limited<Poly> {
        Ok(self.cleared(program, &[wire], budget)?.pop().expect("a wire has a polynomial"))
    }

    fn fraction(&self, wire: Wire) -> Cow<'_, Fraction> {
        match wire {
            Wire::Constant(value) => Cow::Owned(Fraction::whole(Poly::constant(value))),
            Wire::Gate(index) => Cow::Borrowed(&self.known[&index]),
        }
    }

    fn over_one_denominator(
        &self,
        wires: &[Wire],
        field: &Field,
        budget: &Budget,
    ) -> Limited<(Vec<Poly>, Denominator)> {
        let mut common = Denominator::new();
        for &wire in wires {
            for (divisor, &exponent) in &self.fraction(wire).below {
                let most = common.entry(divisor.clone()).or_default();
                *most = exponent.max(*most);
            }
        }
        let numerator = |&wire: &Wire| {
            let Fraction { above, below } = &*self.fraction(wire);
            budget.spend(cost::copying(above.len(), above.powers().count()))?;
            let missing =
                common.iter().map(|(divisor, most)| (divisor, most - below.get(divisor).unwrap_or(&0)));
            times_powers(above.clone(), missing, field, budget)
        };
        Ok((wires.iter().map(numerator).collect::<Limited<_>>()?, common))
    }

    fn expand(&self, gate: &Gate, field: &Field, budget: &Budget) -> Limited<Fraction> {
        Ok(match gate {
            Gate::Variable(var) => Fraction::whole(Poly::variable(*var)),
            Gate::Sum(terms) => {
                let (numerators, below) = self.over_one_denominator(terms, field, budget)?;
                let terms = numerators.into_iter().flat_map(Poly::into_terms);
                Fraction { above: Poly::from_terms(terms, field), below }
            }
            Gate::Product([left, right]) => {
                let (left, right) = (self.fraction(*left), self.fraction(*right));
                let mut below = left.below.clone();
                for (divisor, exponent) in &right.below {
                    let sum = below.entry(divisor.clone()).or_default();
                    *sum = sum.saturating_add(*exponent);
                }
                Fraction { above: left.above.mul_reduced(&right.above, field, budget)?, below }
            }
            Gate::Power(base, exponent) => {
                let Fraction { above, below } = &*self.fraction(*base);
                let below = below.iter().map(|(divisor, it)| {
                    Some((divisor.clone(), it.checked_mul(*exponent).filter(|&it| it < 1 << 62)?))
                });
                let below =
                    below.collect::<Option<_>>().ok_or_else(|| budget.refuse("an exponent passes 2^62"))?;
                Fraction { above: above.pow(*exponent, field, budget)?, below }
            }
            Gate::Inverse(wire) => self.invert(&self.fraction(*wire), field, budget)?,
        })
    }

    fn invert(&self, fraction: &Fraction, field: &Field, budget: &Budget) -> Limited<Fraction> {
        let Fraction { above, below } = fraction;
        let Some(lead) = above.terms().first().map(|term| field.unit_part(term.1)) else {
            return Ok(Fraction::default());
        };
        if self.inverses == Inverses::AsPowers && above.degree() > 0 {
            let order = u64::try_from(field.size()).ok().filter(|_| !field.domain.is_many_fields());
            let too_long = || budget.refuse("in this field a quotient is no polynomial of a size to hold");
            return above.pow((order.ok_or_else(too_long)? - 2).max(1), field, budget).map(Fraction::whole);
        }
        let (divisor, powers) =
            (above.clone().monic(field), below.iter().map(|(it, &exponent)| (it, exponent)));
        let above = times_powers(Poly::constant(field.inv(lead)), powers, field, budget)?;
        Ok(Fraction {
            above,
            below: Denominator::from_iter((divisor != Poly::constant(1)).then_some((divisor, 1))),
        })
    }
}

fn times_powers<'a>(
    poly: Poly,
    powers: impl Iterator<Item = (&'a Poly, u64)>,
    field: &Field,
    budget: &Budget,
) -> Limited<Poly> {
    powers.filter(|power| power.1 > 0).try_fold(poly, |product, (base, exponent)| {
        product.mul_reduced(&base.pow(exponent, field, budget)?, field, budget)
    })
}

//! `poly(...)`, the general polynomial of a degree.

use itertools::Itertools;

use super::lexer::Fault;
use super::syntax::{Expression, Kind};
use super::{Scope, Value};
use crate::algebra::Monomial;
use crate::algebra::program::Wire;
use crate::error::{Blame, Error, error};
use crate::input::family_file::polynomial::INDETERMINATE;
use crate::input::text::names::{self, Role};
use crate::policy::cost;

impl Scope {
    /// `poly(name, degree, variables...)`: every monomial up to the degree, each with a parameter of its own.
    pub(super) fn general_polynomial(
        &mut self,
        arguments: &[Expression],
        whole: &Expression,
    ) -> Result<Wire, Fault> {
        let malformed = || {
            Err(error!("`poly` needs a name for its coefficients, a degree and some variables")
                .help("write it like `poly(c, 2, x1..x4)`, or `poly(c, 1..2, u, v)`")
                .at(whole))
        };
        let [stem, degree, variables @ ..] = arguments else { return malformed() };
        let Some(stem) = stem.as_name() else { return malformed() };
        let (lowest, highest) = match &degree.kind {
            Kind::Range(ends) => (self.integer(&ends[0])?, self.integer(&ends[1])?),
            _ => (0, self.integer(degree)?),
        };
        let variables: Vec<Value> = variables.iter().map(|it| self.spread(it)).flatten_ok().try_collect()?;
        if variables.is_empty() || lowest > highest {
            return malformed();
        }
        self.all_monomials(stem, lowest, highest, &Value::List(variables.into(), 1)).at(whole)
    }

    fn all_monomials(
        &mut self,
        stem: &str,
        lowest: i128,
        highest: i128,
        variables: &Value,
    ) -> Result<Wire, Error> {
        let (variables, stem) = (self.wires(variables)?, names::whole(stem)?);
        // Higher powers repeat lower ones as functions, but not in the `x` of a generator polynomial.
        let has_x = variables.iter().any(|&it| self.program.last_variable(it) == Some(INDETERMINATE));
        let is_reduced = self.field.reduces && !has_x;
        let (mut coefficients, mut values, order) =
            (Vec::new(), Vec::new(), if is_reduced { self.field.q() } else { u32::MAX });
        // Each monomial of the current degree, in places of `variables`, and its value.
        let mut layer = vec![(Monomial::default(), Wire::ONE)];
        for degree in 0..=highest {
            for (_, value) in layer.iter().filter(|_| degree >= lowest) {
                coefficients
                    .push(self.coefficient(&format!("{stem}{}", values.len() + usize::from(lowest > 0)))?);
                values.push(*value);
            }
            if degree == highest || layer.is_empty() {
                break;
            }
            for (monomial, value) in std::mem::take(&mut layer) {
                let last = monomial.powers().last().map_or(0, |power| power.0);
                let places =
                    (last..variables.len() as u32).filter(|&place| monomial.exponent(place) + 1 < order);
                for (place, variable) in places.map(|place| (place, variables[place as usize])) {
                    self.spend(cost::terms(4))?;
                    let product = self.build(|program, budget| program.dot(&[value], &[variable], budget))?;
                    layer.push((monomial.mul(&Monomial::power(place, 1)), product));
                }
            }
        }
        self.build(|program, budget| program.dot(&coefficients, &values, budget))
    }

    /// The parameter of a name, declared now if it is new.
    fn coefficient(&mut self, name: &str) -> Result<Wire, Error> {
        match self.names.get(name) {
            Some(meaning) if meaning.role == Role::Parameter => self.wire(&meaning.value),
            _ => self.declare_parameter(name).and_then(|value| self.wire(&value)),
        }
    }
}

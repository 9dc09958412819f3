//! A value as a polynomial in one indeterminate, whose coefficients stay unexpanded.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Gate, Program, Wire};
use crate::algebra::Var;
use crate::budget::{Budget, Limited, Stop};
use crate::policy::{capacity, cost};

/// The coefficients that are not plainly zero, by exponent.
type Series = BTreeMap<u64, Wire>;

impl Program {
    /// The coefficients of a value in `var`, lowest first. That must be the last variable of the program, and
    /// must stand in no denominator.
    pub fn coefficients_in(&mut self, wire: Wire, var: Var, budget: &Budget) -> Limited<Vec<Wire>> {
        let mut known: FxHashMap<Wire, Series> = FxHashMap::default();
        for index in self.cone([wire]) {
            if self.last_variable(Wire::Gate(index)) != Some(var) {
                continue;
            }
            let of = |wire: &Wire| known.get(wire).cloned().unwrap_or_else(|| Series::from([(0, *wire)]));
            let series = match self.gate(index).clone() {
                Gate::Variable(_) => Series::from([(1, Wire::ONE)]),
                Gate::Sum(terms) => self.gather(terms.iter().flat_map(of), budget)?,
                Gate::Product([left, right]) => self.convolve(&of(&left), &of(&right), budget)?,
                Gate::Power(base, exponent) => {
                    let (base, mut power) = (of(&base), Series::from([(0, Wire::ONE)]));
                    for bit in (0..=exponent.ilog2()).rev() {
                        power = self.convolve(&power, &power, budget)?;
                        if exponent >> bit & 1 == 1 {
                            power = self.convolve(&power, &base, budget)?;
                        }
                    }
                    power
                }
                Gate::Inverse(_) => return Err(Stop::OutOfReach),
            };
            known.insert(Wire::Gate(index), series);
        }
        let series = known.remove(&wire).unwrap_or_else(|| Series::from([(0, wire)]));
        let length = series.last_key_value().map_or(0, |last| last.0 + 1);
        Ok((0..length).map(|exponent| series.get(&exponent).copied().unwrap_or(Wire::ZERO)).collect())
    }

    fn gather(&mut self, terms: impl Iterator<Item = (u64, Wire)>, budget: &Budget) -> Limited<Series> {
        let mut grouped: BTreeMap<u64, Vec<Wire>> = BTreeMap::new();
        for (exponent, wire) in terms {
            budget.spend(cost::TERM)?;
            grouped.entry(exponent).or_default().push(wire);
        }
        if grouped.last_key_value().is_some_and(|last| *last.0 > capacity::UNREDUCED_DEGREE) {
            return Err(Stop::OutOfReach);
        }
        let sums = grouped.into_iter().map(|(exponent, terms)| (exponent, self.sum(terms)));
        Ok(sums.filter(|term| term.1 != Wire::ZERO).collect())
    }

    fn convolve(&mut self, left: &Series, right: &Series, budget: &Budget) -> Limited<Series> {
        let product = |((i, &a), (j, &b))| Ok((i + j, self.dot(&[a], &[b], budget)?));
        let terms: Vec<_> = itertools::iproduct!(left, right).map(product).collect::<Limited<_>>()?;
        self.gather(terms.into_iter(), budget)
    }
}

//! Non-linear codes with many words: for each δ, enough of f_j(X + δ) - f_j(X) are non-zero at every X.
//!
//! Constant differences often settle that at once. Otherwise X is eliminated by solving where that
//! is possible, and only the variables that remain are given values.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::integers::combinatorics::{advance, sphere_estimate};
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::code::MESSAGE;
use crate::ideal::difference;
use crate::logic::{Claim, Condition};
use crate::policy::{allowance, capacity, cost};

pub struct Differences {
    /// The simplest first.
    checks: Vec<Poly>,
    k: usize,
    field: Field,
}

impl Differences {
    pub fn new(checks: &[Poly], k: usize, field: &Field) -> Differences {
        Differences {
            checks: checks.iter().sorted_by_key(|check| (check.degree(), check.len())).cloned().collect(),
            k,
            field: field.clone(),
        }
    }

    /// The least work for a weight.
    pub fn cost(&self, weight: usize) -> f64 {
        sphere_estimate(self.k, weight, self.field.q()) * (20 * cost::TERM * self.checks.len()) as f64
    }

    pub fn require(
        &self,
        t: usize,
        weight: usize,
        condition: &mut Condition,
        budget: &Budget,
    ) -> Limited<()> {
        let (field, total) = (&self.field, sphere_estimate(self.k, weight, self.field.q()));
        let effort = budget.metered();
        let mut quantifier =
            ForAll { field, condition, seen: FxHashSet::default(), budget: &effort, repeats: total };
        for support in (0..self.k).combinations(weight) {
            let mut values = vec![1; weight];
            loop {
                quantifier.repeats -= 1.0;
                // δ and -δ give the same pairs.
                if values[0] <= field.neg(values[0]) {
                    let shifts = support
                        .iter()
                        .copied()
                        .zip(values.iter().map(|&it| Poly::constant(it)))
                        .collect_vec();
                    self.require_at(&shifts, t - weight, &mut quantifier)?;
                }
                if effort.used() > allowance::BEFORE_EXTRAPOLATING {
                    budget
                        .afford(effort.used() as f64 / (total - quantifier.repeats) * quantifier.repeats)?;
                }
                if quantifier.condition.is_false() {
                    return Ok(());
                } else if !advance(&mut values, 1, field.q()) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn require_at(&self, shifts: &[(usize, Poly)], mut need: usize, quantifier: &mut ForAll) -> Limited<()> {
        let mut open = Vec::new();
        for check in &self.checks {
            let difference = difference(check, shifts, &self.field, quantifier.budget)?;
            match difference.as_constant() {
                Some(0) => {}
                Some(_) if need == 1 => return Ok(()),
                Some(_) => need -= 1,
                None => open.push(difference),
            }
        }
        quantifier.require(need, open)
    }
}

/// Adds clauses that say: at every X, at least so many of these polynomials are not zero.
struct ForAll<'a> {
    field: &'a Field,
    condition: &'a mut Condition,
    seen: FxHashSet<(usize, Vec<Poly>)>,
    budget: &'a Budget,
    /// How many more values of δ there are.
    repeats: f64,
}

fn message_degree(poly: &Poly) -> u64 {
    let degree =
        |powers: &[(Var, u32)]| powers.iter().filter(|it| it.0 >= MESSAGE).map(|it| u64::from(it.1)).sum();
    poly.terms().iter().map(|term| degree(term.0.powers())).max().unwrap_or(0)
}

impl ForAll<'_> {
    fn require(&mut self, need: usize, mut polys: Vec<Poly>) -> Limited<()> {
        let field = self.field;
        self.budget.spend(cost::terms(3 + polys.iter().map(Poly::len).sum::<usize>()))?;
        let units = polys.extract_if(.., |poly| poly.degree() == 0).filter(|poly| !poly.is_zero()).count();
        let Some(need) = need.checked_sub(units).filter(|&need| need > 0 && !self.condition.is_false())
        else {
            return Ok(());
        };
        let polys: Vec<Poly> = polys.into_iter().map(|poly| poly.monic(field)).sorted().collect();
        if self.seen.len() > capacity::REMEMBERED_DIFFERENCES {
            self.seen.clear();
        }
        if !self.seen.insert((need, polys.clone())) {
            return Ok(());
        }
        let (moving, fixed): (Vec<&Poly>, Vec<&Poly>) =
            polys.iter().partition(|poly| message_degree(poly) > 0);
        let fixed = || fixed.iter().map(|&poly| Claim::nonzero(poly.clone(), field));
        match moving[..] {
            _ if need > polys.len() => self.condition.require(Claim::Known(false)),
            [] => self.condition.require_at_least(need, fixed()),
            // Such a polynomial has no zero only if it is a non-zero constant.
            [only] if field.is_gf2() || message_degree(only) == 1 => {
                let (constant, varying): (Vec<_>, Vec<_>) =
                    only.collect(|var| var >= MESSAGE).into_iter().partition(|it| it.0.is_one());
                let constant =
                    Claim::nonzero(constant.into_iter().next().map_or(Poly::ZERO, |it| it.1), field);
                for claim in varying.into_iter().map(|it| Claim::zero(it.1, field)).chain([constant]) {
                    self.condition.require_at_least(need, fixed().chain([claim]));
                }
            }
            _ => return self.eliminate_one(need, &polys),
        }
        Ok(())
    }

    fn eliminate_one(&mut self, need: usize, polys: &[Poly]) -> Limited<()> {
        let field = self.field;
        if let Some((at, var, root)) = self.solvable(polys) {
            // Where this polynomial is not zero the others need one fewer; where it is, `var` is known.
            let others = || polys.iter().enumerate().filter(|entry| entry.0 != at).map(|entry| entry.1);
            self.require(need - 1, others().cloned().collect())?;
            let solved =
                others().map(|poly| poly.substitute_one(var, &root, field, self.budget)).try_collect()?;
            return self.require(need, solved);
        }
        let occurrences =
            polys.iter().flat_map(Poly::powers).map(|power| power.0).filter(|&var| var >= MESSAGE).counts();
        let Some((&var, _)) = occurrences.iter().max_by_key(|&(&var, &count)| (count, var)) else {
            return Ok(());
        };
        let start = self.budget.used();
        for value in 0..field.q() {
            if self.condition.is_false() {
                break;
            }
            self.require(need, polys.iter().map(|poly| poly.assign_one(var, value, field)).collect())?;
            let spent = self.budget.used() - start;
            if spent > allowance::BEFORE_EXTRAPOLATING {
                let one_value = spent as f64 / f64::from(value + 1);
                self.budget.afford(one_value * f64::from(field.q() - value - 1) * (self.repeats + 1.0))?;
            }
        }
        Ok(())
    }

    /// A polynomial that is affine in X, and a variable with a constant coefficient in it, solved for.
    fn solvable(&self, polys: &[Poly]) -> Option<(usize, Var, Poly)> {
        let mut affine = polys.iter().enumerate().filter(|entry| message_degree(entry.1) == 1);
        affine.find_map(|(at, poly)| {
            poly.variables().into_iter().filter(|&var| var >= MESSAGE).find_map(|var| {
                let (slope, rest) = poly.linear_in(var)?;
                Some((at, var, rest.scaled(self.field.neg(self.field.inv(slope.as_constant()?)), self.field)))
            })
        })
    }
}

//! The state of one thread's search, and the values that a step allows.

use super::{Check, Search};
use crate::algebra::Elem;
use crate::algebra::univariate::roots::append_roots;
use crate::budget::{Budget, Limited};
use crate::count::circuit::{Horner, evaluate};
use crate::policy::capacity;

/// A set of field elements: those listed, or all the others.
#[derive(Clone, Default)]
pub struct Allowed {
    pub only_listed: bool,
    /// Distinct.
    pub listed: Vec<Elem>,
}

impl Allowed {
    #[inline]
    pub fn len(&self, q: u32) -> u32 {
        if self.only_listed { self.listed.len() as u32 } else { q - self.listed.len() as u32 }
    }

    /// The element at `index` in ascending order; `listed` must be sorted.
    #[inline]
    pub fn at(&self, index: u32) -> Elem {
        if self.only_listed {
            return self.listed[index as usize];
        }
        let mut value = index;
        for &skipped in &self.listed {
            value += u32::from(skipped <= value);
        }
        value
    }
}

#[derive(Clone)]
pub struct Cursor<'a> {
    pub search: &'a Search<'a>,
    budget: &'a Budget,
    /// The value of each step's variable.
    pub assignment: Vec<Elem>,
    values: Vec<Elem>,
    /// Steps of work so far, and how many of them the budget has been told of.
    pub work: usize,
    charged: usize,
    terms: Vec<(u32, Elem)>,
    roots: Vec<Elem>,
    stamps: Vec<u64>,
    stamp: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(search: &'a Search<'a>, budget: &'a Budget) -> Cursor<'a> {
        let (assignment, values) = (vec![0; search.order.len()], search.circuit.initial.clone());
        let (terms, roots, stamps) = Default::default();
        Cursor { search, budget, assignment, values, work: 0, charged: 0, terms, roots, stamps, stamp: 0 }
    }

    /// Tells the budget of the work done.
    pub fn settle(&mut self) -> Limited<()> {
        let new_work = self.work - self.charged;
        self.charged = self.work;
        self.budget.spend(new_work)
    }

    #[inline]
    pub fn assign(&mut self, step: usize, x: Elem) {
        self.work += self.search.assign_costs[step];
        self.assignment[step] = x;
        self.search.circuit.assign(step, x, &mut self.values, self.search.field);
    }

    /// The context of a step as one number, if it fits.
    #[inline]
    pub fn context_key(&self, step: usize) -> Option<u64> {
        let (step, q) = (&self.search.plan.steps[step], u64::from(self.search.field.q()));
        let digit =
            |key: u64, &earlier: &usize| key.checked_mul(q)?.checked_add(self.assignment[earlier].into());
        step.recurs.then(|| step.context.iter().try_fold(0, digit)).flatten()
    }

    /// Sets `terms` to a polynomial in the current variable.
    #[inline(always)]
    fn specialise(&mut self, horner: &Horner) {
        self.terms.clear();
        for &(exponent, node) in horner {
            let coefficient = self.values[node as usize];
            if coefficient != 0 {
                self.terms.push((exponent, coefficient));
            }
        }
    }

    /// Finds the values of a step's variable that pass its checks.
    pub fn allow(&mut self, step: usize, allowed: &mut Allowed) -> Limited<()> {
        let (checks, field) = (&self.search.checks[step], self.search.field);
        self.work += 15;
        if self.work > self.charged + capacity::STEPS_BETWEEN_CHECKS {
            self.settle()?;
        }
        allowed.only_listed = false;
        allowed.listed.clear();
        for horner in &checks.nonzero {
            if let [(1, slope), (0, rest)] = horner[..]
                && self.values[slope as usize] != 0
            {
                self.work += 4;
                let ratio = field.div(self.values[rest as usize], self.values[slope as usize]);
                allowed.listed.push(field.neg(ratio));
                continue;
            }
            self.specialise(horner);
            if self.terms.is_empty() {
                *allowed = Allowed { only_listed: true, listed: Vec::new() };
                return Ok(());
            }
            self.work += 5 + append_roots(&self.terms, field, self.budget, &mut allowed.listed)?;
        }
        for check in &checks.general {
            self.restrict(check, allowed)?;
            if allowed.only_listed && allowed.listed.is_empty() {
                return Ok(());
            }
        }
        self.drop_repeats(&mut allowed.listed);
        Ok(())
    }

    fn restrict(&mut self, check: &Check, allowed: &mut Allowed) -> Limited<()> {
        let field = self.search.field;
        self.work += 3 + check.earlier.len();
        let settled =
            check.earlier.iter().filter(|&&(node, zero)| (self.values[node as usize] == 0) == zero).count();
        let Some(need) = check.need.checked_sub(settled).filter(|&need| need > 0) else { return Ok(()) };
        let holds = |x: Elem, values: &[Elem]| {
            let true_ones = check
                .current
                .iter()
                .filter(|(horner, zero)| (evaluate(horner, x, values, field) == 0) == *zero);
            true_ones.take(need).count() == need
        };
        self.work += 8 * check.current.len();
        if allowed.only_listed {
            allowed.listed.retain(|&x| holds(x, &self.values));
            return Ok(());
        }
        let vanishes =
            |horner: &Horner, values: &[Elem]| horner.iter().all(|term| values[term.1 as usize] == 0);
        let off_roots =
            check.current.iter().filter(|(horner, zero)| vanishes(horner, &self.values) == *zero).count();
        let usually_holds = off_roots >= need;
        // To change the verdict, a value must be a root of `tipping` of the polynomials that `can_tip` it.
        let tipping = if usually_holds { off_roots - need + 1 } else { need - off_roots };
        let can_tip = |(horner, zero): &&(Horner, bool), values: &[Elem]| {
            *zero != usually_holds && !vanishes(horner, values)
        };
        let candidates = check.current.iter().filter(|literal| can_tip(literal, &self.values)).count();
        // By pigeonhole, it is then a root of one among any `wanted` of them.
        let mut wanted = (candidates + 1).saturating_sub(tipping);
        self.roots.clear();
        for literal in &check.current {
            if wanted > 0 && can_tip(&literal, &self.values) {
                wanted -= 1;
                self.specialise(&literal.0);
                self.work += 5 + append_roots(&self.terms, field, self.budget, &mut self.roots)?;
            }
        }
        let exceptions = self.roots.iter().copied().filter(|&x| holds(x, &self.values) != usually_holds);
        if usually_holds {
            allowed.listed.extend(exceptions);
        } else {
            let listed = exceptions.filter(|x| !allowed.listed.contains(x)).collect();
            *allowed = Allowed { only_listed: true, listed };
        }
        Ok(())
    }

    #[inline]
    fn drop_repeats(&mut self, values: &mut Vec<Elem>) {
        let q = self.search.field.q();
        // For few values, sorting is cheaper than allocating the table of stamps.
        if q > capacity::STAMPED_FIELD || self.work < q as usize {
            values.sort_unstable();
            return values.dedup();
        }
        self.stamps.resize(q as usize, 0);
        self.stamp += 1;
        let mut kept = 0;
        for at in 0..values.len() {
            let x = values[at];
            values[kept] = x;
            kept += usize::from(std::mem::replace(&mut self.stamps[x as usize], self.stamp) != self.stamp);
        }
        values.truncate(kept);
    }
}

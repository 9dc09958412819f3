//! The rules that trade a connected system for simpler ones.

use itertools::Itertools;
use num_integer::Integer;

use super::Formula;
use super::decomposition::{Decomposition, Draft, System};
use super::factors::Id;
use crate::algebra::poly::Term;
use crate::algebra::{Domain, Field, Monomial, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::policy::cost;

/// A polynomial in which some variable occurs. The simplest is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Occurrence {
    degree: u32,
    terms: usize,
    id: Id,
}

/// An equation a x + b = 0 that could be solved for x. The best is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Solvable {
    /// The factors of a that are not known to be non-zero.
    may_vanish: usize,
    degree_of_slope: u64,
    growth: usize,
    bad_primes: usize,
    equation: Id,
    var: Var,
}

impl Decomposition {
    pub(super) fn by_rules(
        &mut self,
        system: &System,
        variables: &[Var],
        budget: &Budget,
    ) -> Limited<Formula> {
        let live = variables.len();
        if let Some(Solvable { equation, var, .. }) = self.linear_equation(system, budget)? {
            return self.by_solving(system, equation, var, live, budget);
        }
        if let Some(var) = self.scaled_variable(system, variables, budget)? {
            let [one, zero] = [1, 0].map(|value| {
                self.mapped(system, live - 1, budget, |poly, field| poly.assign_one(var, value, field))
            });
            return Ok(one?.times(&Formula::q().minus(&Formula::constant(1))).plus(&zero?));
        }
        // In characteristic p, x^p runs through the field as x does.
        let powers = || system.all().flat_map(|id| self.factors.poly(id).powers());
        if let Some(p) = self.factors.field.frobenius_exponent()
            && let Some(&var) = variables.iter().find(|&&var| powers().all(|it| it.0 != var || it.1 % p == 0))
        {
            let root = |&(it, exponent): &(Var, u32)| (it, if it == var { exponent / p } else { exponent });
            let lowered =
                |(monomial, c): &Term| (Monomial::from_powers(monomial.powers().iter().map(root)), *c);
            let image =
                |poly: &Poly, field: &Field| Poly::from_terms(poly.terms().iter().map(lowered), field);
            return self.mapped(system, live, budget, image);
        }
        for var in variables.iter().copied().sorted_by_cached_key(|&var| self.burden(system, var)) {
            match (&self.occurrences(&system.zero, var)[..], self.occurrences(&system.nonzero, var).first()) {
                ([low, high, ..], _) => {
                    return self.by_dividing(system, [low.id, high.id], var, live, budget);
                }
                (_, Some(inequation)) => return self.by_complement(system, inequation.id, live, budget),
                (&[Occurrence { degree: 2, id, .. }], None) if live > 1 && !self.is_a_conic(system, live) => {
                    if let Some(formula) = self.by_discriminant(system, id, var, live, budget)? {
                        return Ok(formula);
                    }
                }
                _ => {}
            }
        }
        self.of_one_equation(system, variables, budget)
    }

    fn occurrences(&self, ids: &[Id], var: Var) -> Vec<Occurrence> {
        let of = |&id: &Id| Occurrence {
            degree: self.factors.degree_in(id, var),
            terms: self.factors.poly(id).len(),
            id,
        };
        ids.iter().map(of).filter(|it| it.degree > 0).sorted().collect()
    }

    /// How hard a variable is to get rid of.
    fn burden(&self, system: &System, var: Var) -> impl Ord + use<> {
        let (zero, nonzero) = (self.occurrences(&system.zero, var), self.occurrences(&system.nonzero, var));
        let size: usize = nonzero.iter().map(|it| it.terms * it.degree.pow(2) as usize).sum();
        (zero.first().map_or(u32::MAX, |it| it.degree), zero.len(), nonzero.last().map(|it| it.degree), size)
    }

    /// The points without an inequation, less those at which it fails.
    fn by_complement(&mut self, system: &System, id: Id, live: usize, budget: &Budget) -> Limited<Formula> {
        let rest = system.without(id);
        let failing = System { zero: rest.zero.iter().copied().merge([id]).collect(), ..rest.clone() };
        Ok(self.of_system(&rest, live, budget)?.minus(&self.of_system(&failing, live, budget)?))
    }

    fn mapped(
        &mut self,
        system: &System,
        live: usize,
        budget: &Budget,
        image: impl Fn(&Poly, &Field) -> Poly,
    ) -> Limited<Formula> {
        let [zero, nonzero] = [&system.zero, &system.nonzero]
            .map(|ids| ids.iter().map(|&id| image(self.factors.poly(id), &self.factors.field)).collect());
        self.of_polys(zero, nonzero, live, budget)
    }

    fn linear_equation(&mut self, system: &System, budget: &Budget) -> Limited<Option<Solvable>> {
        let (factors, mut options) = (&mut self.factors, Vec::new());
        for &equation in &system.zero {
            for var in factors.degrees(equation).iter().filter(|it| it.1 == 1).map(|it| it.0).collect_vec() {
                let slope = factors.poly(equation).linear_in(var).expect("it has degree 1").0;
                let slope = factors.factor(slope, budget)?;
                let weight = |id: Id| factors.degree_in(id, var).pow(2) as usize * factors.poly(id).len();
                let growth = system.all().map(weight).sum::<usize>() * factors.poly(equation).len();
                let may_vanish = slope.factors.iter().filter(|id| !system.nonzero.contains(id)).count();
                let (degree_of_slope, bad_primes) = (slope.poly.degree(), slope.primes.len());
                options.push(Solvable { may_vanish, degree_of_slope, growth, bad_primes, equation, var });
            }
        }
        Ok(options.into_iter().min())
    }

    /// Either a is not zero and x = -b/a, or a = b = 0.
    fn by_solving(
        &mut self,
        system: &System,
        equation: Id,
        var: Var,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        let ((slope, constant), rest) =
            (self.factors.poly(equation).linear_in(var).expect("it has degree 1"), system.without(equation));
        let [zero, nonzero] = [&rest.zero, &rest.nonzero].map(|ids| {
            ids.iter().map(|&id| self.factors.at_root(id, equation, var, budget)).collect::<Limited<Vec<_>>>()
        });
        let mut solved = Draft { zero: zero?, nonzero: nonzero? };
        solved.nonzero.push(self.factors.factor(slope.clone(), budget)?);
        let generic = self.of_draft(solved, live - 1, budget)?;
        Ok(generic.plus(&self.extended(&rest, vec![slope, constant], Vec::new(), live, budget)?))
    }

    /// A variable of weight 1 under a scaling for which every polynomial is homogeneous.
    /// All its non-zero values are alike.
    fn scaled_variable(&self, system: &System, variables: &[Var], budget: &Budget) -> Limited<Option<Var>> {
        let mut weights: Vec<Vec<i128>> =
            (0..variables.len()).map(|at| (0..variables.len()).map(|i| (i == at).into()).collect()).collect();
        for terms in system.all().map(|id| self.factors.poly(id).terms()) {
            budget.spend(cost::scan(terms.len() * weights.len()))?;
            for (monomial, _) in &terms[1..] {
                let place = |var: Var| variables.partition_point(|&it| it < var);
                let degree = |it: &Monomial, weight: &[i128]| {
                    it.powers().iter().map(|&(var, e)| weight[place(var)] * i128::from(e)).sum::<i128>()
                };
                let defect = |weight: &Vec<i128>| degree(monomial, weight) - degree(&terms[0].0, weight);
                // Euclid's algorithm on the defects leaves one generator with a defect, which goes.
                let size = |weight: &Vec<i128>| Some(defect(weight).abs()).filter(|&it| it > 0);
                while let Some((_, least)) =
                    weights.iter().zip(0..).filter_map(|(it, at)| Some((size(it)?, at))).min()
                {
                    let pivot = weights.swap_remove(least);
                    for weight in &mut weights {
                        let times = defect(weight) / defect(&pivot);
                        weight.iter_mut().zip(&pivot).for_each(|(a, b)| *a -= times * b);
                    }
                    if weights.iter().flatten().any(|it| it.abs() > 1 << 30) {
                        return Ok(None);
                    }
                    if weights.iter().any(|it| defect(it) != 0) {
                        weights.push(pivot);
                    }
                }
                if weights.is_empty() {
                    return Ok(None);
                }
            }
        }
        let is_unit =
            |var: Var| system.nonzero.iter().any(|&id| *self.factors.poly(id) == Poly::variable(var));
        let has_weight_1 =
            |at: &usize| weights.iter().fold(0, |common, weight| common.gcd(&weight[*at])) == 1;
        let degree = |var: Var| system.all().map(|id| self.factors.degree_in(id, var)).sum::<u32>();
        let scalable = (0..variables.len()).filter(has_weight_1).map(|at| variables[at]);
        Ok(scalable.min_by_key(|&var| (!is_unit(var), std::cmp::Reverse(degree(var)))))
    }

    /// One equation divides another where its leading coefficient is not zero, and loses that term elsewhere.
    fn by_dividing(
        &mut self,
        system: &System,
        [low, high]: [Id; 2],
        var: Var,
        live: usize,
        budget: &Budget,
    ) -> Limited<Formula> {
        let (field, divisor, mut rest) =
            (self.factors.field.clone(), self.factors.poly(low).clone(), self.factors.poly(high).clone());
        let (degree, lead) = divisor.coefficients_in(var).swap_remove(0);
        let shifted =
            |poly: &Poly, by: u32| poly.mul(&Poly::term(Monomial::power(var, by), 1), &field, budget);
        while let Some((top, coefficient)) =
            rest.coefficients_in(var).into_iter().next().filter(|it| it.0 >= degree)
        {
            rest = rest
                .mul(&lead, &field, budget)?
                .sub(&shifted(&coefficient, top - degree)?.mul(&divisor, &field, budget)?, &field);
        }
        let tail = divisor.sub(&shifted(&lead, degree)?, &field);
        let divided = self.extended(&system.without(high), vec![rest], vec![lead.clone()], live, budget)?;
        Ok(divided.plus(&self.extended(&system.without(low), vec![lead, tail], Vec::new(), live, budget)?))
    }

    /// Outside characteristic 2, a x^2 + b x + c has as many roots as y^2 = b^2 - 4ac where a is not zero,
    /// and a square can be taken out of the right side. `None` if that changes nothing.
    /// `var` occurs nowhere else.
    fn by_discriminant(
        &mut self,
        system: &System,
        equation: Id,
        var: Var,
        live: usize,
        budget: &Budget,
    ) -> Limited<Option<Formula>> {
        let (field, poly) = (self.factors.field.clone(), self.factors.poly(equation).clone());
        if field.frobenius_exponent() == Some(2) {
            return Ok(None);
        }
        let parts = poly.coefficients_in(var);
        let [c, b, a] = [0, 1, 2]
            .map(|exponent| parts.iter().find(|it| it.0 == exponent).map_or(Poly::ZERO, |it| it.1.clone()));
        let mut core = b
            .mul(&b, &field, budget)?
            .sub(&a.mul(&c, &field, budget)?.scaled(field.integer(&4.into()), &field), &field);
        let mut root = Poly::constant(1);
        for &id in &self.factors.factor(core.clone(), budget)?.factors {
            let factor = self.factors.poly(id);
            while let Some(quotient) = core.divide(&factor.mul(factor, &field, budget)?, &field, budget)? {
                (core, root) = (quotient, root.mul(factor, &field, budget)?);
            }
        }
        if b.is_zero() && a.degree() == 0 && root.degree() == 0 {
            return Ok(None);
        }
        let (rest, x) = (system.without(equation), Poly::variable(var));
        let square = x.mul(&x, &field, budget)?.sub(&core, &field);
        let square_root = self.extended(&rest, vec![square], vec![a.clone(), root.clone()], live, budget)?;
        let double_root = self.extended(&rest, vec![root], vec![a.clone()], live - 1, budget)?;
        let tail = b.mul(&x, &field, budget)?.add(&c, &field);
        let linear = self.extended(&rest, vec![a, tail], Vec::new(), live, budget)?;
        let two = Vec::from_iter((field.domain == Domain::AllFields).then(|| 2u8.into()));
        self.corrected(&two, square_root.plus(&double_root).plus(&linear), system, live, budget).map(Some)
    }
}

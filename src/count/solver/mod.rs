//! The symbolic part of counting: each rule trades a condition for smaller ones, exactly.

mod engines;

use std::cell::RefCell;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::grading::Scaling;
use super::pattern::Equalities;
use super::search::Search;
use super::{Point, Space, Tally, linear};
use crate::algebra::factor::split_monomial;
use crate::algebra::integers::combinatorics::power;
use crate::algebra::poly::coordinates::map_point;
use crate::algebra::{Field, Monomial, Poly, Span, Var};
use crate::budget::{Budget, Limited};
use crate::logic::{Claim, Clause, Condition};
use crate::policy::{capacity, choice, cost};

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Count,
    /// Count, but leave out long runs of the engines, and say what they would take.
    Forecast,
    /// Stop at the first point; the count then means nothing.
    Find,
}

#[derive(Clone, Default)]
pub struct Answer {
    pub count: Tally,
    pub point: Option<Point>,
}

impl Answer {
    fn counted(count: Tally) -> Answer {
        Answer { count, point: None }
    }

    fn found(point: Option<Point>) -> Answer {
        Answer { count: Tally::default(), point }
    }

    fn lift(self, lift: impl FnOnce(Point) -> Point) -> Answer {
        Answer { count: self.count, point: self.point.map(lift) }
    }
}

/// The shortcuts, named so that tests can see which ones an input took.
/// Keys of saved state in format 1 depend on their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    LinearEquations,
    Components,
    Cache,
    Equalities,
    Translations,
    Coordinates,
    Scaling,
    Symmetry,
    SolveEquation,
    Complement,
    Search,
    Sweep,
    Tuples,
}

impl Rule {
    fn description(self) -> &'static str {
        match self {
            Rule::LinearEquations => "solving linear equations",
            Rule::Components => "multiplying independent components",
            Rule::Cache => "reusing the count of a component",
            Rule::Equalities => "searching over equalities between variables",
            Rule::Translations => "dropping variables that a translation moves to zero",
            Rule::Coordinates => "changing to coordinates with shorter clauses",
            Rule::Scaling => "fixing one value in each orbit of a scaling",
            Rule::Symmetry => "finding a symmetry, so that one point stands for each orbit",
            Rule::SolveEquation => "solving an equation of degree 1 in a variable",
            Rule::Complement => "counting without some inequations, less their failures",
            Rule::Search => "searching by roots",
            Rule::Sweep => "sweeping 256 points at a time",
            Rule::Tuples => "searching by tables of masks",
        }
    }
}

pub struct Solver<'a> {
    field: &'a Field,
    dimension: usize,
    goal: Goal,
    budget: &'a Budget,
    /// Spaces up to this size go straight to an engine.
    pub small_space: f64,
    cache: RefCell<FxHashMap<Vec<Clause>, Answer>>,
    pub rules_used: RefCell<FxHashSet<Rule>>,
}

impl<'a> Solver<'a> {
    pub fn new(space: &'a Space, goal: Goal, budget: &'a Budget) -> Solver<'a> {
        let (cache, rules_used) = Default::default();
        let (field, dimension) = (&space.field, space.dimension);
        Solver { field, dimension, goal, budget, small_space: choice::SMALL_SPACE, cache, rules_used }
    }

    fn using(&self, rule: Rule) {
        if !self.budget.is_rationed() || self.goal == Goal::Forecast {
            tracing::debug!("counter: {}", rule.description());
        }
        self.rules_used.borrow_mut().insert(rule);
    }

    /// The points in a space of `live` variables that holds those of the condition. A point is
    /// zero wherever the condition is silent.
    pub fn solve(&self, condition: Condition, live: usize) -> Limited<Answer> {
        self.budget.spend(cost::subproblem(condition.size()))?;
        let condition = self.without_monomial_factors(condition.propagated(&Condition::default()))?;
        if condition.is_false() {
            return Ok(Answer::default());
        }
        let variables = condition.variables();
        let mut answer = if variables.is_empty() {
            let point = (self.goal == Goal::Find).then(|| vec![0; self.dimension]);
            Answer { count: Tally::of(1u8), point }
        } else if let Some(answer) = self.by_linear_equations(&condition, variables.len())? {
            answer
        } else {
            self.by_components(condition, &variables)?
        };
        answer.count = answer.count * Tally::Exact(power(self.field.q(), live - variables.len()));
        Ok(answer)
    }

    /// Splits x P != 0 in two, and cancels variables that are known not to vanish.
    fn without_monomial_factors(&self, condition: Condition) -> Limited<Condition> {
        let field = self.field;
        if field.is_gf2() {
            return Ok(condition);
        }
        let mut units: FxHashSet<Var> = FxHashSet::default();
        for literal in condition.units().filter(|literal| !literal.zero) {
            let (monomial, _) = split_monomial(literal.atom.poly().clone(), field);
            units.extend(monomial.powers().iter().map(|power| power.0));
        }
        if units.is_empty() {
            return Ok(condition);
        }
        let mut cancelled = condition.rewrite(field, |atom| {
            let (monomial, rest) = split_monomial(atom.poly().clone(), field);
            let kept: Monomial = monomial.restricted(|var| !units.contains(&var));
            (kept != monomial).then(|| rest.mul(&Poly::term(kept, 1), field, self.budget)).transpose()
        })?;
        for var in units.into_iter().sorted() {
            cancelled.require(Claim::nonzero(Poly::variable(var), field));
        }
        Ok(cancelled.propagated(&Condition::default()))
    }

    fn by_linear_equations(&self, condition: &Condition, live: usize) -> Limited<Option<Answer>> {
        let equations = condition.equations(self.field);
        let span = Span::of(equations.iter().filter(|equation| equation.degree() == 1), self.field);
        if span.rank() == 0 {
            return Ok(None);
        }
        self.using(Rule::LinearEquations);
        if span.contains_one() {
            return Ok(Some(Answer::default()));
        }
        let solved = span.solutions(self.field);
        let rest = condition.rewrite(self.field, |atom| {
            let touched = atom.variables().iter().any(|var| solved.contains_key(var));
            touched
                .then(|| atom.poly().substitute(|var| solved.get(&var), self.field, self.budget))
                .transpose()
        })?;
        Ok(Some(self.solve(rest, live - solved.len())?.lift(|point| map_point(&solved, &point, self.field))))
    }

    fn by_components(&self, condition: Condition, variables: &[Var]) -> Limited<Answer> {
        let mut linked = UnionFind::<Var>::new(self.dimension);
        let anchor = |clause: &Clause| clause.literals[0].atom.variables()[0];
        for clause in condition.iter() {
            for &var in clause.literals.iter().flat_map(|literal| literal.atom.variables()) {
                linked.union(anchor(clause), var);
            }
        }
        if variables.iter().map(|&var| linked.find(var)).all_equal() {
            return self.cached(condition, variables);
        }
        self.using(Rule::Components);
        let mut components: indexmap::IndexMap<Var, Condition> = Default::default();
        for clause in condition {
            components.entry(linked.find(anchor(&clause))).or_default().push(clause);
        }
        let mut whole = Answer { count: Tally::of(1u8), point: Some(vec![0; self.dimension]) };
        for component in components.into_values().sorted_by_key(Condition::size) {
            let variables = component.variables();
            let part = self.cached(component, &variables)?;
            if part.count.is_zero() && part.point.is_none() {
                return Ok(part);
            }
            whole.count = whole.count * part.count;
            whole.point = whole.point.zip(part.point).map(|(mut whole, part)| {
                variables.iter().for_each(|&var| whole[var as usize] = part[var as usize]);
                whole
            });
        }
        Ok(whole)
    }

    fn cached(&self, condition: Condition, variables: &[Var]) -> Limited<Answer> {
        if condition.len() > capacity::CACHED_CLAUSES {
            return self.connected(&condition, variables);
        }
        let key: Vec<Clause> = condition.iter().cloned().sorted().collect();
        if let Some(answer) = self.cache.borrow().get(&key) {
            self.using(Rule::Cache);
            return Ok(answer.clone());
        }
        let answer = self.connected(&condition, variables)?;
        let mut cache = self.cache.borrow_mut();
        if cache.len() < capacity::CACHED_COMPONENTS {
            cache.insert(key, answer.clone());
        }
        Ok(answer)
    }

    fn connected(&self, condition: &Condition, variables: &[Var]) -> Limited<Answer> {
        let (field, live) = (self.field, variables.len());
        if live == 1 || f64::from(field.q()).powi(live as i32) <= self.small_space {
            return self.by_engine(condition, live, false);
        }
        if let Some(pattern) = Equalities::recognise(condition, variables, field) {
            self.using(Rule::Equalities);
            return match self.goal {
                Goal::Count | Goal::Forecast => {
                    self.run(Rule::Equalities, condition, 0.0, &|it| pattern.count(it))
                }
                Goal::Find => pattern.find(self.dimension, self.budget).map(Answer::found),
            };
        }
        if self.goal == Goal::Find
            && condition.len() < choice::PROBED_CLAUSES
            && let Some(point) =
                Search::new(condition, field, self.budget)?.probe(self.dimension, self.budget)?
        {
            return Ok(Answer::found(Some(point)));
        }
        let idle = linear::idle_variables(condition, variables, field, self.budget)?;
        if !idle.is_empty() {
            self.using(Rule::Translations);
            return self.solve(condition.assign(|var| idle.contains(&var).then_some(0), field)?, live);
        }
        if let Some((change, sparser)) = linear::sparser_coordinates(condition, field, self.budget)? {
            self.using(Rule::Coordinates);
            return Ok(self.solve(sparser, live)?.lift(|point| change.old_point(&point, field)));
        }
        if let Some(scaling) = Scaling::find(condition, variables, field, self.budget)? {
            return self.by_scaling(condition, live, &scaling);
        }
        if let Some(answer) = self.by_solving_an_equation(condition, live)? {
            return Ok(answer);
        }
        self.by_engine(condition, live, true)
    }

    /// Adds up disjoint cases, or stops at the first that has a point.
    fn sum(&self, cases: impl Iterator<Item = Limited<Answer>>) -> Limited<Answer> {
        let mut total = Tally::default();
        for case in cases {
            let case = case?;
            if case.point.is_some() {
                return Ok(case);
            }
            total = total + case.count;
        }
        Ok(Answer::counted(total))
    }

    fn by_scaling(&self, condition: &Condition, live: usize, scaling: &Scaling) -> Limited<Answer> {
        self.using(Rule::Scaling);
        self.sum(scaling.orbits(self.field).map(|(value, size)| {
            let slice = condition.assign(|var| (var == scaling.var).then_some(value), self.field)?;
            let mut answer = self.solve(slice, live - 1)?;
            answer.count = answer.count * Tally::of(size);
            answer.point.iter_mut().for_each(|point| point[scaling.var as usize] = value);
            Ok(answer)
        }))
    }

    /// For an equation a x + b = 0: either a is not zero and x = -b/a, or a = b = 0.
    fn by_solving_an_equation(&self, condition: &Condition, live: usize) -> Limited<Option<Answer>> {
        let field = self.field;
        if field.q() < choice::SOLVED_FROM_ORDER {
            return Ok(None);
        }
        let atoms = condition.atoms();
        let growth = |var: Var| atoms.iter().map(|atom| atom.poly().degree_in(var)).max().unwrap_or(0);
        let options = condition.units().filter(|literal| literal.zero).flat_map(|literal| {
            let parts =
                move |&var: &Var| literal.atom.poly().linear_in(var).map(|(a, b)| (literal, var, a, b));
            literal.atom.variables().iter().filter_map(parts)
        });
        let blow_up =
            |var, a: &Poly, b: &Poly| ((a.len() + b.len()) as f64).powi(growth(var).min(64) as i32) as u64;
        let best = options.min_by_key(|(_, var, a, b)| (a.degree(), blow_up(*var, a, b)));
        let Some((equation, var, a, b)) =
            best.filter(|(_, var, a, b)| blow_up(*var, a, b) <= choice::SUBSTITUTION_GROWTH)
        else {
            return Ok(None);
        };
        self.using(Rule::SolveEquation);
        let numerator = b.clone().negated(field);
        let generic = || {
            let rest = condition.rewrite(field, |atom| {
                let fraction = || atom.poly().substitute_fraction(var, (&numerator, &a), field, self.budget);
                atom.variables().contains(&var).then(fraction).transpose()
            })?;
            Ok(self.solve(rest.with(Claim::nonzero(a.clone(), field)), live - 1)?.lift(|mut point| {
                point[var as usize] = field.div(numerator.evaluate(&point, field), a.evaluate(&point, field));
                point
            }))
        };
        let degenerate = || {
            let rest: Condition =
                condition.iter().filter(|it| it.as_unit() != Some(equation)).cloned().collect();
            self.solve(rest.with(Claim::zero(a.clone(), field)).with(Claim::zero(b.clone(), field)), live)
        };
        self.sum(std::iter::once_with(generic).chain(std::iter::once_with(degenerate))).map(Some)
    }
}

//! Conditions: lists of clauses that must all hold, each kept in normal form.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Claim, Clause, Literal};
use crate::algebra::{Elem, Field, Poly, Var};
use crate::budget::Limited;

/// Distinct clauses that must all hold. One that cannot is [`Clause::FALSE`] alone.
#[derive(Clone, Debug, Default)]
pub struct Condition(IndexSet<Clause, FxBuildHasher>);

impl Condition {
    pub fn never() -> Condition {
        [Clause::FALSE].into_iter().collect()
    }

    /// Whether it is false on its face; a condition may have no point without that.
    pub fn is_false(&self) -> bool {
        self.0.first().is_some_and(|clause| clause.literals.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn size(&self) -> usize {
        self.iter().map(Clause::size).sum()
    }

    pub fn iter(&self) -> indexmap::set::Iter<'_, Clause> {
        self.0.iter()
    }

    pub fn contains(&self, clause: &Clause) -> bool {
        self.0.contains(clause)
    }

    pub fn holds(&self, point: &[Elem], field: &Field) -> bool {
        self.iter().all(|clause| clause.holds(point, field))
    }

    pub fn sorted(mut self) -> Condition {
        self.0.sort_unstable();
        self
    }

    pub fn units(&self) -> impl Iterator<Item = &Literal> {
        self.iter().filter_map(Clause::as_unit)
    }

    /// The polynomials that some clause says are zero.
    pub fn equations(&self, field: &Field) -> Vec<Poly> {
        self.units().filter_map(|literal| literal.as_equation(field)).collect()
    }

    /// Each atom once, in order of appearance.
    pub fn atoms(&self) -> IndexSet<&Atom, FxBuildHasher> {
        self.iter().flat_map(|clause| &clause.literals).map(|literal| &literal.atom).collect()
    }

    /// Ascending.
    pub fn variables(&self) -> Vec<Var> {
        Condition::variables_of(self.iter())
    }

    pub fn variables_of<'c>(clauses: impl Iterator<Item = &'c Clause>) -> Vec<Var> {
        let mut occurs = Vec::new();
        for variables in clauses.flat_map(|clause| &clause.literals).map(|it| it.atom.variables()) {
            occurs.resize(occurs.len().max(variables.last().map_or(0, |&var| var as usize + 1)), false);
            variables.iter().for_each(|&var| occurs[var as usize] = true);
        }
        occurs.into_iter().positions(|it| it).map(|var| var as Var).collect()
    }

    /// Adds a clause that is in normal form already.
    pub fn push(&mut self, clause: Clause) {
        if clause.literals.is_empty() {
            self.0.clear();
        }
        if !self.is_false() {
            self.0.insert(clause);
        }
    }

    pub fn require(&mut self, claim: Claim) {
        self.require_at_least(1, [claim]);
    }

    /// Adds "at least `need` of these hold", in normal form.
    pub fn require_at_least(&mut self, mut need: usize, claims: impl IntoIterator<Item = Claim>) {
        let mut literals = Vec::new();
        for claim in claims {
            match claim {
                Claim::Known(holds) => need = need.saturating_sub(holds.into()),
                Claim::Open(literal) => literals.push(literal),
            }
        }
        if need > 0 {
            self.require_literals(need, literals);
        }
    }

    fn require_literals(&mut self, mut need: usize, mut literals: Vec<Literal>) {
        literals.sort_unstable();
        let mut weighted: Vec<(usize, Literal)> = Vec::new();
        for literal in literals {
            match weighted.last_mut().filter(|last| last.1.atom == literal.atom) {
                Some((weight, last)) if last.zero == literal.zero => *weight += 1,
                // Of a literal and its opposite exactly one holds.
                Some((weight @ 1.., _)) => (*weight, need) = (*weight - 1, need.saturating_sub(1)),
                _ => weighted.push((1, literal)),
            }
            weighted.pop_if(|last| last.0 == 0);
        }
        self.require_weighted(need, weighted);
    }

    fn require_weighted(&mut self, mut need: usize, mut weighted: Vec<(usize, Literal)>) {
        while need > 0 {
            weighted.iter_mut().for_each(|entry| entry.0 = entry.0.min(need));
            let total: usize = weighted.iter().map(|entry| entry.0).sum();
            let Some(slack) = total.checked_sub(need) else { return self.push(Clause::FALSE) };
            if weighted.iter().all(|entry| entry.0 <= slack) {
                let common = weighted.iter().fold(0, |common, entry| num_integer::gcd(common, entry.0));
                let repeats =
                    weighted.into_iter().flat_map(|(weight, it)| std::iter::repeat_n(it, weight / common));
                return self.push(Clause { need: need.div_ceil(common), literals: repeats.collect() });
            }
            for (weight, forced) in weighted.extract_if(.., |entry| entry.0 > slack) {
                self.push(Clause { need: 1, literals: vec![forced] });
                need = need.saturating_sub(weight);
            }
        }
    }

    /// This condition and the other.
    pub fn and(&self, other: &Condition) -> Condition {
        self.iter().chain(other.iter()).cloned().collect()
    }

    /// This condition where some variables have given values.
    pub fn fixing(mut self, values: impl IntoIterator<Item = (Var, Elem)>, field: &Field) -> Condition {
        values.into_iter().for_each(|(var, value)| self.require(Claim::equals(var, value, field)));
        self
    }

    /// This condition where `clause` fails.
    pub fn and_not(&self, clause: &Clause) -> Condition {
        let mut both = self.clone();
        let opposites = clause.literals.iter().map(|literal| Claim::Open(literal.negated()));
        both.require_at_least((clause.literals.len() + 1).saturating_sub(clause.need), opposites);
        both
    }

    /// A condition that holds where this one does, and wherever a literal of `case` fails.
    pub fn only_where(&self, case: &[Literal]) -> Condition {
        let mut guarded = Condition::default();
        for clause in self.iter() {
            let excuses = case.iter().flat_map(|it| std::iter::repeat_n(it.negated().claim(), clause.need));
            guarded.require_at_least(clause.need, clause.literals.iter().map(Literal::claim).chain(excuses));
        }
        guarded
    }

    /// The given variables, and all that the clauses of this condition tie to them. Ascending.
    pub fn tied_to(&self, mut variables: Vec<Var>) -> Vec<Var> {
        let mut scopes = self.iter().map(Clause::variables).collect_vec();
        loop {
            variables.sort_unstable();
            variables.dedup();
            let touches = |scope: &mut Vec<Var>| scope.iter().any(|var| variables.binary_search(var).is_ok());
            let reached = scopes.extract_if(.., touches).concat();
            if reached.is_empty() {
                return variables;
            }
            variables.extend(reached);
        }
    }

    /// This condition and one more literal.
    pub fn with(&self, claim: Claim) -> Condition {
        let mut both = self.clone();
        both.require(claim);
        both
    }

    /// Replaces each atom, once, by a polynomial that is zero where it is; `None` keeps it.
    pub fn rewrite(
        &self,
        field: &Field,
        mut image: impl FnMut(&Atom) -> Limited<Option<Poly>>,
    ) -> Limited<Condition> {
        let mut images: FxHashMap<&Atom, Claim> = FxHashMap::default();
        for atom in self.atoms() {
            images.extend(image(atom)?.map(|poly| (atom, Claim::zero(poly, field))));
        }
        let mut rewritten = Condition::default();
        for clause in self.iter() {
            if clause.literals.iter().all(|literal| !images.contains_key(&literal.atom)) {
                rewritten.push(clause.clone());
                continue;
            }
            let claim = |literal: &Literal| match images.get(&literal.atom) {
                Some(is_zero) if literal.zero => is_zero.clone(),
                Some(is_zero) => is_zero.negated(),
                None => literal.claim(),
            };
            rewritten.require_at_least(clause.need, clause.literals.iter().map(claim));
        }
        Ok(rewritten)
    }

    /// Whether a permutation of the variables permutes the clauses.
    pub fn is_kept_by(&self, image: impl Fn(Var) -> Var, field: &Field) -> bool {
        self.is_kept_by_map(|poly| poly.renamed(&image, field), field)
    }

    /// Whether a one-to-one map of the polynomials permutes the clauses.
    pub fn is_kept_by_map(&self, image: impl Fn(&Poly) -> Poly, field: &Field) -> bool {
        let moved = self.rewrite(field, |atom| Ok(Some(image(atom.poly()))));
        moved.is_ok_and(|moved| moved.len() == self.len() && moved.iter().all(|clause| self.contains(clause)))
    }

    /// The coefficients of all atoms.
    pub fn renamed(&self, rename: impl Fn(Var) -> Var, field: &Field) -> Limited<Condition> {
        self.rewrite(field, |atom| Ok(Some(atom.poly().renamed(&rename, field))))
    }

    pub fn constants(&self) -> Vec<Elem> {
        self.atoms().iter().flat_map(|atom| atom.poly().terms()).map(|term| term.1).unique().collect()
    }

    /// This condition over a field that its coefficients map to.
    pub fn carried(&self, from: &Field, to: &Field) -> Limited<Condition> {
        self.rewrite(to, |atom| Ok(Some(atom.poly().carried(from, to))))
    }

    /// Gives values to some of the variables.
    pub fn assign(&self, value_of: impl Fn(Var) -> Option<Elem>, field: &Field) -> Limited<Condition> {
        self.rewrite(field, |atom| {
            let touched = atom.variables().iter().any(|&var| value_of(var).is_some());
            Ok(touched.then(|| atom.poly().assign(&value_of, field)))
        })
    }

    /// Settles, in every clause, the literals that a one-literal clause of `self` or `given` decides.
    pub fn propagated(mut self, given: &Condition) -> Condition {
        loop {
            let units = || given.units().chain(self.units());
            let known: FxHashMap<&Atom, bool> = units().map(|unit| (&unit.atom, unit.zero)).collect();
            if units().any(|unit| known[&unit.atom] != unit.zero) {
                return Condition::never();
            }
            let is_affected = |clause: &Clause| {
                clause.literals.len() > 1 && clause.literals.iter().any(|it| known.contains_key(&it.atom))
            };
            if known.is_empty() || !self.iter().any(is_affected) {
                return self;
            }
            let claim =
                |it: &Literal| known.get(&it.atom).map_or(it.claim(), |&zero| Claim::Known(zero == it.zero));
            let mut next = Condition::default();
            for clause in self.iter() {
                match is_affected(clause) {
                    true => next.require_at_least(clause.need, clause.literals.iter().map(claim)),
                    false => next.push(clause.clone()),
                }
            }
            self = next;
        }
    }
}

impl Extend<Clause> for Condition {
    fn extend<I: IntoIterator<Item = Clause>>(&mut self, clauses: I) {
        clauses.into_iter().for_each(|clause| self.push(clause));
    }
}

impl FromIterator<Clause> for Condition {
    fn from_iter<I: IntoIterator<Item = Clause>>(clauses: I) -> Condition {
        let mut condition = Condition::default();
        condition.extend(clauses);
        condition
    }
}

impl IntoIterator for Condition {
    type Item = Clause;
    type IntoIter = indexmap::set::IntoIter<Clause>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

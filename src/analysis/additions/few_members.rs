//! The best members of each part, up to symmetry, where they are few enough to stand for their condition.
//! A symmetry is taken only after it was seen to permute them.

use super::Additions;
use super::list_symmetries::{by_indices, of_lists};
use super::orbits::{Change, Orbits};
use super::range_symmetries::{exchanges, of_exponents};
use crate::algebra::spelling::arrays::Array;
use crate::algebra::symmetry::Symmetry;
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::count::Count;
use crate::policy::{allowance, capacity, cost};
use crate::report::statement::Stated;
use crate::report::{Classes, Clause, Report, printed_length};
use crate::split::{Case, Level, Part, Symmetries};

/// So many members are listed one by one, if they are polynomials or have few values between them.
const LISTED_SINGLY: usize = 16;
const SHORT_LIST: usize = 64;

/// A condition of so few characters is left as it is, unless the members are polynomials.
const SHORT_CONDITION: usize = 160;

/// So many of the best levels of integer parameters are sorted into orbits.
const LEVELS_OF_RANGES: usize = 6;

/// The characters of the clauses of a level or a requirement, in the form that the report has of them.
fn length(stated: &Option<Stated>, clauses: Option<&Vec<Clause>>) -> usize {
    match (stated.as_ref().and_then(|it| it.all_of.as_ref()), clauses) {
        (Some(statements), _) => printed_length(statements),
        (None, Some(clauses)) => clauses.iter().flat_map(|it| &it.of).map(|it| it.len() + 2).sum(),
        (None, None) => usize::MAX,
    }
}

impl Additions<'_> {
    pub(super) fn few_members(&self, report: &mut Report) -> Limited<()> {
        let (family, found) = (self.analysis.family, &self.driver.found);
        if !family.ring().domain.is_listed() || family.parameters.is_empty() {
            return Ok(());
        }
        let is_always_wanted = Wording::new(family).has_polynomials() || family.ranges.is_some();
        let whole = (self.analysis.options.cases.is_empty())
            .then_some((&mut report.conditions, &mut report.requirement));
        let cases = report.cases.iter_mut().map(|it| (&mut it.conditions, &mut it.requirement));
        for (part, (levels, requirement)) in found.parts.iter().zip(whole.into_iter().chain(cases)) {
            // Integers have no clauses but their lists, so their lower levels are sorted too.
            let best =
                levels.iter_mut().rev().take(if family.ranges.is_some() { LEVELS_OF_RANGES } else { 1 });
            let of_levels = best.map(|it| {
                (
                    it.at_least,
                    length(&it.stated, it.restated.as_ref().or(it.all_of.as_ref())),
                    &mut it.few_members,
                )
            });
            let of_requirement = requirement.iter_mut().map(|it| {
                let exceptions = it.but_not.iter().flatten().map(|list| length(&None, Some(list))).sum();
                (1, length(&it.stated, it.all_of.as_ref()).saturating_add(exceptions), &mut it.few_members)
            });
            for (grade, length, few) in of_levels.chain(of_requirement) {
                let node = found.tree.reaching(part, grade).flatten().filter(|&it| it != part.root);
                if let Some(node) = node.filter(|_| is_always_wanted || length > SHORT_CONDITION) {
                    let list = |it: &Budget| {
                        self.up_to_symmetry(part, &found.tree[node], found.tree.level(node), it)
                    };
                    *few = self
                        .budget
                        .attempt(allowance::FEW_MEMBERS / found.parts.len() as u64, list)?
                        .flatten();
                    tracing::info!("looked for a short list of members");
                }
            }
        }
        Ok(())
    }

    fn up_to_symmetry(
        &self,
        part: &Part,
        case: &Case,
        level: &Level,
        budget: &Budget,
    ) -> Limited<Option<Classes>> {
        let (family, wording) = (self.analysis.family, Wording::new(self.analysis.family));
        let (arrays, dimension) = (Array::among(&family.parameters), family.parameters.len());
        let count = match (&case.members, &level.list) {
            (_, Some(list)) if !list.is_whole() => None,
            (Some(Count::Number(count)), _) => usize::try_from(count).ok(),
            (_, Some(list)) => list.members.try_into().ok(),
            (_, None) => Some(capacity::FEW_MEMBERS),
        };
        let Some(mut limit) = count.filter(|&it| it <= capacity::FEW_MEMBERS) else { return Ok(None) };
        let most = if wording.has_polynomials() { capacity::FEW_POLYNOMIALS } else { capacity::FEW_ORBITS };
        let of_the_family = self.symmetries(part, budget)?;
        let exchanges = family.ranges.iter().flat_map(|it| exchanges(&it.grid));
        let mut candidates = of_lists(&arrays, dimension).chain(of_the_family).chain(exchanges).peekable();
        if candidates.peek().is_none() && family.ranges.is_none() {
            if case.members.is_some() && limit > most {
                return Ok(None);
            }
            limit = limit.min(most);
        }
        let mut points = self.members_of(level, limit + 1, true, budget)?;
        budget.spend(cost::pass(3 * points.len()))?;
        if points.is_empty() || points.len() > limit {
            return Ok(None);
        }
        family.ring().sort_as_written(&mut points);
        let (mut orbits, mut symmetries, mut are_cyclotomic) = (Orbits::new(&points), Vec::new(), false);
        let is_long = points.len() > LISTED_SINGLY
            || (!wording.has_polynomials() && points.len() * dimension > SHORT_LIST);
        let mut take = |name: String, change: Change, is_cyclotomic: bool| {
            budget.spend(cost::pass(3 * dimension))?;
            // It must save more characters in the list than its name takes.
            let pays = is_cyclotomic
                || (is_long && !are_cyclotomic && name.len() < orbits.count / 2 * (3 * dimension + 2));
            if pays && orbits.would_join(change, budget)? && orbits.join(change, budget)?.is_some() {
                are_cyclotomic = is_cyclotomic && symmetries.is_empty();
                symmetries.push(name);
            }
            Ok(())
        };
        for symmetry in candidates.take_while(|_| is_long) {
            let name =
                by_indices(&symmetry, &arrays, &wording).unwrap_or_else(|| wording.symmetry(&symmetry));
            take(name, &|it| Some(symmetry.apply(it, family.ring())), false)?;
        }
        if let Some(ranges) = &family.ranges {
            for affine in of_exponents(family, ranges, &points) {
                take(
                    affine.name(&family.parameters),
                    &|it| affine.apply(it, &ranges.grid),
                    affine.is_cyclotomic,
                )?;
            }
        }
        let is_few = orbits.count <= most;
        Ok(is_few.then(|| Classes {
            at_least: None,
            symmetries,
            orbits: orbits.told(&wording),
            by_checks: false,
            are_cyclotomic,
        }))
    }

    /// Those of the family's symmetries that show at a glance.
    fn symmetries(&self, part: &Part, budget: &Budget) -> Limited<Vec<Symmetry>> {
        let (family, moves_places) = (self.analysis.family, !self.driver.found.question.names_places());
        let find = |budget: &Budget| {
            let problem = family.problem(&part.literals, budget)?;
            Symmetries::find(family, &part.literals, Some(&problem), moves_places, budget)
        };
        let found = budget.attempt(allowance::FEW_MEMBERS / 4, find)?;
        found
            .map_or_else(|| Symmetries::find(family, &part.literals, None, moves_places, budget), Ok)
            .map(|it| it.generators())
    }
}

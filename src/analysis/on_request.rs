//! The parts of a report that are added on request: members, the map, and why one member falls short.

use itertools::Itertools;

use super::{Options, Wording};
use crate::algebra::field::TABLE_LIMIT;
use crate::algebra::{Domain, Elem};
use crate::budget::{Budget, Limited};
use crate::code::Code;
use crate::count::Point;
use crate::family::Family;
use crate::family::{Form, Property};
use crate::logic::Condition;
use crate::policy::{allowance, capacity};
use crate::report::{Classes, Explanation, Listing, Map, Orbit, Report, RowSpace};
use crate::split::{Findings, Outcome, Problem, Settings, Splitter, Symmetries, each_member, member};

/// The map covers this many values of each parameter.
const MAP_SIDE: usize = 256;

pub struct OnRequest<'a> {
    pub family: &'a Family,
    pub options: &'a Options,
    pub found: &'a Findings,
    /// One for each part.
    pub splitters: &'a [Splitter<'a>],
    pub budget: &'a Budget,
}

impl OnRequest<'_> {
    /// The distance that is asked about, or the best; 0 for a requirement.
    fn level_wanted(&self, report: &Report) -> Option<usize> {
        if self.family.requirement.is_some() {
            Some(0)
        } else {
            self.options.at_least.or(report.bounds.as_ref().map(|bounds| bounds.some_at_least))
        }
    }

    /// Up to `limit` of the members of that level from each part, sorted. `None` if the level is not known.
    fn members(&self, at_least: usize, limit: usize) -> Limited<Option<Vec<Point>>> {
        let (tree, field, mut points) = (&self.found.tree, &self.family.field, Vec::new());
        self.budget.announce("listing members".into());
        for (part, splitter) in self.found.parts.iter().zip(self.splitters) {
            let (levels, frame, start) = (tree.levels(part), &splitter.frame, points.len());
            let reaching = levels
                .iter()
                .find(|&&node| *tree[node].distances.start() >= at_least)
                .and_then(|&node| tree[node].level.as_ref());
            let level = match (&part.outcome, reaching, &part.pending) {
                (Some(outcome), ..) => &outcome.all_of,
                _ if self.family.requirement.is_some() => return Ok(None),
                (_, Some(level), _) => level,
                (_, None, Some((t, level))) if *t == at_least => level,
                _ if levels.last().is_some_and(|&tip| *tree[tip].distances.end() < at_least) => continue,
                _ => return Ok(None),
            };
            if let Some(roll) = &level.roll {
                points.extend(roll.points(field).take(limit));
                continue;
            }
            let whole = part
                .outcome
                .clone()
                .unwrap_or_else(|| Outcome { all_of: level.clone(), ..Outcome::default() });
            for region in whole.regions(&frame.assumed) {
                let mut take = |point: &[Elem]| {
                    points.push(frame.change.old_point(point, field));
                    points.len() - start < limit
                };
                match self.family.has_unexpanded_assumptions()
                    || (limit > capacity::LISTED_VALUES && field.is_small())
                {
                    true => each_member(self.family, &region, self.budget, &mut take)?,
                    false => {
                        _ = frame.space.list(&region, limit, self.budget)?.iter().all(|point| take(point))
                    }
                }
                if points.len() - start >= limit {
                    break;
                }
            }
        }
        points.sort_by_cached_key(|point| point.iter().map(|&value| field.rank(value)).collect_vec());
        Ok(Some(points))
    }

    pub fn list(&self, report: &mut Report) -> Limited<()> {
        let (wanted, wording) = (self.options.members, Wording::new(self.family));
        let Some(at_least) = self.level_wanted(report).filter(|_| wanted > 0) else { return Ok(()) };
        let Some(points) = self.members(at_least, wanted.saturating_add(1))? else { return Ok(()) };
        report.listing = Some(Listing {
            at_least,
            all: points.len() <= wanted,
            members: points.iter().take(wanted).map(|point| wording.member(point)).collect(),
        });
        Ok(())
    }

    pub fn classes(&self, report: &mut Report) -> Limited<()> {
        let (family, budget, wording) = (self.family, self.budget, Wording::new(self.family));
        let Some(at_least) = self.level_wanted(report).filter(|_| self.options.classes) else {
            return Ok(());
        };
        let too_many = || budget.refuse("--classes sorts at most 2^21 members; fix a parameter with --set");
        let points = self
            .members(at_least, capacity::KEPT_MEMBERS + 1)?
            .filter(|it| it.len() <= capacity::KEPT_MEMBERS)
            .ok_or_else(too_many)?;
        let problem = budget.attempt(allowance::expanding(family.program.most_factors()), |budget| {
            Problem::plain(family, &[], budget)
        })?;
        let moves_places =
            !family.requirement.iter().flat_map(|it| it.properties()).any(Property::names_places);
        let generators = Symmetries::find(family, &[], problem.as_ref(), moves_places, budget)?.generators();
        let (mut unseen, mut orbits) = (points.iter().collect::<rustc_hash::FxHashSet<_>>(), Vec::new());
        for first in &points {
            let (mut pending, mut size) = (Vec::from_iter(unseen.take(first)), 0usize);
            while let Some(point) = pending.pop() {
                budget.spend(crate::policy::cost::pass(generators.len()))?;
                pending
                    .extend(generators.iter().filter_map(|it| unseen.take(&it.apply(point, &family.field))));
                size += 1;
            }
            orbits
                .extend((size > 0).then(|| Orbit { member: wording.member(first), size: size.to_string() }));
        }
        let symmetries = generators.iter().map(|it| wording.symmetry(it)).collect();
        report.classes =
            Some(Classes { at_least: family.requirement.is_none().then_some(at_least), symmetries, orbits });
        Ok(())
    }

    /// The span of dependent rows, and the other branch number.
    pub fn of_single_code(&self, report: &mut Report) -> Limited<()> {
        let (Family { form, measure, is_layer, field, .. }, budget) = (self.family, self.budget);
        let could_be_a_layer = matches!(form, Form::Generator(_))
            && form.n() == 2 * form.k()
            && form.is_systematic()
            && field.domain != Domain::Z4;
        let distance =
            report.distance.as_ref().map(|it| it.min).filter(|&it| {
                self.family.parameters.is_empty() && (it == 0 || *is_layer || could_be_a_layer)
            });
        let Some(distance) = distance else { return Ok(()) };
        let code = self.family.member(&[], budget)?;
        let Some(span) = code.span() else { return Ok(()) };
        let distance_of = |linear, budget: &Budget| {
            member::distance(&Code::of_linear(linear, *measure), 0, usize::MAX, budget)
        };
        if distance == 0 {
            let distance =
                (span.k() + span.torsion.len() > 0).then(|| distance_of(span.clone(), budget)).transpose()?;
            report.row_space = Some(RowSpace {
                k: span.k(),
                distance,
                of_order_two: (field.domain == Domain::Z4).then_some(span.torsion.len()),
            });
        } else if measure.goes_by_support() && measure.width() * (distance - 1) == span.r() {
            // The dual of an MDS code is MDS. Lee's distance has no such rule.
            report.dual_distance = is_layer.then_some(span.k() / measure.width() + 1);
        } else {
            let steps =
                if *is_layer { allowance::OTHER_BRANCH_NUMBER } else { allowance::UNASKED_BRANCH_NUMBER };
            report.dual_distance = budget
                .attempt(steps, |it| distance_of(span.dual(), it))?
                .filter(|&dual| *is_layer || dual != distance);
        }
        Ok(())
    }

    pub fn map(&self, report: &mut Report) -> Limited<()> {
        let (tree, field, assumed) = (&self.found.tree, &self.family.field, self.family.assumed());
        if !self.options.map
            || self.family.parameters.len() != 2
            || report.distance.is_none()
            || !field.domain.is_listed()
            || self.family.has_unexpanded_assumptions()
        {
            return Ok(());
        }
        let cases = tree.root().map(|root| tree.below(root)).unwrap_or_default();
        if cases.into_iter().flat_map(|node| &tree[node].level).any(|level| {
            level.is_unwritten || (level.roll.is_some() && level.shown.len() > capacity::LISTED_VALUES)
        }) {
            return Ok(());
        }
        let distance = |point: [Elem; 2]| {
            tree.leaf_of(&point, field).filter(|_| assumed.holds(&point, field))?.distance()
        };
        let axis = (0..field.q().min(TABLE_LIMIT))
            .k_smallest_by_key(MAP_SIDE, |&value| field.rank(value))
            .collect_vec();
        let row = |&first: &Elem| {
            self.budget.check().map(|()| axis.iter().map(|&second| distance([first, second])).collect())
        };
        report.map = Some(Map {
            values: self.family.notation().elements(&axis),
            distances: axis.iter().map(row).try_collect()?,
        });
        Ok(())
    }

    /// For one member of a larger family: the first clause of the next level that it fails.
    pub fn explain(&self, report: &mut Report) -> Limited<()> {
        let Some(origin) = self.family.origin.as_ref().filter(|origin| !origin.values.is_empty()) else {
            return Ok(());
        };
        let Some(point) = origin.values.iter().copied().collect::<Option<Vec<Elem>>>() else { return Ok(()) };
        let Some(distance) = report.distance.as_ref().map(|distance| distance.min) else { return Ok(()) };
        let Some(at_least) = self.options.at_least.or(Some(distance + 1)).filter(|&t| t > distance) else {
            return Ok(());
        };
        let mut whole = Family::clone(&origin.family);
        whole.generator.clone_from(&self.family.generator);
        let condition = self.budget.attempt(
            if whole.field.domain == Domain::Z4 { 0 } else { allowance::EXPLANATION },
            |budget| {
                if at_least > whole.shape().ceiling() {
                    return Ok(Condition::never());
                }
                budget.spend(1)?;
                let (problem, settings) = (
                    std::sync::OnceLock::new(),
                    Settings { method: crate::split::Method::Clauses, ..self.options.settings() },
                );
                let mut splitter = Splitter::new(&whole, 0, &[], &problem, settings);
                let assumed = &splitter.prepare(budget)?.assumed;
                splitter.afford_level(at_least, budget)?;
                Ok(splitter.level(at_least, assumed, budget)?.shown)
            },
        )?;
        let first_to_fail = |condition: &Condition| {
            let failing = condition.iter().find(|clause| !clause.holds(&point, &whole.field)).cloned();
            failing
                .ok_or_else(|| self.budget.fault("a member meets the condition of a distance that it lacks"))
        };
        let failing = condition.as_ref().map(first_to_fail).transpose()?;
        report.explanation =
            Some(Explanation { at_least, fails: failing.map(|clause| Wording::new(&whole).clause(&clause)) });
        Ok(())
    }
}

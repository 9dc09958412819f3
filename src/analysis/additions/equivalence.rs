//! Members with sparse checks, sorted by whether a permutation of the places makes their checks the same.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Additions;
use super::orbits::Orbits;
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::code::StandardForm;
use crate::count::Point;
use crate::family::{Family, Member};
use crate::policy::{allowance, capacity};
use crate::report::Report;

/// So many members get their forms at once.
const BATCH: usize = 256;

/// Joins the points whose codes share a standard form.
pub fn join_equivalent(
    family: &Family,
    points: &[Point],
    orbits: &mut Orbits,
    budget: &Budget,
) -> Limited<()> {
    let (mut heads, mut member, mut entries) = (FxHashMap::default(), Member::new(family), 0);
    for (batch, part) in points.chunks(BATCH).enumerate() {
        let first_form = |member: &mut Member, point: &Point| {
            let code = member.move_to(point, budget)?.code(budget)?;
            code.checked.as_ref().map(|it| it.first_form(budget)).transpose()
        };
        let forms: Vec<_> =
            part.par_iter().map_init(|| Member::new(family), first_form).collect::<Limited<_>>()?;
        for (at, form) in (batch * BATCH..).zip(forms) {
            if let Some(&head) = form.as_ref().and_then(|it| heads.get(it)) {
                orbits.join_two(head, at);
            } else if let Some(checked) = &member.move_to(&points[at], budget)?.code(budget)?.checked {
                let mut take = |form: StandardForm| {
                    let size = form.entries();
                    let head = *heads.entry(form).or_insert_with(|| {
                        entries += size;
                        at
                    });
                    orbits.join_two(head, at);
                    entries < capacity::REMEMBERED_ENTRIES
                };
                checked.standard_forms(&mut take, budget)?;
            }
            if entries >= capacity::REMEMBERED_ENTRIES {
                return Err(budget
                    .refuse("the members fall into too many orbits to hold; fix a parameter with --set"));
            }
        }
    }
    Ok(())
}

impl Additions<'_> {
    /// The best members of each dimension, by one of each orbit.
    pub(super) fn best_of_each_dimension(&self, report: &mut Report) -> Limited<()> {
        let (family, found) = (self.analysis.family, self.driver.found.by_dimension().unwrap_or_default());
        let rows = report
            .by_dimension
            .iter_mut()
            .filter(|_| !family.parameters.is_empty() && family.has_sparse_checks());
        let best = rows.flat_map(|all| all.chunk_by_mut(|a, b| a.k == b.k)).filter_map(<[_]>::last_mut);
        let effort = self.budget.metered();
        for row in best.filter(|it| it.k > 0) {
            let parts = found.iter().filter(|it| (it.dimension.k, it.grade) == (row.k, row.distance));
            let lists = parts.map(|it| it.list.as_ref()?.all(capacity::FEW_MEMBERS, family.ring()));
            let Some(mut points) = lists.collect::<Option<Vec<_>>>().map(|all| all.concat()) else {
                continue;
            };
            self.budget.announce(format!("k = {}: sorting the best members into orbits", row.k));
            family.ring().sort_as_written(&mut points);
            let (mut orbits, left) =
                (Orbits::new(&points), allowance::ORBITS_OF_THE_BEST.saturating_sub(effort.used()));
            let joined = effort.attempt(left, |it| join_equivalent(family, &points, &mut orbits, it))?;
            row.orbits = joined.map(|()| orbits.told(&Wording::new(family)));
        }
        Ok(())
    }
}

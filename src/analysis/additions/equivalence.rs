//! Members with sparse checks, sorted by whether a permutation of the places makes their checks the same.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Additions;
use super::orbits::Orbits;
use crate::analysis::Wording;
use crate::budget::{Budget, Limited};
use crate::code::Checked;
use crate::count::Point;
use crate::family::{Family, Member};
use crate::policy::{allowance, capacity, cost};
use crate::report::Report;

/// So many members get their forms at once.
const BATCH: usize = 256;

/// Something of the checks of a member, which must have sparse ones.
fn of_checks<T>(
    member: &mut Member,
    point: &Point,
    find: impl Fn(&Checked, &Budget) -> Limited<T>,
    budget: &Budget,
) -> Limited<T> {
    let checked = member.move_to(point, budget)?.code(budget)?.checked.as_ref();
    find(checked.ok_or_else(|| budget.refuse("some members have checks that are not sparse"))?, budget)
}

/// The points, joined where a permutation makes their checks the same.
pub fn orbits<'p>(family: &Family, points: &'p [Point], budget: &Budget) -> Limited<Orbits<'p>> {
    let mut orbits = Orbits::new(points);
    let entries = family.form.sparse_matrices().iter().map(|it| it.held()).sum();
    budget.afford(points.len() as f64 * cost::refining(entries, family.form.n()) as f64)?;
    let (mut heads, mut member, mut entries) = (FxHashMap::default(), Member::new(family), 0);
    // The last new head has only its first form among the keys, until another member is not found.
    let mut last = None;
    for (batch, part) in points.chunks(BATCH).enumerate() {
        let first_form = |member: &mut Member, point| of_checks(member, point, Checked::first_form, budget);
        let forms: Vec<_> =
            part.par_iter().map_init(|| Member::new(family), first_form).collect::<Limited<_>>()?;
        for (at, form) in (batch * BATCH..).zip(forms) {
            if let Some(head) = last.take_if(|_| !heads.contains_key(&form)) {
                let forms = of_checks(&mut member, &points[head], Checked::standard_forms, budget)?;
                entries += forms.len() * form.entries();
                heads.extend(forms.into_iter().map(|it| (it, head)));
            }
            orbits.join_two(at, *heads.entry(form).or_insert_with(|| *last.insert(at)));
            if entries >= capacity::REMEMBERED_ENTRIES {
                return Err(budget.refuse("the members fall into too many orbits to hold"));
            }
        }
    }
    Ok(orbits)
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
            let left = allowance::ORBITS_OF_THE_BEST.saturating_sub(effort.used());
            row.orbits = effort
                .attempt(left, |it| orbits(family, &points, it))?
                .map(|it| it.told(&Wording::new(family)));
        }
        Ok(())
    }
}

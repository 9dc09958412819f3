//! The distance at each point of the plane of two parameters.

use itertools::Itertools;

use super::Additions;
use crate::algebra::Elem;
use crate::algebra::field::TABLE_LIMIT;
use crate::budget::Limited;
use crate::policy::capacity;
use crate::report::{Map, Report};
use crate::split::Level;

/// The map covers this many values of each parameter.
const SIDE: usize = 256;

impl Additions<'_> {
    pub(super) fn map(&self, report: &mut Report) -> Limited<()> {
        let (family, tree) = (self.analysis.family, &self.driver.found.tree);
        let is_too_long = |level: &Level| {
            level.is_unwritten || (level.list.is_some() && level.shown.all_of.len() > capacity::LISTED_VALUES)
        };
        let can_be_drawn = family.parameters.len() == 2
            && report.distance.is_some()
            && !family.has_unexpanded_assumptions()
            && !tree.nodes().into_iter().filter_map(|node| tree[node].level.as_deref()).any(is_too_long);
        let (field, assumed) = (&family.field, family.assumed());
        let Some(q) = field.listed().filter(|_| self.analysis.options.map && can_be_drawn) else {
            return Ok(());
        };
        let distance =
            |point: [Elem; 2]| tree.leaf_of(&point, field).filter(|_| assumed.holds(&point, field))?.grade();
        let axis = (0..q.min(TABLE_LIMIT)).k_smallest_by_key(SIDE, |&value| field.rank(value)).collect_vec();
        let row = |&first: &Elem| {
            self.budget.check().map(|()| axis.iter().map(|&second| distance([first, second])).collect())
        };
        report.map = Some(Map {
            values: family.notation().elements(&axis),
            distances: axis.iter().map(row).try_collect()?,
        });
        Ok(())
    }
}

//! The members by their dimensions and distances.

use itertools::Itertools;

use super::{View, number};
use crate::count::Count;
use crate::family::{Dimension, Extent, Extreme};
use crate::report::{DimensionRow, Report};
use crate::split::OfDimension;

impl View<'_> {
    /// What the family's form and the analysis together show of the dimensions.
    pub(super) fn extent_of_dimensions(&self) -> Extent {
        let (extent, rows) = (self.reader.family.extent, self.found.by_dimension().unwrap_or_default());
        extent.settled_by(rows.iter().map(|it| it.dimension))
    }

    /// The bounds that a member of some dimension and distance meets.
    pub(super) fn meets(&self, dimension: Dimension, distance: usize) -> Vec<String> {
        let shape = self.reader.family.shape_of(dimension);
        shape.into_iter().flat_map(|it| it.met(distance)).map(String::from).collect()
    }

    pub(super) fn by_dimension(&self) -> Option<Vec<DimensionRow>> {
        let rows = self
            .found
            .by_dimension()
            .filter(|_| self.is_whole() && self.found.question.wants_dimensions())?;
        let groups = rows.into_iter().into_group_map_by(|it| (it.dimension, it.grade));
        Some(groups.into_iter().sorted_by_key(|it| it.0).map(|(key, parts)| self.row(key, &parts)).collect())
    }

    fn row(&self, (dimension, distance): (Dimension, usize), parts: &[&OfDimension]) -> DimensionRow {
        let (family, wording) = (self.reader.family, &self.reader.wording);
        let zero = Count::zero(family.field.domain);
        let count = parts.iter().try_fold(zero, |sum, it| Some(sum.plus(it.members.as_ref()?)));
        let witnesses = parts.iter().filter_map(|it| it.witness.as_ref());
        let witness = witnesses.min_by_key(|it| it.field.as_ref().map(|field| field.order()));
        let (example, example_field) = witness.map(|it| wording.witness(it)).unzip();
        DimensionRow {
            k: dimension.k,
            of_order_two: dimension.of_order_two,
            distance,
            members: number(&count),
            example,
            polynomial: witness.and_then(|it| wording.polynomial_of_witness(it)),
            orbits: None,
            meets: self.meets(dimension, distance),
            formula: self.reader.formula(&count),
            example_field: example_field.flatten(),
        }
    }

    pub(super) fn missing_dimensions(&self, report: &Report) -> Option<String> {
        let Extent { extreme, dimension, .. } = self.extent_of_dimensions();
        let is_optional = self.reader.family.may_lack_dimensions();
        let is_owed = self.found.question.wants_dimensions() && report.distance.is_some() && !is_optional;
        match (extreme?, dimension) {
            (Extreme::Highest, None) => Some("k, the highest dimension of a member".into()),
            (Extreme::Least, None) => Some("k, the least dimension of a member".into()),
            _ => (is_owed && report.by_dimension.is_none()).then(|| "the members by dimension".into()),
        }
    }
}

//! The members of each distance: the leaves of the spines.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::{View, number};
use crate::report::{Distances, Report, Sides, Stratum};

impl View<'_> {
    pub(super) fn leaves(&self) -> impl Iterator<Item = NodeIndex> {
        self.spines().map(|node| self.tree().leaf_beside(node))
    }

    pub(super) fn add_strata(&self, report: &mut Report) {
        let (tree, family, Some([low, best, high])) = (self.tree(), self.reader.family, self.extent()) else {
            return;
        };
        let is_settled =
            self.leaves().all(|leaf| tree[leaf].grade().is_some() && tree[leaf].presence.is_certain());
        let by_distance = self.leaves().filter_map(|leaf| Some((tree[leaf].grade()?, leaf))).into_group_map();
        let strata = by_distance.iter().sorted().map(|(&distance, leaves)| self.stratum(distance, leaves));
        if family.field.domain.is_many_fields() && report.at_least.is_none() {
            let occurs = |leaves: &[NodeIndex]| leaves.iter().any(|&leaf| tree[leaf].presence.is_certain());
            report.undecided_distances =
                by_distance.iter().filter(|it| !occurs(it.1)).map(|it| *it.0).sorted().collect();
        }
        report.distance = is_settled.then_some(Distances { min: low, max: best });
        // Of the whole, a stratum is known only when no case can add to it.
        report.strata = match is_settled {
            true => strata.collect(),
            false => (report.at_least.is_none() && !self.is_joined).then(|| strata.flatten().collect()),
        };
        if is_settled && self.spines().all(|node| !tree.level(node).is_unwritten) {
            let used = self.spines().flat_map(|it| tree.level(it).shown.all_of.variables());
            report.irrelevant = self.irrelevant(used.collect(), true);
        }
        report.proved_by = self.leaves().find_map(|leaf| tree[leaf].proof).map(|it| it.words().into());
        let pairs = self.leaves().filter_map(|leaf| tree[leaf].closest_pair.as_ref());
        let so_far = pairs.last().filter(|_| family.is_one_code() && best < high);
        report.closest_so_far = so_far.map(|pair| self.reader.wording.closest(pair));
        report.operator_so_far = so_far.and_then(|pair| pair.operator);
        report.quantum = self.leaves().find_map(|leaf| tree[leaf].sides.clone()).map(Sides::within);
    }

    /// `None` without an example.
    fn stratum(&self, distance: usize, leaves: &[NodeIndex]) -> Option<Stratum> {
        let ((case, witness), count, wording) =
            (self.example(leaves)?, self.count(leaves), &self.reader.wording);
        let ((example, example_field), pair) = (wording.witness(&witness), case.closest_pair.as_ref());
        Some(Stratum {
            distance,
            members: number(&count),
            example,
            polynomial: wording.polynomial_of_witness(&witness),
            closest_pair: pair.map(|pair| wording.closest(pair)),
            operator: pair.and_then(|pair| pair.operator),
            closest_messages: pair.and_then(|pair| pair.messages.as_ref()).map(|it| wording.words(it)),
            meets: self.extent_of_dimensions().least().map_or(Vec::new(), |it| self.meets(it, distance)),
            formula: self.reader.formula(&count),
            example_field,
        })
    }
}

//! What a census finds: the members by their verdicts.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::sorting::Verdict;
use crate::algebra::Field;
use crate::algebra::symmetry::Group;
use crate::count::Point;
use crate::policy::capacity;

/// A finished census. It holds its own group, so it reads the same whatever symmetries a later run finds.
#[derive(Serialize, Deserialize)]
pub struct Sorted {
    #[serde(rename = "rolls")]
    pub lists: Vec<(Verdict, MemberList)>,
    pub(super) group: Arc<Group>,
    /// Whether members below the distance that is asked about may be missing.
    pub is_pruned: bool,
}

/// The members that share a verdict.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct MemberList {
    pub members: u64,
    /// The least point of each orbit, or of the first so many.
    pub(super) least: Vec<Point>,
    pub(super) is_cut: bool,
    #[serde(skip)]
    pub(super) group: Arc<Group>,
}

impl MemberList {
    pub fn example(&self) -> Option<&Point> {
        self.least.first()
    }

    /// The members of both lists.
    pub fn and(mut self, other: &MemberList) -> MemberList {
        let room = capacity::KEPT_MEMBERS.saturating_sub(self.least.len());
        self.least.extend(other.least.iter().take(room).cloned());
        MemberList {
            members: self.members + other.members,
            is_cut: self.is_cut || other.is_cut || other.least.len() > room,
            group: other.group.clone(),
            ..self
        }
    }

    /// The members that were kept, with their orbits.
    pub fn points<'r>(&'r self, field: &'r Field) -> impl Iterator<Item = Point> + 'r {
        self.least.iter().flat_map(|point| self.group.orbit(point, field))
    }

    /// Whether every member was kept.
    pub fn is_whole(&self) -> bool {
        !self.is_cut
    }

    /// All members, sorted, if they were kept and are no more than `most`.
    pub fn all(&self, most: usize, field: &Field) -> Option<Vec<Point>> {
        (!self.is_cut && self.members <= most as u64).then(|| self.points(field).sorted_unstable().collect())
    }
}

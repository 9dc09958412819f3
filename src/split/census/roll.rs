//! What a census finds: the members by their verdicts.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::algebra::Field;
use crate::algebra::symmetry::Group;
use crate::count::Point;
use crate::family::Requirement;
use crate::ledger::format_1;
use crate::policy::capacity;

/// What the verdicts are.
#[derive(Clone, Copy)]
pub enum Sorting<'a> {
    /// The distance of members that reach `low`; or, with a `target`, whether they reach that.
    Distance {
        low: usize,
        target: Option<usize>,
    },
    Requirement(&'a Requirement),
    Distribution,
}

/// As keys of saved state have it.
impl fmt::Display for Sorting<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sorting::Distance { low, target: None } => write!(out, "distance from {low}"),
            Sorting::Distance { low, target: Some(t) } => write!(out, "distance {t} from {low}"),
            Sorting::Requirement(requirement) => write!(out, "requirement {requirement}"),
            Sorting::Distribution => out.write_str("distribution"),
        }
    }
}

impl Sorting<'_> {
    pub(super) fn key_in_format_1(self, rest: impl Hash) -> u64 {
        match self {
            Sorting::Distance { low, target } => format_1::key(("distance", low, target, rest)),
            Sorting::Requirement(it) => format_1::key((&it.all_of, &it.but_not, rest)),
            Sorting::Distribution => format_1::key(("distribution", rest)),
        }
    }
}

pub struct Taken<V> {
    pub rolls: BTreeMap<V, Roll>,
    /// Whether members below the distance that is asked about may be missing.
    pub is_pruned: bool,
}

/// A finished census. It holds its own group, so it reads the same whatever symmetries a later run finds.
#[derive(Serialize, Deserialize)]
pub(super) struct Finished<V> {
    pub rolls: Vec<(V, Roll)>,
    pub group: Arc<Group>,
    pub is_pruned: bool,
}

impl<V: Ord> From<Finished<V>> for Taken<V> {
    fn from(Finished { rolls, group, is_pruned }: Finished<V>) -> Taken<V> {
        let rolls = rolls.into_iter().map(|(verdict, roll)| (verdict, Roll { group: group.clone(), ..roll }));
        Taken { rolls: rolls.collect(), is_pruned }
    }
}

/// The members that share a verdict.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Roll {
    pub members: u64,
    /// The least point of each orbit, or of the first so many.
    pub(super) least: Vec<Point>,
    pub(super) is_cut: bool,
    #[serde(skip)]
    pub(super) group: Arc<Group>,
}

impl Roll {
    pub fn example(&self) -> Option<&Point> {
        self.least.first()
    }

    /// Both rolls in one.
    pub fn and(mut self, other: &Roll) -> Roll {
        let room = capacity::KEPT_MEMBERS.saturating_sub(self.least.len());
        self.least.extend(other.least.iter().take(room).cloned());
        Roll {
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

    /// All members, sorted, if they were kept and are no more than `most`.
    pub fn all(&self, most: usize, field: &Field) -> Option<Vec<Point>> {
        (!self.is_cut && self.members <= most as u64).then(|| self.points(field).sorted_unstable().collect())
    }
}

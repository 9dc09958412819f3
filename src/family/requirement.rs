//! What a user wants of a member.

use std::fmt;

use itertools::Itertools;

/// Keys of saved state in format 1 depend on the order of these.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    /// This distance or more.
    Distance(usize),
    DualDistance(usize),
    /// The other places determine these, which are counted from 0.
    Recovers(Vec<usize>),
    MaximallyRecoverable,
    /// The generator matrix has this rank or more.
    Rank(usize),
}

/// A member meets it if it has all of the first properties and none of the others.
#[derive(Clone, Debug, Default)]
pub struct Requirement {
    pub asks: Vec<String>,
    pub all_of: Vec<Property>,
    pub but_not: Vec<Property>,
}

impl Requirement {
    /// The distance, or that of the dual, against `t` under one of `= < > ≤ ≥`.
    pub fn comparing(is_dual: bool, relation: char, t: usize) -> Requirement {
        let (name, at_least): (_, fn(usize) -> Property) = if is_dual {
            ("dual_distance", Property::DualDistance)
        } else {
            ("distance", Property::Distance)
        };
        let (spelled, least, beyond) = match relation {
            '=' => ("=", Some(t), Some(t + 1)),
            '≥' => (">=", Some(t), None),
            '>' => (">", Some(t + 1), None),
            '≤' => ("<=", None, Some(t + 1)),
            _ => ("<", None, Some(t)),
        };
        Requirement {
            asks: vec![format!("{name} {spelled} {t}")],
            all_of: Vec::from_iter(least.map(at_least)),
            but_not: Vec::from_iter(beyond.map(at_least)),
        }
    }

    pub fn and(mut self, other: Requirement) -> Requirement {
        self.asks.extend(other.asks);
        self.all_of.extend(other.all_of);
        self.but_not.extend(other.but_not);
        self
    }

    pub fn properties(&self) -> impl Iterator<Item = &Property> {
        self.all_of.iter().chain(&self.but_not)
    }
}

impl Property {
    /// Whether permuting the places can change it.
    pub fn names_places(&self) -> bool {
        matches!(self, Property::Recovers(_) | Property::MaximallyRecoverable)
    }
}

/// As keys of saved state have it.
impl fmt::Display for Requirement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |property: &Property| match property {
            Property::Distance(t) => format!("distance {t}"),
            Property::DualDistance(t) => format!("dual distance {t}"),
            Property::Recovers(erased) => format!("recovers {}", erased.iter().format(" ")),
            Property::MaximallyRecoverable => "maximally recoverable".into(),
            Property::Rank(rank) => format!("rank {rank}"),
        };
        let [all_of, but_not] = [&self.all_of, &self.but_not].map(|it| it.iter().map(spelled).format(","));
        write!(out, "{all_of} but not {but_not}")
    }
}

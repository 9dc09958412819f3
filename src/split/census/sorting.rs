//! What a census finds out about each member.

use std::fmt;
use std::hash::Hash;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::algebra::Elem;
use crate::budget::{Budget, Limited};
use crate::code::Goal;
use crate::family::property::AnyProperty;
use crate::family::{Dimension, Member};
use crate::ledger::format_1;
use crate::policy::cost;
use crate::split::Question;

#[derive(Clone, Copy)]
pub enum Sorting<'a> {
    /// The grades of members that are known to reach `low`.
    Grades { question: &'a Question, low: usize, by_dimension: bool },
    /// With the greatest weight that is counted, unless all are.
    Distribution(Option<usize>),
}

/// Saved state holds these, so their JSON must not change.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Verdict {
    Distance(usize),
    Meets(bool),
    /// The counts of words by weight, and of pairs by distance.
    Distribution(Vec<BigUint>, Vec<BigUint>),
    Sized {
        grade: usize,
        dimension: Dimension,
    },
}

impl Verdict {
    pub fn grade(&self) -> Option<usize> {
        match *self {
            Verdict::Distance(grade) | Verdict::Sized { grade, .. } => Some(grade),
            Verdict::Meets(meets) => Some(meets.into()),
            Verdict::Distribution(..) => None,
        }
    }
}

impl Sorting<'_> {
    #[inline]
    pub fn judge(self, member: &mut Member, point: &[Elem], budget: &Budget) -> Limited<Verdict> {
        self.verdict(member.move_to(point, budget)?, budget)
    }

    /// That of the member at its last point.
    #[inline]
    pub fn verdict(self, member: &mut Member, budget: &Budget) -> Limited<Verdict> {
        let (question, low, by_dimension) = match self {
            Sorting::Grades { question, low, by_dimension } => (question, low, by_dimension),
            Sorting::Distribution(up_to) => {
                let distribution = member.code(budget)?.distribution(up_to, budget)?;
                budget.spend(cost::terms(20 * distribution.weights.len()))?;
                return Ok(Verdict::Distribution(distribution.weights, distribution.pairs));
            }
        };
        let verdict = match question {
            Question::Distance { target: None } => {
                Verdict::Distance(member.distance(Goal::distance(low), budget)?)
            }
            &Question::Distance { target: Some(t) } => {
                Verdict::Distance(if member.distance(Goal::reaching(t), budget)? >= t { t } else { low })
            }
            Question::Meeting(requirement) => Verdict::Meets(requirement.is_met_by(member, budget)?),
        };
        Ok(match verdict.grade().filter(|_| by_dimension) {
            Some(grade) => Verdict::Sized { grade, dimension: member.dimension(budget)? },
            None => verdict,
        })
    }

    /// The distance below which members need not be seen.
    pub fn least_distance(self) -> Option<usize> {
        let Sorting::Grades { question, by_dimension: false, .. } = self else { return None };
        question.test(question.target()?).least_distance()
    }

    /// Whether permuting the symbols keeps every verdict.
    pub fn moves_places(self) -> bool {
        !matches!(self, Sorting::Grades { question, .. } if question.names_places())
    }

    pub fn key_in_format_1(self, rest: impl Hash) -> Option<u64> {
        let former = |properties: &[AnyProperty]| {
            properties.iter().map(|it| it.in_format_1()).collect::<Option<Vec<_>>>()
        };
        Some(match self {
            Sorting::Grades { by_dimension: true, .. } | Sorting::Distribution(Some(_)) => return None,
            Sorting::Grades { question: Question::Distance { target }, low, .. } => {
                format_1::key(("distance", low, target, rest))
            }
            Sorting::Grades { question: Question::Meeting(it), .. } => {
                format_1::key((former(&it.all_of)?, former(&it.but_not)?, rest))
            }
            Sorting::Distribution(None) => format_1::key(("distribution", rest)),
        })
    }
}

/// The text that keys of saved state have.
impl fmt::Display for Sorting<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (question, low, by_dimension) = match self {
            Sorting::Grades { question, low, by_dimension } => (question, low, by_dimension),
            Sorting::Distribution(None) => return out.write_str("distribution"),
            Sorting::Distribution(Some(most)) => return write!(out, "distribution up to {most}"),
        };
        if *by_dimension {
            out.write_str("dimension and ")?;
        }
        match question {
            Question::Distance { target: None } => write!(out, "distance from {low}"),
            Question::Distance { target: Some(t) } => write!(out, "distance {t} from {low}"),
            Question::Meeting(requirement) => write!(out, "requirement {requirement}"),
        }
    }
}

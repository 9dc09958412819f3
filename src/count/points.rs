//! Whether a region has points, and how many, by the means that its [`Domain`] has.

use num_bigint::BigUint;

use super::formula::{Fields, Formula};
use super::{Point, Space, Tally};
use crate::algebra::{Domain, Field};
use crate::budget::{Budget, Limited};
use crate::logic::Region;

#[derive(Clone, Debug, PartialEq)]
pub enum Count {
    Number(BigUint),
    /// The count over many fields.
    Formula(Formula),
}

impl Count {
    pub fn zero(domain: Domain) -> Count {
        if domain.is_many_fields() {
            Count::Formula(Formula::default())
        } else {
            Count::Number(BigUint::ZERO)
        }
    }

    pub fn plus(&self, other: &Count) -> Count {
        self.combine(other, |a, b| a + b, Formula::plus)
    }

    pub fn minus(&self, other: &Count) -> Count {
        self.combine(other, |a, b| a - b, Formula::minus)
    }

    fn combine(
        &self,
        other: &Count,
        of_numbers: fn(&BigUint, &BigUint) -> BigUint,
        of_formulas: fn(&Formula, &Formula) -> Formula,
    ) -> Count {
        match (self, other) {
            (Count::Number(a), Count::Number(b)) => Count::Number(of_numbers(a, b)),
            (Count::Formula(a), Count::Formula(b)) => Count::Formula(of_formulas(a, b)),
            _ => unreachable!("the counts of one family are of one kind"),
        }
    }
}

#[derive(Clone)]
pub struct Witness {
    pub point: Point,
    /// Over many fields: the one that the point lies over.
    pub field: Option<Field>,
    /// Whether it is proved that no smaller field has one.
    pub is_smallest: bool,
}

/// What is known of whether a region has a point.
#[derive(Clone)]
pub enum Presence {
    Empty,
    Shown(Witness),
    /// There is one, but in no field that can be searched.
    Proved,
    Unknown,
}

impl Presence {
    /// What a finished search in one field shows.
    pub fn of(point: Option<Point>) -> Presence {
        point.map_or(Presence::Empty, |point| {
            Presence::Shown(Witness { point, field: None, is_smallest: true })
        })
    }

    pub fn witness(&self) -> Option<&Witness> {
        if let Presence::Shown(witness) = self { Some(witness) } else { None }
    }

    pub fn is_certain(&self) -> bool {
        matches!(self, Presence::Shown(_) | Presence::Proved)
    }
}

pub enum Points {
    InOneRing(Space),
    InManyFields(Box<Fields>),
}

impl Points {
    /// Over many fields, formulas get `formula_steps` between them.
    pub fn new(space: Space, formula_steps: u64) -> Points {
        match space.field.domain {
            Domain::SmallField | Domain::Z4 | Domain::LargeField | Domain::Ranges => Points::InOneRing(space),
            Domain::Characteristic | Domain::AllFields => {
                Points::InManyFields(Box::new(Fields::new(space, formula_steps)))
            }
        }
    }

    pub fn presence(&mut self, region: &Region, budget: &Budget) -> Limited<Presence> {
        match self {
            Points::InOneRing(space) => space.find_in(region, budget).map(Presence::of),
            Points::InManyFields(fields) => fields.presence(region, budget),
        }
    }

    /// The count if it takes only a moment, and otherwise what it would take.
    /// A formula has no estimate, and waits.
    pub fn forecast(&self, region: &Region, budget: &Budget) -> Limited<Tally> {
        let Points::InOneRing(space) = self else { return Ok(Tally::Pending(0.0)) };
        let mut sums = [Tally::default(), Tally::default()];
        for (is_added, term) in region.terms() {
            let sum = &mut sums[usize::from(is_added)];
            *sum = std::mem::take(sum) + space.forecast(&term, budget)?;
        }
        let [taken, added] = sums;
        Ok(added.without(taken))
    }

    /// `None` if a formula is given up.
    pub fn count(&mut self, region: &Region, budget: &Budget) -> Limited<Option<Count>> {
        let space = match self {
            Points::InOneRing(space) => space,
            Points::InManyFields(fields) => return Ok(fields.formula(region, budget)?.map(Count::Formula)),
        };
        // Every term is begun, so that each shard does its share of each.
        let terms: Vec<_> =
            region.terms().map(|(is_added, term)| (is_added, space.count(&term, budget))).collect();
        let sum = |sign: bool| {
            terms.iter().filter(|it| it.0 == sign).map(|it| it.1.clone()).sum::<Limited<BigUint>>()
        };
        Ok(Some(Count::Number(sum(true)? - sum(false)?)))
    }
}

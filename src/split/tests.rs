//! The driver with a property that it has never heard of.

use std::fmt;
use std::sync::Arc;

use crate::budget::{Budget, Limited};
use crate::eliminate::Deriver;
use crate::family::property::Property;
use crate::family::{Member, Requirement};
use crate::logic::Condition;
use crate::{Error, Family, Options};

/// Some place is zero in every word. It is given no clauses.
struct Degenerate;

impl Property for Degenerate {
    fn holds(&self, member: &mut Member, budget: &Budget) -> Limited<bool> {
        let rows = member.span(budget)?.rows(budget)?;
        Ok((0..rows[0].len()).any(|place| rows.iter().all(|row| row[place] == 0)))
    }

    fn clauses(&self, _: &mut Deriver, _: &Condition, budget: &Budget) -> Limited<Condition> {
        Err(budget.refuse("it has no clauses"))
    }

    fn names_places(&self) -> bool {
        false
    }

    fn check(&self, _: &Family) -> Result<(), Error> {
        Ok(())
    }
}

impl fmt::Display for Degenerate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("degenerate")
    }
}

/// Of the 7^4 matrices, 1 is zero and 2 * 48 have one zero column. In 2 * 36 of those the other has no zero.
#[test]
fn a_property_without_clauses_gets_counts_cases_and_a_tree() {
    let mut family = Family::parse("{field: 7, parameters: [a, b, c, d], parity: [[a, b], [c, d]]}").unwrap();
    family.requirement = Some(Requirement::single("degenerate".into(), Arc::new(Degenerate)));
    for (at_least, members) in [(None, 97), (Some(2), 72)] {
        let options = Options { at_least, tree: true, cases: vec!["a".into()], ..Options::default() };
        let report = family.analyse(&options).unwrap();
        assert_eq!(report.requirement.unwrap().members, Some(members.to_string()));
        let leaves = report.tree.unwrap().into_iter().filter(|node| node.meets == Some(true));
        assert_eq!(leaves.map(|it| it.members.unwrap().parse::<u32>().unwrap()).sum::<u32>(), members);
    }
}

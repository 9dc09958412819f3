//! A report's literals taken apart, for laying them out.

use super::Clause;
use Relation::{Equal, Membership, Unequal};

#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub left: &'a str,
    pub relation: Relation,
    pub right: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    /// In or not in a subfield, as a restated clause may say.
    Membership,
}

impl Clause {
    /// The sides of the literals, for laying them out. A saved report holds a literal in no form but the one
    /// that its format defines; `None` if one was edited out of that.
    pub(super) fn literals(&self) -> Option<Vec<Literal<'_>>> {
        self.of.iter().map(|it| Literal::of(it)).collect()
    }
}

impl Literal<'_> {
    fn of(spelled: &str) -> Option<Literal<'_>> {
        let relations = [(" = ", Equal), (" != ", Unequal), (" not in ", Membership), (" in ", Membership)];
        relations.into_iter().find_map(|(sign, relation)| {
            spelled.split_once(sign).map(|(left, right)| Literal { left, relation, right })
        })
    }

    pub fn says_nonzero(&self) -> bool {
        self.relation == Unequal && self.right == "0"
    }
}

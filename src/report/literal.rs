//! A report's literals taken apart, for laying them out.

use super::Clause;
use Relation::{Equal, In, NotIn, Unequal};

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
    /// A restated clause may say that a parameter is in a subfield, or is not.
    In,
    NotIn,
}

impl Relation {
    fn sign(self) -> &'static str {
        match self {
            Equal => " = ",
            Unequal => " != ",
            In => " in ",
            NotIn => " not in ",
        }
    }
}

impl Clause {
    /// The clause that holds where this one fails.
    pub(super) fn opposite(&self) -> Option<Clause> {
        let of = self.literals()?.iter().map(Literal::opposite).collect();
        Some(Clause { at_least: (self.of.len() + 1).checked_sub(self.at_least)?, of })
    }

    /// The sides of the literals, for laying them out. A saved report holds a literal in no form but the one
    /// that its format defines; `None` if one was edited out of that.
    pub(super) fn literals(&self) -> Option<Vec<Literal<'_>>> {
        self.of.iter().map(|it| Literal::of(it)).collect()
    }
}

impl Literal<'_> {
    fn of(spelled: &str) -> Option<Literal<'_>> {
        if let Some((left, right)) = spelled.split_once('=') {
            let unequal = left.strip_suffix(" !").map(|left| (left, Unequal));
            let (left, relation) = unequal.or_else(|| Some((left.strip_suffix(' ')?, Equal)))?;
            return Some(Literal { left, relation, right: right.strip_prefix(' ')? });
        }
        [NotIn, In].into_iter().find_map(|relation| {
            spelled.split_once(relation.sign()).map(|(left, right)| Literal { left, relation, right })
        })
    }

    fn opposite(&self) -> String {
        let relation = match self.relation {
            Equal => Unequal,
            Unequal => Equal,
            In => NotIn,
            NotIn => In,
        };
        [self.left, relation.sign(), self.right].concat()
    }

    pub fn says_nonzero(&self) -> bool {
        self.relation == Unequal && self.right == "0"
    }
}

//! The case tree. Each case is a non-empty set of members with what is proved of their distance.
//!
//! The root holds the members that satisfy `assume`. The tests of `--cases` come first, and end in the
//! *parts*. Below a part runs its *spine*, on which each node tests a whole level and the distance
//! rises. `refine` turns such a node, in place, into one node for each clause.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use parking_lot::Mutex;
use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::census::Roll;
use crate::algebra::{Elem, Field};
use crate::budget::Budget;
use crate::code::Pair;
use crate::code::bounds::Shape;
use crate::count::Point;
use crate::logic::{Branch, Condition, Literal};

/// The members of distance t or more, for the t of the case that holds it. It stands alone, given
/// the assumptions.
#[derive(Clone, Default)]
pub struct Level {
    /// In the coordinates of the `Problem`: short, and as it suits a search.
    pub condition: Condition,
    pub searchable: Condition,
    /// In the family's own parameters.
    pub shown: Condition,
    pub is_minimal: bool,
    /// Set if the members were looked at one by one. The condition then comes from their list, if that is short enough.
    pub roll: Option<Arc<Roll>>,
    pub is_unwritten: bool,
}

impl Level {
    /// In the family's own parameters.
    pub fn of_roll(condition: Option<Condition>, roll: Roll) -> Level {
        let (is_unwritten, shown) = (condition.is_none(), condition.unwrap_or_default());
        Level {
            condition: shown.clone(),
            searchable: shown.clone(),
            shown,
            is_minimal: false,
            roll: Some(Arc::new(roll)),
            is_unwritten,
        }
    }

    pub fn never() -> Level {
        Level {
            condition: Condition::never(),
            searchable: Condition::never(),
            shown: Condition::never(),
            is_minimal: true,
            ..Level::default()
        }
    }
}

#[derive(Clone)]
pub struct Example {
    /// In the family's own parameters.
    pub member: Point,
    pub closest_pair: Option<Pair>,
}

#[derive(Clone)]
pub struct Case {
    /// V(I^t) is the diagonal for t up to the start, and is not for t past the end.
    pub distances: RangeInclusive<usize>,
    /// In the family's own parameters.
    pub branch: Branch,
    pub members: Option<BigUint>,
    pub example: Option<Example>,
    /// What an inner node tests, in the family's own parameters.
    pub test: Option<Condition>,
    /// Set on the cases that hold all members of their part from some distance up.
    pub level: Option<Level>,
    /// In a leaf below a requirement: whether its members meet it.
    pub meets: Option<bool>,
}

impl Case {
    pub fn new(distances: RangeInclusive<usize>, branch: Branch) -> Case {
        Case { distances, branch, members: None, example: None, test: None, level: None, meets: None }
    }

    pub fn distance(&self) -> Option<usize> {
        Some(*self.distances.start()).filter(|start| start == self.distances.end())
    }
}

/// A case that is analysed as a family of its own.
#[derive(Clone)]
pub struct Part {
    pub root: NodeIndex,
    /// The literals on the way to it.
    pub literals: Vec<Literal>,
    /// A level whose condition is known, but not yet whether it splits its case.
    pub pending: Option<(usize, Level)>,
    /// What is known of a requirement, if that is the question.
    pub outcome: Option<Outcome>,
}

/// The members that meet a requirement: those of a level that are in none of some others.
#[derive(Clone, Default)]
pub struct Outcome {
    pub all_of: Level,
    pub but_not: Vec<Condition>,
    pub members: Option<BigUint>,
    /// `None` says that there is none only once it `is_searched` for.
    pub example: Option<Point>,
    pub is_searched: bool,
}

/// All that is proved of a family so far.
#[derive(Clone)]
pub struct Findings {
    pub shape: Shape,
    pub is_linear: bool,
    pub tree: CaseTree,
    /// They partition the members.
    pub parts: Vec<Part>,
}

/// The findings, and a copy for a caller that may have to answer before the work has unwound.
pub struct Record<'a> {
    pub found: Findings,
    pub checkpoint: &'a Mutex<Option<Findings>>,
}

impl Record<'_> {
    /// To be called before each piece of work that may be long.
    pub fn announce(&self, stage: String, budget: &Budget) {
        budget.announce(stage);
        *self.checkpoint.lock() = Some(self.found.clone());
    }
}

/// An edge says whether the test of its parent holds. A family without members has no root.
#[derive(Clone, Default)]
pub struct CaseTree(DiGraph<Case, bool>);

impl CaseTree {
    pub fn with_root(root: Case) -> CaseTree {
        let mut graph = DiGraph::new();
        graph.add_node(root);
        CaseTree(graph)
    }

    /// Gives a leaf a test and two children, and returns the child in which the test holds.
    pub fn split(&mut self, leaf: NodeIndex, test: Condition, holds: Case, fails: Case) -> NodeIndex {
        self.0[leaf].test = Some(test);
        let (fails, holds) = (self.0.add_node(fails), self.0.add_node(holds));
        self.0.add_edge(leaf, fails, false);
        self.0.add_edge(leaf, holds, true);
        holds
    }

    pub fn child(&self, node: NodeIndex, holds: bool) -> Option<NodeIndex> {
        self.0.edges(node).find(|edge| *edge.weight() == holds).map(|edge| edge.target())
    }

    /// Moves the test of an inner node, with its children, down into `holds`, and puts a new test in
    /// its place. Members that fail the new test must have failed the old one.
    pub fn test_first(
        &mut self,
        node: NodeIndex,
        test: Condition,
        mut holds: Case,
        fails: Case,
    ) -> NodeIndex {
        holds.test = self[node].test.take();
        let children = [false, true].map(|side| self.child(node, side));
        while let Some(edge) = self.0.first_edge(node, Direction::Outgoing) {
            self.0.remove_edge(edge);
        }
        let lower = self.split(node, test, holds, fails);
        for (side, child) in [false, true].into_iter().zip(children) {
            child.into_iter().for_each(|child| _ = self.0.add_edge(lower, child, side));
        }
        lower
    }

    /// `None` if the family has no members.
    pub fn root(&self) -> Option<NodeIndex> {
        self.0.node_indices().next()
    }

    /// A node and all below it. Each comes before its children, and the side that fails comes first.
    pub fn below(&self, top: NodeIndex) -> Vec<NodeIndex> {
        let (mut found, mut pending) = (Vec::new(), vec![top]);
        while let Some(node) = pending.pop() {
            found.push(node);
            pending.extend([true, false].into_iter().filter_map(|side| self.child(node, side)));
        }
        found
    }

    /// The path from a node on which every test holds.
    pub fn spine(&self, top: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        std::iter::successors(Some(top), |&node| self.child(node, true))
    }

    /// The cases of a part that hold all its members from some distance up, by rising distance.
    pub fn levels(&self, part: &Part) -> Vec<NodeIndex> {
        self.spine(part.root).filter(|&node| self[node].level.is_some()).collect()
    }

    /// The leaf that holds a member.
    pub fn leaf_of(&self, member: &[Elem], field: &Field) -> Option<&Case> {
        let next = |&node: &NodeIndex| self.child(node, self[node].test.as_ref()?.holds(member, field));
        std::iter::successors(self.root(), next).last().map(|leaf| &self[leaf])
    }

    /// Fills in each count that follows from those beside it.
    pub fn complete_counts(&mut self) {
        for node in self.root().map(|root| self.below(root)).unwrap_or_default().into_iter().rev() {
            let Some((holds, fails)) = self.child(node, true).zip(self.child(node, false)) else { continue };
            match [node, holds, fails].map(|it| self[it].members.as_ref()) {
                [None, Some(passing), Some(failing)] => self[node].members = Some(passing + failing),
                [Some(all), Some(passing), None] => self[fails].members = Some(all - passing),
                _ => {}
            }
        }
    }
}

impl std::ops::Index<NodeIndex> for CaseTree {
    type Output = Case;

    fn index(&self, node: NodeIndex) -> &Case {
        &self.0[node]
    }
}

impl std::ops::IndexMut<NodeIndex> for CaseTree {
    fn index_mut(&mut self, node: NodeIndex) -> &mut Case {
        &mut self.0[node]
    }
}

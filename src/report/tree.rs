//! The case tree in words.

use super::document::{Block, Chain, Document, Line, Side, TreeTest, left_out, math, text};
use super::phrases::{self, counted};
use super::{Clause, Node};

/// No tree that codefam writes is nested deeper; a saved one that was edited could be.
const MAX_DEPTH: usize = 64;
const SHOWN_TESTS: usize = 40;

/// A short report leaves out a test of more characters than this.
const LONG_CLAUSE: usize = 400;

fn clause_line(clause: &Clause, document: &Document) -> Line {
    match clause.of.iter().map(String::len).sum::<usize>() {
        length if document.full || length <= LONG_CLAUSE => phrases::clause(clause),
        _ => text(format!("a long clause of {} (--full shows it)", counted(clause.of.len(), "literal"))),
    }
}

pub fn verdict(node: &Node) -> String {
    match (node.distance, &node.distances) {
        _ if let Some(meets) = node.meets => {
            if meets { "meets the requirement" } else { "misses the requirement" }.to_string()
        }
        (Some(distance), _) => format!("distance {distance}"),
        (None, Some(range)) => format!("distance {} to {}", range.min, range.max),
        (None, None) => "undecided".to_string(),
    }
}

fn leaf(node: &Node, document: &Document) -> Line {
    let line = Line::default()
        .strong(verdict(node))
        .text(node.members.as_ref().map_or(String::new(), |it| format!(", {}", counted(it, "member"))));
    if node.basis.is_empty()
        || (!document.full && node.basis.iter().map(String::len).sum::<usize>() > LONG_CLAUSE / 4)
    {
        return line;
    }
    line.text("; basis: ").then(Line::joined(node.basis.iter().map(math), ", "))
}

/// The tests from a node on, as long as they hold.
fn chain(nodes: &[Node], top: &Node, depth: usize, document: &Document) -> Chain {
    let spine: Vec<&Node> = std::iter::successors(Some(top), |node| nodes.get(node.holds?)).collect();
    let (last, tests) = spine.split_last().unwrap_or((&top, &[]));
    let step = |node: &&Node| {
        let side = nodes.get(node.fails?)?;
        let (verdict, fails) = match side.test {
            Some(_) if depth < MAX_DEPTH => {
                ("further tests".into(), Side::Tests(chain(nodes, side, depth + 1, document)))
            }
            _ => (verdict(side), Side::Leaf(leaf(side, document))),
        };
        Some(TreeTest { test: clause_line(node.test.as_ref()?, document), verdict, fails })
    };
    let shown = document.shown(tests.len(), SHOWN_TESTS);
    let last = if shown < tests.len() { left_out(tests.len() - shown) } else { leaf(last, document) };
    Chain { steps: tests[..shown].iter().filter_map(step).collect(), last }
}

pub fn tell(nodes: &[Node], document: &mut Document) {
    if let Some(root) = nodes.first() {
        document.heading("Case tree");
        document.push(Block::Tree(chain(nodes, root, 0, document)));
    }
}

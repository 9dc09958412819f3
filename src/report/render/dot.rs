//! The case tree for Graphviz.

use itertools::Itertools;

use super::printable;
use crate::report::phrases::counted;
use crate::report::tree::verdict;
use crate::report::{Node, Subject};

const LABEL_WIDTH: usize = 48;

/// Lines as one quoted label. Graphviz reads both escapes and HTML entities in it.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let wrapped = lines.into_iter().flat_map(|line| {
        textwrap::wrap(&printable(&line), LABEL_WIDTH).into_iter().map(String::from).collect_vec()
    });
    // A quoted string has a limit on its length, but strings can be joined.
    let escaped = wrapped
        .map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
        .collect_vec();
    format!("\"{}\"", escaped.chunks(50).map(|lines| lines.join("\\n")).join("\\n\" + \""))
}

pub fn render(subject: &Subject, nodes: &[Node]) -> String {
    let title = label([subject.name.clone()].into_iter().chain(subject.description.clone()));
    let mut out = format!("digraph cases {{\n  label={title}; labelloc=t; fontname=Helvetica;\n");
    out += "  node [shape=box, fontname=Helvetica]; edge [fontname=Helvetica];\n";
    for (at, node) in nodes.iter().enumerate() {
        out += &match &node.test {
            Some(test) => format!("  n{at} [label={}, group=tests];\n", label([format!("{test}?")])),
            None => {
                let members = node.members.as_ref().map(|it| counted(it, "member"));
                let label = label([verdict(node)].into_iter().chain(members));
                format!("  n{at} [label={label}, style=\"rounded,filled\", fillcolor=\"#dce6f7\"];\n")
            }
        };
        for (child, answer) in [(node.holds, "yes"), (node.fails, "no")] {
            out +=
                &child.map_or(String::new(), |child| format!("  n{at} -> n{child} [label=\" {answer}\"];\n"));
        }
    }
    out + "}\n"
}

//! One HTML page, with no script and nothing to fetch.

use itertools::Itertools;

use super::formula::{Token, tokens};
use super::markup::escape;
use super::svg;
use crate::report::document::{Block, Chain, Inline, Line, Side, TreeTest};
use crate::report::phrases::counted;

/// A longer list is folded after this many items.
const UNFOLDED: usize = 24;

pub fn render(blocks: &[Block]) -> String {
    let title = blocks
        .iter()
        .find_map(|block| if let Block::Title(title) = block { Some(escape(title)) } else { None });
    let policy = "default-src 'none'; style-src 'unsafe-inline'";
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n{}</main>\n</body>\n</html>\n",
        title.unwrap_or_default(),
        include_str!("page.css"),
        blocks.iter().map(block).collect::<String>(),
    )
}

fn typeset(math: &str) -> String {
    let token = |token: Token| match token {
        Token::Name { stem, greek, index } => {
            let stem = greek.map_or(escape(stem), String::from);
            if index.is_empty() {
                format!("<i>{stem}</i>")
            } else {
                format!("<i>{stem}</i><sub>{}</sub>", escape(&index.replace('_', ",")))
            }
        }
        Token::Number(digits) => digits.to_string(),
        Token::Word(word) => escape(word),
        Token::Exponent(inner) => format!("<sup>{}</sup>", typeset(inner)),
        Token::Subscript(inner) => format!("<sub>{}</sub>", typeset(inner)),
        Token::Sign(sign @ ('∈' | '∉')) => format!(" {sign} "),
        Token::Sign(sign) => sign.into(),
        Token::Times => "\u{202f}".into(),
        Token::Other('-') => "−".into(),
        Token::Other(it) => escape(&it.to_string()),
    };
    tokens(math).map(token).join("")
}

fn formula(math: &str) -> String {
    let class = if math.len() <= 40 { "math short" } else { "math" };
    format!("<span class=\"{class}\">{}</span>", typeset(math))
}

fn line(line: &Line) -> String {
    let part = |inline: &Inline| match inline {
        Inline::Text(text) => escape(text),
        Inline::Strong(text) => format!("<strong>{}</strong>", escape(text)),
        Inline::Math(math) => formula(math),
        Inline::Matrix(rows) => {
            let cells = rows.iter().flatten().map(|it| format!("<span>{}</span>", typeset(it))).join("");
            let columns =
                format!("grid-template-columns: repeat({}, auto)", rows.first().map_or(0, Vec::len));
            format!("<span class=\"math matrix\" style=\"{columns}\">{cells}</span>")
        }
    };
    line.0.iter().map(part).collect()
}

fn list(items: &[Line]) -> String {
    format!("<ul>\n{}</ul>\n", items.iter().map(|item| format!("<li>{}</li>\n", line(item))).join(""))
}

fn block(block: &Block) -> String {
    match block {
        Block::Title(title) => format!("<h1>{}</h1>\n", escape(title)),
        Block::Heading(heading) => format!("<h2>{}</h2>\n", line(heading)),
        Block::Paragraph(paragraph) => format!("<p>{}</p>\n", line(paragraph)),
        Block::Items(items) => match items.split_at_checked(UNFOLDED).filter(|parts| !parts.1.is_empty()) {
            Some((first, rest)) => format!(
                "{}<details><summary>{} more</summary>\n{}</details>\n",
                list(first),
                rest.len(),
                list(rest)
            ),
            None => list(items),
        },
        Block::Table { header, rows, numeric } => {
            let row = |tag: &str, cells: Vec<String>| {
                let class = |column: usize| if column < *numeric { " class=\"number\"" } else { "" };
                let mut cells =
                    cells.iter().enumerate().map(|(at, it)| format!("<{tag}{}>{it}</{tag}>", class(at)));
                format!("<tr>{}</tr>\n", cells.join(""))
            };
            let body = rows.iter().map(|cells| row("td", cells.iter().map(line).collect())).join("");
            format!("<table>\n{}{body}</table>\n", row("th", header.iter().map(|it| escape(it)).collect()))
        }
        Block::Pair([first, second]) => {
            let cell = |(a, b): (&String, &String)| {
                format!("<td{}>{}</td>", if a == b { "" } else { " class=\"differs\"" }, formula(a))
            };
            let rows = [(first, second), (second, first)]
                .map(|(word, other)| word.iter().zip(other).map(cell).join(""));
            let rows = rows.map(|cells| format!("<tr>{cells}</tr>\n")).concat();
            format!("<div class=\"wide\"><table class=\"pair\">\n{rows}</table></div>\n")
        }
        Block::Tree(chain) => tree(chain),
        Block::Section(heading) => format!("<hr>\n<h2 class=\"section\">{}</h2>\n", line(heading)),
        Block::Chart(strata) => svg::chart(strata),
        Block::Map { axes, map } => svg::map(axes, map),
    }
}

/// The tests with one verdict fold together.
fn tree(Chain { steps, last }: &Chain) -> String {
    let step = |step: &TreeTest| {
        let fails = match &step.fails {
            Side::Leaf(leaf) => line(leaf),
            Side::Tests(chain) => tree(chain),
        };
        format!("<li>{}?<div class=\"leaf\">no: {}</div></li>\n", line(&step.test), fails)
    };
    let group = |group: &[TreeTest]| {
        let tests = counted(group.len(), "test");
        let summary = format!("{tests}; for a member that fails: {}", escape(&group[0].verdict));
        let steps = group.iter().map(step).join("");
        format!("<details><summary>{summary}</summary>\n<ol>\n{steps}</ol></details>\n")
    };
    let groups = steps.chunk_by(|a, b| a.verdict == b.verdict).map(group).join("");
    format!("<div class=\"tree\">\n{groups}<p class=\"last\">What is left: {}</p>\n</div>\n", line(last))
}

//! A LaTeX fragment that needs no packages.

use itertools::Itertools;

use super::formula::{Token, tokens};
use crate::algebra::spelling::greek::greek_in_latex;
use crate::report::document::{Block, Chain, Inline, Line, Side, TreeTest};

/// Rows in one `tabular`, which cannot break across pages, and symbols in a row of one `array`.
const TABLE_ROWS: usize = 30;
const ARRAY_CHARACTERS: usize = 56;
/// A count of more characters may break after a comma.
const LONG_COUNT: usize = 30;

pub fn render(blocks: &[Block]) -> String {
    format!("\\begingroup\\raggedright\n{}\\par\\endgroup\n", blocks.iter().map(block).collect::<String>())
}

/// Text that stays text. A character that pdfLaTeX may lack is given by its code point.
fn escape(text: &str) -> String {
    let character = |it: char| match it {
        '#' | '%' | '&' | '_' => format!("\\{it}"),
        '$' => "\\char36{}".into(),
        '{' | '}' => format!("$\\{it}$"),
        '\\' => "$\\backslash$".into(),
        '^' | '~' => format!("\\{it}{{}}"),
        '<' | '>' | '|' => format!("${it}$"),
        '[' | ']' | '`' | '*' => format!("{{{it}}}"),
        '"' | '“' | '”' => "''".into(),
        '‘' | '’' => "'".into(),
        '–' | '—' | '−' => "\\textendash{}".into(),
        '×' => "$\\times$".into(),
        '≤' => "$\\le$".into(),
        '≥' => "$\\ge$".into(),
        '≠' => "$\\ne$".into(),
        '≡' => "$\\equiv$".into(),
        _ if it.is_control() => " ".into(),
        _ if it.is_ascii() || (('À'..='ÿ').contains(&it) && !"ÐðÞþ÷".contains(it)) => it.into(),
        _ => greek_in_latex(it)
            .map_or(format!("{{[U+{:04X}]}}", it as u32), |letter| format!("${}$", letter.trim_end())),
    };
    text.chars().map(character).collect::<String>().replace("--", "-{}-")
}

fn formula(math: &str) -> String {
    let word = |text: &str| match text {
        _ if text.len() == 1 || text.bytes().all(|it| it.is_ascii_digit()) => text.to_string(),
        _ => format!("\\textit{{{}}}", escape(text)),
    };
    let token = |token: Token| match token {
        Token::Name { stem, greek, index } => {
            let stem = greek.and_then(greek_in_latex).unwrap_or(word(stem));
            if index.is_empty() {
                stem
            } else {
                format!("{stem}_{{{}}}", index.split('_').map(word).join(","))
            }
        }
        Token::Number(digits) => digits.to_string(),
        Token::Word(word) => format!("\\mbox{{{}}}", escape(word)),
        Token::Exponent(inner) => format!("{{}}^{{{}}}", formula(inner)),
        Token::Subscript(inner) => format!("_{{{}}}", formula(inner)),
        Token::Sign(sign) => {
            let commands =
                [('≠', "ne"), ('∈', "in"), ('∉', "notin"), ('→', "mapsto"), ('≤', "le"), ('≥', "ge")];
            format!("\\{} ", commands.iter().find(|it| it.0 == sign).map_or("ldots", |it| it.1))
        }
        Token::Times => "\\,".into(),
        Token::Other(',') => ",\\allowbreak ".into(),
        Token::Other(it) if " +-=<>()[]/".contains(it) => it.into(),
        Token::Other(it) => format!("\\mbox{{{}}}", escape(&it.to_string())),
    };
    // An exponent goes straight onto its base, unless that has one already.
    let mut follows_exponent = false;
    let tight =
        |it: Token| match (std::mem::replace(&mut follows_exponent, matches!(it, Token::Exponent(_))), it) {
            (false, Token::Exponent(inner)) => format!("^{{{}}}", formula(inner)),
            (_, it) => token(it),
        };
    tokens(math).map(tight).collect()
}

fn matrix(rows: &[Vec<String>]) -> String {
    let columns = "c".repeat(rows.first().map_or(0, Vec::len));
    let body = rows.iter().map(|row| row.iter().map(|it| formula(it)).join(" & ")).join(" \\\\ ");
    let array = format!("\\begin{{array}}{{{columns}}}{body}\\end{{array}}");
    format!("\\(\\setlength{{\\arraycolsep}}{{3pt}}\\;\\left[{array}\\right]\\)")
}

fn line(line: &Line) -> String {
    let part = |inline: &Inline| match inline {
        Inline::Text(text) if text.split(' ').any(|word| word.len() > LONG_COUNT) => {
            escape(text).replace(',', ",\\allowbreak{}")
        }
        Inline::Text(text) => escape(text),
        Inline::Strong(text) => format!("\\textbf{{{}}}", escape(text)),
        Inline::Math(math) => format!("\\({}\\)", formula(math)),
        Inline::Matrix(rows) => matrix(rows),
    };
    line.0.iter().map(part).collect()
}

fn list(environment: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("  \\item {item}\n")).collect();
    if items.is_empty() {
        items
    } else {
        format!("\\begin{{{environment}}}\\setlength{{\\itemsep}}{{0pt}}\n{items}\\end{{{environment}}}\n")
    }
}

fn block(block: &Block) -> String {
    match block {
        Block::Title(title) => format!("\\subsection*{{{}}}\n", escape(title)),
        Block::Heading(heading) => {
            format!("\n\\medskip\\noindent{{\\bfseries\\boldmath {}}}\\par\\nobreak\n", line(heading))
        }
        Block::Paragraph(paragraph) => format!("{}\n", line(paragraph)),
        Block::Items(items) => list("itemize", items.iter().map(line)),
        Block::Table { header, rows, numeric } => {
            rows.chunks(TABLE_ROWS).map(|rows| table(header, rows, *numeric)).collect()
        }
        Block::Pair(words) => pair(words),
        Block::Tree(chain) => tree(chain, 0),
        Block::Section(heading) => {
            format!("\n\\bigskip\\noindent{{\\large\\bfseries\\boldmath {}}}\\par\\nobreak\n", line(heading))
        }
        Block::Chart(_) | Block::Map { .. } => String::new(),
    }
}

/// LaTeX nests only four lists, so deeper tests are indented by hand.
fn tree(Chain { steps, last }: &Chain, depth: usize) -> String {
    let test = |step: &TreeTest| match &step.fails {
        Side::Leaf(leaf) => format!("Test: {}.\\\\ If it fails: {}.", line(&step.test), line(leaf)),
        Side::Tests(chain) => {
            format!("Test: {}.\\\\ If it fails:\n{}", line(&step.test), tree(chain, depth + 1))
        }
    };
    let items = steps.iter().map(test).chain([format!("What is left: {}.", line(last))]);
    match depth {
        ..3 => list("enumerate", items),
        _ => items.map(|item| format!("\\par\\hspace*{{{}em}}{item}\n", depth - 2)).collect(),
    }
}

fn table(header: &[String], rows: &[Vec<Line>], numeric: usize) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].plain().len()).max().unwrap_or(0);
    let is_long = |column: usize| {
        width(column)
            > if column < numeric { LONG_COUNT } else { LONG_COUNT + 14 - width(column - 1).min(LONG_COUNT) }
    };
    let alignment = |column: usize| match column < numeric {
        _ if is_long(column) => "p{0.38\\linewidth}",
        true => "r",
        false => "l",
    };
    let cell = |(column, cell): (usize, &Line)| {
        if is_long(column) { format!("\\raggedright {}", line(cell)) } else { line(cell) }
    };
    let body: String = rows
        .iter()
        .map(|row| format!("  {} \\tabularnewline\n", row.iter().enumerate().map(cell).join(" & ")))
        .collect();
    let (columns, header) =
        ((0..header.len()).map(alignment).join(""), header.iter().map(|it| escape(it)).join(" & "));
    let rows = format!("  \\hline {header} \\\\ \\hline\n{body}  \\hline\n");
    format!("\\begin{{center}}\\begin{{tabular}}{{{columns}}}\n{rows}\\end{{tabular}}\\end{{center}}\n")
}

fn pair([first, second]: &[Vec<String>; 2]) -> String {
    let widest = first.iter().chain(second).map(String::len).max().unwrap_or(1);
    let length = (ARRAY_CHARACTERS / (widest + 1)).max(1);
    let cell = |(a, b): (&String, &String)| {
        if a == b { formula(a) } else { format!("\\underline{{{}}}", formula(a)) }
    };
    let array = |(a, b): (&[String], &[String])| {
        let rows = [(a, b), (b, a)].map(|(word, other)| word.iter().zip(other).map(cell).join(" & "));
        let (columns, rows) = ("c".repeat(a.len()), rows.join(" \\\\\n  "));
        let array = format!("\\begin{{array}}{{{columns}}}\n  {rows}\n\\end{{array}}");
        format!("\\[\\setlength{{\\arraycolsep}}{{3pt}}{array}\\]\n")
    };
    first.chunks(length).zip(second.chunks(length)).map(array).collect()
}

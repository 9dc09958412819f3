//! Plain text, at a fixed width so that it is the same everywhere.

use itertools::Itertools;
use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

use super::printable;
use crate::report::document::{Block, Chain, Inline, Line, Side, math};

pub const WIDTH: usize = 100;
/// Stands for the spaces in a short formula, at which a line should not break.
const GLUE: char = '\u{a0}';

struct Page {
    out: String,
    bold: anstyle::Style,
}

pub fn render(blocks: &[Block], colour: bool) -> String {
    let bold = if colour { anstyle::Style::new().bold() } else { anstyle::Style::new() };
    let mut page = Page { out: String::new(), bold };
    blocks.iter().for_each(|block| page.block(block));
    page.out
}

impl Page {
    fn inline(&self, line: &Line) -> String {
        let part = |inline: &Inline| match inline {
            Inline::Math(math) if math.len() <= WIDTH * 2 / 3 => {
                printable(math).replace(' ', &GLUE.to_string())
            }
            Inline::Text(text) | Inline::Math(text) => printable(text),
            Inline::Matrix(rows) => {
                let row = |row: &Vec<String>| self.inline(&math(format!("[{}]", row.join(", "))));
                let whole = format!("[{}]", rows.iter().map(row).join(", "));
                if display_width(&whole) <= WIDTH / 2 { whole.replace(' ', &GLUE.to_string()) } else { whole }
            }
            Inline::Strong(text) => format!("{}{}{:#}", self.bold, printable(text), self.bold),
        };
        line.0.iter().map(part).collect()
    }

    fn wrap(&mut self, text: &str, first: &str, later: &str) {
        let width = WIDTH.max(display_width(later) + WIDTH / 3);
        let options = Options::new(width).initial_indent(first).subsequent_indent(later).break_words(false);
        for line in textwrap::wrap(text, options.word_splitter(WordSplitter::NoHyphenation)) {
            self.out += line.replace(GLUE, " ").trim_end();
            self.out.push('\n');
        }
    }

    fn line(&mut self, line: &Line, first: &str, later: &str) {
        self.wrap(&self.inline(line), first, later);
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Title(title) => self.line(&Line::default().strong(title), "", ""),
            Block::Heading(line) => {
                self.out.push('\n');
                self.line(&Line::default().strong(line.plain()), "", "");
            }
            Block::Paragraph(line) => self.line(line, "", ""),
            Block::Items(items) => items.iter().for_each(|item| self.line(item, "  ", "      ")),
            Block::Table { header, rows, numeric } => self.table(header, rows, *numeric),
            Block::Pair(words) => self.pair(words),
            Block::Tree(chain) => self.chain(chain, ""),
            Block::Section(line) => {
                self.out += &format!("\n{}\n", "─".repeat(WIDTH / 2));
                self.line(&Line::default().strong(line.plain()), "", "");
            }
            Block::Chart(_) | Block::Map { .. } => {}
        }
    }

    fn chain(&mut self, Chain { steps, last }: &Chain, margin: &str) {
        let beside = |mark: &str| format!("{margin}{mark}");
        for (at, step) in steps.iter().enumerate() {
            let mark = if at == 0 { "┌─ " } else { "├─ yes: " };
            self.line(&step.test.clone().text("?"), &beside(mark), &beside("│       "));
            match &step.fails {
                Side::Leaf(leaf) => self.line(leaf, &beside("│   └─ no: "), &beside("│          ")),
                Side::Tests(chain) => {
                    self.out += &beside("│   └─ no:\n");
                    self.chain(chain, &beside("│      "));
                }
            }
        }
        self.line(last, &beside(if steps.is_empty() { "── " } else { "└─ yes: " }), &beside("        "));
    }

    fn table(&mut self, header: &[String], rows: &[Vec<Line>], numeric: usize) {
        let body = rows.iter().map(|row| row.iter().map(|cell| self.inline(cell)).collect_vec());
        let rows = [header.to_vec()].into_iter().chain(body).collect_vec();
        let widths = (0..numeric)
            .map(|column| rows.iter().map(|row| display_width(&row[column])).max().unwrap_or(0))
            .collect_vec();
        self.out.push('\n');
        for row in &rows {
            let padded =
                |(cell, width): (&String, &usize)| " ".repeat(2 + width - display_width(cell)) + cell;
            let start = row.iter().zip(&widths).map(padded).join("") + "  ";
            match row.get(numeric) {
                Some(rest) => self.wrap(rest, &start, &" ".repeat(start.len())),
                None => self.out += &format!("{}\n", start.trim_end()),
            }
        }
    }

    fn pair(&mut self, [first, second]: &[Vec<String>; 2]) {
        let mut lines = [const { String::new() }; 3];
        for (at, (a, b)) in first.iter().zip(second).enumerate() {
            let cells =
                [&a[..], &b[..], if a == b { "" } else { "^" }].map(|cell| printable(cell).replace(' ', ""));
            let width = cells.iter().map(|cell| display_width(cell)).max().unwrap_or(0);
            lines.iter_mut().zip(cells).for_each(|(line, cell)| {
                *line += &format!(" {cell}{}", " ".repeat(width - display_width(&cell)))
            });
            if at + 1 == first.len() || lines[0].len() > WIDTH - 20 {
                let filled = std::mem::take(&mut lines).into_iter().filter(|line| !line.trim().is_empty());
                filled.for_each(|line| self.out += &format!(" {}\n", line.trim_end()));
            }
        }
    }
}

//! What a report says, apart from how a format shows it. Text, LaTeX and HTML all render this.

use itertools::Itertools;

use super::{Map, Stratum};

#[derive(Clone)]
pub enum Inline {
    /// Never read as markup, whatever it holds.
    Text(String),
    Strong(String),
    /// A formula in the syntax of polynomials and literals.
    Math(String),
    /// Rows of formulas.
    Matrix(Vec<Vec<String>>),
}

#[derive(Clone, Default)]
pub struct Line(pub Vec<Inline>);

pub fn text(text: impl ToString) -> Line {
    Line::default().text(text)
}

pub fn math(math: impl ToString) -> Line {
    Line::default().math(math)
}

impl From<String> for Line {
    fn from(words: String) -> Line {
        text(words)
    }
}

impl From<&str> for Line {
    fn from(words: &str) -> Line {
        text(words)
    }
}

impl Line {
    pub fn text(self, text: impl ToString) -> Line {
        self.then(Line(vec![Inline::Text(text.to_string())]))
    }

    pub fn strong(self, text: impl ToString) -> Line {
        self.then(Line(vec![Inline::Strong(text.to_string())]))
    }

    pub fn math(self, math: impl ToString) -> Line {
        self.then(Line(vec![Inline::Math(math.to_string())]))
    }

    pub fn then(mut self, rest: Line) -> Line {
        self.0.extend(rest.0);
        self
    }

    pub fn joined(parts: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        parts.into_iter().reduce(|line, part| line.text(separator).then(part)).unwrap_or_default()
    }

    /// "a, b and c".
    pub fn listed(mut parts: Vec<Line>) -> Line {
        match parts.pop() {
            Some(last) if !parts.is_empty() => Line::joined(parts, ", ").text(" and ").then(last),
            last => last.unwrap_or_default(),
        }
    }

    pub fn plain(&self) -> String {
        let part = |inline: &Inline| match inline {
            Inline::Text(it) | Inline::Strong(it) | Inline::Math(it) => it.clone(),
            Inline::Matrix(rows) => format!("[[{}]]", rows.iter().map(|row| row.join(", ")).join("], [")),
        };
        self.0.iter().map(part).collect()
    }

    /// The characters that it takes as text.
    pub fn length(&self) -> usize {
        self.plain().chars().count()
    }
}

/// One test of the case tree, and what becomes of the members that fail it.
pub struct TreeTest {
    pub test: Line,
    pub verdict: String,
    pub fails: Side,
}

pub enum Side {
    Leaf(Line),
    Tests(Chain),
}

/// Tests in order, and the leaf of the members that pass them all.
pub struct Chain {
    pub steps: Vec<TreeTest>,
    pub last: Line,
}

pub enum Block {
    Title(String),
    /// Starts a part that has headings of its own.
    Section(Line),
    Heading(Line),
    Paragraph(Line),
    /// Lines that belong to what stands before them.
    Items(Vec<Line>),
    /// The first columns hold numbers.
    Table {
        header: Vec<String>,
        rows: Vec<Vec<Line>>,
        numeric: usize,
    },
    /// Two words, one above the other, with the places that differ marked.
    Pair([Vec<String>; 2]),
    Tree(Chain),
    /// A chart and a map are pictures, and only formats that can draw show them.
    Chart(Vec<Stratum>),
    Map {
        axes: [String; 2],
        map: Map,
    },
}

/// A document under construction.
pub struct Document {
    pub blocks: Vec<Block>,
    /// Whether long parts are kept whole.
    pub full: bool,
    /// Whether a condition that is stated up to symmetry is written out too.
    pub expands: bool,
}

impl Document {
    /// The blocks that `tell` would add.
    pub fn draft(&self, tell: impl FnOnce(&mut Document)) -> Vec<Block> {
        let mut draft = Document { blocks: Vec::new(), ..*self };
        tell(&mut draft);
        draft.blocks
    }

    pub fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    pub fn heading(&mut self, line: impl Into<Line>) {
        self.push(Block::Heading(line.into()));
    }

    pub fn say(&mut self, line: impl Into<Line>) {
        self.push(Block::Paragraph(line.into()));
    }

    pub fn list(&mut self, items: Vec<Line>) {
        self.push(Block::Items(items));
    }

    /// How many of `total` things to show, where a short report has room for `room`.
    pub fn shown(&self, total: usize, room: usize) -> usize {
        if self.full || total <= room + room / 4 { total } else { room }
    }

    /// The lines, and in a short report a last one that says how to get those left out.
    pub fn cut(&self, mut lines: Vec<Line>, room: usize) -> Vec<Line> {
        let (total, shown) = (lines.len(), self.shown(lines.len(), room));
        lines.truncate(shown);
        lines.extend((shown < total).then(|| left_out(total - shown)));
        lines
    }
}

pub fn left_out(count: usize) -> Line {
    text(format!("... and {} more; --full shows them all", super::grouped(&count.to_string())))
}

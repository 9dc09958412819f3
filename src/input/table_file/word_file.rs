//! Text and CSV files with one word a line.

use itertools::Itertools;

use super::header::{self, Header};
use crate::error::{Blame, Error, error};
use crate::input::expression::Scope;
use crate::input::pasted::{self, Stated, heading};
use crate::input::rows::{Grid, RowReader};
use crate::input::text::digits;
use crate::input::text::separators::entries_of;
use crate::input::text::source::{Scalar, Source, offset_in};

/// These would otherwise pass for comments, and take their rows with them.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// What stands above the rows.
#[derive(Default)]
struct Top {
    headers: Vec<Header>,
    stated: Stated,
    doubts: Vec<String>,
    /// The empty columns on the left, once a row has shown them.
    margin: Option<usize>,
    /// Whether each row starts with a label.
    has_index: bool,
    /// The byte at which the rows start.
    end: usize,
}

/// A line that is no comment.
struct Line<'a> {
    /// The line with its indentation, and without its comment.
    content: &'a str,
    row: Scalar,
    empty_columns: usize,
}

/// The rows, and a note on each header that was passed over.
pub fn read(source: &Source, scope: &mut Scope) -> Result<(Grid, Vec<String>), Error> {
    let is_printed = pasted::is_printed(&source.text);
    let mut top = if is_printed { Top::default() } else { Top::read(source, scope)? };
    top.doubts.drain(..).for_each(|doubt| scope.notes.doubt(doubt));
    let mut reader = RowReader::new(source, scope);
    reader.strict = true;
    if is_printed {
        reader.block(&source.whole())?;
        return Ok((reader.finish(), Vec::new()));
    }
    for text in source.text[top.end..].lines() {
        let may_be_plain = top.margin == Some(0) && !top.has_index;
        if may_be_plain && reader.plain_row(text, offset_in(&source.text, text).unwrap_or(0)) {
            continue;
        }
        let Some(Line { row, empty_columns, .. }) = Line::read(text, source)? else { continue };
        // Empty columns on the left are a margin only if every row has them.
        if *top.margin.get_or_insert(empty_columns) != empty_columns {
            let missing = error!("an entry is missing at the start of a row").help("write 0 for a zero");
            return Err(
                (if reader.height() == 0 { header::numbering() } else { missing }).at(source.spot(&row))
            );
        }
        let entries =
            row.text.split_once(' ').filter(|_| top.has_index).map(|it| row.part(it.1.trim_start()));
        reader.text_row(entries.as_ref().unwrap_or(&row))?;
    }
    reader.check_sizes(&top.stated).map_err(|error| error.within(&source.name))?;
    let grid = reader.finish();
    top.notes(grid.width, source).map(|notes| (grid, notes))
}

impl Top {
    fn read(source: &Source, scope: &Scope) -> Result<Top, Error> {
        let mut top = Top::default();
        let numbered =
            |(line, text): (usize, _)| Some(Line::read(text, source).transpose()?.map(|it| (line, it)));
        let mut lines = (1..).zip(source.text.lines()).filter_map(numbered);
        while let Some((line, Line { content, row, empty_columns })) = lines.next().transpose()? {
            let start = offset_in(&source.text, content).unwrap_or(0);
            if start < top.end {
                continue;
            }
            let next = lines.clone().next().transpose()?.map(|it| it.1.content);
            let header = Header { line, indent: row.offset - start, text: row.clone() };
            let has_index = next.is_some_and(|next| header.leaves_out_an_index(next));
            let is_pandas =
                has_index && header::counts_from_zero(&row) && next.is_some_and(|it| it.starts_with("0 "));
            let rest = if top.stated.sizes.is_empty() { &source.text[start..] } else { "" };
            let sizes = heading::line_of_sizes(rest, scope.digit_base(), &mut top.doubts);
            if let Some((size, length)) = sizes.at(source.spot(&row))?.filter(|_| empty_columns == 0) {
                top.stated.sizes.push(size);
                top.end = start + length;
            } else if top.stated.take(&row.text) {
                top.end = start + content.len();
            } else if is_pandas
                || (top.headers.is_empty() && header::numbers_the_columns(&row, source, scope)?)
                || header::is_names(&row, source, scope)
            {
                if header::names_an_index(&row) {
                    return Err(header::numbering().at(source.spot(&row)));
                }
                top.margin =
                    Some(empty_columns).filter(|&columns| columns > 0 && entries_of(&row.text).len() > 1);
                (top.has_index, top.end) = (has_index, start + content.len());
                top.headers.push(header);
            } else {
                break;
            }
        }
        Ok(top)
    }

    fn notes(&self, width: usize, source: &Source) -> Result<Vec<String>, Error> {
        let first_cells = source.text[self.end..]
            .lines()
            .filter_map(|line| line.split([' ', '\t', ',', ';', '"']).find(|it| !it.is_empty()));
        let numbers =
            first_cells.filter(|it| !it.starts_with(['#', '%', '/'])).map(|it| it.parse::<u32>().ok());
        let counts = !self.headers.is_empty()
            && numbers
                .tuple_windows()
                .all(|(a, b)| a.zip(b).is_some_and(|(a, b)| a.checked_add(1) == Some(b)));
        // Those above the last are titles.
        let note = |(above, header): (usize, &Header)| {
            let mismatch = if above == 0 { header.check(width, counts) } else { Ok(String::new()) };
            let mismatch = mismatch.at(source.spot(&header.text))?;
            Ok(format!("line {} of {} is taken for a header{mismatch}", header.line, source.name))
        };
        let index =
            self.has_index.then(|| Ok(format!("the first column of {} is taken for an index", source.name)));
        (0..self.headers.len()).rev().zip(&self.headers).map(note).chain(index).collect()
    }
}

impl<'a> Line<'a> {
    /// `None` for a comment or an empty row.
    fn read(text: &'a str, source: &Source) -> Result<Option<Line<'a>>, Error> {
        let offset = offset_in(&source.text, text).unwrap_or(0);
        let content = text.split('#').next().unwrap_or("");
        if let Some(mark) = SPREADSHEET_ERRORS.iter().find(|&mark| text[content.len()..].starts_with(mark)) {
            let error = error!("`{mark}` is a spreadsheet's mark for a failed cell")
                .help("mend the cell, and export again");
            return Err(error.at(source.spot(&Scalar::new(*mark, offset + content.len()))));
        }
        let (content, is_filler) = (content.trim_end(), |it: char| it.is_whitespace() || ",;\"".contains(it));
        if content.chars().all(is_filler)
            || ["%", "//"].iter().any(|mark| content.trim_start().starts_with(mark))
        {
            return Ok(None);
        }
        let indent = content.len() - content.trim_start_matches([',', ';', '\t', ' ']).len();
        let row = Scalar { text: unquoted(&content[indent..]), offset: offset + indent };
        Ok(Some(Line { content, row, empty_columns: content[..indent].matches([',', ';']).count() }))
    }
}

/// A row without CSV quotes, a spreadsheet's marks for text, or its `.0` after whole numbers.
fn unquoted(row: &str) -> String {
    if !row.contains(['"', '\'', '.']) {
        return row.to_string();
    }
    let delimiter = b",;\t ".iter().copied().find(|&it| row.as_bytes().contains(&it)).unwrap_or(b',');
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(row.as_bytes());
    let Some(Ok(record)) = reader.records().next() else { return row.to_string() };
    let bare = |cell: &'_ str| {
        let cell = cell.trim().trim_start_matches('=').trim_matches(['"', '\'']);
        digits::whole_float(cell).unwrap_or(cell.to_string())
    };
    record.iter().map(bare).collect::<Vec<_>>().join(&char::from(delimiter).to_string())
}

//! Text and CSV files with one word a line.

use super::expression::Scope;
use super::rows::{Grid, RowReader};
use super::separators::split_row;
use super::source::{Scalar, Source, offset_in};
use super::{digits, pasted};
use crate::error::Error;

/// These would otherwise pass for comments, and take their rows with them.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// The rows, and a note on each header that was passed over.
pub fn read(source: &Source, scope: &mut Scope) -> Result<(Grid, Vec<String>), Error> {
    let probe = scope.clone();
    let mut reader = RowReader::new(source, scope);
    reader.strict = true;
    if pasted::is_printed(&source.text) {
        reader.block(&source.whole())?;
        return Ok((reader.finish(), Vec::new()));
    }
    let (mut headers, mut margin) = (Vec::new(), None);
    for (index, line) in source.text.lines().enumerate() {
        if margin == Some(0) && reader.plain_row(line, offset_in(&source.text, line).unwrap_or(0)) {
            continue;
        }
        let comment = line.find('#').map_or("", |start| &line[start..]);
        if let Some(mark) = SPREADSHEET_ERRORS
            .iter()
            .find(|&mark| comment.starts_with(mark))
            .map(|mark| &comment[..mark.len()])
        {
            let error = Error::new(format!("`{mark}` is a spreadsheet's mark for a failed cell"))
                .help("mend the cell, and export again");
            return Err(source.blame(
                error,
                &Scalar { text: mark.into(), offset: offset_in(&source.text, mark).unwrap_or(0) },
            ));
        }
        let content = line.split('#').next().unwrap_or("").trim_end();
        let is_filler = |it: char| it.is_whitespace() || ",;\"".contains(it);
        if content.chars().all(is_filler)
            || content.trim_start().starts_with(['%'])
            || content.trim_start().starts_with("//")
        {
            continue;
        }
        let indent = content.len() - content.trim_start_matches([',', ';', '\t', ' ']).len();
        let row = Scalar {
            text: unquoted(&content[indent..]),
            offset: offset_in(&source.text, content).unwrap_or(0) + indent,
        };
        // Empty columns on the left are a margin only if every row has them.
        let empty_columns = content[..indent].matches([',', ';']).count();
        let is_first = reader.height() == 0;
        if is_first
            && ((headers.is_empty() && numbers_the_columns(&row, source, &probe)?)
                || is_header(&row, source, &probe))
        {
            let first = split_row(&row.text).0.first().map(|name| name.to_lowercase()).unwrap_or_default();
            if ["id", "index", "no", "no.", "row", "message"].contains(&&first[..])
                && split_row(&row.text).0.len() > 1
            {
                return Err(source.blame(numbering(), &row));
            }
            let (names, by_blanks) = split_row(&row.text);
            headers.push((index + 1, (!by_blanks).then_some(names.len())));
            margin =
                (split_row(&row.text).0.len() > 1).then_some(empty_columns).filter(|&columns| columns > 0);
            continue;
        }
        if *margin.get_or_insert(empty_columns) != empty_columns {
            let missing = Error::new("an entry is missing at the start of a row").help("write 0 for a zero");
            return Err(source.blame(if reader.height() == 0 { numbering() } else { missing }, &row));
        }
        reader.text_row(&row)?;
    }
    let table = reader.finish();
    let note = |(line, names): (usize, Option<usize>)| {
        let mismatch = names
            .filter(|&names| names != table.width)
            .map(|names| format!(", though it names {names} columns and the words have {}", table.width));
        format!("line {line} of {} is taken for a header{}", source.name, mismatch.unwrap_or_default())
    };
    let notes = headers.into_iter().map(note).collect();
    Ok((table, notes))
}

fn numbering() -> Error {
    Error::new("the first column seems to number the rows")
        .help("remove it, so that each row holds a word and nothing else")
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

/// Whether a row is words or names, and not a word with a slip in it.
fn is_header(row: &Scalar, source: &Source, scope: &Scope) -> bool {
    let cells = split_row(&row.text).0;
    let is_element =
        |cell: &str| scope.clone().polynomial(&Source::new(&source.name, cell), &row.part(cell)).is_ok();
    let is_label = |cell: &&&str| {
        let (letters, digits) =
            (cell.matches(char::is_alphabetic).count(), cell.matches(char::is_numeric).count());
        cell.starts_with(|it: char| !it.is_numeric())
            && letters > 0
            && 2 * letters >= digits
            && !is_element(cell)
    };
    let sample = &cells[..cells.len().min(64)];
    let is_prose =
        sample.iter().any(|cell| cell.matches(char::is_alphabetic).count() >= 3 && is_label(&cell));
    let labels = sample.iter().filter(is_label).count();
    let is_title = is_prose
        && sample.first().is_some_and(|first| is_label(&first))
        && labels > 1
        && 2 * labels >= sample.len();
    is_title || 4 * labels > 3 * sample.len()
}

/// Whether a first row is `0,1,2,3`, the header that pandas writes, or `1,2,3,4`.
fn numbers_the_columns(row: &Scalar, source: &Source, scope: &Scope) -> Result<bool, Error> {
    let ((cells, by_blanks), q) = (split_row(&row.text), scope.field.q as usize);
    let counts_from = |first: usize| {
        !by_blanks
            && cells.len() > 1
            && cells.iter().zip(first..).all(|(cell, number)| *cell == number.to_string())
    };
    let Some(first) = [0, 1].into_iter().find(|&first| counts_from(first)) else { return Ok(false) };
    let rows = source
        .text
        .lines()
        .filter(|line| line.contains(|it: char| it.is_ascii_digit()) && !line.starts_with('#'))
        .count();
    let is_whole_code = q > 1 && rows > cells.len() && q.pow(rows.ilog(q)) == rows;
    match q > 0 && first + cells.len() > q {
        false if first == 0 && !is_whole_code && cells.len() > 2 => {
            let error = Error::new("this could be a header that numbers the columns, or the first row");
            Err(source.blame(
                error.help("remove a header; above a real first row, put a line of names such as `a,b,c`"),
                row,
            ))
        }
        is_beyond_the_field => Ok(is_beyond_the_field),
    }
}

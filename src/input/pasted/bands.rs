//! MATLAB and Octave print a wide matrix in bands of columns, each under a heading.

use super::{Draft, Piece};
use crate::error::{Error, error, excerpt};
use crate::input::text::pattern::pattern;

pub fn is_heading(line: &str) -> bool {
    line.starts_with("Columns ") || (line.starts_with("Column ") && columns(line).is_some())
}

/// The first and the last.
fn columns(heading: &str) -> Option<(usize, usize)> {
    let parts = pattern!(r"^Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?$").captures(heading)?;
    let first = parts[1].parse().ok()?;
    Some((first, parts.get(2).map_or(Ok(first), |last| last.as_str().parse()).ok()?))
}

/// The rows of some lines, with or without bands.
pub(super) fn rows(lines: &[&str], draft: &Draft) -> Result<Vec<Vec<Piece>>, Error> {
    if !lines.iter().any(|line| is_heading(line)) {
        return Ok(lines.iter().map(|line| vec![draft.piece(line)]).collect());
    }
    let (mut rows, mut next): (Vec<Vec<Piece>>, _) = (Vec::new(), 1);
    for band in lines.chunk_by(|_, line| !is_heading(line)) {
        let (heading, band) = (excerpt(band[0]), &band[1..]);
        let Some((first, last)) = columns(&heading).filter(|(first, last)| first <= last) else {
            return Err(error!("`{heading}` stands where a heading such as `Columns 1 through 8` should")
                .help("paste every band of columns, each with its heading"));
        };
        if first != next {
            return Err(error!("the band that starts with column {next} is missing before `{heading}`")
                .help("paste every band of columns, each with its heading"));
        } else if next == 1 {
            rows.resize_with(band.len(), Vec::new);
        } else if band.len() != rows.len() {
            return Err(error!(
                "`{heading}` has {} rows, and the columns before it have {}",
                band.len(),
                rows.len()
            )
            .help("paste every band of columns, each with its heading"));
        }
        rows.iter_mut()
            .zip(band)
            .for_each(|(row, line)| row.push(Piece { entries: Some(last - first + 1), ..draft.piece(line) }));
        next = last + 1;
    }
    if rows.first().is_some_and(|row| row.len() == 1) {
        return Err(error!(
            "the band that starts with column {next} is missing: one band alone has no heading"
        )
        .help("paste every band of columns, each with its heading"));
    }
    Ok(rows)
}

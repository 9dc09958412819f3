//! MacKay's format: the numbers of columns and rows, the weights of each, and then where their ones are.

use itertools::Itertools;

use super::numbers::Numbers;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::Error;
use crate::input::text::source::Source;

/// Whether the first four lines are as long as those of an alist, which no matrix's are.
pub fn is_alist(source: &Source) -> bool {
    let lines =
        source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    let numbers =
        |line: &str| line.split_whitespace().map(|it| it.parse().ok()).collect::<Option<Vec<usize>>>();
    let Some((sizes, most, columns, rows)) = lines.map_while(numbers).take(4).collect_tuple() else {
        return false;
    };
    sizes == [columns.len(), rows.len()] && most.len() == 2 && sizes != [2, 2]
}

pub fn read(source: &Source) -> Result<Sparse<Wire>, Error> {
    let mut numbers = Numbers::new(source);
    let [n, m] = numbers.sizes()?;
    let most = [
        numbers.within("the greatest weight of a column", 0..=m)?,
        numbers.within("the greatest weight of a row", 0..=n)?,
    ];
    let mut weights = |count: usize, most: usize| {
        (0..count).map(|_| numbers.within("a weight", 0..=most)).collect::<Result<Vec<_>, _>>()
    };
    let (of_columns, of_rows) = (weights(n, most[0])?, weights(m, most[1])?);
    let (by_columns, by_rows) = (lines(&of_columns, m, &mut numbers)?, lines(&of_rows, n, &mut numbers)?);
    numbers.skip_zeros();
    if by_rows != by_columns.transposed() {
        return Err(numbers
            .fault("the lists for the rows and for the columns do not describe one matrix")
            .help("only alist files of zeros and ones are read"));
    }
    numbers.finish().map(|()| by_rows)
}

/// Rows or columns of some weights. A list may be padded with zeros.
fn lines(weights: &[usize], length: usize, numbers: &mut Numbers) -> Result<Sparse<Wire>, Error> {
    numbers.check_entries(weights.iter().sum())?;
    let (mut matrix, mut last_line) = (Sparse::new(length), vec![usize::MAX; length]);
    for (line, &weight) in weights.iter().enumerate() {
        let entry = |_| {
            numbers.skip_zeros();
            let place = numbers.within("a place", 1..=length)? - 1;
            let is_new = std::mem::replace(&mut last_line[place], line) != line;
            is_new
                .then_some((place as u32, Wire::ONE))
                .ok_or_else(|| numbers.fault("this place is given twice"))
        };
        (0..weight).map(entry).process_results(|row| matrix.push(row))?;
    }
    Ok(matrix)
}

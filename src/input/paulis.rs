//! Pauli operators on qubits as people write them: `XZZXI`, `+XZZX_`, `X ⊗ Z`, or `X1 Z2 Z3 X4`.

use itertools::Itertools;

use super::expression::Scope;
use super::limits;
use super::text::pattern::pattern;
use super::text::source::{Scalar, Source};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error, excerpt};

/// What may stand between the factors of one operator.
const BETWEEN: [char; 7] = [' ', '\t', '⊗', '*', '·', '"', '\''];

/// The operators in some text: one on each line, or with commas between. Comments are left out.
pub fn operators_in(text: &Scalar) -> Vec<Scalar> {
    let lines = text.text.lines().map(|line| line.split('#').next().unwrap_or(""));
    let is_filler = |it: char| it.is_whitespace() || "[]\"'".contains(it);
    let mut parts = Vec::new();
    for line in lines {
        let cells = line
            .split([',', ';'])
            .map(|it| it.trim_matches(is_filler))
            .filter(|it| !it.is_empty())
            .collect_vec();
        // A spreadsheet has one letter in each cell.
        let is_a_row = cells.len() > 1 && cells.iter().all(|it| it.chars().count() == 1);
        match is_a_row {
            true => parts.push(Scalar { text: cells.concat(), ..text.part(line) }),
            false => parts.extend(cells.into_iter().map(|it| text.part(it))),
        }
    }
    parts
}

pub fn is_operator(text: &Scalar) -> bool {
    let letters = text.text.trim_start_matches(['+', '-', '−', ' ']).replace(BETWEEN, "").to_uppercase();
    pattern!(r"^(?:[IXYZ_.]+|(?:[IXYZ]_?\{?\d+\}?)+)$").is_match(&letters)
        && letters.contains(['I', 'X', 'Y', 'Z'])
}

/// Whether some texts are meant as such operators, though a few may have a slip.
pub fn are_operators(texts: &[Scalar]) -> bool {
    2 * texts.iter().filter(|it| is_operator(it)).count() >= texts.len().max(1)
}

/// One operator: each letter with its qubit, and the number of qubits unless they have indices.
struct Operator {
    letters: Vec<(usize, char)>,
    length: Option<usize>,
}

fn operator(text: &str) -> Result<Operator, Error> {
    let unsigned = text.trim_start_matches(['+', '-', '−', ' ']);
    if unsigned.starts_with('i') && unsigned.contains(['I', 'X', 'Y', 'Z']) {
        return Err(error!("a stabiliser has no phase i").help("write Y for iXZ"));
    }
    let letters = unsigned.replace(BETWEEN, "").to_uppercase();
    let misfit = || {
        error!("`{}` is no Pauli operator", excerpt(text))
            .help("write it like `XZZXI`, or like `X1 Z2 Z3 X4`")
    };
    if !letters.contains(|it: char| it.is_ascii_digit()) {
        let are_known = letters.chars().all(|it| "IXYZ_.".contains(it));
        let all = Operator { letters: letters.chars().enumerate().collect(), length: Some(letters.len()) };
        return are_known.then_some(all).ok_or_else(misfit);
    }
    let (mut all, mut rest) = (Vec::new(), &letters[..]);
    while !rest.is_empty() {
        let factor = pattern!(r"^([IXYZ])_?\{?(\d{1,9})\}?").captures(rest).ok_or_else(misfit)?;
        all.extend(factor[2].parse::<usize>().ok().zip(factor[1].chars().next()));
        rest = &rest[factor[0].len()..];
    }
    match all.iter().map(|it| it.0).duplicates().next() {
        Some(qubit) => {
            Err(error!("qubit {qubit} is named twice").help("give it one letter; Y stands for X and Z"))
        }
        None => Ok(Operator { letters: all, length: None }),
    }
}

/// The matrix [X Z]. Signs are passed over, since they change no weight.
pub fn read(
    texts: &[Scalar],
    n: Option<usize>,
    source: &Source,
    scope: &mut Scope,
) -> Result<Sparse<Wire>, Error> {
    let at = |error: Error, row: usize| error.at(source.spot(&texts[row]));
    if !scope.field.is_gf2() {
        return Err(at(
            error!("Pauli strings are for qubits, over GF(2)").help("for qudits, give the matrix [X Z]"),
            0,
        ));
    }
    let all: Vec<Operator> = texts
        .iter()
        .enumerate()
        .map(|(row, it)| operator(&it.text).map_err(|it| at(it, row)))
        .try_collect()?;
    if let Some(row) = all.iter().position(|it| it.length != all[0].length) {
        let error = match all[row].length.zip(all[0].length) {
            Some((own, first)) => error!("this operator is on {own} qubits, and the first on {first}")
                .help("write I for a qubit that it leaves alone"),
            None => {
                error!("some operators number their qubits, and some do not").help("write all in one way")
            }
        };
        return Err(at(error, row));
    }
    let qubits = || all.iter().flat_map(|it| &it.letters).map(|it| it.0);
    let first = usize::from(!qubits().contains(&0));
    let named = qubits().fold(0, usize::max) + 1 - first;
    let n = all[0].length.unwrap_or(named.max(n.unwrap_or(0)));
    if n > limits::LENGTH || qubits().count() > 8 * limits::MATRIX_ENTRIES {
        return Err(at(
            error!(
                "the operators are past the limit of {} qubits, or of {} letters",
                limits::LENGTH,
                8 * limits::MATRIX_ENTRIES
            ),
            0,
        ));
    } else if all[0].length.is_none() {
        scope.notes.state(format!("The qubits of the input are numbered {first} to {}.", n - 1 + first));
    }
    let entries = |&(qubit, letter): &(usize, char)| {
        let has = [(0, matches!(letter, 'X' | 'Y')), (n, matches!(letter, 'Y' | 'Z'))];
        has.into_iter().filter(|it| it.1).map(move |(left, _)| ((left + qubit - first) as u32, Wire::ONE))
    };
    Ok(Sparse::of_rows(2 * n, all.iter().map(|it| it.letters.iter().flat_map(entries))))
}

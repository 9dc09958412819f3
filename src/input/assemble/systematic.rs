//! From a list of words to a systematic code, or to the reason why it is none.

use itertools::Itertools;

use crate::algebra::Var;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::Matrix;
use crate::code::table::{NotSystematic, Table};
use crate::code::{Encoder, MESSAGE};
use crate::error::{Error, error};
use crate::input::expression::Scope;
use crate::input::rows::Grid;
use crate::input::text::source::Source;

/// A list that is not systematic comes back with k = 0, and the error for those who need more.
pub fn words_encoder(grid: Grid, scope: &Scope, source: &Source) -> Result<(Encoder, Option<Error>), Error> {
    if !scope.field.is_small() {
        let error =
            error!("a list of words needs one field of fewer than 2^31 elements, not `{}`", scope.field);
        return Err(error.help("give a generator matrix instead; for a text file, add `--as generator`"));
    }
    let (mut distinct, Grid { width, entries, mut cells, offsets }) = (indexmap::IndexSet::new(), grid);
    let places =
        scope.expanded(&entries)?.into_iter().map(|poly| distinct.insert_full(poly).0 as u32).collect_vec();
    cells.iter_mut().for_each(|cell| *cell = places[*cell as usize]);
    let table = Table { width, entries: distinct.into_iter().collect(), cells };
    let (q, count) = (scope.field.q(), table.height());
    if count == 0 {
        return Err(error!("{} lists no words", source.name).help("give one word a line"));
    }
    let at_row = |error: Error, row: usize| {
        error.at_bytes(&source.name, &source.text, offsets[row]..source.text.len())
    };
    if let Some([first, second]) = table.equal_rows() {
        let message = format!("this word is listed twice, first on line {}", source.line_at(offsets[first]));
        return Err(at_row(
            Error::new(message).help("the words of a code are distinct: remove or correct one"),
            second,
        ));
    }
    let any_list = "`distribution` and `pairs` take any list of words";
    let error = match table.systematic(q) {
        Ok((k, words)) => return Ok((Encoder::Words { k, words }, None)),
        Err(NotSystematic::WordCount) => {
            let message = format!(
                "there are {count} words of length {}, but a systematic code has {q}^k, with 1 <= k <= n",
                table.width
            );
            at_row(Error::new(message).help(format!("check the list and the field; {any_list}")), count - 1)
        }
        Err(NotSystematic::Parameter { row, k }) => at_row(
            error!("the first {k} entries of a word must be constants")
                .help(places_advice(&table, k, q, any_list)),
            row,
        ),
        Err(NotSystematic::SameMessage { rows: [first, second], k }) => {
            let line = source.line_at(offsets[first]);
            let message = format!(
                "the words are not systematic in the first {k} places: \
                 this one starts like the one on line {line}"
            );
            at_row(Error::new(message).help(places_advice(&table, k, q, any_list)), second)
        }
    };
    if scope.parameters.is_empty() {
        Ok((Encoder::Words { k: 0, words: table }, Some(error)))
    } else {
        Err(error)
    }
}

/// The checks that are linear in the message,
/// and take each unit message as far from the zero message as `words` do.
pub fn linear_checks(words: &Matrix, k: usize, scope: &mut Scope) -> Result<Vec<Wire>, Error> {
    let mut by_unit = vec![&words[0]; k + 1];
    for word in words {
        let message = scope.expanded(&word[..k])?;
        match message.iter().positions(|it| !it.is_zero()).collect_vec()[..] {
            [] => by_unit[k] = word,
            [place] if message[place].as_constant() == Some(1) => by_unit[place] = word,
            _ => {}
        }
    }
    let program = &mut scope.program;
    let check = |column: usize| {
        let term = |place: usize| {
            let slope = program.sub(by_unit[place][column], by_unit[k][column]);
            let variable = program.variable(MESSAGE + place as Var);
            program.mul(slope, variable)
        };
        let terms = (0..k).map(term).collect_vec();
        program.sum(terms)
    };
    Ok((k..words[0].len()).map(check).collect())
}

fn places_advice(table: &Table, k: usize, q: u32, otherwise: &str) -> String {
    match table.information_set(k, q) {
        Ok(Some(places)) => {
            format!("places {} work: move them to the front", places.iter().map(|place| place + 1).join(", "))
        }
        Ok(None) => format!("no {k} places tell all the words apart; {otherwise}"),
        Err(()) => format!("a short search found no {k} places that tell all the words apart; {otherwise}"),
    }
}

//! A block of text as rows.

use itertools::Itertools;

use super::RowReader;
use crate::algebra::program::Wire;
use crate::error::{Error, excerpt};
use crate::family::Integers;
use crate::input::document::is_digits;
use crate::input::expression::Value;
use crate::input::separators::split_row;
use crate::input::source::Scalar;
use crate::input::{digits, field_spec, pasted};

impl RowReader<'_> {
    /// Rows as people type them, or as a program prints them.
    pub fn block(&mut self, block: &Scalar) -> Result<(), Error> {
        let blame = |error| self.source.blame(error, block);
        let pasted = pasted::split(block).map_err(blame)?;
        let (integers, depth) = (self.scope.integers, self.scope.bound.len());
        if let Some((order, root)) = &pasted.field {
            if field_spec::order_of(order) != self.scope.field.order() {
                return Err(blame(Error::new(format!(
                    "this matrix is over GF({}), but the field is {}",
                    excerpt(order),
                    self.scope.field
                ))));
            }
            match root {
                Some(name) => {
                    let root = self.scope.conway_root(self.scope.field.q.into()).map_err(blame)?;
                    self.scope.bound.push((name.clone(), Value::scalar(Wire::Constant(root))));
                }
                None => self.scope.integers = Some(Integers::Packed),
            }
        }
        match &pasted.rows[..] {
            [row]
                if let [line] = &row[..]
                    && let Some(strings) = self.digit_strings(line) =>
            {
                strings.into_iter().try_for_each(|it| self.text_row(&line.part(it)))?
            }
            rows => {
                for pieces in rows {
                    pieces.iter().try_for_each(|piece| self.text_entries(piece, pasted.joins_operators))?;
                    self.end_row(&pieces[0])?;
                }
            }
        }
        self.scope.integers = integers;
        self.scope.bound.truncate(depth);
        Ok(())
    }

    /// The rows of a whole matrix that is written as `10110, 01101`.
    fn digit_strings<'t>(&self, line: &'t Scalar) -> Option<Vec<&'t str>> {
        let (entries, by_blanks) = split_row(&line.text);
        (!by_blanks
            && entries.iter().map(|it| it.len()).all_equal()
            && entries.iter().all(|it| is_digits(it))
            && digits::are_strings(&entries, entries.len(), self.scope.field.q))
        .then_some(entries)
    }
}

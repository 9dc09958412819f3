//! A block of text as rows.

use itertools::Itertools;

use super::RowReader;
use crate::algebra::program::Wire;
use crate::algebra::program::matrices::transposed;
use crate::error::Error;
use crate::family::Integers;
use crate::input::expression::Value;
use crate::input::pasted::{self, Body, Operand, Piece, Printed, Stated};
use crate::input::text::digits;
use crate::input::text::separators::split_row;
use crate::input::text::source::Scalar;
use crate::input::yaml::document::is_digits;

impl RowReader<'_> {
    /// Rows as people type them, or as a program prints them.
    pub fn block(&mut self, block: &Scalar) -> Result<(), Error> {
        let (source, mut doubts) = (self.source, Vec::new());
        let (body, stated) = pasted::split(block, self.scope.digit_base(), &mut doubts).map_err(|error| {
            self.scope.unknown_function(source, block).unwrap_or(source.blame(error, block))
        })?;
        doubts.into_iter().for_each(|doubt| self.scope.notes.doubt(doubt));
        let (integers, depth) = (self.scope.integers, self.scope.bound.len());
        self.scope.is_pasted = true;
        let outcome = self.obey(&stated).and_then(|()| match body {
            Body::One(matrix) => self.printed(&matrix),
            Body::Formula(formula, operands) => self.formula(&formula, operands),
        });
        (self.scope.integers, self.scope.is_pasted) = (integers, false);
        self.scope.bound.truncate(depth);
        outcome.and_then(|()| self.check_sizes(&stated)).map_err(|error| source.blame(error, block))
    }

    pub fn check_sizes(&self, stated: &Stated) -> Result<(), Error> {
        stated.sizes.iter().try_for_each(|size| size.check(self.height(), self.width))
    }

    fn obey(&mut self, stated: &Stated) -> Result<(), Error> {
        stated.field.iter().try_for_each(|field| field.check(&self.scope.field))?;
        if let Some(name) = &stated.root {
            let root = self.scope.conway_root(
                self.scope.field.order().and_then(|it| it.try_into().ok()).unwrap_or(i128::MAX),
            )?;
            self.scope.bound.push((name.clone(), Value::scalar(Wire::Constant(root))));
        }
        if stated.is_packed {
            self.scope.integers = Some(Integers::Packed);
        }
        Ok(())
    }

    fn printed(&mut self, matrix: &Printed) -> Result<(), Error> {
        if let [row] = &matrix.rows[..]
            && let [Piece { text: line, .. }] = &row[..]
            && let Some(strings) = self.digit_strings(line)
        {
            strings.into_iter().try_for_each(|it| self.text_row(&line.part(it)))?;
        } else {
            for pieces in &matrix.rows {
                pieces.iter().try_for_each(|piece| self.piece(piece, matrix.joins_operators))?;
                self.end_row(&pieces[0].text)?;
            }
        }
        matrix.size.iter().try_for_each(|size| size.check(self.height(), self.width))
    }

    fn piece(&mut self, piece: &Piece, joins_operators: bool) -> Result<(), Error> {
        let before = self.cells.len();
        self.text_entries(&piece.text, joins_operators)?;
        let found = self.cells.len() - before;
        piece.entries.filter(|&announced| announced != found).map_or(Ok(()), |announced| {
            let error = Error::new(format!(
                "this line has {found} entries, and the heading of its band has {announced} columns"
            ));
            Err(self.source.blame(error.help("paste every band of columns whole"), &piece.text))
        })
    }

    fn formula(&mut self, formula: &Scalar, operands: Vec<Operand>) -> Result<(), Error> {
        for Operand { name, matrix, is_transposed } in operands {
            let mut reader = RowReader { strict: self.strict, ..RowReader::new(self.source, self.scope) };
            reader.printed(&matrix)?;
            let rows = Some(reader.finish().to_rows())
                .filter(|rows| !rows.is_empty())
                .ok_or_else(|| Error::new("a matrix has no rows"))?;
            self.scope
                .bound
                .push((name, Value::matrix(if is_transposed { transposed(&rows) } else { rows })));
        }
        let rows = self.scope.matrix(self.source, formula).map_err(|error| {
            error
                .within("outside the matrix")
                .help("only factors, powers, sums and products of matrices may stand there")
        })?;
        for row in rows {
            row.into_iter().try_for_each(|wire| self.push(wire, formula).map(drop))?;
            self.end_row(formula)?;
        }
        Ok(())
    }

    /// The rows of a whole matrix that is written as `10110, 01101`.
    fn digit_strings<'t>(&self, line: &'t Scalar) -> Option<Vec<&'t str>> {
        let (entries, by_blanks) = split_row(&line.text);
        (!by_blanks
            && entries.iter().map(|it| it.len()).all_equal()
            && entries.iter().all(|it| is_digits(it))
            && digits::are_strings(&entries, entries.len(), self.scope.digit_base()))
        .then_some(entries)
    }
}

//! A block of text as rows.

use itertools::Itertools;

use super::RowReader;
use crate::algebra::program::matrices::transposed;
use crate::error::{Blame, Error, error};
use crate::family::Integers;
use crate::input::expression::Value;
use crate::input::pasted::{self, Body, Operand, Piece, Printed, Stated};
use crate::input::text::digits::{self, is_digits};
use crate::input::text::separators::split_row;
use crate::input::text::source::Scalar;

impl RowReader<'_> {
    /// Rows as people type them, or as a program prints them.
    pub fn block(&mut self, block: &Scalar) -> Result<(), Error> {
        let (source, mut doubts) = (self.source, Vec::new());
        let (body, stated) = pasted::split(block, self.scope.digit_base(), &mut doubts).map_err(|error| {
            self.scope.unknown_function(source, block).unwrap_or(error.at(source.spot(block)))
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
        outcome.and_then(|()| self.check_sizes(&stated)).at(source.spot(block))
    }

    pub fn check_sizes(&self, stated: &Stated) -> Result<(), Error> {
        stated.sizes.iter().try_for_each(|size| size.check(self.height(), self.width))
    }

    fn obey(&mut self, stated: &Stated) -> Result<(), Error> {
        stated.field.iter().try_for_each(|field| field.check(&self.scope.field))?;
        if let Some(name) = &stated.root {
            let order = self.scope.field.order().and_then(|it| it.try_into().ok()).unwrap_or(i128::MAX);
            let root = self.scope.conway_root(order)?;
            self.scope.bound.push((name.clone(), Value::constant(root)));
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
            let error =
                error!("this line has {found} entries, and the heading of its band has {announced} columns");
            Err(error.help("paste every band of columns whole").at(self.source.spot(&piece.text)))
        })
    }

    fn formula(&mut self, formula: &Scalar, operands: Vec<Operand>) -> Result<(), Error> {
        for Operand { name, matrix, is_transposed } in operands {
            let mut reader = RowReader { strict: self.strict, ..RowReader::new(self.source, self.scope) };
            reader.printed(&matrix)?;
            let rows = reader.finish().to_rows();
            if rows.is_empty() {
                return Err(error!("a matrix has no rows"));
            }
            let value = Value::matrix(if is_transposed { transposed(&rows) } else { rows });
            self.scope.bound.push((name, value));
        }
        let help = "only factors, powers, sums and products of matrices may stand there";
        let rows =
            self.scope.matrix(self.source, formula).and_then(|it| self.scope.rows_of(&Value::sparse(it)));
        let rows = rows.map_err(|error| error.within("outside the matrix").help(help))?;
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

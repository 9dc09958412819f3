//! One file that holds a matrix, in whichever format.

use super::word_file;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::error::{Error, error};
use crate::family::Overrides;
use crate::input::expression::Scope;
use crate::input::family_file::field_spec::FieldSpec;
use crate::input::pasted::{self, Stated};
use crate::input::sparse_file::market::{self, Reading};
use crate::input::sparse_file::{alist, qdistrnd};
use crate::input::text::source::Source;

pub struct MatrixFile<'a> {
    pub source: &'a Source,
    pub is_market: bool,
    pub is_alist: bool,
    pub stated: Stated,
    /// What a field line of QDistRnd's says.
    pub entries: Option<qdistrnd::Entries>,
}

impl<'a> MatrixFile<'a> {
    pub fn open(source: &'a Source, overrides: &Overrides) -> Result<MatrixFile<'a>, Error> {
        let is_market = market::is_market(&source.text) || source.extension() == "mtx";
        let is_alist = alist::is_alist(source) || source.extension() == "alist";
        let entries =
            is_market.then(|| qdistrnd::Entries::read(source, overrides.integers)).transpose()?.flatten();
        Ok(MatrixFile { source, is_market, is_alist, stated: pasted::stated(&source.text), entries })
    }

    /// The field that the file states, with what the one so far adds to it.
    pub fn field(&self, key: &str, so_far: Option<FieldSpec>) -> Result<Option<FieldSpec>, Error> {
        let field = self.stated.check_key(key).and_then(|()| {
            match self.entries.as_ref().map(|it| &it.field).or(self.stated.field.as_ref()) {
                Some(stated) => stated.completing(so_far).map(Some),
                None => Ok(so_far),
            }
        });
        field.map_err(|error| error.within(&self.source.name))
    }

    /// Adds a note on each header that was passed over.
    pub fn read(&self, scope: &mut Scope, notes: &mut Vec<String>) -> Result<Sparse<Wire>, Error> {
        if self.is_market {
            return market::read(
                self.source,
                self.entries.as_ref().map_or(Reading::Strict, Reading::Stated),
                scope,
            );
        } else if self.is_alist {
            return alist::read(self.source);
        }
        let (grid, own) = word_file::read(self.source, scope)?;
        notes.extend(own);
        if grid.width == 0 {
            return Err(error!("{} holds no matrix", self.source.name).help("give one row a line"));
        }
        Ok(Sparse::of_dense(&grid.to_rows()))
    }
}

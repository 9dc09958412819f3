//! Files that hold rows and no keys: lists of words, and matrices as text, CSV, Matrix Market or alist.

mod header;
mod qdistrnd;
mod sparse;
mod word_file;

use super::assemble::systematic::words_encoder;
use super::family_file::field_spec::FieldSpec;
use super::family_file::forms;
use super::{Input, Source, pasted};
use crate::error::{Error, error};
use crate::family::{Family, Form, Overrides, RowsAs};

pub fn read(source: &Source, field: Option<FieldSpec>, overrides: &Overrides) -> Result<Input, Error> {
    let is_market = sparse::is_market(source) || source.extension() == "mtx";
    let is_alist = sparse::is_alist(source) || source.extension() == "alist";
    let stated = pasted::stated(&source.text);
    let key = match overrides.rows_as {
        None | Some(RowsAs::Words) if is_market || is_alist => {
            let error = error!("{} holds a matrix, and does not say what it is to the code", source.name);
            return Err(error.help("add `--as generator`, `--as check`, `--as parity` or `--as layer`"));
        }
        None if stated.is_generator => "generator",
        None | Some(RowsAs::Words) => "words",
        Some(RowsAs::Generator) => "generator",
        Some(RowsAs::Span) => "span",
        Some(RowsAs::Check) => "check",
        Some(RowsAs::Parity) => "parity",
        Some(RowsAs::Layer) => "layer",
    };
    let content = if key == "words" { "a list of words" } else { "a matrix" };
    let no_field = error!("{} is read as {content}, which needs a field", source.name)
        .help("add --field, as in `--field 2`; a family file has `field:` and a key such as `generator:`");
    let entries = is_market.then(|| qdistrnd::Entries::read(source, overrides)).transpose()?.flatten();
    let field = stated.check_key(key).and_then(|()| {
        match entries.as_ref().map(|it| &it.field).or(stated.field.as_ref()) {
            Some(stated) => stated.completing(field).map(Some),
            None => Ok(field),
        }
    });
    let field = field.map_err(|error| error.within(&source.name))?.ok_or(no_field)?;
    let mut scope = field.scope(overrides.integers, source.text.len());
    let (form, not_systematic, notes) = match key {
        _ if is_market => {
            (forms::of_matrix(key, sparse::market(source, entries.as_ref(), &mut scope)?)?, None, Vec::new())
        }
        _ if is_alist => (forms::of_matrix(key, sparse::alist(source)?)?, None, Vec::new()),
        "words" => {
            let (grid, mut notes) = word_file::read(source, &mut scope)?;
            let as_matrix = "if they are the rows of a matrix, add `--as generator` or `--as check`";
            let could_be_matrix =
                overrides.rows_as.is_none() && (1..=grid.width).contains(&grid.offsets.len());
            notes.extend(could_be_matrix.then(|| {
                format!("the rows of {} are read as all words of a code; {as_matrix}", source.name)
            }));
            let (encoder, not_systematic) = words_encoder(grid, &scope, source)
                .map_err(|error| if could_be_matrix { error.help(as_matrix) } else { error })?;
            (Form::Expanded(encoder), not_systematic, notes)
        }
        _ => {
            let (grid, notes) = word_file::read(source, &mut scope)?;
            (forms::of_matrix(key, grid.to_rows())?, None, notes)
        }
    };
    let family =
        Family { is_layer: key == "layer", ..Family::new(source.stem(), &scope, None, form, Vec::new()) };
    Ok(Input { family: family.settled(source.text.len())?, not_systematic, notes })
}

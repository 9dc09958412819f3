//! Files that hold rows and no keys: lists of words, and matrices as text, CSV, Matrix Market or alist.

mod header;
mod matrix_file;
mod quantum;
mod word_file;

use super::assemble::systematic::words_encoder;
use super::family_file::field_spec::FieldSpec;
use super::family_file::forms;
use super::sparse_file::market;
use super::{Input, Source};
use crate::error::{Error, error};
use crate::family::{Family, Form, Overrides, RowsAs};
use matrix_file::MatrixFile;

pub fn read(source: &Source, field: Option<FieldSpec>, overrides: &Overrides) -> Result<Input, Error> {
    let file = MatrixFile::open(source, overrides)?;
    if let Some((name, text)) = overrides.css.as_deref() {
        return quantum::read_css(
            [&file, &MatrixFile::open(&Source::new(name, text), overrides)?],
            field,
            overrides,
        );
    }
    let key = match overrides.rows_as {
        Some(RowsAs::Stabilisers) => return quantum::read_stabilisers(&file, field, overrides),
        None if quantum::holds_stabilisers(&file) => {
            return quantum::read_stabilisers(&file, field, overrides);
        }
        Some(_) if market::is_complex(source) => {
            return Err(
                error!("a complex matrix holds the stabilisers of a quantum code").help("leave out --as")
            );
        }
        None | Some(RowsAs::Words) if file.is_market || file.is_alist => {
            let error = error!("{} holds a matrix, and does not say what it is to the code", source.name);
            return Err(error.help(
                "add `--as generator`, `--as check`, `--as parity` or `--as layer`, or --css and a file",
            ));
        }
        None if file.stated.is_generator => "generator",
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
    let field = file.field(key, field)?.ok_or(no_field)?;
    let mut scope = field.scope(overrides.integers, source.text.len());
    let (form, not_systematic, notes) = match key {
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
            let mut notes = Vec::new();
            (forms::of_matrix(key, file.read(&mut scope, &mut notes)?, &scope)?, None, notes)
        }
    };
    let family =
        Family { is_layer: key == "layer", ..Family::new(source.stem(), &scope, None, form, Vec::new()) };
    Ok(Input { family: family.settled(source.text.len())?, not_systematic, notes })
}

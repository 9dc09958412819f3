//! A quantum code from files: the two matrices of a CSS code, or one of stabilisers.

use super::matrix_file::MatrixFile;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::code::QuantumForm;
use crate::error::{Error, error};
use crate::family::{Family, Form, Overrides, RowsAs};
use crate::input::expression::Scope;
use crate::input::family_file::field_spec::FieldSpec;
use crate::input::family_file::quantum;
use crate::input::sparse_file::market;
use crate::input::text::source::{Scalar, Source};
use crate::input::{Input, paulis};

const COLUMNS_IN_DOUBT: &str = "The columns are read as all of X and then all of Z. \
    If the two alternate, save the matrix as complex.";

/// The lines of a text file, if they are meant as Pauli operators.
fn operators(file: &MatrixFile) -> Option<Vec<Scalar>> {
    let has_letters =
        !file.is_market && !file.is_alist && file.source.text.contains(['X', 'Y', 'Z', 'x', 'z']);
    has_letters.then(|| paulis::operators_in(&file.source.whole())).filter(|it| paulis::are_operators(it))
}

/// Whether a file shows by itself that it holds stabilisers.
pub fn holds_stabilisers(file: &MatrixFile) -> bool {
    market::is_complex(file.source) || operators(file).is_some_and(|all| all.iter().all(paulis::is_operator))
}

/// Without a field, the code is one of qubits, as it is for QDistRnd.
fn scope(
    form: QuantumForm,
    files: &[&MatrixFile],
    field: Option<FieldSpec>,
    overrides: &Overrides,
) -> Result<Scope, Error> {
    let field = files.iter().try_fold(field, |so_far, file| file.field("check", so_far))?;
    let (is_unsaid, bytes) = (field.is_none(), files.iter().map(|it| it.source.text.len()).sum());
    let mut scope = field.map_or_else(|| FieldSpec::parse("2"), Ok)?.scope(overrides.integers, bytes);
    quantum::check_field(form, &scope.field)?;
    let has_signs =
        |file: &&MatrixFile| file.source.text.lines().any(|it| !it.starts_with('%') && it.contains("-1"));
    if is_unsaid && files.iter().any(has_signs) {
        scope
            .notes
            .doubt("No field is named, so -1 is read as 1, over GF(2). For qudits, add --field.".into());
    }
    Ok(scope)
}

fn input(source: &Source, form: Form, mut scope: Scope, notes: Vec<String>) -> Result<Input, Error> {
    quantum::commutation(&form, &mut scope)?;
    let family = Family::new(source.stem(), &scope, None, form, Vec::new()).settled(source.text.len())?;
    Ok(Input { family, not_systematic: None, notes })
}

pub fn read_css(
    files: [&MatrixFile; 2],
    field: Option<FieldSpec>,
    overrides: &Overrides,
) -> Result<Input, Error> {
    if !matches!(overrides.rows_as, None | Some(RowsAs::Check)) {
        return Err(error!("with --css, both files hold checks").help("leave out --as"));
    } else if let Some(file) = files.iter().find(|it| holds_stabilisers(it)) {
        return Err(error!("{} holds all the stabilisers of a code", file.source.name)
            .help("give it alone, without --css"));
    }
    let (mut scope, mut notes) = (scope(QuantumForm::Css, &files, field, overrides)?, Vec::new());
    if scope.field.is_extension() && files[0].entries.is_some() != files[1].entries.is_some() {
        return Err(error!(
            "only one of the two files has a `% Field` line, which says what its entries are"
        )
        .help("give both the same line"));
    }
    let matrices = [files[0].read(&mut scope, &mut notes)?, files[1].read(&mut scope, &mut notes)?];
    input(files[0].source, quantum::css(matrices)?, scope, notes)
}

pub fn read_stabilisers(
    file: &MatrixFile,
    field: Option<FieldSpec>,
    overrides: &Overrides,
) -> Result<Input, Error> {
    let (source, mut scope, mut notes) =
        (file.source, scope(QuantumForm::Stabilisers, &[file], field, overrides)?, Vec::new());
    let rows = match operators(file) {
        Some(operators) => paulis::read(&operators, None, source, &mut scope)?,
        None => file.read(&mut scope, &mut notes)?,
    };
    let form = quantum::stabilisers(rows.clone())?;
    if file.is_market && !market::is_complex(source) {
        check_the_order_of_columns(&rows, &form, &mut scope)?;
    }
    input(source, form, scope, notes)
}

/// QDistRnd also writes the X and the Z of each qudit side by side, and its file does not say so.
fn check_the_order_of_columns(rows: &Sparse<Wire>, form: &Form, scope: &mut Scope) -> Result<(), Error> {
    let other = quantum::commutators(QuantumForm::Stabilisers, std::slice::from_ref(rows), scope)?;
    if other.held() > 0 || form.sparse_matrices() == std::slice::from_ref(rows) {
        return Ok(());
    } else if quantum::commutation(form, scope).is_err() {
        return Err(error!(
            "these stabilisers commute only if the X and the Z of each qudit stand side by side"
        )
        .help("put all columns of X first, or save the matrix as complex, with QDistRnd's pair=3"));
    }
    scope.notes.doubt(COLUMNS_IN_DOUBT.into());
    Ok(())
}

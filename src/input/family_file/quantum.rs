//! The keys `css` and `stabilisers`, and the assumption that their checks commute.

use itertools::Itertools;

use super::masks;
use super::matrices::{self, Flat};
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::program::Wire;
use crate::algebra::{Domain, Field};
use crate::code::QuantumForm;
use crate::error::{Blame, Error, error};
use crate::family::{Assumption, COMMUTING, Form, Quorum};
use crate::input::expression::Scope;
use crate::input::sparse_file::market;
use crate::input::text::source::Scalar;
use crate::input::yaml::Node;
use crate::input::yaml::document::YamlValue;
use crate::input::{limits, paulis};

pub fn read_css(code: YamlValue, n: Option<usize>, scope: &mut Scope) -> Result<Form, Error> {
    check_field(QuantumForm::Css, &scope.field).at(code.key_spot())?;
    let both = || {
        error!("`css` needs the checks of both types").help("write `css: {x: HX, z: HZ}`, with `[]` for none")
    };
    let keys =
        matches!(code.node, Node::Map(_)).then(|| code.keys(&["x", "z"])).ok_or_else(both).at(code)??;
    let mut read = |key: &str| {
        let value = keys.get(key).ok_or_else(both).at(code.key_spot())?;
        let is_empty = matches!(value.node, Node::List(rows) if rows.is_empty());
        (!is_empty).then(|| matrix(value, n, scope)).transpose()
    };
    let matrices = match [read("x")?, read("z")?] {
        [Some(x), Some(z)] => [x, z],
        [Some(x), None] => [x.clone(), Sparse::new(x.width())],
        [None, Some(z)] => [Sparse::new(z.width()), z],
        [None, None] => return Err(error!("the code has no checks").help("give at least one row").at(code)),
    };
    css(matrices).at(code.key_spot())
}

fn matrix(value: YamlValue, mut width: Option<usize>, scope: &mut Scope) -> Result<Sparse<Wire>, Error> {
    let masks = masks::read(value, "check", &mut width, scope)?;
    masks.map_or_else(|| matrices::read(value, Flat::Row, scope), |rows| Ok(Sparse::of_dense(&rows)))
}

pub fn read_stabilisers(code: YamlValue, n: Option<usize>, scope: &mut Scope) -> Result<Form, Error> {
    check_field(QuantumForm::Stabilisers, &scope.field).at(code.key_spot())?;
    let rows = match (code.node, operators(code, scope)) {
        (Node::Scalar(text), _) if market::is_market(&text.text) => market::read_value(text, true, scope)?,
        (_, Some(operators)) => paulis::read(&operators, n, code.source, scope)?,
        (_, None) => matrix(code, n.map(|n| 2 * n), scope)?,
    };
    stabilisers(rows).at(code.key_spot())
}

/// The texts of a value, if they are Pauli operators and no names that the file declares.
fn operators(code: YamlValue, scope: &Scope) -> Option<Vec<Scalar>> {
    let text = |item: &YamlValue| match item.node {
        Node::List(letters) => {
            let letters: Vec<&Scalar> = letters.iter().map(Node::as_scalar).collect::<Option<_>>()?;
            Some(Scalar {
                text: letters.iter().map(|it| &it.text).join(" "),
                offset: letters.first()?.offset,
            })
        }
        _ => item.scalar().ok().map(|it| code.source.unfolded(it)),
    };
    let texts: Vec<Scalar> = code.items().ok()?.iter().map(text).collect::<Option<_>>()?;
    let texts = texts.iter().flat_map(paulis::operators_in).collect_vec();
    let mut words = texts.iter().flat_map(|it| it.text.split([' ', '*', '-', '+']));
    (paulis::are_operators(&texts) && !words.any(|it| scope.names.get(it).is_some())).then_some(texts)
}

pub fn css(matrices: [Sparse<Wire>; 2]) -> Result<Form, Error> {
    let [x, z] = matrices.each_ref().map(Sparse::width);
    if x != z {
        return Err(error!("the checks of type X have {x} columns, and those of type Z have {z}")
            .help("each has a row for a check and a column for a qubit; is one transposed?"));
    }
    checked(QuantumForm::Css, matrices.into(), x)
}

/// From the matrix [X Z].
pub fn stabilisers(rows: Sparse<Wire>) -> Result<Form, Error> {
    if rows.width() % 2 == 1 {
        return Err(error!(
            "the matrix [X Z] has two columns for each qubit, and this one has {}",
            rows.width()
        )
        .help("leave out a column of signs, or write Pauli strings such as `XZZXI`"));
    }
    let n = rows.width() as u32 / 2;
    let side_by_side = rows.moved(rows.width(), |column| Some(2 * (column % n) + column / n));
    checked(QuantumForm::Stabilisers, vec![side_by_side], n as usize)
}

/// An entry of an operator of a stabiliser code holds two elements.
pub fn check_field(form: QuantumForm, field: &Field) -> Result<(), Error> {
    let most = if form == QuantumForm::Css { 31 } else { 16 };
    if field.domain == Domain::SmallField && field.q() >> most == 0 {
        return Ok(());
    }
    Err(error!("this quantum code needs one field of fewer than 2^{most} elements, not `{field}`")
        .help("qubits have `field: 2`; try several fields with `codefam sweep FILE --over field=2,3,5`"))
}

fn checked(form: QuantumForm, matrices: Vec<Sparse<Wire>>, n: usize) -> Result<Form, Error> {
    if n == 0 {
        return Err(error!("the matrix has no columns").help("give each row at least one entry"));
    }
    matrices.iter().try_for_each(|it| limits::check_sparse(it.height(), n, it.held()))?;
    Ok(Form::Quantum { form, matrices })
}

/// For each two checks, what is zero where they commute.
pub fn commutators(
    form: QuantumForm,
    matrices: &[Sparse<Wire>],
    scope: &mut Scope,
) -> Result<Sparse<Wire>, Error> {
    let others = match form {
        QuantumForm::Css => matrices[1].transposed(),
        QuantumForm::Stabilisers => {
            let places = matrices[0].rows().flatten();
            let signed = places.map(|&(place, it)| if place % 2 == 0 { scope.program.neg(it) } else { it });
            matrices[0].refilled(signed).moved(matrices[0].width(), |place| Some(place ^ 1)).transposed()
        }
    };
    let earlier = std::mem::replace(&mut scope.budget, limits::commuting_budget());
    let products = scope.matrix_product([&matrices[0], &others]);
    scope.budget = earlier;
    products.map_err(|_| {
        error!("whether these checks commute is past the limit of work to find")
            .help("use fewer or lighter checks")
    })
}

/// `None` for a classical code. Checks that commute in no member are refused.
pub fn commutation(form: &Form, scope: &mut Scope) -> Result<Option<Assumption>, Error> {
    let Form::Quantum { form, matrices } = form else { return Ok(None) };
    let products = commutators(*form, matrices, scope)?;
    let mut entries =
        (1..).zip(products.rows()).flat_map(|(i, row)| row.iter().map(move |it| (i, it.0 + 1, it.1)));
    if let Some((i, j, _)) =
        entries.find(|it| it.2.as_constant().is_some()).filter(|_| !scope.ranged.is_used())
    {
        return Err(match form {
            QuantumForm::Css => error!("row {i} of the X checks and row {j} of the Z checks do not commute")
                .help(
                    "HX times the transpose of HZ must be 0; over an odd field, one block may need a minus",
                ),
            QuantumForm::Stabilisers => error!("the stabilisers in rows {i} and {j} do not commute")
                .help("in a matrix, all columns of X come first, and then all columns of Z"),
        });
    }
    let clauses = products.values().unique().map(|wire| Quorum::any([(wire, true)])).collect();
    let (text, spelled) = (COMMUTING.into(), COMMUTING.into());
    Ok(Some(Assumption { text, spelled, clauses, condition: None, implies_full_rank: false }))
}

//! Polynomials that are minors: of a matrix of parameters, or of the matrix that gives the code.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::indices::{Arrays, IndexNames, Slot};
use crate::algebra::integers::combinatorics::binomial;
use crate::algebra::matrix::minors::MinorTable;
use crate::algebra::program::matrices::transposed;
use crate::algebra::program::{Expansion, Inverses, Wire};
use crate::algebra::spelling::arrays::Array;
use crate::algebra::{Field, Poly, Var};
use crate::budget::{Budget, Limited};
use crate::family::{Family, Form};
use crate::logic::{Atom, Condition};
use crate::policy::{allowance, cost};
use crate::report;
use crate::report::statement::{Along, Indices, MatrixRole, NamedMatrix, Quantifier, Statement};

/// A shorter polynomial says more than its name as a minor of the code's matrix.
const TERMS_OF_A_NAMED_MINOR: usize = 10;

/// A larger matrix has too many minors to try.
const MOST_ENTRIES: usize = 64;

struct Matrix {
    rows: Vec<Vec<Poly>>,
    table: MinorTable,
}

/// The rows and the columns of a minor, as offsets.
type Minor = [Vec<usize>; 2];

impl Matrix {
    fn new(rows: Vec<Vec<Poly>>, field: &Field) -> Matrix {
        Matrix { table: MinorTable::new(rows.clone(), field), rows }
    }

    fn shape(&self) -> [usize; 2] {
        [self.rows.len(), self.rows[0].len()]
    }

    /// The entries are linear, so a minor has at least as many rows as its degree.
    fn find(&mut self, atom: &Atom, field: &Field, budget: &Budget) -> Limited<Option<Minor>> {
        let [height, width] = self.shape();
        for size in atom.poly().degree().max(2) as usize..=height.min(width) {
            for (rows, columns) in
                (0..height).combinations(size).cartesian_product((0..width).combinations(size))
            {
                let minor = self.table.minor(&rows, &columns, budget)?;
                budget.spend(cost::pass(1) + cost::scan(3 * minor.len()))?;
                if minor.len() == atom.poly().len() && minor.monic(field) == *atom.poly() {
                    return Ok(Some([rows, columns]));
                }
            }
        }
        Ok(None)
    }
}

pub struct Minors<'a> {
    family: &'a Family,
    /// The name that the code's matrix would get.
    pub named: Option<NamedMatrix>,
    /// That matrix, once it has been looked at, if its entries are linear.
    of_the_code: Option<Option<Matrix>>,
    /// The atoms that were looked for in it, and the steps that are left for others.
    places: FxHashMap<Atom, Option<Minor>>,
    steps_left: u64,
}

impl<'a> Minors<'a> {
    pub fn new(family: &'a Family, is_free: impl Fn(&str) -> bool) -> Minors<'a> {
        let role = match &family.form {
            Form::Generator(_) if family.is_layer => Some(("M", MatrixRole::Layer)),
            form @ Form::Generator(_) if form.is_systematic() => Some(("A", MatrixRole::Parity)),
            Form::Generator(_) | Form::Span(_) => Some(("G", MatrixRole::Generator)),
            Form::Check { .. } => Some(("H", MatrixRole::Check)),
            Form::Expanded(_) | Form::Polynomial { .. } | Form::Quantum { .. } => None,
        };
        let named = role.filter(|it| is_free(it.0)).map(|(name, is)| NamedMatrix { name: name.into(), is });
        Minors {
            family,
            named,
            of_the_code: None,
            places: FxHashMap::default(),
            steps_left: allowance::NAMING_MINORS,
        }
    }

    /// The code's matrix, if each of its entries is a parameter of its own.
    pub fn as_an_array(&self) -> Option<Array> {
        let NamedMatrix { name, is } = self.named.as_ref()?;
        let rows = entries(self.family, *is).filter(|rows| rows.len() > 1 && rows[0].len() > 1)?;
        let variable = |&wire: &Wire| Some(self.family.program.as_variable(wire)? as usize);
        let entries = rows
            .iter()
            .flatten()
            .map(variable)
            .collect::<Option<Vec<_>>>()
            .filter(|it| it.iter().all_unique())?;
        Some(Array { stem: name.clone(), indices: vec![1..rows.len() + 1, 1..rows[0].len() + 1], entries })
    }

    /// The name of an atom that is a minor of an array, with the indices that are quantified.
    pub fn in_an_array(
        &self,
        atom: &Atom,
        arrays: &Arrays,
        indices: &IndexNames,
        budget: &Budget,
    ) -> Limited<Option<String>> {
        let places: Option<Vec<_>> =
            atom.variables().iter().map(|&it| arrays.places[it as usize].as_ref()).collect();
        let number = places.iter().flatten().map(|it| it.0).all_equal_value().ok();
        let Some((places, number)) = places.zip(number).filter(|it| arrays.all[it.1].is_matrix()) else {
            return Ok(None);
        };
        let (array, field) = (&arrays.all[number], &self.family.field);
        let minor: Minor =
            [0, 1].map(|dimension| places.iter().map(|it| it.1[dimension]).sorted().dedup().collect());
        let size = minor[0].len();
        let terms = (1..=size).try_fold(1, usize::checked_mul);
        if size < 2 || places.len() != size * size || terms != Some(atom.poly().len()) {
            return Ok(None);
        }
        let row =
            |&i: &usize| minor[1].iter().map(|&j| Poly::variable(array.entry(&[i, j]) as Var)).collect();
        if Matrix::new(minor[0].iter().map(row).collect(), field).find(atom, field, budget)?.is_none() {
            return Ok(None);
        } else if arrays.is_whole[number] && places.len() == array.entries.len() {
            return Ok(Some(format!("det({})", array.stem)));
        }
        let index = |dimension: usize, offset: usize| {
            let quantified = indices.get(&(Slot { array: number, dimension }, offset)).cloned();
            quantified.unwrap_or_else(|| (array.indices[dimension].start + offset).to_string())
        };
        Ok(Some(spelled(&array.stem, &minor, index)))
    }

    /// The name of a long atom that is a minor of the code's matrix, whose rows and columns count from 1.
    pub fn in_the_code(&mut self, atom: &Atom, budget: &Budget) -> Limited<Option<String>> {
        let minor = self.place_in_the_code(atom, budget)?;
        let Some(((minor, matrix), NamedMatrix { name, .. })) =
            minor.zip(self.matrix()).zip(self.named.as_ref())
        else {
            return Ok(None);
        };
        Ok(Some(match matrix.shape() == [minor[0].len(); 2] {
            true => format!("det({name})"),
            false => spelled(name, &minor, |_, offset| (offset + 1).to_string()),
        }))
    }

    fn matrix(&self) -> Option<&Matrix> {
        self.of_the_code.as_ref()?.as_ref()
    }

    fn place_in_the_code(&mut self, atom: &Atom, budget: &Budget) -> Limited<Option<Minor>> {
        let is_long = atom.poly().len() >= TERMS_OF_A_NAMED_MINOR && !atom.is_linear();
        let Some(named) = self.named.as_ref().filter(|_| is_long) else { return Ok(None) };
        if let Some(known) = self.places.get(atom) {
            return Ok(known.clone());
        }
        let (family, role, effort) = (self.family, named.is, budget.allowing(self.steps_left));
        let mut search = || {
            if self.of_the_code.is_none() {
                self.of_the_code = Some(matrix_of(family, role, &effort)?);
            }
            let Some(Some(matrix)) = &mut self.of_the_code else { return Ok(None) };
            matrix.find(atom, &family.field, &effort)
        };
        // An atom that is not found in time is written out.
        let place = search().or_else(|_| budget.check().map(|()| None))?;
        self.steps_left -= effort.used();
        self.places.insert(atom.clone(), place.clone());
        Ok(place)
    }

    /// A size at which, for every minor of the code's matrix, one of some clauses says that it is not zero;
    /// and those clauses.
    pub fn all_of_a_size(
        &mut self,
        clauses: &Condition,
        budget: &Budget,
    ) -> Limited<Option<(usize, Condition)>> {
        let mut by_size: BTreeMap<usize, Condition> = BTreeMap::new();
        for clause in clauses.iter() {
            if let Some(literal) = clause.as_unit().filter(|it| !it.zero)
                && let Some([rows, _]) = self.place_in_the_code(&literal.atom, budget)?
            {
                by_size.entry(rows.len()).or_default().push(clause.clone());
            }
        }
        let Some([height, width]) = self.matrix().map(Matrix::shape) else { return Ok(None) };
        let are_all = |(size, found): &(usize, Condition)| {
            found.len() > 1 && binomial(height, *size) * binomial(width, *size) == found.len().into()
        };
        Ok(by_size.into_iter().rfind(are_all))
    }

    /// That statement, with a letter for each row and each column.
    pub fn none_is_zero(&self, size: usize, letters: Vec<String>) -> Option<Statement> {
        let (shape, mut letters, mut for_all) = (self.matrix()?.shape(), letters.into_iter(), Vec::new());
        let indices = [(shape[0], Along::Rows), (shape[1], Along::Columns)].map(|(to, along)| {
            if to == size {
                return (1..=size).map(|it| it.to_string()).collect();
            }
            let names = letters.by_ref().take(size).collect_vec();
            for_all.push(Quantifier::Increasing(Indices {
                names: names.clone(),
                from: 1,
                to,
                along: Some(along),
            }));
            names
        });
        let all: Minor = [(); 2].map(|()| (0..size).collect());
        let minor = spelled(&self.named.as_ref()?.name, &all, |dimension, at| indices[dimension][at].clone());
        Some(Statement {
            for_all,
            all_of: vec![report::Clause { at_least: 1, of: vec![format!("{minor} != 0")] }],
        })
    }
}

fn spelled(name: &str, minor: &Minor, index: impl Fn(usize, usize) -> String) -> String {
    let [rows, columns] =
        [0, 1].map(|dimension| minor[dimension].iter().map(|&it| index(dimension, it)).join(", "));
    format!("minor({name}, [{rows}], [{columns}])")
}

/// The matrix that gives the code, unless it is large.
fn entries(family: &Family, role: MatrixRole) -> Option<Vec<Vec<Wire>>> {
    let rows = match &family.form {
        Form::Generator(rows) | Form::Span(rows) => rows,
        Form::Check { rows, .. } if rows.area() <= MOST_ENTRIES => &rows.dense(),
        _ => return None,
    };
    let skipped = if matches!(role, MatrixRole::Parity | MatrixRole::Layer) { rows.len() } else { 0 };
    (4..=MOST_ENTRIES).contains(&(rows.len() * (family.form.n() - skipped))).then(|| {
        let rows = rows.iter().map(|row| row[skipped..].to_vec()).collect_vec();
        if role == MatrixRole::Layer { transposed(&rows) } else { rows }
    })
}

fn matrix_of(family: &Family, role: MatrixRole, budget: &Budget) -> Limited<Option<Matrix>> {
    let Some(rows) = entries(family, role).filter(|_| !family.program.divides()) else { return Ok(None) };
    let mut expansion = Expansion::new(Inverses::Cleared);
    let rows: Vec<Vec<Poly>> =
        rows.iter().map(|row| expansion.cleared(&family.program, row, budget)).try_collect()?;
    Ok(rows.iter().flatten().all(|it| it.degree() <= 1).then(|| Matrix::new(rows, &family.field)))
}

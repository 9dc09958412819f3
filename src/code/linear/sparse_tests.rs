//! Random sparse and quantum codes for the tests, and the solver and the graph against dense elimination.

use fastrand::Rng;
use itertools::Itertools;

use super::Linear;
use super::kernel::Kernel;
use super::tests::words_of;
use crate::algebra::matrix::solver::Solver;
use crate::algebra::matrix::sparse::Sparse;
use crate::algebra::{Elem, Field};
use crate::budget::Budget;
use crate::code::{Checked, Measure, QuantumForm};
use crate::testing::*;

type Rows = Vec<Vec<Elem>>;

fn scattered(height: usize, width: usize, weight: usize, field: &Field, random: &mut Rng) -> Rows {
    let mut rows = vec![vec![0; width]; height];
    for (j, _) in itertools::iproduct!(0..width, 0..weight) {
        rows[random.usize(..height)][j] = random.u32(1..field.q());
    }
    rows
}

fn circulant(size: usize, weight: usize, field: &Field, random: &mut Rng) -> Rows {
    let first = scattered(size, 1, weight, field, random).concat();
    (0..size).map(|i| (0..size).map(|j| first[(j + size - i) % size]).collect()).collect()
}

fn beside(left: &Rows, right: &Rows) -> Rows {
    left.iter().zip(right).map(|(a, b)| [&a[..], b].concat()).collect()
}

fn transposed(rows: &Rows, factor: Elem, field: &Field) -> Rows {
    (0..rows[0].len()).map(|j| rows.iter().map(|row| field.mul(factor, row[j])).collect()).collect()
}

fn kron(left: &Rows, right: &Rows, field: &Field) -> Rows {
    let row = |(a, b): (&Vec<Elem>, &Vec<Elem>)| {
        itertools::iproduct!(a, b).map(|(&a, &b)| field.mul(a, b)).collect()
    };
    itertools::iproduct!(left, right).map(row).collect()
}

/// Each qudit becomes a repetition code of two, with a check of the second type between them.
fn doubled([first, second]: [Rows; 2], field: &Field) -> [Rows; 2] {
    let between = kron(&Sparse::scalar(first[0].len(), 1).dense(), &vec![vec![1, field.neg(1)]], field);
    [kron(&first, &vec![vec![1, 1]], field), [kron(&second, &vec![vec![1, 0]], field), between].concat()]
}

/// A degenerate code, a bicycle code, which has a group, or a hypergraph product.
fn css(size: usize, field: &Field, random: &mut Rng) -> [Rows; 2] {
    let minus = field.neg(1);
    if size >= 8 && random.u8(..3) == 0 {
        let [x, z] = doubled(css(size / 4, field, random), field);
        return doubled([z, x], field);
    } else if random.bool() {
        let [a, b] = [(); 2].map(|()| circulant(size, random.usize(2..=4), field, random));
        return [beside(&a, &b), beside(&transposed(&b, 1, field), &transposed(&a, minus, field))];
    }
    let side = (size as f64).sqrt() as usize + 1;
    let [a, b] = [(); 2].map(|()| scattered(side - 1, side + random.usize(..2), 2, field, random));
    let identity = |size: usize| Sparse::scalar(size, 1).dense();
    [
        beside(
            &kron(&a, &identity(b[0].len()), field),
            &kron(&identity(a.len()), &transposed(&b, 1, field), field),
        ),
        beside(
            &kron(&identity(a[0].len()), &b, field),
            &kron(&transposed(&a, minus, field), &identity(b.len()), field),
        ),
    ]
}

/// A CSS code after X -> X, Z -> aX + Z on some qudits, and an exchange of the two on others.
fn twisted([x, z]: [Rows; 2], field: &Field, random: &mut Rng) -> Rows {
    let (is_uniform, first) = (random.bool(), (random.u32(..field.q()), random.bool()));
    let changes =
        (0..x[0].len()).map(|_| if is_uniform { first } else { (random.u32(..field.q()), random.bool()) });
    let changes = changes.collect_vec();
    let row = |row: &Vec<Elem>, is_z: bool| {
        let pair = |(&entry, &(shear, exchanges)): (&Elem, &(Elem, bool))| {
            let [x, z] = if is_z { [field.mul(shear, entry), entry] } else { [entry, 0] };
            if exchanges { [z, field.neg(x)] } else { [x, z] }
        };
        row.iter().zip(&changes).flat_map(pair).collect()
    };
    x.iter().map(|it| row(it, false)).chain(z.iter().map(|it| row(it, true))).collect()
}

/// The rows and the symbols in another order.
pub fn shuffled(matrices: &[Rows], width: usize, random: &mut Rng) -> Vec<Sparse> {
    let mut order = (0..(matrices[0][0].len() / width) as u32).collect_vec();
    random.shuffle(&mut order);
    let moved = |rows: &Rows| {
        let (mut rows, width) = (rows.clone(), width as u32);
        random.shuffle(&mut rows);
        Sparse::of_dense(&rows)
            .moved(rows[0].len(), |it| Some(order[(it / width) as usize] * width + it % width))
    };
    matrices.iter().map(moved).collect()
}

/// The matrices of a code of any kind with about twice `size` places, and the places of a symbol.
fn random_matrices(size: usize, field: &Field, random: &mut Rng) -> (Option<QuantumForm>, Vec<Rows>, usize) {
    match random.u8(..6) {
        0 => (None, vec![scattered(size, 2 * size, random.usize(2..=4), field, random)], random.usize(1..=2)),
        1 => {
            let [a, b] = [(); 2].map(|()| circulant(size, random.usize(2..=4), field, random));
            (None, vec![beside(&a, &b)], 1)
        }
        2 => (
            Some(QuantumForm::Stabilisers),
            vec![twisted(css(size / 2 + 1, field, random), field, random)],
            2,
        ),
        _ => (Some(QuantumForm::Css), css(size, field, random).into(), 1),
    }
}

fn checked(form: Option<QuantumForm>, matrices: Vec<Sparse>, width: usize, field: &Field) -> Checked {
    let measure = if form.is_some() { Measure::Logical } else { Measure::Hamming.in_coordinates(width) };
    Checked::new(form, matrices, field, measure, &Budget::default()).unwrap()
}

/// A code that has a word, with its rows and columns shuffled.
pub fn random_checked(size: usize, field: &Field, random: &mut Rng) -> Checked {
    loop {
        let (form, matrices, width) = random_matrices(size, field, random);
        let code = checked(form, shuffled(&matrices, width, random), width, field);
        if code.k > 0 {
            return code;
        }
    }
}

/// A code with few enough words to list.
pub fn small_checked(random: &mut Rng) -> Checked {
    loop {
        let field = field_among(&[2, 2, 2, 3, 3, 4, 5], random);
        let code = random_checked(random.usize(3..=12), &field, random);
        let words = |side: &Kernel| f64::from(field.q()).powi(side.checks.free.len() as i32);
        if code.sides(&Budget::default()).unwrap().iter().all(|side| words(side) <= 2200.0) {
            return code;
        }
    }
}

/// Every word, and whether it counts, by dense elimination.
pub fn listed(side: &Kernel) -> Vec<(Vec<Elem>, bool)> {
    let (budget, rows) = (&Budget::default(), side.stabilisers().map_or(Vec::new(), Sparse::dense));
    let subcode = Linear::spanned_by(rows.into_iter(), side.n(), side.field(), budget).unwrap();
    let words = words_of(side.dense(budget).unwrap()).into_iter();
    words.map(|word| (word.clone(), !subcode.contains(&word))).collect()
}

#[test]
fn the_solver_has_the_rank_and_the_kernel_of_dense_elimination() {
    for mut random in seeds(200) {
        let (field, budget) = (&field_among(&[2, 2, 3, 4, 7, 9], &mut random), &Budget::default());
        let (height, n) =
            if random.u8(..10) == 0 { (150, 170) } else { (random.usize(1..30), random.usize(1..40)) };
        let rows = scattered(height, n, random.usize(1..=12), field, &mut random);
        let solver = Solver::new(Sparse::of_dense(&rows), field, budget).unwrap();
        let (dense, vectors) = (
            Linear::kernel_of(rows, n, field, budget).unwrap(),
            solver.kernel_vectors(&solver.free, budget).unwrap(),
        );
        assert_eq!(solver.free.len(), dense.k());
        for (lane, &own) in solver.free.iter().enumerate() {
            let word = (0..n).map(|place| vectors.limbs.get(vectors.at(place), lane)).collect_vec();
            assert!(
                dense.contains(&word)
                    && solver.free.iter().all(|&it| word[it as usize] == Elem::from(it == own))
            );
        }
    }
}

#[test]
fn only_the_stabilisers_pass_the_tests_of_the_subcode() {
    for mut random in seeds(40) {
        for side in small_checked(&mut random).sides(&Budget::default()).unwrap() {
            assert!(listed(side).iter().all(|(word, counts)| side.has_word(word) == *counts));
        }
    }
}

#[test]
fn a_shuffled_code_has_the_standard_form_of_the_first() {
    let (budget, mut distinct) = (&Budget::default(), std::collections::HashSet::new());
    for mut random in seeds(40) {
        let field = &field_among(&[2, 2, 3], &mut random);
        let (form, mut matrices, width) = random_matrices(random.usize(7..=14), field, &mut random);
        let first =
            checked(form, shuffled(&matrices, width, &mut random), width, field).first_form(budget).unwrap();
        matrices.reverse();
        let other = checked(form, shuffled(&matrices, width, &mut random), width, field);
        assert!(other.standard_forms(budget).unwrap().contains(&first));
        distinct.insert(first);
    }
    assert!(distinct.len() > 35);
}

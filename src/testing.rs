//! Seeded random inputs and plain enumeration, for the unit tests.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use itertools::Itertools;

use crate::algebra::integers::combinatorics::{hamming_distance, vector_at};
use crate::algebra::spelling::notation::{Notation, residue_polynomial};
use crate::algebra::{Elem, Field, Monomial, Poly, Var};
use crate::code::{Encoder, MESSAGE};

pub const SMALL_ORDERS: [u64; 7] = [2, 3, 4, 5, 7, 8, 9];

/// One generator for each seed. `CODEFAM_ROUNDS` multiplies their number, for a deeper run.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let rounds = std::env::var("CODEFAM_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(Rng::with_seed).inspect(|random| println!("seed {}", random.get_seed()))
}

pub fn field_among(orders: &[u64], random: &mut Rng) -> Field {
    Field::new(orders[random.usize(..orders.len())]).unwrap()
}

/// A length from 1 up, such that there are at most `size` vectors.
pub fn length_within(size: u32, field: &Field, random: &mut Rng) -> usize {
    random.usize(1..=size.ilog(field.q()).max(1) as usize)
}

pub fn vectors(field: &Field, length: usize) -> Vec<Vec<Elem>> {
    (0..(field.q() as usize).pow(length as u32)).map(|index| vector_at(index, field.q(), length)).collect()
}

/// Up to `terms` terms of up to `degree`, with exponents below q.
pub fn random_poly(variables: &[Var], terms: usize, degree: usize, field: &Field, random: &mut Rng) -> Poly {
    let term = |random: &mut Rng| {
        let factors = if variables.is_empty() { 0 } else { random.usize(..=degree) };
        let factors = (0..factors).map(|_| Monomial::power(variables[random.usize(..variables.len())], 1));
        (
            factors.fold(Monomial::default(), |product, it| product.mul_reduced(&it, field)),
            random.u32(1..field.q()),
        )
    };
    Poly::from_terms((0..random.usize(1..=terms)).map(|_| term(random)).collect_vec(), field)
}

pub fn random_checks(parameters: usize, k: usize, field: &Field, random: &mut Rng) -> Encoder {
    let message = (MESSAGE..).take(k).collect_vec();
    let all = (0..parameters as Var).chain(message.clone()).collect_vec();
    let check = |random: &mut Rng| {
        let linear = random_poly(&message, 2 * k, 1, field, random);
        linear.add(&random_poly(&all, 3, random.usize(1..=4), field, random), field)
    };
    Encoder::Checks { k, checks: (0..random.usize(1..=4)).map(|_| check(random)).collect() }
}

/// The code [I A].
pub fn from_parity(parity: Vec<Vec<Poly>>) -> Encoder {
    let k = parity.len();
    let row =
        |(i, row): (usize, Vec<Poly>)| (0..k).map(|j| Poly::constant((i == j).into())).chain(row).collect();
    Encoder::Matrix(parity.into_iter().enumerate().map(row).collect())
}

/// A random matrix, with or without an identity in front.
pub fn random_matrix(parameters: usize, k: usize, field: &Field, random: &mut Rng) -> Encoder {
    let (variables, columns) = ((0..parameters as Var).collect_vec(), random.usize(1..=6));
    let mut entry =
        || if random.u8(..6) == 0 { Poly::ZERO } else { random_poly(&variables, 2, 2, field, random) };
    let rows = (0..k).map(|_| (0..columns).map(|_| entry()).collect()).collect();
    if random.bool() { from_parity(rows) } else { Encoder::Matrix(rows) }
}

pub fn words_at(encoder: &Encoder, point: &[Elem], field: &Field) -> Vec<Vec<Elem>> {
    let member = encoder.at(point, field).unwrap();
    vectors(field, encoder.k()).iter().map(|message| member.constant_word(message, field)).collect()
}

pub fn distance_of(words: &[Vec<Elem>]) -> usize {
    words.iter().array_combinations().map(|[a, b]| hamming_distance(a, b)).min().unwrap()
}

/// Variables named v0, v1 and so on.
pub fn notation(field: &Field, variables: usize) -> Notation {
    let names = (0..variables as Var).map(|var| (var, format!("v{var}"))).collect();
    Notation { field: field.clone(), generator: "g".into(), names }
}

/// The declaration of a ring in Singular, with variables named as by `notation`.
pub fn singular_ring(field: &Field, variables: usize, order: &str) -> String {
    let names = (0..variables).map(|var| format!("v{var}")).join(", ");
    match field.degree() {
        1 => format!("ring r = {}, ({names}), {order};\n", field.p()),
        _ => format!(
            "ring r = ({}, g), ({names}), {order}; minpoly = {};\n",
            field.p(),
            residue_polynomial(&field.modulus, "g")
        ),
    }
}

pub fn run_singular(script: String) -> String {
    let mut command = Command::new("Singular");
    let mut child = command
        .arg("-q")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("Singular is installed");
    let mut input = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()).unwrap());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

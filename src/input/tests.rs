//! Seeded property tests of the expression parser and the file reader.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::expression::Scope;
use super::{Input, Source, catalogue};
use crate::algebra::Field;
use crate::algebra::Poly;
use crate::code::Encoder;
use crate::error::{Blame, Error};
use crate::family::{Family, Form, Overrides, RowsAs};
use crate::testing::*;

const PIECES: &[&str] = &[
    "a",
    "b",
    "x1",
    "x_2",
    "x_{1}",
    "x[2]",
    "g",
    "λ",
    "\\lambda",
    "₁",
    "²",
    "⁻",
    "^",
    "**",
    "^-",
    "^{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "+",
    "-",
    "−",
    "*",
    "·",
    "\\cdot",
    "/",
    "\\frac",
    "=",
    "!=",
    "≠",
    "<>",
    ",",
    ";",
    " ",
    "\n",
    "0",
    "1",
    "2",
    "17",
    "0x1b",
    "0x",
    "Z(",
    "Z(16)",
    "99999999999999999999",
    "poly(",
    "..",
    "$",
    "\\",
    "{",
    "#",
    ": ",
    "- ",
    "&a ",
    "*a",
    "!",
    "|",
    "\"",
    "'",
    "\t",
    "é",
    "\u{0}",
    "k: ",
    "f: ",
    "sum(",
    "matrix(",
    "list(",
    "circulant(",
    "det(",
    "block(",
    " in ",
    "i",
    "I",
    "1..3",
    "10^9",
    " mod ",
    "field",
    "[[",
    "]]",
    "&",
    "\\\\",
    ". ",
    "lift(",
    "kron(",
    "trace(",
    "norm(",
    "weight(",
    "gcd(",
    " < ",
    " in 0..3",
    "\nshifts: {R: 3, S: 2}\n",
    "\nsubfield: 2\n",
    "span: ",
    "css: {x: ",
    ", z: ",
    "stabilisers: ",
    "XZ",
    "Y3",
    "%%MatrixMarket matrix coordinate complex general\n",
    "zeros: ",
    "R",
    "-1",
];

fn scope(field: &Field, names: &[&str]) -> Scope {
    let mut scope = Scope::new(field.clone(), "g", None, 0);
    names.iter().for_each(|name| _ = scope.declare_parameter(name).unwrap());
    scope
}

#[test]
fn every_printed_polynomial_reads_back_as_itself() {
    let fields = [2, 3, 4, 9, 13, 16, 125, 65537, 2_147_483_647].map(|order| Field::new(order).unwrap());
    // In these two, g is not primitive.
    let others = [
        Field::with_modulus(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap(),
        Field::with_modulus(9, &[1, 0, 1]).unwrap(),
    ];
    for (field, mut random) in fields.iter().chain(&others).cycle().zip(seeds(2000)) {
        let poly = random_poly(&[0, 1, 2], 6, 7, field, &mut random);
        let source = Source::new("text", &notation(field, 3).poly(&poly));
        assert_eq!(read(&mut scope(field, &["v0", "v1", "v2"]), &source).unwrap(), poly, "{}", source.text);
    }
}

fn read(scope: &mut Scope, source: &Source) -> Result<Poly, Error> {
    let wire = scope.polynomial(source, &source.whole())?;
    scope.expanded(&[wire]).map(|mut polys| polys.remove(0)).at(source.spot(&source.whole()))
}

fn pieces(most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES), 0..most).prop_map(|pieces| pieces.concat())
}

/// Runs a property on the same few thousand inputs every time.
fn for_all<S: Strategy>(inputs: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases: 3000 * std::env::var("CODEFAM_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        property(input);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn any_expression_is_refused_with_a_place_or_survives_printing() {
    for_all((pieces(12), select(&[2, 7, 16][..])), |(text, order)| {
        let (field, source) = (Field::new(order).unwrap(), Source::new("text", &text));
        let mut scope = scope(&field, &["a", "b", "x1", "x2", "λ"]);
        match read(&mut scope, &source) {
            Err(error) => assert!(error.line().is_some() && error.to_string().contains("text:")),
            Ok(poly) => {
                let mut notation = notation(&field, 0);
                notation.names.extend((0..).zip(scope.parameters.clone()));
                let printed = Source::new("printed", &notation.poly(&poly));
                assert_eq!(read(&mut scope, &printed).unwrap(), poly);
            }
        }
    });
}

#[test]
fn a_damaged_file_is_refused_or_read_whole() {
    let files =
        catalogue::entries().into_iter().map(|entry| entry.1).filter(|text| text.len() < 900).collect_vec();
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, pieces(3)), 1..4);
    for_all((select(files), edits), |(text, edits)| {
        let mut text = text.to_string();
        for (place, removed, inserted) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + removed), &inserted);
        }
        match Family::parse(&text) {
            Err(error) => assert!(!error.to_string().is_empty()),
            Ok(family) => {
                let last = family
                    .form
                    .wires()
                    .into_iter()
                    .filter_map(|wire| family.program.last_variable(wire))
                    .max();
                assert!(last.is_none_or(|var| (var as usize) < family.parameters.len()));
                if let Form::Expanded(encoder) = &family.form {
                    let mut names = family.notation().names;
                    names.extend((crate::code::MESSAGE..).zip(family.message_names()));
                    assert!(
                        encoder
                            .polys()
                            .iter()
                            .flat_map(|poly| poly.powers())
                            .all(|(var, _)| names.contains_key(&var))
                    );
                }
                assert!(family.extent.dimension.is_none_or(|it| it.k == family.message_names().len()));
                // The last point is as far from the one that was read as any.
                if let Some(ranges) = &family.ranges
                    && let Ok(instance) = (ranges.instance)(&ranges.grid.point(ranges.grid.points - 1))
                {
                    assert_eq!(instance.form.n(), family.form.n());
                }
            }
        }
    });
}

#[test]
fn any_list_of_words_is_refused_or_rectangular() {
    for_all("[01 ,;\t\n\"'.#a-cg-]{0,40}", |text| {
        let overrides = Overrides { field: Some("4".into()), ..Overrides::default() };
        let encoder = Input::read(&Source::new("list.csv", &text), &overrides).map(|input| input.family.form);
        if let Ok(Form::Expanded(Encoder::Words { words, .. })) = encoder {
            assert!(words.width > 0 && words.cells.len() % words.width == 0 && words.equal_rows().is_none());
        }
    });
}

#[test]
fn a_damaged_matrix_file_is_refused_or_rectangular() {
    let files = [
        ("m.mtx", "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 1\n2 1 2\n"),
        ("m.mtx", "%%MatrixMarket matrix array real general\n2 2\n1.0\n0\n2\n1.0e+00\n"),
        ("m.alist", "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"),
        ("m.txt", "G = \\left(\\begin{array}{cc|c} 1 & 0 & 2 \\\\ 0 & 1 & 1 \\end{array}\\right)"),
        ("m.txt", "GF([[1, 0, 2],\n    [0, 1, 1]], order=3)"),
        ("m.txt", "z = Z(3)\n z^1 . 1\n . 1 1\n"),
        ("m.txt", "Columns 1 through 2\n1 0\n0 1\nColumn 3\n2\n1\n"),
        ("m.csv", "0,1,2,3\n1,0,2,1\n0,1,1,1\n"),
    ];
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, pieces(3)), 0..3);
    for_all((select(files.to_vec()), edits), |((name, text), edits)| {
        let (mut text, is_whole) = (text.to_string(), edits.is_empty());
        for (place, removed, inserted) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + removed), &inserted);
        }
        let overrides =
            Overrides { field: Some("3".into()), rows_as: Some(RowsAs::Generator), ..Overrides::default() };
        match Input::read(&Source::new(name, &text), &overrides).map(|input| input.family.form) {
            Ok(Form::Generator(rows)) => {
                assert!(rows.iter().map(Vec::len).all_equal() && (!is_whole || rows.len() == 2))
            }
            outcome => assert!(!is_whole && outcome.is_err(), "{text}"),
        }
    });
}

//! Theorems for all fields against the brute force in each small one, and large fields against the theorems.

use itertools::Itertools;
use num_bigint::BigUint;
use serde_json::Value;

use crate::brute::{Expression, Gf, Model, Values};
use crate::support::{items, json, number, refusal, seeds, stdout, strings};

pub fn value_of(formula: &Value, field: &Gf) -> i128 {
    let zeros = |poly: &Value, names: &[&str]| {
        let poly = Expression::parse(poly.as_str().unwrap());
        field
            .vectors(names.len())
            .into_iter()
            .filter(|point| {
                poly.value(field, &names.iter().map(|it| it.to_string()).zip(point.clone()).collect()) == 0
            })
            .count()
    };
    let meaning = |(name, meaning): (&String, &Value)| {
        let value = match (meaning.get("roots_of"), meaning.get("points_of")) {
            (Some(poly), _) => zeros(poly, &["x"]),
            (_, Some(poly)) => zeros(poly, &["x", "y"]),
            _ => usize::from(number(&meaning["characteristic"]) == field.p),
        };
        (name.clone(), value)
    };
    let values: Values = formula["where"]
        .as_object()
        .into_iter()
        .flatten()
        .map(meaning)
        .chain([("q".into(), field.q)])
        .collect();
    Expression::parse(formula["count"].as_str().unwrap()).integer(&values)
}

#[test]
fn conditions_and_formulas_hold_in_every_small_field() {
    let mut formulas = 0;
    for (round, mut random) in seeds(60).enumerate() {
        let mut model = Model::random_linear(Gf::new(7), 49, &mut random);
        if matches!(model.form, crate::brute::Form::Check(_)) {
            continue;
        }
        let (fields, orders): (&str, &[usize]) =
            [("any", &[2, 3, 4, 5, 7][..]), ("2^r", &[2, 4, 8]), ("3^r", &[3, 9])][round % 3];
        println!("{fields}\n{}", model.yaml());
        let report = json(&format!("analyse - --field {fields}"), model.yaml());
        for &q in orders {
            model.field = Gf::new(q);
            let truth = model.distances();
            if report.get("bounds").is_none() {
                assert!(truth.is_empty());
                continue;
            }
            assert!(truth.values().all(|&d| {
                (number(&report["bounds"]["all_at_least"])..=number(&report["bounds"]["none_above"]))
                    .contains(&d)
            }));
            for level in items(&report["conditions"]) {
                let t = number(&level["at_least"]);
                assert!(
                    truth.iter().all(|(member, &d)| model.all_hold(&level["all_of"], member) == (d >= t)),
                    "distance {t} over GF({q})"
                );
                let count = truth.values().filter(|&&d| d >= t).count();
                if let Some(formula) = level.get("formula") {
                    assert_eq!(value_of(formula, &model.field), count as i128, "distance {t} over GF({q})");
                    formulas += 1;
                }
                if let Some(except) = level.get("reached_except") {
                    let is_excepted = items(&except["orders"]).contains(&q.into())
                        || strings(&except["characteristics"]).contains(&&model.field.p.to_string()[..]);
                    assert_eq!(is_excepted, count == 0, "distance {t} over GF({q})");
                }
            }
            for stratum in items(&report["strata"]).iter().filter(|it| it.get("formula").is_some()) {
                assert_eq!(
                    value_of(&stratum["formula"], &model.field),
                    truth.values().filter(|&d| stratum["distance"] == *d).count() as i128
                );
            }
        }
    }
    assert!(formulas > 100);
}

#[test]
fn a_formula_agrees_with_the_counter_for_a_requirement() {
    let family = "{field: any, parameters: [a, b, c], parity: {circulant: [a, b, c]}, \
        require: [distance = 3, dual_distance >= 3]}";
    let formula = &json("analyse -", family)["requirement"]["formula"];
    for q in [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 25, 27] {
        assert_eq!(
            value_of(formula, &Gf::new(q)),
            number(&json(&format!("analyse - --field {q}"), family)["requirement"]["members"]) as i128
        );
    }
}

#[test]
fn large_fields_follow_the_published_formulas() {
    let two = BigUint::from(2u8);
    let family = |field: &str, rest: &str| format!("field: {field}\nparameters: A[1..3, 1..3]\n{rest}");
    for (field, q) in [
        ("2^64 - 2^32 + 1", two.pow(64) - two.pow(32) + 1u8),
        ("2^255 - 19", two.pow(255) - 19u8),
        ("{order: 2^128, modulus: g^128 + g^7 + g^2 + g + 1}", two.pow(128)),
    ] {
        let report = json("analyse - --at-least 4", family(field, "parity: A"));
        let count = (&q - 1u8).pow(5) * (&q - 2u8) * (&q - 3u8) * (&q * &q - &q * 9u8 + 21u8);
        assert_eq!(
            (&report["q"], &report["conditions"][0]["members"]),
            (&0.into(), &count.to_string().into())
        );
        let example = report["conditions"][0]["example"]
            .as_object()
            .unwrap()
            .values()
            .map(|it| it.as_str().unwrap())
            .chunks(3);
        let rows = example.into_iter().map(|mut row| format!("[{}]", row.join(", "))).join(", ");
        assert_eq!(json("analyse -", format!("field: {field}\nparity: [{rows}]"))["distance"]["min"], 4);
    }
    // The minor 2^40 * 2^40 - 2^19 vanishes in the first field only.
    for (field, distance) in [("2^61 - 1", 2), ("2^89 - 1", 3)] {
        let code = format!("field: {field}\nparity: [[2^40, 1], [2^19, 2^40]]");
        assert_eq!(json("analyse -", code)["distance"]["min"], distance);
    }
}

#[test]
fn what_needs_one_field_is_refused_with_the_reason() {
    let cases = [
        ("field: any\nparameters: [a]\ngenerator: evaluate([1, a*x], x in field)", "sweep"),
        ("field: 2^r\nparity: [[g, 1]]", "sweep"),
        ("field: 3^r\nk: 1\nf: [x1^2]", "sweep"),
        ("field: 2^64 + 1\nparity: [[1]]", "not a power of a prime"),
        ("field: {order: 2^32, modulus: g^32 + g^16 + 1}\nparity: [[1]]", "reducible"),
        ("field: 2^521 - 1\nparity: [[1]]", "512 bits"),
    ];
    for (family, message) in cases {
        assert!(refusal("analyse -", family).contains(message), "{family}");
    }
}

#[test]
fn a_theorem_is_a_sentence_in_every_format() {
    for (format, parts) in [
        ("text", ["Over every field GF(2^r)", "(q - 1)*(q - 2)*(q - 4)*(q - 7)"]),
        ("latex", ["\\textbf{Theorem.}", "is MDS"]),
        ("html", ["Theorem.", "is MDS"]),
    ] {
        let report = stdout(&format!("analyse hadamard-4 --at-least 5 --format {format}"), "");
        assert!(parts.iter().all(|part| report.contains(part)), "{report}");
    }
}

#[test]
fn an_expected_formula_serves_for_one_field_too() {
    let text = stdout("catalogue seven-arcs", "");
    for q in ["8", "11"] {
        assert!(
            stdout("check -", text.replace("field: any", &format!("field: {q}")))
                .ends_with("1 of 1 passed\n")
        );
    }
    assert_eq!(crate::support::run("check -", text.replace("30*c2", "31*c2")).status, 1);
    assert_eq!(json("analyse hadamard-4 --field 5 --at-least 5", "")["q"], 5);
}

#[test]
#[ignore = "big numbers are slow unless optimised"]
fn a_cofactor_that_resists_stays_one_literal_and_says_so() {
    let family = "field: any\nparity: [[12*1000000007^2*(2^89 - 1)*(2^107 - 1), 1]]";
    let level = &json("analyse - --at-least 3", family)["conditions"][0];
    let cofactor = (BigUint::from(2u8).pow(89) - 1u8) * (BigUint::from(2u8).pow(107) - 1u8);
    let literals = items(&level["all_of"])
        .iter()
        .flat_map(|it| strings(&it["of"]))
        .sorted_by_key(|it| (it.len(), *it))
        .collect_vec();
    assert_eq!(literals, ["2 != 0", "3 != 0", "1000000007 != 0", &format!("{cofactor} != 0")]);
    assert!(
        level["minimal"] == false && stdout("analyse - --at-least 3", family).contains("resisted factoring")
    );
}

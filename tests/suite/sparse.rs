//! Sparse codes: published figures, long ones, orbits of members, stopped and shared runs, and light words.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{command, items, json, number, refusal, run, seeds, stdout, strings};

fn bicycle(l: usize, m: usize, a: &str, b: &str) -> String {
    format!(
        "field: 2\nshifts: {{x: {l}, y: {m}}}\nlet: {{A: {a}, B: {b}}}\n\
         css: {{x: [[A, B]], z: [[B^T, A^T]]}}\n"
    )
}

/// Table 3 of Bravyi and others, Nature 627.
#[test]
fn published_bicycle_codes_have_their_parameters() {
    for (l, m, a, b, figures) in [
        (6, 6, "x^3 + y + y^2", "y^3 + x + x^2", [72, 12, 6]),
        (15, 3, "x^9 + y + y^2", "1 + x^2 + x^7", [90, 8, 10]),
        (9, 6, "x^3 + y + y^2", "y^3 + x + x^2", [108, 8, 10]),
        (12, 12, "x^3 + y^2 + y^7", "y^3 + x + x^2", [288, 12, 18]),
    ] {
        let report = json("analyse -", bicycle(l, m, a, b));
        assert_eq!([&report["n"], &report["k"], &report["quantum"]["x"]].map(number), figures);
        assert_eq!(report["quantum"]["z"], figures[2]);
    }
}

/// The code is also the dual of a `span`, which is searched in systematic form alone.
#[test]
fn a_sparse_check_matrix_has_the_figures_of_its_dense_form() {
    for mut random in seeds(16) {
        let (q, size) = ([2, 2, 3, 4][random.usize(..4)], random.usize(11..=14));
        let mut block = || (0..2).map(|_| format!("x^{}", random.usize(..size))).join(" + ");
        let blocks = (0..2).map(|_| format!("[1, {}, {}]", block(), block())).join(", ");
        let text = format!("field: {q}\nshifts: {{x: {size}}}\ncheck: [{blocks}]");
        let sparse = json("analyse -", &text);
        let (distance, k) = (number(&sparse["distance"]["min"]), number(&sparse["k"]));
        let of_the_dual = json(
            "analyse -",
            format!("{}\nrequire: [dual_distance = {distance}]", text.replace("check", "span")),
        );
        assert_eq!(
            [&of_the_dual["requirement"]["members"], &of_the_dual["k"]].map(number),
            [1, 3 * size - k],
            "{text}"
        );
        if q == 2 {
            let (all, most) = (json("distribution -", &text), distance + 4);
            let light = json(&format!("distribution - --up-to {most}"), &text);
            for key in ["weights", "pairs"] {
                assert_eq!(items(&light[key]), &items(&all[key])[..=most], "{text}");
            }
        }
    }
}

#[test]
fn a_matrix_stays_sparse_up_to_the_greatest_length() {
    let rings = json("analyse -", "{field: 2, shifts: {x: 65536}, check: 1 + x^256}");
    assert_eq!([&rings["k"], &rings["distance"]["min"]].map(number), [256, 256]);
    // The product of two repetition codes is a surface code.
    let surface = "field: 2
let:
  R: matrix(0^((j - i)*(j - i - 1)), i in 1..44, j in 1..45)
css:
  x: [[kron(R, identity(45)), kron(identity(44), R^T)]]
  z: [[kron(identity(45), R), kron(R^T, identity(44))]]";
    let report = json("analyse -", surface);
    assert_eq!([&report["n"], &report["k"], &report["distance"]["min"]].map(number), [3961, 1, 45]);
    assert!(refusal("analyse -", "{field: any, shifts: {x: 4096}, check: 1 + x}").contains("past the limit"));
}

#[test]
fn a_stopped_run_has_an_interval_and_a_logical_operator() {
    let open = bicycle(21, 18, "x^3 + y^10 + y^17", "y^5 + x^3 + x^19");
    let stopped = run("analyse - --time-limit 2 --format json", open);
    let report: Value = serde_json::from_str(&stopped.stdout).unwrap();
    let [low, high] = [&report["bounds"]["all_at_least"], &report["bounds"]["none_above"]].map(number);
    let weight = strings(&report["closest_so_far"][1]).iter().filter(|&&it| it == "1").count();
    assert_eq!((stopped.status, weight, &report["quantum"]["x"]), (3, high, &Value::Null));
    assert!((4..=32).contains(&low) && high >= 32, "{low} to {high}");
    assert!(stdout("render -", stopped.stdout).contains("The lightest logical operator that was found is"));
}

#[test]
fn shards_and_threads_give_the_bytes_of_a_plain_run() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("code.yaml"), bicycle(83, 1, "1 + x^5 + x^13 + x^27", "1 + x"))
        .unwrap();
    let run = |more: &str| {
        command(&format!("analyse code.yaml {more}")).current_dir(folder.path()).output().unwrap()
    };
    assert!(run("--state state --shard 2/2").status.success());
    let (last, plain) = (run("--state state"), run("--jobs 1"));
    assert!(String::from_utf8_lossy(&plain.stdout).contains("[[166, 2, 18]]") && last.stdout == plain.stdout);
    let note = String::from_utf8_lossy(&last.stderr);
    let figures = note.split(' ').filter_map(|it| it.replace(',', "").parse::<usize>().ok()).collect_vec();
    assert!(figures[0] >= 10 && figures[1] >= 10, "{note}");
    let again = run("--state state");
    assert!(again.stdout == plain.stdout && String::from_utf8_lossy(&again.stderr).contains("1 reused"));
}

const EXPONENTS: &str = "field: 2
shifts: {x: 13}
parameters: a in 1..12, b in 1..12
let: {A: 1 + x^a, B: 1 + x^b}
css: {x: [[A, B]], z: [[B^T, A^T]]}";

/// Each member is the toric code of the lattice of (i, j) with a*i + b*j = 0 mod 13, whose distance is the
/// least |i| + |j|. Members with one ratio, up to sign and inverse, are equivalent.
#[test]
fn a_family_of_exponents_has_one_member_for_each_orbit_of_the_best() {
    let distance = |(a, b): (i32, i32)| {
        let lattice = itertools::iproduct!(-13..=13, -13..=13).filter(|(i, j)| (a * i + b * j) % 13 == 0);
        lattice.map(|(i, j): (i32, i32)| (i.abs() + j.abs()) as usize).filter(|&it| it > 0).min().unwrap()
    };
    let table: BTreeMap<usize, usize> =
        itertools::iproduct!(1..13, 1..13).map(distance).counts().into_iter().collect();
    let report = json("analyse - --classes", EXPONENTS);
    let rows = items(&report["by_dimension"]);
    assert_eq!(
        rows.iter().map(|it| (number(&it["distance"]), number(&it["members"]))).collect::<BTreeMap<_, _>>(),
        table
    );
    let orbits = json!([{"member": {"a": "1", "b": "5"}, "size": "24"}]);
    assert_eq!(
        (&rows.last().unwrap()["orbits"], &report["classes"]["orbits"], &report["assume"]),
        (&orbits, &orbits, &Value::Null)
    );
    // The ratios are 1; 2 and 6; 3 and 4; and 5.
    let all = json("analyse - --classes --at-least 2", EXPONENTS);
    assert_eq!(
        items(&all["classes"]["orbits"]).iter().map(|it| number(&it["size"])).collect_vec(),
        [24, 48, 48, 24]
    );
    assert!(stdout("analyse -", EXPONENTS).contains("[[26, 2, 5]]    24  a = 1, b = 5"));
}

#[test]
fn light_words_are_counted_as_published() {
    let last = |arguments: &str, text: &str| number(items(&json(arguments, text)["weights"]).last().unwrap());
    // The extended quadratic residue code of length 48 has 17,296 words of weight 12.
    assert_eq!(last("distribution - --up-to 11", "{field: 2, n: 47, zeros: [1]}"), 17_296 * 12 / 48);
    // Koopman's table of CRC-32 has its first word of weight 4 at 2,975 bits of data.
    let crc = |k: usize| {
        last("distribution - --up-to 4", &format!("{{field: 2, k: {k}, polynomial: 0x104c11db7}}"))
    };
    assert_eq!([crc(2974), crc(2975)], [0, 1]);
    let short = json("distribution nordstrom-robinson --up-to 5", "");
    assert_eq!(
        (&short["weights"], &short["distance"], &short["up_to"]),
        (&json!(["1", "0", "0", "0", "0", "0"]), &Value::Null, &json!(5))
    );
    assert_eq!(items(&json("distribution five-qubits --up-to 9", "")["weights"]).len(), 10);
}

#[test]
fn a_family_is_sorted_by_its_light_words_alone() {
    for method in ["auto", "members", "groebner"] {
        let by_start = |arguments: &str| {
            let mut members: BTreeMap<String, usize> = BTreeMap::new();
            for case in items(&json(&format!("distribution ternary-twist {arguments}"), "")["cases"]) {
                let start = json!([&items(&case["weights"])[..2], &items(&case["pairs"])[..2]]);
                assert!(!members.contains_key(&start.to_string()) || arguments.is_empty());
                *members.entry(start.to_string()).or_default() += number(&case["members"]);
            }
            members
        };
        assert_eq!(by_start(&format!("--up-to 1 --method {method}")), by_start(""));
    }
}

//! Figures that sit where two ways of working meet:
//! a search and a bound, a metric and a rule, two forms of one code.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{json, number, seeds, stdout, strings};

/// Koopman's table has distance 6 for this polynomial up to 16,360 bits.
#[test]
fn a_distance_that_the_bounds_settle_has_a_word_of_that_weight() {
    let report = json("analyse -", "{field: 2, k: 16360, polynomial: 0x1741b8cd7}");
    let word = strings(&report["strata"][0]["closest_pair"][1]);
    let remainder = word.iter().fold(0u64, |rest, &bit| {
        let rest = rest << 1 | u64::from(bit == "1");
        if rest >> 32 == 1 { rest ^ 0x1_741b_8cd7 } else { rest }
    });
    let weight = word.iter().filter(|&&bit| bit == "1").count();
    assert_eq!((number(&report["distance"]["min"]), weight, remainder), (6, 6, 0));
}

#[test]
fn both_branch_numbers_over_z4_agree_with_brute_force() {
    let lee = |entries: &[usize]| entries.iter().map(|&it| it.min(4 - it)).sum::<usize>();
    let branch_number = |rows: &[Vec<usize>]| {
        let inputs = (0..rows[0].len()).map(|_| 0..4).multi_cartesian_product().skip(1);
        let image = |x: &[usize]| {
            rows.iter().map(|row| row.iter().zip(x).map(|(a, b)| a * b).sum::<usize>() % 4).collect_vec()
        };
        inputs.map(|x| lee(&x) + lee(&image(&x))).min().unwrap()
    };
    let random = seeds(60).map(|mut random| {
        let (height, width) = (random.usize(1..4), random.usize(1..4));
        (0..height).map(|_| (0..width).map(|_| random.usize(..4)).collect_vec()).collect_vec()
    });
    for rows in random.chain([vec![vec![1], vec![2], vec![0]]]) {
        let columns = (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j]).collect_vec()).collect_vec();
        let report = json("analyse -", format!("field: Z4\nlayer: {rows:?}"));
        assert_eq!(
            [&report["distance"]["min"], &report["dual_distance"]].map(number),
            [branch_number(&rows), branch_number(&columns)],
            "{rows:?}"
        );
    }
}

#[test]
fn a_code_is_mds_only_if_its_message_fills_whole_symbols() {
    let meets = |rows: &str| {
        let report = json("analyse -", format!("{{field: 2, symbol: 2, generator: {rows}}}"));
        assert_eq!(report["distance"]["min"], 2);
        report["strata"][0]["meets"].clone()
    };
    assert_eq!(meets("[[1, 0, 1, 0]]"), Value::Null);
    assert_eq!(meets("[[1, 0, 1, 0], [0, 1, 0, 1]]")[0], json!("Singleton"));
}

fn maximally_recoverable(family: &str) -> [usize; 2] {
    ["clauses", "members"].map(|method| {
        let text = format!("{family}\nrequire: [maximally_recoverable]");
        number(&json(&format!("analyse - --method {method}"), text)["requirement"]["members"])
    })
}

#[test]
fn a_generator_that_loses_rank_is_not_maximally_recoverable() {
    // Three distinct points of GF(5).
    assert_eq!(
        maximally_recoverable("field: 5\nparameters: [a, b, c]\ngenerator: [[1, 1, 1], [a, b, c]]"),
        [60; 2]
    );
    // The rank is 1 at best, and then every entry must count.
    assert_eq!(
        maximally_recoverable("field: 5\nparameters: [a, b]\ngenerator: [[a, b], [2*a, 2*b]]"),
        [16; 2]
    );
}

/// As indeterminates a and a^q differ, so the matrix could be MDS. No member is.
#[test]
fn maximal_recoverability_is_the_same_in_every_form() {
    for (field, code) in [
        (4, "parity: [[1, 1], [a, a^4]]"),
        (4, "k: 2\nf: [x1 + a*x2, x1^4 + a^4*x2 + a]"),
        (2, "words: [[0, 0, 0, 0], [1, 0, 1, 1], [0, 1, a, a^2], [1, 1, 1 + a, 1 + a^2]]"),
    ] {
        let family = format!("field: {field}\nparameters: [a]\n{code}");
        assert_eq!(maximally_recoverable(&family), [0; 2], "{code}");
        assert_eq!(
            maximally_recoverable(&family.replace(&format!("a^{field}"), "a")),
            [field - 1; 2],
            "{code}"
        );
    }
}

#[test]
fn the_report_says_what_became_of_members_that_lose_rank() {
    let said = |lines: &str| stdout("analyse -", format!("field: 3\n{lines}")).split_whitespace().join(" ");
    for (lines, note) in [
        ("generator: [100, 100]\nassume: [lcd]", "dependent rows fails `lcd`"),
        ("parameters: [a, b]\ngenerator: [[a, b]]\nassume: [self_dual]", "dependent rows fails `self_dual`"),
        ("parameters: [a, b]\ngenerator: [[a, b]]\nrequire: [recovers(1)]", "generator loses rank"),
        ("parameters: [a, b]\ncheck: [[a, b]]\nrequire: [recovers(1)]", "check matrix loses rank"),
    ] {
        assert!(said(lines).contains(note), "{lines}");
    }
    for lines in ["generator: [010, 100]", "parameters: [a]\ngenerator: [[a, 1, 0], [0, a, 1]]"] {
        let text = said(&format!("{lines}\nassume: [lcd]\nrequire: [recovers(1)]"));
        assert!(!text.contains("rank") && !text.contains("dependent"), "{text}");
    }
}

/// At a = 1 and b = c = d = 0 the last three columns are independent, in every field.
#[test]
fn one_member_shows_the_rank_of_a_check_matrix() {
    for field in ["any", "2^r", "2^61 - 1"] {
        let family = "parameters: [a, b, c, d]\nassume: [d^3 = b]\n\
            check: [[-c, -b, a, d + c, b], [a, -c, -b, c, d], [-b, a, -c, a, a^2 - d]]";
        assert_eq!(json("analyse - --at-least 1 --no-counts", format!("field: {field}\n{family}"))["k"], 2);
    }
    let always_dependent =
        "{field: any, parameters: [a, b], assume: [b = a^2], check: [[1, a, a], [a, b, b]]}";
    assert_eq!(json("analyse - --at-least 1 --no-counts", always_dependent)["k"], 2);
}

#[test]
fn a_formula_that_was_not_found_is_not_said_not_to_exist() {
    let mut report = json("analyse hadamard-4 --at-least 5", "");
    report["conditions"][0].as_object_mut().unwrap().remove("formula").unwrap();
    let text = stdout("render -", report.to_string()).split_whitespace().join(" ");
    assert!(text.contains("was found with the work allowed") && !text.contains("There is no"), "{text}");
}

//! The examples of Guerrini, Orsini and Sala, with the figures that Singular gives for them.

use crate::support::{json, strings};

#[test]
fn the_basis_of_the_binary_example() {
    let report = json("basis binary-4-2", "");
    assert_eq!(strings(&report["basis"]), ["x1^2 + x1", "x2^2 + x2", "z1", "z2 + x1*x2 + 1"]);
    assert_eq!(report["points"], "4");
}

#[test]
fn the_points_and_distributions_of_the_ternary_examples() {
    let examples = [
        ("ternary-4-2", ["9", "31"], ["0", "0", "11", "14", "11"]),
        ("ternary-words", ["25", "65"], ["0", "8", "20", "8", "0"]),
    ];
    for (name, points, pairs) in examples {
        for order in ["lex", "degrevlex"] {
            assert_eq!(
                [2, 3].map(|t| {
                    json(&format!("basis {name} --ideal distance -t {t} --order {order}"), "")["points"]
                        .clone()
                }),
                points
            );
        }
        assert_eq!(strings(&json(&format!("distribution {name} --method groebner"), "")["pairs"]), pairs);
    }
}

#[test]
fn the_diagonal_is_recognised_by_its_basis() {
    let report = json("basis ternary-4-2 --ideal distance -t 2", "");
    assert_eq!(strings(&report["basis"]), ["x1^3 - x1", "x2^3 - x2", "y1 - x1", "y2 - x2"]);
}

#[test]
fn the_ideals_end_at_the_whole_space() {
    assert_eq!(json("basis ternary-words --ideal distance -t 5", "")["points"], "81");
    assert_eq!(json("basis ternary-words --ideal weight -t 2", "")["points"], "4");
    assert_eq!(strings(&json("basis binary-4-2 --ideal weight -t 1", "")["basis"]), ["1"]);
}

#[test]
fn every_form_of_a_code_has_the_same_basis() {
    let forms =
        ["k: 1\nf: [2*x1, x1]", "words: [000, 121, 212]", "parity: [[2, 1]]", "generator: [[1, 2, 1]]"];
    for form in forms {
        assert_eq!(
            strings(&json("basis -", format!("field: 3\n{form}"))["basis"]),
            ["x1^3 - x1", "z1 + x1", "z2 - x1"]
        );
    }
    assert_eq!(
        strings(&json("basis - --field 2", "01\n10\n11")["basis"]),
        ["z1^2 + z1", "z1*z2 + z2 + z1 + 1", "z2^2 + z2"]
    );
}

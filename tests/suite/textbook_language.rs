//! Shifts, blocks, tables, traces, filters and weights, each against what it stands for when written out.

use codefam::{Family, Options};

use crate::support::{json, refusal, stdout};

/// Whether two matrices are equal for all values of `a`.
fn are_equal(head: &str, left: &str, right: &str) -> bool {
    let yaml = format!("{head}\nparameters: a\nspan: [[1]]\nassume:\n  - '{left} = {right}'\n");
    let report = Family::parse(&yaml).unwrap().analyse(&Options::default()).unwrap();
    report.members == Some(report.subject.q.to_string())
}

#[test]
fn short_forms_are_the_matrices_that_they_stand_for() {
    let shifts = "field: 5\nshifts: {x: 3, y: 2}\nlet: {S: circulant([0, 1, 0]), T: circulant([0, 1])}";
    let table = "field: 4\nlet:\n  S: circulant([0, 1, 0])\n  B: |\n    2 -1\n    0  4";
    for (head, left, right) in [
        (shifts, "x", "kron(S, identity(2))"),
        (shifts, "y", "kron(identity(3), T)"),
        (shifts, "x^-1 + a*xy^3", "kron(S^2, identity(2)) + a*kron(S, T)"),
        (shifts, "(1 + a*x + y)^5", "(I + a*kron(S, identity(2)) + kron(identity(3), T))^5"),
        (shifts, "transpose(2 + x*y)", "transpose(2*I + kron(S, T))"),
        (shifts, "inverse(2 + x)*(2 + x)", "identity(6)"),
        (shifts, "1 + S", "circulant([1, 1, 0])"),
        (shifts, "[[a, S], [0, 2]]", "block([[a*I, S], [0, 2*I]])"),
        (shifts, "[[1, 0], [0, T]]", "diag([identity(2), T])"),
        (shifts, "block([[1, 0], [0, T]])", "[[1, 0, 0], [0, 0, 1], [0, 1, 0]]"),
        (shifts, "circulant([1, x])", "block([[I, x], [x, I]])"),
        (shifts, "kron([[1, a]], [[2], [3]])", "[[2, 2a], [3, 3a]]"),
        (shifts, "lift(matrix(i*j, i in 0..1, j in 1..2), 3)", "[[1, 1], [S, S^2]]"),
        (table, "lift(B, 3)", "[[S^2, 0], [1, S]]"),
        ("field: 16", "[trace(a), norm(a)]", "[a + a^2 + a^4 + a^8, a^15]"),
        ("field: 16\nsubfield: 4", "[Tr(a), norm(a), trace(a, 16)]", "[a + a^4, a^5, a]"),
        (
            "field: 5",
            "evaluate([x, y], x in field, y in field, y^2 = x, y != 0)",
            "[[1, 1, 4, 4], [1, 4, 2, 3]]",
        ),
        ("field: 2", "sum(a^(i + j), i in 0..2, j in 0..2, i != j, i + j < 3)", "0"),
        ("field: 3", "list(a^i*g^j, i in 0..2, j in 0..2, k in 0..2, i + j + k = 2, i = 1)", "[a, 2a]"),
        ("field: 7", "list(e, e in 1..6, gcd(e, 6) = 1)", "[1, weight([1, 0, 2, 3, 4, 5])]"),
    ] {
        assert!(are_equal(head, left, right), "{left}");
    }
    assert!(!are_equal(shifts, "x", "transpose(x)"));
}

#[test]
fn a_polynomial_in_shifts_needs_no_matrix() {
    assert!(are_equal("field: 2\nshifts: {x: 65536}", "(1 + x + x^3)^65536*(a + x)", "x + a"));
}

#[test]
fn a_table_is_noted_only_where_it_serves_in_the_field() {
    let notes =
        |key: &str| json("analyse -", format!("field: 2\nlet: {{T: [[17, -1, 0]]}}\n{key}"))["notes"].clone();
    assert!(notes("check: lift(T, 3)").is_null());
    assert!(notes("check: lift(T, 3)\nassume: T[1] = T[1]*transpose(T)*T").is_array());
}

#[test]
fn a_filter_that_has_two_readings_is_noted() {
    let curve = "field: 7\nspan: evaluate([1, x], x in 0..6, y in 0..6, y^2 = x^3 + 1)";
    let report = json("analyse -", curve);
    assert!(report["n"] == 11 && report["notes"][0].as_str().unwrap().contains("is read in GF(7)"));
    let report = json("analyse -", curve.replace("0..6", "0..7"));
    assert!(report["n"] == 2 && report["notes"][0].as_str().unwrap().contains("is read in the integers"));
    let of_a_parameter = "field: 7\nparameters: a\nspan: list(x, x in field, x != a)";
    assert!(refusal("analyse -", of_a_parameter).contains("a condition on constants"));
}

#[test]
fn assumptions_on_weights_and_integers_select_as_many_as_they_should() {
    for (parameters, assume, members) in [
        ("v[1..5]", "weight(v) = 2", "40"),
        ("v[1..5]", "weight(v) <= 1", "11"),
        ("v[1..5]", "weight(v) > 4", "32"),
        ("v[1..2], w[1..2]", "weight(v) = weight(w)", "33"),
        ("v[1..5] in 0..3", "weight(v) = 1", "15"),
        ("v[1..3] in 1..7", "v1 < v2, v2 < v3", "35"),
        ("v[1..3] in 1..7", "distinct(v), sum(v) = 7", "6"),
        ("v[1..2] in -3..3", "v1 != 0, v2 in [-3, 3], v1 mod 2 = 1", "8"),
        ("v[1..2] in 0..5", "1/(2^v1 - 2^v2) != 0*g", "18"),
    ] {
        let yaml = format!("field: 3\nparameters: {parameters}\nassume: {assume}\nparity: v");
        assert_eq!(json("analyse -", &yaml)["members"], members, "{assume}");
    }
    let script =
        stdout("export - --to gap", "field: 2\nparameters: v[1..3]\nassume: weight(v) >= 2\nparity: v");
    assert!(["v1*v2", "v1*v3", "v2*v3"].iter().all(|it| script.contains(it)), "{script}");
}

#[test]
fn a_declared_name_wins_over_a_new_function() {
    let members =
        |check: &str| json("analyse -", format!("{{field: 3, parameters: [T, r], k: 1, f: [{check}]}}"));
    assert_eq!(members("Tr(x1 + 1)^2")["strata"], members("T*r*(x1 + 1)^2")["strata"]);
}

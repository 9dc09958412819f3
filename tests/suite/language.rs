//! The language of families: each form means its long form, and each mistake is named.

use itertools::Itertools;
use serde_json::json;

use crate::support::{items, json, number, refusal, run, stdout};

fn meaning(text: &str) -> String {
    stdout("export - --to sage", text)
}

#[test]
fn each_form_means_its_long_form() {
    let family = |matrix: &str| {
        meaning(&format!(
            "field: 7\nsizes: {{m: 2}}\nparameters: u[1..3], M[1..m, 1..m]\nlet:\n  N: [[1, 2], [3, 4]]\n\
             generator: {matrix}\n"
        ))
    };
    let forms = [
        ("matrix(u[j]^i, i in 0..m, j in 1..m)", "[[1, 1], [u1, u2], [u1^2, u2^2]]"),
        ("matrix(i^j, i in 0..1, j in [0, 2])", "[[1, 0], [1, 1]]"),
        ("evaluate([1, x^2], x in u)", "[[1, 1, 1], [u1^2, u2^2, u3^2]]"),
        ("evaluate([x], x in field)", "[[0, 1, 2, 3, 4, 5, 6]]"),
        ("diag([sum(u), prod(u[i] + i, i in 1..2)])", "[[u1 + u2 + u3, 0], [0, (u1 + 1)*(u2 + 2)]]"),
        ("circulant(list(2^i, i in 0..2))", "[[1, 2, 4], [4, 1, 2], [2, 4, 1]]"),
        ("negacirculant([u1, u2])", "[[u1, u2], [-u2, u1]]"),
        ("hadamard([I, N])", "[[1, 0, 1, 2], [0, 1, 3, 4], [1, 2, 1, 0], [3, 4, 0, 1]]"),
        ("toeplitz([1, u1, u2], [1, u3])", "[[1, u1, u2], [u3, 1, u1]]"),
        ("companion([u1, u2])^2", "[[u1, u2], [u1*u2, u1 + u2^2]]"),
        ("block([[I, transpose(N)]])", "[[1, 0, 1, 3], [0, 1, 2, 4]]"),
        ("N*N - 2*N + identity(2)", "[[6, 6], [2, 1]]"),
        ("N^(-1)", "[[5, 1], [5, 3]]"),
        ("diag([det(M)])", "[[M1_1*M2_2 - M1_2*M2_1]]"),
    ];
    forms.iter().for_each(|(short, long)| assert_eq!(family(short), family(long), "{short}"));
    let words = |words: &str| meaning(&format!("field: 2\nparameters: u[0..1]\nwords: {words}"));
    assert_eq!(words("list([i, u[i]], i in 0..1)"), words("[[0, u0], [1, u1]]"));
    for polynomial in ["0x14d", "{koopman: 0xa6}"] {
        let crc = |polynomial: &str| meaning(&format!("field: 2\nk: 3\npolynomial: {polynomial}"));
        assert_eq!(crc(polynomial), crc("x^8 + x^6 + x^3 + x^2 + 1"));
    }
}

#[test]
fn a_declared_name_wins_over_a_built_in_one() {
    let report = json("analyse -", "{field: 3, parameters: [sum, I, n], parity: [[sum, I, n]]}");
    assert_eq!(report["conditions"][2]["members"], "8");
}

#[test]
fn assumptions_select_the_right_members() {
    let cases = [
        ("distinct(u)", 16 * 15 * 14),
        ("u1 in GF(4)", 4 * 256),
        ("u1 in [1, g, g^2]", 3 * 256),
        ("circulant([u1, u2])^2 = I", 16 * 16),
        ("1/(u1 + u2) = u3", 16 * 15),
    ];
    for (assumption, members) in cases {
        assert_eq!(
            number(
                &json(
                    "analyse -",
                    format!(
                        "field: 16\nparameters: u[1..3]\nassume:\n  - {assumption}\nparity: [[u1, u2, u3]]"
                    )
                )["members"]
            ),
            members,
            "{assumption}"
        );
    }
    let divided = json("analyse -", "{field: 5, parameters: [a], parity: [[1/a + 1, 1]]}");
    assert_eq!(
        (&divided["assume"], &divided["members"], &divided["conditions"][0]["members"]),
        (&json!(["a != 0"]), &json!("4"), &json!("3"))
    );
}

#[test]
fn mistakes_are_named_where_they_stand() {
    let cases = [
        ("M*identity(3)", "3x4 times 3x3"),
        ("M + transpose(M)", "4x3"),
        ("diag([M[4, 1]])", "the index 4 of `M` is out of the range 1..3"),
        ("M^2", "3x4"),
        ("circulnt([1, 2])", "circulant"),
        ("matrix(i, i in 2..1, j in 1..2)", "at least one row"),
    ];
    for (matrix, message) in cases {
        let said = refusal("analyse -", format!("field: 7\nparameters: M[1..3, 1..4]\nparity: {matrix}"));
        assert!(said.contains(message) && said.contains("stdin:3:"), "{said}");
    }
}

#[test]
fn every_form_works_with_every_command_or_is_refused_with_a_reason() {
    let forms = [
        "field: 3\ncheck: [[1, 0, a, 1], [0, 1, 1, b]]",
        "field: 3\ncheck: [[a, b, a + b], [b, a, a*b]]",
        "field: 3\nlayer: [[a, 1], [1, b]]",
        "field: 3\nk: 2\npolynomial: x^2 + a*x + b",
        "field: 2\nsymbol: 2\nparity: [[a, 1], [1, b]]",
        "field: Z4\nparity: [[a, 1], [1, b]]",
        "field: 5\nparity: [[1/a, 1], [1, b]]",
        "field: 3\nparity: [[a, 1], [1, b]]\nrequire: [distance = 2]",
        "field: any\nparity: [[a, 1], [1, b]]",
        "field: 2^61 - 1\nparity: [[a, 1], [1, b]]",
    ];
    let commands = [
        "analyse - --tree --members 2 --cases a",
        "analyse - --classes",
        "analyse - --format latex",
        "analyse - --format html",
        "analyse - --format dot",
        "analyse - --method groebner",
        "analyse - --method members",
        "sweep - --over a=1,2",
        "distribution -",
        "distribution - --set a=1,b=1",
        "basis -",
        "export - --to gap",
        "export - --to singular",
    ];
    for (form, command) in forms.into_iter().cartesian_product(commands) {
        let run = run(command, format!("parameters: [a, b]\n{form}"));
        let has_a_reason = ["needs", "does not go with"].iter().any(|it| run.stderr.contains(it));
        assert!(
            (run.status == 0 && !run.stdout.is_empty()) || (run.status == 2 && has_a_reason),
            "{command}\n{form}\n{}",
            run.stderr
        );
    }
}

#[test]
fn each_row_of_a_sweep_is_a_plain_run() {
    let table = json("sweep vandermonde-21-4 --over k=3..4 --over field=8,13 --at-least 5", "");
    assert_eq!((&table["kind"], items(&table["rows"]).len()), (&json!("sweep"), 4));
    for row in items(&table["rows"]) {
        let [k, field] = ["k", "field"].map(|name| number(&row["at"][name]));
        let mut plain =
            json(&format!("analyse vandermonde-21-4 --set k={k} --field {field} --at-least 5"), "");
        // A table shows no conditions, so its rows are spared the search for shorter ones.
        let is_for_a_reader = |key: &str| ["stated", "up_to_symmetry", "few_members"].contains(&key);
        plain["conditions"][0].as_object_mut().unwrap().retain(|key, _| !is_for_a_reader(key));
        assert_eq!(row["report"], plain);
    }
    assert_eq!(
        stdout("sweep crc-8-koopman --over k=6,7,15,16 --format csv", ""),
        "k,n,distance\n6,14,5\n7,15,4\n15,23,4\n16,24,3\n"
    );
}

#[test]
fn conditions_are_in_the_users_terms() {
    let text = |family: &str, format: &str| stdout(&format!("analyse - --format {format}"), family);
    let indexed = "field: 5\nparameters: b[0..0, 0..1]\nparity: b";
    assert!(text(indexed, "latex").contains("b_{0,1}") && text(indexed, "html").contains("<sub>0,1</sub>"));
    assert!(
        text("{field: 256, parameters: [a], parity: [[a^2 + a + 1]]}", "text").contains("a^2 + a + 1 != 0")
    );
    assert!(text("{field: 256, parameters: [a], parity: [[a^16 + a]]}", "text").contains("a not in GF(16)"));
}

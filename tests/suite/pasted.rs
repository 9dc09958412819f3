//! Matrices as other programs print them, and readings that would give a code that the user did not mean.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, command, json, refusal, stdout};

fn meaning(key_and_rows: &str) -> String {
    stdout("export - --to sage", format!("field: 2\n{key_and_rows}\n"))
}

fn in_a_file(name: &str, bytes: impl AsRef<[u8]>, flags: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    command(&format!("{flags} {name} --field 2")).current_dir(&folder).output().unwrap().into()
}

const CLEAN: &str = "generator: [[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]]";

/// As numpy, galois, Sage, GAP, Magma, MATLAB and LaTeX print it.
const PRINTED: [&str; 8] = [
    "array([[1, 0, 1, 1, 0],\n       [0, 1, 1, 0, 1]])",
    "[[1 0 1 1 0]\n [0 1 1 0 1]]",
    "GF([[1, 0, 1, 1, 0],\n    [0, 1, 1, 0, 1]], order=2)",
    "[1 0|1 1 0]\n[0 1|1 0 1]",
    "1 . 1 1 .\n. 1 1 . 1",
    "[1 0 1\n    1 0]\n[0 1 1\n    0 1]",
    "G =\n\n     1     0     1     1     0\n     0     1     1     0     1",
    "\\begin{bmatrix}\n1 & 0 & 1 & 1 & 0 \\\\\n0 & 1 & 1 & 0 & 1\n\\end{bmatrix}",
];

#[test]
fn a_pasted_matrix_is_that_matrix() {
    let typed = [
        "10110, 01101",
        "[10110, 01101]",
        "\n  - [10110]\n  - [01101]",
        "[1 0 1 1 0; 0 1 1 0 1]",
        "[1 0 1 1 0\n  0 1 1 0 1]",
        "|\n  10 110\n  01 101",
    ];
    let blocks = PRINTED.map(|text| format!("|\n  {}", text.replace('\n', "\n  ")));
    for rows in typed.into_iter().chain(blocks.iter().map(String::as_str)) {
        assert_eq!(meaning(&format!("generator: {rows}")), meaning(CLEAN), "{rows}");
    }
    assert_eq!(meaning("parity: {circulant: [1101]}"), meaning("parity: {circulant: [1, 1, 0, 1]}"));
    assert_eq!(meaning("generator: [1, 1, 1]"), meaning("generator: [[1, 1, 1]]"));
    assert!(refusal("analyse -", "{field: 2, parity: [1, 1, 1]}").contains("one row or one column"));
}

#[test]
fn a_matrix_file_reads_alike_however_it_is_saved() {
    let files = [
        ("m.csv", "1,0,1,1,0\n0,1,1,0,1\n"),
        ("m.csv", "0,1,2,3,4\n1,0,1,1,0\n0,1,1,0,1\n"),
        ("m.csv", "\"1\";\"0\";\"1\";\"1\";\"0\"\n0;1;1;0;1\n"),
        ("m.txt", "1.000000000000000000e+00 0.0e+00 1.0 1.0 0.0\n0.0 1.0 1.0 0.0 1.0\n"),
        (
            "m.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n% a note\n\
             2 5 6\n1 1\n1 3\n1 4\n2 2\n2 3\n2 5\n",
        ),
        ("m.mtx", "%%MatrixMarket matrix array integer general\n2 5\n1\n0\n0\n1\n1\n1\n1\n0\n0\n1\n"),
        ("m.alist", "5 2\n2 3\n1 1 2 1 1\n3 3\n1 0\n2 0\n1 2\n1 0\n2 0\n1 3 4\n2 3 5\n"),
    ];
    let body = |script: &str| script.split_once('\n').unwrap_or_default().1.to_string();
    for (name, text) in files.into_iter().chain(PRINTED.map(|text| ("m.txt", text))) {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in
            [text.into(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect(), windows.into_bytes()]
        {
            let run = in_a_file(name, bytes, "export --to sage --as generator");
            assert_eq!(body(&run.stdout), body(&meaning(CLEAN)), "{text}\n{}", run.stderr);
        }
    }
    assert!(in_a_file("m.txt", "10110\n01101\n", "analyse").stderr.contains("--as generator"));
    let unnamed = in_a_file("m.mtx", files[4].1, "analyse");
    assert!(unnamed.status == 2 && unnamed.stderr.contains("--as"));
}

#[test]
fn padded_numerals_are_not_quietly_decimal() {
    let said =
        refusal("analyse -", "field: {order: 256, integers: packed}\nparity: {hadamard: [01, 02, 05, 10]}");
    assert!(said.contains("0x"), "{said}");
}

#[test]
fn dependent_rows_give_both_answers() {
    let family = "{field: 2, generator: [10110, 01101, 11011]}";
    let report = json("analyse -", family);
    assert_eq!(
        (&report["distance"]["min"], &report["row_space"]),
        (&json!(0), &json!({"k": 2, "distance": 3}))
    );
    assert!(stdout("analyse -", family).contains("The 3 rows have rank 2"));
}

#[test]
fn each_key_gives_its_own_code() {
    let distance = |key: &str, rows: &str| {
        json("analyse -", format!("{{field: 2, {key}: [{rows}]}}"))["distance"]["min"].clone()
    };
    assert_eq!(
        ["check", "parity_check", "H", "generator"].map(|key| distance(key, "1101100, 1011010, 0111001")),
        [3, 3, 3, 4].map(Value::from)
    );
    assert_eq!(
        ["layer", "parity"].map(|key| distance(key, "0001, 0110, 1010, 1111")),
        [3, 2].map(Value::from)
    );
    assert!(
        stdout("analyse -", "{field: 2, layer: [0001, 0110, 1010, 1111]}")
            .contains("The differential branch number is 3, and the linear one is 2.")
    );
}

#[test]
fn fields_and_texts_as_people_write_them() {
    let report = |text: &[u8]| json("analyse -", text);
    assert_eq!(
        report(b"{field: 2^31-1, parity: [[0x10, 1]]}")["strata"],
        report(b"{field: 2147483647, parity: [[16, 1]]}")["strata"]
    );
    assert_eq!(report(b"{field: 0x78000001, parity: [[1]]}")["q"], 2_013_265_921);
    assert_eq!(
        report(b"{field: {order: 256, modulus: 283}, parity: [[1]]}")["modulus"],
        "g^8 + g^4 + g^3 + g + 1"
    );
    assert_eq!(report(br#"{"name": "\ud835\udd3d", "field": 2, "parity": [[1]]}"#)["name"], "𝔽");
    assert_eq!(report(b"# \x95\x84\x8d\x86\x81\x41\x8d\x73\x97\xf1\nfield: 2\nparity: [[1]]")["n"], 2);
}

#[test]
fn a_parameter_that_an_assumption_ties_in_matters() {
    let report = json("analyse -", "{field: 7, parameters: [a, b], assume: [b = a^2], parity: [[b - 1, 1]]}");
    assert!(report.get("irrelevant").is_none(), "{report}");
}

#[test]
fn assumptions_are_typeset_from_their_parsed_form() {
    let family = "{field: 7, parameters: [a, Λ], assume: [a**2 != Λ], parity: [[a, Λ]]}";
    let [latex, html] =
        ["latex", "html"].map(|format| stdout(&format!("analyse - --format {format}"), family));
    assert!(latex.replace(' ', "").contains("a^{2}\\ne\\Lambda") && html.contains("<sup>2</sup>"), "{latex}");
}

#[test]
fn roots_of_a_high_degree_are_found_or_the_cap_is_named() {
    let run =
        crate::support::run("analyse -", "{field: 2^61 - 1, parameters: [a], parity: [[a^100000 + a + 1]]}");
    let said = run.stdout + &run.stderr;
    assert!(run.status == 3 && said.contains("degree") && !said.contains("--time-limit"), "{said}");
}

//! Quantum codes and sparse matrices in the files that their field has.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Run, command, json, number, refusal};

/// The surface code [[8, 1]] of a 2 x 3 lattice, with signs that suit every field.
const HX: [[i8; 8]; 3] = [[1, 0, 0, -1, 0, 0, 1, 0], [0, 1, 0, 0, -1, 0, -1, 1], [0, 0, 1, 0, 0, -1, 0, -1]];
const HZ: [[i8; 8]; 4] = [
    [1, -1, 0, 0, 0, 0, -1, 0],
    [0, 1, -1, 0, 0, 0, 0, -1],
    [0, 0, 0, 1, -1, 0, 1, 0],
    [0, 0, 0, 0, 1, -1, 0, 1],
];

fn market(rows: &[[i8; 8]], second_line: &str) -> String {
    let entries = (1..).zip(rows).flat_map(|(i, row)| (1..).zip(row).map(move |(j, entry)| (i, j, entry)));
    let lines = entries.filter(|it| *it.2 != 0).map(|(i, j, entry)| format!("{i} {j} {entry}")).collect_vec();
    format!(
        "%%MatrixMarket matrix coordinate integer general\n{second_line}\n{} 8 {}\n{}\n",
        rows.len(),
        lines.len(),
        lines.join("\n")
    )
}

fn alist(rows: &[[i8; 8]]) -> String {
    let by_rows = rows.iter().map(|row| row.iter().positions(|&it| it != 0).collect_vec()).collect_vec();
    let by_columns = (0..8).map(|j| rows.iter().positions(|row| row[j] != 0).collect_vec()).collect_vec();
    let weights = |lists: &[Vec<usize>]| lists.iter().map(Vec::len).join(" ");
    let lists =
        by_columns.iter().chain(&by_rows).map(|list| list.iter().map(|it| it + 1).join(" ")).join("\n");
    format!("8 {}\n2 4\n{}\n{}\n{lists}\n", rows.len(), weights(&by_columns), weights(&by_rows))
}

fn with_files(arguments: &str, files: &[(&str, String)]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    command(arguments).current_dir(folder.path()).output().unwrap().into()
}

#[test]
fn two_files_are_a_css_code() {
    let rows = |rows: &[[i8; 8]]| rows.iter().map(|row| row.iter().map(|it| it.abs()).join(",")).join("\r\n");
    for (first, second, more, field) in [
        (("hx.mtx", market(&HX, "% Field: GF(5)")), ("hz.mtx", market(&HZ, "% Field: GF(5)")), "", "GF(5)"),
        (("hx.mtx", market(&HX, "%")), ("hz.mtx", market(&HZ, "%")), "--field 3 --as check", "GF(3)"),
        (("hx.mtx", market(&HX, "%")), ("hz.alist", alist(&HZ)), "", "GF(2)"),
        (("hx.alist", alist(&HX)), ("hz.csv", rows(&HZ)), "", "GF(2)"),
    ] {
        let has_doubt = first.0 == "hx.mtx" && field == "GF(2)";
        let run = with_files(
            &format!("analyse {} --css {} {more} --format json", first.0, second.0),
            &[first, second],
        );
        let report: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
        assert_eq!(
            (&report["field"], number(&report["k"]), &report["quantum"]),
            (&json!(field), 1, &json!({"x": 3, "z": 2}))
        );
        assert_eq!(report["notes"].to_string().contains("add --field"), has_doubt);
    }
}

#[test]
fn two_files_that_do_not_fit_are_refused() {
    for (second, more, cause) in [
        (market(&HZ, "% Field: GF(7)"), "", "GF(7)"),
        (market(&HX, "%"), "", "do not commute"),
        (market(&HZ, "%").replace("4 8 ", "4 9 "), "", "transposed"),
        (market(&HZ, "%").replace("\n1 1 1", "\n5 1 1"), "", "hz.mtx:4"),
        (market(&HZ, "%"), "--as generator", "both files hold checks"),
        (market(&HZ, "%"), "-o hz.mtx", "input"),
    ] {
        let files = [("hx.mtx", market(&HX, "% Field: GF(5)")), ("hz.mtx", second)];
        let run = with_files(&format!("analyse hx.mtx --css hz.mtx {more}"), &files);
        assert!(run.status == 2 && run.stderr.contains(cause), "{cause}: {}", run.stderr);
    }
    assert!(refusal("analyse five-qubits --css gross-144", "").contains("is a family file"));
}

/// The cyclic code of X Z Z^-1 X^-1 on five qudits. `entry` writes the X and the Z of a row and a qudit.
fn five_qudits(header: &str, entry: impl Fn(usize, usize, [i8; 2]) -> String) -> String {
    let factors = [[1, 0], [0, 1], [0, -1], [-1, 0]];
    let lines = itertools::iproduct!(0..4, 0..4).map(|(i, at)| entry(i + 1, (i + at) % 5 + 1, factors[at]));
    format!("%%MatrixMarket matrix coordinate {header} 16\n{}\n", { lines }.join("\n"))
}

#[test]
fn stabilisers_come_as_qdistrnd_writes_them() {
    let figures = |arguments: &str, text: &str| {
        let report = json(arguments, text);
        [&report["q"], &report["n"], &report["k"], &report["distance"]["min"]].map(number)
    };
    let complex =
        five_qudits("complex general\n% Field: GF(7)\n4 5", |i, j, [x, z]| format!("{i} {j} {x} {z}"));
    assert_eq!(figures("analyse -", &complex), [7, 5, 1, 3]);
    assert_eq!(figures("analyse -", &format!("field: 7\nstabilisers: {}", json!(complex))), [7, 5, 1, 3]);
    assert!(refusal("analyse - --as check", &complex).contains("holds the stabilisers"));
    // In GF(9), -1 is the fourth power of the root, and an entry of -1 stands for zero.
    let power = |entry: i8| ["4", "-1", "0"][(entry + 1) as usize];
    let powers = five_qudits("complex general\n% Field: GF(9)\n4 5", |i, j, [x, z]| {
        format!("{i} {j} {} {}", power(x), power(z))
    });
    assert_eq!(figures("analyse -", &powers), [9, 5, 1, 3]);
    let integers = |column: fn(usize, usize) -> usize| {
        five_qudits("integer general\n% Field: GF(7)\n4 10", |i, j, [x, z]| {
            format!("{i} {} {}", column(j, usize::from(x == 0)), x + z)
        })
    };
    assert_eq!(figures("analyse - --as stabilisers", &integers(|j, part| j + 5 * part)), [7, 5, 1, 3]);
    assert!(
        refusal("analyse - --as stabilizers", integers(|j, part| 2 * j - 1 + part)).contains("side by side")
    );
    assert_eq!(figures("analyse -", "# five qubits\nXZZXI\nIXZZX\nXIXZZ\nZXIXZ\n"), [2, 5, 1, 3]);
}

#[test]
fn a_long_file_stays_sparse() {
    let entries = (1..=20_000).flat_map(|j| [j, j % 20_000 + 1].map(|i| format!("{i} {j}"))).join("\n");
    let ring = format!("%%MatrixMarket matrix coordinate pattern general\n20000 20000 40000\n{entries}\n");
    assert_eq!(json("analyse - --field 2 --as check", &ring)["distance"]["min"], 20_000);
    assert!(refusal("analyse - --field 2 --as generator", &ring).contains("past the limit"));
}

//! Every token of a pasted matrix is accounted for: it is read, evaluated or refused.

use itertools::Itertools;

use crate::support::{json, refusal, seeds, stdout, strings};

/// The field and the matrix, without the line that has the name.
#[track_caller]
fn meaning(flags: &str, input: &str) -> String {
    stdout(&format!("export - --to sage {flags}"), input).split_once('\n').unwrap().1.into()
}

fn family(field: &str, rows: &str) -> String {
    format!("field: {field}\ngenerator: {rows}\n")
}

fn block(text: &str) -> String {
    format!("|\n  {}", text.replace('\n', "\n  "))
}

/// In a family file and as a file of its own.
#[track_caller]
fn reads_as(field: &str, text: &str, rows: &str) {
    let clean = meaning("", &family(field, rows));
    assert_eq!(meaning("", &family(field, &block(text))), clean, "{text}");
    assert_eq!(meaning(&format!("--field {field} --as generator"), text), clean, "{text}");
}

#[track_caller]
fn is_refused(field: &str, text: &str, cause: &str) {
    for said in [
        refusal("analyse -", family(field, &block(text))),
        refusal(&format!("analyse - --field {field} --as generator"), text),
    ] {
        assert!(said.contains(cause), "{text}\n{said}");
    }
}

fn notes(flags: &str, input: &str) -> String {
    let report = json(&format!("analyse - {flags}"), input);
    report.get("notes").map_or(String::new(), |notes| strings(notes).join(" "))
}

const A: &str = r"\begin{pmatrix} 1 & 2 \\ 3 & 1 \\ \end{pmatrix}";
const B: &str = "\\begin{bmatrix}\n1 & 1 \\\\[2pt]\n0 & 1\n\\end{bmatrix}";
const BARE: &str = r"\begin{array}{c|c} 1 & 2 \\ \hline 3 & 1 \end{array}";

#[test]
fn what_stands_around_a_latex_matrix_is_evaluated() {
    for (text, rows) in [
        (format!("{A}^2"), "[[0, 4], [6, 0]]"),
        (format!("{A}^{{-1}}"), "[[4, 6], [2, 4]]"),
        (format!("2 \\cdot {A}"), "[[2, 4], [6, 2]]"),
        (format!("\\frac{{1}}{{2}}{A}"), "[[4, 1], [5, 4]]"),
        (format!("-{A} \\\\"), "[[6, 5], [4, 6]]"),
        (format!("{A}\n{B}"), "[[1, 3], [3, 4]]"),
        (format!("I + {A} - {B}"), "[[1, 1], [3, 1]]"),
        (format!("{A}^T"), "[[1, 3], [2, 1]]"),
        (format!("$G = {A}^{{\\top}}$."), "[[1, 3], [2, 1]]"),
        (format!("\\left( {BARE} \\right)^2"), "[[0, 4], [6, 0]]"),
        (
            format!(
                "\\begin{{align*}}\n\\mathbf{{G}} &= \\left[{BARE}\\right]_{{2\\times 2}},\n\\end{{align*}}"
            ),
            "[[1, 2], [3, 1]]",
        ),
        (BARE.replace("c|c", "*{2}{c}"), "[[1, 2], [3, 1]]"),
    ] {
        reads_as("7", &text, rows);
    }
    let named = format!("field: 7\nlet:\n  M: {A}^2\ngenerator: M");
    assert_eq!(meaning("", &named), meaning("", &family("7", "[[0, 4], [6, 0]]")));
}

#[test]
fn what_cannot_be_evaluated_is_refused() {
    for (text, cause) in [
        (format!("{A} \\quad {B}"), "outside the matrix"),
        (format!("{A}, {B}"), "outside the matrix"),
        (format!("{A} \\otimes {B}"), "outside the matrix"),
        (format!("${A}$ ${B}$"), "two matrices"),
        (format!("{A}\n\n{B}"), "two matrices"),
        (format!("\\left( I \\; {BARE} \\right)"), "one more block"),
        (format!("\\left( {BARE} {BARE} \\right)"), "one more block"),
        (format!("\\begin{{pmatrix}} {A} & {A} \\end{{pmatrix}}"), "within another"),
        (format!("{A}_{{2 \\times 3}}"), "2 rows and 3 columns"),
        (BARE.replace("c|c", "c"), "declares 1 columns"),
        (A.replace("\\end{pmatrix}", ""), "is missing"),
        (A.replace("1 & 2", "1, 1 & 2"), "several entries"),
        (A.replace("pmatrix", "cases"), "is no matrix"),
        ("[1,0;0,1][1,1;0,1]".into(), "several matrices"),
        ("[1 0] [1 1]\n[0 1] [0 1]".into(), "several matrices"),
        ("[1 2; 3 1]^2".into(), "before or after"),
        ("2*[1 2]\n[3 1]".into(), "before or after"),
        ("array([[1, 2], [3, 1]]).T".into(), "`.T`"),
        ("array([[1, 2], [3, 1]]).transpose()".into(), "transpose"),
        ("array([[1, 2], [3, 1]], shape=(2, 3))".into(), "3 columns"),
        ("1,0;0,1\n1,1;0,1".into(), "unclear"),
    ] {
        is_refused("7", &text, cause);
    }
    assert!(notes("", &family("7", &BARE.replace("c|c", "ccc"))).contains("declares 3 columns"));
}

#[test]
fn lines_under_one_dash_are_one_row_only_where_that_is_plain() {
    for rows in ["\n  - 1 0 1 1\n    0 1 1 2", "\n  - 1011\n    0112", "\n  - 1 0\n    1 1\n  - 0 1\n    1 2"]
    {
        assert!(refusal("analyse -", family("3", rows)).contains("a row each"), "{rows}");
    }
    for rows in [
        "\n  - 1 0\n    1 1\n  - 0 1 1 2",
        "\n  - 1 0 1\n    1\n  - 0 1 1\n    2",
        "\n  - 1, 0,\n    1, 1\n  - 0, 1,\n    1, 2",
    ] {
        assert_eq!(meaning("", &family("3", rows)), meaning("", &family("3", "[1011, 0112]")), "{rows}");
    }
    assert!(notes("", &family("3", "\n  - 1 0 1 1\n    0 1 1")).contains("one row of 7 entries"));
}

#[test]
fn bands_of_columns_are_all_there() {
    let bands = "G =\n\n  Columns 1 through 2\n\n  1 0\n  0 1\n\n  Column 3\n\n  1\n  1";
    reads_as("2", bands, "[101, 011]");
    reads_as("2", &bands.replace("1 through 2", "1 and 2:").replace("n 3", "n 3:"), "[101, 011]");
    for (from, to, cause) in [
        ("Column 3", "Column 6", "column 3 is missing"),
        ("1 through 2", "2 through 3", "column 1 is missing"),
        ("Columns 1 through 2", "", "stands where a heading"),
        ("\n\n  Column 3\n\n  1\n  1", "", "column 3 is missing"),
        ("Column 3", "Columns 3 through 4", "has 2 columns"),
        ("\n  1\n  1", "\n  1", "has 1 rows"),
        ("G =", "G =\n 2×4 logical array", "4 columns"),
    ] {
        is_refused("2", &bands.replace(from, to), cause);
    }
}

#[test]
fn headings_and_names_of_other_systems() {
    let binary = "[101, 011]";
    for (field, text, rows) in [
        ("2", "[3, 2, 2] Cyclic Linear Code over GF(2)\nGenerator matrix:\n[1 0 1]\n[0 1 1]", binary),
        ("2", "G =\n\n  2×3 logical array\n\n   1   0   1\n   0   1   1", binary),
        ("2", "G = GF(2) array.\n\nArray elements = \n\n   1   0   1\n   0   1   1", binary),
        ("2", "{{1, 0, 1},\n {0, 1, 1}}", binary),
        ("2", "Out[7]= {{1, 0, 1}, {0, 1, 1}}", binary),
        ("2", "2 3\n1 0 1\n0 1 1", binary),
        ("2", "3 2\n101\n011", binary),
        ("2", "1\n2 3\n1 0 1\n0 1 1", binary),
        ("2", "2x3\n1 0 1\n0 1 1", binary),
        ("2", "2 2\n1 0\n1 1", "[10, 11]"),
        ("13", "   1  -1\n  10   2", "[[1, 12], [10, 2]]"),
        ("13", "1E1 1\n1.2E1 2", "[[10, 1], [12, 2]]"),
        ("4", "[    1   $.1 $.1^2]\n[    0     1   F.1]", "[[1, g, g^2], [0, 1, g]]"),
        ("16", "[     1     z4 z4 + 1]\n[     0      1     z2]", "[[1, g, g + 1], [0, 1, g^5]]"),
        ("9", "GF([[     1,     2α],\n    [2α + 1,    α^3]], order=3^2)", "[[1, 2*g], [2*g + 1, g^3]]"),
    ] {
        reads_as(field, text, rows);
    }
    assert_eq!(meaning("", &family("2", "{{1, 0, 1}, {0, 1, 1}}")), meaning("", &family("2", binary)));
    for (text, cause) in [
        ("[4, 2, 2] Linear Code over GF(2)\n[1 0 1]\n[0 1 1]", "4 columns"),
        ("[3, 2, 2] Linear Code over GF(3)\n[1 0 1]\n[0 1 1]", "over GF(3)"),
        ("3 3\n1 0 1\n0 1 1", "3 rows"),
        ("2\n2 3\n1 0 1\n0 1 1\n2 3\n1 0 1\n0 1 1", "2 matrices"),
    ] {
        is_refused("2", text, cause);
    }
    assert!(notes("--field 7 --as layer", "2 2\n1 1\n1 2").contains("is read as a row"));
    assert!(
        refusal("analyse -", "{field: 4, parameters: [z1], parity: [[z1, z2]]}")
            .contains("unknown name `z2`")
    );
    assert_eq!(json("analyse - --field 4 --as generator", "z1,z2,z3\n1,0,1\n0,1,1")["k"], 2);
}

#[test]
fn a_heading_gives_the_field_and_the_role() {
    let magma = "[3, 1, 3] Linear Code over GF(2^2)\nGenerator matrix:\n[1 $.1 1]";
    assert_eq!(meaning("", magma), meaning("", &family("4", "[[1, g, 1]]")));
    assert!(refusal("analyse - --as check", magma).contains("headed as a generator"));
    // 2 * 4 is 5 under this modulus, and 3 under Conway's.
    let matlab =
        "G = GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n\nArray elements =\n\n 1 2\n 4 5";
    let clean = meaning("", &family("{order: 8, modulus: 13}", "[[1, g], [g^2, g^3]]"));
    assert_eq!(meaning("--field 8 --as generator", matlab), clean);
    assert_eq!(meaning("", &family("8", &block(matlab))), clean);
    assert!(
        refusal("analyse -", family("{order: 8, modulus: 11}", &block(matlab))).contains("has the modulus")
    );
    is_refused("8", &matlab.replace("13 decimal", "11 decimal"), "has the modulus");
}

#[test]
fn an_index_is_no_column() {
    let clean = meaning("", &family("5", "[101, 011, 114]"));
    for header in ["   a  b  c", "   0  1  2"] {
        assert_eq!(
            meaning("--field 5 --as generator", &format!("{header}\n0  1  0  1\n1  0  1  1\n2  1  1  4")),
            clean
        );
    }
    for text in [
        "a b c\n0 1 0 1\n1 0 1 1",
        "a,b,c\n1,1,0,1\n2,0,1,1",
        ",a,b,c\n0,1,0,1\n1,0,1,1",
        "\ta\tb\tc\n0\t1\t0\t1\n1\t0\t1\t1",
    ] {
        assert!(refusal("analyse - --field 5 --as generator", text).contains("index"), "{text}");
    }
    assert!(refusal("analyse - --field 5", "a,b,c\n").contains("lists no words"));
    assert_eq!(json("distribution - --field 2", "Repetition code\n0 0 0\n1 1 1")["distance"], 3);
}

/// The definitions are those of chapter 5 of QDistRnd's manual.
#[test]
fn the_field_line_of_a_market_file_says_what_the_entries_are() {
    let file = |line: &str, entries: [&str; 3]| {
        let entries = (1..).zip(entries).map(|(column, entry)| format!("1 {column} {entry}\n")).join("");
        format!("%%MatrixMarket matrix coordinate integer general\n% {line}\n1 4 3\n{entries}")
    };
    for (line, entries, field, row) in [
        ("Field: GF(7)", ["13", "-1", "2"], "7", "6, 6, 2"),
        ("Field: GF(2^3)", ["0", "-1", "10"], "8", "1, 0, g^3"),
        (
            "Field: GF(8) PrimitiveP(x): x^3+x^2+1",
            ["0", "1", "3"],
            "{order: 8, modulus: 13}",
            "1, g, g^2 + 1",
        ),
        ("Field: GF(25) PrimitiveP(x): x^2-x+2 Format: VectorInt", ["7", "-1", "0"], "25", "g + 2, 4, 0"),
        ("Field: GF(9) Format: AdditiveInt", ["4", "-1", "1"], "9", "1, 2, 1"),
        ("Field: GF(7) Format: PowerInt", ["0", "-1", "2"], "7", "1, 0, 2"),
    ] {
        let clean = meaning("", &family(field, &format!("[[{row}, 0]]")));
        assert_eq!(meaning("--as generator", &file(line, entries)), clean, "{line}");
    }
    for (line, flags, cause) in [
        ("Field: GF(7)", "--field 2", "over GF(7)"),
        ("Field: GF(8)", "--field {order:\u{a0}8,modulus:\u{a0}13}", "has the modulus"),
        ("Field: GF(9) PrimitiveP(x): x^2+1", "", "not primitive"),
        ("Field: GF(4) Format: Text", "", "no format"),
        ("Field: GF(4)", "--integers packed", "--integers"),
        ("Field: GF(6)", "", "GF(6)"),
    ] {
        let mut command = crate::support::command("analyse - --as generator");
        let run = crate::support::Run::from(
            command.args(flags.split_terminator(' ')).write_stdin(file(line, ["1"; 3])).output().unwrap(),
        );
        assert!(run.status == 2 && run.stderr.contains(cause), "{line}: {}", run.stderr);
    }
    assert!(notes("--field 4 --as generator", &file("no field", ["0", "1", "1"])).contains("QDistRnd"));
    assert_eq!(
        meaning("--field 13 --as generator", &file("", ["1E1", "1.2e+01", "30E-1"])),
        meaning("", &family("13", "[[10, 12, 3, 0]]"))
    );
    for entry in ["1.5", "1E-1", "1E400", "nan"] {
        assert!(
            refusal("analyse - --field 13 --as generator", file("", [entry; 3])).contains("not an element")
        );
    }
}

#[test]
fn an_alist_is_known_by_its_lines() {
    let alist = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n";
    assert_eq!(meaning("--field 2 --as generator", alist), meaning("", &family("2", "[110, 011]")));
    assert!(refusal("analyse - --field 2", alist).contains("--as"));
}

#[test]
fn hexadecimal_dumps_are_their_bytes() {
    let field = "{order: 256, integers: hexadecimal}";
    for mut random in seeds(6) {
        // Bytes that look like floats, digit strings and names come first.
        let bytes = [[0x1e, 0x10, 0x01], [0xe1, 0x0b, random.u8(..)], [0x11, random.u8(..), 0xab]];
        let rows =
            |entry: &dyn Fn(&u8) -> String, gap: &str| bytes.map(|row| row.iter().map(entry).join(gap));
        let clean = meaning(
            "",
            &family("256", &format!("[[{}]]", rows(&|it| format!("{it:#x}"), ", ").join("], ["))),
        );
        for gap in [" ", ", ", ""] {
            let text = rows(
                &|it| if random.clone().bool() { format!("{it:02x}") } else { format!("{it:02X}") },
                gap,
            )
            .join("\n");
            assert_eq!(meaning("", &family(field, &block(&text))), clean, "{text}");
            assert_eq!(meaning("--field 256 --integers hexadecimal --as generator", &text), clean, "{text}");
        }
    }
    assert_eq!(
        meaning("", &family(field, "circulant([02, 1d, ff, g^10])")),
        meaning("", &family("256", "circulant([0x02, 0x1d, 0xff, g^10])"))
    );
    assert!(
        refusal("analyse -", family(field, &block("00000000 01 02\n00000002 03 04"))).contains("offsets")
    );
    assert!(
        refusal("analyse -", format!("parameters: [a]\n{}", family(field, "[[2a, 01]]")))
            .contains("or a product")
    );
}

#[test]
fn masks_are_rows_of_bits() {
    for (masks, rows) in [
        ("n: 5\ncheck: [0x1c, 0x07]", "check: [11100, 00111]"),
        ("n: 5\ngenerator: |\n  0x1c, # first\n  0x07", "generator: [11100, 00111]"),
        ("n: 3\nwords: [0x0, 0x7]", "words: [000, 111]"),
        ("n: 5\nparity: [0x6, 0x3]", "parity: [110, 011]"),
        ("n: 3\nlayer: [0x6, 0x3, 0x1]", "layer: [110, 011, 001]"),
        ("n: 2\ngenerator: [0x1, 0x1]", "generator: [[1, 1]]"),
    ] {
        assert_eq!(
            meaning("", &format!("field: 2\n{masks}")),
            meaning("", &format!("field: 2\n{rows}")),
            "{masks}"
        );
    }
    for (masks, cause) in [
        ("n: 4\ncheck: [0x1c, 0x07]", "more bits than n"),
        ("check: [0x1c, 0x07]", "`n: 8`"),
        ("n: 16\ncheck: |\n  0xff 0x0f\n  0x33 0x55", "several parts"),
    ] {
        assert!(refusal("analyse -", format!("field: 2\n{masks}")).contains(cause), "{masks}");
    }
}

#[test]
fn reduced_entries_are_named_in_every_format() {
    for rows in ["[[17, 26, 1]]", "|\n  17 26 1", "circulant([17, 26, 1])", "transpose([[17], [26], [1]])"] {
        assert!(notes("", &family("2", rows)).contains("17 and 26 are read as residues mod 2"), "{rows}");
    }
    for format in ["text", "latex", "html"] {
        assert!(
            stdout(&format!("analyse - --format {format}"), family("2", "[[1, -1]]"))
                .contains("residues mod 2")
        );
    }
    assert!(crate::support::run("pairs -", family("2", "[[1, 17]]")).stderr.contains("residues mod 2"));
    for (field, rows) in [
        ("7", "[[1, -1, 6]]"),
        ("7", "evaluate([1, x^2], x in 1..6)"),
        ("{order: 2, integers: residues}", "[[1, 17]]"),
    ] {
        assert_eq!(notes("", &family(field, rows)), "", "{rows}");
    }
}

/// The numbers are those of the usual tables, for CRC-5-USB, CRC-15-CAN, CRC-16-CCITT, CRC-17-CAN and CRC-32.
#[test]
fn a_crc_is_one_polynomial_in_every_notation() {
    let crc = |polynomial: &str| format!("field: 2\nk: 3\npolynomial: {polynomial}");
    for (width, every_bit, normal, reversed, koopman) in [
        (5, "0x25", "0x05", "0x14", "0x12"),
        (15, "0xc599", "0x4599", "0x4cd1", "0x62cc"),
        (16, "0x11021", "0x1021", "0x8408", "0x8810"),
        (17, "0x3685b", "0x1685b", "0x1b42d", "0x1b42d"),
        (32, "0x104c11db7", "0x04c11db7", "0xedb88320", "0x82608edb"),
    ] {
        let forms = [
            format!("{{normal: {normal}, width: {width}}}"),
            format!("{{reversed: {reversed}, width: {width}}}"),
            format!("{{koopman: {koopman}}}"),
        ];
        for (form, bare) in forms.iter().zip([normal, reversed, koopman]) {
            assert_eq!(meaning("", &crc(form)), meaning("", &crc(every_bit)), "{form}");
            assert!(notes("", &crc(form)).ends_with(&format!("of degree {width}.")));
            let said =
                if bare.starts_with("0x0") { refusal("analyse -", crc(bare)) } else { notes("", &crc(bare)) };
            assert!(said.contains(&format!("{form} for {every_bit}")), "{said}");
        }
    }
    assert!(notes("", &crc("0x1021")).contains("0x1021 = x^12 + x^5 + 1, of degree 12"));
    assert!(!notes("", &crc("0xedb88320")).contains("normal"));
    assert!(notes("", &crc("{normal: 0x8408, width: 16}")).contains("no constant term"));
    for (form, cause) in [
        ("{normal: 0x11021, width: 16}", "17 bits"),
        ("{normal: 0x1021}", "`width`"),
        ("{normal: 1021, width: 16}", "0x"),
        ("{normal: 0x1, width: 10^9}", "limit"),
    ] {
        assert!(refusal("analyse -", crc(form)).contains(cause), "{form}");
    }
}

#[test]
fn an_unknown_function_is_named_with_the_nearest_known_one() {
    for (line, name, nearest) in [
        ("parity: circ(1, 2, 3)", "circ", "circulant"),
        ("parity: circ([a, 2, 3])", "circ", "circulant"),
        ("parity: Had(a b)", "Had", "hadamard"),
        ("parity: [[1, determinant([[a]])]]", "determinant", "det"),
        ("parity: transpose(inv(diag([a, b])))", "inv", "inverse"),
        ("parity: [[a, b]]\nassume: [distnct([a, b])]", "distnct", "distinct"),
    ] {
        let said = refusal("analyse -", format!("field: 7\nparameters: [a, b]\n{line}"));
        assert!(
            said.contains(&format!("unknown function `{name}`")) && said.contains(&format!("`{nearest}`")),
            "{said}"
        );
    }
    assert!(
        refusal("analyse -", "{field: 7, parameters: [a, b], parity: [[ab(a + c)]]}")
            .contains("unknown name `c`")
    );
}

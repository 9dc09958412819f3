//! Files as people write them: the same result as the clean file, or a message that names the cause.

use std::fs;

use crate::support::{Run, command, json, refusal, run, stdout};

const CLEAN: &str = "name: t\ndescription: Größe\nfield: 5\nparameters: [a, b]\nassume: [a != 0]\nk: 2\n\
    f:\n  - x1 + a*x2^2\n  - b*x1 - x2\n";

/// A family with every polynomial expanded.
fn meaning(input: impl AsRef<[u8]>) -> String {
    stdout("export - --to sage", input)
}

#[test]
fn encodings_and_layouts() {
    let utf16 = |encode: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(encode).collect::<Vec<u8>>()
    };
    let as_json = r#"{"name": "t", "description": "Größe", "field": 5, "parameters": ["a", "b"], "assume":
        ["a != 0"],
	"k": 2, "f": ["x1 + a*x2^2", "b*x1 - x2"]}"#;
    let texts = [
        format!("\u{feff}{CLEAN}"),
        format!("---\n{CLEAN}...\n"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "  \n\n"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace("field", "Field").replace("k:", "K:").replace("parameters", "PARAMETERS"),
        CLEAN.replace("[a, b]", "a, b"),
        CLEAN.replace("field: 5", "field: GF(5)"),
        format!("```yaml\n{CLEAN}```\n"),
        as_json.to_string(),
    ];
    let windows_1252 = format!("# café\n{CLEAN}").chars().map(|it| it as u8).collect();
    let encoded = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        windows_1252,
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(meaning(&bytes), meaning(CLEAN), "{}", String::from_utf8_lossy(&bytes));
    }
    let stray_byte = [b"# caf\xe9\n", CLEAN.as_bytes()].concat();
    assert_eq!(meaning(&stray_byte), meaning(CLEAN));
    assert!(run("analyse -", &stray_byte).stderr.contains("read as Windows-1252"));
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("t.yml", CLEAN), ("t.YAML", CLEAN), ("t.json", as_json), ("t.txt", CLEAN)] {
        fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(
            Run::from(command(&format!("export {name} --to sage")).current_dir(&folder).output().unwrap())
                .stdout,
            meaning(CLEAN)
        );
    }
}

#[test]
fn pasted_polynomials() {
    let family = |field: &str, check: &str| {
        meaning(format!("field: {field}\nparameters: [a, λ1]\nk: 12\nf:\n  - {check}\n"))
    };
    let spellings: [(&str, &str, &[&str]); 9] = [
        (
            "13",
            "λ1*x1",
            &["λ₁*x1", "\\lambda_1*x1", "\\lambda_{1} x_1", "λ1·x[1]", "λ1 \\cdot x_1", "lambda1*x1;"],
        ),
        ("13", "x12^10", &["x_{12}^{10}", "x12**10", "x₁₂¹⁰", "x12^22"]),
        ("13", "x1^2 - x2", &["x1² − x2", "-x2 + x1*x1", "$x_1^2 - x_2$"]),
        ("13", "2*x1 + a*x2", &["2x1 + a x2", "2 x1 + ax2", "x1 + x1 + a(x2)"]),
        ("13", "a*x1 + a*x2", &["a(x1+x2)", "(x1 + x2)a", "a \\left(x_1 + x_2\\right)"]),
        ("13", "x3*x4", &["x3x4", "x_3x_4", "x3 x4"]),
        ("13", "7*x1", &["1/2*x1", "x1/2", "2^-1*x1", "\\frac{1}{2} x_1"]),
        ("16", "g^14*x1", &["g^-1*x1", "g^(-1) x1", "x1/g", "0x9*x1", "Z(16)^14*x1", "Z(2^4)^-1*x1"]),
        ("16", "g^5*x1", &["Z(4)*x1", "(g^2 + g)*x1"]),
    ];
    for (field, clean, others) in spellings {
        others.iter().for_each(|other| assert_eq!(family(field, other), family(field, clean), "{other}"));
    }
    for (clean, other) in
        [("a != 0", "a ≠ 0"), ("a != 0", "a <> 0"), ("a != 0", "a \\neq 0"), ("a = 1", "a == 1")]
    {
        assert_eq!(meaning(CLEAN.replace("a != 0", other)), meaning(CLEAN.replace("a != 0", clean)));
    }
}

#[test]
fn scalars_are_the_text_that_was_typed() {
    let named = json("analyse -", "{field: 2, parameters: [y, n, no], parity: [[y, n, no]]}");
    assert_eq!(named["parameters"], serde_json::json!(["y", "n", "no"]));
    assert_eq!(
        meaning("{field: 2, words: [0011, 0101, 1000, 1110]}"),
        meaning("{field: 2, k: 2, f: [1 + x1 + x2, 1 + x1]}")
    );
    let aes = |rest: &str| meaning(format!("field: {{order: 256, modulus: g^8 + g^4 + g^3 + g + 1{rest}"));
    assert_eq!(aes("}\nparity: [[0x1b, 0x03]]"), aes("}\nparity: [[g^8, g + 1]]"));
    assert_eq!(aes(", integers: packed}\nparity: [[27, 3]]"), aes("}\nparity: [[g^8, g + 1]]"));
    assert_eq!(aes(", integers: residues}\nparity: [[27, 2]]"), aes("}\nparity: [[1, 0]]"));
}

#[test]
fn rows_and_word_files() {
    let matrix = |rows: &str| meaning(format!("field: 5\nparameters: [a]\nparity: {rows}\n"));
    for rows in [
        "[1 2 a, 3 4 0]",
        "['1, 2, a', '3, 4, 0']",
        "['1;2;a', \"3\\t4\\t0\"]",
        "|\n  1 2 a\n\n  3 4 0",
        "1 2 a; 3 4 0",
        "[[1, 2, a], 340]",
    ] {
        assert_eq!(matrix(rows), matrix("[[1, 2, a], [3, 4, 0]]"), "{rows}");
    }
    let pairs = |text: &str| json("distribution - --field 3", text)["pairs"].clone();
    let files = [
        "0 0 0\n1 2 1\n2 1 1",
        "a,b,c\r\n0,0,0\r\n\r\n1,2,1\r\n2,1,1\r\n",
        "# words\n0;0;0\n1;2;1 # odd\n2;1;1\n;;\n",
        "\"0\"\t0\t0\n1\t2\t1\n2\t1\t1",
    ];
    files.iter().for_each(|file| assert_eq!(pairs(file), serde_json::json!(["0", "0", "1", "2"]), "{file}"));
    assert!(
        run("distribution - --field 3", files[1]).stderr.contains("line 1 of stdin is taken for a header")
    );
}

#[test]
fn a_damaged_row_never_passes_for_a_header_or_a_comment() {
    for first in ["NaN", "Infinity", "about 0", "#VALUE!", "#N/A", ""] {
        refusal("distribution - --field 3", format!("{first},0,0\n1,2,1\n2,1,1\n"));
        refusal("distribution - --field 3", format!("a,b,c\n{first},0,0\n1,2,1\n2,1,1\n"));
    }
    assert!(
        run("distribution - --field 3", "a,b,c\n0,0,\n1,2,\n")
            .stderr
            .contains("names 3 columns and the words have 2")
    );
    assert_eq!(json("distribution - --field 2", "Words of length 3\n000\n111\n")["words"], "2");
}

#[test]
fn a_bad_cell_gets_advice_that_fits_a_word_file() {
    for row in ["1,1,checked", "1,1,0E+00", "1,-,-"] {
        let said = refusal("distribution - --field 3", format!("0,0,0\n{row}\n"));
        assert!(said.contains("stdin:2:") && said.contains("each cell must be a field element"), "{said}");
    }
}

#[test]
fn short_forms_expand_to_the_long_ones() {
    let same = |short: &str, long: &str| {
        assert_eq!(meaning(format!("field: 3\n{short}")), meaning(format!("field: 3\n{long}")))
    };
    let matrix = |short: &str, long: &str| {
        same(
            &format!("parameters: [a, b, c, d]\nparity: {short}"),
            &format!("parameters: [a, b, c, d]\nparity: {long}"),
        )
    };
    matrix("{circulant: [a, b, c]}", "[a b c, c a b, b c a]");
    matrix("{hadamard: [a, b, c, d]}", "[a b c d, b a d c, c d a b, d c b a]");
    matrix("{toeplitz: [a, b, c], column: [a, d]}", "[a b c, d a b]");
    matrix("{companion: [a, b], power: 2}", "[[a, b], [a*b, a + b^2]]");
    same(
        "k: 2\nf:\n  - poly(c, 2, x1..x2)",
        "parameters: [c0..c5]\nk: 2\nf: [c0 + c1*x1 + c2*x2 + c3*x1^2 + c4*x1*x2 + c5*x2^2]",
    );
}

#[test]
fn mistakes_are_named() {
    let in_clean = [
        ("parameters", "paramters", "did you mean `parameters`?"),
        ("b*x1", "b*x3", "stdin:9:"),
        ("k: 2", "k: 2\nk: 3", "`k` is given twice, first on line 6"),
        ("[a, b]", "[a, b, a]", "`a`"),
        ("[a, b]", "[a, b, x1]", "`x1`"),
        ("field: 5", "field: 6", "6 is not a power of a prime"),
        ("field: 5", "field: 2^17", "needs a modulus"),
        ("field: 5", "field: 3^11", "too large"),
        ("field: 5", "field: {order: 4, modulus: g^2 + 1}", "reducible"),
        ("field: 5\nparameters: [a, b]", "field: 4\nparameters: [a, b, g]", "generator"),
        ("b*x1", "b/x1", "message"),
        ("b*x1", "x1/5", "division by zero"),
        ("b*x1", "(b*x1", "expected `)`"),
        ("a != 0", "a > 0", "no order"),
        ("a != 0", "x1 != 0", "cannot depend on the message"),
        ("k: 2\n", "", "`f` needs the message variables"),
        ("k: 2", "k: 2\nparity: [[1]]", "both"),
        ("name: t", "format: 2", "upgrade"),
    ];
    let others = [
        ("{field: 256, parity: [[3]]}", "g + 1"),
        ("{field: 2, parameters: [alpha], parity: [[alpah]]}", "did you mean `alpha`?"),
        ("{field: 2, parameters: [a, ab, b, bc, c], parity: [[abc]]}", "`abc`"),
        ("field: 2\nparity:\n  - [1, 1]\n  - [1]", "this row has 1 entries, but the one on line 3 has 2"),
        ("field: 2\nwords: [000, 011, 101]", "there are 3 words"),
        ("field: 2\nwords:\n  - 00\n  - 00", "listed twice, first on line 3"),
        ("field: 2\nwords: [000, 001, 110, 111]", "places 1, 3 work"),
        ("field: 2\nwords: [0000, 0001, 0010, 0100]", "no 2 places"),
        ("000\n111\n", "needs a field"),
        ("field: 2\nparity: [[1]\n", "stdin:"),
        ("", "field"),
    ];
    let edited = in_clean.map(|(from, to, message)| (CLEAN.replace(from, to), message));
    for (input, message) in
        edited.into_iter().chain(others.map(|(input, message)| (input.to_string(), message)))
    {
        let said = refusal("analyse -", &input);
        assert!(said.contains(message), "{input}\n{said}");
    }
    for (flags, message) in [
        ("--set e=1", "not a parameter"),
        ("--set a=1,a=2", "set twice"),
        ("--set a=b", "constant"),
        ("--field 10", "power of a prime"),
    ] {
        assert!(refusal(&format!("analyse - {flags}"), CLEAN).contains(message));
    }
}

#[test]
fn an_error_shows_the_line_the_text_and_the_remedy() {
    let said = refusal("analyse -", CLEAN.replace("b*x1", "b*x3"));
    let expected = ["error: unknown name `x3`", "  --> stdin:9:7", " 9 |   - b*x3 - x2", "   |       ^^"];
    assert_eq!(said.lines().take(4).collect::<Vec<_>>(), expected);
    assert!(said.contains("help: did you mean `x1`? A new name must be declared"));
}

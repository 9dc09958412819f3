//! Other programs read what we write. These tests need Singular, GAP, Graphviz, pdfLaTeX and
//! Chromium, so they run only with `--ignored`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use itertools::Itertools;

use crate::support::{items, json, number, stdout};

/// Markup of every format, in every place where a user's text can stand.
const HOSTILE: &str = r#"
name: '<b>a&b</b> "q" \input{x} $1% #_^~ λ é 码'
description: "</title><script>document.title='run'</script> \\end{document} ]\n} -- [x] \\"
field: {order: 9, generator: ω}
parameters: [λ_1, theta]
assume: ['λ_1 \cdot theta \neq \frac{1}{2}']
parity: [[λ_1, ω], [1, theta^2]]
"#;

fn tool(program: &str, arguments: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).stdin(Stdio::null()).output();
    let output = output.unwrap_or_else(|cause| panic!("{program} is not installed: {cause}"));
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{program}: {text}{}", String::from_utf8_lossy(&output.stderr));
    text
}

/// Has a system run an export, and say of each example whether it is a member and what its distance is.
fn check_export(system: &str, call: impl Fn(&str) -> String, run: impl Fn(&Path) -> String) {
    let own_modulus = "{field: {order: 16, modulus: g^4 + g^3 + g^2 + g + 1}, parameters: [a, in], k: 1, f: \
        [(a^3 + g)*x1, in*x1 + g^2*x1^2]}";
    let inputs =
        ["binary-4-2", "ternary-twist", "rank-drop", "assumed-gf9", "latin-3", "hamming-twist", "quintic-13"]
            .map(|name| (name, ""));
    for (name, input) in inputs.into_iter().chain([
        ("-", own_modulus),
        ("-", HOSTILE),
        ("-", "{field: 3, parameters: [a], k: 2, polynomial: x^2 + a*x + 1}"),
        ("-", "{field: 5, parameters: [a], check: [[1, 1, 1], [0, 1, a]]}"),
        ("-", "{field: 5, parameters: [a], layer: [[1/a, 1], [1, 2]]}"),
    ]) {
        let (report, folder) = (json(&format!("analyse {name}"), input), tempfile::tempdir().unwrap());
        let (mut script, mut expected) =
            (stdout(&format!("export {name} --to {system}"), input), String::new());
        for stratum in items(&report["strata"]) {
            script += &call(
                &stratum["example"]
                    .as_object()
                    .unwrap()
                    .values()
                    .map(|value| value.as_str().unwrap())
                    .join(", "),
            );
            expected += &format!("1 {}\n", number(&stratum["distance"]));
        }
        fs::write(folder.path().join("script"), script).unwrap();
        assert_eq!(run(folder.path()), expected, "{name} {input}");
    }
}

#[test]
#[ignore = "needs Singular"]
fn singular_finds_the_same_distances() {
    let call = |member: &str| {
        format!("print(string(isMember(list({member}))) + \" \" + string(memberDistance(list({member}))));\n")
    };
    check_export("singular", call, |folder| {
        tool("Singular", &["-q", "--no-tty", "script"], folder).replace("Auf Wiedersehen.\n", "")
    });
}

#[test]
#[ignore = "needs GAP"]
fn gap_finds_the_same_distances() {
    let call = |member: &str| {
        format!("Print(Number([[{member}]], isMember), \" \", memberDistance([{member}]), \"\\n\");\n")
    };
    check_export("gap", call, |folder| tool("gap", &["-q", "-A", "--quitonbreak", "script"], folder));
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn latex_compiles_without_packages() {
    let folder = tempfile::tempdir().unwrap();
    let jobs = [
        "analyse - --tree --members 3",
        "analyse vasilev-31",
        "analyse circulant-4-gf256 --tree",
        "analyse quintic-13",
        "analyse all-7-4",
        "analyse rank-drop --set a=1,b=1",
        "distribution ternary-twist",
        "distribution nordstrom-robinson",
        "basis rank-drop --ideal weight -t 3",
        "analyse seven-arcs --at-least 5",
        "analyse involutory-3",
        "analyse near-mds-37",
        "analyse cauchy-3 --cases u1",
        "analyse hadamard-4-gf16 --classes",
        "sweep crc-8 --over k=4..6",
    ];
    let fragments = jobs.map(|job| stdout(&format!("{job} --format latex"), HOSTILE)).concat();
    fs::write(
        folder.path().join("paper.tex"),
        format!("\\documentclass{{article}}\\begin{{document}}\n{fragments}The end.\\end{{document}}\n"),
    )
    .unwrap();
    tool("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "paper.tex"], folder.path());
    let text = tool("pdftotext", &["paper.pdf", "-"], folder.path());
    assert!(
        ["<b>a&b</b>", "\\end{document}", "4,015,735,920", "The end."].iter().all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_node() {
    let folder = tempfile::tempdir().unwrap();
    for (name, shown) in
        [("-", "&lt;b&gt;a&amp;b&lt;/b&gt; &quot;q&quot; \\input{x}"), ("hadamard-4-gf16", "22,680 members")]
    {
        fs::write(folder.path().join("tree.dot"), stdout(&format!("analyse {name} --format dot"), HOSTILE))
            .unwrap();
        let picture = tool("dot", &["-Tsvg", "tree.dot"], folder.path());
        assert_eq!(
            picture.matches("class=\"node\"").count(),
            items(&json(&format!("analyse {name} --tree"), HOSTILE)["tree"]).len()
        );
        assert!(picture.contains(shown), "{picture}");
    }
}

/// Opens the page in a frame, unfolds the tree, and reports what is laid out.
const PROBE: &str = r#"<!DOCTYPE html><meta charset="utf-8"><iframe src="page.html" width="900" height="700"
    onload="
  const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const shown = selector => all(selector).filter(it => it.checkVisibility() &&
      it.getBoundingClientRect().height > 0).length;
  const folded = shown('.tree li');
  all('.tree summary').forEach(it => it.click());
  const facts = {title: page.title, heading: all('h1')[0].textContent,
    foreign: all('script, b, [src], [href]').length,
    bars: shown('.chart rect'), regions: shown('.map path'), folded, unfolded: shown('.tree li'),
    overflows: page.documentElement.scrollWidth > 900};
  document.body.textContent = 'facts=' + encodeURIComponent(JSON.stringify(facts)).replaceAll('%', '=') + ';';
"></iframe>"#;

#[test]
#[ignore = "needs Chromium"]
fn the_page_works_in_a_browser() {
    for name in ["-", "twisted-reed-solomon"] {
        let (folder, report) =
            (tempfile::tempdir().unwrap(), json(&format!("analyse {name} --tree"), HOSTILE));
        fs::write(folder.path().join("page.html"), stdout(&format!("analyse {name} --format html"), HOSTILE))
            .unwrap();
        fs::write(folder.path().join("probe.html"), PROBE).unwrap();
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update \
            --disable-sync --user-data-dir=profile --allow-file-access-from-files --dump-dom probe.html";
        // Chromium cannot use its sandbox as root.
        let as_root = (tool("id", &["-u"], folder.path()) == "0\n").then_some("--no-sandbox");
        let dom = tool(
            "chromium",
            &as_root.into_iter().chain(flags.split_whitespace()).collect_vec(),
            folder.path(),
        );
        let encoded = dom.split_once("facts=").unwrap().1.split_once(';').unwrap().0;
        let unescape =
            |part: &str| [&[u8::from_str_radix(&part[..2], 16).unwrap()], &part.as_bytes()[2..]].concat();
        let facts: serde_json::Value =
            serde_json::from_slice(&encoded.split('=').skip(1).flat_map(unescape).collect_vec()).unwrap();
        let (strata, tests) = (items(&report["strata"]).len(), items(&report["tree"]).len() / 2);
        let expected = serde_json::json!({"title": report["name"], "heading": report["name"],
            "foreign": 0, "bars": strata,
            "regions": strata, "folded": 0, "unfolded": tests, "overflows": false});
        assert_eq!(facts, expected);
    }
}

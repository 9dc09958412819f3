//! The command's manners: files, pipes, colour, exit statuses and `check`.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::{BINARY, Run, command, json, refusal, run, stdout};

#[test]
fn the_number_of_jobs_changes_no_byte() {
    let jobs = [
        "analyse circulant-4-gf256 --tree",
        "analyse double-circulant-24 --tree --members 9",
        "analyse twisted-reed-solomon",
        "analyse latin-7 --at-least 2",
        "distribution ternary-twist",
        "pairs nordstrom-robinson",
    ];
    for job in jobs {
        assert_eq!(
            stdout(&format!("{job} --format json --jobs 1"), ""),
            stdout(&format!("{job} --format json --jobs 5"), "")
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let arguments = "pairs rank-drop --field 65521 --set a=2,b=3".split(' ');
    let mut child =
        Command::new(BINARY).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &run.stderr[..]), (0, ""));
}

#[test]
fn output_is_whole_or_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let there = |arguments: &str| Run::from(command(arguments).current_dir(&folder).output().unwrap());
    let content = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(there("analyse rank-drop --output r.json").stdout, "");
    assert_eq!(content("r.json"), stdout("analyse rank-drop --format json", ""));
    assert_eq!(there("render r.json").stdout, stdout("analyse rank-drop", ""));
    let before = content("r.json");
    for failing in [
        "analyse missing.yaml --output r.json",
        "analyse rank-drop --set z=1 --output r.json",
        "render r.json --output r.json",
        "analyse rank-drop --output no/r.json",
        "analyse rank-drop --output .",
    ] {
        assert_eq!((there(failing).status, content("r.json")), (2, before.clone()), "{failing}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.txt"), "old").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" pairs nordstrom-robinson --output old.txt";
    let run =
        Run::from(Command::new("sh").args(["-c", script, BINARY]).current_dir(&folder).output().unwrap());
    assert!(run.status == 2 && run.stderr.contains("cannot write"), "{}", run.stderr);
    assert_eq!(fs::read_to_string(folder.path().join("old.txt")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn colour_follows_the_environment() {
    let has_colour = |variables: &[&str]| {
        let output =
            command("analyse rank-drop").envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
        output.stdout.contains(&0x1b)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(has_colour),
        [false, true, false]
    );
}

#[test]
fn check_shows_expected_beside_found() {
    let family = |expect: &str| format!("{{field: 3, parameters: [a], k: 1, f: [a*x1], expect: {expect}}}");
    assert_eq!(run("check -", family("{min: 1, max: 2, strata: {1: 1, 2: 2}, at_least: {2: 2}}")).status, 0);
    let failed = run("check -", family("{max: 3, strata: {2: 3}, at_least: {1: 2}}"));
    let lines = [
        "max: expected 3, found 2",
        "distance 1: expected 0, found 1",
        "distance 2: expected 3, found 2",
        "at least 1: expected 2, found 3",
    ];
    assert!(failed.status == 1 && lines.iter().all(|line| failed.stdout.contains(line)), "{}", failed.stdout);
    assert_eq!(run("check -", family("{}")).status, 2);
    assert_eq!(run("check latin-7 --time-limit 0", "").status, 3);
    let folder = tempfile::tempdir().unwrap();
    let of_folder = || Run::from(command("check . --format json").current_dir(&folder).output().unwrap());
    assert_eq!(of_folder().status, 2);
    fs::create_dir(folder.path().join("inner")).unwrap();
    for (name, text, status) in [
        ("inner/good.yml", family("{min: 1}"), 0),
        ("report.json", "{}".into(), 0),
        ("bad.yaml", "field:".into(), 2),
        ("wrong.yaml", family("{min: 2}"), 1),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(of_folder().status, status, "{name}");
    }
}

#[test]
fn wrong_usage_is_explained() {
    let cases = [
        ("pairs latin-3", "--set u00=1"),
        ("pairs assumed-gf9 --set a=0,b=0,c=0", "the assumption `a != 0` fails"),
        ("basis binary-4-2 --ideal weight", "-t goes with"),
        ("distribution binary-4-2 --format dot", "no dot format"),
        ("analyse hadamard-5", "cannot open"),
        ("catalogue latin3", "did you mean `latin-3`?"),
        ("analyse latin-3 --time-limit soon", "number of seconds"),
        ("render -", "not a saved report"),
    ];
    for (arguments, message) in cases {
        assert!(refusal(arguments, "").contains(message), "{arguments}");
    }
}

#[test]
fn a_renamed_generator_is_g_in_json() {
    let family = "{field: {order: 4, generator: w}, parameters: [a], parity: [[a + w]]}";
    assert!(stdout("analyze -", family).contains("a != w"));
    assert_eq!(json("analyse -", family)["conditions"][0]["all_of"][0]["of"][0], "a != g");
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(stdout(&format!("completions {shell}"), "").contains("at-least"));
    }
}

#[test]
fn verbose_runs_say_what_happened_on_standard_error_only() {
    let [quiet, verbose, more] =
        ["", "-v", "-vv"].map(|flag| run(&format!("analyse hadamard-4-gf256 {flag}"), ""));
    assert!(quiet.stderr.is_empty() && quiet.stdout == verbose.stdout && quiet.stdout == more.stdout);
    assert!(
        [
            "distance 5, weight 2: by minors (estimates",
            "simplified to 14 in",
            "4064187960 members, counted in"
        ]
        .iter()
        .all(|it| verbose.stderr.contains(it))
    );
    assert!(
        !verbose.stderr.contains("counter:")
            && more.stderr.contains("counter: fixing one value in each orbit")
    );
}

/// The figures are those of the catalogue's `expect` blocks, and of the Hamming and Steane codes.
#[test]
fn a_file_called_csv_gets_a_table_or_a_refusal() {
    let folder = tempfile::tempdir().unwrap();
    let written = |job: &str, input: &str| {
        let path = folder.path().join("x.csv");
        stdout(&format!("{job} -o {}", path.display()), input);
        let mut rows = csv::ReaderBuilder::new().has_headers(false).from_path(path).unwrap();
        rows.records()
            .map(|row| row.unwrap().iter().take(4).collect::<Vec<_>>().join("|"))
            .collect::<Vec<_>>()
    };
    let (checks, repetition) = ("[1010101, 0110011, 0001111]", "{field: 2, parameters: a, parity: [[a]]}");
    assert_eq!(written("analyse -", repetition), ["distance|members|example", "1|1|a=0", "2|1|a=1"]);
    assert_eq!(written("analyse hadamard-4-gf16 --at-least 5 --first", "")[1], "8|4|?|some");
    assert_eq!(written("analyse hadamard-4-gf16 --at-least 4", "")[0], "n|k|members|distance >= 4");
    assert_eq!(written("distribution -", &format!("field: 2\ncheck: {checks}"))[4], "3|7|56");
    let steane = format!("field: 2\ncss:\n  x: {checks}\n  z: {checks}");
    assert_eq!(written("distribution - --up-to 3", &steane)[4], "3|21|7|7");
    assert_eq!(written("distribution -", repetition)[6], "2|1|a=1|2");
    for job in ["basis binary-4-2", "pairs binary-4-2", "check latin-3"] {
        assert!(
            refusal(&format!("{job} -o {}/y.csv", folder.path().display()), "").contains("no csv format")
        );
    }
    assert!(
        refusal("render - --format csv", stdout("basis binary-4-2 --format json", "")).contains("no table")
    );
}

//! The shape of the source, as `docs/architecture.md` states it.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use itertools::Itertools;

use crate::support::project;

/// The names that follow `prefix`, also within a group such as `crate::{a, b::c}`.
fn named_after<'a>(prefix: &str, code: &'a str) -> BTreeSet<&'a str> {
    let name = |text: &'a str| {
        text.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap()
    };
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(name).collect(),
        None => vec![name(rest)],
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

fn rust_files(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let paths = walkdir::WalkDir::new(project(folder)).into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "rs"))
}

fn is_tests(path: &std::path::Path) -> bool {
    path.to_string_lossy().ends_with("tests.rs")
}

fn code_of(path: &std::path::Path) -> String {
    fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim_start().starts_with("//")).join("\n")
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let table = page.split("\n## ").next().unwrap().lines().filter(|line| line.starts_with("| `"));
    let rows = table
        .map(|line| line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).collect_vec())
        .collect_vec();
    let rank = |name: &str| rows.iter().position(|row| row.contains(&name.trim_end_matches(".rs")));
    let source = project("src");
    let mut checked = 0;
    for entry in walkdir::WalkDir::new(&source).into_iter().map(Result::unwrap) {
        let path = entry.path().strip_prefix(&source).unwrap();
        let is_product =
            !["testing.rs", "lib.rs", "main.rs"].iter().any(|name| path.ends_with(name)) && !is_tests(path);
        if !is_product || path.extension().is_none_or(|it| it != "rs") {
            continue;
        }
        let own = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let own_rank = rank(own).unwrap_or_else(|| panic!("docs/architecture.md does not list {own}"));
        let code = code_of(entry.path());
        let out_of_the_folder = "super::".repeat(path.iter().count() - usize::from(path.ends_with("mod.rs")));
        for used in named_after("crate::", &code).into_iter().chain(named_after(&out_of_the_folder, &code)) {
            assert!(
                used == own || rank(used).is_some_and(|it| it < own_rank),
                "{} uses {used}",
                path.display()
            );
            checked += 1;
        }
    }
    assert!(checked > 300);
}

/// rustfmt leaves a whole function as it is if one line of it cannot be made to fit, and `--check` passes.
#[test]
fn no_line_is_too_long_for_rustfmt() {
    let settings = fs::read_to_string(project(".rustfmt.toml")).unwrap();
    let width = settings.lines().find_map(|line| line.strip_prefix("max_width = ")).unwrap().parse().unwrap();
    for path in rust_files("src").chain(rust_files("tests")) {
        for (number, line) in (1..).zip(fs::read_to_string(&path).unwrap().lines()) {
            assert!(line.chars().count() <= width, "{}:{number} is too long", path.display());
            assert!(!line.starts_with("let "), "{}:{number} is not indented", path.display());
        }
    }
}

#[test]
fn only_its_own_file_the_reader_and_the_audit_tell_the_measures_apart() {
    let may_tell = |path: &PathBuf| {
        path.ends_with("code/measure.rs")
            || is_tests(path)
            || ["src/input", "src/audit"].iter().any(|folder| path.starts_with(project(folder)))
    };
    for path in rust_files("src").filter(|path| !may_tell(path)) {
        let named = named_after("Measure::", &code_of(&path)).into_iter().map(String::from).collect_vec();
        assert!(named.iter().all(|it| it == "Hamming"), "{} names {named:?}", path.display());
    }
}

#[test]
fn no_two_files_of_a_folder_use_each_other() {
    for path in rust_files("src").filter(|path| !path.ends_with("mod.rs")) {
        let (own, code) = (path.file_stem().unwrap().to_str().unwrap(), code_of(&path));
        for other in
            named_after("super::", &code).into_iter().map(|name| path.with_file_name(format!("{name}.rs")))
        {
            let is_mutual = other.exists() && named_after("super::", &code_of(&other)).contains(own);
            assert!(!is_mutual, "{} and {} use each other", path.display(), other.display());
        }
    }
}

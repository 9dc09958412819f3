//! Timing whole processes, and printing tables.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_codefam");

pub struct Timed {
    pub seconds: f64,
    pub status: Option<i32>,
    pub stdout: String,
}

pub fn once(program: &str, arguments: &[&str], input: &str) -> Timed {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    let (mut command, start) = (Command::new(program), Instant::now());
    let output = command.args(arguments).stdin(file.reopen().unwrap()).stderr(Stdio::null()).output();
    let seconds = start.elapsed().as_secs_f64();
    let stdout = output.as_ref().map_or(String::new(), |it| String::from_utf8_lossy(&it.stdout).into_owned());
    Timed { seconds, status: output.ok().and_then(|it| it.status.code()), stdout }
}

/// The median of five runs, or the one run of something that takes over two seconds.
pub fn median<T>(mut run: impl FnMut() -> (f64, T)) -> (f64, T) {
    let mut runs = vec![run()];
    while runs[0].0 < 2.0 && runs.len() < 5 {
        runs.push(run());
    }
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs.swap_remove(runs.len() / 2)
}

pub fn timed<T>(work: impl Fn() -> T) -> (f64, T) {
    median(|| {
        let (start, result) = (Instant::now(), work());
        (start.elapsed().as_secs_f64(), result)
    })
}

/// Our command from start to exit, and its JSON.
pub fn ours(arguments: &str, input: &str) -> (f64, Value) {
    let arguments: Vec<&str> = arguments.split(' ').chain(["--format", "json"]).collect();
    median(|| {
        let run = once(BINARY, &arguments, input);
        assert_eq!(run.status, Some(0), "{arguments:?}");
        (run.seconds, serde_json::from_str(&run.stdout).unwrap())
    })
}

/// The peak resident memory of our command, by GNU time.
pub fn peak_memory(arguments: &str, input: &str) -> String {
    let log = tempfile::NamedTempFile::new().unwrap();
    let prefix = ["-f", "%M", "-o", log.path().to_str().unwrap(), BINARY];
    once("time", &prefix.into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), input);
    let kibibytes =
        std::fs::read_to_string(log.path()).unwrap().lines().last().and_then(|line| line.parse::<f64>().ok());
    kibibytes.map_or("no GNU time".into(), |it| format!("{:.0} MB", it * 1024.0 / 1e6))
}

/// (distance, members) of a report.
pub fn strata(report: &Value) -> Vec<(u64, u64)> {
    let entry =
        |it: &Value| (it["distance"].as_u64().unwrap(), it["members"].as_str().unwrap().parse().unwrap());
    report["strata"].as_array().unwrap().iter().map(entry).collect()
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.000_1 => "under 0.1 ms".into(),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub fn ratio(theirs: f64, ours: f64) -> String {
    match theirs / ours {
        ..0.05 => "under 0.05".into(),
        ratio @ ..20.0 => format!("{ratio:.1}"),
        ratio => format!("{ratio:.0}"),
    }
}

pub fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

/// The slope of the least-squares line through some points.
pub fn slope(points: &[(f64, f64)]) -> f64 {
    let mean = |value: fn(&(f64, f64)) -> f64| points.iter().map(value).sum::<f64>() / points.len() as f64;
    (mean(|it| it.0 * it.1) - mean(|it| it.0) * mean(|it| it.1))
        / (mean(|it| it.0 * it.0) - mean(|it| it.0).powi(2))
}

/// A systematic binary (2k, k) code with random checks, and its words one a line.
pub fn random_code(k: usize) -> (Vec<u32>, String) {
    let mut random = fastrand::Rng::with_seed(k as u64);
    let words: Vec<u32> = (0..1 << k).map(|message| message << k | random.u32(..1 << k)).collect();
    let text = words.iter().map(|word| format!("{word:0width$b}\n", width = 2 * k)).collect();
    (words, text)
}

//! The share of a run that the audit of its report takes, as `-v` logs it.

use std::process::Command;
use std::time::Instant;

use crate::measure::*;

/// Three plain ones, and then long reports that take little time to make.
const JOBS: [&str; 6] = [
    "analyse vasilev-31",
    "analyse double-circulant-40",
    "distribution quintic-13",
    "analyse circulant-4-gf16 --members 50000",
    "analyse crc-8-koopman --set k=1000000",
    "sweep crc-8-koopman --over k=1..500 --jobs 1",
];

pub fn share() {
    header(&["job", "audit", "share of the run"]);
    for job in JOBS {
        let (audit, whole) = median(|| {
            let start = Instant::now();
            let run =
                Command::new(BINARY).args(job.split(' ')).args(["--format", "json", "-v"]).output().unwrap();
            let (whole, log) = (start.elapsed().as_secs_f64(), String::from_utf8(run.stderr).unwrap());
            let audits: Vec<f64> = log
                .lines()
                .filter_map(|line| line.split_once("the audit took ")?.1.strip_suffix(" ms")?.parse().ok())
                .collect();
            assert!(run.status.success() && !audits.is_empty(), "{job}: {log}");
            (audits.iter().sum::<f64>() / 1e3, whole)
        });
        row(&[&format!("`{job}`"), &time(audit), &format!("{:.1}%", 100.0 * audit / whole)]);
    }
}

//! How evenly one large job falls into shards. They run one after another here, each on one core.

use std::fs;

use crate::measure::*;

const JOB: &str = "analyse all-4x4-gf8 --field 17 --at-least 5 --jobs 1";

pub fn balance() {
    let run = |flags: String| {
        let run = once(BINARY, &format!("{JOB} {flags}").split_whitespace().collect::<Vec<_>>(), "");
        assert_eq!(run.status, Some(0));
        run
    };
    let whole = run(String::new());
    println!("\n`{JOB}` takes {}.", time(whole.seconds));
    header(&["shards", "mean shard", "longest shard", "last run", "repeated share", "projected speed-up"]);
    for count in [4, 64, 1024] {
        let folder = tempfile::tempdir().unwrap();
        // Shards that run at once see none of each other's work, so none of them finishes the answer.
        let shard = |shard: u32| {
            let own = tempfile::tempdir().unwrap();
            let seconds = run(format!("--state {} --shard {shard}/{count}", own.path().display())).seconds;
            for file in fs::read_dir(own.path()).unwrap().map(Result::unwrap) {
                fs::rename(file.path(), folder.path().join(file.file_name())).unwrap();
            }
            seconds
        };
        let seconds: Vec<f64> = (1..=count).map(shard).collect();
        let last = run(format!("--state {}", folder.path().display()));
        let longest = seconds.iter().copied().fold(0.0, f64::max);
        assert_eq!(last.stdout, whole.stdout);
        // With nothing missing, the last run does just what every shard repeats.
        let (repeated, speed_up) = (
            format!("{:.2}%", 100.0 * last.seconds / whole.seconds),
            ratio(whole.seconds, longest + last.seconds),
        );
        row(&[
            &count.to_string(),
            &time(seconds.iter().sum::<f64>() / f64::from(count)),
            &time(longest),
            &time(last.seconds),
            &repeated,
            &speed_up,
        ]);
    }
}

//! How evenly large jobs fall into shards. They run one after another here, each on one core.

use std::fs;

use crate::measure::*;

const CRC: &str = "field: 2\nk: 6900\npolynomial: {normal: 0xad93d23594c935a9, width: 64}";

pub fn balance() {
    header(&["job", "whole", "shards", "mean shard", "longest shard", "last run", "projected speed-up"]);
    let matrices = "all-4x4-gf8 --field 17 --at-least 5";
    in_shards("all 4x4 MDS matrices over GF(17)", matrices, "", &[4, 64, 1024]);
    in_shards("a 64-bit CRC on 6,900 bits, distance 6", "- --at-least 6", CRC, &[4]);
}

fn in_shards(name: &str, job: &str, input: &str, counts: &[u32]) {
    let run = |flags: String| {
        let arguments = format!("analyse {job} --jobs 1 {flags}");
        let run = once(BINARY, &arguments.split_whitespace().collect::<Vec<_>>(), input);
        assert_eq!(run.status, Some(0));
        run
    };
    let whole = run(String::new());
    for (at, &count) in counts.iter().enumerate() {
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
        let (name, whole_time) = if at == 0 { (name, time(whole.seconds)) } else { ("", String::new()) };
        row(&[
            name,
            &whole_time,
            &count.to_string(),
            &time(seconds.iter().sum::<f64>() / f64::from(count)),
            &time(longest),
            &time(last.seconds),
            &ratio(whole.seconds, longest + last.seconds),
        ]);
    }
}

//! One code: its distance beside GUAVA's `MinimumWeight`, and its distribution beside a popcount loop.

use crate::measure::*;
use itertools::Itertools;

#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn plain_loop(words: &[u32]) -> [u64; 33] {
    let mut pairs = [0; 33];
    for (at, word) in words.iter().enumerate() {
        for other in &words[..at] {
            pairs[(word ^ other).count_ones() as usize] += 1;
        }
    }
    pairs
}

pub fn against_popcount() {
    let ((words, text), job) = (random_code(16), "distribution - --field 2");
    let ((theirs, pairs), (seconds, report)) = (timed(|| plain_loop(&words)), ours(job, &text));
    assert_eq!(report["pairs"], serde_json::json!(pairs.map(|count| count.to_string())[..]));
    header(&["plain loop", "codefam", "ratio", "memory"]);
    row(&[&time(theirs), &time(seconds), &ratio(theirs, seconds), &peak_memory(job, &text)]);
}

/// Random systematic codes of low, middle and high rate, each on one core.
pub fn against_minimum_weight() {
    header(&["code", "distance", "MinimumWeight", "codefam", "ratio"]);
    for (q, n, k) in
        [(2, 200, 34), (2, 116, 56), (2, 124, 60), (2, 128, 92), (3, 100, 22), (3, 72, 36), (3, 72, 50)]
    {
        let mut random = fastrand::Rng::with_seed(n as u64);
        let rows = (0..k)
            .map(|i| (0..n).map(|j| if j < k { u8::from(i == j) } else { random.u8(..q) }).collect_vec())
            .collect_vec();
        let script = format!(
            "LoadPackage(\"guava\");; code := GeneratorMatCode({rows:?} * One(GF({q})), GF({q}));;
start := NanosecondsSinceEpoch();;
d := MinimumWeight(code);; Print(\"\\n\", d, \" \", NanosecondsSinceEpoch() - start, \"\\n\");"
        );
        let printed = once("gap", &["-q", "-A"], &script).stdout;
        let Some((distance, nanoseconds)) = printed
            .lines()
            .last()
            .and_then(|line| line.split(' ').filter_map(|it| it.parse::<u64>().ok()).collect_tuple())
        else {
            return println!("GAP with GUAVA is missing");
        };
        let text = rows.iter().map(|row| row.iter().join(" ")).join("\n");
        let ((seconds, report), theirs) = (
            ours(&format!("analyse - --as generator --field {q} --jobs 1"), &text),
            nanoseconds as f64 / 1e9,
        );
        assert_eq!(report["distance"]["min"], distance);
        row(&[
            &format!("[{n},{k}] over GF({q})"),
            &distance.to_string(),
            &time(theirs),
            &time(seconds),
            &ratio(theirs, seconds),
        ]);
    }
}

//! The distribution of a random binary (32,16) code beside a plain popcount loop on one core.

use crate::measure::*;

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

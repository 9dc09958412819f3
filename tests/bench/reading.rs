//! How fast impossible input is refused, and how reading grows with the size of a file.

#[path = "../suite/impossible.rs"]
mod impossible;

use itertools::Itertools;

use crate::measure::*;

pub fn limits_and_growth() {
    header(&["impossible input", "refused in", "memory"]);
    for (name, input) in impossible::inputs() {
        let run = once(BINARY, &["analyse", "-"], &input);
        assert_eq!(run.status, Some(2));
        row(&[name, &time(run.seconds), &peak_memory("analyse -", &input)]);
    }
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/families")).unwrap();
    let largest = files.map(|entry| entry.unwrap().metadata().unwrap().len()).max().unwrap() as usize;
    header(&["size against the largest catalogue file", "bytes", "`f`", "`words`"]);
    for factor in [1, 10, 100, 1000] {
        let terms = (0..largest * factor / 14)
            .map(|i| format!("a{}*x{}*x{}", i % 97, 10 + i / 97 % 40, 50 + i / 3880 % 40));
        let checks = format!("field: 5\nparameters: [a0..a96]\nk: 90\nf:\n  - {}\n", terms.format(" + "));
        let (k, size) = ((largest * factor / 60).ilog2() as usize, largest * factor);
        let word = |i: usize| {
            format!(
                "  - [{}]\n",
                (0..(size >> k) / 3 - 2)
                    .map(|j| if j < k { (i >> j & 1).to_string() } else { "a".into() })
                    .join(", ")
            )
        };
        let words = format!("field: 2\nparameters: [a]\nwords:\n{}", (0..1 << k).map(word).join(""));
        let [first, second] =
            [&checks, &words].map(|text| time(timed(|| codefam::Family::parse(text).unwrap()).0));
        row(&[&format!("{factor}x"), &size.to_string(), &first, &second]);
    }
}

//! The user's options for `sbatch`. Those that would break an array and its last job are taken in hand.

use crate::cli::remark;
use crate::error::{Error, error, excerpt};

/// sbatch reads these as it does `--array` and `--wait`.
pub const ARRAY_VARIABLE: &str = "SBATCH_ARRAY_INX";
pub const WAIT_VARIABLE: &str = "SBATCH_WAIT";

/// The short options that take no value, and so may stand in one word with the next.
const SWITCHES: &str = "HOQsvW";

#[derive(Default)]
pub struct UserOptions {
    /// Without `--quiet`, which would hide the ids.
    pub passed_on: Vec<String>,
    /// The most shards that may run at once.
    pub throttle: Option<u32>,
    /// `--wait` goes to the last job alone.
    pub waits: bool,
    pub only_tests: bool,
}

/// sbatch takes any start of a long option that no other shares.
fn abbreviates(name: &str, option: &str, shortest: &str) -> bool {
    option.starts_with(name) && name.starts_with(shortest)
}

impl UserOptions {
    pub fn read(words: &[String], shards: usize) -> Result<UserOptions, Error> {
        let mut options =
            UserOptions { waits: std::env::var_os(WAIT_VARIABLE).is_some(), ..Default::default() };
        let (mut words, mut array) = (words.iter(), std::env::var(ARRAY_VARIABLE).ok());
        while let Some(word) = words.next() {
            let mut value = |attached: Option<&str>| {
                attached.or_else(|| words.next().map(String::as_str)).unwrap_or("").to_string()
            };
            if word.starts_with("--") {
                let (name, attached) =
                    word.split_once('=').map_or((&word[..], None), |it| (it.0, Some(it.1)));
                options.only_tests |= abbreviates(name, "--test-only", "--te");
                match name {
                    "--wait" => options.waits = true,
                    _ if abbreviates(name, "--array", "--ar") => array = Some(value(attached)),
                    _ if abbreviates(name, "--quiet", "--qu") => {}
                    _ => options.passed_on.push(word.clone()),
                }
            } else if let Some(letters) = word.strip_prefix('-').filter(|it| !it.is_empty()) {
                let (switches, mut rest) =
                    letters.split_at(letters.find(|it| !SWITCHES.contains(it)).unwrap_or(letters.len()));
                options.waits |= switches.contains('W');
                if let Some(attached) = rest.strip_prefix('a') {
                    (array, rest) = (Some(value(Some(attached).filter(|it| !it.is_empty()))), "");
                }
                let kept = switches.replace(['Q', 'W'], "") + rest;
                options.passed_on.extend((!kept.is_empty()).then(|| format!("-{kept}")));
            } else {
                options.passed_on.push(word.clone());
            }
        }
        options.throttle = array.map(|it| throttle_in(&it, shards)).transpose()?.flatten();
        Ok(options)
    }
}

/// What follows `%` in the value of `--array`. The indices are ours to give.
fn throttle_in(array: &str, shards: usize) -> Result<Option<u32>, Error> {
    let (indices, most) = array.split_once('%').map_or((array, None), |it| (it.0, Some(it.1)));
    let usage = "write `--array=%20` to run at most 20 shards at once";
    let bad = || error!("`--array={}` needs a number above 0 after `%`", excerpt(array)).help(usage);
    let throttle = most.map(|it| it.parse().ok().filter(|&most| most > 0).ok_or_else(bad)).transpose()?;
    if !["".into(), format!("1-{shards}"), format!("0-{}", shards - 1)].contains(&indices.to_string()) {
        remark(&format!(
            "all {shards} shards are submitted, and not the indices `{}`; {usage}",
            excerpt(indices)
        ));
    }
    Ok(throttle)
}

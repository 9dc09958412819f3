//! The lines of a state file. Each starts with a checksum, so it is there whole or not at all.

use std::io::{self, BufRead, Read};

/// A longer result is not saved, and a longer line is passed over without being held.
pub const LONGEST: usize = 64 << 20;

pub fn sealed(salt: u32, text: &str) -> String {
    format!("{} {text}\n", checksum(salt, text))
}

pub fn unsealed(salt: u32, line: &[u8]) -> Option<&str> {
    let (sum, text) = std::str::from_utf8(line).ok()?.strip_suffix('\n')?.split_once(' ')?;
    (sum == checksum(salt, text)).then_some(text)
}

fn checksum(salt: u32, text: &str) -> String {
    let mut checksum = crc32fast::Hasher::new_with_initial(salt);
    checksum.update(text.as_bytes());
    format!("{:08x}", checksum.finalize())
}

/// Reads the next line, of which one that is too long leaves nothing. False at the end, or once `goes_on` is.
pub fn next(file: &mut impl BufRead, line: &mut Vec<u8>, goes_on: &dyn Fn() -> bool) -> io::Result<bool> {
    const AT_ONCE: u64 = 1 << 20;
    let mut length = 0;
    line.clear();
    while goes_on() {
        let read = file.by_ref().take(AT_ONCE).read_until(b'\n', line)?;
        let has_ended = read == 0 || line.ends_with(b"\n");
        length += read;
        if length > LONGEST {
            line.clear();
        }
        if has_ended {
            return Ok(length > 0);
        }
    }
    Ok(false)
}

//! Keys: the first 128 bits of the SHA-256 of a canonical text.
//! No release of Rust or of a crate can change them.

use std::fmt::{self, Display, Write};

use sha2::{Digest, Sha256};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(pub(super) u128);

impl Key {
    pub fn of(text: &dyn Display) -> Key {
        let mut hashing = Hashing(Sha256::new());
        write!(hashing, "{text}").expect("hashing takes any text");
        Key(hashing.0.finalize()[..16].iter().fold(0, |key, &byte| key << 8 | u128::from(byte)))
    }
}

impl Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:032x}", self.0)
    }
}

struct Hashing(Sha256);

impl Write for Hashing {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text);
        Ok(())
    }
}

/// What a job finds out about the family in hand. It is spelt out only if there is a folder to keep it in.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// All that the result depends on. A change of this text loses what users have saved under it.
    pub text: &'a dyn Display,
    /// The key that the same pieces had in format 1, if they had one of their own.
    pub format_1: &'a dyn Fn() -> Option<u64>,
}

#[cfg(test)]
mod tests {
    /// The first example of FIPS 180.
    #[test]
    fn a_key_is_the_start_of_a_sha_256() {
        assert_eq!(
            super::Key::of(&format_args!("a{}", "bc")).to_string(),
            "ba7816bf8f01cfea414140de5dae2223"
        );
    }
}

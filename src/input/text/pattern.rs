//! Regular expressions for the fixed phrases of other programs.

/// A regular expression that is compiled when it is first used.
macro_rules! pattern {
    ($($part:expr),+ $(,)?) => {{
        use {regex_lite::Regex, std::sync::LazyLock};
        static PATTERN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(concat!($($part),+)).expect("it is well formed"));
        &*PATTERN
    }};
}

pub(crate) use pattern;

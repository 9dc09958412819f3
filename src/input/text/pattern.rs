//! Regular expressions for the fixed phrases of other programs.

/// One that is compiled when it is first used.
macro_rules! pattern {
    ($($part:expr),+ $(,)?) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new(concat!($($part),+)).expect("it is well formed"));
        &*PATTERN
    }};
}
pub(crate) use pattern;

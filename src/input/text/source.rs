//! The one place where bytes become text.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Culprit, Error, error};
use crate::input::limits;

/// Decoded text with `\n` line ends and plain spaces, and the name to show for it.
pub struct Source {
    pub name: String,
    pub text: String,
    /// What the bytes were taken for, if they were not Unicode.
    pub legacy_encoding: Option<&'static str>,
}

/// A piece of input, and the byte at which it starts in its source.
#[derive(Clone, Debug, Default)]
pub struct Scalar {
    pub text: String,
    pub offset: usize,
}

impl Scalar {
    pub fn new(text: impl Into<String>, offset: usize) -> Scalar {
        Scalar { text: text.into(), offset }
    }

    /// `part`, which is a slice of this scalar's text, with its own offset.
    pub fn part(&self, part: &str) -> Scalar {
        Scalar { text: part.to_string(), offset: self.offset + offset_in(&self.text, part).unwrap_or(0) }
    }
}

/// A scalar in its source, for an error to point at.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    source: &'a Source,
    scalar: &'a Scalar,
}

impl Culprit for Spot<'_> {
    type Blamed = Error;
    fn blame(self, error: Error) -> Error {
        self.source.blame_part(error, self.scalar, 0..self.scalar.text.len())
    }
}

/// Where a slice starts in the text that it was cut from.
pub fn offset_in(text: &str, slice: &str) -> Option<usize> {
    slice.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&offset| offset <= text.len())
}

impl Source {
    /// The file's name without its folder and extension.
    pub fn stem(&self) -> String {
        Path::new(&self.name).file_stem().map_or("family".into(), |stem| stem.to_string_lossy().into_owned())
    }

    /// The file's extension, in lower case.
    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().map_or(String::new(), |it| it.to_string_lossy().to_lowercase())
    }

    pub fn open(path: &Path) -> Result<Source, Error> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|cause| error!("cannot open {name}: {cause}"))?;
        Source::read(&name, file)
    }

    pub fn read(name: &str, input: impl Read) -> Result<Source, Error> {
        let mut bytes = Vec::new();
        let read = input.take(limits::LIST_BYTES as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|cause| error!("cannot read {name}: {cause}"))?;
        if bytes.len() > limits::LIST_BYTES {
            return Err(error!("{name} is larger than the limit of {} MiB", limits::LIST_BYTES >> 20));
        }
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((guess_encoding(&bytes), 0));
        let (text, legacy_encoding) =
            match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
                None if encoding == UTF_8 => {
                    let (text, name) = from_legacy(&bytes[mark..]);
                    (Some(text.into()), Some(name))
                }
                text => (text, None),
            };
        let Some(text) = text.filter(|text| !text.contains('\0')) else {
            return Err(error!("{name} is not text in UTF-8, UTF-16 or Windows-1252")
                .help("save it as plain text in UTF-8; a spreadsheet, as CSV"));
        };
        Ok(Source { legacy_encoding, ..Source::new(name, &text) })
    }

    pub fn new(name: &str, text: &str) -> Source {
        let plain = |it: char| match it {
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
            '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{1a}' => None,
            '\n' | '\t' => Some(it),
            _ => Some(if it.is_whitespace() { ' ' } else { it }),
        };
        let is_plain = text.bytes().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~'));
        let mut text: String = if is_plain {
            text.into()
        } else {
            text.replace("\r\n", "\n").chars().filter_map(plain).collect()
        };
        // A file copied from a web page may keep its Markdown fence.
        if text.trim_start().starts_with("```") {
            text = text
                .split_inclusive('\n')
                .map(|line| if line.starts_with("```") { "\n" } else { line })
                .collect();
        }
        if text.contains("\\u") && text.trim_start().starts_with('{') {
            text = with_surrogates_joined(&text);
        }
        Source { name: name.to_string(), text, legacy_encoding: None }
    }

    /// `part`, which is a slice of the text, with its offset.
    pub fn part(&self, part: &str) -> Scalar {
        Scalar::new(part, offset_in(&self.text, part).unwrap_or(0))
    }

    /// The whole text as one scalar, for values given on the command line.
    pub fn whole(&self) -> Scalar {
        Scalar { text: self.text.clone(), offset: 0 }
    }

    pub fn spot<'a>(&'a self, scalar: &'a Scalar) -> Spot<'a> {
        Spot { source: self, scalar }
    }

    /// Points an error at some bytes of a scalar.
    pub fn blame_part(&self, error: Error, scalar: &Scalar, part: Range<usize>) -> Error {
        let rest = self.text.get(scalar.offset..).unwrap_or("");
        // Escapes make a scalar differ from its source; then the offending text is searched for.
        let searched = || rest.find(scalar.text.get(part.clone())?);
        let start =
            scalar.offset + if rest.starts_with(&scalar.text) { part.start } else { searched().unwrap_or(0) };
        error.at_bytes(&self.name, &self.text, start..start + part.len())
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.text.as_bytes().iter().take(offset).filter(|&&byte| byte == b'\n').count() + 1
    }

    /// A scalar that YAML has folded onto one line, with its line breaks back in place.
    pub fn unfolded(&self, scalar: &Scalar) -> Scalar {
        let rest = self.text.get(scalar.offset..).unwrap_or("");
        let mut typed = rest.char_indices().filter(|entry| !entry.1.is_whitespace());
        let end = scalar.text.chars().filter(|it| !it.is_whitespace()).try_fold(0, |_, wanted| {
            typed.next().filter(|entry| entry.1 == wanted).map(|(at, it)| at + it.len_utf8())
        });
        end.map_or_else(|| scalar.clone(), |end| Scalar::new(&rest[..end], scalar.offset))
    }
}

/// The encoding to assume if there is no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros =
        |first: usize| bytes.iter().take(512).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let many = bytes.len().min(512) / 4;
    match [0, 1].map(|first| zeros(first) > many) {
        [_, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        [false, false] => UTF_8,
    }
}

/// Keeps what is UTF-8, so that one stray byte does not garble the rest.
fn with_windows_1252(bytes: &[u8]) -> String {
    let decoded = |chunk: std::str::Utf8Chunk| {
        chunk.valid().to_string() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    bytes.utf8_chunks().map(decoded).collect()
}

/// Bytes that are not UTF-8, and the name of what they are taken for. In the encodings of East Asia a
/// character has two bytes, and its second may look like a bracket.
fn from_legacy(bytes: &[u8]) -> (String, &'static str) {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
    let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
    let has_wide_run = bytes.windows(4).any(|run| run[0] >= 0x80 && run[2] >= 0x80);
    let wide = [guess, encoding_rs::SHIFT_JIS].into_iter().filter(|it| !it.is_single_byte() && has_wide_run);
    let decoded = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some((text.into_owned(), encoding.name()))
    };
    let fallback = with_windows_1252(bytes);
    wide.filter(|&it| it == guess || fallback.contains(|it: char| ('\u{80}'..'\u{a0}').contains(&it)))
        .find_map(decoded)
        .unwrap_or((fallback, "Windows-1252"))
}

/// JSON spells a character beyond U+FFFF as two escapes, which YAML refuses.
fn with_surrogates_joined(text: &str) -> String {
    let (mut joined, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let unit = |at: usize| u16::from_str_radix(after.get(at..at + 5)?.strip_prefix('u')?, 16).ok();
        let pair = unit(0)
            .zip(unit(6))
            .filter(|_| after.as_bytes()[5] == b'\\')
            .and_then(|(high, low)| char::decode_utf16([high, low]).next()?.ok());
        joined += before;
        let length = match pair.filter(|it| it.len_utf16() == 2) {
            Some(character) => {
                joined.push(character);
                11
            }
            None => {
                joined.push('\\');
                joined.extend(after.chars().next());
                after.chars().next().map_or(0, char::len_utf8)
            }
        };
        rest = &after[length..];
    }
    joined + rest
}

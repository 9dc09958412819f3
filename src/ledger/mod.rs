//! The folder of `--state`: finished answers and pieces of work, kept across runs, machines and releases.
//!
//! Each run appends to a file of its own and never touches another, so no locks are needed. Every key is made
//! here: from the family with its field, the question, and for a piece the cut.

pub mod format_1;
mod key;
mod lines;
mod saved;

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, error};
pub use key::{Key, Question};
use saved::Saved;

/// The version of the folder's format.
const FORMAT: u64 = 2;
const EXTENSION: &str = "pieces";
/// A machine that loses power loses what was written since the last time that the file was synchronised.
const BETWEEN_SYNCS: Duration = Duration::from_secs(2);

/// The format that a result was saved in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Format {
    First,
    Current,
}

/// What the user asked for. It heads every file, so that a folder given by mistake is refused.
pub struct Request {
    /// The family's name, for messages.
    pub name: String,
    pub family: Key,
    pub options: String,
    /// What format 1 had for `family`.
    pub format_1: u64,
    /// False for a sweep over several fields.
    pub has_one_field: bool,
}

/// Share `index` of `count`, counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// It has no pieces, and so does only what all of `count` shards repeat.
    pub fn idle(count: usize) -> Shard {
        Shard { index: count, count }
    }
}

/// What a run found in the folder, and what it added.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub damaged_lines: usize,
    /// Results with a right checksum that failed the check of whoever asked for them.
    pub rejected: usize,
    pub reused_answers: usize,
    pub added_answers: usize,
    pub reused_pieces: usize,
    pub added_pieces: usize,
    /// Those that a shard left to the others, their estimated steps, and whether some of them need one table.
    pub left_pieces: usize,
    pub left_steps: f64,
    pub left_coupled_pieces: bool,
    pub in_format_1: usize,
    pub reused_of_format_1: usize,
}

pub struct Ledger {
    pub shard: Option<Shard>,
    folder: PathBuf,
    /// The first line of this run's file.
    header: String,
    saved: Saved,
    /// Nothing is kept until there is one.
    log: Mutex<Option<Log>>,
    usage: Mutex<Usage>,
}

/// This run's file.
struct Log {
    path: PathBuf,
    file: File,
    synchronised: Instant,
    failure: Option<io::Error>,
}

/// The place of one answer, or of the pieces of one job.
pub struct Entry<'a> {
    ledger: &'a Ledger,
    key: Key,
    format_1: Option<u64>,
    is_answer: bool,
}

impl Ledger {
    /// Reads the folder, if there is one, and changes nothing. `None` if `goes_on` said false before the end.
    pub fn read(
        folder: &Path,
        request: &Request,
        shard: Option<Shard>,
        goes_on: &dyn Fn() -> bool,
    ) -> Result<Option<Ledger>, Error> {
        let saved = if folder.is_dir() { Saved::read(folder, request, goes_on)? } else { Saved::default() };
        let Request { name, family, options, .. } = request;
        let question = serde_json::json!({"name": name, "family": family.to_string(), "options": options});
        let header =
            lines::sealed(0, &serde_json::json!({"format": FORMAT, "question": question}).to_string());
        let usage =
            Usage { damaged_lines: saved.damaged, in_format_1: saved.in_format_1, ..Usage::default() };
        let (folder, log, usage) = (folder.into(), Mutex::default(), usage.into());
        Ok(goes_on().then_some(Ledger { shard, folder, header, saved, log, usage }))
    }

    /// Makes this run's file. From then on the folder is refused to any other request.
    pub fn claim(&self) -> Result<(), Error> {
        let log = Log::create(&self.folder, &self.header)
            .map_err(|cause| error!("cannot keep state in {}: {}", self.folder.display(), cause.kind()))?;
        *self.log.lock() = Some(log);
        Ok(())
    }

    /// Undoes a [`Ledger::claim`] under which nothing was kept.
    pub fn withdraw(&self) -> Result<(), Error> {
        let Some(Log { path, .. }) = self.log.lock().take() else { return Ok(()) };
        fs::remove_file(&path).map_err(|cause| error!("cannot remove {}: {}", path.display(), cause.kind()))
    }

    /// A finished answer is saved by its question alone, so it outlives any change of the cut.
    pub fn answer(&self, family: Key, question: &dyn Display) -> Entry<'_> {
        let key = Key::of(&format_args!("family {family}\nquestion {question}"));
        Entry { ledger: self, key, format_1: None, is_answer: true }
    }

    pub fn pieces(&self, family: Key, question: Question, cut: &dyn Display) -> Entry<'_> {
        let key = Key::of(&format_args!("family {family}\nquestion {}\ncut {cut}", question.text));
        let format_1 = (self.saved.in_format_1 > 0).then(question.format_1).flatten();
        Entry { ledger: self, key, format_1, is_answer: false }
    }

    pub fn usage(&self) -> Usage {
        *self.usage.lock()
    }

    pub fn close(&self) -> Result<(), Error> {
        let mut log = self.log.lock();
        let Some(log) = log.as_mut() else { return Ok(()) };
        log.failure.take().map_or_else(|| log.file.sync_data(), Err).map_err(|cause| {
            error!("cannot write to {}: {cause}", self.folder.display())
                .help("the pieces that are there are kept; make room, and run the same command again")
        })
    }
}

impl Entry<'_> {
    /// A saved result that `is_sound`.
    pub fn recall<T: DeserializeOwned>(
        &self,
        piece: usize,
        is_sound: impl Fn(&T, Format) -> bool,
    ) -> Option<T> {
        let keys = [(Format::Current, self.key.0)]
            .into_iter()
            .chain(self.format_1.map(|key| (Format::First, key.into())));
        let mut is_rejected = false;
        for (format, key) in keys {
            for text in self.ledger.saved.get(format, key, piece) {
                if let Some(result) = serde_json::from_str(text).ok().filter(|it| is_sound(it, format)) {
                    let mut usage = self.ledger.usage.lock();
                    *if self.is_answer { &mut usage.reused_answers } else { &mut usage.reused_pieces } += 1;
                    usage.reused_of_format_1 += usize::from(format == Format::First);
                    return Some(result);
                }
                is_rejected |= format == Format::Current;
            }
        }
        self.ledger.usage.lock().rejected += usize::from(is_rejected);
        None
    }

    /// False if the folder takes no more; [`Ledger::close`] then says why.
    pub fn keep(&self, piece: usize, result: &impl Serialize) -> bool {
        let result = serde_json::to_string(result).expect("a result is plain data");
        let line = lines::sealed(0, &format!("{} {piece} {result}", self.key));
        let mut log = self.ledger.log.lock();
        let Some(log) = log.as_mut() else { return true };
        if log.failure.is_none() && line.len() <= lines::LONGEST {
            log.failure = log.append(&line).err();
            let mut usage = self.ledger.usage.lock();
            *if self.is_answer { &mut usage.added_answers } else { &mut usage.added_pieces } += 1;
        }
        log.failure.is_none()
    }

    /// Whether a shard leaves a piece to another. Each run of as many pieces as shards is dealt from another
    /// start, so that no pattern in their sizes falls on one shard.
    pub fn leaves(&self, piece: usize, Shard { index, count }: Shard, steps: f64, is_coupled: bool) -> bool {
        let start = fastrand::Rng::with_seed(self.key.0 as u64 ^ (piece / count) as u64).u32(..) as usize;
        let is_anothers = (piece + start) % count != index;
        if is_anothers {
            let mut usage = self.ledger.usage.lock();
            usage.left_pieces += 1;
            usage.left_steps += steps;
            usage.left_coupled_pieces |= is_coupled;
        }
        is_anothers
    }
}

impl Log {
    /// The file gets its name only once its first line is on the disk. Over NFS, another machine could
    /// otherwise see the name without the line.
    fn create(folder: &Path, header: &str) -> io::Result<Log> {
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new()
            .prefix(".run-")
            .rand_bytes(12)
            .make_in(folder, |name| File::create_new(name))?;
        draft.write_all(header.as_bytes())?;
        draft.as_file().sync_all()?;
        let hidden = draft.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
        let path = folder.join(format!("{}.{EXTENSION}", hidden.trim_start_matches('.')));
        Ok(Log { file: draft.persist(&path)?, path, synchronised: Instant::now(), failure: None })
    }

    fn append(&mut self, line: &str) -> io::Result<()> {
        self.file.write_all(line.as_bytes())?;
        if self.synchronised.elapsed() > BETWEEN_SYNCS {
            self.file.sync_data()?;
            self.synchronised = Instant::now();
        }
        Ok(())
    }
}

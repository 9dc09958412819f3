//! The script that every job runs: this command again, without what is about Slurm.

use std::ffi::OsStr;
use std::path::Path;

use itertools::Itertools;

use crate::cli::Invocation;
use crate::error::{Error, error};

/// Its words are quoted for a shell.
pub struct Script {
    folder: String,
    command: String,
    shards: usize,
}

pub fn text(word: &(impl AsRef<OsStr> + ?Sized)) -> Result<&str, Error> {
    word.as_ref().to_str().ok_or_else(|| error!("--slurm needs paths and arguments in UTF-8"))
}

pub fn quoted(word: &str) -> String {
    let is_plain = |it: u8| {
        it.is_ascii_alphanumeric() || b"-_./,:%".contains(&it) || (it == b'=' && word.starts_with('-'))
    };
    if !word.is_empty() && word.bytes().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

impl Script {
    pub fn new(invocation: &Invocation, folder: &Path, shards: usize) -> Result<Script, Error> {
        let mut words: Vec<&str> = invocation.program.iter().map(text).try_collect()?;
        let mut rest = invocation.arguments.iter().take_while(|it| *it != "--");
        while let Some(word) = rest.next() {
            match text(word)? {
                "--slurm" => _ = rest.next(),
                flag if flag == "--dry-run" || flag.starts_with("--slurm=") => {}
                word => words.push(word),
            }
        }
        Ok(Script { folder: quoted(text(folder)?), command: words.into_iter().map(quoted).join(" "), shards })
    }

    /// sbatch reads `#SBATCH` only at the start of a line, and only before the first command, so no text of
    /// the user's can be one. With `exec`, Slurm's SIGTERM reaches codefam itself.
    pub fn with_comment(&self, comment: &str) -> String {
        let Script { folder, command, shards } = self;
        let comment = comment.lines().map(|line| format!("# {line}\n")).join("");
        format!(
            "#!/bin/sh
set -eu
{comment}cd {folder}
if [ \"$1\" = last ]; then
  exec {command}
fi
exec {command} --shard \"$(($1 + SLURM_ARRAY_TASK_ID))/{shards}\"
"
        )
    }

    pub fn last_command(&self) -> String {
        format!("cd {} && {}", self.folder, self.command)
    }

    pub fn by_hand(&self) -> String {
        let Script { command, shards, .. } = self;
        format!(
            "run each shard by hand, on any machines that share the folder, or all with GNU parallel:
  {command} --shard 1/{shards}
  seq {shards} | parallel -q {command} --shard {{}}/{shards}
and then, for the report:
  {command}"
        )
    }
}

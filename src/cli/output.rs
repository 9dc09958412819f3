//! Where results go. A file is written beside its place and then moved there, so it is never half there.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::arguments::Output;
use super::choices::FORMATS;
use crate::error::{Error, error};
use crate::report::{Format, Style};

impl Output {
    /// Checks the choices before any work is done.
    pub fn open(&self, formats: &[Format], inputs: &[&PathBuf]) -> Result<(Destination, Style), Error> {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let extension = extension.map(|it| it.to_string_lossy().to_lowercase());
        let implied = match extension.as_deref() {
            Some("json") => Format::Json,
            Some("csv") => Format::Csv,
            Some("tex") => Format::Latex,
            Some("html" | "htm") => Format::Html,
            Some("dot" | "gv") => Format::Dot,
            _ => Format::Text,
        };
        let format = self.format.unwrap_or(implied);
        if !formats.contains(&format) {
            let name = |format: &Format| {
                FORMATS.iter().find(|choice| choice.1 == *format).map_or("", |choice| choice.0)
            };
            let error = error!("this command has no {} format", name(&format));
            return Err(error.help(format!("--format can be {}", formats.iter().map(name).join(", "))));
        }
        let destination = Destination::new(self.output.as_deref(), inputs)?;
        let colour = destination.0.is_none()
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        Ok((destination, Style { format, full: self.full, colour }))
    }
}

/// A file, or standard output.
#[derive(Default)]
pub struct Destination(Option<PathBuf>);

fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    error!("cannot write {}: {}", path.display(), cause.kind())
}

/// A device or a pipe, which cannot be replaced.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// A new file beside `path`, with the permissions that `path` has or would get.
fn draft(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".codefam-").make_in(folder, |name| fs::File::create_new(name))?;
    match fs::metadata(path).map(|metadata| metadata.permissions()) {
        Ok(permissions) if permissions.readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        Ok(permissions) => draft.as_file().set_permissions(permissions)?,
        Err(_) => {}
    }
    Ok(draft)
}

impl Destination {
    pub fn new(path: Option<&Path>, inputs: &[&PathBuf]) -> Result<Destination, Error> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Destination(None)) };
        if path.is_dir() {
            return Err(cannot_write(path, &io::ErrorKind::IsADirectory.into()));
        } else if is_special(path) {
            return Ok(Destination(Some(path.into())));
        }
        // A link is followed, so that it stays a link.
        let target = fs::canonicalize(path).unwrap_or(path.into());
        if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
            return Err(error!("{} is the input, and would be lost", path.display())
                .help("give --output another name"));
        }
        draft(&target).map_err(|cause| cannot_write(path, &cause))?;
        Ok(Destination(Some(target)))
    }

    pub fn write_all(&self, text: &str) -> Result<(), Error> {
        self.stream(|out| out.write_all(text.as_bytes()))
    }

    /// A reader that has closed its pipe has had enough, and that is no error.
    pub fn stream(&self, write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> Result<(), Error> {
        let buffered = |out: &mut (dyn Write + Send)| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            write(&mut out).and_then(|()| out.flush())
        };
        let outcome = match &self.0 {
            None => buffered(&mut io::stdout()),
            Some(path) if is_special(path) => {
                fs::File::options().write(true).open(path).and_then(|mut file| buffered(&mut file))
            }
            Some(path) => draft(path).and_then(|mut draft| {
                buffered(draft.as_file_mut())?;
                draft.as_file().sync_all()?;
                draft.persist(path).map(drop).map_err(|failure| failure.error)
            }),
        };
        match outcome {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(cannot_write(self.0.as_deref().unwrap_or(Path::new("the output")), &cause))
            }
            _ => Ok(()),
        }
    }
}

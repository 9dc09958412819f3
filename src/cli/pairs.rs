//! The command `pairs`.

use std::io::{self, IsTerminal};

use super::runner::Runner;
use super::{Status, arguments};
use crate::analysis::pairs::ClosestPairs;
use crate::error::Error;
use crate::report::Format;

pub fn run(arguments: &arguments::Pairs) -> Result<Status, Error> {
    let job = &arguments.job;
    let (destination, style) = job.output.open(&[Format::Text, Format::Json], &job.input.files())?;
    let family = job.input.family_or_list(style.format)?;
    super::input::warn_of(family.doubts().filter(|_| style.format == Format::Text));
    let (pairs, runner) = (ClosestPairs::new(&family, arguments.method)?, Runner::start(&job.limits));
    if job.output.output.is_none() && io::stdout().is_terminal() {
        runner.hide_progress();
    }
    let (mut failure, mut stopped) = (None, None);
    let written = destination.stream(|out| {
        match runner.run(|budget| pairs.write(out, style.format == Format::Json, budget)) {
            Ok(listed) => listed.map(|stop| stopped = stop),
            // After an error the list replaces no file.
            Err(error) => Err(io::Error::other(failure.insert(error).clone())),
        }
    });
    failure.map_or(written, Err).map(|()| runner.ended(stopped))
}

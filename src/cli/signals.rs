//! Ctrl-C, a scheduler's SIGTERM and a closed terminal all ask for the partial report.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::register;

/// `timeout` signals the process and then its group. A person who presses Ctrl-C again takes longer.
const SAME_INTERRUPT: Duration = Duration::from_millis(250);

/// The flag that the first signal sets. A later Ctrl-C ends the process at once.
pub fn watch() -> Arc<AtomicBool> {
    let (cancel, interrupted) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    // Where a handler cannot be set, the signal still ends the process.
    for (signal, flag) in [(SIGINT, &cancel), (SIGTERM, &cancel), (SIGINT, &interrupted)] {
        let _ = register(signal, flag.clone());
    }

    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGXFSZ};
        let _ = (!is_ignored(SIGHUP)).then(|| register(SIGHUP, cancel.clone()));
        // A file that may not grow is then a failed write, which is reported.
        let _ = register(SIGXFSZ, Arc::default());
    }
    let count_interrupts = move || {
        let mut first = None;
        loop {
            std::thread::sleep(SAME_INTERRUPT / 10);
            if interrupted.swap(false, Relaxed)
                && first.get_or_insert_with(Instant::now).elapsed() > SAME_INTERRUPT
            {
                std::process::exit(super::Status::Partial as i32);
            }
        }
    };
    let _ = std::thread::Builder::new().stack_size(1 << 17).spawn(count_interrupts);
    cancel
}

/// `nohup` ignores the hang-up so that a run goes on. Linux lists the ignored signals, a bit for each.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or_else(
        || !std::io::IsTerminal::is_terminal(&std::io::stdout()),
        |bits| bits >> (signal - 1) & 1 == 1,
    )
}

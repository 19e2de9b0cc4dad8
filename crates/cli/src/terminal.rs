//! The standard streams, the threads and Ctrl-C.

use std::{
    io::Write,
    num::NonZero,
    path::Path,
    sync::{Arc, atomic::AtomicBool},
};

use anstyle::{AnsiColor, Style};
use netrel::{
    Limits, Options,
    bdd::Budget,
    io::{self, Loaded, ReadError, ReadOptions},
};
use netrel_commands::{Failure, FailureKind, Host, Notice, Words, printable};
use signal_hook::{consts::SIGINT, flag};

use crate::progress;

/// Answers go to standard output, and all else to standard error.
pub(crate) struct Terminal;

impl Words for Terminal {}

impl Host for Terminal {
    fn read(&self, file: &Path, options: ReadOptions) -> Result<Loaded, ReadError> {
        if file == Path::new("-") {
            io::read(std::io::stdin().lock(), &options.file_name("stdin"))
        } else {
            io::read_path(file, &options)
        }
    }

    /// Starts the threads, and from here on lets Ctrl-C end the work in good order.
    fn start(&self, limits: Limits, threads: Option<usize>) -> Result<Options, Failure> {
        let threads =
            threads.unwrap_or_else(|| default_threads(Budget::start(&limits).available_memory()));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global().map_err(|error| Failure {
            kind: FailureKind::Limit(None),
            message: format!("cannot start {threads} threads ({error}); lower --threads").into(),
        })?;

        // A second Ctrl-C ends the process at once.
        let interrupted = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, Arc::clone(&interrupted))?;
        flag::register(SIGINT, Arc::clone(&interrupted))?;
        Ok(Options::new().limits(progress::watch(limits.cancel(interrupted.into()))))
    }

    fn output(&self) -> Box<dyn Write + '_> {
        progress::clear();
        Box::new(std::io::stdout().lock())
    }

    fn notify(&self, notice: &Notice) {
        if notice.is_warning {
            say("warning", AnsiColor::Yellow, &notice.text);
        } else {
            say("note", AnsiColor::Cyan, &notice.text);
        }
    }

    fn request(&self) -> String {
        let words: Vec<_> =
            std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        // Only a zero byte cannot be quoted, and no argument holds one.
        format!("netrel {}", shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default())
    }
}

pub(crate) fn error(message: &str) {
    say("error", AnsiColor::Red, message);
}

fn say(kind: &str, colour: AnsiColor, message: &str) {
    progress::clear();
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{kind}:{style:#} {}", printable(message));
}

/// One for each core, or fewer if `ulimit -v` leaves no room for them beside the budget.
/// The system's allocator reserves address space for each thread, and thrashes if it cannot.
fn default_threads(memory: usize) -> usize {
    const RESERVED_PER_THREAD: u64 = 160 << 20;
    #[cfg(target_os = "linux")]
    let address_space = rlimit::Resource::AS.get_soft().unwrap_or(u64::MAX);
    #[cfg(not(target_os = "linux"))]
    let address_space = u64::MAX;
    let room = 1 + address_space.saturating_sub(memory as u64) / RESERVED_PER_THREAD;
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    usize::try_from(room).map_or(cores, |room| room.min(cores))
}

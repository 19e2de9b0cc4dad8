//! The flags that limit a command's memory, time and threads.

use std::{
    num::NonZero,
    sync::{Arc, atomic::AtomicBool},
    time::{Duration, Instant},
};

use netrel::{Limits, Options};
use signal_hook::{consts::SIGINT, flag};

use crate::{
    failure::{Failure, Result},
    progress,
};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitFlags {
    /// The most memory for states and diagrams, such as 512MiB or 16GB
    #[arg(long, value_name = "SIZE", default_value = "2GiB", value_parser = parse_bytes)]
    memory: usize,

    /// The longest time to work, such as 30s, 10m or 2h
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = parse_time)]
    time_limit: Duration,

    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl LimitFlags {
    /// Starts the threads, and from here on lets Ctrl-C end the work in good order.
    /// Call it once, after the input has been read.
    pub(crate) fn start(&self) -> Result<Options> {
        let threads = self.threads.map_or_else(|| default_threads(self.memory), usize::from);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
        pool.build_global().map_err(|error| {
            Failure::Limit(format!("cannot start {threads} threads ({error}); lower --threads"))
        })?;

        // A second Ctrl-C ends the process at once.
        let interrupted = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, Arc::clone(&interrupted))?;
        flag::register(SIGINT, Arc::clone(&interrupted))?;

        let limits = Limits::new().memory(self.memory).time(self.time_limit);
        Ok(Options::new().limits(progress::watch(limits.cancel(interrupted.into()))))
    }
}

/// The options for a later step of work that began at `start`.
pub(crate) fn time_left(options: &Options, start: Instant) -> Options {
    let limits = options.get_limits();
    options.clone().limits(limits.clone().time(limits.get_time().saturating_sub(start.elapsed())))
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

pub(crate) fn parse_bytes(text: &str) -> std::result::Result<usize, &'static str> {
    let bytes = parse_size::parse_size(text).map_err(|_| "give a size such as 512MiB or 16GB")?;
    Ok(usize::try_from(bytes).unwrap_or(usize::MAX))
}

/// A bare number is in seconds.
fn parse_time(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or("give a time such as 30s, 10m or 2h")
}

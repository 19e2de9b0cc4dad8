//! The flags that limit a command's memory, time and threads.

use std::time::{Duration, Instant};

use netrel::{Limits, Options};

use crate::{failure::Result, host::Session};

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
    /// Has the host start the work. Call it once, after the input has been read.
    pub(crate) fn start(&self, session: &Session<'_>) -> Result<Options> {
        let limits = Limits::new().memory(self.memory).time(self.time_limit);
        session.host.start(limits, self.threads.map(usize::from))
    }
}

/// The options for a later step of work that began at `start`.
pub(crate) fn time_left(options: &Options, start: Instant) -> Options {
    options.clone().limits(options.get_limits().clone().less_spent(start.elapsed()))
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

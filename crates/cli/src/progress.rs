//! The progress bar, which appears on a terminal once work has gone on for a while.

use std::{
    io::{IsTerminal, stderr},
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use netrel::{Limits, Progress};

const QUIET_TIME: Duration = Duration::from_millis(300);

/// There is one terminal, and whatever prints has to clear the bar first.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shows the progress of work that runs under the returned limits.
pub(crate) fn watch(limits: Limits) -> Limits {
    if !stderr().is_terminal() {
        return limits;
    }
    let start = Instant::now();
    limits.on_progress(move |progress| {
        if start.elapsed() >= QUIET_TIME {
            draw(progress, start);
        }
    })
}

fn draw(progress: &Progress, start: Instant) {
    let mut bar = bar();
    let bar = bar.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{elapsed:>3} {prefix:10} [{bar:16}] {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        ProgressBar::new(0).with_style(style).with_elapsed(start.elapsed())
    });
    bar.set_prefix(progress.stage());
    bar.set_length(progress.total().unwrap_or(usize::MAX) as u64);
    bar.set_position(progress.done() as u64);
    bar.set_message(match progress.bounds() {
        Some((low, high)) => format!("unreliability {}", netrel::Interval::spanning(low, high)),
        None if progress.states() > 0 => format!("{} states", progress.states()),
        None => String::new(),
    });
}

pub(crate) fn clear() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
    }
}

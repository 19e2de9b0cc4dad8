//! What a caller allows a computation, and what it hears back.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The memory and time that one call may use, a way to cancel it, and a way to watch it.
///
/// ```
/// use std::time::Duration;
/// use netrel_bdd::{Cancel, Limits};
///
/// let cancel = Cancel::new();
/// let limits = Limits::new()
///     .memory(64 << 20)
///     .time(Duration::from_secs(5))
///     .cancel(cancel.clone())
///     .on_progress(|progress| eprintln!("{progress}"));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Limits {
    pub(crate) memory: usize,
    pub(crate) time: Duration,
    /// The part of `time` that earlier calls have used.
    spent: Duration,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) observer: Option<Observer>,
}

impl Limits {
    /// The memory allowed unless [`memory`](Self::memory) is set: 2 GiB.
    pub const DEFAULT_MEMORY: usize = 2 << 30;
    /// The time allowed unless [`time`](Self::time) is set: one minute.
    pub const DEFAULT_TIME: Duration = Duration::from_mins(1);

    /// The default limits.
    pub fn new() -> Self {
        Self {
            memory: Self::DEFAULT_MEMORY,
            time: Self::DEFAULT_TIME,
            spent: Duration::ZERO,
            cancel: None,
            observer: None,
        }
    }

    /// The most bytes for states, tables and diagrams. The input, and working copies that are
    /// linear in its size, are not counted.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// The longest that a call may take, from its start. [`Duration::MAX`] lifts the limit.
    pub fn time(mut self, time: Duration) -> Self {
        (self.time, self.spent) = (time, Duration::ZERO);
        self
    }

    /// The limits for a later call, when earlier ones have `spent` some of the [`time`](Self::time).
    /// An error then names the whole time, which is what the user gave.
    pub fn less_spent(mut self, spent: Duration) -> Self {
        self.spent = self.spent.saturating_add(spent);
        self
    }

    /// Stops the work soon after [`Cancel::cancel`] is called on any clone of `cancel`.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = Some(cancel);
        self
    }

    /// Calls `observer` when the work begins, and then up to twenty times a second.
    pub fn on_progress(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// The [`time`](Self::time) allowed, for sharing it out among several calls.
    pub fn get_time(&self) -> Duration {
        self.time.saturating_sub(self.spent)
    }

    /// The [`memory`](Self::memory) that is set.
    pub fn get_memory(&self) -> usize {
        self.memory
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("memory", &self.memory)
            .field("time", &self.time)
            .field("spent", &self.spent)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}

/// A switch that stops work from another thread or a signal handler. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this switch to stop. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A switch that is thrown by setting the flag, as signal handlers do.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// How far a computation has got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub(crate) stage: &'static str,
    pub(crate) done: usize,
    pub(crate) total: Option<usize>,
    pub(crate) states: usize,
    pub(crate) bounds: Option<(f64, f64)>,
}

impl Progress {
    /// What is being done, in a word or two for people. The wording may change.
    pub fn stage(&self) -> &'static str {
        self.stage
    }

    /// The steps of this stage that are finished.
    pub fn done(&self) -> usize {
        self.done
    }

    /// The steps that this stage has, where that is known.
    pub fn total(&self) -> Option<usize> {
        self.total
    }

    /// The states or nodes now held.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The best bounds so far on the probability of failure, where the work keeps any.
    pub fn bounds(&self) -> Option<(f64, f64)> {
        self.bounds
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, step {}", self.stage, self.done)?;
        if let Some(total) = self.total {
            write!(f, " of {total}")?;
        }
        if self.states > 1 {
            write!(f, ", holding {} states", self.states)?;
        }
        Ok(())
    }
}

/// The limit that stopped a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// More memory was needed than this budget in bytes, or than the system would give.
    Memory(usize),
    /// This much time had passed.
    Time(Duration),
    /// The caller cancelled it.
    Cancelled,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Memory(bytes) if bytes > 0 && bytes.is_multiple_of(1 << 20) => {
                write!(f, "memory ran out (the budget is {} MiB)", bytes >> 20)
            }
            Self::Memory(bytes) => write!(f, "memory ran out (the budget is {bytes} bytes)"),
            Self::Time(time) => write!(f, "the time limit of {time:?} was reached"),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

/// A limit stopped the work before it had an answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{limit} while {progress}")]
pub struct LimitError {
    pub(crate) limit: Limit,
    pub(crate) progress: Progress,
}

impl LimitError {
    /// The limit that was reached.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// How far the work had got.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }
}

//! Holding running work to its limits.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use crate::{Cancel, Limit, LimitError, Limits, Progress};

const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// [`Limits`] with the clock running. Clones share one clock and one pool of memory.
///
/// ```
/// use netrel_bdd::{Budget, Limits};
///
/// let budget = Budget::start(&Limits::new().memory(1024));
/// let (mut lease, mut items) = (budget.lease(), Vec::<u64>::new());
/// assert!(lease.reserve(&mut items, 100).is_ok());
/// assert!(lease.reserve(&mut items, 1000).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    account: Arc<Account>,
    start: Instant,
}

#[derive(Debug)]
struct Account {
    limits: Limits,
    leased: AtomicUsize,
    status: Mutex<Status>,
}

#[derive(Debug)]
struct Status {
    progress: Progress,
    last_report: Option<Instant>,
}

impl Budget {
    /// Starts the clock.
    pub fn start(limits: &Limits) -> Self {
        let progress =
            Progress { stage: "starting", done: 0, total: None, states: 0, bounds: None };
        let account = Arc::new(Account {
            limits: limits.clone(),
            leased: AtomicUsize::new(0),
            status: Mutex::new(Status { progress, last_report: None }),
        });
        Self { account, start: Instant::now() }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The same memory and cancellation, with a clock of its own that now shows `elapsed`.
    pub(crate) fn resumed(&self, elapsed: Duration) -> Self {
        Self { start: Instant::now().checked_sub(elapsed).unwrap_or(self.start), ..self.clone() }
    }

    /// Confirms that the work may go on. It reads the clock, so call it once in a while.
    ///
    /// # Errors
    /// If the time is up or the work was cancelled.
    pub fn check(&self) -> Result<(), LimitError> {
        let limits = &self.account.limits;
        if limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(self.stop(Limit::Cancelled))
        } else if self.start.elapsed() >= limits.get_time() {
            Err(self.stop(Limit::Time(limits.time)))
        } else {
            Ok(())
        }
    }

    /// Records how far the work is, tells the observer if that is due, and then
    /// [`check`](Self::check)s. `stage` completes "while ...", as in "sweeping".
    ///
    /// # Errors
    /// As `check`.
    pub fn report(
        &self,
        stage: &'static str,
        done: usize,
        total: Option<usize>,
        states: usize,
    ) -> Result<(), LimitError> {
        let mut status = self.status();
        status.progress = Progress { stage, done, total, states, ..status.progress };
        let due =
            self.account.limits.observer.as_ref().filter(|_| {
                status.last_report.is_none_or(|last| last.elapsed() >= REPORT_INTERVAL)
            });
        if due.is_some() {
            status.last_report = Some(Instant::now());
        }
        let progress = status.progress;
        drop(status);
        if let Some(observer) = due {
            observer(&progress);
        }
        self.check()
    }

    /// Records bounds on the probability of failure, for later reports to carry.
    pub fn set_bounds(&self, low: f64, high: f64) {
        self.status().progress.bounds = Some((low, high));
    }

    /// An empty claim on the memory, to be grown before each large allocation.
    pub fn lease(&self) -> Lease {
        Lease { budget: self.clone(), bytes: 0 }
    }

    /// The bytes that no lease holds.
    pub fn available_memory(&self) -> usize {
        self.account.limits.memory.saturating_sub(self.account.leased.load(Relaxed))
    }

    /// The error for an allocation that the budget or the system refused.
    pub fn out_of_memory(&self) -> LimitError {
        self.stop(Limit::Memory(self.account.limits.memory))
    }

    fn stop(&self, limit: Limit) -> LimitError {
        LimitError { limit, progress: self.status().progress }
    }

    fn status(&self) -> MutexGuard<'_, Status> {
        self.account.status.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A claim on part of a [`Budget`]'s memory, given back when it is dropped.
#[derive(Debug)]
pub struct Lease {
    budget: Budget,
    bytes: usize,
}

impl Lease {
    /// The bytes claimed.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Raises or lowers the claim to `bytes`.
    ///
    /// # Errors
    /// If the budget does not have that much. The claim is then unchanged.
    #[inline]
    pub fn resize(&mut self, bytes: usize) -> Result<(), LimitError> {
        let account = &self.budget.account;
        if bytes != self.bytes {
            account
                .leased
                .fetch_update(Relaxed, Relaxed, |leased| {
                    let total = (leased - self.bytes).checked_add(bytes)?;
                    (total <= account.limits.memory).then_some(total)
                })
                .map_err(|_| self.budget.out_of_memory())?;
            self.bytes = bytes;
        }
        Ok(())
    }

    /// Makes room in `items` for `additional` more, and adds what that takes to the claim.
    ///
    /// # Errors
    /// If the budget or the system does not have that much.
    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, additional: usize) -> Result<(), LimitError> {
        if items.capacity() - items.len() >= additional {
            Ok(())
        } else {
            self.grow(items, additional)
        }
    }

    /// Appends `item`, making room as [`reserve`](Self::reserve) does.
    ///
    /// # Errors
    /// As `reserve`.
    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), LimitError> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    /// A vector of `len` copies of `item`, added to the claim.
    ///
    /// # Errors
    /// As [`reserve`](Self::reserve).
    pub fn filled<T: Clone>(&mut self, len: usize, item: T) -> Result<Vec<T>, LimitError> {
        let mut items = Vec::new();
        self.reserve(&mut items, len)?;
        items.resize(len, item);
        Ok(items)
    }

    /// Frees a vector that this lease made room in, and takes it off the claim.
    pub fn release<T>(&mut self, items: Vec<T>) {
        let freed = (items.capacity() * size_of::<T>()).min(self.bytes);
        drop(items);
        self.bytes -= freed;
        self.budget.account.leased.fetch_sub(freed, Relaxed);
    }

    pub(crate) fn out_of_memory(&self) -> LimitError {
        self.budget.out_of_memory()
    }

    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, additional: usize) -> Result<(), LimitError> {
        // Growing by half, not doubling, leaves less of the budget claimed but unused.
        let (old, before) = (items.capacity(), self.bytes);
        let capacity = items.len().saturating_add(additional).max(old + old / 2).max(16);
        self.resize(before.saturating_add((capacity - old).saturating_mul(size_of::<T>())))?;
        if items.try_reserve_exact(capacity - items.len()).is_err() {
            self.resize(before)?;
            return Err(self.budget.out_of_memory());
        }
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.budget.account.leased.fetch_sub(self.bytes, Relaxed);
    }
}

//! Running work on other threads, while the calling one lets go of the interpreter and listens for Ctrl-C.

use std::{
    any::Any,
    num::NonZero,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        LazyLock, Mutex, MutexGuard, PoisonError,
        mpsc::{self, RecvTimeoutError},
    },
    time::Duration,
};

use netrel::Cancel;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{InternalError, LimitError};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(40);
const STACK_BYTES: usize = 8 << 20;

/// The pools that no call is using, each with the process that started it. A call has a pool to
/// itself, so that it never waits behind another.
///
/// It is only locked by a thread that holds the interpreter, and so never during a `fork`.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));

fn idle(_holder: Python<'_>) -> MutexGuard<'static, Vec<(u32, ThreadPool)>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take_pool(py: Python<'_>, threads: usize) -> PyResult<ThreadPool> {
    while let Some((process, pool)) = idle(py).pop() {
        if process != std::process::id() {
            // A forked child has its parent's pools but not their threads, nor sound locks on them.
            std::mem::forget(pool);
        } else if pool.current_num_threads() == threads {
            return Ok(pool);
        }
    }
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().map_err(|error| {
        LimitError::new_err(format!("cannot start {threads} threads ({error}); lower threads"))
    })
}

/// If a signal's handler raises, the work is cancelled and left to end by itself.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    let (pool, cancel) = (take_pool(py, threads.unwrap_or(*CORES))?, Cancel::new());
    let (sender, mut receiver) = mpsc::sync_channel(1);
    let own_cancel = cancel.clone();
    pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(own_cancel))))));
    loop {
        let inbox = &mut receiver;
        match py.detach(move || inbox.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(outcome) => {
                idle(py).push((std::process::id(), pool));
                return outcome.map_err(|panic| internal_error(&*panic));
            }
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.cancel())?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(internal_error(&"the work was lost"));
            }
        }
    }
}

/// For work that is sure to end within milliseconds, where waking another thread would double the time.
pub(crate) fn run_here<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(Cancel) -> T + Send,
) -> PyResult<T> {
    thread_local! {
        // As the only thread of a pool, this one never starts rayon's global pool, which a fork would break.
        static OWN_POOL: Option<ThreadPool> = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    }
    let outcome =
        py.detach(|| OWN_POOL.with(|_| catch_unwind(AssertUnwindSafe(|| work(Cancel::new())))));
    outcome.map_err(|panic| internal_error(&*panic))
}

fn internal_error(panic: &(dyn Any + Send)) -> PyErr {
    let cause =
        panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    InternalError::new_err(format!(
        "netrel has a fault, and gave no answer: {}",
        cause.unwrap_or("a panic")
    ))
}

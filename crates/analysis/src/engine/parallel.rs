//! Independent tasks that draw on one memory budget.

use netrel_bdd::Budget;
use rayon::prelude::*;

/// With less memory than this to spare, whether tasks fit would depend on how they overlap in time.
const ROOM: usize = 64 << 20;

/// Does the tasks side by side, unless memory is short. The results keep their order.
pub(crate) fn map_all<T: Sync, U: Send, E: Send>(
    tasks: &[T],
    budget: &Budget,
    work: impl Fn(&T) -> Result<U, E> + Send + Sync,
) -> Result<Vec<U>, E> {
    if tasks.len() > 1 && budget.available_memory() >= ROOM {
        tasks.par_iter().map(work).collect()
    } else {
        tasks.iter().map(work).collect()
    }
}

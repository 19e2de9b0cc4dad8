//! Probability on its way to another state, sorted by the shard that holds that state.

use std::mem;

use super::{
    State,
    prefetch::{Lookahead, prefetch, prefetch_for_later},
    table::moved,
};
use crate::{Budget, Lease, LimitError};

/// The most letters on a page.
const PAGE: usize = 128;

/// Letters: states, each with the probability that it gains.
pub(super) type Page<S> = Vec<(S, f64)>;

/// One thread's pages for one shard, in the order they were written.
#[derive(Clone, Default)]
pub(super) struct PageQueue<S> {
    full: Vec<Page<S>>,
    open: Page<S>,
}

impl<S> PageQueue<S> {
    pub(super) fn take_pages(&mut self) -> impl Iterator<Item = Page<S>> {
        let open = mem::take(&mut self.open);
        self.full.drain(..).chain((!open.is_empty()).then_some(open))
    }
}

/// One thread's outgoing post.
pub(super) struct Outbox<S> {
    pub(super) queues: Vec<PageQueue<S>>,
    /// The page read last is written first, while it is still in the cache.
    blank: Vec<Page<S>>,
    pages: Lease,
    /// What the states in `queues` own on the heap.
    pub(super) heap: Lease,
}

impl<S: State> Outbox<S> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { queues: Vec::new(), blank: Vec::new(), pages: budget.lease(), heap: budget.lease() }
    }

    /// Makes an outbox that has no post ready for another number of shards.
    pub(super) fn readdress(&mut self, shards: usize) {
        self.queues.resize_with(shards, PageQueue::default);
    }

    /// Posts those of `states` that have these numbers, each with its share.
    #[expect(clippy::inline_always, reason = "it has to share its caller's processor features")]
    #[inline(always)]
    pub(super) fn post(
        &mut self,
        states: &mut [S],
        numbers: &[u8],
        share: impl Fn(usize) -> f64,
        ahead: &mut Lookahead,
    ) -> Result<(), LimitError> {
        let lines = ahead.lines(numbers.len());
        let numbers = numbers.iter().map(|&number| usize::from(number));
        let owned: usize =
            numbers.clone().filter_map(|number| states.get(number)).map(S::heap_bytes).sum();
        self.heap.resize(self.heap.bytes() + owned)?;
        let Self { queues, blank, pages, .. } = self;
        let queues = queues.as_mut_slice();
        let shards = queues.len();
        for (number, line) in numbers.zip(lines) {
            prefetch_for_later(line);
            let (state, share) = (&mut states[number], share(number));
            let queue = &mut queues[shard_of(state, shards)];
            let letter = (moved(state), share);
            if queue.open.len() == queue.open.capacity() {
                turn_page(queue, blank, pages, letter)?;
            } else {
                prefetch(queue.open.as_ptr().wrapping_add(queue.open.len() + 4));
                queue.open.push(letter);
            }
        }
        Ok(())
    }

    pub(super) fn recycle(&mut self, mut page: Page<S>) {
        page.clear();
        self.blank.push(page);
    }
}

#[cold]
fn turn_page<S>(
    queue: &mut PageQueue<S>,
    blank: &mut Vec<Page<S>>,
    pages: &mut Lease,
    letter: (S, f64),
) -> Result<(), LimitError> {
    let mut page = blank.pop().unwrap_or_default();
    pages.reserve(&mut page, PAGE)?;
    page.push(letter);
    let full = mem::replace(&mut queue.open, page);
    queue.full.extend((!full.is_empty()).then_some(full));
    Ok(())
}

/// Tables index by the hash's low bits, so shards, which number a power of two, go by its high bits.
#[inline]
pub(super) fn shard_of(state: &impl State, shards: usize) -> usize {
    if shards == 1 { 0 } else { (state.hash() >> (64 - shards.trailing_zeros())) as usize }
}

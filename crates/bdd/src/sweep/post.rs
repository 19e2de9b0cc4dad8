//! Probability on its way to another state, sorted by the shard that holds that state.

use std::mem;

use super::{State, prefetch::prefetch, table::moved};
use crate::{Budget, Lease, LimitError};

/// The most letters on a page.
pub(super) const PAGE: usize = 128;

/// Letters: states, each with the probability that it gains.
pub(super) type Page<S> = Vec<(S, f64)>;

/// One thread's pages for one shard, in the order they were written.
#[derive(Clone, Default)]
pub(super) struct PageQueue<S> {
    full: Vec<Page<S>>,
    open: Page<S>,
}

impl<S> PageQueue<S> {
    pub(super) fn len(&self) -> usize {
        self.full.len() * PAGE + self.open.len()
    }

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
    pub(super) fn new(shards: usize, budget: &Budget) -> Self {
        Self {
            queues: vec![PageQueue::default(); shards],
            blank: Vec::new(),
            pages: budget.lease(),
            heap: budget.lease(),
        }
    }

    /// Posts those of `states` that have these numbers, each with its share.
    #[expect(clippy::inline_always, reason = "it has to share its caller's processor features")]
    #[inline(always)]
    pub(super) fn post(
        &mut self,
        states: &mut [S],
        numbers: impl Iterator<Item = usize> + Clone,
        share: impl Fn(usize) -> f64,
    ) -> Result<(), LimitError> {
        let owned: usize = numbers.clone().map(|number| states[number].heap_bytes()).sum();
        self.heap.resize(self.heap.bytes() + owned)?;
        let Self { queues, blank, pages, .. } = self;
        let queues = queues.as_mut_slice();
        for number in numbers {
            let (state, share) = (&mut states[number], share(number));
            let queue =
                &mut queues[if queues.len() == 1 { 0 } else { shard_of(state, queues.len()) }];
            if queue.open.len() == queue.open.capacity() {
                turn_page(queue, blank, pages)?;
            }
            prefetch(queue.open.as_ptr().wrapping_add(queue.open.len() + 4));
            queue.open.push((moved(state), share));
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
) -> Result<(), LimitError> {
    let mut page = blank.pop().unwrap_or_default();
    pages.reserve(&mut page, PAGE)?;
    let full = mem::replace(&mut queue.open, page);
    queue.full.extend((!full.is_empty()).then_some(full));
    Ok(())
}

/// Tables index by the hash's low bits, so shards go by its high bits.
#[inline]
fn shard_of(state: &impl State, shards: usize) -> usize {
    (((state.hash() >> 32) * shards as u64) >> 32) as usize
}

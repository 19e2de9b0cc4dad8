//! Asking the processor for memory before it is needed.

use std::{mem, ops::Range, ptr};

/// A hint only, which does nothing on other processors. The address need not be valid.
#[inline]
pub(super) fn prefetch<T>(address: *const T) {
    fetch(address.cast(), true);
}

/// The same, but it leaves the nearest cache to the work in hand.
#[inline]
pub(super) fn prefetch_for_later(address: *const u8) {
    fetch(address, false);
}

#[inline]
fn fetch(address: *const u8, is_urgent: bool) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    #[expect(unsafe_code, reason = "the standard library has no stable prefetch")]
    // SAFETY: a prefetch neither reads nor faults, and the `cfg` above ensures its feature.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        if is_urgent {
            _mm_prefetch::<_MM_HINT_T0>(address.cast());
        } else {
            _mm_prefetch::<_MM_HINT_T1>(address.cast());
        }
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
    let _ = (address, is_urgent);
}

const CACHE_LINE: usize = 64;

/// Memory that will be needed next, to be fetched a line at a time while other work goes on.
#[derive(Default)]
pub(super) struct Lookahead {
    /// Addresses, which are never read through.
    ranges: [Range<usize>; 3],
}

impl Lookahead {
    pub(super) fn over<A, B, C>(a: &[A], b: &[B], c: &[C]) -> Self {
        fn addresses<T>(items: &[T]) -> Range<usize> {
            items.as_ptr().addr()..items.as_ptr_range().end.addr()
        }
        Self { ranges: [addresses(a), addresses(b), addresses(c)] }
    }

    /// The addresses of `count` more lines. Once there are no more, it repeats one.
    #[inline]
    pub(super) fn lines(&mut self, count: usize) -> impl Iterator<Item = *const u8> + use<> {
        let (start, stride) = match self.ranges.iter_mut().find(|range| range.start < range.end) {
            Some(range) => {
                (mem::replace(range, range.start + count * CACHE_LINE..range.end).start, CACHE_LINE)
            }
            None => (ptr::from_ref(self).addr(), 0),
        };
        (0..count).map(move |line| ptr::without_provenance(start + line * stride))
    }

    /// Fetches all that is left, at once.
    pub(super) fn finish(self) {
        for range in self.ranges {
            range
                .step_by(CACHE_LINE)
                .for_each(|line| prefetch_for_later(ptr::without_provenance(line)));
        }
    }
}

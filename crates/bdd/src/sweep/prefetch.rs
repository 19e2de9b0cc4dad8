//! Asking the processor for memory before it is needed.

/// A hint only, which does nothing on other processors. The address need not be valid.
#[inline]
pub(super) fn prefetch<T>(address: *const T) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    #[expect(unsafe_code, reason = "the standard library has no stable prefetch")]
    // SAFETY: a prefetch neither reads nor faults, and the `cfg` above ensures its feature.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
    let _ = address;
}

pub(super) fn prefetch_all<T>(items: &[T]) {
    const CACHE_LINE: usize = 64;
    let start = items.as_ptr().cast::<u8>();
    (0..size_of_val(items))
        .step_by(CACHE_LINE)
        .for_each(|offset| prefetch(start.wrapping_add(offset)));
}

//! The loops over the cells of a row, in stores that several threads write to at once.
//!
//! No product is fused with a sum, and sums have a fixed number of lanes, so every width of vector
//! gives the same bits.
#![expect(unsafe_code, reason = "threads add to some cells of a matrix while they read others")]

use std::marker::PhantomData;

use super::program::Fate;

/// The terms that a sum keeps apart.
const LANES: usize = 8;

/// Masses that tasks share.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    start: *mut f64,
    len: usize,
    _borrow: PhantomData<&'a mut [f64]>,
}

// SAFETY: only `apply` touches the masses, and its callers keep threads off each other's cells.
unsafe impl Sync for Cells<'_> {}

impl<'a> Cells<'a> {
    pub(super) fn new(masses: &'a mut [f64]) -> Self {
        Self { start: masses.as_mut_ptr(), len: masses.len(), _borrow: PhantomData }
    }

    /// # Panics
    /// If that is not a part of these.
    pub(super) fn part(self, start: usize, len: usize) -> Self {
        assert!(start + len <= self.len);
        Self { start: self.start.wrapping_add(start), len, ..self }
    }
}

/// The columns of a block, which are known to lie inside rows of some lengths.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    /// With none, they are the first `reach[0]`.
    pairs: Option<&'a [[u32; 2]]>,
    reach: [usize; 2],
}

impl<'a> Columns<'a> {
    pub(super) fn first(count: usize) -> Self {
        Self { pairs: None, reach: [count; 2] }
    }

    pub(super) fn listed(pairs: &'a [[u32; 2]]) -> Self {
        let last =
            pairs.iter().fold([0; 2], |last, own| [last[0].max(own[0]), last[1].max(own[1])]);
        Self { pairs: Some(pairs), reach: last.map(|own| own as usize + 1) }
    }
}

/// The part of a block that lies in one row.
#[derive(Clone, Copy)]
pub(super) struct Stroke<'a> {
    pub(super) fate: Fate,
    pub(super) from: Cells<'a>,
    pub(super) to: Cells<'a>,
    pub(super) columns: Columns<'a>,
}

/// Carries out strokes with the `weight` of their branch, and returns the mass that fails and that
/// which succeeds, without that weight.
///
/// # Safety
/// While it runs, no other thread may touch a cell that these write to, or write to one that they read.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) unsafe fn apply<'a, Strokes: Iterator<Item = Stroke<'a>>>(
    strokes: Strokes,
    weight: f64,
) -> [f64; 2] {
    let mut settled = [0.0; 2];
    for stroke in strokes {
        let Stroke { from, to, columns, .. } = stroke;
        assert!(columns.reach[0] <= from.len && columns.reach[1] <= to.len);
        // SAFETY: the columns lie inside both rows, and the caller answers for the threads.
        unsafe { run(stroke, weight, &mut settled[usize::from(stroke.fate == Fate::Succeeds)]) };
    }
    settled
}

#[expect(clippy::inline_always, reason = "it has to get the vectors of its caller")]
#[inline(always)]
unsafe fn run(stroke: Stroke<'_>, weight: f64, settled: &mut f64) {
    let (from, to, count) = (stroke.from.start, stroke.to.start, stroke.columns.reach[0]);
    let mut sums = [0.0; LANES];
    // SAFETY: as `apply`, which has checked every offset.
    unsafe {
        match (stroke.fate, stroke.columns.pairs) {
            (Fate::Moves, None) => (0..count).for_each(|at| *to.add(at) += weight * *from.add(at)),
            (Fate::Stays, None) => (0..count).for_each(|at| *to.add(at) += weight * *to.add(at)),
            (Fate::Moves | Fate::Stays, Some(pairs)) => {
                for &[source, target] in pairs {
                    *to.add(target as usize) += weight * *from.add(source as usize);
                }
            }
            (Fate::Vacates, None) => {
                (0..count).for_each(|at| *to.add(at) += from.add(at).replace(0.0));
            }
            (Fate::Vacates, Some(pairs)) => {
                for &[source, target] in pairs {
                    *to.add(target as usize) += from.add(source as usize).replace(0.0);
                }
            }
            (_, None) => {
                let (chunks, rest) = std::slice::from_raw_parts(from, count).as_chunks::<LANES>();
                for chunk in chunks {
                    sums = std::array::from_fn(|lane| sums[lane] + chunk[lane]);
                }
                sums.iter_mut().zip(rest).for_each(|(sum, mass)| *sum += mass);
            }
            (_, Some(pairs)) => {
                for chunk in pairs.chunks(LANES) {
                    sums.iter_mut()
                        .zip(chunk)
                        .for_each(|(sum, pair)| *sum += *from.add(pair[0] as usize));
                }
            }
        }
    }
    if stroke.fate < Fate::Stays {
        *settled += sums.iter().sum::<f64>();
    }
}

/// Fills some `rows`, of `width` cells and from the row `first` on, with `scale` times the columns of
/// `source`, whose own rows have `source_width`. What that lacks is 0.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn transpose(
    source: &[f64],
    source_width: usize,
    rows: &mut [f64],
    width: usize,
    first: usize,
    scale: f64,
) {
    let count = (rows.len() / width).min(source_width.saturating_sub(first));
    let (filled, blank) = rows.split_at_mut(count * width);
    blank.fill(0.0);
    if count == 0 {
        return;
    }
    let height = source.len() / source_width;
    // Eight rows of the source at a time fill a cache line of each row here.
    let bands = source.chunks_exact(LANES * source_width);
    let (done, rest) = (bands.len() * LANES, bands.remainder());
    for (band, cells) in bands.enumerate() {
        let lines: [&[f64]; LANES] =
            std::array::from_fn(|line| &cells[line * source_width + first..][..count]);
        for (column, row) in filled.chunks_exact_mut(width).enumerate() {
            row[band * LANES..][..LANES].copy_from_slice(&lines.map(|line| scale * line[column]));
        }
    }
    for (column, row) in filled.chunks_exact_mut(width).enumerate() {
        row[done..height]
            .iter_mut()
            .zip(rest.chunks_exact(source_width))
            .for_each(|(cell, line)| *cell = scale * line[first + column]);
        row[height..].fill(0.0);
    }
}

//! Carrying out a program on matrices of masses.
//!
//! The branch of an edge that changes nothing is a factor of every mass, so it is kept apart as a
//! *scale*, and the other branch is weighted by the ratio of the two. Failure and success are summed
//! apart, so neither is found as 1 less the other.

use memmap2::MmapMut;
use netrel_bdd::{Budget, LimitError, Odds};
use netrel_graph::{Component, Probability};
use rayon::prelude::*;

use super::{
    kernels::{self, Cells, Columns, Stroke},
    program::{Block, Fate, Map, Program, Stage},
};

/// The scale is multiplied in before it would fall below this, so no mass over it can overflow.
const LEAST_SCALE: f64 = 1e-280;
/// A task has about this many cells, and work of fewer than two is not shared. It is the same for
/// any number of threads, and so are the sums.
const TASK_CELLS: u64 = 1 << 15;
/// A smaller store is used up sooner than a large page is cleared.
#[cfg(target_os = "linux")]
const LARGE_STORE: usize = 1 << 20;
/// The rows that one task transposes into.
const TASK_ROWS: usize = 32;

/// Where the matrices of a stage lie in its store.
struct Matrices {
    rows: usize,
    /// By class: the first cell, the first row, and the cells of a row. One more entry ends them.
    all: Vec<[usize; 3]>,
}

impl Matrices {
    fn of(stage: &Stage) -> Self {
        let (mut all, mut start, mut first_row) = (Vec::new(), 0, 0);
        for size in stage.sizes.iter().chain([&[0; 2]]) {
            let [height, width] = [stage.rows, 1 - stage.rows].map(|side| size[side] as usize);
            all.push([start, first_row, width]);
            (start, first_row) = (start + height * width, first_row + height);
        }
        Self { rows: stage.rows, all }
    }

    fn len(&self) -> usize {
        self.all[self.all.len() - 1][0]
    }

    fn row<'a>(&self, cells: Cells<'a>, class: u32, row: u32) -> Cells<'a> {
        let [start, _, width] = self.all[class as usize];
        cells.part(start + row as usize * width, width)
    }
}

impl Program {
    /// The least chance, of working or of failing, that a variable may have. Its inverse still fits a float.
    pub(crate) const LEAST_CHANCE: f64 = 1e-305;

    /// The chances that the terminals are connected, and that they are not.
    pub(crate) fn run(
        &self,
        chance: impl Fn(Component) -> Probability,
        budget: &Budget,
    ) -> Result<Odds, LimitError> {
        let (bytes, mut lease) =
            (self.stores.map(|cells| cells.max(1) as usize * size_of::<f64>()), budget.lease());
        lease.resize(bytes[0] + bytes[1])?;
        let [mut first, mut second] = [store(bytes[0], budget)?, store(bytes[1], budget)?];
        let (mut masses, mut spare): (&mut [f64], &mut [f64]) =
            (bytemuck::cast_slice_mut(&mut first), bytemuck::cast_slice_mut(&mut second));
        masses[0] = 1.0;
        let (mut matrices, mut scale, mut done) = (Matrices::of(&self.stages[0]), 1.0, 0);
        let mut settled = [0.0; 2];
        let mut settle = |sums: [f64; 2], weight: f64| {
            settled.iter_mut().zip(sums).for_each(|(all, sum)| *all += sum * weight);
        };
        for (index, stage) in self.stages.iter().enumerate() {
            if index > 0 {
                let next = Matrices::of(stage);
                let fresh = &mut spare[..next.len()];
                if let Some(blocks) = &stage.departure {
                    let (closing, moving) =
                        blocks.split_at(blocks.partition_point(|own| own.fate != Fate::Moves));
                    each_part(fresh, |part| part.fill(0.0));
                    settle(self.apply(closing, (&matrices, masses), None, 0.0), scale);
                    self.apply(moving, (&matrices, masses), Some((&next, fresh)), scale);
                    done += blocks.iter().map(Block::cells).sum::<u64>();
                } else {
                    transpose((&matrices, masses), (&next, fresh), scale);
                }
                std::mem::swap(&mut masses, &mut spare);
                (matrices, scale, done) = (next, 1.0, done + stage.cells());
            }
            for decision in &stage.decisions {
                budget.report(
                    "sweeping",
                    done as usize,
                    Some(self.cells as usize),
                    matrices.len(),
                )?;
                let own = decision.variable.map_or(Probability::ONE, &chance);
                let [same, other] =
                    if decision.changes_if_up { [own.q(), own.p()] } else { [own.p(), own.q()] };
                if scale * same < LEAST_SCALE {
                    each_part(&mut masses[..matrices.len()], |part| {
                        for mass in part {
                            *mass *= scale;
                        }
                    });
                    scale = 1.0;
                }
                let sums = self.apply(&decision.blocks, (&matrices, masses), None, other / same);
                settle(sums.map(|sum| sum * scale), other);
                (scale, done) =
                    (scale * same, done + decision.blocks.iter().map(Block::cells).sum::<u64>());
            }
        }
        Ok(Odds { q: settled[0], p: settled[1] })
    }

    fn pairs(&self, map: Map) -> Option<&[[u32; 2]]> {
        map.list.map(|list| &self.lists[list as usize][..map.len as usize])
    }

    /// Applies blocks in place, or into `other` matrices. Returns the mass that fails, and that which succeeds.
    #[expect(unsafe_code, reason = "it is here that tasks are kept off each other's cells")]
    fn apply(
        &self,
        blocks: &[Block],
        (matrices, masses): (&Matrices, &mut [f64]),
        other: Option<(&Matrices, &mut [f64])>,
        weight: f64,
    ) -> [f64; 2] {
        let from = (matrices, Cells::new(masses));
        let to = other.map_or(from, |(matrices, masses)| (matrices, Cells::new(masses)));
        let side = from.0.rows;
        let columns = |block: &Block| {
            let map = block.maps[1 - side];
            self.pairs(map).map_or(Columns::first(map.len as usize), Columns::listed)
        };
        let columns: Vec<_> = blocks.iter().map(columns).collect();
        let rows = blocks.iter().zip(0..).flat_map(|(block, index): (_, u32)| {
            let pairs = self.pairs(block.maps[side]);
            (0..block.maps[side].len)
                .map(move |row| (index, pairs.map_or([row; 2], |all| all[row as usize])))
        });
        let stroke = |(index, [source, target]): (u32, [u32; 2])| {
            let Block { fate, from: old, to: new, .. } = blocks[index as usize];
            Stroke {
                fate,
                from: from.0.row(from.1, old, source),
                to: to.0.row(to.1, new, target),
                columns: columns[index as usize],
            }
        };
        if blocks.iter().map(Block::cells).sum::<u64>() < 2 * TASK_CELLS {
            // SAFETY: there is one thread.
            return unsafe { kernels::apply(rows.map(stroke), weight) };
        }
        // Each row then takes all that comes to it while it is in the cache, in the blocks' order.
        let target = |&(index, [_, row]): &(u32, [u32; 2])| {
            to.0.all[blocks[index as usize].to as usize][1] + row as usize
        };
        let rows = sorted_by(rows.collect(), to.0.all[to.0.all.len() - 1][1], target);
        let (mut tasks, mut start, mut cells) = (Vec::new(), 0, 0);
        for (place, own) in rows.iter().enumerate() {
            cells += u64::from(blocks[own.0 as usize].maps[1 - side].len);
            if rows
                .get(place + 1)
                .is_none_or(|next| cells >= TASK_CELLS && target(next) != target(own))
            {
                tasks.push(&rows[start..=place]);
                (start, cells) = (place + 1, 0);
            }
        }
        // SAFETY: all strokes into one row are in one task. Those that read from another row read
        // cells that move. Each such cell is in one stroke only, and no stroke adds to it.
        let sums = tasks
            .par_iter()
            .map(|task| unsafe { kernels::apply(task.iter().copied().map(stroke), weight) });
        sums.collect::<Vec<_>>()
            .into_iter()
            .fold([0.0; 2], |all, own| [all[0] + own[0], all[1] + own[1]])
    }
}

/// Zeros. Large pages spare the system most of its faults, and the processor most of its look-ups.
fn store(bytes: usize, budget: &Budget) -> Result<MmapMut, LimitError> {
    let store = MmapMut::map_anon(bytes).map_err(|_| budget.out_of_memory())?;
    #[cfg(target_os = "linux")]
    if bytes >= LARGE_STORE {
        let _ = store.advise(memmap2::Advice::HugePage);
    }
    Ok(store)
}

/// A stable sort, by keys below `count`.
fn sorted_by<T: Copy>(items: Vec<T>, count: usize, key: impl Fn(&T) -> usize) -> Vec<T> {
    let (mut starts, mut sorted) = (vec![0; count + 1], items.clone());
    for own in &items {
        starts[key(own) + 1] += 1;
    }
    (0..count).for_each(|index| starts[index + 1] += starts[index]);
    for item in items {
        let start = &mut starts[key(&item)];
        sorted[*start] = item;
        *start += 1;
    }
    sorted
}

fn each_part(masses: &mut [f64], change: impl Fn(&mut [f64]) + Send + Sync) {
    if masses.len() as u64 <= 2 * TASK_CELLS {
        change(masses);
    } else {
        masses.par_chunks_mut(TASK_CELLS as usize).for_each(change);
    }
}

fn transpose(
    (old, masses): (&Matrices, &[f64]),
    (new, fresh): (&Matrices, &mut [f64]),
    scale: f64,
) {
    let (is_small, mut rest, mut tasks) = (fresh.len() as u64 <= 2 * TASK_CELLS, fresh, Vec::new());
    for (class, [[start, _, width], [end, ..]]) in new.all.array_windows().copied().enumerate() {
        let source = old
            .all
            .get(class..class + 2)
            .map_or((&[][..], 0), |own| (&masses[own[0][0]..own[1][0]], own[0][2]));
        let matrix = rest.split_off_mut(..end - start).unwrap_or_default();
        tasks.extend(
            matrix
                .chunks_mut(TASK_ROWS * width)
                .enumerate()
                .map(|(band, rows)| (source, rows, width, band * TASK_ROWS)),
        );
    }
    let fill = |((source, source_width), rows, width, first)| {
        kernels::transpose(source, source_width, rows, width, first, scale);
    };
    if is_small { tasks.into_iter().for_each(fill) } else { tasks.into_par_iter().for_each(fill) }
}

//! A diagram's pass up as straight-line code over a few reused registers.
//!
//! A node's value is dead once its last parent has read it. Reusing its register keeps a pass
//! within the processor's cache, which is what lets wide vector lanes pay off.

use std::ops::Range;

use multiversion::multiversion;
use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::{Component, NetworkError, Probability};
use wide::f64x2;

use super::{FAILED, Layered, WORKING};

/// The scenarios that one pass evaluates side by side.
pub(crate) const LANES: usize = 8;
/// Below this, a side is the smaller one whatever the rounding.
const CLEARLY_SMALLER: f64 = 0.499;

/// The registers that a node writes and reads. The sinks keep their indices as registers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// It may be one of `from`.
    pub(crate) to: u32,
    /// The values with the component down, and up.
    pub(crate) from: [u32; 2],
}

/// One side, success or failure, of several scenarios: a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Line([f64; LANES]);

/// The registers of passes over several scenarios.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lanes {
    registers: Vec<Line>,
    /// Whether the last scenarios mostly failed. It decides only which pass is tried first.
    success_is_rare: bool,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) diagram: Layered,
    /// One for each node.
    steps: Vec<Step>,
    pub(crate) register_count: usize,
    _memory: Lease,
}

impl Program {
    pub(crate) fn new(diagram: Layered, budget: &Budget) -> Result<Self, LimitError> {
        let (mut memory, mut scratch, nodes) = (budget.lease(), budget.lease(), &diagram.nodes);
        let mut last_reader = scratch.filled(nodes.len(), 0)?;
        for (index, node) in nodes.iter().enumerate() {
            for child in node.next {
                last_reader[child as usize] = index as u32;
            }
        }
        let (mut steps, mut vacant, mut register_count) = (Vec::new(), Vec::new(), 2);
        memory.reserve(&mut steps, nodes.len())?;
        steps.extend([0, 1].map(|sink| Step { to: sink, from: [sink; 2] }));
        for (index, node) in nodes.iter().enumerate().skip(2) {
            let from = node.next.map(|child| steps[child as usize].to);
            for (child, register) in node.next.into_iter().zip(from) {
                if child > WORKING && last_reader[child as usize] == index as u32 {
                    scratch.push(&mut vacant, register)?;
                }
            }
            let to = vacant.pop().unwrap_or(register_count);
            register_count = register_count.max(to + 1);
            steps.push(Step { to, from });
        }
        Ok(Self { diagram, steps, register_count: register_count as usize, _memory: memory })
    }

    /// Each level's component and steps, from the sinks up.
    #[inline]
    pub(crate) fn levels(&self) -> impl Iterator<Item = (Component, &[Step])> {
        self.some_levels(0..self.diagram.levels.len())
    }

    #[inline]
    pub(super) fn some_levels(
        &self,
        levels: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (Component, &[Step])> {
        self.diagram.levels[levels]
            .iter()
            .map(|level| (level.component, &self.steps[level.nodes.clone()]))
    }

    /// The register that ends up with the root's value.
    pub(crate) fn result(&self) -> usize {
        self.steps[self.diagram.root as usize].to as usize
    }

    /// Makes room for a pass, and gives the sinks their values.
    pub(super) fn reset(&self, registers: &mut Vec<f64x2>) {
        registers.resize(self.register_count, f64x2::ZERO);
        (registers[0], registers[1]) = ([0.0, 1.0].into(), [1.0, 0.0].into());
    }

    /// The result of one scenario.
    pub(crate) fn run(
        &self,
        registers: &mut Vec<f64x2>,
        chance: impl Fn(Component) -> Probability,
    ) -> Result<Probability, NetworkError> {
        self.reset(registers);
        for (component, steps) in self.levels() {
            run_steps(steps, chance(component), registers);
        }
        let [p, q] = registers[self.result()].to_array();
        from_smaller_side(p, q)
    }

    /// The memory that [`run_lanes`](Self::run_lanes) takes.
    pub(crate) fn lane_bytes(&self) -> usize {
        self.register_count * size_of::<Line>()
    }

    /// Appends each scenario's result, with the bits that [`run`](Self::run) gives it.
    ///
    /// Only the smaller side is needed, so like scenarios take one pass for each [`LANES`] of them.
    pub(crate) fn run_lanes<S>(
        &self,
        lanes: &mut Lanes,
        scenarios: &[S],
        chance: impl Fn(&S, Component) -> Probability,
        results: &mut Vec<Probability>,
    ) -> Result<(), NetworkError> {
        lanes.registers.resize(self.register_count, Line::default());
        for group in scenarios.chunks(LANES) {
            let mut side = |sink| self.run_side(&mut lanes.registers, sink, group, &chance);
            let order = if lanes.success_is_rare { [WORKING, FAILED] } else { [FAILED, WORKING] };
            let first = side(order[0]);
            let is_smaller = first[..group.len()].iter().all(|&value| value < CLEARLY_SMALLER);
            let second = if is_smaller { [1.0; LANES] } else { side(order[1]) };
            let (p, q) = if lanes.success_is_rare { (first, second) } else { (second, first) };
            for lane in 0..group.len() {
                results.push(from_smaller_side(p[lane], q[lane])?);
            }
            lanes.success_is_rare = p[0] < q[0];
        }
        Ok(())
    }

    /// Each scenario's chance of ending in `sink`.
    fn run_side<S>(
        &self,
        registers: &mut [Line],
        sink: u32,
        group: &[S],
        chance: impl Fn(&S, Component) -> Probability,
    ) -> [f64; LANES] {
        registers[..2].fill(Line::default());
        registers[sink as usize] = Line([1.0; LANES]);
        for (component, steps) in self.levels() {
            let (mut p, mut q) = (Line::default(), Line::default());
            for (lane, scenario) in group.iter().enumerate() {
                let chance = chance(scenario, component);
                (p.0[lane], q.0[lane]) = (chance.p(), chance.q());
            }
            run_level(steps, p, q, registers);
        }
        registers[self.result()].0
    }
}

/// One level of one scenario, on both sides at once.
#[inline]
pub(super) fn run_steps(steps: &[Step], chance: Probability, registers: &mut [f64x2]) {
    let (p, q) = (f64x2::splat(chance.p()), f64x2::splat(chance.q()));
    for &Step { to, from: [down, up] } in steps {
        registers[to as usize] = p * registers[up as usize] + q * registers[down as usize];
    }
}

/// The larger side follows from the smaller without loss.
pub(super) fn from_smaller_side(p: f64, q: f64) -> Result<Probability, NetworkError> {
    if q <= p { Probability::from_q(q) } else { Probability::from_p(p) }
}

/// Plain arrays, because the compiler widens them for each target, as it cannot `wide`'s types.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn run_level(steps: &[Step], p: Line, q: Line, registers: &mut [Line]) {
    for &Step { to, from: [down, up] } in steps {
        let (Line(down), Line(up)) = (registers[down as usize], registers[up as usize]);
        registers[to as usize] = Line(std::array::from_fn(|i| p.0[i] * up[i] + q.0[i] * down[i]));
    }
}

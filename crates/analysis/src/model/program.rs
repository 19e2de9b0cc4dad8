//! A circuit's pass up as straight-line code over a few reused registers.
//!
//! A gate's value is dead once its last parent has read it. Reusing its register keeps a pass
//! within the processor's cache, which is what lets wide vector lanes pay off.

use multiversion::multiversion;
use netrel_bdd::{Budget, Lease, LimitError, Odds};
use netrel_graph::{Component, Probability};
use wide::f64x2;

use super::{Circuit, WORKING};

/// The scenarios that one pass evaluates side by side.
pub(crate) const LANES: usize = 8;

/// The registers that a gate writes and reads. The sinks keep their indices as registers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// Never one of `from`.
    pub(crate) to: u32,
    /// The values with the component down, and up.
    pub(crate) from: [u32; 2],
}

/// The register of a pass over several scenarios.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes {
    p: [f64; LANES],
    q: [f64; LANES],
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) circuit: Circuit,
    /// One for each gate.
    steps: Vec<Step>,
    pub(crate) register_count: usize,
    _memory: Lease,
}

impl Program {
    pub(crate) fn new(circuit: Circuit, budget: &Budget) -> Result<Self, LimitError> {
        let (mut memory, mut scratch, gates) = (budget.lease(), budget.lease(), &circuit.gates);
        let mut last_reader = scratch.filled(gates.len(), 0)?;
        for (index, gate) in gates.iter().enumerate() {
            for child in gate.next {
                last_reader[child as usize] = index as u32;
            }
        }
        let (mut steps, mut vacant, mut register_count) = (Vec::new(), Vec::new(), 2);
        memory.reserve(&mut steps, gates.len())?;
        steps.extend([0, 1].map(|sink| Step { to: sink, from: [sink; 2] }));
        for (index, gate) in gates.iter().enumerate().skip(2) {
            let to = vacant.pop().unwrap_or(register_count);
            register_count = register_count.max(to + 1);
            let from = gate.next.map(|child| steps[child as usize].to);
            for (child, register) in gate.next.into_iter().zip(from) {
                if child > WORKING && last_reader[child as usize] == index as u32 {
                    scratch.push(&mut vacant, register)?;
                }
            }
            steps.push(Step { to, from });
        }
        Ok(Self { circuit, steps, register_count: register_count as usize, _memory: memory })
    }

    /// Each level's component and steps, from the sinks up.
    #[inline]
    pub(crate) fn levels(&self) -> impl Iterator<Item = (Component, &[Step])> {
        self.circuit.levels.iter().map(|level| (level.component, &self.steps[level.gates.clone()]))
    }

    /// The register that ends up with the root's value.
    pub(crate) fn result(&self) -> usize {
        self.steps[self.circuit.root as usize].to as usize
    }

    /// The odds of one scenario.
    pub(super) fn run(
        &self,
        registers: &mut Vec<f64x2>,
        chance: impl Fn(Component) -> Probability,
    ) -> Odds {
        registers.resize(self.register_count, f64x2::ZERO);
        let registers = registers.as_mut_slice();
        (registers[0], registers[1]) = ([0.0, 1.0].into(), [1.0, 0.0].into());
        for (component, steps) in self.levels() {
            let chance = chance(component);
            let (p, q) = (f64x2::splat(chance.p()), f64x2::splat(chance.q()));
            for &Step { to, from: [down, up] } in steps {
                registers[to as usize] = p * registers[up as usize] + q * registers[down as usize];
            }
        }
        let [p, q] = registers[self.result()].to_array();
        Odds { p, q }
    }

    /// The odds of up to [`LANES`] scenarios, each with the bits that [`run`](Self::run) gives it.
    pub(crate) fn run_lanes<S>(
        &self,
        registers: &mut Vec<Lanes>,
        scenarios: &[S],
        chance: impl Fn(&S, Component) -> Probability,
    ) -> impl Iterator<Item = Odds> {
        registers.resize(self.register_count, Lanes::default());
        registers[0] = Lanes { p: [0.0; LANES], q: [1.0; LANES] };
        registers[1] = Lanes { p: [1.0; LANES], q: [0.0; LANES] };
        for (component, steps) in self.levels() {
            let mut weights = Lanes::default();
            for (lane, scenario) in scenarios.iter().enumerate() {
                let chance = chance(scenario, component);
                (weights.p[lane], weights.q[lane]) = (chance.p(), chance.q());
            }
            run_level(steps, &weights, registers);
        }
        let Lanes { p, q } = registers[self.result()];
        p.into_iter().zip(q).map(|(p, q)| Odds { p, q }).take(scenarios.len())
    }
}

/// Plain arrays, because the compiler widens them for each target, as it cannot `wide`'s types.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn run_level(steps: &[Step], weights: &Lanes, registers: &mut [Lanes]) {
    let Lanes { p, q } = *weights;
    for &Step { to, from: [down, up] } in steps {
        let (down, up) = (&registers[down as usize], &registers[up as usize]);
        let mut mixed = Lanes::default();
        for lane in 0..LANES {
            mixed.p[lane] = p[lane] * up.p[lane] + q[lane] * down.p[lane];
            mixed.q[lane] = p[lane] * up.q[lane] + q[lane] * down.q[lane];
        }
        registers[to as usize] = mixed;
    }
}

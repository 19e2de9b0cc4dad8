//! The reliability polynomial.

use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::{Component, Network, VertexId};
use num_bigint::BigUint;

use crate::engine::risks::{refuse_devices, refuse_risks};
use crate::{
    AnalysisError, Approach, Options,
    engine::{
        compiled::{Program, Step, WORKING},
        count::{Count, bytes_of},
        plan,
        rewriting::Rewriting,
    },
};

/// The clock is read after work on about this many bytes.
const CHECK_BYTES: usize = 1 << 24;

/// The working states of a network, counted by how many edges are up.
///
/// If each of `m` edges works with probability `p`, the reliability is the sum over `i` of
/// `counts()[i] * p^i * (1 - p)^(m - i)`.
#[derive(Clone, Debug, Eq)]
pub struct Polynomial {
    counts: Vec<Count>,
    approach: Approach,
}

/// Polynomials with the same counts are equal, however they were found.
impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.counts == other.counts
    }
}

impl Polynomial {
    /// For each `i` from 0 to the number of edges, the working states with exactly `i` edges up.
    pub fn counts(&self) -> &[Count] {
        &self.counts
    }

    /// The number of working states.
    pub fn total(&self) -> Count {
        Count(self.counts.iter().map(|count| &count.0).sum())
    }

    /// How the answer was reached. It is always exact.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

/// The reliability polynomial in exact integers, over all edges and with perfect vertices.
///
/// It needs no probabilities. It compiles a diagram, and then adds one list of big integers for
/// each node. It reads the options' limits, order, root and simplification.
///
/// ```
/// use netrel_analysis::{Count, Options, polynomial};
///
/// let triangle = netrel_graph::generate::ring(3)?;
/// let answer = polynomial(&triangle, &triangle.all_vertices(), &Options::new())?;
/// assert_eq!(answer.counts(), [0, 0, 3, 1].map(Count::from));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an option is out of range,
/// or a limit is reached.
pub fn polynomial(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
) -> Result<Polynomial, AnalysisError> {
    let budget = options.start();
    let is_edge = |component| matches!(component, Component::Edge(_));
    refuse_risks(network, "the polynomial cannot allow for shared risks")?;
    refuse_devices(network, "the polynomial")?;
    let rewriting = Rewriting::between(network, terminals)?;
    let (diagram, approach) = plan::layered(&rewriting, &is_edge, options, &budget)?;
    let mut by_failures = count(&Program::new(diagram, &budget)?, network.edge_count(), &budget)?;
    by_failures.resize(network.edge_count() + 1, BigUint::ZERO);
    Ok(Polynomial { counts: by_failures.into_iter().rev().map(Count).collect(), approach })
}

/// The working states of the lowest `edges` levels, by how many of those edges are down.
///
/// Counting failures keeps the lists short: a network survives only so many.
#[derive(Clone, Default)]
struct Tally {
    counts: Vec<BigUint>,
    edges: usize,
    /// The most memory that the counts have taken.
    bytes: usize,
}

struct Counter<'a> {
    registers: Vec<Tally>,
    /// The last list to be overwritten, whose allocations the next one reuses.
    spare: Vec<BigUint>,
    memory: Lease,
    unchecked_bytes: usize,
    budget: &'a Budget,
}

fn count(program: &Program, edges: usize, budget: &Budget) -> Result<Vec<BigUint>, LimitError> {
    let mut memory = budget.lease();
    let mut registers = memory.filled(program.register_count, Tally::default())?;
    registers[WORKING as usize].counts.push(1u8.into());
    let mut counter = Counter { registers, spare: Vec::new(), memory, unchecked_bytes: 0, budget };
    for (below, (_, steps)) in program.levels().enumerate() {
        budget.report("counting", below, Some(program.diagram.levels.len()), steps.len())?;
        steps.iter().try_for_each(|&step| counter.decide(step, below))?;
    }
    counter.widen(program.result(), edges)?;
    Ok(counter.registers.swap_remove(program.result()).counts)
}

impl Counter<'_> {
    fn decide(&mut self, step: Step, below: usize) -> Result<(), LimitError> {
        let [down, up, to] = [step.from[0], step.from[1], step.to].map(|index| index as usize);
        self.widen(down, below)?;
        self.widen(up, below)?;
        let mut counts = std::mem::take(&mut self.spare);
        counts.clone_from(&self.registers[up].counts);
        let shifted = &self.registers[down].counts;
        if shifted.len() >= counts.len() {
            counts.resize(shifted.len() + 1, BigUint::ZERO);
        }
        for (count, term) in counts[1..].iter_mut().zip(shifted) {
            *count += term;
        }
        self.spare = std::mem::replace(&mut self.registers[to].counts, counts);
        self.registers[to].edges = below + 1;
        self.account(to)
    }

    /// Takes in edges that make no difference, until there are `edges`. Later readers are on
    /// higher levels, so this can be done in place.
    fn widen(&mut self, register: usize, edges: usize) -> Result<(), LimitError> {
        while let Tally { counts, edges: covered, .. } = &mut self.registers[register]
            && *covered < edges
            && !counts.is_empty()
        {
            *covered += 1;
            counts.push(BigUint::ZERO);
            for failures in (1..counts.len()).rev() {
                let (fewer, rest) = counts.split_at_mut(failures);
                rest[0] += &fewer[failures - 1];
            }
            self.account(register)?;
        }
        Ok(())
    }

    /// Holds a register that has just been written to the memory and time limits.
    fn account(&mut self, register: usize) -> Result<(), LimitError> {
        let tally = &mut self.registers[register];
        let bytes = tally.counts.iter().map(|count| bytes_of(count.bits())).sum();
        if bytes > tally.bytes {
            self.memory.resize(self.memory.bytes() + bytes - tally.bytes)?;
            tally.bytes = bytes;
        }
        self.unchecked_bytes += bytes;
        if self.unchecked_bytes > CHECK_BYTES {
            self.unchecked_bytes = 0;
            self.budget.check()?;
        }
        Ok(())
    }
}

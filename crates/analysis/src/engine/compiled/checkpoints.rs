//! Evaluating a program again after one component has changed.
//!
//! The result is linear in the registers at any point of the program. So the program is cut into
//! segments, and each cut keeps both its registers and what each of them weighs in the result.
//! A change within one segment then takes that segment and one dot product.

use std::ops::Range;

use netrel_graph::{Component, NetworkError, Probability};
use wide::f64x2;

use super::{
    ByComponent,
    program::{Program, from_smaller_side, run_steps},
};

const MOST_SEGMENTS: usize = 32;
/// Shorter segments would spend more on copying registers than they save.
const NODES_PER_REGISTER: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Checkpoints {
    /// The levels of each segment, from the sinks up.
    segments: Vec<Range<usize>>,
    segment_of: ByComponent<Option<u8>>,
    /// Before each segment, and after the last. Those up to `fresh_below` are up to date.
    registers: Vec<Vec<f64x2>>,
    fresh_below: usize,
    /// At the same points. Those from `fresh_above` on are up to date.
    weights: Vec<Vec<f64>>,
    fresh_above: usize,
    scratch: Vec<f64x2>,
}

impl Checkpoints {
    pub(crate) fn new(program: &Program, chances: &ByComponent<Probability>) -> Self {
        let (nodes, width) = (program.diagram.nodes.len(), program.register_count);
        let (least, mut segments) =
            (nodes.div_ceil(MOST_SEGMENTS).max(NODES_PER_REGISTER * width), Vec::new());
        let (mut segment_of, mut start, mut size) = (chances.map(|_, _| None), 0, 0);
        for (place, level) in program.diagram.levels.iter().enumerate() {
            segment_of[level.component] = Some(segments.len() as u8);
            size += level.nodes.len();
            if size >= least {
                segments.push(start..place + 1);
                (start, size) = (place + 1, 0);
            }
        }
        segments.push(start..program.diagram.levels.len());
        let (last, mut scratch) = (segments.len(), Vec::new());
        program.reset(&mut scratch);
        let (registers, mut weights) =
            (vec![scratch.clone(); last + 1], vec![vec![0.0; width]; last + 1]);
        weights[last][program.result()] = 1.0;
        Self {
            segments,
            segment_of,
            registers,
            fresh_below: 0,
            weights,
            fresh_above: last,
            scratch,
        }
    }

    /// Notes that a component's chance has changed.
    pub(crate) fn invalidate(&mut self, component: Component) {
        if let Some(segment) = self.segment_of[component].map(usize::from) {
            self.fresh_below = self.fresh_below.min(segment);
            self.fresh_above = self.fresh_above.max(segment + 1);
        }
    }

    /// The result by `chances`, except that one component has another chance.
    pub(crate) fn evaluate_if(
        &mut self,
        program: &Program,
        chances: &ByComponent<Probability>,
        (changed, chance): (Component, Probability),
    ) -> Result<Probability, NetworkError> {
        let last = self.segments.len() - 1;
        let segment = self.segment_of[changed].map_or(self.fresh_below.min(last), usize::from);
        self.refresh_registers(program, chances, segment);
        for above in (segment + 1..self.fresh_above).rev() {
            let (earlier, later) = self.weights.split_at_mut(above + 1);
            let weights = &mut earlier[above];
            weights.copy_from_slice(&later[0]);
            for (component, steps) in program.some_levels(self.segments[above].clone()).rev() {
                let (p, q) = (chances[component].p(), chances[component].q());
                for step in steps.iter().rev() {
                    let weight = std::mem::take(&mut weights[step.to as usize]);
                    weights[step.from[0] as usize] += q * weight;
                    weights[step.from[1] as usize] += p * weight;
                }
            }
        }
        self.fresh_above = self.fresh_above.min(segment + 1);

        self.scratch.copy_from_slice(&self.registers[segment]);
        for (component, steps) in program.some_levels(self.segments[segment].clone()) {
            run_steps(
                steps,
                if component == changed { chance } else { chances[component] },
                &mut self.scratch,
            );
        }
        weighted_sum(&self.scratch, &self.weights[segment + 1])
    }

    /// The result by `chances`. For one question, going on with the registers is several times
    /// cheaper than bringing the weights down to meet them.
    pub(crate) fn evaluate(
        &mut self,
        program: &Program,
        chances: &ByComponent<Probability>,
    ) -> Result<Probability, NetworkError> {
        self.refresh_registers(program, chances, self.fresh_above);
        weighted_sum(&self.registers[self.fresh_above], &self.weights[self.fresh_above])
    }

    fn refresh_registers(
        &mut self,
        program: &Program,
        chances: &ByComponent<Probability>,
        point: usize,
    ) {
        if self.fresh_below < point {
            self.scratch.copy_from_slice(&self.registers[self.fresh_below]);
        }
        // One set of registers does all the work, so that it stays in the cache.
        for below in self.fresh_below..point {
            for (component, steps) in program.some_levels(self.segments[below].clone()) {
                run_steps(steps, chances[component], &mut self.scratch);
            }
            self.registers[below + 1].copy_from_slice(&self.scratch);
        }
        self.fresh_below = self.fresh_below.max(point);
    }
}

fn weighted_sum(registers: &[f64x2], weights: &[f64]) -> Result<Probability, NetworkError> {
    let terms = registers.iter().zip(weights);
    let [p, q] = terms.fold(f64x2::ZERO, |sum, (&value, &weight)| sum + value * weight).to_array();
    from_smaller_side(p, q)
}

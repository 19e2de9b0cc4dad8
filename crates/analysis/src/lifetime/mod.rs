//! Reliability over time, and the mean time to failure.

mod quadrature;

use std::cell::Cell;

use netrel_bdd::Budget;
use netrel_graph::{Lifetime, Network, Probability, VertexId};
use rayon::prelude::*;

use crate::engine::risks::{refuse_devices, refuse_risks};
use crate::{
    AnalysisError, Approach, Options,
    engine::{
        by_component::ByComponent,
        compiled::{LANES, Lanes, Program},
        enclosure::SMALLEST_ACCURATE,
        plan,
    },
};

/// The error allowed to the coarser of the quadrature's two rules. The finer is far closer.
const TOLERANCE: f64 = 1e-10;
/// At this cumulative hazard, the chance of survival is 0 as a float.
const FATAL_HAZARD: f64 = 750.0;
/// Times this far below a lower bound on the mean, as a logarithm, add less than 1e-13 to it.
const HEAD_START: f64 = 30.0;
/// The logarithms of the times that floats can hold, with room for sums.
const LOG_TIMES: [f64; 2] = [-745.0, 705.0];
/// The logarithm of a unit of time in which the shortest lives are ordinary numbers.
const SMALL_LOG_UNIT: f64 = -200.0;

/// How long a network lasts without repair, as [`lifetime`] finds it.
#[derive(Clone, Debug)]
pub struct Survival {
    mttf: f64,
    points: Vec<(f64, Probability)>,
    underflow: bool,
    approach: Approach,
}

/// Answers with the same figures are equal, however they were found.
impl PartialEq for Survival {
    fn eq(&self, other: &Self) -> bool {
        (self.mttf, &self.points, self.underflow) == (other.mttf, &other.points, other.underflow)
    }
}

impl Survival {
    /// The mean time to failure, accurate to 1e-9 of itself. It is infinite if components that
    /// never fail connect the terminals, and 0 if nothing does.
    pub fn mttf(&self) -> f64 {
        self.mttf
    }

    /// Each time that was asked for, with the reliability `p` and the unreliability `q` at it.
    pub fn points(&self) -> &[(f64, Probability)] {
        &self.points
    }

    /// Whether a reliability or an unreliability is above 0 but below 1e-300. It is then given
    /// as 0, and every 0 at a time after 0 is such a value.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// How the answer was reached. It is always exact.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

/// The chance that `terminals` are still connected at each of `times`, and the mean time until
/// they are not.
///
/// Every component works at time 0 and fails for good by its [`Lifetime`]. Vertices without one
/// never fail, and probabilities are ignored. It compiles a diagram and evaluates it a few hundred
/// times, in vector lanes and threads. It reads the options' limits, order, root and simplification.
///
/// ```
/// use netrel_analysis::{Options, lifetime};
/// use netrel_graph::{Lifetime, Network};
///
/// let mut pair = Network::from_edges([("s", "t"), ("s", "t")])?;
/// pair.fill_edge_lifetimes(Lifetime::exponential(0.001)?);
/// let answer = lifetime(&pair, &pair.all_vertices(), &[1e-6], &Options::new())?;
/// assert!((answer.mttf() - 1500.0).abs() < 1e-6);
/// assert!((answer.points()[0].1.q() / 1e-18 - 1.0).abs() < 1e-6);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an edge has no lifetime, a time is
/// negative or not finite, a component can outlast the range of a float, an option is out of range,
/// or a limit is reached.
pub fn lifetime(
    network: &Network,
    terminals: &[VertexId],
    times: &[f64],
    options: &Options,
) -> Result<Survival, AnalysisError> {
    if let Some(time) = times.iter().find(|time| !(0.0..f64::INFINITY).contains(time)) {
        return Err(AnalysisError::invalid("a time", time, "a finite number, 0 or more"));
    }
    refuse_devices(network, "lifetimes")?;
    let (budget, hazards) = (options.start(), hazards(network)?);
    refuse_risks(network, "lifetimes cannot allow for shared risks")?;
    let (diagram, approach) = plan::layered(
        network,
        terminals,
        &|c| hazards.get(c).flatten().is_some(),
        options,
        &budget,
    )?;
    let curve = Curve { program: Program::new(diagram, &budget)?, hazards, budget };
    let log_times: Vec<_> = times.iter().map(|time| time.ln()).collect();
    let mut points: Vec<_> = times.iter().copied().zip(curve.at(&log_times)?).collect();
    let diagram = &curve.program.diagram;
    let uncertain = diagram.works(|_| true) && !diagram.works(|_| false);
    let underflow = uncertain && flush_underflows(&mut points);
    Ok(Survival { mttf: curve.mean()?, points, underflow, approach })
}

/// Clears the values that are too small to have digits, and says whether there were any.
/// The network must be able both to work and to fail, so that after time 0 neither chance is 0.
fn flush_underflows(points: &mut [(f64, Probability)]) -> bool {
    let mut any = false;
    for (time, value) in points {
        if *time > 0.0 && value.p().min(value.q()) < SMALLEST_ACCURATE {
            *value = if value.p() < value.q() { Probability::ZERO } else { Probability::ONE };
            any = true;
        }
    }
    any
}

/// A finite lifetime in log time, where no ratio of a time to a scale can overflow.
#[derive(Clone, Copy, PartialEq)]
struct Hazard {
    log_scale: f64,
    shape: f64,
}

impl Hazard {
    fn of(lifetime: Lifetime) -> Option<Self> {
        let log_scale = lifetime.scale().ln();
        log_scale.is_finite().then_some(Self { log_scale, shape: lifetime.shape() })
    }

    fn survival(self, log_time: f64) -> Probability {
        let hazard = (self.shape * (log_time - self.log_scale)).exp();
        Probability::from_ratio((-hazard).exp(), -(-hazard).exp_m1()).unwrap_or(Probability::ZERO)
    }

    /// The log time at which the cumulative hazard is `hazard`.
    fn reaches(self, hazard: f64) -> f64 {
        self.log_scale + hazard.ln() / self.shape
    }
}

/// A time, with the last survival that was worked out for it: components often share a lifetime,
/// and on a narrow network the exponentials would cost far more than the pass.
struct Moment {
    log_time: f64,
    last: Cell<(Option<Hazard>, Probability)>,
}

impl Moment {
    fn new(log_time: f64) -> Self {
        Self { log_time, last: Cell::new((None, Probability::ONE)) }
    }

    fn survival(&self, hazard: Option<Hazard>) -> Probability {
        if self.last.get().0 != hazard {
            let survival = hazard.map_or(Probability::ONE, |hazard| hazard.survival(self.log_time));
            self.last.set((hazard, survival));
        }
        self.last.get().1
    }
}

/// `None` for a component that never fails.
fn hazards(network: &Network) -> Result<ByComponent<Option<Hazard>>, AnalysisError> {
    let edges = network.edges().map(|(id, edge)| {
        edge.lifetime().map(Hazard::of).ok_or_else(|| AnalysisError::MissingLifetime {
            edge: id,
            ends: [edge.source(), edge.target()].map(|end| network[end].name().to_owned()),
        })
    });
    let vertices = network.vertices().map(|(_, vertex)| vertex.lifetime().and_then(Hazard::of));
    Ok(ByComponent { edges: edges.collect::<Result<_, _>>()?, vertices: vertices.collect() })
}

/// Reliability as a function of log time.
struct Curve {
    program: Program,
    hazards: ByComponent<Option<Hazard>>,
    budget: Budget,
}

impl Curve {
    fn at(&self, log_times: &[f64]) -> Result<Vec<Probability>, AnalysisError> {
        let bytes = self.program.lane_bytes();
        let threads =
            rayon::current_num_threads().min(self.budget.available_memory() / bytes).max(1);
        let mut memory = self.budget.lease();
        memory.resize(threads * bytes)?;
        let share = log_times.len().div_ceil(threads).max(1).next_multiple_of(LANES);
        let shares = log_times.par_chunks(share).map(|share| self.on_this_thread(share));
        Ok(shares.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn on_this_thread(&self, log_times: &[f64]) -> Result<Vec<Probability>, AnalysisError> {
        let moments: Vec<_> = log_times.iter().copied().map(Moment::new).collect();
        let survival = |moment: &Moment, component| moment.survival(self.hazards[component]);
        let (mut lanes, mut values) = (Lanes::default(), Vec::with_capacity(log_times.len()));
        for group in moments.chunks(LANES) {
            self.budget.report("integrating", 0, None, self.program.diagram.nodes.len())?;
            self.program.run_lanes(&mut lanes, group, survival, &mut values)?;
        }
        Ok(values)
    }

    fn mean(&self) -> Result<f64, AnalysisError> {
        let diagram = &self.program.diagram;
        if diagram.levels.is_empty() {
            return Ok(if diagram.works(|_| true) { f64::INFINITY } else { 0.0 });
        }
        let count = diagram.levels.len() as f64;
        let hazards = diagram.levels.iter().filter_map(|level| self.hazards[level.component]);
        // Until `early` the hazards sum to at most 1, so everything works with probability 1/e.
        let early =
            hazards.clone().map(|hazard| hazard.reaches(count.recip())).fold(f64::MAX, f64::min);
        let late = hazards.map(|hazard| hazard.reaches(FATAL_HAZARD)).fold(LOG_TIMES[0], f64::max);
        if late > LOG_TIMES[1] {
            return Err(AnalysisError::Unsupported {
                what: "a component can outlast 1e306 units of time",
                instead: "give it a larger shape or a smaller scale, or a rate of 0 if it never fails",
            });
        }
        let in_unit = |log_unit: f64| -> Result<f64, AnalysisError> {
            let ends = [
                (early - HEAD_START - log_unit).max(LOG_TIMES[0]),
                (late - log_unit).min(LOG_TIMES[1]),
            ];
            // Each level's rounding is noise that no rule can get below.
            let mean =
                quadrature::integrate(ends, TOLERANCE + count * f64::EPSILON, |log_times| {
                    let log_times: Vec<_> = log_times.iter().map(|time| time + log_unit).collect();
                    Ok(self.at(&log_times)?.into_iter().map(Probability::p).collect())
                })?;
            Ok(mean * log_unit.exp())
        };
        // A mean near the least float loses digits, and is found again in a smaller unit of time.
        match in_unit(0.0)? {
            mean if mean < (SMALL_LOG_UNIT * 3.0).exp() => in_unit(SMALL_LOG_UNIT),
            mean => Ok(mean),
        }
    }
}

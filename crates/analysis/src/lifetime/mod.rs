//! Reliability over time, and the mean time to failure.

mod answer;
mod curve;
mod quadrature;

use netrel_bdd::Budget;
use netrel_graph::{Network, Probability, VertexId};

pub use answer::{Life, Survival};
use curve::{Curve, log_span};

use crate::{
    AnalysisError, Approach, Connection, Ended, Figure, Method, Options, Threshold,
    engine::{
        ageing::Ageing,
        compiled::{Layered, Program},
        customers::{SUPPLY_TOLERANCE, demands},
        enclosure::SMALLEST_ACCURATE,
        plan,
        rewriting::Rewriting,
        risks::{refuse_devices, refuse_risks},
        threshold::allowance,
    },
};

/// Sampling begins where the chance that anything has failed is about this.
const FIRST_HAZARD: f64 = 1e-4;

/// The chance that `terminals` are still connected at each of `times`, and the mean time until
/// they are not.
///
/// Every component works at time 0 and fails for good by its [`Lifetime`](netrel_graph::Lifetime). Vertices without one
/// never fail, and probabilities are ignored. It compiles a diagram and evaluates it a few hundred
/// times, in vector lanes and threads. It reads the options' limits, order, root and simplification.
/// The answer is always exact. [`Mission::life`] takes sources too, and estimates it where that is too dear.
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
    let mission = Mission::connected(Connection::between(terminals.iter().copied()));
    let (options, budget) = (options.clone().method(Method::Auto).exact(true), options.start());
    let (ageing, options) = mission.ageing(network, times, &options)?;
    let diagram = plan::life_diagram(&ageing, &options, &budget)?;
    exactly(&ageing, diagram.ok_or_else(|| budget.out_of_memory())?, times, &budget)
}

/// What a network has to do to count as alive.
///
/// ```
/// use netrel_analysis::{Mission, Options, Threshold};
/// use netrel_graph::{Lifetime, Network};
///
/// let mut star = Network::from_edges([("base", "a"), ("base", "b"), ("base", "c")])?;
/// star.fill_edge_lifetimes(Lifetime::exponential(1.0)?);
/// let two_report = Mission::supplying([star.find("base")?], Threshold::Amount(1.0));
/// let life = two_report.life(&star, &[], &Options::new())?;
/// assert!((life.mttf().value() - (1.0 / 3.0 + 1.0 / 2.0)).abs() < 1e-9);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Mission(Task);

#[derive(Clone, Debug, PartialEq)]
enum Task {
    Connected(Connection),
    Supplying(Vec<VertexId>, Threshold),
}

impl Mission {
    /// It lives for as long as the `connection` holds.
    pub fn connected(connection: Connection) -> Self {
        Self(Task::Connected(connection))
    }

    /// It lives until more than the `threshold` of demand is cut off from the `sources`.
    pub fn supplying(sources: impl IntoIterator<Item = VertexId>, threshold: Threshold) -> Self {
        Self(Task::Supplying(sources.into_iter().collect(), threshold))
    }

    /// The chance that the network is still alive at each of `times`, and the mean time until it is not.
    ///
    /// It is found as by [`lifetime`] where the diagram is within reach. Elsewhere the mean is sampled
    /// to the [precision](Options::precision), and each time is a question of its own, with a default
    /// [tolerance](Options::tolerance) of 1e-4.
    ///
    /// # Errors
    /// As `lifetime`, and if there should be sources but are none, or the threshold is out of range.
    pub fn life(
        &self,
        network: &Network,
        times: &[f64],
        options: &Options,
    ) -> Result<Life, AnalysisError> {
        let budget = options.start();
        let (ageing, options) = self.ageing(network, times, options)?;
        let [ever, always] = [true, false].map(|up| ageing.works_with_all(up));
        if ever == always {
            let value = if ever { Probability::ONE } else { Probability::ZERO };
            let (mttf, points) = (
                if ever { f64::INFINITY } else { 0.0 },
                times.iter().map(|&time| (time, value)).collect(),
            );
            return Ok(
                Survival { mttf, points, underflow: false, approach: Approach::REDUCTION }.into()
            );
        }
        match plan::life_diagram(&ageing, &options, &budget)? {
            Some(diagram) => exactly(&ageing, diagram, times, &budget).map(Life::from),
            None => sampled(&ageing, times, &options.for_customers(SUPPLY_TOLERANCE), &budget),
        }
    }

    /// The question, and the options in its terms.
    fn ageing(
        &self,
        network: &Network,
        times: &[f64],
        options: &Options,
    ) -> Result<(Ageing, Options), AnalysisError> {
        if let Some(time) = times.iter().find(|time| !(0.0..f64::INFINITY).contains(time)) {
            return Err(AnalysisError::invalid("a time", time, "a finite number, 0 or more"));
        }
        refuse_devices(network, "lifetimes")?;
        let network = &*match &self.0 {
            Task::Connected(connection) => options.asked_of(network, connection.terminals())?,
            Task::Supplying(sources, _) => options.asked_of(network, sources)?,
        };
        let rewriting = match &self.0 {
            Task::Connected(connection) => Rewriting::of_connection(network, connection)?,
            Task::Supplying(sources, _) => Rewriting::fed_by(network, sources)?,
        };
        let mut ageing = Ageing::new(&rewriting)?;
        refuse_risks(network, "lifetimes cannot allow for shared risks")?;
        if let Task::Supplying(_, threshold) = self.0 {
            let (problem, all) = (&mut ageing.problem, network.vertices().zip(demands(network)?));
            problem.customers =
                all.map(|((id, _), demand)| rewriting.customer(id, demand)).collect();
            ageing.threshold =
                Some(allowance(threshold.amount(problem.demand())?, problem.keep_open_demand()));
        }
        Ok((ageing, rewriting.options(options)?.into_owned()))
    }
}

fn exactly(
    ageing: &Ageing,
    (diagram, mut approach): (Layered, Approach),
    times: &[f64],
    budget: &Budget,
) -> Result<Survival, AnalysisError> {
    let curve = Curve { program: Program::new(diagram, budget)?, hazards: &ageing.hazards, budget };
    let log_times: Vec<_> = times.iter().map(|time| time.ln()).collect();
    let mut points: Vec<_> = times.iter().copied().zip(curve.at(&log_times)?).collect();
    let diagram = &curve.program.diagram;
    let uncertain = diagram.works(|_| true) && !diagram.works(|_| false);
    let underflow = uncertain && flush_underflows(&mut points);
    approach.keep_edges_below(ageing.problem.origins.len());
    Ok(Survival { mttf: curve.mean()?, points, underflow, approach })
}

/// The network works at first, and fails in the end.
fn sampled(
    ageing: &Ageing,
    times: &[f64],
    options: &Options,
    budget: &Budget,
) -> Result<Life, AnalysisError> {
    let hazards = ageing.hazards.edges.iter().chain(&ageing.hazards.vertices).flatten().copied();
    let span =
        log_span(hazards, FIRST_HAZARD)?.map(|log_time| log_time.exp().max(f64::MIN_POSITIVE));
    let (mttf, samples, approach, mut ended) = plan::mean_life(ageing, span, options, budget)?;
    let mut points = Vec::new();
    for &time in times {
        let (figures, own) = match at(ageing, time, options, budget) {
            Err(AnalysisError::Limit(stop)) => {
                let working = Figure::certified(ageing.first_bounds(time), false);
                ([working, working.map(|own| 1.0 - own)], Ended::Limit(stop))
            }
            outcome => outcome?,
        };
        ended = ended.or_worse(own);
        points.push((time, figures));
    }
    Ok(Life { mttf, points, underflow: false, samples: Some(samples), approach, ended })
}

/// The reliability and the unreliability at one `time`.
fn at(
    ageing: &Ageing,
    time: f64,
    options: &Options,
    budget: &Budget,
) -> Result<([Figure; 2], Ended), AnalysisError> {
    let mut problem = ageing.at(time);
    let Some(threshold) = ageing.threshold else {
        let found = plan::reliability_of(&problem, options, budget)?;
        return Ok((
            [found.reliability_figure(), found.unreliability_figure()],
            found.ended().clone(),
        ));
    };
    let allowed = threshold - problem.keep_open_demand();
    let (failing, ended) = if (0.0..problem.demand()).contains(&allowed) {
        let found = plan::shortfall(&problem, &[allowed], false, options, budget)?;
        (found.points[0].0, found.ended)
    } else {
        (Figure::certified(f64::from(allowed < 0.0).into(), true), Ended::Exact)
    };
    Ok(([failing.map(|own| 1.0 - own), failing], ended))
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

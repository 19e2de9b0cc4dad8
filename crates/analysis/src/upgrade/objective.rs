//! The unreliability or the expected loss with some links added, and what more could gain.

use std::{borrow::Cow, collections::HashMap, time::Instant};

use netrel_bdd::{Budget, Limit, LimitError};
use netrel_graph::{Network, VertexId};
use netrel_ordering::Order;

use super::{
    candidates::{Key, Link},
    query::Aim,
};
use crate::{
    AnalysisError, Interval, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands},
        plan::{self, SourceGains},
        problem::Problem,
    },
    supply,
};

const CONNECTION_TOLERANCE: f64 = 1e-6;
/// Keeps one choice on a wide network from taking all the time.
const MOST_STATES: usize = 1 << 16;
/// What setting up one solution costs for each component, as a number of a sweep's states.
const WORK_PER_COMPONENT: f64 = 200.0;

pub(super) struct Objective<'a> {
    pub(super) network: &'a Network,
    aim: &'a Aim,
    pub(super) options: Options,
    start: Instant,
    budget: Budget,
    values: HashMap<Vec<Key>, Interval>,
    /// All the effort so far, as a number of a sweep's states, and that of the last pass for gains.
    pub(super) work: f64,
    pub(super) pass_work: f64,
    /// Whether every value has met the tolerance.
    pub(super) is_sharp: bool,
}

impl<'a> Objective<'a> {
    pub(super) fn new(network: &'a Network, aim: &'a Aim, options: &Options) -> Self {
        let mut options = options.clone();
        if !options.has_tolerance {
            options = options.tolerance(if matches!(aim, Aim::Supply(_)) {
                SUPPLY_TOLERANCE
            } else {
                CONNECTION_TOLERANCE
            });
        }
        if options.max_states == usize::MAX {
            options.max_states = MOST_STATES;
        }
        let (start, values) = (Instant::now(), HashMap::new());
        Self {
            network,
            aim,
            budget: options.start(),
            options,
            start,
            values,
            work: 0.0,
            pass_work: 0.0,
            is_sharp: true,
        }
    }

    /// Whether the gain of several links is at most the sum of what each can gain. A customer needs
    /// just one way in, but terminals that are cut apart twice need two links at once.
    pub(super) fn is_subadditive(&self) -> bool {
        matches!(self.aim, Aim::Supply(_))
    }

    pub(super) fn evaluations(&self) -> u64 {
        self.values.len() as u64
    }

    pub(super) fn value(&mut self, links: &[Link]) -> Result<Interval, AnalysisError> {
        let mut key: Vec<_> = links.iter().map(|link| link.key).collect();
        key.sort_unstable();
        if let Some(&value) = self.values.get(&key) {
            return Ok(value);
        }
        let (network, options) = (self.with(links)?, self.time_left()?);
        let (value, stopped, work) = match self.aim {
            Aim::Connection(connection) => {
                let found = connection.reliability(&network, &options)?;
                (found.unreliability_bounds(), found.stopped().cloned(), found.states() as f64)
            }
            Aim::Supply(sources) => {
                let found = supply(&network, sources, &options)?;
                (found.expected_loss_bounds(), found.stopped().cloned(), self.pass_work / 2.0)
            }
        };
        if let Some(stop) =
            stopped.filter(|stop: &LimitError| !matches!(stop.limit(), Limit::Memory(_)))
        {
            return Err(stop.into());
        }
        self.work += work + self.setup_work();
        self.is_sharp &= value.relative_width() <= options.tolerance;
        self.values.insert(key, value);
        Ok(value)
    }

    /// For each vertex among `ends`, the most that making it a source would gain after `links`.
    pub(super) fn gains(
        &mut self,
        links: &[Link],
        ends: &[VertexId],
    ) -> Result<Vec<f64>, AnalysisError> {
        let (network, options) = (self.with(links)?, self.time_left()?);
        let (problem, scale) = match self.aim {
            Aim::Connection(connection) => {
                let rooted = connection.rooted(&network, &options)?;
                let mut problem = Problem::of_network(&rooted.network, &rooted.terminals)?
                    .without_idle_risks(&rooted.network);
                // Every vertex gains what cuts off the source alone, so the busiest terminal serves best.
                let Problem { graph, terminals, .. } = &mut problem;
                if !graph.is_directed() && connection.sources().len() < 2 {
                    terminals.sort_by_key(|&terminal| std::cmp::Reverse(graph.degree(terminal)));
                }
                (problem, 1.0)
            }
            Aim::Supply(sources) => {
                let mut problem = Problem::fed_by(&network, sources)?.without_idle_risks(&network);
                let (graph, demands) = (&problem.graph, demands(&network)?);
                let joined = graph
                    .flags(&graph.breadth_first(&[ends, &problem.terminals].concat(), |_, _| true));
                problem.serve(&demands, |vertex| {
                    joined[vertex.index()] && demands[vertex.index()] > 0.0
                });
                let demand = problem.customers.iter().map(|customer| customer.demand).sum();
                (problem, demand)
            }
        };
        let mut gains = vec![0.0; self.network.vertex_count()];
        if scale > 0.0 {
            let SourceGains { at_most, work } =
                plan::source_gains(problem, ends, &options, &options.start())?;
            self.pass_work = work + self.setup_work();
            self.work += self.pass_work;
            ends.iter().zip(at_most).for_each(|(end, gain)| gains[end.index()] = scale * gain);
        }
        Ok(gains)
    }

    fn setup_work(&self) -> f64 {
        WORK_PER_COMPONENT * (self.network.vertex_count() + self.network.edge_count()) as f64
    }

    fn with(&self, links: &[Link]) -> Result<Cow<'a, Network>, AnalysisError> {
        let mut network = Cow::Borrowed(self.network);
        for Link { ends, chance, risks, .. } in links {
            let add =
                if ends.is_directed() { Network::add_directed_edge } else { Network::add_edge };
            let edge = add(network.to_mut(), ends.source(), ends.target())?;
            network.to_mut().set_probability(edge, *chance)?;
            risks.iter().try_for_each(|&risk| network.to_mut().add_to_risk(risk, edge))?;
        }
        Ok(network)
    }

    /// The options for one more step. Small ones do not read the clock themselves.
    fn time_left(&self) -> Result<Options, LimitError> {
        self.budget.report("trying links", self.values.len(), None, 0)?;
        let limits = self.options.get_limits();
        let left = limits.get_time().saturating_sub(self.start.elapsed());
        Ok(self.options.clone().limits(limits.clone().time(left)).order(Order::Auto))
    }

    /// The whole search's own limit, if a step ran out of its share of the time.
    pub(super) fn own_limit(&self, stop: LimitError) -> LimitError {
        self.budget.check().err().unwrap_or(stop)
    }
}

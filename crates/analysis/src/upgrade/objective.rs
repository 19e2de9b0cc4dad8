//! The unreliability or the expected loss with some links added, and what more could gain.

use std::{borrow::Cow, collections::HashMap, time::Instant};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Edge, EdgeId, End, Network, NetworkError, VertexId};

use super::{
    candidates::{Gains, Key, Link},
    query::Aim,
};
use crate::{
    AnalysisError, Approach, Interval, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands, rates},
        plan::{self, SETUP_COST, Work},
        problem::{Problem, distinct},
        rewriting::Rewriting,
        switching::Switching,
    },
    supply,
};

const CONNECTION_TOLERANCE: f64 = 1e-6;

pub(super) struct Objective<'a> {
    pub(super) network: &'a Network,
    aim: &'a Aim,
    pub(super) options: Options,
    start: Instant,
    budget: &'a Budget,
    values: HashMap<Vec<Key>, Interval>,
    /// All the work so far, and that of the last pass for gains.
    pub(super) work: Work,
    pub(super) pass_work: Work,
    /// How the hardest choice was solved.
    pub(super) approach: Approach,
    /// Whether every value has met the tolerance.
    pub(super) is_sharp: bool,
}

impl<'a> Objective<'a> {
    pub(super) fn new(
        network: &'a Network,
        aim: &'a Aim,
        options: &Options,
        budget: &'a Budget,
    ) -> Self {
        let is_supply = matches!(aim, Aim::Supply(_));
        let tolerance = if is_supply { SUPPLY_TOLERANCE } else { CONNECTION_TOLERANCE };
        let options = plan::for_comparing(options, tolerance);
        let (start, values) = (Instant::now(), HashMap::new());
        Self {
            network,
            aim,
            budget,
            options,
            start,
            values,
            work: 0.0,
            pass_work: 0.0,
            approach: Approach::REDUCTION,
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
        let (value, approach, work) = match self.aim {
            Aim::Connection(connection) => {
                let found = connection.reliability(&network, &options)?;
                plan::uninterrupted(found.ended())?;
                (found.unreliability_bounds(), found.approach().clone(), found.states() as Work)
            }
            Aim::Supply(sources) => {
                let found = supply(&network, sources, &options)?;
                // Leaving the switching out would pass for a gain.
                if found.omits_switching() && rates(self.network).is_some() {
                    return Err(AnalysisError::Unsupported {
                        what: "switching cannot be counted with a new link that has no failure rate",
                        instead: "list the candidates, each with a rate and a repair time",
                    });
                }
                plan::uninterrupted(found.ended())?;
                (found.expected_loss_bounds(), found.approach().clone(), self.pass_work / 2.0)
            }
        };
        if approach.is_wider_than(&self.approach) {
            self.approach = approach.without_edges();
        }
        self.work += work + self.setup_work();
        self.is_sharp &= value.relative_width() <= options.tolerance;
        self.values.insert(key, value);
        Ok(value)
    }

    /// The most that further links between `ends` could gain after `links`.
    pub(super) fn gains(
        &mut self,
        links: &[Link],
        ends: &[VertexId],
    ) -> Result<Gains, AnalysisError> {
        let (network, options) = (self.with(links)?, self.time_left()?);
        let rewriting = match self.aim {
            Aim::Connection(connection) => Rewriting::of_connection(&network, connection)?,
            Aim::Supply(sources) => Rewriting::fed_by(&network, sources)?,
        };
        let mut problem = rewriting.problem()?.without_idle_risks();
        let images: Vec<_> = ends.iter().map(|&end| rewriting.image(end)).collect();
        let mut gains = Gains { by_vertex: vec![0.0; network.vertex_count()], by_switching: 0.0 };
        let Problem { graph, terminals, customers, .. } = &mut problem;
        let scale = match self.aim {
            Aim::Connection(connection) => {
                // Every vertex gains what cuts off the source alone, so the busiest terminal serves best.
                if !graph.is_directed() && connection.sources().len() < 2 {
                    terminals.sort_by_key(|&terminal| std::cmp::Reverse(graph.degree(terminal)));
                }
                1.0
            }
            Aim::Supply(sources) => {
                let demands = demands(&network)?;
                let switching = Switching::new(&network, sources, &demands, self.budget)?;
                gains.by_switching = switching.loss();
                let starts =
                    distinct(images.iter().chain(&*terminals).copied(), graph.vertex_count());
                let joined = graph.flags(&graph.breadth_first(&starts, |_, _| true));
                let all =
                    network.vertices().zip(demands).map(|((id, _), d)| rewriting.customer(id, d));
                *customers =
                    all.filter(|own| joined[own.vertex.index()] && own.demand > 0.0).collect();
                customers.iter().map(|customer| customer.demand).sum()
            }
        };
        if scale > 0.0 {
            let (at_most, work) = plan::source_gains(problem, &images, &options, &options.start())?;
            self.pass_work = work + self.setup_work();
            self.work += self.pass_work;
            for (end, gain) in ends.iter().zip(at_most) {
                gains.by_vertex[end.index()] = scale * gain;
            }
        }
        Ok(gains)
    }

    fn setup_work(&self) -> Work {
        SETUP_COST * (self.network.vertex_count() + self.network.edge_count()) as f64
    }

    fn with(&self, links: &[Link]) -> Result<Cow<'a, Network>, AnalysisError> {
        let mut network = Cow::Borrowed(self.network);
        for Link { ends, chance, risks, listed, .. } in links {
            let add =
                if ends.is_directed() { Network::add_directed_edge } else { Network::add_edge };
            let edge = add(network.to_mut(), ends.source(), ends.target())?;
            network.to_mut().set_probability(edge, *chance)?;
            if let Some(listed) = listed {
                copy_switching(listed, network.to_mut(), edge)?;
            }
            risks.iter().try_for_each(|&risk| network.to_mut().add_to_risk(risk, edge))?;
        }
        Ok(network)
    }

    /// The options for one more step. Small ones do not read the clock themselves.
    fn time_left(&self) -> Result<Options, LimitError> {
        self.budget.report("trying links", self.values.len(), None, 0)?;
        let limits = self.options.get_limits().clone().less_spent(self.start.elapsed());
        Ok(self.options.clone().limits(limits))
    }
}

/// Gives a new edge the devices of the candidate that it is built from, and the rates that switching needs.
fn copy_switching(from: &Edge, network: &mut Network, edge: EdgeId) -> Result<(), NetworkError> {
    for end in End::BOTH {
        from.device(end).map_or(Ok(()), |device| network.set_device(edge, end, device))?;
        from.switching_hours(end)
            .map_or(Ok(()), |time| network.set_switching_hours(edge, end, time))?;
    }
    if network.has_devices() {
        from.failures_per_year()
            .map_or(Ok(()), |rate| network.set_failures_per_year(edge, rate))?;
        from.repair_hours().map_or(Ok(()), |hours| network.set_repair_hours(edge, hours))?;
    }
    Ok(())
}

//! Running the analyses that a report shows.

use std::time::Instant;

use netrel_analysis::{
    AnalysisError, Connection, Importance, Interval, MinimalSet, Options, Reliability,
};
use netrel_bdd::{Budget, Limit, Limits};
use netrel_graph::{Cause, Component, Network, Probability, Simplification, VertexId, simplify};

const CUTS: usize = 10;
/// The link failure probabilities of the curve.
const CURVE: [f64; 13] =
    [1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.2, 0.5];
/// Finer than a chart can show.
const CURVE_TOLERANCE: f64 = 0.01;
const CURVE_STATES: usize = 1 << 12;
/// The curve works on a copy of the network, which beyond a small size counts against the budget.
const FREE_COMPONENTS: usize = 1 << 14;
const COMPONENT_BYTES: usize = 160;
/// One part in this many of the time is kept for laying out the map.
const LAYOUT_PARTS: u32 = 10;

/// A part of the report, unless it was too large for the limits.
pub(crate) type Part<T> = Option<T>;

#[derive(Clone, Debug)]
pub(crate) struct Findings<'a> {
    pub(crate) network: &'a Network,
    /// Without repeats.
    pub(crate) terminals: Vec<VertexId>,
    /// Without repeats. There are none unless the question names them.
    pub(crate) sources: Vec<VertexId>,
    pub(crate) simplification: Simplification,
    pub(crate) reliability: Reliability,
    pub(crate) importance: Part<Importance>,
    pub(crate) cuts: Part<Vec<MinimalSet>>,
    /// Each link failure probability, with the unreliability when all links have it.
    pub(crate) curve: Vec<(f64, Part<Interval>)>,
    /// What laying out the map may take.
    pub(crate) layout_limits: Limits,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(
        network: &'a Network,
        connection: &Connection,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let (start, limits) = (Instant::now(), options.get_limits());
        let reserved = limits.get_time() / LAYOUT_PARTS;
        // Each part may take a share of the time that the earlier ones have left.
        let share = |parts: u32| {
            let left = limits.get_time().saturating_sub(start.elapsed() + reserved);
            options.clone().limits(limits.clone().time(left / parts))
        };
        let reliability = connection.reliability(network, &share(2))?;
        let importance = optional(connection.importance(network, &share(2)))?;
        let curve = curve(network, connection, || share(4))?;
        let cuts = optional(connection.likeliest_cuts(network, CUTS, &share(1)))?;

        let [terminals, sources] = [connection.terminals(), connection.sources()].map(|vertices| {
            let mut seen = vec![false; network.vertex_count()];
            let distinct =
                vertices.iter().filter(|v| !std::mem::replace(&mut seen[v.index()], true));
            distinct.copied().collect::<Vec<_>>()
        });
        let simplification = simplify(network, &[&sources[..], &terminals].concat())?;
        let layout_limits =
            limits.clone().time(limits.get_time().saturating_sub(start.elapsed()).max(reserved));
        Ok(Self {
            network,
            terminals,
            sources,
            simplification,
            reliability,
            importance,
            cuts,
            curve,
            layout_limits,
        })
    }

    pub(crate) fn is_all_terminal(&self) -> bool {
        self.terminals.len() == self.network.vertex_count()
    }

    pub(crate) fn describe(&self, cause: Cause) -> String {
        match cause {
            Cause::Component(component) => self.network.describe(component),
            Cause::Risk(risk) => format!("shared risk {}", self.network[risk].name()),
        }
    }

    pub(crate) fn taken_down_by(&self, cause: Cause) -> Vec<Component> {
        match cause {
            Cause::Component(component) => vec![component],
            Cause::Risk(risk) => self.network[risk].members().collect(),
        }
    }
}

fn curve(
    network: &Network,
    connection: &Connection,
    options: impl Fn() -> Options,
) -> Result<Vec<(f64, Part<Interval>)>, AnalysisError> {
    let copied = (network.edge_count() + network.vertex_count()).saturating_sub(FREE_COMPONENTS);
    let budget = Budget::start(options().get_limits()).available_memory();
    let Some(memory) = budget.checked_sub(copied * COMPONENT_BYTES) else {
        return Ok(CURVE.map(|q| (q, None)).into());
    };
    let mut uniform = network.clone();
    let point = |q: f64| {
        for (edge, _) in network.edges() {
            uniform.set_probability(edge, Probability::from_q(q)?)?;
        }
        let options = options().tolerance(CURVE_TOLERANCE).max_states(CURVE_STATES);
        let options = options.clone().limits(options.get_limits().clone().memory(memory));
        let answer = optional(connection.reliability(&uniform, &options))?;
        Ok((q, answer.map(|answer| answer.unreliability_bounds())))
    };
    CURVE.into_iter().map(point).collect()
}

fn optional<T>(result: Result<T, AnalysisError>) -> Result<Part<T>, AnalysisError> {
    match result {
        Err(AnalysisError::Limit(stop)) if stop.limit() != Limit::Cancelled => Ok(None),
        Err(AnalysisError::TooWide { .. }) => Ok(None),
        other => other.map(Some),
    }
}

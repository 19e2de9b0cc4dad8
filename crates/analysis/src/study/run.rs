//! One diagram built in one order, and what it cost.

use std::{
    collections::HashSet,
    time::{Duration, Instant},
};

use netrel_bdd::{Budget, Limit, LimitError};
use netrel_graph::{Component, EdgeId, Network, Probability, VertexId};
use netrel_ordering::FrontierProfile;

use super::{standings::Score, subject::Subject};
use crate::{
    AnalysisError, Expansion, NetworkDiagram, Options,
    engine::{
        compiled::{DiagramPlan, Layered},
        expansion::expand_ordered,
        plan,
        problem::{Ordered, Probabilities},
        risks::Risks,
    },
    options::OrderSource,
};

/// How a study builds its diagrams. Both ways give the same diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// The frontier sweep.
    Frontier,
    /// Edge expansion with every pruning, which also counts calls of `ite`.
    EdgeExpansion,
}

impl Construction {
    /// The name in results: `frontier` or `edge-expansion`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Frontier => "frontier",
            Self::EdgeExpansion => "edge-expansion",
        }
    }
}

/// How a [`Run`] went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RunStatus {
    /// It has not been made.
    Pending,
    /// It built a diagram.
    Solved,
    /// No edge matters, since the terminals are one or are never connected. It says nothing of the order.
    Trivial,
    /// Its subject has no [order](Subject::edge_order) for this contender.
    Missing,
    /// It ran out of memory.
    OutOfMemory,
    /// It ran out of time.
    OutOfTime,
}

impl RunStatus {
    /// The name in results: `pending`, `ok`, `trivial`, `missing`, `memory` or `time`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Solved => "ok",
            Self::Trivial => "trivial",
            Self::Missing => "missing",
            Self::OutOfMemory => "memory",
            Self::OutOfTime => "time",
        }
    }
}

/// What varies between the runs of one question.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub(super) name: String,
    /// `None` for an order that each subject has to give.
    pub(super) order: Option<OrderSource>,
    pub(super) simplify: bool,
    pub(super) construction: Construction,
}

/// One row of a [`Study`](crate::Study).
#[derive(Clone, Debug)]
pub struct Run {
    index: usize,
    subject: (usize, String),
    terminals: Vec<VertexId>,
    setting: Setting,
    given_root: VertexId,
    root: VertexId,
    edge_order: Vec<EdgeId>,
    profile: Option<FrontierProfile>,
    bdd_nodes: Option<usize>,
    ite_calls: Option<u64>,
    stopped: Option<LimitError>,
    ordering_time: Duration,
    time: Duration,
}

impl Run {
    pub(super) fn new(
        index: usize,
        (place, subject): (usize, &Subject<'_>),
        terminals: &[VertexId],
        root: VertexId,
        mut setting: Setting,
    ) -> Self {
        let own = subject.orders.iter().rfind(|(name, _)| *name == setting.name);
        setting.order = setting.order.or(own.map(|(_, edges)| OrderSource::Listed(edges.clone())));
        Self {
            index,
            subject: (place, subject.name.clone()),
            terminals: terminals.to_vec(),
            setting,
            given_root: root,
            root,
            edge_order: Vec::new(),
            profile: None,
            bdd_nodes: None,
            ite_calls: None,
            stopped: None,
            ordering_time: Duration::ZERO,
            time: Duration::ZERO,
        }
    }

    fn options(&self, order: OrderSource, given: &Options) -> Options {
        Options { order, ..given.clone().simplify(self.setting.simplify).root(self.given_root) }
    }

    pub(super) fn made(
        mut self,
        network: &Network,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let Some(order) = self.setting.order.clone() else { return Ok(self) };
        let options = self.options(order, options).showing(network).into_owned();
        let start = Instant::now();
        match self.measure(network, &options, &options.start(), start) {
            Err(AnalysisError::Limit(stop)) if stop.limit() != Limit::Cancelled => {
                self.stopped = Some(stop);
            }
            other => other?,
        }
        self.time = start.elapsed();
        Ok(self)
    }

    fn measure(
        &mut self,
        network: &Network,
        options: &Options,
        budget: &Budget,
        start: Instant,
    ) -> Result<(), AnalysisError> {
        let ordered = plan::ordered_network(network, &self.terminals, options, budget)?;
        self.ordering_time = start.elapsed();
        self.root = ordered.part.vertices()[ordered.root.index()];
        self.edge_order =
            ordered.order.iter().map(|edge| ordered.part.edges()[edge.index()]).collect();
        self.profile = Some(ordered.profile.clone());
        match self.setting.construction {
            Construction::Frontier => {
                self.bdd_nodes = Some(over_edges(ordered).compile(budget)?.diagram.node_count());
            }
            Construction::EdgeExpansion => {
                let every_edge_varies = Probabilities {
                    edges: vec![Probability::from_p(0.5)?; network.edge_count()],
                    vertices: vec![Probability::ONE; network.vertex_count()],
                };
                let result =
                    expand_ordered(&ordered, &every_edge_varies, Expansion::edge(), budget)?;
                (self.bdd_nodes, self.ite_calls) =
                    (Some(result.bdd_nodes()), Some(result.ite_calls()));
            }
        }
        Ok(())
    }

    /// How it went.
    pub fn status(&self) -> RunStatus {
        match (self.bdd_nodes, self.stopped.as_ref().map(LimitError::limit)) {
            (Some(0), _) => RunStatus::Trivial,
            (Some(_), _) => RunStatus::Solved,
            (_, Some(Limit::Memory(_))) => RunStatus::OutOfMemory,
            (_, Some(_)) => RunStatus::OutOfTime,
            _ if self.setting.order.is_none() => RunStatus::Missing,
            _ => RunStatus::Pending,
        }
    }

    /// What it adds to the [`Standings`](crate::Standings).
    pub fn score(&self) -> Score {
        let case = format!("{:?} {:?} {:?}", self.subject, self.terminals, self.given_root);
        let Setting { name, simplify, construction, .. } = &self.setting;
        Score::new(&case, name, self.bdd_nodes).variant(*simplify, construction.name())
    }

    /// Every edge of its subject's `network`: those of its [order](Self::edge_order), and then the rest.
    pub fn whole_order(&self, network: &Network) -> Vec<EdgeId> {
        let ordered: HashSet<_> = self.edge_order.iter().collect();
        let rest = network.edges().map(|(id, _)| id).filter(|id| !ordered.contains(id));
        self.edge_order.iter().copied().chain(rest).collect()
    }

    /// Builds its diagram again, from its subject's `network` and within the limits of `options`.
    /// A study keeps none, since its runs would then compete for the memory.
    ///
    /// # Errors
    /// If the network is another, or a limit is reached.
    pub fn diagram(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<NetworkDiagram, AnalysisError> {
        let options = self.options(OrderSource::Listed(self.whole_order(network).into()), options);
        let budget = options.start();
        let ordered = plan::ordered_network(network, &self.terminals, &options, &budget)?;
        let layered = Layered::new(over_edges(ordered).compile(&budget)?, &budget)?;
        Ok(NetworkDiagram::new(&layered, network.vertex_count()))
    }

    /// Its place in the whole study, from 0, whatever the shard.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The place of its subject among those added to the study, from 0.
    pub fn subject_index(&self) -> usize {
        self.subject.0
    }

    /// The name of its subject.
    pub fn subject_name(&self) -> &str {
        &self.subject.1
    }

    /// The terminals.
    pub fn terminals(&self) -> &[VertexId] {
        &self.terminals
    }

    /// The name of the order.
    pub fn order_name(&self) -> &str {
        &self.setting.name
    }

    /// The root: the one asked for or, if simplification removed that, the nearest that remains.
    pub fn root(&self) -> VertexId {
        self.root
    }

    /// The root that was asked for.
    pub fn given_root(&self) -> VertexId {
        self.given_root
    }

    /// Whether the network was simplified first.
    pub fn is_simplified(&self) -> bool {
        self.setting.simplify
    }

    /// How the diagram was built.
    pub fn construction(&self) -> Construction {
        self.setting.construction
    }

    /// The edges in order, by their ids in the whole network, less any that were simplified away.
    /// Empty if time ran out before there was an order.
    pub fn edge_order(&self) -> &[EdgeId] {
        &self.edge_order
    }

    /// The order's frontier, unless time ran out before there was an order.
    pub fn profile(&self) -> Option<&FrontierProfile> {
        self.profile.as_ref()
    }

    /// The nodes of the reduced diagram, without sinks or complement edges, unless the run stopped.
    pub fn bdd_nodes(&self) -> Option<usize> {
        self.bdd_nodes
    }

    /// The calls of `ite`, for a finished [`Construction::EdgeExpansion`].
    pub fn ite_calls(&self) -> Option<u64> {
        self.ite_calls
    }

    /// The limit that ended the run before it had a diagram.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.stopped.as_ref()
    }

    /// The part of [`time`](Self::time) spent simplifying and ordering.
    pub fn ordering_time(&self) -> Duration {
        self.ordering_time
    }

    /// How long the whole run took.
    pub fn time(&self) -> Duration {
        self.time
    }
}

fn over_edges(ordered: Ordered) -> DiagramPlan {
    DiagramPlan::of_ordered(ordered, &|own| matches!(own, Component::Edge(_)), &Risks::default())
}

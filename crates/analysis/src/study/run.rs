//! One diagram built in one order, and what it cost.

use std::time::{Duration, Instant};

use netrel_bdd::{Budget, Limit, LimitError};
use netrel_graph::{Component, EdgeId, Network, Probability, VertexId};
use netrel_ordering::FrontierProfile;

use super::Subject;
use crate::{
    AnalysisError, Expansion, Options,
    engine::{
        compiled::DiagramPlan, expansion::expand_ordered, plan, problem::Probabilities,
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

/// What varies between the runs of one question.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub(super) name: String,
    pub(super) order: OrderSource,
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
        setting: Setting,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let options =
            Options { order: setting.order.clone(), simplify: setting.simplify, ..options.clone() };
        let mut run = Self {
            index,
            subject: (place, subject.name.clone()),
            terminals: terminals.to_vec(),
            setting,
            root: options.root.unwrap_or(terminals[0]),
            edge_order: Vec::new(),
            profile: None,
            bdd_nodes: None,
            ite_calls: None,
            stopped: None,
            ordering_time: Duration::ZERO,
            time: Duration::ZERO,
        };
        let start = Instant::now();
        match run.measure(subject.network, &options, &options.start(), start) {
            Err(AnalysisError::Limit(stop)) if stop.limit() != Limit::Cancelled => {
                run.stopped = Some(stop);
            }
            other => other?,
        }
        run.time = start.elapsed();
        Ok(run)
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
                let plan = DiagramPlan::of_ordered(
                    ordered,
                    &|component| matches!(component, Component::Edge(_)),
                    &Risks::default(),
                );
                self.bdd_nodes = Some(plan.compile(budget)?.diagram.node_count());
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

//! The plan, and what each of its steps gains.

use netrel_bdd::LimitError;
use netrel_graph::{Device, EdgeId, End, Network, NetworkError, VertexId};

use super::{
    candidates::{Action, Candidate},
    steps::Steps,
};
use crate::{Approach, Basis, Ended, Figure, Interval};

/// What an [`Investment`] does. Its ids are those of the [upgraded](Upgrade::upgraded) network, in
/// which today's parts keep theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// A new link.
    #[non_exhaustive]
    Link {
        /// The edge that it becomes.
        edge: EdgeId,
        /// Its ends.
        ends: [VertexId; 2],
        /// Its edge among the [candidates](crate::UpgradeQuery::candidates), if those were listed.
        candidate: Option<EdgeId>,
    },
    /// An edge is renewed.
    #[non_exhaustive]
    Renewal {
        /// The edge.
        edge: EdgeId,
    },
    /// A solid end gets a device.
    #[non_exhaustive]
    Device {
        /// The edge.
        edge: EdgeId,
        /// Which of its ends.
        end: End,
        /// The device.
        device: Device,
    },
    /// A vertex becomes a source.
    #[non_exhaustive]
    Source {
        /// The vertex.
        vertex: VertexId,
    },
}

impl Change {
    /// The name in results: `link`, `renewal`, `device` or `source`.
    pub const fn kind(self) -> &'static str {
        match self {
            Self::Link { .. } => "link",
            Self::Renewal { .. } => "renewal",
            Self::Device { .. } => "device",
            Self::Source { .. } => "source",
        }
    }
}

/// One step of the plan that [`upgrade`](crate::upgrade()) chose.
#[derive(Clone, Debug, PartialEq)]
pub struct Investment {
    change: Change,
    action: Action,
    cost: Option<f64>,
    spent: Option<f64>,
    gain: Figure,
    after: Figure,
}

impl Investment {
    /// What is done.
    pub fn change(&self) -> Change {
        self.change
    }

    /// A new link's own [id](netrel_graph::Edge::name) among the candidates.
    pub fn name(&self) -> Option<&str> {
        let Action::Link(link) = &self.action else { return None };
        link.listed.as_ref()?.1.name()
    }

    /// What it costs, if the query says.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// What it costs with all the steps before it. Under a budget, one with no cost counts as 1.
    pub fn spent(&self) -> Option<f64> {
        self.spent
    }

    /// What it takes off the unreliability or the expected loss, once the steps before it are taken.
    /// An estimate compares the two on the same scenarios.
    pub fn gain(&self) -> Figure {
        self.gain
    }

    /// The unreliability or the expected loss, after it and the steps before it.
    pub fn after(&self) -> Figure {
        self.after
    }
}

/// One of the links that [`upgrade`](crate::upgrade()) chose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AddedLink {
    pub(super) ends: [VertexId; 2],
    pub(super) candidate: Option<EdgeId>,
    pub(super) gain: f64,
    pub(super) after: Interval,
    pub(super) cost: Option<f64>,
}

impl AddedLink {
    /// What it costs, if the [query](crate::UpgradeQuery::costs) says.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// The first end, in the network that is upgraded.
    pub fn source(&self) -> VertexId {
        self.ends[0]
    }

    /// The second end.
    pub fn target(&self) -> VertexId {
        self.ends[1]
    }

    /// Its edge among the [candidates](crate::UpgradeQuery::candidates), if those were listed.
    pub fn candidate(&self) -> Option<EdgeId> {
        self.candidate
    }

    /// What it takes off the unreliability or the expected loss, once the links before it are built.
    /// Unless the answer [is exact](Upgrade::is_exact), it is an estimate or the middle of bounds, which
    /// [`Investment::gain`] has.
    /// A link with too few devices joins segments, and its gain can be negative.
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// Bounds on the unreliability or the expected loss, with this link and those before it.
    pub fn after(&self) -> Interval {
        self.after
    }
}

/// The investments that help most.
#[derive(Clone, Debug, PartialEq)]
pub struct Upgrade {
    plan: Vec<Investment>,
    added: Vec<AddedLink>,
    before: Figure,
    /// Those that only candidates have, with their chances.
    pub(super) new_risks: Vec<(String, Option<netrel_graph::Probability>)>,
    pub(super) total: f64,
    pub(super) is_about_supply: bool,
    pub(super) is_by_customers: bool,
    pub(super) samples: Option<u64>,
    pub(super) evaluations: u64,
    pub(super) approach: Approach,
    pub(super) ended: Ended,
}

impl Upgrade {
    /// One that says nothing yet of how it was reached. Its new links follow so many `edges`.
    pub(super) fn of(taken: Vec<Candidate>, steps: &Steps, edges: usize, has_budget: bool) -> Self {
        let (mut plan, mut added, mut spent) = (Vec::new(), Vec::new(), None);
        for ((Candidate { action, cost, .. }, &gain), &after) in
            taken.into_iter().zip(&steps.gains).zip(&steps.values[1..])
        {
            let change = match action {
                Action::Link(ref link) => {
                    let (ends, candidate) =
                        (link.ends.both(), link.listed.as_ref().map(|own| own.0));
                    let gain = if gain.bounds().high() < 0.0 {
                        gain.value()
                    } else {
                        gain.value().max(0.0)
                    };
                    added.push(AddedLink { ends, candidate, gain, after: after.bounds(), cost });
                    Change::Link { edge: EdgeId::new(edges + added.len() - 1), ends, candidate }
                }
                Action::Renewal { edge, .. } => Change::Renewal { edge },
                Action::Device { edge, end, device, .. } => Change::Device { edge, end, device },
                Action::Source(vertex) => Change::Source { vertex },
            };
            spent =
                cost.or(has_budget.then_some(1.0)).map(|own| own + spent.unwrap_or(0.0)).or(spent);
            plan.push(Investment { change, action, cost, spent, gain, after });
        }
        Self {
            plan,
            added,
            before: steps.values[0],
            new_risks: Vec::new(),
            total: 1.0,
            is_about_supply: false,
            is_by_customers: false,
            samples: None,
            evaluations: 0,
            approach: Approach::REDUCTION,
            ended: Ended::Effort,
        }
    }

    /// Every step, in an order in which to take them. Each step's [`after`](Investment::after) against
    /// what is [`spent`](Investment::spent) by then is the trade-off between the loss and the money.
    pub fn plan(&self) -> &[Investment] {
        &self.plan
    }

    /// The `network` that was asked about, with the whole plan carried out. New sources are
    /// [marked](netrel_graph::Vertex::is_source) as such.
    ///
    /// # Errors
    /// If it is another network, which lacks a part of the plan.
    pub fn upgraded(&self, network: &Network) -> Result<Network, NetworkError> {
        let mut network = network.clone();
        for (name, chance) in &self.new_risks {
            let risk = network.ensure_risk(name)?;
            chance.map_or(Ok(()), |own| network.set_risk_probability(risk, own))?;
        }
        self.plan.iter().try_for_each(|own| own.action.apply(&mut network))?;
        Ok(network)
    }

    /// The vertices that become sources.
    pub fn new_sources(&self) -> impl Iterator<Item = VertexId> {
        self.plan.iter().filter_map(|own| own.action.source())
    }

    /// For each [added](Self::added) link, its own [id](netrel_graph::Edge::name) among the candidates.
    pub fn names(&self) -> impl ExactSizeIterator<Item = Option<&str>> + Clone {
        let links = self.plan.iter().filter(|own| matches!(own.change, Change::Link { .. }));
        links.map(Investment::name).collect::<Vec<_>>().into_iter()
    }

    /// Whether its figures are the expected loss of supply. If not, they are an unreliability.
    pub fn is_about_supply(&self) -> bool {
        self.is_about_supply
    }

    /// Whether that loss counts [customers](crate::UpgradeQuery::by_customers), in place of demand.
    pub fn is_by_customers(&self) -> bool {
        self.is_by_customers
    }

    /// What turns its figures into hours a year: those that the average customer is without supply,
    /// or that the terminals are apart. There is none if nothing has a demand.
    pub fn hours_factor(&self) -> Option<f64> {
        (self.total > 0.0).then(|| netrel_graph::HOURS_A_YEAR / self.total)
    }

    /// The new links of the [plan](Self::plan), in its order.
    pub fn added(&self) -> &[AddedLink] {
        &self.added
    }

    /// The unreliability or the expected loss, as the network is.
    pub fn before_figure(&self) -> Figure {
        self.before
    }

    /// The same after the whole plan.
    pub fn after_figure(&self) -> Figure {
        self.plan.last().map_or(self.before, Investment::after)
    }

    /// The bounds of [`before_figure`](Self::before_figure).
    pub fn before(&self) -> Interval {
        self.before.bounds()
    }

    /// The bounds of [`after_figure`](Self::after_figure).
    pub fn after(&self) -> Interval {
        self.after_figure().bounds()
    }

    /// Whether the bounds before the plan and after each step are single values.
    pub fn is_exact(&self) -> bool {
        self.plan
            .iter()
            .map(Investment::after)
            .chain([self.before])
            .all(|own| own.basis() == Basis::Exact)
    }

    /// What its figures rest on.
    pub fn basis(&self) -> Basis {
        Basis::new(self.is_exact(), self.samples.is_some())
    }

    /// The scenarios behind each figure, if they are estimates.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// Whether every other choice was shown to be no better, or better only within the tolerance.
    pub fn is_proven_optimal(&self) -> bool {
        matches!(self.ended, Ended::Exact | Ended::Met)
    }

    /// How many choices were solved for.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The limit that ended the search early.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the search ended. A choice that is not proven has spent the effort, unless a limit came first.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the hardest of the choices was solved.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

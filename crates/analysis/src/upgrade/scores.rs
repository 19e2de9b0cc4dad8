//! What every candidate would gain next, from one pass for each kind.

use netrel_graph::{Device, EdgeId, End, Network, VertexId};

use super::{
    candidates::{Action, Candidate, Candidates, Link},
    objective::{Objective, State},
    query::Aim,
    renewal::Failing,
};
use crate::{
    AnalysisError, Importance, Options,
    engine::{
        customers::demands,
        dominators::Dominators,
        plan::{self, Work},
        problem::distinct,
        switching::{Spared, Switching, device_gains},
    },
    supply_importance,
};

/// Importance takes about as long as this many values.
const IMPORTANCE_VALUES: f64 = 3.0;
/// Gains are sampled on this share of the scenarios of a value, since each takes many times as long.
const SCORING_SHARE: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Score {
    pub(super) likely: f64,
    /// Certified, unless choices are sampled.
    pub(super) at_most: f64,
}

/// What making each vertex a source would gain. A link helps only by supplying one of its ends.
struct Feeds {
    /// By vertex of the problem, switching aside. It is 0 where no candidate needs it.
    gains: Vec<f64>,
    /// The loss that switching adds today, all of which one tie might end.
    by_switching: f64,
    images: Vec<VertexId>,
    tree: Dominators,
    root: VertexId,
    /// Some pairs that are sure to gain much. Those with the largest sums are often neighbours, which
    /// are cut off together and cannot help each other.
    far_pairs: Vec<[VertexId; 2]>,
}

#[derive(Default)]
pub(super) struct Scores {
    feeds: Option<Feeds>,
    /// With the most that it leaves undecided.
    importance: Option<(Importance, f64)>,
    /// For each kind, by edge and end.
    devices: Vec<(Device, Vec<[f64; 2]>)>,
    /// What they took.
    pub(super) work: Work,
}

impl Scores {
    pub(super) fn new(
        objective: &mut Objective<'_>,
        candidates: &Candidates,
        choice: &[Candidate],
    ) -> Result<Self, AnalysisError> {
        let (state, before, mut this) = (objective.state(choice)?, objective.work, Self::default());
        let left = |objective: &Objective<'_>| -> Result<Options, AnalysisError> {
            let options = objective.time_left()?;
            Ok(objective
                .samples()
                .into_iter()
                .fold(options, |own, all| own.samples(all / SCORING_SHARE)))
        };
        if candidates.has(|own| {
            matches!(own, Action::Renewal { .. } | Action::Link(Link { beside: Some(_), .. }))
        }) {
            let found = match &state.aim {
                Aim::Supply(sources) => {
                    supply_importance(&state.network, sources, &left(objective)?)?
                }
                Aim::Connection(connection) => {
                    connection.importance(&state.network, &left(objective)?)?
                }
            };
            plan::uninterrupted(found.ended())?;
            objective.work += IMPORTANCE_VALUES * objective.value_work;
            let undecided = found.undecided().map_or(0.0, |share| share * objective.total);
            this.importance = Some((found, undecided));
        }
        if candidates.pairs.is_some()
            || candidates.has(|own| matches!(own, Action::Link(_) | Action::Source(_)))
        {
            let options = left(objective)?;
            this.feeds = Some(Feeds::new(objective, candidates, &state, &options)?);
        }
        this.score_devices(objective, candidates, &state)?;
        Ok(Self { work: objective.work - before, ..this })
    }

    /// Scores the devices alone again, which takes far less than the rest.
    pub(super) fn score_devices(
        &mut self,
        objective: &mut Objective<'_>,
        candidates: &Candidates,
        state: &State<'_>,
    ) -> Result<(), AnalysisError> {
        let mut times: Vec<(Device, Vec<[f64; 2]>)> = Vec::new();
        for own in &candidates.listed {
            let Action::Device { edge, end, device, hours } = own.action else { continue };
            if times.last().is_none_or(|last| last.0 != device) {
                times.push((device, vec![[0.0; 2]; state.network.edge_count()]));
            }
            let last = times.len() - 1;
            times[last].1[edge.index()][end as usize] = hours.unwrap_or(0.0);
        }
        self.devices.clear();
        for (device, times) in times {
            objective.budget.check()?;
            let hours = |edge: EdgeId, end: End| times[edge.index()][end as usize];
            self.devices.push((device, spare(state, hours)?));
            objective.work += objective.setup_work();
        }
        Ok(())
    }

    pub(super) fn of(&self, candidate: &Candidate) -> Score {
        let unknown = Score { likely: 0.0, at_most: f64::INFINITY };
        match (&candidate.action, &self.feeds, &self.importance) {
            (Action::Link(link), Some(feeds), importance) => {
                let [a, b] = link.ends.both().map(|end| feeds.images[end.index()]);
                let gain = |at: VertexId| feeds.gains[at.index()];
                let back = if link.ends.is_directed() { 0.0 } else { gain(a) };
                // What cuts off both ends at once is no use to the link.
                let shared = feeds.tree.common(a, b).map_or(0.0, gain);
                let doubled = link
                    .beside
                    .zip(importance.as_ref())
                    .map(|(edge, own)| own.0.edges()[edge.index()]);
                let likely = match doubled {
                    Some(own) => own.birnbaum() * own.failure_probability(),
                    None => (gain(b) - shared).max(0.0) + (back - shared).max(0.0),
                };
                Score {
                    likely: link.chance.p() * likely,
                    at_most: link.chance.p() * (gain(b) + back) + feeds.by_switching,
                }
            }
            (Action::Source(vertex), Some(feeds), _) => {
                let likely = feeds.gains[feeds.images[vertex.index()].index()];
                Score { likely, at_most: likely + feeds.by_switching }
            }
            (&Action::Renewal { edge, today, renewed }, _, Some((importance, undecided))) => {
                let own = importance.edges()[edge.index()];
                let fall = today.chance.q() - renewed.chance.q();
                let likely = own.birnbaum() * fall
                    + own.switching_loss() * (1.0 - least_share(today, renewed));
                // What is undecided is missing from the loss with the edge as it is, and with it up.
                let doubt = undecided * (1.0 + today.chance.p().recip()) * fall / today.chance.q();
                let at_most =
                    likely.max(own.switching_loss() * f64::from(fall < 0.0)) + doubt.max(0.0);
                Score { likely, at_most: at_most * (1.0 + Options::DEFAULT_TOLERANCE) }
            }
            (&Action::Device { edge, end, device, .. }, ..) => {
                let gains = self.devices.iter().find(|own| own.0 == device);
                Score {
                    likely: gains.map_or(0.0, |own| own.1[edge.index()][end as usize]),
                    ..unknown
                }
            }
            _ => unknown,
        }
    }

    /// The links between any two vertices, by the falling limit on their gains.
    pub(super) fn pairs<'a>(
        &self,
        candidates: &'a Candidates,
    ) -> impl Iterator<Item = Candidate> + use<'a> {
        let both = candidates.pairs.as_ref().zip(self.feeds.as_ref());
        let gains = |feeds: &Feeds| {
            feeds.images.iter().map(|own| feeds.gains[own.index()]).collect::<Vec<_>>()
        };
        both.map(|(pairs, feeds)| pairs.by_sum(&gains(feeds))).into_iter().flatten()
    }

    /// A few of those to try first.
    pub(super) fn far_pairs(&self, candidates: &Candidates) -> Vec<Candidate> {
        let ends = self.feeds.iter().flat_map(|own| &own.far_pairs);
        ends.filter_map(|&ends| candidates.pairs.as_ref()?.between(ends)).collect()
    }

    /// The vertices whose single points of failure a link or a source gets round. Two such
    /// candidates that share none hardly change each other's gain.
    pub(super) fn bypassed(&self, candidate: &Candidate) -> Vec<VertexId> {
        let Some(Feeds { images, tree, root, .. }) = &self.feeds else { return Vec::new() };
        let ends = match &candidate.action {
            Action::Link(link) => link.ends.both().map(|end| images[end.index()]),
            Action::Source(vertex) => [images[vertex.index()], *root],
            _ => return Vec::new(),
        };
        let top = tree.common(ends[0], ends[1]);
        let above = |end| {
            std::iter::successors(Some(end), |&at| tree.parent(at))
                .take_while(|&at| Some(at) != top)
        };
        ends.into_iter().flat_map(above).collect()
    }
}

/// The least share of its loss during switching that an edge keeps.
fn least_share(today: Failing, renewed: Failing) -> f64 {
    let ratio = |old: Option<f64>, new: Option<f64>| {
        old.zip(new).map(|(old, new)| new / old).filter(|own| own.is_finite())
    };
    let hours = ratio(today.hours, renewed.hours).map_or(1.0, |own| own.min(1.0));
    ratio(today.rate, renewed.rate).map_or(0.0, |rate| rate * hours)
}

fn spare(
    state: &State<'_>,
    hours: impl Fn(EdgeId, End) -> f64,
) -> Result<Vec<[f64; 2]>, AnalysisError> {
    let network: &Network = &state.network;
    let (demands, needs_all) = match &state.aim {
        Aim::Supply(_) => (demands(network)?, false),
        Aim::Connection(own) => {
            (network.graph().flags(own.terminals()).into_iter().map(f64::from).collect(), true)
        }
    };
    let sources =
        Some(state.aim.sources()).filter(|own| !own.is_empty()).unwrap_or(&state.aim.ends()[..1]);
    device_gains(network, &Spared { sources, demands: &demands, needs_all }, hours)
}

impl Feeds {
    fn new(
        objective: &mut Objective<'_>,
        candidates: &Candidates,
        state: &State<'_>,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let (network, rewriting) = (&*state.network, state.rewriting()?);
        let mut problem = state.problem(&rewriting)?;
        let images: Vec<_> = network.vertices().map(|(id, _)| rewriting.image(id)).collect();
        let (graph, mut by_switching) = (&problem.graph, 0.0);
        match &state.aim {
            Aim::Supply(sources) => {
                by_switching =
                    Switching::new(network, sources, &demands(network)?, objective.budget)?.loss();
            }
            // Every vertex gains what cuts off the source alone, so the busiest terminal serves best.
            Aim::Connection(own) if !graph.is_directed() && own.sources().is_empty() => {
                problem
                    .terminals
                    .sort_by_key(|&terminal| std::cmp::Reverse(graph.degree(terminal)));
            }
            Aim::Connection(_) => {}
        }
        let (root, count) = (problem.terminals[0], graph.vertex_count());
        let tree = Dominators::new(graph, root);
        let of_listed = candidates.listed.iter().flat_map(|own| match &own.action {
            Action::Link(link) => {
                let [a, b] = link.ends.both().map(|end| images[end.index()]);
                [Some(a), Some(b), tree.common(a, b)]
            }
            action => [action.source().map(|own| images[own.index()]), None, None],
        });
        let of_pairs = images.iter().copied().filter(|_| candidates.pairs.is_some());
        let needed = distinct(of_listed.flatten().chain(of_pairs), count);
        let starts = distinct(needed.iter().chain(&problem.terminals).copied(), count);
        let joined = graph.flags(&graph.breadth_first(&starts, |_, _| true));
        problem.customers.retain(|own| joined[own.vertex.index()]);
        let scale = if let Aim::Supply(_) = state.aim { problem.demand() } else { 1.0 };
        let mut gains = vec![0.0; count];
        if scale > 0.0 {
            let (found, work) = plan::source_gains(problem, &needed, options, &options.start())?;
            objective.work += work + objective.setup_work();
            needed.iter().zip(found).for_each(|(at, gain)| gains[at.index()] = scale * gain);
        }
        let neediest = |among: &[VertexId]| {
            let gain = |own: &&VertexId| gains[images[own.index()].index()];
            among.iter().max_by(|a, b| gain(a).total_cmp(&gain(b))).copied()
        };
        let mut far_pairs = Vec::new();
        if let Some(first) =
            neediest(&network.all_vertices()).filter(|_| candidates.pairs.is_some())
        {
            let around = network.graph().breadth_first(&[first], |_, _| true);
            let others = [around.len() / 8, around.len() / 2].map(|near| neediest(&around[near..]));
            let source = state.aim.sources().first().or(state.aim.ends().first()).copied();
            far_pairs
                .extend(others.into_iter().chain([source]).flatten().map(|other| [first, other]));
        }
        Ok(Self { gains, by_switching, images, tree, root, far_pairs })
    }
}

//! What the tree algorithm solves: links, and the variables that they share.
//!
//! Only links fail here. A failing vertex is a variable that takes down all of its links, and
//! so is a risk.
//! A customer is a *tap*: a loop at its vertex, outside which lies all that supplies it.

use netrel_graph::{Component, EdgeId, Ends, Probability, VertexId};
use smallvec::SmallVec;

use super::mass::Mass;
use crate::engine::problem::{Customer, Probabilities, Problem, reached};

const MOST_VARIABLES: usize = 4;

/// What a vertex is to the question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Always supplied. All sources act as one vertex, which takes no slot.
    Source,
    /// Has to be reached from a source.
    Terminal,
    Relay,
}

/// It works when it is up itself, and so are all its variables.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) ends: Ends,
    pub(super) chance: Probability,
    /// Its failures in a year, or 0.
    pub(super) rate: f64,
    /// Distinct indices into [`Input::variables`].
    pub(super) variables: SmallVec<[u32; 2]>,
    /// The problem's edge that it stands for.
    pub(super) edge: Option<EdgeId>,
    /// If it is a tap, the demand of all customers at its vertex.
    pub(super) demand: Option<f64>,
}

impl Link {
    /// A link of the engine's own, which never fails.
    pub(super) fn perfect(ends: Ends) -> Self {
        Self {
            ends,
            chance: Probability::ONE,
            rate: 0.0,
            variables: SmallVec::new(),
            edge: None,
            demand: None,
        }
    }
}

/// A cause of failure that several links share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub(super) chance: Probability,
    /// Its failures in a year, or 0.
    pub(super) rate: f64,
    /// The chance by which a threshold weighs its states.
    pub(super) weighed_as: Probability,
    /// The problem's vertex that it stands for.
    pub(super) vertex: Option<VertexId>,
}

impl Variable {
    pub(super) fn is_usually_up(self) -> bool {
        self.weighed_as.q() <= self.weighed_as.p()
    }

    /// The chance of its usual state, and of its rare one.
    pub(super) fn usual_and_rare<M: Mass>(self) -> [M; 2] {
        let [p, q] = M::of_states(self.chance, self.rate);
        if self.is_usually_up() { [p, q] } else { [q, p] }
    }

    /// The weight of its rare state, where the usual one has 1.
    pub(super) fn rarity(self) -> f64 {
        let (p, q) = (self.weighed_as.p(), self.weighed_as.q());
        p.min(q) / p.max(q)
    }
}

/// Every terminal has to be reached from some source. Each terminal is an end of some link.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub(super) roles: Vec<Role>,
    pub(super) links: Vec<Link>,
    pub(super) variables: Vec<Variable>,
    pub(super) customers: Vec<Customer>,
}

impl Input {
    /// A vertex that can fail by `weights` is a variable, even if it is perfect in the problem.
    pub(super) fn new(problem: &Problem, weights: &Probabilities) -> Self {
        let Problem { graph, terminals, chances, .. } = problem;
        let rate = |component| problem.rates.get(component).unwrap_or(0.0);
        let mut variables = Vec::new();
        let variable_of: Vec<_> = graph
            .vertices()
            .map(|vertex| {
                let (chance, weighed_as) = (chances[vertex.into()], weights[vertex.into()]);
                (!weighed_as.is_one()).then(|| {
                    variables.push(Variable {
                        chance,
                        rate: rate(vertex.into()),
                        weighed_as,
                        vertex: Some(vertex),
                    });
                    variables.len() as u32 - 1
                })
            })
            .collect();
        let link = |ends: Ends, edge: Option<EdgeId>| {
            let parts =
                ends.both().into_iter().map(Component::from).chain(edge.map(Component::from));
            let risks = parts.flat_map(|part| problem.risks.of(part)).copied();
            let causes = ends.both().into_iter().chain(risks);
            let mut variables: SmallVec<_> =
                causes.filter_map(|cause| *variable_of.get(cause.index())?).collect();
            variables.sort_unstable();
            variables.dedup();
            Link { variables, edge, ..Link::perfect(ends) }
        };
        let edges = graph.edges().filter(|(_, ends)| !ends.is_loop());
        let mut links: Vec<_> = edges
            .map(|(edge, ends)| Link {
                chance: chances[edge.into()],
                rate: rate(edge.into()),
                ..link(ends, Some(edge))
            })
            .collect();
        let alone = terminals.iter().filter(|&&terminal| graph.degree(terminal) == 0);
        links.extend(alone.map(|&end| link(Ends::new(end, end, false), None)));

        let mut roles = vec![Role::Relay; graph.vertex_count()];
        for terminal in terminals {
            roles[terminal.index()] = Role::Terminal;
        }
        // Without directions any terminal can be the source, and the busiest saves the most slots.
        let candidates = if graph.is_directed() { &terminals[..1] } else { terminals };
        let busiest = candidates.iter().copied().max_by_key(|&terminal| graph.degree(terminal));
        let source = busiest.unwrap_or(terminals[0]);
        let is_perfect = |component| problem.risks.works(component, |c| weights[c].is_one());
        if is_perfect(source.into()) {
            for vertex in reached(graph, source, is_perfect) {
                roles[vertex.index()] = Role::Source;
            }
        } else {
            let feed = Ends::new(VertexId::new(roles.len()), source, false);
            links.push(link(feed, None));
            roles.push(Role::Source);
        }
        let mut input = Self { roles, links, variables, customers: Vec::new() };
        input.share_out_variables();
        input.add_taps(&problem.customers);
        input
    }

    /// A link's table has a case for every state of its variables, so a link with many becomes a chain.
    fn share_out_variables(&mut self) {
        let mut index = 0;
        while let Some(link) = self.links.get_mut(index) {
            if link.variables.len() > MOST_VARIABLES {
                let (ends, joint) = (link.ends, VertexId::new(self.roles.len()));
                let kept = link.variables.drain(link.variables.len() - MOST_VARIABLES..).collect();
                let variables = std::mem::replace(&mut link.variables, kept);
                link.ends = Ends::new(ends.source(), joint, ends.is_directed());
                self.roles.push(Role::Relay);
                self.links.push(Link {
                    variables,
                    ..Link::perfect(Ends::new(joint, ends.target(), ends.is_directed()))
                });
            }
            index += 1;
        }
    }

    /// Customers at one vertex share a tap, and those at a source need none.
    fn add_taps(&mut self, customers: &[Customer]) {
        let mut taps = vec![None; if customers.is_empty() { 0 } else { self.roles.len() }];
        self.customers = customers.to_vec();
        for &Customer { vertex, demand, .. } in customers {
            if self.roles[vertex.index()] != Role::Source {
                let tap = *taps[vertex.index()].get_or_insert_with(|| {
                    self.links.push(Link::perfect(Ends::new(vertex, vertex, false)));
                    self.links.len() - 1
                });
                *self.links[tap].demand.get_or_insert(0.0) += demand;
            }
        }
    }

    /// That of all customers, or 0 if the question is about terminals.
    pub(super) fn demand(&self) -> f64 {
        self.customers.iter().map(|customer| customer.demand).sum()
    }

    /// The distinct ends of a link that are not sources.
    pub(super) fn open_ends(&self, link: &Link) -> impl Iterator<Item = VertexId> {
        let ends = link.ends.both().into_iter().take(if link.ends.is_loop() { 1 } else { 2 });
        ends.filter(|end| self.roles[end.index()] != Role::Source)
    }

    pub(super) fn is_directed(&self) -> bool {
        self.links.iter().any(|link| link.ends.is_directed())
    }
}

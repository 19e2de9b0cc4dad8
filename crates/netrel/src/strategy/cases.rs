//! Whole questions whose answers are seldom trivial.

use std::fmt;

use proptest::{
    collection::vec,
    option,
    prelude::*,
    sample::{Index, select},
    strategy::{NewTree, ValueTree},
    test_runner::TestRunner,
};

use crate::{
    Cause, Component, Device, EdgeId, End, Lifetime, Network, NetworkError, Probability, VertexId,
};

/// A network with something to ask of it. Its `Debug` form is the Rust that rebuilds it.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// Vertex 0 reaches every other while all works, and every edge can both work and fail.
    pub network: Network,
    /// Vertex 0, and sometimes another, but never all. They are also the network's own.
    pub sources: Vec<VertexId>,
    /// Vertex 0, and at least one more.
    pub terminals: Vec<VertexId>,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { network, sources, terminals } = self;
        write!(
            f,
            "\nlet network = {network:?};\nlet sources = {sources:?};\nlet terminals = {terminals:?};"
        )
    }
}

/// The strategy that [`cases`] gives.
#[derive(Clone, Debug, Default)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "each is a setting of its own")]
pub struct Cases {
    max_vertices: usize,
    max_edges: usize,
    has_directions: bool,
    has_risks: bool,
    has_demands: bool,
    has_rates: bool,
    has_devices: bool,
    has_lifetimes: bool,
}

/// Connected networks of at least two vertices and at most these sizes, with sources and terminals.
///
/// Every edge has a probability, and so do some vertices. There may be parallel edges.
pub fn cases(max_vertices: usize, max_edges: usize) -> Cases {
    let max_edges = max_edges.max(1);
    Cases { max_vertices: max_vertices.clamp(2, max_edges + 1), max_edges, ..Cases::default() }
}

impl Cases {
    /// Makes some edges directed.
    pub fn directions(self) -> Self {
        Self { has_directions: true, ..self }
    }

    /// Adds one to three shared risks over edges and vertices.
    pub fn risks(self) -> Self {
        Self { has_risks: true, ..self }
    }

    /// Gives every vertex that is no source a demand and a number of customers.
    pub fn demands(self) -> Self {
        Self { has_demands: true, ..self }
    }

    /// Has every probability follow from a failure rate and a repair time.
    pub fn rates(self) -> Self {
        Self { has_rates: true, ..self }
    }

    /// Puts devices of every kind at the ends of edges, at least one, with their switching times.
    /// No vertex depends on an open tie.
    pub fn devices(self) -> Self {
        Self { has_devices: true, ..self }
    }

    /// Gives a lifetime to everything that can fail by itself. The analysis of lifetimes takes neither
    /// risks nor devices.
    pub fn lifetimes(self) -> Self {
        Self { has_lifetimes: true, ..self }
    }

    /// Each part picks its neighbours by an `Index`, which lets all of them shrink, as a flat map would not.
    fn all(&self) -> BoxedStrategy<Case> {
        let sites = vec((site(), link()), 1..self.max_vertices);
        let chords = vec((any::<Index>(), link()), 0..=self.max_edges);
        let risks = vec((failure(), vec(any::<Index>(), 1..=3)), 1..=3);
        let settings = self.clone();
        (site(), sites, chords, risks, option::weighted(0.3, any::<Index>()))
            .prop_filter_map("a network", move |(first, sites, chords, risks, second)| {
                let mut network = settings.structure(&first, &sites, &chords).ok()?;
                settings.add_risks(&mut network, &risks).ok()?;
                settings.ask(network, &sites, second).ok()
            })
            .boxed()
    }

    /// Each site is linked to an earlier one, and the chords close loops.
    fn structure(
        &self,
        first: &Site,
        sites: &[(Site, Link)],
        chords: &[(Index, Link)],
    ) -> Result<Network, NetworkError> {
        let count = sites.len() + 1;
        let mut network = Network::from_indices(count, [])?;
        for (index, site) in [first].into_iter().chain(sites.iter().map(|own| &own.0)).enumerate() {
            site.failure
                .map_or(Ok(()), |own| self.set(&mut network, VertexId::new(index).into(), own))?;
        }
        let branches =
            (1..).zip(sites).map(|(end, (_, link))| ([link.start.index(end), end], link));
        let chords = chords.iter().map(|(end, link)| {
            let start = link.start.index(count);
            ([start, (start + 1 + end.index(count - 1)) % count], link)
        });
        for (ends, link) in branches.chain(chords).take(self.max_edges) {
            let add = if self.has_directions && link.is_directed {
                Network::add_directed_edge
            } else {
                Network::add_edge
            };
            let edge = add(&mut network, VertexId::new(ends[0]), VertexId::new(ends[1]))?;
            self.set(&mut network, edge.into(), link.failure)?;
            for (end, device) in
                End::BOTH.into_iter().zip(link.devices).filter(|_| self.has_devices)
            {
                let first =
                    (edge.index() == 0 && end == End::Source).then_some((Device::Breaker, 0.0));
                let Some((device, hours)) = device.or(first) else { continue };
                let is_needed = device == Device::Tie && edge.index() < sites.len();
                network.set_device(
                    edge,
                    end,
                    if is_needed { Device::Disconnector } else { device },
                )?;
                if device.is_switched() {
                    network.set_switching_hours(edge, end, hours)?;
                }
            }
        }
        Ok(network)
    }

    fn add_risks(
        &self,
        network: &mut Network,
        risks: &[(Failure, Vec<Index>)],
    ) -> Result<(), NetworkError> {
        let (edges, vertices) = (network.edge_count(), network.vertex_count());
        for (number, (failure, members)) in risks.iter().enumerate().filter(|_| self.has_risks) {
            let risk = network.ensure_risk(&format!("r{number}"))?;
            self.set(network, risk.into(), *failure)?;
            for index in members.iter().map(|own| own.index(edges + vertices)) {
                let vertex =
                    index.checked_sub(edges).map(|own| Component::from(VertexId::new(own)));
                network.add_to_risk(risk, vertex.unwrap_or(EdgeId::new(index).into()))?;
            }
        }
        Ok(())
    }

    fn ask(
        &self,
        mut network: Network,
        sites: &[(Site, Link)],
        second: Option<Index>,
    ) -> Result<Case, NetworkError> {
        let second = second.filter(|_| sites.len() > 1).map(|own| 1 + own.index(sites.len() - 1));
        let sources: Vec<_> = [0].into_iter().chain(second).map(VertexId::new).collect();
        let mut terminals = vec![sources[0]];
        for (index, (site, _)) in (1..).zip(sites) {
            let vertex = VertexId::new(index);
            terminals.extend((site.is_terminal || index == sites.len()).then_some(vertex));
            if self.has_demands && !sources.contains(&vertex) {
                network.set_demand(vertex, site.demand.into())?;
                network.set_customers(vertex, site.customers.into())?;
            }
        }
        sources.iter().try_for_each(|&source| network.set_source(source, true))?;
        Ok(Case { network, sources, terminals })
    }

    fn set(
        &self,
        network: &mut Network,
        cause: Cause,
        failure: Failure,
    ) -> Result<(), NetworkError> {
        if let (true, Cause::Component(component)) = (self.has_lifetimes, cause) {
            network.set_lifetime(component, Lifetime::weibull(failure.hours, failure.shape)?)?;
        }
        if self.has_rates {
            network.set_rates(cause, 10.0 * failure.q, failure.hours)
        } else {
            network.set_probability(cause, Probability::from_q(failure.q)?)
        }
    }
}

impl Strategy for Cases {
    type Tree = Box<dyn ValueTree<Value = Case>>;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        self.all().new_tree(runner)
    }
}

/// The numbers behind a probability, a rate with its repair time, or a lifetime.
#[derive(Clone, Copy, Debug)]
struct Failure {
    q: f64,
    hours: f64,
    shape: f64,
}

#[derive(Clone, Debug)]
struct Site {
    failure: Option<Failure>,
    is_terminal: bool,
    demand: u8,
    customers: u8,
}

#[derive(Clone, Debug)]
struct Link {
    start: Index,
    is_directed: bool,
    failure: Failure,
    /// With their switching times.
    devices: [Option<(Device, f64)>; 2],
}

fn failure() -> impl Strategy<Value = Failure> {
    let q = prop_oneof![
        6 => (0..50).prop_map(|n| f64::from(50 - n) / 100.0),
        2 => select(&[1e-3, 1e-6, 1e-12][..]),
        1 => select(&[0.75, 0.9, 0.99][..]),
    ];
    (q, select(&[24.0, 1.0, 4.0, 100.0, 2000.0][..]), select(&[1.0, 2.5, 0.7][..]))
        .prop_map(|(q, hours, shape)| Failure { q, hours, shape })
}

fn site() -> impl Strategy<Value = Site> {
    (option::weighted(0.3, failure()), any::<bool>(), 1..=20u8, 1..=200u8).prop_map(
        |(failure, is_terminal, demand, customers)| Site {
            failure,
            is_terminal,
            demand,
            customers,
        },
    )
}

fn link() -> impl Strategy<Value = Link> {
    let device = || option::weighted(0.4, (select(Device::ALL), select(&[1.0, 0.25, 6.0][..])));
    (any::<Index>(), prop::bool::weighted(0.4), failure(), [device(), device()]).prop_map(
        |(start, is_directed, failure, devices)| Link { start, is_directed, failure, devices },
    )
}

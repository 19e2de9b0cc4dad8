//! Random small networks, and brute force that shares no code with the library.

use netrel_graph::{Component, EdgeId, Network, Probability, VertexId};
use proptest::{prelude::*, test_runner::RngSeed};

/// The same cases on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Runs a property that says whether it had anything to check, and requires that `least` cases had.
pub(crate) fn check_counting<S: Strategy>(
    cases: u32,
    least: usize,
    strategy: S,
    property: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) {
    let checked = std::cell::Cell::new(0);
    let counting = |case| property(case).map(|had| checked.set(checked.get() + usize::from(had)));
    proptest::test_runner::TestRunner::new(seeded(cases)).run(&strategy, counting).unwrap();
    assert!(checked.get() >= least, "only {} of {cases} cases were checked", checked.get());
}

/// A network with its terminals.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) network: Network,
    pub(crate) terminals: Vec<VertexId>,
}

/// Ordinary values, both certainties, and both rare ends.
pub(crate) fn probability() -> impl Strategy<Value = Probability> {
    prop_oneof![
        12 => (0.05..0.95).prop_map(|p| Probability::from_p(p).unwrap()),
        2 => Just(Probability::ONE),
        1 => Just(Probability::ZERO),
        2 => (3..18).prop_map(|digits| Probability::from_q(0.1f64.powi(digits)).unwrap()),
        1 => (3..18).prop_map(|digits| Probability::from_p(0.1f64.powi(digits)).unwrap()),
    ]
}

/// Up to 6 vertices and 10 edges, with self-loops, parallel edges, isolated and failing vertices.
/// Half of the cases have directed edges if `directed` allows them.
pub(crate) fn cases(directed: bool) -> impl Strategy<Value = Case> {
    (1..=6usize, prop::sample::select(vec![0.0, 0.0, 0.4, 1.0]), any::<bool>()).prop_flat_map(
        move |(n, one_way, vertices_fail)| {
            let one_way = prop::bool::weighted(if directed { one_way } else { 0.0 });
            let edges = prop::collection::vec((0..n, 0..n, one_way, probability()), n - 1..=10);
            let vertices = prop::collection::vec(prop::option::of(probability()), n);
            let terminals = prop::sample::subsequence((0..n).collect::<Vec<_>>(), 1..=n);
            (vertices, edges, terminals.prop_shuffle()).prop_map(
                move |(vertices, edges, terminals)| {
                    let mut network = Network::new();
                    for (index, probability) in vertices.into_iter().enumerate() {
                        let vertex = network.add_vertex(&index.to_string()).unwrap();
                        if let Some(probability) = probability.filter(|_| vertices_fail) {
                            network.set_probability(vertex, probability).unwrap();
                        }
                    }
                    for (u, v, one_way, probability) in edges {
                        let add =
                            if one_way { Network::add_directed_edge } else { Network::add_edge };
                        let edge = add(&mut network, VertexId::new(u), VertexId::new(v)).unwrap();
                        network.set_probability(edge, probability).unwrap();
                    }
                    Case { network, terminals: terminals.into_iter().map(VertexId::new).collect() }
                },
            )
        },
    )
}

/// Which edges and vertices are up, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Up {
    pub(crate) edges: u64,
    pub(crate) vertices: u64,
}

impl Up {
    pub(crate) const ALL: Self = Self { edges: u64::MAX, vertices: u64::MAX };

    pub(crate) fn without(self, component: Component) -> Self {
        match component {
            Component::Edge(edge) => Self { edges: self.edges & !(1 << edge.index()), ..self },
            Component::Vertex(v) => Self { vertices: self.vertices & !(1 << v.index()), ..self },
        }
    }

    pub(crate) fn has(self, component: impl Into<Component>) -> bool {
        match component.into() {
            Component::Edge(edge) => self.edges >> edge.index() & 1 == 1,
            Component::Vertex(vertex) => self.vertices >> vertex.index() & 1 == 1,
        }
    }

    /// The vertices that are up and that some source reaches.
    pub(crate) fn supplied(self, network: &Network, sources: &[VertexId]) -> u64 {
        sources.iter().fold(0, |all, &source| all | self.reached(network, source))
    }

    fn reached(self, network: &Network, source: VertexId) -> u64 {
        let mut reached = self.vertices & 1 << source.index();
        loop {
            let before = reached;
            for (_, edge) in network.edges().filter(|&(id, _)| self.has(id)) {
                let (u, v) = (edge.source().index(), edge.target().index());
                reached |= (reached >> u & 1) << v & self.vertices;
                if !edge.is_directed() {
                    reached |= (reached >> v & 1) << u & self.vertices;
                }
            }
            if reached == before {
                return reached;
            }
        }
    }

    /// Whether the first terminal reaches all the terminals.
    pub(crate) fn connects(self, network: &Network, terminals: &[VertexId]) -> bool {
        let reached = self.reached(network, terminals[0]);
        terminals.iter().all(|terminal| reached >> terminal.index() & 1 == 1)
    }
}

/// Every up-and-down state that can occur, with its probability.
pub(crate) fn states(network: &Network) -> Vec<(Up, f64)> {
    let mut states = vec![(Up { edges: 0, vertices: 0 }, 1.0)];
    let mut branch = |probability: Option<Probability>, edges: u64, vertices: u64| {
        let probability = probability.unwrap_or(Probability::ONE);
        let up = states.iter().filter(|_| probability.p() > 0.0).map(|&(up, mass)| {
            (
                Up { edges: up.edges | edges, vertices: up.vertices | vertices },
                mass * probability.p(),
            )
        });
        let down = states.iter().filter(|_| probability.q() > 0.0);
        states = up.chain(down.map(|&(up, mass)| (up, mass * probability.q()))).collect();
    };
    for index in 0..network.edge_count() {
        branch(network[EdgeId::new(index)].probability(), 1 << index, 0);
    }
    for (id, vertex) in network.vertices() {
        branch(vertex.probability(), 0, 1 << id.index());
    }
    states
}

/// The reliability and the unreliability, each summed on its own.
pub(crate) fn brute_force(network: &Network, terminals: &[VertexId]) -> (f64, f64) {
    states(network).into_iter().fold((0.0, 0.0), |(working, failed), (up, mass)| {
        if up.connects(network, terminals) {
            (working + mass, failed)
        } else {
            (working, failed + mass)
        }
    })
}

/// Agreement to 1e-10, relative.
#[track_caller]
pub(crate) fn assert_close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-10 * want.abs(), "got {got:e}, want {want:e}");
}

/// `network` with every edge working with probability `p`.
pub(crate) fn with_edges(mut network: Network, p: f64) -> Network {
    network.fill_edge_probabilities(Probability::from_p(p).unwrap());
    network
}

/// Seven vertices on a ring with chords, which reductions rarely solve on their own.
pub(crate) fn dense_cases() -> impl Strategy<Value = Case> {
    let chords = prop::collection::vec((0..7usize, 2..6usize), 6);
    let edges = prop::collection::vec((0.0..1.0, any::<bool>(), probability()), 13);
    let failing = prop::collection::vec((0..7usize, probability()), 0..3);
    let terminals = prop::sample::subsequence((0..7).collect::<Vec<_>>(), 2..=7).prop_shuffle();
    let one_way = prop::sample::select(vec![0.0, 0.0, 0.3, 0.8]);
    (chords, edges, failing, terminals, one_way).prop_map(
        |(chords, edges, failing, terminals, one_way)| {
            let mut network = Network::new();
            let vertices: Vec<_> =
                (0..7).map(|v| network.add_vertex(&v.to_string()).unwrap()).collect();
            let spans = (0..7).map(|v| (v, 1)).chain(chords);
            for ((u, span), (draw, flipped, probability)) in spans.zip(edges) {
                let (u, v) = if flipped { ((u + span) % 7, u) } else { (u, (u + span) % 7) };
                let add =
                    if draw < one_way { Network::add_directed_edge } else { Network::add_edge };
                let edge = add(&mut network, vertices[u], vertices[v]).unwrap();
                network.set_probability(edge, probability).unwrap();
            }
            for (vertex, probability) in failing {
                network.set_probability(vertices[vertex], probability).unwrap();
            }
            Case { network, terminals: terminals.into_iter().map(VertexId::new).collect() }
        },
    )
}

/// 30 to 80 edges on a ring of 14 to 22 vertices with chords of up to `reach` steps, which is too
/// many for brute force, and few enough for each exact algorithm. Most components seldom fail.
pub(crate) fn medium_cases(reach: usize) -> impl Strategy<Value = Case> {
    let chance = || prop_oneof![8 => (0.001..0.1).prop_map(|q| Probability::from_q(q).unwrap()), 1 => probability()];
    let shares =
        (prop::sample::select(vec![0.0, 0.0, 0.1]), prop::sample::select(vec![0.0, 0.0, 0.2, 1.0]));
    (14..=22usize, shares).prop_flat_map(move |(n, (one_way, failing))| {
        // Directions multiply the states.
        let reach = if one_way > 0.0 { reach.min(2) } else { reach };
        let edges =
            prop::collection::vec((1..=reach, prop::bool::weighted(one_way), chance()), 30..=80);
        let vertices = prop::collection::vec((prop::bool::weighted(failing), chance()), n);
        let all: Vec<_> = (0..n).map(VertexId::new).collect();
        let terminals = prop_oneof![prop::sample::subsequence(all.clone(), 2..=4), Just(all)];
        (vertices, edges, terminals.prop_shuffle()).prop_map(move |(vertices, edges, terminals)| {
            let mut network = Network::new();
            for (index, (fails, probability)) in vertices.into_iter().enumerate() {
                let vertex = network.add_vertex(&index.to_string()).unwrap();
                if fails {
                    network.set_probability(vertex, probability).unwrap();
                }
            }
            for (index, (span, one_way, probability)) in edges.into_iter().enumerate() {
                let [u, v] =
                    [index, index + if index < n { 1 } else { span }].map(|v| VertexId::new(v % n));
                let add = if one_way { Network::add_directed_edge } else { Network::add_edge };
                let edge = add(&mut network, u, v).unwrap();
                network.set_probability(edge, probability).unwrap();
            }
            Case { network, terminals }
        })
    })
}

/// One to `most` risks, each of up to five members.
pub(crate) fn with_risks(
    cases: impl Strategy<Value = Case>,
    most: usize,
    chance: impl Strategy<Value = Probability>,
) -> impl Strategy<Value = Case> {
    let members =
        prop::collection::vec((prop::bool::weighted(0.2), any::<prop::sample::Index>()), 0..=5);
    (cases, prop::collection::vec((chance, members), 1..=most)).prop_map(
        |(Case { mut network, terminals }, risks)| {
            for (number, (chance, members)) in risks.into_iter().enumerate() {
                let risk = network.ensure_risk(&number.to_string()).unwrap();
                network.set_risk_probability(risk, chance).unwrap();
                for (is_vertex, index) in members {
                    let member = match network.edge_count() {
                        edges if edges > 0 && !is_vertex => EdgeId::new(index.index(edges)).into(),
                        _ => Component::from(VertexId::new(index.index(network.vertex_count()))),
                    };
                    network.add_to_risk(risk, member).unwrap();
                }
            }
            Case { network, terminals }
        },
    )
}

/// For each state of the risks, its chance and the network of independent components that it leaves.
pub(crate) fn conditioned(network: &Network) -> Vec<(f64, Network)> {
    let mut plain = network.clone();
    network
        .risks()
        .for_each(|(risk, _)| plain.set_risk_probability(risk, Probability::ONE).unwrap());
    let mut all = vec![(1.0, plain)];
    for (_, risk) in network.risks() {
        let chance = risk.probability().unwrap();
        for place in 0..all.len() {
            let (mass, mut struck) = all[place].clone();
            risk.members()
                .for_each(|member| struck.set_probability(member, Probability::ZERO).unwrap());
            all[place].0 *= chance.p();
            all.push((mass * chance.q(), struck));
        }
    }
    all
}

pub(crate) fn mean(network: &Network, value: impl Fn(&Network) -> f64) -> f64 {
    conditioned(network)
        .iter()
        .filter(|(mass, _)| *mass > 0.0)
        .map(|(mass, plain)| mass * value(plain))
        .sum()
}

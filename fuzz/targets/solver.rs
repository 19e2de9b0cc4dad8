//! Reliability, supply, pairs and shortfall, with risks and devices, against a sum over all states of a small network.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use netrel::{
    Cause, Component, Device, End, Interval, Method, Network, Options, Probability, Threshold,
    VertexId, pairs, reliability, shortfall, supply,
};

const MAX_VERTICES: usize = 7;
/// The most edges, failing vertices and risks together: brute force visits 2 to this power states.
const MAX_FAILING: usize = 12;
const TOLERANCE: f64 = 1e-9;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let options = Options::new().simplify(input.arbitrary()?);
    let max_states = input.int_in_range(1..=6)?;
    let (network, terminals) = question(input)?;
    let states = states(&network);
    let question = Question { network, terminals, states };
    question.check_methods(&options);
    for options in [options.clone().exact(true), options.max_states(max_states)] {
        question.check_reliability(&options);
        question.check_supply(&options);
        question.check_pairs(&options);
        question.check_shortfall(max_states - 1, &options);
    }
    Ok(())
}

/// The edges and the vertices that are down, a bit for each.
#[derive(Clone, Copy, Default, PartialEq)]
struct Down {
    edges: u32,
    vertices: u32,
}

struct Question {
    network: Network,
    terminals: Vec<VertexId>,
    states: Vec<(Down, f64)>,
}

impl Question {
    /// The chances that all `targets` are reached from some of `sources`, and that they are not.
    fn truth(&self, sources: &[VertexId], targets: &[VertexId]) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for &(down, weight) in &self.states {
            let missed = bits(targets) & !reach(&self.network, bits(sources), down);
            sums[usize::from(missed != 0)] += weight;
        }
        sums
    }

    #[track_caller]
    fn assert_holds(&self, bounds: Interval, want: f64, options: &Options) {
        let (slack, Self { network, terminals, .. }) = (TOLERANCE * want, self);
        let holds = bounds.low() <= want + slack && want - slack <= bounds.high();
        assert!(holds, "{bounds:?} miss {want:e}: {options:?} {terminals:?} {network:?}");
    }

    fn check_methods(&self, options: &Options) {
        let is_plain = !self.network.has_devices() && self.network.risks().next().is_none();
        for &method in Method::ALL {
            if is_plain || !matches!(method, Method::EdgeExpansion | Method::NodeExpansion) {
                assert!(self.check_reliability(&options.clone().method(method).exact(true)));
            }
        }
    }

    /// Returns whether the answer was exact.
    fn check_reliability(&self, options: &Options) -> bool {
        let answer = reliability(&self.network, &self.terminals, options).expect("it is small");
        let [working, failing] = self.truth(&self.terminals[..1], &self.terminals);
        self.assert_holds(answer.reliability_bounds(), working, options);
        self.assert_holds(answer.unreliability_bounds(), failing, options);
        answer.exact().is_some()
    }

    fn check_supply(&self, options: &Options) {
        let sources = &self.terminals[..self.terminals.len().min(2)];
        let answer = supply(&self.network, sources, options).expect("it is small");
        for ((vertex, _), found) in self.network.vertices().zip(answer.vertices()) {
            self.assert_holds(
                found.unreliability_bounds(),
                self.truth(sources, &[vertex])[1],
                options,
            );
        }
    }

    fn check_shortfall(&self, most: usize, options: &Options) {
        let (network, sources) = (&self.network, &self.terminals[..self.terminals.len().min(2)]);
        let answer = shortfall(network, sources, &[Threshold::Amount(most as f64)], options)
            .expect("it is small");
        let lost = |down| {
            network.vertex_count() - reach(network, bits(sources), down).count_ones() as usize
        };
        let beyond = self.states.iter().filter(|own| lost(own.0) > most).map(|own| own.1).sum();
        self.assert_holds(answer.points()[0].probability().bounds(), beyond, options);
    }

    fn check_pairs(&self, options: &Options) {
        if bits(&self.terminals).count_ones() < 2 {
            return;
        }
        for pair in pairs(&self.network, &self.terminals, options).expect("it is small").all() {
            let [_, apart] = self.truth(&[pair.source()], &[pair.target()]);
            self.assert_holds(pair.unreliability_bounds(), apart, options);
        }
    }
}

fn bits(vertices: &[VertexId]) -> u32 {
    vertices.iter().fold(0, |all, vertex| all | 1 << vertex.index())
}

fn probability(input: &mut Unstructured<'_>) -> Result<Probability> {
    let small = *input.choose(&[0.1, 0.5, 0.03, 0.25, 1e-6, 1e-18, 0.0])?;
    let chance = Probability::from_q(small).expect("it is from 0 to 1");
    Ok(if input.arbitrary()? { chance.complement() } else { chance })
}

fn question(input: &mut Unstructured<'_>) -> Result<(Network, Vec<VertexId>)> {
    let mut network = Network::new();
    let mut failing = 0;
    for index in 0..input.int_in_range(1..=MAX_VERTICES)? {
        let vertex = network.add_vertex(&index.to_string()).expect("the name is new");
        if input.arbitrary()? {
            network.set_probability(vertex, probability(input)?).expect("the vertex is there");
            failing += 1;
        }
    }
    let vertices = network.all_vertices();
    let count = input.int_in_range(1..=MAX_VERTICES)?;
    let terminals = (0..count).map(|_| input.choose(&vertices).copied()).collect::<Result<_>>()?;
    let mut risks = Vec::new();
    for index in 0..input.int_in_range(0..=3)? {
        let risk = network.ensure_risk(&index.to_string()).expect("the name is fine");
        network.set_risk_probability(risk, probability(input)?).expect("the risk is there");
        if input.arbitrary()? {
            network.add_to_risk(risk, *input.choose(&vertices)?).expect("both are there");
        }
        risks.push(risk);
    }
    let has_devices: bool = input.arbitrary()?;
    while failing + risks.len() + network.edge_count() < MAX_FAILING && !input.is_empty() {
        let (a, b) = (*input.choose(&vertices)?, *input.choose(&vertices)?);
        let edge = if input.arbitrary()? {
            network.add_directed_edge(a, b)
        } else {
            network.add_edge(a, b)
        };
        let edge = edge.expect("the ends are there");
        network.set_probability(edge, probability(input)?).expect("the edge is there");
        for &risk in &risks {
            if input.ratio(1, 3)? {
                network.add_to_risk(risk, edge).expect("both are there");
            }
        }
        for end in End::BOTH {
            if has_devices && input.arbitrary()? {
                network.set_device(edge, end, Device::Breaker).expect("the edge is there");
            }
        }
    }
    Ok((network, terminals))
}

/// What is down in each state of all that can fail, with that state's chance.
fn states(network: &Network) -> Vec<(Down, f64)> {
    let edges = network.edges().map(|(id, edge)| (Cause::from(id), edge.probability()));
    let vertices = network.vertices().map(|(id, vertex)| (id.into(), vertex.probability()));
    let risks = network.risks().map(|(id, risk)| (id.into(), risk.probability()));
    let mut states = vec![(Down::default(), 1.0)];
    for (cause, chance) in edges.chain(vertices).chain(risks).filter_map(|(id, p)| Some((id, p?))) {
        let members: Vec<_> = match cause {
            Cause::Component(component) => vec![component],
            Cause::Risk(risk) => network[risk].members().collect(),
        };
        for place in 0..states.len() {
            let (mut down, weight) = states[place];
            for member in &members {
                match member {
                    Component::Edge(edge) => down.edges |= 1 << edge.index(),
                    Component::Vertex(vertex) => down.vertices |= 1 << vertex.index(),
                }
            }
            states[place].1 *= chance.p();
            states.push((spread(network, down), weight * chance.q()));
        }
    }
    states
}

/// In a network with devices, a fault spreads through every end that has none.
fn spread(network: &Network, mut down: Down) -> Down {
    loop {
        let before = down;
        for (id, edge) in network.edges().filter(|_| network.has_devices()) {
            for end in End::BOTH.into_iter().filter(|&end| edge.device(end).is_none()) {
                let (edge, vertex) = (id.index(), edge.vertex(end).index());
                let either = (down.edges >> edge | down.vertices >> vertex) & 1;
                down.edges |= either << edge;
                down.vertices |= either << vertex;
            }
        }
        if down == before {
            return down;
        }
    }
}

/// The working vertices that the sources reach, a bit for each.
fn reach(network: &Network, sources: u32, down: Down) -> u32 {
    let mut reached = sources & !down.vertices;
    loop {
        let before = reached;
        for (_, edge) in network.edges().filter(|(id, _)| down.edges >> id.index() & 1 == 0) {
            let (a, b) = (edge.source().index(), edge.target().index());
            let backwards = u32::from(!edge.is_directed());
            reached |= ((reached >> a & 1) << b | (reached >> b & backwards) << a) & !down.vertices;
        }
        if reached == before {
            return reached;
        }
    }
}

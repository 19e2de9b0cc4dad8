//! Every method, and the bounds, against a sum over all states of a small network.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use netrel::{Component, Method, Network, Options, Probability, VertexId, reliability};

const MAX_VERTICES: usize = 7;
/// The most edges and failing vertices together: brute force visits 2 to this power states.
const MAX_FAILING: usize = 12;
const TOLERANCE: f64 = 1e-9;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured<'_>) -> Result<()> {
    let options = Options::new().simplify(input.arbitrary()?);
    let max_states = input.int_in_range(1..=6)?;
    let (network, terminals) = question(input)?;
    let truth = brute_force(&network, &terminals);
    let solve = |options: Options| {
        let answer = reliability(&network, &terminals, &options);
        answer.unwrap_or_else(|error| panic!("{error}: {options:?} {terminals:?} {network:?}"))
    };
    for &method in Method::ALL {
        let exact = solve(options.clone().method(method).exact(true)).exact().expect("it is exact");
        for (got, want) in [exact.p(), exact.q()].into_iter().zip(truth) {
            let close = (got - want).abs() <= TOLERANCE * want;
            assert!(close, "{method:?}: {got:e}, not {want:e}: {terminals:?} {network:?}");
        }
    }
    let answer = solve(options.max_states(max_states));
    let bounds = [answer.reliability_bounds(), answer.unreliability_bounds()];
    for (bounds, want) in bounds.into_iter().zip(truth) {
        let slack = TOLERANCE * want;
        let holds = bounds.low() <= want + slack && want - slack <= bounds.high();
        assert!(holds, "{bounds:?} miss {want:e}: {terminals:?} {network:?}");
    }
    Ok(())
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
    while failing + network.edge_count() < MAX_FAILING && !input.is_empty() {
        let (a, b) = (*input.choose(&vertices)?, *input.choose(&vertices)?);
        let edge = if input.arbitrary()? {
            network.add_directed_edge(a, b)
        } else {
            network.add_edge(a, b)
        };
        let edge = edge.expect("the ends are there");
        network.set_probability(edge, probability(input)?).expect("the edge is there");
    }
    Ok((network, terminals))
}

/// The reliability and the unreliability, each as a sum of its own.
fn brute_force(network: &Network, terminals: &[VertexId]) -> [f64; 2] {
    let edges = network.edges().map(|(id, edge)| (Component::from(id), edge.probability()));
    let vertices = network.vertices().map(|(id, vertex)| (id.into(), vertex.probability()));
    let failing: Vec<_> = edges.chain(vertices).filter_map(|(id, p)| Some((id, p?))).collect();
    let mut sums = [0.0; 2];
    for state in 0..1_u32 << failing.len() {
        let (mut weight, mut edges_down, mut vertices_down) = (1.0, 0, 0);
        for (bit, &(component, chance)) in failing.iter().enumerate() {
            let down = state >> bit & 1;
            weight *= if down == 1 { chance.q() } else { chance.p() };
            match component {
                Component::Edge(edge) => edges_down |= down << edge.index(),
                Component::Vertex(vertex) => vertices_down |= down << vertex.index(),
            }
        }
        let reached = reach(network, terminals[0], edges_down, vertices_down);
        let fails = terminals.iter().any(|terminal| reached >> terminal.index() & 1 == 0);
        sums[usize::from(fails)] += weight;
    }
    sums
}

/// The working vertices that `source` reaches, a bit for each.
fn reach(network: &Network, source: VertexId, edges_down: u32, vertices_down: u32) -> u32 {
    let mut reached = 1 << source.index() & !vertices_down;
    loop {
        let before = reached;
        for (_, edge) in network.edges().filter(|(id, _)| edges_down >> id.index() & 1 == 0) {
            let (a, b) = (edge.source().index(), edge.target().index());
            let backwards = u32::from(!edge.is_directed());
            reached |= ((reached >> a & 1) << b | (reached >> b & backwards) << a) & !vertices_down;
        }
        if reached == before {
            return reached;
        }
    }
}

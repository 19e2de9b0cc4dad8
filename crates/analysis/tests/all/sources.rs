//! Terminals that any of several sources may supply, against every state of the network.

use std::collections::BTreeSet;

use netrel_analysis::{AnalysisError, Connection, Method, Options};
use netrel_graph::{Component, Network, Probability, VertexId};
use proptest::prelude::*;

use crate::support::{Case, Up, assert_close, cases, seeded, states};

fn questions() -> impl Strategy<Value = (Network, Connection)> {
    (cases(true), prop::collection::vec(0..6usize, 1..=3)).prop_map(
        |(Case { network, terminals }, sources)| {
            let sources: Vec<_> =
                sources.iter().map(|index| VertexId::new(index % network.vertex_count())).collect();
            (network, Connection::from_sources(sources, terminals))
        },
    )
}

fn holds(up: Up, network: &Network, connection: &Connection) -> bool {
    let supplied = up.supplied(network, connection.sources());
    connection.terminals().iter().all(|terminal| supplied >> terminal.index() & 1 == 1)
}

fn failing(network: &Network, connection: &Connection) -> f64 {
    states(network)
        .into_iter()
        .filter(|&(up, _)| !holds(up, network, connection))
        .map(|(_, mass)| mass)
        .sum()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_method_matches_brute_force((network, connection) in questions()) {
        let backwards = network.edges().map(|(edge, _)| edge).collect::<Vec<_>>().into_iter().rev();
        let listed = Options::new().edge_order(backwards);
        let truth = failing(&network, &connection);
        for options in [Method::Auto, Method::Tree, Method::Bdd].map(|method| Options::new().method(method)).into_iter().chain([listed]) {
            let answer = connection.reliability(&network, &options.exact(true))?;
            assert_close(answer.exact().unwrap().q(), truth);
            prop_assert!(answer.approach().edge_order().iter().all(|&edge| network.check(edge).is_ok()));
        }
    }

    #[test]
    fn importance_matches_brute_force((network, connection) in questions()) {
        let answer = connection.importance(&network, &Options::new())?;
        prop_assert_eq!([answer.vertices().len(), answer.edges().len()], [network.vertex_count(), network.edge_count()]);
        for (component, measures) in answer.ranked(netrel_analysis::Measure::Birnbaum) {
            let [down, up] = [Probability::ZERO, Probability::ONE].map(|certain| {
                let mut network = network.clone();
                network.set_probability(component, certain).unwrap();
                failing(&network, &connection)
            });
            prop_assert!((measures.birnbaum() - (down - up)).abs() <= 1e-10 * down);
        }
    }

    #[test]
    fn cuts_and_paths_match_brute_force((network, connection) in questions()) {
        let vertices = network.vertices().filter(|(_, v)| v.probability().is_some_and(|p| !p.is_one()));
        let members: Vec<Component> = network.edges().map(|(e, _)| e.into()).chain(vertices.map(|(v, _)| v.into())).collect();
        let works = |down: u32| {
            let mut up = Up { edges: u64::MAX, vertices: u64::MAX };
            for (_, member) in members.iter().enumerate().filter(|(bit, _)| down >> bit & 1 == 1) {
                match member {
                    Component::Edge(edge) => up.edges ^= 1 << edge.index(),
                    Component::Vertex(vertex) => up.vertices ^= 1 << vertex.index(),
                }
            }
            holds(up, &network, &connection)
        };
        let table: Vec<_> = (0..1 << members.len()).map(works).collect();
        for is_cut in [true, false] {
            let has_effect = |set: usize| if is_cut { !table[set] } else { table[table.len() - 1 - set] };
            let bits = |set: usize| (0..members.len()).filter(move |bit| set >> bit & 1 == 1);
            let minimal = (0..table.len()).filter(|&set| has_effect(set) && bits(set).all(|bit| !has_effect(set ^ 1 << bit)));
            let truth: BTreeSet<BTreeSet<_>> = minimal.map(|set| bits(set).map(|bit| members[bit]).collect()).collect();
            let find = if is_cut { Connection::minimal_cuts } else { Connection::minimal_paths };
            for size in [None, Some(2)] {
                let found = find(&connection, &network, size, &Options::new())?;
                let sets = found.iter().map(|set| set.edges().iter().map(|&e| e.into()).chain(set.vertices().iter().map(|&v| v.into())).collect());
                let within = truth.iter().filter(|set| set.len() <= size.unwrap_or(usize::MAX)).cloned();
                prop_assert_eq!(sets.collect::<BTreeSet<_>>(), within.collect::<BTreeSet<_>>());
            }
        }
    }
}

#[test]
fn a_connection_needs_both_its_sides() -> Result<(), AnalysisError> {
    let (network, one) = (Network::from_edges([("a", "b")])?, [VertexId::new(0)]);
    let error =
        |connection: Connection| connection.minimal_cuts(&network, None, &Options::new()).err();
    assert_eq!(error(Connection::from_sources([], one)), Some(AnalysisError::NoSources));
    assert_eq!(error(Connection::from_sources(one, [])), Some(AnalysisError::NoTerminals));
    Ok(())
}

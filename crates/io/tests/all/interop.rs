//! Conversions to and from other crates' types.

#[cfg(feature = "serde")]
mod serde {
    use netrel_graph::Network;
    use netrel_io::serde::{deserialize, serialize};
    use proptest::prelude::*;

    use crate::support::{config, network};

    fn restore(json: &str) -> Result<Network, serde_json::Error> {
        deserialize(&mut serde_json::Deserializer::from_str(json))
    }

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn a_network_comes_back_bit_for_bit(network in network()) {
            let json = serialize(&network, serde_json::value::Serializer)?.to_string();
            prop_assert_eq!(restore(&json)?, network);
        }
    }

    #[test]
    fn version_1_stays_readable_and_is_checked() {
        let json = r#"{"version": 1, "vertices": [{"name": "a", "attributes": {}}], "edges": [
            {"ends": [0, 0], "directed": true, "attributes": {"probability": {"p": 1, "q": 1e-18}}}
        ]}"#;
        let network = restore(json).unwrap();
        assert_eq!(network.edges().next().unwrap().1.probability().unwrap().q(), 1e-18);
        for (valid, invalid, cause) in [
            (": 1, \"v", ": 2, \"v", "version 2"),
            ("0]", "5]", "vertex 5"),
            ("1e-18", "0.5", "add up"),
        ] {
            let message = restore(&json.replace(valid, invalid)).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[cfg(feature = "petgraph")]
mod petgraph {
    use netrel_io::petgraph::{from_graph, to_directed, to_undirected};

    use crate::support::load;

    #[test]
    fn indices_and_directions_carry_over() {
        let network = load("a.dot", "digraph { a -> b [dir=none]; b -> c; d }").into_network();
        let arcs = to_directed(&network);
        let expected = load("a.dot", "digraph { a -> b -> c; b -> a; d }").into_network();
        assert_eq!(from_graph(&arcs, |node| arcs[node].name()).unwrap(), expected);

        let links = to_undirected(&network);
        let expected = load("a.dot", "graph { a -- b -- c; d }").into_network();
        assert_eq!(from_graph(&links, |node| links[node].name()).unwrap(), expected);
        assert!(from_graph(&links, |_| "same").is_err());
    }
}

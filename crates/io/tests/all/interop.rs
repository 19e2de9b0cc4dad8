//! Conversions to and from other crates' types.

#[cfg(feature = "serde")]
mod serde {
    use netrel_graph::Network;
    use netrel_io::serde::{deserialize, serialize};
    use proptest::prelude::*;

    use crate::support::{config, load, network, probability};

    /// A network with something stored after it, which must not be taken for a part of it.
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Study(#[serde(with = "netrel_io::serde")] Network, u8);

    const PLAIN: &str = r#"digraph { a [label=A, pos="3,4"]; a -> b [p=0.75, mttf=8] }"#;
    const WITH_ASSETS: &str = r#"digraph {
        a [label=A, longitude=3, latitude=4, kind=tank, is_source=1]; b ["demand (LPS)"=2]
        a -> b [p=0.75, mttf=8, id=P1, length_km=3, failures_per_km_year=0.5, srlg=duct] }"#;

    /// The vertices and edges of both in postcard, which all versions store alike.
    const PARTS: &[u8] = b"\
        \x02\x01a\x01\0\0\0\0\0\0\x08\x40\0\0\0\0\0\0\x10\x40\x01\x01A\0\0\x01b\0\0\0\0\
        \x01\0\x01\x01\0\x01\0\0\0\0\0\0\xe8\x3f\0\0\0\0\0\0\xd0\x3f\
        \x01\x01\0\0\0\0\0\0\x20\x40\0\0\0\0\0\0\xf0\x3f";
    const ASSETS: &[u8] = b"\
        \x01\x01\x03LPS\x01\0\
        \x02\0\0\x01\x04tank\0\0\0\0\0\x01\x01\0\0\0\0\0\0\x01\0\0\0\0\0\0\0\x40\0\
        \x01\0\x01\x02P1\0\x01\0\0\0\0\0\0\x08\x40\0\x01\0\0\0\0\0\0\xe0\x3f\0\0\0\
        \x01\x04duct\0\0\x01\0";
    const SERVICE: &[u8] = b"\
        \x01\x01\x01\0\0\0\0\0\0\x20\x40\x01\0\0\0\x01\x04open\x01\0\0\0\0\0\0\xe0\x3f";

    fn restore(json: &str) -> Result<Network, serde_json::Error> {
        deserialize(&mut serde_json::Deserializer::from_str(json))
    }

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn a_network_comes_back_bit_for_bit(mut network in network(), chance in probability(), rate in 0.0..1e3) {
            let (stated, rated) = (network.ensure_risk("duct1")?, network.ensure_risk("duct2")?);
            network.set_risk_probability(stated, chance)?;
            network.set_risk_rates(rated, rate, 12.0)?;
            let json = serialize(&network, serde_json::value::Serializer)?.to_string();
            prop_assert_eq!(&restore(&json)?, &network);
            let study = Study(network, 7);
            prop_assert_eq!(postcard::from_bytes::<Study>(&postcard::to_allocvec(&study)?)?, study);
        }
    }

    #[test]
    fn every_version_opens_from_a_format_without_field_names() {
        let study = |text: &str| Study(load("a.dot", text).into_network(), 1);
        let version_1 = [&[1], PARTS, &[1]].concat();
        assert_eq!(postcard::from_bytes(&version_1), Ok(study(PLAIN)));
        let version_2 = [&[2], PARTS, ASSETS, &[1]].concat();
        assert_eq!(postcard::from_bytes(&version_2), Ok(study(WITH_ASSETS)));
        let served = WITH_ASSETS.replace("=2]", "=2, customers=8]");
        let served = served.replace("srlg", "to_device=tie, to_switching_hours=0.5, srlg");
        let version_3 = [&[3], PARTS, ASSETS, SERVICE, &[1]].concat();
        assert_eq!(postcard::from_bytes(&version_3), Ok(study(&served)));
        assert_eq!(postcard::to_allocvec(&study(&served)), Ok(version_3));
    }

    #[test]
    fn version_3_stays_readable_and_is_checked() {
        let json = r#"{"version": 3, "edges": [{"ends": [0, 0], "directed": false, "attributes": {}}],
            "vertices": [{"name": "a", "attributes": {}}],
            "assets": {"geographic": [], "vertices": [], "edges": []},
            "service": {"customers": [[0, 12]],
                "ends": [[0, [{"device": "fuse"}, {"switching_hours": 2.5}]]]}}"#;
        let same = "graph { a [customers=12]; a -- a [from_device=fuse, to_switching_hours=2.5] }";
        assert_eq!(&restore(json).unwrap(), load("a.dot", same).network());
        for (valid, invalid, cause) in [
            ("fuse", "gadget", "`gadget`"),
            ("2.5", "-2.5", "valid switching time"),
            ("[0, 12]", "[4, 12]", "vertex 4"),
            ("[0, [", "[5, [", "edge 5"),
            ("service", "others", "no `service`"),
        ] {
            let message = restore(&json.replace(valid, invalid)).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn version_2_stays_readable_and_is_checked() {
        let json = r#"{"version": 2, "edges": [{"ends": [0, 0], "directed": false, "attributes": {}}],
            "vertices": [{"name": "a", "position": [3, 4], "attributes": {}}],
            "assets": {"demand_unit": "MW", "geographic": [0],
                "vertices": [[0, {"kind": "bus", "demand": 2.5, "is_source": true}]],
                "edges": [[0, {"name": "L1", "length_km": 3, "failures_per_year": 1,
                    "failures_per_km_year": 2, "is_source": false}]],
                "risks": [{"name": "duct", "vertices": [], "edges": [0]}]}}"#;
        let same = "graph { a [longitude=3, latitude=4, kind=bus, demand_MW=2.5, is_source=1]
            a -- a [id=L1, length_km=3, failures_per_year=1, failures_per_km_year=2, srlg=duct] }";
        assert_eq!(&restore(json).unwrap(), load("a.dot", same).network());
        for (valid, invalid, cause) in [
            ("2.5", "-2.5", "valid demand"),
            ("[3, 4]", "[3, 95]", "valid latitude"),
            ("[3, 4]", "null", "no position"),
            ("[0],", "[7],", "vertex 7"),
            ("[0, {\"name", "[5, {\"name", "edge 5"),
            ("[0]}", "[6]}", "edge 6"),
            ("[0]}", r#"[0]}, {"name": "duct", "vertices": [], "edges": []}"#, "two risks"),
            ("assets", "others", "no `assets`"),
        ] {
            let message = restore(&json.replace(valid, invalid)).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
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
            (": 1, \"v", ": 4, \"v", "version 4"),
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

#[test]
fn gml_ids_are_integers_and_the_names_come_back() {
    let network = netrel_graph::Network::from_edges([("1", "Oslo"), ("Oslo", "0")]).unwrap();
    let mut gml = Vec::new();
    netrel_io::write(&network, netrel_io::Format::Gml, &mut gml).unwrap();
    assert!(String::from_utf8_lossy(&gml).contains("edge [ source 1 target 2 ]"));
    assert_eq!(crate::support::load("a.gml", gml).network(), &network);
}

#[cfg(feature = "petgraph")]
#[test]
fn an_undirected_csr_gives_each_edge_once() {
    let mut csr = ::petgraph::csr::Csr::<(), (), ::petgraph::Undirected>::with_nodes(3);
    for (a, b) in [(1, 0), (1, 2), (2, 2)] {
        csr.add_edge(a, b, ());
    }
    assert_eq!(
        netrel_io::petgraph::from_graph(&csr, |node| node.to_string()).unwrap().edge_count(),
        3
    );
    let twins = ::petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
    assert_eq!(
        netrel_io::petgraph::from_graph(&twins, |node| node.index().to_string())
            .unwrap()
            .edge_count(),
        2
    );
}

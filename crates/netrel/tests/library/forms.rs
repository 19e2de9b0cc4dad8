//! The serde forms, and petgraph's ids.

use netrel::{
    Cause, EdgeId, Model, Network, Options, Probability, Result, RiskId, Scenario, VertexId,
    Workspace, io::petgraph::from_graph_with, strategy,
};
use petgraph::stable_graph::StableUnGraph;
use proptest::prelude::*;
use serde_json::{from_str, json};

use crate::seeded;

const SCENARIO: &str = r#"{"version":1,"edges":[{"p":1.0,"q":1e-30}],"vertices":[{"p":0.5,"q":0.5},{"p":1.0,"q":0.0}],"risks":[{"p":0.75,"q":0.25}]}"#;
const MODEL: &str = r#"{"version":1,"shape":[2,1,1],"levels":[[{"edge":0},[[0,1]]],[{"vertex":0},[[0,2]]],[{"risk":0},[[0,3]]]],"always_works":false}"#;

#[test]
fn version_1_of_a_scenario_and_a_model_is_read() -> Result<()> {
    let (scenario, model): (Scenario, Model) =
        (from_str(SCENARIO).unwrap(), from_str(MODEL).unwrap());
    assert_eq!(scenario.get(EdgeId::new(0)), Some(Probability::from_q(1e-30)?));
    assert_eq!(model.evaluate(&scenario, &mut Workspace::new())?.p(), 0.375);
    assert_eq!(serde_json::to_string(&scenario).unwrap(), SCENARIO);
    assert_eq!(serde_json::to_string(&model).unwrap(), MODEL);
    Ok(())
}

#[test]
fn what_is_damaged_or_later_is_refused() {
    let later = from_str::<Scenario>(&SCENARIO.replace(":1,", ":2,")).unwrap_err();
    assert!(later.to_string().contains("update netrel"));
    assert!(from_str::<Probability>(r#"{"p":0.5,"q":0.6}"#).is_err());
    for (whole, damaged) in [
        ("[0,2]", "[0,3]"),
        ("[0,2]", "[2,2]"),
        ("[0,3]", "[0,2]"),
        ("risk\":0", "risk\":1"),
        ("risk\":0", "edge\":0"),
    ] {
        assert!(from_str::<Model>(&MODEL.replace(whole, damaged)).is_err(), "{damaged}");
    }
}

#[test]
fn ids_are_numbers_and_a_cause_says_its_kind() {
    let causes: [Cause; 3] =
        [EdgeId::new(1).into(), VertexId::new(2).into(), RiskId::new(3).into()];
    assert_eq!(json!(causes), json!([{"edge": 1}, {"vertex": 2}, {"risk": 3}]));
    assert_eq!(serde_json::from_value::<[Cause; 3]>(json!(causes)).unwrap(), causes);
    assert_eq!(json!(VertexId::new(7)), 7);
}

#[test]
fn an_answer_has_indices_by_itself_and_names_with_its_network() -> Result<()> {
    let mut network = Network::from_edges([("well", "town")])?;
    network.fill_edge_probabilities(Probability::from_q(0.25)?);
    let all = network.all_vertices();
    let answer = netrel::importance(&network, &all, &Options::new())?;
    let (bare, named) = (json!(answer), json!(answer.named(&network)));
    assert_eq!((&bare["version"], &bare["unreliability"]), (&json!(1), &json!(0.25)));
    assert_eq!(
        (&bare["vertices"][1]["id"], &named["vertices"][1]["id"]),
        (&json!(1), &json!("town"))
    );
    assert_eq!(named["edges"][0]["source"], "well");
    assert_eq!(named["edges"][0]["reduction_worth"], "inf");
    assert_eq!(json!(answer.named(&Network::new()))["vertices"][1]["id"], json!(null));
    assert_eq!(answer.to_string(), "unreliability 0.25, greatest criticality 1.000 for edge 0");

    let supply = netrel::supply(&network, &all[..1], &Options::new())?;
    assert_eq!(supply.vertex(all[1]).map(netrel::VertexSupply::unreliability), Some(0.25));
    assert!(supply.vertex(VertexId::new(2)).is_none());
    Ok(())
}

#[test]
fn a_stable_graph_keeps_its_edges_after_a_removal() -> Result<()> {
    let mut graph = StableUnGraph::<&str, f64>::default();
    let [gone, a, b] = ["gone", "a", "b"].map(|name| graph.add_node(name));
    let edges = [(gone, a, 0.1), (a, b, 0.2), (a, b, 0.3)].map(|(u, v, p)| graph.add_edge(u, v, p));
    graph.remove_node(gone);
    let (network, ids) =
        from_graph_with(&graph, |node| graph[node], |edge| Probability::from_p(*edge.weight()))?;
    let last = ids.edge(edges[2]).unwrap();
    assert_eq!(
        (network.probability(last).map(Probability::p), ids.graph_edge(last)),
        (Some(0.3), Some(edges[2]))
    );
    assert_eq!((ids.edge(edges[0]), ids.vertex(gone)), (None, None));
    assert_eq!(ids.graph_node(network.find("b")?), Some(b));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_stored_model_gives_the_same_bits(case in strategy::cases(6, 9).directions().risks().devices()) {
        let (model, scenario) = (Model::new(&case.network, &case.terminals, &Options::new())?, Scenario::of(&case.network)?);
        let bytes = postcard::to_allocvec(&(&model, &scenario)).unwrap();
        let (other, same): (Model, Scenario) = postcard::from_bytes(&bytes).unwrap();
        prop_assert_eq!(&same, &scenario);
        let workspace = &mut Workspace::new();
        prop_assert_eq!(other.evaluate(&same, workspace)?, model.evaluate(&scenario, workspace)?);
    }
}

//! Units inside cells, and between full-width brackets.

use netrel_graph::VertexId;
use netrel_io::Topic;

use crate::support::{assert_close, edges, first, load, notes, notes_on, refuse, table};

#[test]
fn a_length_may_carry_its_unit() {
    for (heading, cell, km) in [
        ("length", "12 km", Some(12.0)),
        ("length", "1.2e3m", Some(1.2)),
        ("Length (km)", "500 m", Some(0.5)),
        ("dist", "\"1,5 Miles\"", Some(2.414_016)),
        ("length（ｍ）", "５００", Some(0.5)),
        ("length", "12 h", None),
        ("length", "12 km/h", None),
    ] {
        let loaded = load("a.csv", table(heading, cell));
        assert_close(first(&loaded).length_km(), km, cell);
        assert_eq!(notes(&loaded).starts_with("faulty lengths"), km.is_none());
        assert_eq!(notes_on(&loaded, Topic::Lengths), "");
    }
}

#[test]
fn rates_and_times_may_carry_their_units() {
    for (headings, cells) in [
        ("failure rate,repair time", "2/yr,24 h"),
        ("failure rate,MTTR (h)", "2 per year,1 day"),
        ("failure rate,mttr,length", "0.5 /km/yr,1440 min,4000 m"),
        ("mtbf,mttr", "0.5 years,24h"),
        ("Failure rate（1/yr）,Repair time（h）", "2,24"),
        ("Failure rate【1／km／yr】,MTTR［h］,Length（km）", "0.5,24,4"),
    ] {
        let q = first(&load("a.csv", table(headings, cells)))
            .probability()
            .map(netrel_graph::Probability::q);
        assert_close(q, Some(48.0 / 8808.0), headings);
    }
    for cells in ["2 yr,24 h", "2/yr,24/h", "2/yr,24 m"] {
        let loaded = load("a.csv", table("failure rate,repair time", cells));
        assert!(
            first(&loaded).probability().is_none() && loaded.notes()[0].is_warning(),
            "{cells}"
        );
    }
    let mixed = load("a.csv", table("failure rate (1/yr),mttr", "2,8 h\n2,1 d"));
    assert_eq!(mixed.edge_probability_columns(), ["failure rate (1/yr)", "mttr"]);
}

#[test]
fn a_row_below_the_header_may_give_the_units() {
    let loaded = load("a.csv", "from,to,length,availability,status\n-,,[m],%,-\na,b,500,99,on");
    assert_eq!((&*edges(&loaded), first(&loaded).length_km()), ("a-b 0.99", Some(0.5)));
    let message = refuse("a.csv", "from,to,P\n,,MW\na,b,0.5").to_string();
    assert!(message.starts_with("a.csv:2: `MW` in `P` is not a unit"), "{message}");
}

#[test]
fn a_demand_may_carry_its_unit() {
    let loaded = load("a.json", r#"{"nodes": [{"id": "a", "demand": "5 MW"}], "links": []}"#);
    let network = loaded.network();
    assert_eq!(
        (network[VertexId::new(0)].demand(), network.demand_unit()),
        (Some(5.0), Some("MW"))
    );
}

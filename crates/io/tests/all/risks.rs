//! Shared risks, their table, and costs.

use netrel_graph::{Component, Probability, RiskId};
use netrel_io::{Loaded, Note, ReadError, ReadErrorKind, ReadOptions, Topic, read_bytes};

use crate::support::{assert_close, load, load_with, named, notes, notes_on, table};

const LINKS: &str = "from,to,srlg\na,b,tower|duct\nb,c,duct\n";

/// The risks as in `duct: 0 1 a; tower: 0`, with edges by number and vertices by name.
fn risks(loaded: &Loaded) -> String {
    let network = loaded.network();
    let member = |member| match member {
        Component::Edge(edge) => edge.index().to_string(),
        Component::Vertex(vertex) => network[vertex].name().to_owned(),
    };
    let risks = network.risks().map(|(_, risk)| {
        format!("{}: {}", risk.name(), risk.members().map(member).collect::<Vec<_>>().join(" "))
    });
    risks.collect::<Vec<_>>().join("; ")
}

fn costs(loaded: &Loaded) -> Vec<Option<f64>> {
    loaded.network().edges().map(|(edge, _)| loaded.cost(edge)).collect()
}

fn with_table(
    options: ReadOptions,
    links: &str,
    risks: impl AsRef<[u8]>,
) -> Result<Loaded, ReadError> {
    let folder = tempfile::tempdir().expect("a folder can be made");
    let path = folder.path().join("risks.csv");
    std::fs::write(&path, risks).expect("the folder can be written to");
    read_bytes(links.as_bytes(), &options.risk_table(path))
}

#[test]
fn every_format_with_attributes_names_risks() {
    for (file, text) in [
        ("a.csv", "vertex,from,to,SRLG\na,,,x\nb,,,NaN\n,a,b, y | x ||\n"),
        ("a.dot", r#"graph { a [srlgs=x]; edge ["risk group"="y|x"]; a -- b }"#),
        (
            "a.json",
            r#"{"nodes": [{"id": "a", "srlg": "x"}, {"id": "b", "srlg": []}],
            "links": [{"source": "a", "target": "b", "shared_risks": ["y", null, "x", ""]}]}"#,
        ),
        (
            "a.gml",
            r#"graph [ node [ id "a" srlg "_networkx_list_start" srlg "x" ] node [ id "b" ]
            edge [ source "a" target "b" srlg "y" srlg "x" ] ]"#,
        ),
        (
            "a.graphml",
            r#"<graphml><key id="k" attr.name="srlg"/><graph edgedefault="undirected">
            <node id="a"><data key="k">x</data></node><node id="b"/>
            <edge source="a" target="b"><data key="k">y|x</data></edge></graph></graphml>"#,
        ),
    ] {
        assert_eq!(risks(&load(file, text)), "x: 0 a; y: 0", "{file}");
    }
    for (text, expected) in [
        ("a b {'srlg': ['x|y', 7]}\n", "x|y: 0; 7: 0"),
        ("source target srlg\na b x|y\n", "x: 0; y: 0"),
        ("a,b,srlg\nc,d,(old) duct (north)\n", "(old) duct (north): 0"),
        ("from,to,SRLG 1,SRLG 2,risk\na,b,x,y,high\n", "x: 0; y: 0"),
    ] {
        assert_eq!(risks(&load("links", text)), expected, "{text}");
    }
}

#[test]
fn risks_without_probabilities_get_a_warning_and_give_no_probability() {
    let loaded = load("a.csv", table("srlg", "0.5"));
    assert!(
        matches!(loaded.notes(), [note @ Note::RisksLeftOut { risks: 1, .. }] if note.is_warning())
    );
    assert!(loaded.edge_probability_columns().is_empty());
    let ignored = load_with(&named("a.csv").ignore_column("srlg"), LINKS);
    assert_eq!((risks(&ignored), notes(&ignored)), (String::new(), String::new()));
}

#[test]
fn the_table_comes_first_and_gives_probabilities_or_rates() {
    for (text, q, rate) in [
        ("risk,q\nduct,1e-4\n", 1e-4, None),
        ("Ducts\nAvailability (%);SRLG\n99,5;duct\n", 0.005, None),
        ("risk\tfailure rate (1/yr)\trepair time (h)\nduct\t2\t24\n", 2.0 / 367.0, Some(2.0)),
        ("risk,mtbf,mttr\nduct,99,1\n", 0.01, None),
        ("risk,MTBF (years),MTTR (days)\nduct,1,1\n", 1.0 / 366.0, Some(1.0)),
        ("risk,q,failures per year,repair time\nduct,0.00545,2,1 d\n", 2.0 / 367.0, Some(2.0)),
    ] {
        let loaded = with_table(named("a.csv"), LINKS, text).unwrap();
        assert_eq!((&*risks(&loaded), &*notes(&loaded)), ("duct: 0 1; tower: 0", ""), "{text}");
        let [duct, tower] = [0, 1].map(|index| &loaded.network()[RiskId::new(index)]);
        assert_close(duct.probability().map(Probability::q), Some(q), text);
        assert_close(duct.failures_per_year(), rate, text);
        assert_eq!(tower.probability(), None);
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    for (links, text, warning) in [
        (
            LINKS,
            "risk,q\nduct,0.1\ntowr,0.1\n",
            "risks.csv:3: no edge or vertex names the risk `towr`",
        ),
        (
            LINKS,
            "risk,probability\nduct,1e-4\n",
            "risks.csv:2: the risk `duct` was read as striking more",
        ),
        (LINKS, "risk,q,failures/yr,repair_hours\nduct,0.1,2,24\n", "the probability is used"),
        ("from,to,srlg\na,b,Duct\n", "risk,q\nduct,0.1\n", "`duct` and `Duct` were read as two"),
        ("from,to,srlg\na,b,duct;mast\n", "risk,q\nduct,0.1\n", "`duct;mast` was read as one"),
    ] {
        let loaded = with_table(named("a.csv"), links, text).unwrap();
        assert!(notes(&loaded).contains(warning), "{}", notes(&loaded));
        assert!(loaded.notes().iter().all(Note::is_warning));
    }
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    for (text, line, cause) in [
        ("duct,0.1\n", None, "needs a header"),
        ("hazard,q\nduct,0.1\n", Some(1), "a column `risk`"),
        ("risk,chance\nduct,0.1\n", Some(1), "needs `q`"),
        ("risk,q\nduct,7\n", Some(2), "`7` in `q`"),
        ("risk,q\n,0.1\n", Some(2), "names no risk"),
        ("risk,failures/yr,repair_hours\nduct,2,\n", Some(2), "needs both"),
        ("risk,failures/yr,repair_hours\nduct,-2,1\n", Some(2), "`-2`"),
        ("risk,failure rate,repair_hours\nduct,2,1\n", Some(2), "no known unit"),
        ("risk,failure rate (1/km/yr),repair_hours\nduct,2,1\n", Some(2), "has no length"),
    ] {
        let error = with_table(named("a.csv"), LINKS, text).unwrap_err();
        assert!(error.file().unwrap().ends_with("risks.csv"), "{error}");
        assert!(error.line() == line && error.to_string().contains(cause), "{error}");
    }
    let error = with_table(named("a.csv"), LINKS, "risk,q\nduct,0.1\nduct,0.1\n").unwrap_err();
    assert!(matches!(error.kind(), ReadErrorKind::RepeatedRisk { other_line: 2, .. }));
    assert_eq!(error.line(), Some(3));
}

#[test]
fn risks_and_costs_follow_links_that_are_merged_or_dropped() {
    let links = "from,to,status,srlg,cost\n\
        a,b,off,old|gone,1\na,b,on,x,2\nb,c,on,,\nc,b,on,y,4\nb,a,on,z,5\nc,d,on,x,6\n";
    let options = named("a.csv").merge_pairs(true).keep_out_of_service(false);
    let loaded = with_table(options, links, "risk,q\nold,0.1\n").unwrap();
    assert_eq!(risks(&loaded), "old: ; x: 0 2; y: 1; z: 0");
    assert_eq!(costs(&loaded), [Some(2.0), Some(4.0), Some(6.0)]);
    assert!(!loaded.notes().iter().any(Note::is_warning), "{}", notes(&loaded));
}

#[test]
fn a_faulty_cost_troubles_only_those_who_ask() {
    let loaded = load("a.csv", table("Price (€)", "12.5\ncheap\n-1"));
    assert_eq!(costs(&loaded), [Some(12.5), None, None]);
    assert_eq!(notes(&loaded), "");
    assert!(notes_on(&loaded, Topic::Costs).contains("on line 3, `cheap`"));
    assert_eq!(costs(&load("a.csv", table("cost (EUR/km),cost per m", "1,2"))), [None]);
}

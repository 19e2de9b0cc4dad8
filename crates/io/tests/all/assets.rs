//! Ids, kinds, lengths, demands and sources in tables and attributes.

use netrel_graph::VertexId;
use netrel_io::{Format, LengthUnit, Loaded, Quantity, Setting, Topic, read_bytes, write};

use crate::support::{assert_close, edges, first, load, load_with, named, notes, notes_on, table};

fn demands(loaded: &Loaded) -> Vec<Option<f64>> {
    loaded.network().vertices().map(|(_, vertex)| vertex.demand()).collect()
}

#[test]
fn an_edge_keeps_its_own_id_and_kind_in_every_format() {
    let graphml = r#"<graphml><key id="t" for="edge" attr.name="type"/><graph>
        <node id="a"/><node id="b"/>
        <edge id="P-17" source="a" target="b"><data key="t">pipe</data></edge></graph></graphml>"#;
    for (file, text) in [
        ("a.csv", "Pipe ID,from,to,Kind\nP-17,a,b,pipe"),
        ("a.csv", "Line,from,to,Asset type\nP-17,a,b,pipe"),
        ("a.csv", "from,to,key,name,type\na,b,0,P-17,pipe"),
        ("a.txt", "a b {'id': 'P-17', 'name': 'High Street', 'kind': 'pipe'}"),
        (
            "a.gml",
            r#"graph [ node [ id 0 ] edge [ source 0 target 0 id "P-17" LinkType "pipe" ] ]"#,
        ),
        ("a.json", r#"{"edges": [{"key": "P-17", "source": "a", "target": "b", "kind": "pipe"}]}"#),
        ("a.dot", r#"graph { a -- b [key="P-17", kind=pipe] }"#),
        ("a.graphml", graphml),
    ] {
        let loaded = load(file, text);
        let edge = first(&loaded);
        assert_eq!((edge.name(), edge.kind()), (Some("P-17"), Some("pipe")), "{text}");
    }
    let plain = load("a.csv", table("key,Type", "0,Undirected"));
    assert_eq!((first(&plain).name(), first(&plain).kind()), (None, None));
}

#[test]
fn the_names_of_assets_make_no_header_of_an_edge() {
    assert_eq!(edges(&load("a.csv", "plant,demand,p\na,b,0.5")), "a-b 0.5");
    assert_eq!(edges(&load("a.csv", "Desde,Hasta,p,length (m)\na,b,0.5,9")), "a-b 0.5");
    assert_eq!(edges(&load("a.txt", "pipe status\nstatus demand")), "pipe-status, status-demand");
    let many: Vec<_> = (0..100).map(|season| format!("length (season {season})")).collect();
    assert_eq!(
        edges(&load("a.csv", table(&(many.join(",") + ",p"), &(",".repeat(100) + "1")))),
        "a-b 1"
    );
}

#[test]
fn lengths_are_in_the_unit_of_their_heading() {
    for (columns, values, km) in [
        ("Length [km]", "2.5", Some(2.5)),
        ("length_m", "2500", Some(2.5)),
        ("lengthKm", "2.5", Some(2.5)),
        ("Distance in miles", "10", Some(16.093_44)),
        ("Pipe length (ft)", "\"10,000.0\"", Some(3.048)),
        ("dist", "7", Some(7.0)),
        ("distance,length", "7,9", Some(9.0)),
        ("length,length_m", "7,9000", Some(9.0)),
        ("length_class,district,wavelength", "1,2,3", None),
    ] {
        assert_close(first(&load("a.csv", table(columns, values))).length_km(), km, columns);
    }
}

#[test]
fn the_options_settle_what_lengths_leave_open() {
    let text = table("length,span", "1500,2\n,3");
    let loaded = load("a.csv", &text);
    assert!(notes(&loaded).starts_with("`span` was passed over"));
    assert!(
        notes_on(&loaded, Topic::Lengths).contains("taken as km, which makes the network 1500 km")
    );

    let metres = named("a.csv").length_unit(LengthUnit::Metre);
    let loaded = load_with(&metres.clone().edge_length(250.0), &text);
    let lengths: Vec<_> = loaded.network().edges().map(|(_, edge)| edge.length_km()).collect();
    assert_eq!(lengths, [Some(1.5), Some(0.25)]);
    assert!(loaded.notes_on(Topic::Lengths).all(|note| !note.is_warning()));

    let chosen = metres.clone().edge_column(Quantity::Length, "span");
    assert_eq!(first(&load_with(&chosen, &text)).length_km(), Some(0.002));
    let stated = load_with(&metres, table("length_km", "4"));
    assert_eq!(first(&stated).length_km(), Some(4.0));
    assert!(notes_on(&stated, Topic::Lengths).contains("was read in km"));
    assert!(read_bytes(text.as_bytes(), &metres.edge_length(-1.0)).is_err());
}

#[test]
fn only_longitudes_and_latitudes_in_range_are_geographic() {
    let text = r#"graph { a [lon=9, lat=50]; b [x=9, y=50]; c [pos="9,50"]; d [lon=500000, lat=5500000] }"#;
    let network = load("a.dot", text).into_network();
    let vertices = network.vertices().map(|(_, v)| (v.position().is_some(), v.is_geographic()));
    assert!(vertices.eq([(true, true), (true, false), (true, false), (true, false)]));
}

#[test]
fn demands_keep_their_unit_and_are_never_negative() {
    for (column, unit) in
        [("demand", None), ("Demand (m³/d)", Some("m³/d")), ("base_demand_LPS", Some("LPS"))]
    {
        let vertices = format!("id,{column},is_source\na,,yes\nb,2.5,\nc,-4,0");
        let loaded = load_with(&named("a.txt").vertex_table_bytes(vertices), "a b\nb c");
        assert_eq!(demands(&loaded), [None, Some(2.5), Some(0.0)]);
        assert_eq!(loaded.network().demand_unit(), unit);
        assert_eq!(loaded.network().sources(), [VertexId::new(0)]);
        assert!(notes_on(&loaded, Topic::Demands).starts_with("1 vertex has a negative demand"));
    }
    let text = "graph { a [demand=1, Customers=40, demand_2030=9] }";
    assert_eq!(demands(&load("a.dot", text)), [Some(1.0)]);
    let counted = load_with(&named("a.dot").vertex_column(Quantity::Demand, "customers"), text);
    assert_eq!(demands(&counted), [Some(40.0)]);
    assert_eq!(counted.network().demand_unit(), Some("customers"));
}

#[test]
fn a_faulty_value_is_a_warning_unless_it_is_asked_for() {
    let length = named("a.dot").edge_column(Quantity::Length, "length");
    let demand = named("a.dot").require_demands(true);
    for (statement, cause, strict) in [
        ("a -- b [length=long]", "`long` in `length`", Some(&length)),
        ("a -- b [length=inf]", "`inf` in `length`", Some(&length)),
        ("a -- b [\"length (yd)\"=3]", "is not in km, m, mi or ft", None),
        ("a -- b [repair_hours=-1]", "`-1` in `repair_hours`", None),
        ("a -- b [failures_per_year=often]", "`often`", None),
        ("a [failures_per_km_year=1]", "which has no length", None),
        ("a [is_source=perhaps]", "`perhaps`", None),
        ("a [demand=high]", "`high` in `demand`", Some(&demand)),
        ("a [demand_MW=1, demand_kW=3]", "give different demands", Some(&demand)),
        ("a [demand_MW=1]; b [demand_kW=3]", "in `kW` and others in `MW`", Some(&demand)),
    ] {
        let text = format!("graph {{\n{statement} }}");
        let loaded = load("a.dot", &text);
        let warning = notes(&loaded);
        assert!(loaded.notes()[0].is_warning(), "{statement}");
        assert!(warning.contains("on line 2") && warning.contains(cause), "{warning}");
        if let Some(options) = strict {
            let message = read_bytes(text.as_bytes(), options).unwrap_err().to_string();
            assert!(message.starts_with("a.dot:2: ") && message.contains(cause), "{message}");
        }
    }
    let ambiguous = load("a.csv", "from;to;length\na;b;1.250");
    assert_eq!(ambiguous.notes()[0].setting(), Some(Setting::Decimal));
}

#[test]
fn an_edge_list_leaves_the_demands_behind_rather_than_refuse_them() {
    let network =
        load("a.dot", "graph { a [demand=2, is_source=1]; a -- b [id=L1] }").into_network();
    let mut list = Vec::new();
    write(&network, Format::EdgeList, &mut list).unwrap();
    assert_eq!(list, b"# source target\na b {'id': 'L1'}\n");
}

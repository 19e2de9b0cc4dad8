//! Columns that put an edge out of service, or make it one-way.

use netrel_graph::EdgeId;
use netrel_io::{Note, Setting, read_bytes};

use crate::support::{edges, load, load_with, named, notes, table, vertices};

#[test]
fn links_out_of_service_are_dropped_only_when_asked() {
    for (columns, kept, dropped) in [
        ("status", "Open", "CLOSED"),
        ("Link Status", "in service", "Out of service"),
        ("status", "", "planned"),
        ("in_service", "True", "False"),
        ("active", "1.0", "0.0"),
        ("out of service", "no", "yes"),
        ("closed", "0", "1"),
        ("kind,status", "Circuit breaker,closed", "Circuit breaker,open"),
        ("kind,status", "CB,closed", "CB,open"),
        ("kind,status", "LBS,NC", "Sectionaliser,normally open"),
        ("kind,status", "tie,closed", "normally open,open"),
        ("kind,status", "11 kV switch,closed", "open channel,closed"),
        ("kind,status", "gate valve,open", "gate valve,normally closed"),
        ("type,closed", "switch,true", "valve,true"),
        ("status,enabled", "on,1", "on,0"),
    ] {
        let text = format!("from,to,{columns}\na,b,{dropped}\nb,c,{kept}");
        let unasked = load("a.csv", &text);
        assert_eq!(edges(&unasked), "a-b, b-c");
        assert_eq!(unasked.notes()[0].setting(), Some(Setting::OutOfService));
        let keeping = load_with(&named("a.csv").keep_out_of_service(true), &text);
        assert_eq!((&*edges(&keeping), keeping.notes()), ("a-b, b-c", &[][..]));
        let dropping = load_with(&named("a.csv").keep_out_of_service(false), &text);
        assert_eq!((&*edges(&dropping), &*vertices(&dropping)), ("b-c", "a, b, c"), "{columns}");
        assert_eq!(dropping.location(EdgeId::new(0)).line(), Some(3));
        assert_eq!(notes(&dropping), "1 link is out of service and was left out");
    }
}

#[test]
fn one_way_links_are_directed_only_when_asked() {
    let text = "from,to,oneway\na,b,-1\nb,c,yes\nc,d,False\nd,e,";
    let unasked = load("a.csv", text);
    assert_eq!(edges(&unasked), "a-b, b-c, c-d, d-e");
    assert_eq!(unasked.notes()[0].setting(), Some(Setting::OneWay));
    let asked = load_with(&named("a.csv").one_way(true), text);
    assert_eq!((&*edges(&asked), &*vertices(&asked)), ("b>a, b>c, c-d, d-e", "a, b, c, d, e"));
    assert!(matches!(asked.notes(), [Note::OneWayLinks { links: 2, .. }]));
}

#[test]
fn every_format_has_both_even_before_its_vertices_are_declared() {
    let gml = r#"graph [ edge [ source "a" target "b" oneway -1 ]
        edge [ source "a" target "b" status 0 ] node [ id "a" ] node [ id "b" ] ]"#;
    let graphml = r#"<graphml><graph>
        <edge source="a" target="b"><data key="status">0</data></edge>
        <edge source="a" target="b"><data key="oneway">reverse</data></edge>
        <node id="a"/><node id="b"/></graph></graphml>"#;
    let json = r#"[{"from": "b", "to": "a", "oneway": true}, {"from": "a", "to": "b", "in_service": false}]"#;
    for (file, text) in [
        ("a.gml", gml),
        ("a.graphml", graphml),
        ("a.json", json),
        ("a.dot", "graph { b -- a [oneway=yes]; a -- b [status=off] }"),
        ("a.txt", "b a {'oneway': True}\na b {'in_service': False}"),
    ] {
        let options = named(file).one_way(true).keep_out_of_service(false);
        assert_eq!(edges(&load_with(&options, text)), "b>a", "{file}");
    }
}

#[test]
fn an_unknown_state_is_refused_only_where_it_matters() {
    let text = table("status,direction", "amber,north");
    assert_eq!(edges(&load("a.csv", &text)), "a-b");
    for (options, cause) in [
        (named("a.csv").keep_out_of_service(false), "a.csv:2: `amber` in `status`"),
        (named("a.csv").one_way(true), "a.csv:2: `north` in `direction`"),
    ] {
        let message = read_bytes(text.as_bytes(), &options).unwrap_err().to_string();
        assert!(message.starts_with(cause), "{message}");
    }
}

//! Each format's own rules. The texts have no ending, so each is also told by its content.

use netrel_graph::EdgeId;
use netrel_io::Note;

use crate::support::{assert_clean, edges, load, load_with, named, notes, refuse, vertices};

#[track_caller]
fn assert_refused(file: &str, text: &str, start: &str) {
    let message = refuse(file, text).to_string();
    assert!(message.starts_with(&format!("{file}{start}")), "{message}");
}

#[test]
fn gml_as_collections_and_editors_write_it() {
    let loaded = load(
        "net",
        r#"Creator "x" # a comment
        graph
        [ Source "http://x/?a=1&b=[2]#c"
          edge [ source 7 target 2 id "e0" p 9E-1 capacity -inf graphics [ Line [ point [ x 1 ] ] ] ]
          node [ id 2 label "AT&T &quot;K&ouml;ln&#34;" Longitude 7 Latitude 50.9 ]
          node [ id 7 label "" graphics [ type "box" x 1 y 2 ] LabelGraphics [ label "no" ] ]
          node [ id 9 isGroup 1 ]
          edge [ source 7 target 2 ] directed 1 ]"#,
    );
    assert_eq!(edges(&loaded), "7>2 0.9, 7>2");
    assert_eq!(vertices(&loaded), r#"2 "AT&T \"Köln\"" @7,50.9, 7 @1,2"#);
    assert_eq!(loaded.location(EdgeId::new(1)).to_string(), "net:8");
    for (text, start) in [
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", ":2: there is already a vertex"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", ":2: `2` is not among"),
        ("graph [ node [ id 1\np inf ] ]", ":2: `inf` in `p`"),
        ("graph [ node [ id 1 node [ id 2 ] ] ]", ":1: a node or edge begins inside"),
        ("graph [ node [ id 1 ] ] graph [ ]", ":1: a second graph"),
    ] {
        assert_refused("a.gml", text, start);
    }
}

#[test]
fn gml_names_may_have_spaces_and_no_quotes() {
    for (creator, name) in [
        ("", "New York"),
        ("", "New York City"),
        ("", "Rio de Janeiro"),
        ("", "Bus Stop 12"),
        ("", "1 2"),
        ("Creator \"Gephi\"", "10 Downing Street"),
    ] {
        for gap in ["\n", " ", "\u{A0}"] {
            let text = format!(
                "graph [ {creator} node [ id {name}{gap}label \"x\" ] node [ id b ]
                edge [ source {name}{gap}target b{gap}p 0.5 ] edge [ source {name} target {name} ] ]"
            );
            assert_clean("a.gml", &text, &format!("{name}-b 0.5, {name}-{name}"));
        }
    }
    let entries =
        "graph [ node [ id 1 Internal 1 P 0.5 ] node [ id a colour red graphics [ x 1 y 2 ] ] ]";
    assert_eq!(vertices(&load("a.gml", entries)), "1 0.5, a @1,2");
}

#[test]
fn graphml_keys_have_scopes_and_defaults() {
    let text = r#"<?xml version="1.0" encoding="ISO-8859-2"?>
        <graphml><key id="k" for="Edge" attr.name="q"><default>0.5</default></key>
        <key id="k" for="node" attr.name="label"/><key id="g" for="graph" attr.name="p"/>
        <key id="y" for="node" yfiles.type="nodegraphics"/>
        <graph edgedefault="directed"><data key="g">17</data>
        <edge id="0" source="a" target="b&amp;c" sourceport="n"/>
        <edge id="0" source="a" target="a" directed="false"><data key="k"> 0.25 </data></edge>
        <node id="a"><port name="n"/><data key="k">x &lt; <![CDATA[<~>]]></data></node>
        <node id="group"><graph edgedefault="undirected"><node id="b&amp;c"><data key="y">
          <y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>B<y:Model/></y:NodeLabel>
          <y:Shape type="ellipse"/></y:ShapeNode></data></node>
          <edge source="b&amp;c" target="a"/></graph></node>
        </graph></graphml>"#;
    let loaded =
        load("net", text.bytes().map(|b| if b == b'~' { 0xA3 } else { b }).collect::<Vec<_>>());
    assert_eq!(edges(&loaded), "a>b&c 0.5, a-a 0.75, b&c-a 0.5");
    assert_eq!(vertices(&loaded), r#"a "x < <Ł>", b&c "B" @1,-2"#);
    assert!(notes(&loaded).starts_with("1 node that only groups others was left out"));
    assert_refused("a.graphml", "<graphml><graph>\n<hyperedge/>", ":2: a hyperedge");
    assert_refused("a.graphml", "<graphml><graph>\n<key id='d0'/>", ":2: a `<key>` lies inside");
    assert_refused(
        "a.graphml",
        "<graphml><graph><node id='a'>\n<key/>",
        ":2: a `<key>` lies inside",
    );
    assert_refused("a.graphml", "<graphml><graph>\n</node>", ":2: the XML is malformed");
    assert_refused("a.graphml", "<graph/>", ":1: this is not GraphML");
}

#[test]
fn json_ends_are_ids_or_positions() {
    for (nodes, link, expected) in [
        (r#"[{"id": 1}, {"id": 0}]"#, r#"{"source": 0, "target": 1.0}"#, "0-1"),
        (r#"[{"id": 10}, {"id": 20}]"#, r#"{"source": 0, "target": 1}"#, "10-20"),
        (r#"[{"name": "x"}, {"name": "y"}]"#, r#"{"source": 1, "target": 0}"#, "y-x"),
        ("[{}, {}]", r#"{"source": 1, "target": 0, "cost": NaN, "p": "50%"}"#, "1-0 0.5"),
        (r#"[{"id": [0, 1]}]"#, r#"{"source": [0,1], "target": [ 0, 1 ]}"#, "[0,1]-[0,1]"),
        (r#"["a", "b"]"#, r#"["a", "b", 0.5], {"from": "b", "to": {"id": "a"}}"#, "a-b 0.5, b-a"),
        (
            r#"[{"data": {"id": "a"}}]"#,
            r#"{"data": {"source": "a", "target": "a", "q": 1}}"#,
            "a-a 0",
        ),
    ] {
        for key in ["links", "edges"] {
            let text = format!(r#"{{"{key}": [{link}], "nodes": {nodes}}}"#);
            assert_eq!(edges(&load("net", &text)), expected, "{text}");
        }
    }
    let text = r#"{"nodes": [{"id": "1"}, {"id": "0"}], "links": [{"source": 0, "target": 0}]}"#;
    assert_eq!(load("net", text).notes(), [Note::EndsById]);
    assert_eq!(edges(&load_with(&named("net").ends_by_position(true), text)), "1-1");
}

#[test]
fn json_keeps_digits_and_lines() {
    let text =
        "{\"graph\": {\"directed\": true, \"nodes\": {\"a\": {\"pos\": [1, 2]}}, \"edges\": [
        {\"source\": \"a\", \"target\": \"a\", \"p\": 0.999999999999999999},
        {\"source\": \"a\", \"target\": \"a\", \"p\": null}]}}";
    let loaded = load("net", text);
    assert_eq!(
        (&*edges(&loaded), &*vertices(&loaded)),
        ("a>a 0.999999999999999999, a>a", "a @1,2")
    );
    assert_eq!(loaded.network()[EdgeId::new(0)].probability().unwrap().q(), 1e-18);
    assert_refused("a.json", &text.replace("null", "true"), ":3: `true` in `p`");
    assert_refused("a.json", &text.replace("null", "1,"), ":3: the JSON is malformed");
    assert_refused("a.json", &text.replace("edges", "arcs"), ": no list is named `links`");
    assert_refused("a.json", r#"{"links": [[1, 2]], "edges": [[2, 3]]}"#, ":1: a second list");
}

#[test]
fn dot_statements_mean_what_graphviz_draws() {
    for (text, expected) in [
        ("graph { a -- b; edge [p=.5]; b -- c -- d [w=1][q=5e-1] }", "a-b, b-c 0.5, c-d 0.5"),
        ("graph { {a b} -- {c; d -- e} }", "d-e, a-c, a-d, a-e, b-c, b-d, b-e"),
        ("graph { subgraph s { edge [p=1] a } a--b subgraph s { c--d } }", "a-b, c-d 1"),
        ("graph { subgraph s { a {b} } subgraph s {} -- c }", "a-c, b-c"),
        ("STRICT Graph G { a--b [p=0]; b--a [p=1]; a--b }", "a-b 1"),
        ("graph { a--b [key=0]; a--b [key=1]; b--a [key=0, p=1] }", "a-b 1, a-b"),
        ("digraph { a->b [dir=both]; a->b [dir=back]; a:p:n->b:s, c }", "a-b, b>a, a>b, a>c"),
        ("/* x */ graph \"g\" { rankdir=LR // y\n# z\n\"no\" + \"de\" -- -1.5 }", "node--1.5"),
        ("graph { \"a\\\"\\\nb\" -- <<b>c</b>> }", "a\"b-<b>c</b>"),
    ] {
        assert_eq!(edges(&load("net", text)), expected, "{text}");
    }
    let text =
        r#"graph { a; node [p=0.5, shape=box, label="\N"]; b [label=<<i>B</i>>]; a [pos="1,2!"] }"#;
    assert_eq!(vertices(&load("net", text)), r#"a @1,2, b "B" 0.5"#);
    assert_refused("a.dot", "graph {\na -> b }", ":2: expected `--` in a graph");
    assert_refused("a.dot", "graph { edge [\np=high]\na -- b }", ":2: `high` in `p`");
    assert_refused("a.dot", "graph { sw-a -- b }", ":1: `-` cannot stand here");
    assert_refused("a.dot", "graph { sw-1 -- b }", ":1: `-` cannot stand here");
}

const CASE: &str = "function mpc = three % it's small
mpc.bus = [ 1, 3, 110 / sqrt(3); 20 1 -5
  3 1 ... continued
  0;  4 4 0 ];
mpc.bus_name = { 'St John''s; 50%'; 'B  ' };
%{
mpc.branch = [];
%}
mpc.branch = [
  1 20 0 0 0 0 0 0 0 0 1;  % 1 3 0 0 0 0 0 0 0 0 1;
  20 3 0 0 0 0 0 0 0 0 0
  3 1.0 0 0 0 0 0 0 0 0 1
  3 4 0 0 0 0 0 0 0 0 1
];
mpc.ne_branch = [ 1 3 ];
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;
";

#[test]
fn matpower_keeps_the_branches_in_service() {
    for text in [CASE.to_owned(), CASE.replace("mpc.", "")] {
        let loaded = load("case", text);
        assert_eq!(edges(&loaded), "1-20, 3-1");
        assert_eq!(vertices(&loaded), r#"1 "St John's; 50%", 20 "B", 3"#);
        assert_eq!(loaded.location(EdgeId::new(1)).line(), Some(12));
        assert!(notes(&loaded).starts_with("2 branches are out of service"));
    }
    for change in ["(2, BR_STATUS) = 1", "(2, 11) = 1", "(2, :) = []", " = [mpc.branch; 1]"] {
        assert_refused("a.m", &format!("{CASE}mpc.branch{change};"), ":17: `mpc.branch");
    }
    assert_refused("a.m", &CASE.replace("20 3 0", "20 3"), ":11: this row has 10 columns");
    assert_refused(
        "a.m",
        &CASE[..CASE.find("  3 4 0").unwrap()],
        ":9: `mpc.branch` has no closing",
    );
}

#[test]
fn epanet_links_are_two_way_whatever_their_status() {
    let text = "[TITLE]\nSmall\n[Pipes]\n;id from to\n1 1 \"tank 2\" 9 9 9 0 Closed\n\
        2 1 r 9 9 9 CV ; old\n3 1 r 9 9 9 0 Closed\n[PUMPS]\n4 r 1 HEAD c\n[VALVES]\n5 1 r 9 TCV 0\n\
        [STATUS]\n3 OPEN\n4 0\n[JUNCTIONS]\n1 5\n[TANKS]\n\"tank 2\"\n[RESERVOIRS]\nr\n\
        [COORDINATES]\nr 1 2\n[VERTICES]\n1 3 4\n[END]\n[PIPES]\n6 1 r";
    let loaded = load("net", text);
    assert_eq!(edges(&loaded), "1-tank 2, 1-r, 1-r, r-1, 1-r");
    assert_eq!(vertices(&loaded), "1, tank 2, r @1,2");
    assert_eq!(loaded.network()[EdgeId::new(3)].label(), Some("4"));
    assert!(notes(&loaded).ends_with("2 start closed and 2 are one-way"));
    assert_refused("a.inp", &text.replace("PUMPS", "CONDUITS"), ":8: EPANET has no section");
    assert_refused("a.inp", &text.replace("4 r 1", "4 R 1"), ":9: `R` is not among");
}

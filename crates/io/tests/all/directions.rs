//! The ways in which files say which way an edge leads.

use netrel_io::{Note, Setting};

use crate::support::{assert_clean, edges, first, load, load_with, named, notes, vertices};

#[test]
fn the_json_graph_format_is_directed_unless_it_says_otherwise() {
    let edge = r#"{"source": "a", "target": "b"}"#;
    for (text, expected) in [
        (r#"{"graph": {"edges": [E]}}"#, "a>b"),
        (r#"{"graphs": [{"edges": [E]}]}"#, "a>b"),
        (r#"{"graph": {"directed": false, "edges": [E]}}"#, "a-b"),
        (
            r#"{"graph": {"edges": [E, {"source": "b", "target": "c", "directed": false}]}}"#,
            "a>b, b-c",
        ),
        (r#"{"graph": {"links": [E]}}"#, "a-b"),
        (r#"{"graph": {}, "edges": [E]}"#, "a-b"),
        (r#"{"elements": {"edges": [{"data": E}]}}"#, "a-b"),
        (r#"{"graph": {"directed": true}, "links": [E]}"#, "a>b"),
        (r#"{"options": {"directed": true}, "edges": [E]}"#, "a>b"),
        (r#"[{"from": "a", "to": "b", "arrows": "to"}, {"from": "b", "to": "c"}]"#, "a>b, b-c"),
        (
            r#"[{"from": "a", "to": "b", "arrows": {"from": true, "to": {"enabled": false}}}]"#,
            "b>a",
        ),
    ] {
        assert_clean("a.json", &text.replace('E', edge), expected);
    }
}

#[test]
fn a_dot_edge_leads_as_its_arrows_are_drawn() {
    for (text, expected) in [
        (r#"digraph { edge [dir=none]; a -> b [dir=""]; b -> c }"#, "a>b, b-c"),
        (r#"graph { edge [dir=forward]; a -- b [dir=""]; b -- c }"#, "a-b, b>c"),
        (r#"digraph { edge [arrowhead=none]; a -> b; b -> c [arrowhead=""] }"#, "a-b, b>c"),
        ("digraph { a -> b [arrowtail=none]; b -> c [arrowhead=nonenormal] }", "a>b, b>c"),
        (
            "digraph { edge [dir=both]; a -> b [arrowhead=none]; b -> c [arrowtail=none] }",
            "b>a, b>c",
        ),
        (
            "digraph { edge [dir=back]; a -> b [arrowhead=none]; b -> c [arrowtail=none] }",
            "b>a, b-c",
        ),
    ] {
        assert_clean("a.dot", text, expected);
    }
}

#[test]
fn what_is_invisible_in_dot_is_layout() {
    let text = r#"graph { a -- joint -- b; a -- b [style="dashed, invis"]
        joint [style=invis]; gap [style=invis]
        edge [style=invis]; a -- gap -- c; b -- c [style=solid] }"#;
    let loaded = load("a.dot", text);
    assert_eq!(
        (&*edges(&loaded), &*vertices(&loaded)),
        ("a-joint, joint-b, b-c", "a, joint, b, c")
    );
    assert_eq!(notes(&loaded), "what is invisible was left out as layout: 3 edges and 1 node");
}

#[test]
fn yed_edges_lead_as_their_arrows_are_drawn() {
    for (source, target, expected) in [
        ("none", "none", "a-b"),
        ("none", "standard", "a>b"),
        ("delta", "none", "b>a"),
        ("standard", "standard", "a-b"),
    ] {
        let graphml = format!(
            "<graphml><graph edgedefault='directed'><node id='a'/><node id='b'/>
            <edge source='a' target='b'><data key='d9'><y:PolyLineEdge>
            <y:Arrows source='{source}' target='{target}'/></y:PolyLineEdge></data></edge></graph></graphml>"
        );
        let arrows = format!(r#"sourceArrow "{source}" targetArrow "{target}""#);
        let arrows =
            arrows.replace(r#"sourceArrow "none""#, "").replace(r#"targetArrow "none""#, "");
        let gml = format!(
            r#"Creator "yFiles" graph [ directed 1 node [ id "a" ] node [ id "b" ]
            edge [ source "a" target "b" graphics [ width 1 {arrows} ] ] ]"#
        );
        for (file, text) in [("a.graphml", &graphml), ("a.gml", &gml)] {
            assert_clean(file, text, expected);
            assert_eq!(load(file, text).notes()[0].setting(), Some(Setting::Directed));
        }
        assert_clean("a.graphml", &graphml.replace("'directed'", "'undirected'"), "a-b");
    }
    let gml = "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 graphics [ width 1 ] ]
        edge [ source 1 target 2 graphics [ arrow \"none\" ] ] ]";
    assert_clean("a.gml", gml, "1>2, 1-2");
}

#[test]
fn a_comment_that_calls_the_graph_directed_gets_a_warning() {
    for text in [
        "# Directed graph: roads\n# FromNodeId\tToNodeId\na\tb",
        "% asym unweighted\na b",
        "# gerichteter Graph\na b",
        "# directed: true\nfrom,to\na,b",
        "Directed links\nfrom,to\na,b",
    ] {
        let loaded = load("a.txt", text);
        assert_eq!(edges(&loaded), "a-b");
        let doubts =
            |note: &Note| matches!(note, Note::DoubtfulDirection { line: 1, directed: false, .. });
        assert!(loaded.notes().iter().any(doubts), "{text}");
        let settled = load_with(&named("a.txt").directed(false), text);
        assert!(!settled.notes().iter().any(Note::is_warning));
    }
    for comment in
        ["Undirected graph", "not directed", "non-directed", "directed=False", "redirected"]
    {
        assert_clean("a.txt", &format!("# {comment}\na b"), "a-b");
    }
    assert_clean("a.txt", "# directed\na b {'directed': True}", "a>b");
}

#[test]
fn a_type_may_be_in_another_language() {
    for (header, directed, undirected) in [
        ("Source,Target,Type", "Orienté", "Non orienté"),
        ("Quelle,Ziel,Typ", "Gerichtet", "Ungerichtet"),
        ("Origen,Destino,Tipo", "Dirigida", "No dirigida"),
        ("Source,Target,Type", "Ориентированное", "Неориентированное"),
        ("源,目标,类型", "有向的", "无向的"),
    ] {
        let loaded = load("a.csv", format!("{header}\na,b,{directed}\nb,c,{undirected}"));
        assert_eq!((&*edges(&loaded), first(&loaded).kind()), ("a>b, b-c", None));
        assert!(matches!(
            loaded.notes()[0],
            Note::DoubtfulDirection { line: 2, directed: true, .. }
        ));
        assert_clean("a.csv", &format!("{header}\na,b,{undirected}"), "a-b");
    }
    let unknown = load("a.csv", "Source,Target,Type,Id,Weight\na,b,Berarah,0,1");
    assert!(
        notes(&unknown).starts_with("`Berarah` on line 2 may mean that the edges are directed")
    );
    assert_clean("a.csv", "Source,Target,Type\na,b,fibre\nb,c,orientation", "a-b, b-c");
    assert_clean("a.csv", "from;to;directed\na;b;WAHR\nb;c;0.0", "a>b, b-c");
}

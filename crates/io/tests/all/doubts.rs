//! Files that could be misread: each is read rightly, or warned of, and its clean twin is not.

use netrel_io::{Format, Note, read_bytes, write};

use crate::support::{assert_clean, edges, load, load_with, named, notes, refuse, vertices};

#[test]
fn the_comment_that_names_the_columns_is_the_header() {
    for text in [
        "# source target q\n# failure data from Jan to Dec\na b 0.25",
        "# source target q\n# from to be confirmed\na b 0.25",
        "# columns: source target q\na b 0.25",
        "# node node q\na b 0.25",
        "# source, target, q\na b 0.25",
        "# source,target,q\na b 0.25",
        "# source,target,q\na,b,0.25",
        "# source target q\na,b,0.25",
        "# id source target q\n7 a b 0.25",
        "# p is 1 - q\na b 0.75",
    ] {
        assert_clean("a.txt", text, "a-b 0.75");
    }
    assert_clean("a.txt", "# format: source target weight\na b 0.25", "a-b");
}

#[test]
fn tables_from_other_tools_read_without_a_warning() {
    for (text, expected) in [
        ("a,b,{'p': 0.5, 'w': 2}\nb,c,{}", "a-b 0.5, b-c"),
        ("a,b,{'p': 0.5}", "a-b 0.5"),
        ("0,1,{}\n1,2,{}", "0-1, 1-2"),
        ("source,target,label\na,b,{'p': 0.5}", "a-b"),
        ("Vertex,Source,Target,p\na,,,\nb,,,\n,a,b,1", "a-b 1"),
        ("\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"", "a-b"),
        ("from,to\na,b\nFROM,TO\nb,c", "a-b, b-c"),
        ("source,target,start,end\na,b,2001,2002", "a-b"),
        ("from_id,to_id,from_name,to_name\n1,2,a,b", "1-2"),
        ("node1,node2\nOslo,Rome", "Oslo-Rome"),
        ("from,to\na,a'\na',A\n1.1,1.10\n0.1,1.1", "a-a', a'-A, 1.1-1.10, 0.1-1.1"),
        ("from,to,q (%)\na,b,0.5", "a-b 0.995"),
        ("from,to,p,km\na,b,0,12\nb,c,0.5,7", "a-b 0, b-c 0.5"),
        ("s,a\nstart,end\na,d", "s-a, start-end, a-d"),
        ("1 2\n2 3\n3 1", "1-2, 2-3, 3-1"),
    ] {
        assert_clean("a.csv", text, expected);
        assert_clean("a.txt", text, expected);
    }
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    for (text, warning) in [
        ("# the last column is q\na b 0.1", "line 1 speaks of `q`"),
        ("# with failure probability\na b 0.1", "`failure probability`"),
        (
            "Pipe,Node1,Node2,Start,End,p\n1,a,b,2001,2002,1",
            "from `Node1` and `Node2`, not `Start`",
        ),
        ("1 2\n2.0 3", "`2` and `2.0`"),
        ("1 2\n02 3", "`2` and `02`"),
        ("a b\nb\u{200B} c", "two vertices"),
        ("a b\n‘b’ c", "`b` and `‘b’`"),
        ("a b;\nb c;", "`b;` and `b`"),
        ("a: b\nc a", "`a:` and `a`"),
        ("a é\ne\u{301} c", "two vertices"),
        ("siteA siteB\nsiteC siteD", "`siteA siteB` was read as the header"),
        ("node1 node2\nnode3 node4", "`node1 node2` was read as the header"),
        ("3 2\n1 2\n2 3", "the numbers of vertices and edges"),
        ("from,to\na,b\n\nsource,target\nb,c", "line 4 was read as an edge"),
        ("from,to,p\na,b,1\n\nnode,p\na,1", "the header of another table"),
        ("node,p\na,0.99\n\nfrom,to,p\na,b,1", "line 2 may hold a probability"),
        ("from to\n---- --\na b", "a ruled line"),
        ("from,to\na,#N/A", "a missing value"),
        ("a->b 0.9", "an arrow"),
        ("0 0.9 0.8\n0.9 0 0.7\n0.8 0.7 0", "a matrix"),
        ("from,to,availability (%)\na,b,0.99\nb,c,1", "no value is above 1"),
        ("from,to,p,comment\na,b,0,99", "decimal mark"),
        ("from,to,p (%),comment\na,b,99,5", "decimal mark"),
    ] {
        let loaded = load("a.txt", text);
        let warns = |note: &Note| note.is_warning() && note.to_string().contains(warning);
        assert!(loaded.notes().iter().any(warns), "{text}\n{}", notes(&loaded));
    }
    assert!(
        notes(&load("a.csv", "from,to,In service\na,b,no")).starts_with("`In service` removes no")
    );
    assert!(notes(&load("a.json", r#"[["a","b",0],["a","b",1]]"#)).contains("multigraph's key"));
}

#[test]
fn ends_may_go_by_number() {
    let numbered = || named("a.csv").end_columns("2", "3");
    for (options, text) in [
        (numbered(), "1,2,3,0.5"),
        (numbered().header(false), "7,2,3,0.5"),
        (numbered(), "ref,left,right,p\n1,2,3,0.5"),
    ] {
        assert_eq!(edges(&load_with(&options, text)), "2-3 0.5", "{text}");
    }
    let by_name = named("a.csv").end_columns("a", "b").header(false);
    assert!(read_bytes(b"a,b", &by_name).unwrap_err().to_string().contains("no header"));
}

#[test]
fn refusals_name_the_likely_cause() {
    for (file, text, cause) in [
        ("a.txt", "a -> b", "arrow"),
        ("a.txt", "1 -- 0", "arrow"),
        ("a.txt", "New York Boston", "double quotes"),
        ("a.txt", "New York Boston 0.9", "double quotes"),
        ("a.csv", ",V1,V2,V3\n1,a,b,0.9", "hold the ends"),
        ("a.json", r#"{"graphs":[{},{}]}"#, "a second graph"),
    ] {
        let message = refuse(file, text).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn each_kind_of_json_keeps_its_meaning() {
    let elements = r#"[{"data":{"id":"g"}},{"data":{"id":"e","source":"a","target":"b"}},
        {"data":{"id":"a","parent":"g"}},{"data":{"id":"b"}}]"#;
    for text in [
        elements,
        &format!(r#"{{"elements":{elements}}}"#),
        r#"{"graphs":[{"directed":false,"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}]}"#,
        r#"{"nodes":[{"name":"a"},{"name":"b"}],
            "links":[{"source":{"name":"a","index":0},"target":{"name":"b","index":1}}]}"#,
    ] {
        assert_clean("a.json", text, "a-b");
        assert_eq!(load("a.json", text).network().vertex_count(), 2);
    }
    let mixed = r#"{"options":{"type":"mixed"},
        "edges":[{"source":"a","target":"b"},{"source":"b","target":"c","undirected":true}]}"#;
    assert_clean("a.json", mixed, "a>b, b-c");
}

#[test]
fn a_backslash_in_gml_escapes_a_quotation_mark_or_ends_a_string() {
    for (written, label) in
        [(r#"a \"x\" b"#, r#"a "x" b"#), (r#"5\" pipe"#, r#"5" pipe"#), (r"C:\", r"C:\")]
    {
        let loaded =
            load("a.gml", format!(r#"graph [ node [ id 1 label "{written}" note " " ] ]"#));
        assert_eq!(vertices(&loaded), format!("1 {label:?}"));
    }
}

#[test]
fn every_node_in_gml_has_a_label() {
    let mut gml = Vec::new();
    write(load("a.txt", "a 7").network(), Format::Gml, &mut gml).unwrap();
    assert!(String::from_utf8(gml).unwrap().contains(r#"name "7" label "7""#));
}

#[test]
fn an_epanet_title_may_begin_with_a_bracket() {
    assert_clean("a.inp", "[TITLE]\n[Draft] town\n[JUNCTIONS]\na\nb\n[PIPES]\n1 a b", "a-b");
}

//! Which columns or keys name the vertices.

use crate::support::{assert_clean, load, load_with, named, refuse, vertices};

#[test]
fn tables_and_json_know_the_same_names_for_the_ends() {
    for [from, to] in [
        ["bus0", "bus1"],
        ["start_node_name", "end_node_name"],
        ["Node 1 ID", "Node 2 ID"],
        ["From Bus Number", "To Bus Number"],
        ["us_node_id", "ds_node_id"],
        ["hv_bus", "lv_bus"],
        ["node_i", "node_j"],
        ["u", "v"],
        ["A", "B"],
    ] {
        assert_clean("a.csv", &format!("name,{from},{to},p\nL1,x1,x2,0.5"), "x1-x2 0.5");
        assert_clean("a.json", &format!(r#"[{{"{to}": "x2", "{from}": "x1"}}]"#), "x1-x2");
    }
    assert_clean("a.csv", "name,bus2,bus1,bus0\nL1,c,b,a", "a-b");
}

#[test]
fn letters_are_a_header_only_where_they_cannot_be_an_edge() {
    for (text, expected) in [
        ("LINK,A,B\n0,1,2", "1-2"),
        ("A,B\n1,2\n2,3", "1-2, 2-3"),
        ("A,B\nB,C", "A-B, B-C"),
        ("left,right,label\nc,a,one\na,b,name", "c-a, a-b"),
    ] {
        assert_clean("a.csv", text, expected);
    }
    assert!(refuse("a.csv", "cost,a,b,c,p\n1,2,3,4,1").to_string().contains("hold the ends"));
}

#[test]
fn an_attribute_does_not_displace_the_key_that_it_resembles() {
    for (file, text) in [
        (
            "a.json",
            r#"{"nodes": [{"ID": "b", "id": "a"}, {"ID": "a", "id": "b"}], "Nodes": 2,
            "edges": [{"Source": "survey", "source": "a", "target": "b"}]}"#,
        ),
        (
            "a.json",
            r#"{"nodes": [{"key": "a", "attributes": {"id": 7}}, {"key": "b"}],
            "edges": [{"source": "a", "target": "b", "attributes": {"source": "survey"}}]}"#,
        ),
        (
            "a.json",
            r#"[{"data": {"id": "a", "Source": "survey"}}, {"group": "nodes", "data": {"id": "b", "source": 1}},
            {"data": {"source": "a", "target": "b"}}]"#,
        ),
        ("a.json", r#"[{"source_name": "A", "target_name": "B", "From": "a", "To": "b"}]"#),
        (
            "a.gml",
            r#"graph [ node [ ID 7 id "a" ] node [ id "b" ID 8 ]
            edge [ Source "survey" source "a" target "b" ] ]"#,
        ),
        ("a.csv", "Source,source,target\nsurvey,a,b"),
        ("a.csv", "source,Source,Target\nsurvey,a,b"),
    ] {
        assert_clean(file, text, "a-b");
        assert_eq!(vertices(&load(file, text)), "a, b", "{text}");
    }
    let options = named("a.txt").vertex_table_bytes("ID,id\n7,a\n8,b");
    assert_eq!(vertices(&load_with(&options, "a b")), "a, b");
}

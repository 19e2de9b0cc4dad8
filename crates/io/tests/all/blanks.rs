//! The words that libraries write for a missing value.

use netrel_graph::EdgeId;

use crate::support::{assert_clean, edges, first, load, load_with, named, notes, table, vertices};

#[test]
fn a_missing_probability_is_a_blank_in_every_format() {
    for word in ["NaN", "nan", "NA", "N/A", "<NA>", "NULL", "None", "\\N"] {
        assert_clean("a.csv", &format!("from,to,p\na,b,{word}\nb,c,0.5"), "a-b, b-c 0.5");
        assert_clean("a.txt", &format!("a,b,{word}\nc,d,0.5\na,c,1"), "a-b, c-d 0.5, a-c 1");
        assert_clean(
            "a.txt",
            &format!("a b {word}\nc d 0.5\nd c2 1\nb c 1"),
            "a-b, c-d 0.5, d-c2 1, b-c 1",
        );
    }
    for (file, text) in [
        ("a.txt", "a b {'p': nan}"),
        ("a.txt", "a b {'p': np.float64(nan)}"),
        ("a.json", r#"[{"source": "a", "target": "b", "p": NaN, "directed": NaN}]"#),
        ("a.dot", "graph { a -- b [p=NaN] }"),
        ("a.gml", "graph [ node [ id a ] node [ id b ] edge [ source a target b p NAN ] ]"),
        (
            "a.graphml",
            "<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data key='p'>nan</data></edge></graph></graphml>",
        ),
    ] {
        assert_clean(file, text, "a-b");
        assert_eq!(load(file, text).location(EdgeId::new(0)).to_string(), format!("{file}:1"));
    }
}

#[test]
fn a_vertex_with_a_missing_probability_is_perfect_and_keeps_its_label() {
    let loaded = load("a.dot", "graph { a [p=NaN, label=NA, x=NaN, y=NaN]; b [p=0.5] }");
    assert_eq!(vertices(&loaded), r#"a "NA", b 0.5"#);
    assert_eq!(notes(&loaded), "1 vertex has no probability in the file, though others have one");
    assert_clean("a.csv", "vertex,source,target,p\na,NA,NA,1\nb,NA,NA,1\nNA,a,b,0.5", "a-b 0.5");
}

#[test]
fn other_missing_values_are_blanks_too() {
    let text = table("q,p,length (km),mtbf,status,oneway", "NaN,0.5,NA,NaN,NULL,nan");
    let loaded = load_with(&named("a.csv").one_way(true).keep_out_of_service(false), text);
    assert_eq!(edges(&loaded), "a-b 0.5");
    assert_eq!((first(&loaded).length_km(), first(&loaded).lifetime()), (None, None));
    assert!(!loaded.notes().iter().any(netrel_io::Note::is_warning), "{}", notes(&loaded));
    assert!(notes(&load("a.csv", "from,to\na,NA")).contains("a missing value"));
}

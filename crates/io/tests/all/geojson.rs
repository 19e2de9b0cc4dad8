//! Lines and points on a map.

use std::f64::consts::PI;

use netrel_graph::{EdgeId, VertexId};
use netrel_io::{Format, LengthUnit, Topic, read_bytes};

use crate::support::{
    assert_close, edges, first, load, load_with, named, notes, notes_on, refuse, vertices,
};

const KM_A_DEGREE: f64 = 6371.0 * PI / 180.0;

/// A feature whose properties have apostrophes for quotation marks.
fn feature(kind: &str, properties: &str, coordinates: &str) -> String {
    let geometry = format!("{{'type':'{kind}','coordinates':[{coordinates}]}}");
    let geometry = if coordinates.is_empty() { "null" } else { &geometry };
    format!("{{'type':'Feature','properties':{{{properties}}},'geometry':{geometry}}}")
        .replace('\'', "\"")
}

fn line(properties: &str, coordinates: &str) -> String {
    feature("LineString", properties, coordinates)
}

fn point(properties: &str, coordinates: &str) -> String {
    feature("Point", properties, coordinates)
}

/// A collection whose features are on the lines from 2.
fn map(features: &[String]) -> String {
    format!("{{\"features\":[\n{}\n],\"type\":\"FeatureCollection\"}}", features.join(",\n"))
}

#[test]
fn properties_name_the_ends_and_mean_what_columns_do() {
    let text = map(&[
        line("'FROM_NODE':1.0,'TO_NODE':'b','Availability (%)':99.5,'id':'L1'", "[0,0],[0,1,350]"),
        line("'FROM_NODE':'b','TO_NODE':'c','oneway':-1,'length_m':250", "[5,5],[0,1]"),
        line("'FROM_NODE':'c','TO_NODE':'d','Availability (%)':null", ""),
        line("'FROM_NODE':null,'TO_NODE':'e'", "[5,5],[6,6]"),
    ]);
    for file in ["a.geojson", "a.json", "a"] {
        let loaded = load_with(&named(file).one_way(true), &text);
        assert_eq!(loaded.format(), Format::GeoJson);
        assert_eq!(edges(&loaded), "1-b 0.995, c>b, c-d, c-e");
        assert_eq!(vertices(&loaded), "1 @0,0, b @0,1, c @5,5, d, e @6,6");
        assert_eq!((first(&loaded).name(), first(&loaded).kind()), (Some("L1"), None));
        assert_eq!(loaded.network()[EdgeId::new(1)].length_km(), Some(0.25));
        assert_eq!(loaded.location(EdgeId::new(2)).line(), Some(4));
    }
}

#[test]
fn the_options_choose_the_ends() {
    let text = map(&[line("'from':'1990','to':'2020','oben':'a','unten':'b'", "[0,0],[1,0]")]);
    assert_eq!(edges(&load_with(&named("a").end_columns("Oben", "Unten"), &text)), "a-b");
    assert_eq!(edges(&load_with(&named("a").ignore_column("from"), &text)), "0,0-1,0");
    let absent = read_bytes(text.as_bytes(), &named("a").end_columns("oben", "x")).unwrap_err();
    assert!(absent.to_string().contains("no column or attribute `x`"), "{absent}");
    let table = named("a").end_columns("oben", "unten").vertex_table_bytes("id,p\nb,0.5\na,");
    assert_eq!(vertices(&load_with(&table, &text)), "b @1,0 0.5, a @0,0");
}

#[test]
fn vague_names_count_only_if_they_fit_the_drawing() {
    for (values, expected) in [
        (["'a','end':'b'", "'b','end':'c'", "'c','end':'d'"], "a-b, b-c, c-d"),
        (["1990,'end':2020", "1991,'end':2021", "1992,'end':2022"], "0,0-1,0, 1,0-2,0, 2,0-3,0"),
        (["1990,'end':2020", "1995,'end':2025", "1990,'end':2020"], "0,0-1,0, 1,0-2,0, 2,0-3,0"),
    ] {
        let drawn =
            |x: usize| line(&format!("'start':{}", values[x]), &format!("[{x},0],[{},0]", x + 1));
        assert_eq!(edges(&load("a", map(&[0, 1, 2].map(drawn)))), expected);
    }
}

#[test]
fn lines_with_no_names_meet_at_their_end_points() {
    let features = [
        line("'source':'survey','destination':'Ulm'", "[0,0],[0.5,0.5],[0.3,1]"),
        line("", "[0.30000000000000004,1],[2,2]"),
        line("", "[2,2],[-0.0,0]"),
    ];
    let sequence = format!("\x1E{}\n", features.join("\n\x1E"));
    for text in [map(&features), features.join("\n"), sequence, format!("[{}]", features.join(","))]
    {
        let loaded = load("a", text);
        assert_eq!(edges(&loaded), "0,0-0.3,1, 0.3,1-2,2, 2,2-0,0");
        assert!(notes(&loaded).contains("such as `0,0`") && !loaded.notes()[0].is_warning());
    }
}

#[test]
fn lines_that_only_look_joined_get_a_warning() {
    for (end, warns) in
        [("[1,0]", true), ("[2.000001,0]", true), ("[2.001,0]", false), ("[2,0]", false)]
    {
        let text = map(&[line("", "[0,0],[1,0],[2,0]"), line("", &format!("[1,1],{end}"))]);
        assert_eq!(notes(&load("a", text)).contains("were not joined"), warns, "{end}");
    }
}

#[test]
fn points_describe_the_vertices_that_name_them() {
    let loaded = load(
        "a",
        map(&[
            line("'u':1,'v':2,'length':3", "[0,0],[1,0]"),
            point("'fid':1,'code':2,'p':0.5,'demand':7", "1,0"),
            point("'fid':2,'code':1,'is_source':true", "0,0"),
            point("'fid':3,'code':9", "4,4"),
        ]),
    );
    assert_eq!(vertices(&loaded), "2 @1,0 0.5, 1 @0,0, 9 @4,4");
    assert_eq!(loaded.network()[VertexId::new(0)].demand(), Some(7.0));
    assert_eq!(loaded.network().sources(), [VertexId::new(1)]);
    let twice = [line("'from':1,'to':2", ""), point("'id':1", "0,0"), point("'id':1", "1,1")];
    assert!(refuse("a", map(&twice)).to_string().starts_with("a:4: there is already a vertex"));
}

#[test]
fn points_describe_the_ends_that_they_lie_on() {
    let others = [
        point("'name':'Dam','p':0.5", "0,0"),
        point("'name':'Hydrant'", "3,3"),
        feature("Polygon", "", "[[0,0],[1,0],[1,1],[0,0]]"),
    ];
    for (ends, expected) in [("", "Dam-1,0"), ("'from':'a','to':'b'", "a-b")] {
        let loaded = load("a", map(&[&[line(ends, "[0,0],[1,0]")], &others[..]].concat()));
        assert_eq!(edges(&loaded), expected);
        assert!(vertices(&loaded).contains(r#" "Dam" @0,0 0.5, "#), "{}", vertices(&loaded));
        assert!(notes(&loaded).contains("2 features were left out, first on line 4"));
    }
}

#[test]
fn parts_are_one_edge_if_they_make_one_run_or_name_their_ends() {
    let (run, apart) = ("[[0,1],[0,3]],[[0,0],[0,1]]", "[[0,0],[0,1]],[[0,2],[0,4]]");
    for (ends, parts, expected, degrees) in [
        ("", run, "0,0-0,3", 3.0),
        ("'from':'a','to':'b'", apart, "a-b", 3.0),
        ("'p':0.5", apart, "0,0-0,1 0.5, 0,2-0,4 0.5", 1.0),
    ] {
        let loaded = load("a", map(&[feature("MultiLineString", ends, parts)]));
        assert_eq!(edges(&loaded), expected);
        assert_close(first(&loaded).length_km(), Some(degrees * KM_A_DEGREE), expected);
        assert_eq!(notes(&loaded).contains("no single run"), loaded.network().edge_count() > 1);
    }
}

#[test]
fn lengths_follow_the_line_in_its_coordinate_system() {
    let in_system = |code: &str, coordinates| {
        let crs = format!(
            r#"{{"crs":{{"type":"name","properties":{{"name":"urn:ogc:def:crs:{code}"}}}},"#
        );
        map(&[line("", coordinates)]).replacen('{', &crs, 1)
    };
    // At 60 degrees north, a web map's metre is half of one.
    let north = 6_378_137.0 * (PI / 3.0).tan().asinh();
    let mercator = format!("[0,{north}],[2,{north}]");
    for (code, coordinates, km, in_degrees) in [
        ("OGC:1.3:CRS84", "[0,0],[0,2],[0,1]", 3.0 * KM_A_DEGREE, true),
        ("EPSG::4269", "[0,0],[1,0]", KM_A_DEGREE, true),
        ("EPSG::25832", "[0,0],[30,40]", 0.05, false),
        ("EPSG::3857", &mercator, 6.371 / 6_378.137, false),
    ] {
        let loaded = load("a", in_system(code, coordinates));
        assert_close(first(&loaded).length_km(), Some(km), code);
        assert_eq!(loaded.network()[VertexId::new(0)].is_geographic(), in_degrees, "{code}");
        assert_eq!(notes_on(&loaded, Topic::Lengths), "");
    }
    let unmarked = map(&[line("", "[0,0],[3000,4000]")]);
    assert!(notes_on(&load("a", &unmarked), Topic::Lengths).contains("5000 km long"));
    let in_feet = load_with(&named("a").length_unit(LengthUnit::Foot), &unmarked);
    assert_close(first(&in_feet).length_km(), Some(1.524), "feet");
}

#[test]
fn faults_are_placed() {
    for (feature, start) in [
        (line("", "[0,0]"), "a:2: this line has one position"),
        (line("", "[0,0],[1,null]"), "a:2: `[1,null]` is no position"),
        (line("'p':2", "[0,0],[1,1]"), "a:2: `2` in `p`"),
        (feature("Curve", "", "[0,0]"), "a:2: `{"),
        (point("", "0,0"), "a: has no lines"),
        ("7".into(), "a:2: this is no GeoJSON feature"),
    ] {
        let message = refuse("a", map(&[feature])).to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_graph_that_carries_features_is_still_json() {
    let shape = line("", "[0,0],[1,1]");
    let text = format!(r#"{{"links":[{{"source":"a","target":"b","shape":{shape}}}]}}"#);
    assert_eq!(load("a.geojson", text).format(), Format::Json);
}

fn said(features: &[String]) -> String {
    notes(&load("a.geojson", features.join("\n")))
}

#[test]
fn names_on_a_map_pass_the_checks_that_a_table_has() {
    let pair = |a: &str, b: &str, end: &str| {
        [
            line(&format!("'from':'x','to':'{a}'"), "[8,50],[9,50]"),
            line(&format!("'from':'y','to':'{b}'"), &format!("[8,51],{end}")),
        ]
    };
    assert_eq!(said(&pair("Mill", "Mill  ", "[9.001,50]")), "");
    assert!(
        said(&pair("TAP", "TAP", "[7,51]"))
            .starts_with("`TAP` names ends that are drawn far apart")
    );
    assert!(said(&pair("N/A", "N/A", "[9,50]")).contains("looks like a missing value"));
    assert!(said(&pair("Mill", "mill", "[9,50]")).contains("spell them alike"));
}

#[test]
fn a_lateral_on_the_middle_of_a_main_gets_a_warning() {
    let with =
        |start: &str| said(&[line("", "[8,50],[9,50]"), line("", &format!("{start},[8.5,51]"))]);
    assert!(with("[8.5,50]").contains("line 2 ends on or beside that on line 1"));
    assert!(!with("[8.5,50.001]").contains("snap") && !with("[9,50]").contains("snap"));
}

#[test]
fn degrees_are_known_across_the_date_line_and_in_national_systems() {
    let cut =
        load("a.geojson", feature("MultiLineString", "", "[[179,0],[180,0]],[[-180,0],[-179,0]]"));
    assert_eq!(cut.network().edge_count(), 1);
    assert_close(first(&cut).length_km(), Some(2.0 * KM_A_DEGREE), "date line");
    for (crs, km) in
        [("EPSG::6706", KM_A_DEGREE), ("urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783", 0.001)]
    {
        let text = format!(
            r#"{{"type":"FeatureCollection","crs":{{"properties":{{"name":"{crs}"}}}},"features":[{}]}}"#,
            line("", "[0,0],[1,0]")
        );
        assert_close(first(&load("a.geojson", text)).length_km(), Some(km), crs);
    }
}

#[test]
fn a_map_is_written_with_its_lines_as_they_were_drawn() {
    let written = |loaded: &netrel_io::Loaded| {
        let mut text = Vec::new();
        loaded.map().write(&mut text).expect("memory can be written");
        String::from_utf8(text).expect("JSON is Unicode")
    };
    let model = "[JUNCTIONS]\na 0\nb 0\n[PIPES]\nP0 a b 1 1 1 0 Closed\nP1 a b 1\n[COORDINATES]\na 0 0\nb 2 0\n[VERTICES]\nP0 1 5\nP1 1 1";
    let layer =
        [line("'status':'off'", "[0,0],[1,5],[2,0]"), line("", "[0,0],[1,1],[2,0]")].join("\n");
    for (file, text) in [("a.inp", model), ("a.geojson", &layer)] {
        let loaded = load_with(&named(file).keep_out_of_service(false), text);
        let map = written(&loaded);
        assert!(map.contains("[[0.0,0.0],[1.0,1.0],[2.0,0.0]]") && !map.contains("5.0"), "{map}");
        assert_eq!(loaded.map().is_georeferenced(), file != "a.inp");
        assert_eq!(written(&load("b.geojson", &map)), map);
        let later = refuse("b.geojson", map.replace("_version\": 1", "_version\": 2"));
        assert!(later.to_string().contains("a later release"));
    }
}

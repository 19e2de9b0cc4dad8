//! Answers as GeoJSON.

use serde_json::{Value, json};

use crate::run;

const RING: &str = "vertex,source,target,lon,lat,q,srlg\na,,,0,0\nb,,,1,0\n\"<c>\"\"\",,,1,1\n\
    ,a,b,,,0.5,duct\n,b,\"<c>\"\"\",,,0.5,duct\n";

fn features(arguments: &str) -> Vec<Value> {
    let outcome = run(&format!("{arguments} --geojson -"), RING);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let mut map: Value = serde_json::from_str(&outcome.stdout).unwrap();
    serde_json::from_value(map["features"].take()).unwrap()
}

#[test]
fn each_row_has_the_geometry_of_its_part() {
    let all = features("supply - --source a --importance --risk-q 0");
    let kinds: Vec<_> = all.iter().map(|own| own["geometry"]["type"].as_str().unwrap()).collect();
    assert_eq!(kinds[..5], ["Point", "Point", "Point", "LineString", "LineString"]);
    assert_eq!(all[2]["geometry"]["coordinates"], json!([1.0, 1.0]));
    assert_eq!(all[2]["properties"]["id"], "<c>\"");
    assert_eq!(all[2]["properties"]["unreliability"], 0.75);
    let ranked = features("importance - --all --risk-q 0.9");
    assert_eq!(ranked.iter().filter(|own| own["geometry"]["type"] == "MultiLineString").count(), 1);
    for arguments in ["pairs - --edge-q 0.5", "upgrade - --all --new-edge-p 0.9"] {
        let line = &features(arguments)[0]["geometry"]["coordinates"];
        assert_eq!(*line, json!([[0.0, 0.0], [1.0, 1.0]]), "{arguments}");
    }
    assert_eq!(features("cuts - --all").len(), 2);
}

#[test]
fn a_network_with_no_places_is_refused_before_any_work() {
    let outcome = run("supply - --source a --geojson -", "a b 0.5");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(2), ""));
    assert!(outcome.stderr.contains("--vertex-table"), "{}", outcome.stderr);
}

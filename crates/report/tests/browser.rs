//! The report in a real browser. It needs `chromium` on the path, so it runs only with `--ignored`.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

use std::{fs, os::unix::fs::MetadataExt, process::Command};

use netrel_analysis::Options;
use netrel_graph::{Device, EdgeId, End, Network, VertexId, generate};
use serde_json::{Value, json};

const SCRIPT: &str = "</script><script>";
const IMAGE: &str = "\"><img src=x>";

/// What `probe.js` sees of a page, in which it searches for `sought`.
fn look_at(html: &str, sought: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let probe = include_str!("probe.js").replace("SOUGHT", &json!(sought).to_string());
    let probe = format!("<script type=\"module\">{probe}</script></body>");
    fs::write(&page, html.replace("</body>", &probe)).unwrap();
    let mut chromium = Command::new("chromium");
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update", "--dump-dom"])
        .args(["--virtual-time-budget=10000", "--window-size=1200,900"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium will not start its sandbox as root, who then owns the file just written.
    if fs::metadata(&page).unwrap().uid() == 0 {
        chromium.arg("--no-sandbox");
    }
    let dom = String::from_utf8(chromium.arg(&page).output().unwrap().stdout).unwrap();
    let (_, seen) = dom.split_once("<title>").unwrap();
    let (seen, _) = seen.split_once("</title>").unwrap();
    serde_json::from_str(&seen.replace("&lt;", "<").replace("&gt;", ">")).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_draws_sorts_and_keeps_names_as_text() {
    let mut network =
        Network::from_edges([("a", SCRIPT), (SCRIPT, IMAGE), (IMAGE, "a"), (IMAGE, "end")])
            .unwrap();
    for (edge, p) in ["0.9", "0.99", "0.999", "0.99"].into_iter().enumerate() {
        network.set_probability(EdgeId::new(edge), p.parse().unwrap()).unwrap();
    }
    let report = netrel_report::report(&network, &network.all_vertices(), &Options::new()).unwrap();
    let seen = look_at(&report.to_html("</title><script>"), "END");

    assert_eq!([&seen["links"], &seen["vertices"], &seen["points"]], [4, 4, 7]);
    assert_eq!([&seen["scripts"], &seen["images"], &seen["requests"]], [3, 0, 0]);
    assert_eq!(seen["heading"], "</title><script>");
    assert!(seen["labels"].as_array().unwrap().contains(&json!(SCRIPT)));
    assert_eq!(seen["before"][0], format!("link {IMAGE} – end"));
    assert_eq!(seen["after"][0], format!("link a – {SCRIPT}"));
    assert_eq!(seen["matches"], json!(["node end", format!("link {IMAGE} – end")]));
    assert_eq!(seen["zooms"], json!([160, 256, 512, 100, 100]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_map_zooms_and_finds_a_customer() {
    let mut network = generate::grid(4, 400).unwrap();
    network.fill_edge_probabilities("0.999".parse().unwrap());
    network.set_label(VertexId::new(1000), "Zürich").unwrap();
    let report = netrel_report::supply_report(&network, &[VertexId::new(0)], &Options::new());
    let seen = look_at(&report.unwrap().to_html("Strip"), "zurich");

    assert_eq!([&seen["links"], &seen["vertices"]], [network.edge_count(), 1600]);
    assert_eq!(seen["zooms"].as_array().unwrap()[..4], [160, 256, 512, 100]);
    assert!(seen["zooms"][4].as_u64().unwrap() > 500, "the search zooms in");
    assert_eq!(seen["dragged"], 30);
    assert_eq!(seen["collisions"], json!([0, 0, 0, 0, 0, 0]));
    assert_eq!(seen["overflows"], false);
    assert!(seen["stepped"].as_str().unwrap().starts_with("node 0Without supplynever"));
    assert!(seen["found"].as_str().unwrap().starts_with("node Zürich (1000)Without supplyabout"));
    assert_eq!([&seen["dismissed"], &seen["pointed"]], [&Value::Null, &seen["found"]]);
    let is_named = |labels: &str| seen[labels].as_array().unwrap().contains(&json!("Zürich"));
    assert_eq!([is_named("labels"), is_named("labelsFound")], [false, true]);
}

#[test]
#[ignore = "needs Chromium"]
fn choosing_a_part_shows_its_segment_and_its_valves() {
    let mut street =
        Network::from_edges([("tank", "a"), ("a", "bakery"), ("bakery", "c"), ("c", "d")]).unwrap();
    street.fill_edge_probabilities("0.999".parse().unwrap());
    for edge in [0, 2, 3] {
        street.set_device(EdgeId::new(edge), End::Source, Device::Valve).unwrap();
    }
    let report = netrel_report::supply_report(&street, &[VertexId::new(0)], &Options::new());
    let seen = look_at(&report.unwrap().to_html("Street"), "bakery");

    assert_eq!([&seen["devices"], &seen["segment"]], [&json!(3), &json!([4, 2])]);
    assert!(seen["found"].as_str().unwrap().contains("Segmentno. 1, of 2 links and 2 nodes"));
}

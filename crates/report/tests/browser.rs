//! The report in a real browser. It needs `chromium` on the path, so it runs only with `--ignored`.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

use std::{fs, os::unix::fs::MetadataExt, process::Command};

use netrel_analysis::Options;
use netrel_graph::{EdgeId, Network};
use serde_json::{Value, json};

const SCRIPT: &str = "<script>";
const IMAGE: &str = "\"><img src=x>";

/// What `probe.js` sees of a page.
fn look_at(html: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let probe = format!("<script type=\"module\">{}</script></body>", include_str!("probe.js"));
    fs::write(&page, html.replace("</body>", &probe)).unwrap();
    let mut chromium = Command::new("chromium");
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update", "--dump-dom"])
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
    let seen = look_at(&report.to_html("</title><script>"));

    assert_eq!([&seen["links"], &seen["vertices"], &seen["points"]], [4, 4, 13]);
    assert_eq!([&seen["scripts"], &seen["images"], &seen["requests"]], [2, 0, 0]);
    assert_eq!(seen["heading"], "</title><script>");
    assert!(seen["labels"].as_array().unwrap().contains(&json!(SCRIPT)));
    assert_eq!(seen["before"][0], format!("{IMAGE} – end"));
    assert_eq!(seen["after"][0], format!("a – {SCRIPT}"));
}

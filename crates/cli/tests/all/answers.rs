//! Each command's JSON, against values worked out on paper.

use serde_json::{Value, json};

use crate::{assert_close, grid, json, run};

const BRIDGE: &str = "examples/bridge.txt -t s -t t";

#[test]
fn every_method_solves_the_bridge() {
    for method in ["auto", "bdd", "edge-expansion", "node-expansion"] {
        let answer = json(&format!("reliability {BRIDGE} --method {method}"), "");
        assert_close(&answer["unreliability"], 0.021_52);
        assert_eq!((&answer["exact"], &answer["network"]["edges"]), (&json!(true), &json!(5)));
    }
}

#[test]
fn the_other_questions_about_the_bridge() {
    assert_close(&json(&format!("importance {BRIDGE}"), "")["edges"][2]["birnbaum"], 0.0162);
    assert_eq!(
        json(&format!("polynomial {BRIDGE}"), "")["counts"],
        json!(["0", "0", "2", "8", "5", "1"])
    );
    assert_eq!(json(&format!("cuts {BRIDGE}"), "")["count"], "4");
    assert_close(&json(&format!("lifetime {BRIDGE} --edge-rate 1"), "")["mttf"], 49.0 / 60.0);
    assert_eq!(
        json("select examples/bridge.txt -k 2 --method exact", "")["terminals"],
        json!(["a", "b"])
    );
    let hops = json("hops examples/bridge.txt --source s --target t --within 2", "");
    assert_close(&hops["within"], 0.9639);
    assert_close(&hops["distribution"]["3"], 0.978_48 - 0.9639);
    let capped = json("hops examples/bridge.txt --source s --target t --max-hops 2", "");
    assert_close(&capped["reliability"], 0.9639);
}

#[test]
fn groups_and_their_mirror_image() {
    let inwards =
        json("hops - --edge-p 0.5 --target t --group 2:a,b --group 1:c", "a t\nb t\nc a\n");
    assert_eq!(inwards["distribution"], json!({ "2": 0.125 }));
    let outwards = json(
        "hops - --edge-p 0.5 --directed --outwards --source s --target a --target b -k 2",
        "s a\na b\n",
    );
    assert_eq!(outwards["distribution"], json!({ "2": 0.25 }));
}

#[test]
fn terminals_fail_unless_told_not_to() {
    let flags = "reliability - -t a -t c --edge-p 1 --vertex-q 0.5";
    assert_close(&json(flags, "a b\nb c\n")["reliability"], 0.125);
    assert_close(&json(&format!("{flags} --perfect-terminals"), "a b\nb c\n")["reliability"], 0.5);
}

#[test]
fn bounds_are_never_called_exact() {
    let flags = "reliability - --all --edge-p 0.7 --max-states 64";
    let answer = json(flags, &grid(9));
    let bounds = answer["unreliability_bounds"].as_array().unwrap();
    assert_eq!(answer["exact"], false);
    assert_eq!(answer["unreliability"], answer["estimate"]["unreliability"]);
    assert!([&bounds[0], &answer["unreliability"], &bounds[1]].map(Value::as_f64).is_sorted());
    let summary = run(flags, &grid(9));
    assert!(summary.stdout.contains("certified bounds") && summary.stdout.contains("not certain"));
    assert!(summary.stderr.contains("--max-states"));
}

#[test]
fn an_underflow_is_reported() {
    let outcome = run("reliability - --all --edge-q 1e-200", "a b\na b\n");
    assert!(
        outcome.stdout.contains("above 0 but below 1e-300") && outcome.stderr.contains("underflow")
    );
}

#[test]
fn written_files_hold_what_was_asked() {
    let folder = tempfile::tempdir().unwrap();
    let [valid, page] =
        ["valid.csv", "page.html"].map(|name| folder.path().join(name).display().to_string());
    let simplified =
        json(&format!("simplify - -t a -t c --output {valid}"), "a b 0.5\nb c 0.5\nb spur 0.5\n");
    assert_eq!(simplified["redundant_vertices"], json!(["spur"]));
    assert_close(&json(&format!("reliability {valid} --all"), "")["reliability"], 0.25);
    json(&format!("report {BRIDGE} --output {page}"), "");
    assert!(std::fs::read_to_string(page).unwrap().contains("<dd>0.97848, the chance"));
}

//! Sources and supply, against values worked out on paper.

use serde_json::json;

use crate::{assert_close, grid, json, run};

const FEEDER: &str = "plant town\ntown farm\nisle reef\n";

#[test]
fn a_feeder_with_rates() {
    // Each link is down a tenth of the time, and fails 0.9 times a year while it is counted as up.
    let flags = "supply - --source plant --edge-failures-per-year 1 --edge-repair-time 3504000s --importance";
    let answer = json(flags, FEEDER);
    assert_close(&answer["expected_loss"], 2.29);
    assert_close(&answer["vertices"][2]["frequency"], 2.0 * 0.81);
    assert_close(&answer["saifi"], (0.9 + 1.62) / 5.0);
    assert_close(&answer["edges"][0]["birnbaum"], 1.9);
    assert_eq!(
        (&answer["exact"], &answer["unreachable"]),
        (&json!(true), &json!(["isle", "reef"]))
    );
    let outcome = run(flags, FEEDER);
    assert!(outcome.stdout.contains("weighted by count") && outcome.stdout.contains("isle, reef"));
    assert!(outcome.stderr.contains("no source can ever reach 2 vertices"));
}

#[test]
fn what_is_missing_is_named() {
    let outcome = run("supply - --edge-p 0.9", FEEDER);
    assert!(outcome.status == Some(2) && outcome.stderr.contains("--source"));
    let answer = json("supply - --edge-p 0.9 --source plant", FEEDER);
    assert_eq!(
        [&answer["saifi"], &answer["caidi"], &answer["vertices"][0]["frequency"]],
        [&json!(null); 3]
    );
    assert!(
        run("reliability - --edge-p 0.9 --source plant", FEEDER).stderr.contains("netrel supply")
    );
}

#[test]
fn wide_bounds_are_shown_beside_the_estimate() {
    let outcome = run("supply - --edge-p 0.7 --source 0 --max-states 2", &grid(12));
    assert!(
        outcome.stdout.contains("estimate, and certainly")
            && outcome.stderr.contains("--max-states")
    );
    assert!(
        outcome
            .stdout
            .lines()
            .any(|line| line.starts_with("Without supply") && line.contains(" to "))
    );
}

#[test]
fn any_source_will_do() {
    let (question, line) = ("- --source a --source c -t b --edge-q 0.5", "a b\nb c\n");
    assert_close(&json(&format!("reliability {question}"), line)["unreliability"], 0.25);
    assert_close(&json(&format!("importance {question}"), line)["edges"][1]["birnbaum"], 0.5);
    assert_eq!(json(&format!("cuts {question}"), line)["sets"][0]["edges"], json!([0, 1]));
    assert!(
        run(&format!("report {question} --output -"), line)
            .stdout
            .contains("b is cut off from both a and c")
    );
}

#[test]
fn a_report_without_terminals_is_on_supply_and_states_its_inputs() {
    let links = "from,to,availability,colour\na,b,0.999,red\nb,c,,red\n";
    let page = run("report - --source a --edge-q 0.002 --output -", links).stdout;
    for phrase in [
        "The average customer is without supply",
        "That takes each probability as the share of the time",
        "standard input (csv)",
        "<td>1 link</td><td>“availability” in the file</td><td>8.76 hours",
        "<td>1 link</td><td>assumed</td><td>17.5 hours",
        "Note: 1 of 2 edges have no value of their own",
        "<span>netrel </span><span>report </span><span>- </span><span>--source </span>",
    ] {
        assert!(page.contains(phrase), "{phrase}");
    }
    let rates = "--edge-failures-per-year 2 --edge-repair-time 90min";
    let page = run(&format!("report - --source a {rates} --output -"), "a b\n").stdout;
    assert!(page.contains("an assumed 2 failures a year, and an assumed 1.5 h to repair"));
    assert!(!page.contains("That takes each probability"));
}

#[test]
fn momentary_interruptions_are_pointed_out() {
    let with = |minutes: u32| {
        let table = format!("from,to,failure rate (1/yr),repair time (min)\na,b,4,{minutes}\n");
        run("supply - --source a --json", &table).stderr
    };
    assert!(with(1).contains("momentary") && !with(6).contains("momentary"));
}

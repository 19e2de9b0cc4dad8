//! Estimates are labelled wherever they appear, and the size of an outage arrives in every form.

use serde_json::Value;

use crate::{assert_close, json, run};

const FIELD: &str = "examples/field.csv --method sample --samples 9000";

#[track_caller]
fn assert_nested(value: &Value, interval: &Value, bounds: &Value) {
    let all = [&bounds[0], &interval[0], value, &interval[1], &bounds[1]]
        .map(|own| own.as_f64().unwrap());
    assert!(all.is_sorted() && all[1] < all[3], "{all:?}");
}

#[test]
fn every_main_figure_has_an_interval_inside_its_bounds() {
    for (command, flags, key) in [
        ("reliability", "-t s1 -t s2 -t s3 -t s4", "unreliability"),
        ("importance", "--all", "unreliability"),
        ("supply", "--source base", "expected_loss"),
        ("hops", "--source s1 --target s9", "expected_hops"),
        ("lifetime", "--source base --over 10% --edge-rate 1", "mttf"),
    ] {
        let question = format!("{command} {FIELD} {flags}");
        let answer = json(&question, "");
        assert_eq!([&answer["basis"], &answer["ended"]], ["estimate", "drawn"], "{command}");
        assert!(
            answer["estimate"]["samples"].as_u64().unwrap() >= 9216 && answer["exact"] == false
        );
        assert_nested(
            &answer[key],
            &answer["estimate"][format!("{key}_interval")],
            &answer[format!("{key}_bounds")],
        );
        let summary = run(&question, "").stdout;
        assert!(summary.contains("Estimate") && summary.contains("95%"), "{summary}");
    }
}

#[test]
fn every_row_has_its_own_interval_in_json_and_csv() {
    for (command, flags, rows, key) in [
        ("supply", "--source base --vertex-q 0.1", "vertices", "unreliability"),
        ("pairs", "-t s1 -t s2 -t s3 --vertex-q 0.1", "pairs", "unreliability"),
        ("shortfall", "--source base --over 5 --over 15% --vertex-q 0.1", "points", "probability"),
    ] {
        let question = format!("{command} {FIELD} {flags}");
        let row = &json(&question, "")[rows][1];
        assert_nested(&row[key], &row[format!("{key}_interval")], &row[format!("{key}_bounds")]);
        let sheet = run(&format!("{question} --csv -"), "").stdout;
        let cells = format!(
            "estimate,{},{}",
            row[format!("{key}_interval")][0],
            row[format!("{key}_interval")][1]
        );
        assert!(
            sheet.contains(&format!("basis,{key}_interval_low,{key}_interval_high\n"))
                && sheet.contains(&cells),
            "{sheet}"
        );
    }
}

#[test]
fn the_report_says_that_it_estimates_and_draws_the_sizes_of_outages() {
    let page = run(&format!("report {FIELD} --source base --vertex-q 0.1 -o -"), "").stdout;
    assert!(page.contains("<b>estimates</b>") && page.contains("Demand cut off at once"));
}

#[test]
fn two_of_three_sensors_report_unless_more_than_one_is_cut_off() {
    let star = "base a\nbase b\nbase c\n";
    let answer = json(
        "shortfall - --source base --over 1 --edge-failures-per-year 1 --edge-repair-time 8760h",
        star,
    );
    assert_close(&answer["points"][0]["probability"], 0.5);
    assert_close(&answer["points"][0]["frequency"], 0.75);
    assert_close(&json("lifetime - --source base --over 1 --edge-rate 1", star)["mttf"], 5.0 / 6.0);
    for faulty in
        ["--over -1", "--over 120%", "--method sample --exact", "--precision 0", "--samples 0"]
    {
        assert_eq!(
            run(&format!("shortfall - --source base --edge-q 0.1 {faulty}"), star).status,
            Some(2),
            "{faulty}"
        );
    }
}

//! Failure rates, repair times and lengths in place of probabilities, and the states of links.

use serde_json::Value;

use crate::{json, run};

const ENDS: &str = "reliability - -t a -t b";
const PER_KM: &str = "--edge-failures-per-km-year 0.5 --edge-repair-time 24h";

fn unreliability(arguments: &str, input: &str) -> f64 {
    json(arguments.trim_end(), input)["unreliability"].as_f64().unwrap_or(f64::NAN)
}

#[test]
fn flags_and_files_complete_each_other() {
    // Something always fails twice a year, for a day.
    for (flags, input) in [
        ("--edge-failures-per-year 2 --edge-repair-time 1d", "a b"),
        ("--edge-repair-time 1440min", "from,to,failure rate (1/yr)\na,b,2"),
        ("--edge-repair-time 24h", "from,to,MTBF (years)\na,b,0.5"),
        ("--edge-repair-time 24h", "from,to,length_km,failures/km/yr\na,b,4,0.5"),
        ("--edge-failures-per-year 2", "from,to,MTTR (h)\na,b,24"),
        (
            "--edge-failures-per-year 9 --edge-repair-time 9h",
            "from,to,failures/yr,mttr_h\na,b,2,24",
        ),
        ("--edge-length 4", "from,to,failures/km/yr,repair_hours\na,b,0.5,24"),
        (&format!("{PER_KM} --edge-failures-per-year 1"), "from,to,length (m)\na,b,2000"),
        (&format!("{PER_KM} --edge-length 4000 --length-unit m"), "a b"),
        (&format!("{PER_KM} --length-column 3"), "a b 4"),
        (&format!("{PER_KM} --length-column weight --length-unit m"), "from,to,weight\na,b,4000"),
        ("--edge-p 1 --vertex-repair-time 24h", "graph { a [failures_per_year=2]; a -- b }"),
        (
            "--edge-p 1 --vertex-failures-per-year 2 --vertex-repair-time 24h --perfect-terminals",
            "a m\nm b",
        ),
    ] {
        let found = unreliability(&format!("{ENDS} {flags}"), input);
        assert!((found * 367.0 / 2.0 - 1.0).abs() < 1e-12, "{flags}: {found}");
    }
}

#[test]
fn what_is_missing_or_in_conflict_is_refused_with_the_way_out() {
    let rated = "from,to,failures/km/yr,repair_hours\na,b,1,1";
    for (flags, input, cause, way_out) in [
        ("--edge-failures-per-year 2", "a b", "stdin:1: the edge from `a`", "--edge-repair-time"),
        ("--edge-repair-time 1h", "a b", "no probability", "--edge-failures-per-year"),
        (PER_KM, "a b", "no length", "--edge-length"),
        (
            PER_KM,
            r#"graph { a [pos="1,2"]; b [pos="3,4"]; a -- b }"#,
            "no length",
            "--length-column",
        ),
        ("", rated, "stdin:2: the edge from `a`", "--edge-length"),
        ("", "from,to,failures/yr\na,b,1", "no repair time", "--edge-repair-time"),
        ("--edge-repair-time 1h", "from,to,failure rate\na,b,1", "no known unit", "(1/yr)"),
        ("--vertex-failures-per-year 2", "a b 1", "the vertex `a`", "--vertex-repair-time"),
        ("--vertex-repair-time 2h", "a b 1", "no vertex has", "--vertex-failures-per-year"),
        ("--edge-failures-per-year 2 --edge-q 0.1", "a b", "cannot be used with", "--edge-q"),
        ("--vertex-failures-per-year 2 --vertex-p 1", "a b", "cannot be used with", "--vertex-p"),
        ("--edge-repair-time 24", "a b", "'24'", "with its unit"),
        ("--edge-failures-per-year -1", "a b", "'-1'", "0 or more"),
        ("--length-column span", "from,to,km\na,b,1", "no column or attribute `span`", "`km`"),
        ("--one-way --undirected", "a b", "cannot be used with", "--undirected"),
    ] {
        let outcome = run(format!("{ENDS} {flags}").trim_end(), input);
        assert_eq!(outcome.status, Some(2), "{flags}");
        assert!(
            outcome.stderr.contains(cause) && outcome.stderr.contains(way_out),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn lengths_with_no_unit_are_warned_of_once_and_only_when_used() {
    let input = "from,to,dist\na,b,1200\na,b,34.5";
    for (arguments, warnings) in [
        (format!("{ENDS} --edge-p 0.9"), 0),
        (format!("{ENDS} --edge-failures-per-year 1 --edge-repair-time 1h"), 0),
        (format!("{ENDS} {PER_KM} --length-unit km"), 0),
        (format!("{ENDS} {PER_KM}"), 1),
        ("convert - --to csv".to_owned(), 1),
        (format!("convert - --to csv {PER_KM}"), 1),
    ] {
        let outcome = run(&arguments, input);
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        let warning = "1234.5 km long: name the unit (--length-unit)";
        assert_eq!(outcome.stderr.matches(warning).count(), warnings, "{arguments}");
    }
}

#[test]
fn a_vertex_whose_rate_goes_unused_is_warned_of() {
    let outcome = run(ENDS, "graph { a [failures_per_year=2]; a -- b [p=1] }");
    assert!(outcome.stderr.contains("warning: 1 vertex has a failure rate"), "{}", outcome.stderr);
}

#[test]
fn every_command_takes_rates() {
    let rates = "--edge-failures-per-year 2 --edge-repair-time 24h";
    let q = format!("--edge-q {:e}", 2.0 / 367.0);
    for (command, value) in [
        ("importance - -t a -t c", "/edges/0/birnbaum"),
        ("hops - --source a --target c", "/expected_hops"),
        ("select - -k 2", "/reliability"),
        ("cuts - -t a -t c", "/sets/0/probability"),
    ] {
        let [by_rate, by_chance] = [rates, &q].map(|flags| {
            let answer = json(&format!("{command} {flags}"), "a b\nb c\na c");
            answer.pointer(value).and_then(Value::as_f64).unwrap()
        });
        assert!((by_rate / by_chance - 1.0).abs() < 1e-12, "{command}");
    }
}

#[test]
fn the_notes_on_a_water_model_name_the_flags_that_settle_them() {
    let town = "reliability examples/town.inp -t Tower -t Lake --edge-p 0.9";
    let unasked = run(town, "");
    assert!(unasked.stderr.contains("--out-of-service drop and --one-way)"));
    assert_eq!(unreliability(&format!("{town} --one-way"), ""), 1.0);
    let edges =
        |flag| json(&format!("{town} --out-of-service {flag}"), "")["network"]["edges"].clone();
    assert_eq!([edges("keep"), edges("drop")], [27, 26]);
}

#[test]
fn converting_keeps_sources_demands_and_rates() {
    for (file, flags, sources, unit, total) in [
        ("town.inp", PER_KM, "Lake Tower", "LPS", 47.9),
        ("grid.m", "--edge-q 0.001", "1 4 12", "MW", 279.0),
    ] {
        let table = run(&format!("convert examples/{file} --to csv {flags}"), "").stdout;
        let copy: Value = serde_json::from_str(&run("convert - --to json", &table).stdout).unwrap();
        let nodes = copy["nodes"].as_array().unwrap();
        let found = nodes.iter().filter(|node| node["is_source"] == true);
        assert!(found.map(|node| &node["id"]).eq(sources.split(' ')), "{table}");
        let demand: f64 = nodes.iter().filter_map(|node| node["demand"].as_f64()).sum();
        assert!((demand - total).abs() < 1e-9, "{demand}");
        assert_eq!(nodes[1]["demand_unit"], unit);
        assert_eq!(copy["edges"][0]["repair_hours"] == 24.0, flags == PER_KM);
    }
    let counted = run("convert - --to csv --demand-column homes", "graph { a [homes=40] }");
    assert_eq!(counted.stdout, "vertex,source,target,demand\na,,,40.0\n");
}

#[test]
fn only_lifetime_warns_that_rates_per_km_give_no_lifetimes() {
    let input = "from,to,length_km,failure rate (1/yr/km),MTTR (h)\na,b,4,0.5,24";
    assert_eq!(run(ENDS, input).stderr, "");
    let lifetime = run("lifetime - --all --edge-rate 1", input);
    assert!(lifetime.stderr.starts_with("warning: no lifetime was read"), "{}", lifetime.stderr);
}

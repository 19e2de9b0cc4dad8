//! What EPANET models and MATPOWER cases say of supply.

use netrel_io::{Loaded, Topic, read_bytes};

use crate::support::{assert_close, edges, first, load, load_with, named, notes, notes_on};

/// The vertices as in `r* reservoir, a junction 2.5`, with a star on each source.
fn supply(loaded: &Loaded) -> String {
    let vertices = loaded.network().vertices().map(|(_, vertex)| {
        let star = if vertex.is_source() { "*" } else { "" };
        let demand = vertex.demand().map_or(String::new(), |demand| format!(" {demand}"));
        format!("{}{star} {}{demand}", vertex.name(), vertex.kind().unwrap_or("?"))
    });
    vertices.collect::<Vec<_>>().join(", ")
}

/// The edges as in `P1 pipe, U1 pump`.
fn assets(loaded: &Loaded) -> String {
    let edges = loaded
        .network()
        .edges()
        .map(|(_, edge)| format!("{} {}", edge.name().unwrap_or("?"), edge.kind().unwrap_or("?")));
    edges.collect::<Vec<_>>().join(", ")
}

const MODEL: &str = "[JUNCTIONS]
a 10 4
b 10 4 night
c 10 99 night
d 10 -3
e 10
[RESERVOIRS]
r 50
[TANKS]
t 40 1 0 2 9 0
[PIPES]
P1 a b 1000 100 100
P2 b c 250 100 100 0 CV
P3 c d 250 100 100 0 Closed
P4 d e 250 100 100 0 Closed
P5 e t 250 100 100
[PUMPS]
U1 r a HEAD 1
[VALVES]
V1 a c 100 PRV 30
V2 a d 100 TCV 30
[STATUS]
P4 Open
P5 Closed
[DEMANDS]
c 8 night ;Homes
c -1
[PATTERNS]
1 1 2
night 0.25
1 3
[OPTIONS]
Units LPS
Demand Model PDA
Demand Multiplier 3
";

#[test]
fn epanet_demands_are_means_and_its_stores_are_sources() {
    let loaded = load("a.inp", MODEL.replace("c -1", "c 1"));
    assert_eq!(
        supply(&loaded),
        "a junction 24, b junction 3, c junction 12, d junction 0, e junction, r* reservoir, t* tank"
    );
    assert_eq!(loaded.network().demand_unit(), Some("LPS"));
    assert!(notes_on(&loaded, Topic::Demands).starts_with("1 vertex has a negative demand"));
    for (default, start) in
        [("night", "a junction 3, b junction 3, c junction 5.25"), ("none", "a junction 12")]
    {
        let loaded = load("a.inp", format!("{MODEL}Pattern {default}"));
        assert!(supply(&loaded).starts_with(start), "{}", supply(&loaded));
    }
}

#[test]
fn epanet_lengths_follow_the_flow_unit() {
    for (option, unit, km) in
        [("Units cmh", "CMH", 1.0), ("UNITS MGD", "MGD", 0.3048), ("", "GPM", 0.3048)]
    {
        let loaded = load("a.inp", MODEL.replace("Units LPS", option));
        assert_close(first(&loaded).length_km(), Some(km), option);
        assert_eq!(loaded.network().demand_unit(), Some(unit));
        assert!(loaded.network().edges().skip(5).all(|(_, edge)| edge.length_km() == Some(0.0)));
    }
    let unknown = load("a.inp", MODEL.replace("LPS", "buckets"));
    assert_eq!(first(&unknown).length_km(), None);
    assert!(notes(&unknown).contains("on line 33, `buckets` is not a flow unit"));
}

#[test]
fn epanet_links_can_be_one_way_or_left_out() {
    let loaded = load_with(&named("a.inp").one_way(true), MODEL);
    assert_eq!(edges(&loaded), "a-b, b>c, c-d, d-e, e-t, r>a, a>c, a-d");
    assert_eq!(notes(&loaded), "2 links start closed and were kept\n3 links are one-way");
    let dropping = named("a.inp").keep_out_of_service(false);
    let loaded = load_with(&dropping, MODEL);
    assert_eq!(assets(&loaded), "P1 pipe, P2 pipe, P4 pipe, U1 pump, V1 valve, V2 valve");
    assert!(notes(&loaded).starts_with("3 one-way links were read as two-way\n2 links are out"));
    let range = load_with(&dropping, MODEL.replace("P5 Closed", "P2 P5 Closed"));
    assert_eq!(assets(&range), "P1 pipe, U1 pump, V1 valve, V2 valve");
}

#[test]
fn epanet_statuses_and_emitters_mean_what_they_do_there() {
    let model = |rest: &str| {
        format!(
            "[JUNCTIONS]\na 0\nb 0\n[PIPES]\n2 a b 1\n10 a b 1\n11 a b 1\n[VALVES]\nV a b 1 PRV\n{rest}"
        )
    };
    let options = named("a.inp").one_way(true).keep_out_of_service(false);
    let read = |rest| load_with(&options, model(rest));
    assert_eq!(edges(&read("[STATUS]\n2 10 Closed")), "a-b, a>b");
    assert_eq!(edges(&read("[STATUS]\n2 11 Closed\n10 Open\nV Open")), "a-b, a-b");
    assert!(notes_on(&read("[EMITTERS]\nb 2"), Topic::Demands).contains("emitters"));
    assert_eq!(notes_on(&read("[EMITTERS]\nb 0"), Topic::Demands), "");
}

#[test]
fn a_reference_bus_is_a_source_and_a_dispatchable_load_a_demand() {
    let case = "mpc.bus = [ 1 3 0; 2 2 10; 3 2 0 ];
        mpc.gen = [ 1 0 0 0 0 1 100 1 0 0; 2 0 0 0 0 1 100 1 0 -30; 3 0 0 0 0 1 100 1 0 0 ];
        mpc.branch = [ 1 2 0 0 0 0 0 0 0 0 1 ];";
    assert_eq!(supply(&load("a.m", case)), "1* bus 0, 2 bus 40, 3 bus 0");
    let changed = load("a.m", format!("{case}\nmpc.gen(2, 10) = -5;"));
    assert!(notes(&changed).contains("demands were left out"), "{}", notes(&changed));
}

const CASE: &str = "function mpc = four
mpc.bus = [ 1 3 0; 2 1 1500; 3 1 -20; 4 4 250 ];
mpc.gen = [
  1 0 0 0 0 1 100 1 Inf
  2 0 0 0 0 1 100 0 50
  3 0 0 0 0 1 100 1 0
];
mpc.branch = [
  1 2 0 0 0 0 0 0 0 0 0
  1 2 0 0 0 0 0 0 0.98 0 1
  2 3 0 0 0 0 0 0 0 0 1
  3 4 0 0 0 0 0 0 0 30 1
];
";

#[test]
fn matpower_loads_are_demands_and_running_generators_are_sources() {
    let loaded = load("a.m", CASE);
    assert_eq!(supply(&loaded), "1* bus 0, 2 bus 1500, 3 bus 0");
    assert_eq!(loaded.network().demand_unit(), Some("MW"));
    let in_kw = format!(
        "{CASE}mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
        mpc.gen(:, PMAX) = mpc.gen(:, PMAX) .* 0.001; mpc.gen(2, PG) = 7;"
    );
    assert_eq!(supply(&load("a.m", in_kw)), "1* bus 0, 2 bus 1.5, 3 bus 0");
}

#[test]
fn a_matpower_branch_is_known_by_its_row_whatever_is_left_out() {
    assert_eq!(assets(&load("a.m", CASE)), "branch 2 transformer, branch 3 line");
    let all = load_with(&named("a.m").keep_out_of_service(true), CASE);
    assert_eq!(
        assets(&all),
        "branch 1 line, branch 2 transformer, branch 3 line, branch 4 transformer"
    );
    assert_eq!(notes(&all), "");
}

#[test]
fn faulty_demands_stop_only_those_who_need_them() {
    for (file, text, cause) in [
        ("a.inp", MODEL.replace("b 10 4 night", "b 10 4 day"), "3: there is no pattern `day`"),
        ("a.inp", MODEL.replace("c -1", "z 1"), "27: `z` is not a junction"),
        ("a.inp", MODEL.replace("0.25", "low"), "30: `low` is not a number"),
        ("a.m", CASE.replace("1500", "base*2"), "2: column 3, PD, needs a number"),
        ("a.m", format!("{CASE}mpc.bus(2, PD) = 7;"), "14: `mpc.bus(2, PD)` is computed"),
    ] {
        let loaded = load(file, &text);
        assert!(loaded.network().vertices().all(|(_, vertex)| vertex.demand().is_none()));
        assert!(notes(&loaded).contains("demands were left out: on line"), "{cause}");
        let needing = named(file).require_demands(true);
        let message = read_bytes(text.as_bytes(), &needing).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{file}:{cause}")), "{message}");
        assert_eq!(edges(&load_with(&needing.ignore_column("demand"), &text)), edges(&loaded));
    }
}

#[test]
fn doubtful_generators_give_no_sources() {
    for text in [
        format!("{CASE}mpc.gen(2, GEN_STATUS) = 1;"),
        CASE.replace("  1 0 0 0 0 1", "  9 0 0 0 0 1"),
        CASE.replace("100 0 50", "100 0"),
    ] {
        let loaded = load("a.m", &text);
        assert_eq!(loaded.network().sources(), []);
        assert!(notes(&loaded).contains("generators were left out: on line"), "{text}");
    }
}

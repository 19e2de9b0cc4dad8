//! Probabilities from the failure rates and repair times in a file.

use netrel_graph::{Probability, Rates, VertexId};
use netrel_io::{Quantity, Topic};

use crate::support::{assert_close, first, load, load_with, named, notes, notes_on, table};

#[test]
fn a_rate_and_a_repair_time_give_a_probability_in_any_units() {
    // Each edge fails twice a year, for a day.
    for (columns, values) in [
        ("Failure rate (1/yr),MTTR (h)", "2,24"),
        ("failures_per_year,repair_hours", "2,24"),
        ("λ (f/yr),Repair time (days)", "2,1"),
        ("failure rate (FIT),repair_time_min", "228310.50228310502,1440"),
        ("MTBF (years),MTTR (h)", "0.5,24"),
        ("MTTF (days),repair time (h)", "182.5,24"),
        ("Length [km],Failure_Rate [1/yr/km],Repair_Time [h]", "4,0.5,24"),
        ("length (m),failure_rate_per_km_year,mttr_h", "4000,0.5,24"),
        ("length (mi),Breaks per 100 miles per year,repair_hours", "8,25,24"),
        ("length_km,fault rate (km^-1 a^-1),failures/yr,repair_hours", "3,0.5,0.5,24"),
    ] {
        let loaded = load("a.csv", table(columns, values));
        assert_close(first(&loaded).probability().map(Probability::q), Some(2.0 / 367.0), columns);
        assert_close(first(&loaded).failures_per_year(), Some(2.0), columns);
        assert_close(first(&loaded).repair_hours(), Some(24.0), columns);
        assert_eq!(loaded.edge_probability_columns().join(","), columns);
        assert_eq!(notes(&loaded), "", "{columns}");
    }
    let loaded = load("a.dot", "graph { a [failures_per_year=2, repair_hours=24] }");
    let vertex = &loaded.network()[VertexId::new(0)];
    assert_eq!(vertex.probability().map(Probability::q), Some(2.0 / 367.0));
    let chosen = named("a.csv").edge_column(Quantity::FailureRate, "bursts (1/km/yr)");
    let text = table("bursts (1/km/yr),failures/yr,length_km,mttr (h)", "0.5,9,4,24");
    assert_eq!(first(&load_with(&chosen, text)).failures_per_year(), Some(2.0));
}

#[test]
fn nothing_is_derived_where_a_unit_is_missing() {
    for (columns, unitless) in [
        ("failure rate,MTTR (h)", "`failure rate`"),
        ("failure rate (1/yr),repair time", "`repair time`"),
        ("failure rate (per km),repair time (h)", "`failure rate (per km)`"),
        ("lambda,repair time (h)", "`lambda`"),
        ("mtbf,repair time (shifts)", "`mtbf`"),
    ] {
        let loaded = load("a.csv", table(columns, "0.5,24"));
        assert_eq!(first(&loaded).probability(), None);
        assert!(notes(&loaded).contains(&format!("{unitless} names no known unit")), "{columns}");
    }
    let alone = load("a.csv", table("failure rate", "0.5"));
    assert_eq!(notes(&alone), "");
    assert!(notes_on(&alone, Topic::Rates).contains("names no known unit"));
}

#[test]
fn defaults_complete_what_the_file_begins() {
    let text = table("failures/yr,failures/km/yr,repair_hours,length_km", "2,,,\n,0.5,,4\n,,24,");
    let mut network = load("a.csv", text).into_network();
    assert!(network.edges().all(|(_, edge)| edge.probability().is_none()));
    let defaults = Rates::new().failures_per_year(2.0).repair_hours(24.0);
    assert_eq!(network.fill_edge_rates(&defaults), Ok(3));
    let expected = Probability::from_repair(2.0, 24.0).ok();
    assert!(network.edges().all(|(_, edge)| edge.probability() == expected));
}

#[test]
fn lengths_are_spoken_of_once_they_are_used() {
    let loaded = load("a.csv", table("length,failure rate (1/km/yr),mttr (h)", "4,0.5,24"));
    assert!(notes(&loaded).starts_with("`length` names no unit and was taken as km"));
    assert_eq!(notes_on(&loaded, Topic::Lengths), "");
    assert!(notes_on(&loaded, Topic::Lifetimes).starts_with("no lifetime was read"));

    let text = "graph { a [lon=0, lat=0]; b [lon=1, lat=0]
        a -- b [failures_per_km_year=1, repair_hours=1] }";
    let loaded = load("a.dot", text);
    assert_close(first(&loaded).failures_per_year(), Some(6371.0_f64.to_radians()), text);
    assert!(notes(&loaded).contains("great circle"));
}

#[test]
fn a_probability_overrules_the_rate_beside_it() {
    let columns = "q,failure rate (1/yr),MTTR (h)";
    let rounded = load("a.csv", table(columns, "0.00545,2,24"));
    assert_eq!((first(&rounded).failures_per_year(), &*notes(&rounded)), (Some(2.0), ""));
    let other = load("a.csv", table(columns, "0.25,2,24"));
    assert_eq!(first(&other).probability().map(Probability::q), Some(0.25));
    assert_eq!(first(&other).failures_per_year(), None);
    assert!(notes(&other).contains("first on line 2"));
}

#[test]
fn merged_directions_must_fail_alike() {
    let merged = |back| {
        let text = format!("from,to,failures/yr,repair_hours,id\na,b,2,,\nb,a,{back},24,L1");
        load_with(&named("a.csv").merge_pairs(true), text)
    };
    let (alike, unlike) = (merged(2), merged(3));
    assert_eq!(first(&alike).probability(), Probability::from_repair(2.0, 24.0).ok());
    assert_eq!(first(&alike).name(), Some("L1"));
    assert_eq!(first(&unlike).probability(), None);
    assert!(notes(&unlike).contains("on line 3, the opposite edge on line 2 fails differently"));
}

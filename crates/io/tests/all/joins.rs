//! Tables beside a network: their keys, their headings, and what they overrule.

use std::fmt::Write;

use netrel_graph::{EdgeId, Network};
use netrel_io::{Format, Quantity, ReadOptions, Records, Setting, read_bytes, read_records, write};
use proptest::prelude::*;

use crate::support::{
    assert_close, config, edges, first, load, load_with, named, notes, table, vertices,
};

const CHAIN: &str = "from,to\n1,2\n2,3\n";
const PIPES: &str = "id,from,to,q\nP1,a,b,0.5\nP2,b,c,0.5\n";

fn demands(table: &str) -> Result<(Vec<f64>, String), String> {
    let options = named("a.csv").vertex_table_bytes(table);
    let loaded = read_bytes(CHAIN.as_bytes(), &options).map_err(|error| error.to_string())?;
    let network = loaded.network();
    let of = |name| network[network.vertex_named(name)?].demand();
    Ok((["1", "2", "3"].into_iter().filter_map(of).collect(), notes(&loaded)))
}

#[test]
fn a_key_is_found_by_its_values_and_then_by_its_heading() {
    for heading in ["fid,bus_id", "Row,Anlage", ",Substation", "OBJECTID,name", "label,id"] {
        let table = format!("{heading},demand\n1,3,30\n2,2,20\n3,1,10\n");
        assert_eq!(demands(&table).map(|own| own.0), Ok(vec![10.0, 20.0, 30.0]), "{heading}");
    }
    for table in [
        "demand (MW),id,name\n10,x,1\n20,y,2\n30,z,3\n",
        ",name,demand\n1,2,10\n2,3,20\n3,4,30\n",
        "Customers\n\nname,demand\n,MW\n1,10\n2,20\n3,30\n",
    ] {
        assert_eq!(demands(table).map(|own| own.0), Ok(vec![10.0, 20.0, 30.0]), "{table}");
    }
    let (_, said) = demands("id,bus,demand\n1,3,30\n2,2,20\n3,1,10\n").expect("a noun decides");
    assert!(said.contains("matched by `bus`") && said.contains("`id` would match"), "{said}");
    // A slip of typing must not hand the key to a count of the rows.
    assert!(
        demands("fid,bus,demand\n1,3,30\n2,2,20\n3,l,10\n").is_err_and(|own| own.contains("`1`"))
    );
}

#[test]
fn two_equal_claims_are_settled_by_the_options() {
    let options = named("a.csv").vertex_table_bytes("old,new,p\n1,3,0.3\n2,2,0.2\n3,1,0.1\n");
    let error = read_bytes(CHAIN.as_bytes(), &options).expect_err("both columns fit");
    assert_eq!(error.kind().setting(), Some(Setting::Column));
    assert_eq!(vertices(&load_with(&options.column("new", "id"), CHAIN)), "3 0.3, 2 0.2, 1 0.1");
}

#[test]
fn a_register_overrules_the_file_and_says_what_matched() {
    let register =
        "fid;Pipe;Material;Failure rate (1/yr);Repair time (h)\n1;p2;PVC;0,5;17520\n2;P9;PVC;1;1\n";
    let loaded = load_with(&named("a.csv").edge_table_bytes(register), PIPES);
    assert_eq!(edges(&loaded), "a-b 0.5, b-c 0.5");
    let edge = &loaded.network()[EdgeId::new(1)];
    assert_eq!((edge.name(), edge.failures_per_year()), (Some("P2"), Some(0.5)));
    let said = notes(&loaded);
    for part in [
        "`Material` was passed over",
        "1 row matched by `Pipe`, and 1 edge has none",
        "edge table:3: the network has no `P9`",
    ] {
        assert!(said.contains(part), "{said}");
    }
    let rated = "id,from,to,q,failure rate (1/yr),repair time (h)\nP1,a,b,0.5,1,8760\n";
    let faster =
        load_with(&named("a.csv").edge_table_bytes("id,repair time (h)\nP1,2920\n"), rated);
    assert_eq!(edges(&faster), "a-b 0.75");
}

#[test]
fn faults_of_a_joined_table_are_told_as_its_own() {
    for (register, expected) in [
        ("id,q\nP1,0.1\nP2,7\n", "edge table:3: `7` in `q`"),
        ("id,q\nP1,0.1\nP1,0.2\n", "edge table:3: `P1` has other values on line 2"),
        ("id,q\nX,0.1\n", "edge table:1: no row matches: the key must hold ids such as `P1`, `P2`"),
    ] {
        let outcome = read_bytes(PIPES.as_bytes(), &named("a.csv").edge_table_bytes(register));
        let message = outcome.expect_err(register).to_string();
        assert!(message.starts_with(expected), "{message}");
    }
    let loaded = load_with(&named("a.csv").edge_table_bytes("id,length (m)\nP1,far\n"), PIPES);
    assert!(notes(&loaded).contains("left out: edge table:2: `far`"), "{}", notes(&loaded));
}

#[test]
fn records_take_tables_too() {
    let mut records = Records::new();
    records.add_edge("a", "007", [("id", "P1")]);
    let options =
        ReadOptions::new().edge_table_bytes("id,p\nP1,0.5\n").vertex_table_bytes("id,p\n7,0.25\n");
    let loaded = read_records(&records, &options).expect("both tables match");
    assert_eq!((edges(&loaded), vertices(&loaded)), ("a-007 0.5".into(), "a, 007 0.25".into()));
}

#[test]
fn a_column_is_read_as_the_options_head_it() {
    let options = [
        ("Von", "source"),
        ("Nach", "target"),
        ("Dauer", "repair time (min)"),
        ("Ort", "node"),
        ("Leitung", "link"),
    ]
    .into_iter()
    .fold(named("a.csv"), |options, (heading, meaning)| options.column(heading, meaning))
    .device_table_bytes("Leitung,Ort\nL1,b\n");
    let loaded = load_with(&options, "id,Nach,Von,Dauer\nL1,a,b,90\n");
    assert_eq!((edges(&loaded), first(&loaded).repair_hours()), ("b-a".into(), Some(1.5)));
    assert_eq!((loaded.network().devices().count(), notes(&loaded)), (1, String::new()));
    for (heading, meaning, expected) in
        [("q", "colour", "`colour` is no heading"), ("r", "p", "no column or attribute `r`")]
    {
        let outcome = read_bytes(PIPES.as_bytes(), &named("a.csv").column(heading, meaning));
        assert!(outcome.is_err_and(|error| error.to_string().contains(expected)), "{expected}");
    }
}

#[test]
fn owners_headings_are_read_with_their_units() {
    for (heading, per_year, per_km) in [
        ("Annual failure rate", Some(2.0), None),
        ("Line failure rate (1/yr)", Some(2.0), None),
        ("Annual failures per km", None, Some(2.0)),
        ("Failure rate per km (1/yr)", None, Some(2.0)),
        ("failure_rate_km_yr", None, Some(2.0)),
    ] {
        for options in [named("a.csv"), named("a.csv").edge_column(Quantity::FailureRate, heading)]
        {
            let loaded = load_with(&options, table(heading, "2"));
            assert_close(first(&loaded).fixed_failures_per_year(), per_year, heading);
            assert_close(first(&loaded).failures_per_km_year(), per_km, heading);
        }
    }
    for heading in ["Ausfälle je km (1/a)", "per km Ausfälle (1/a)"] {
        let loaded = load_with(
            &named("a.csv").edge_column(Quantity::FailureRate, heading),
            table(heading, "2"),
        );
        assert_close(first(&loaded).failures_per_km_year(), Some(2.0), heading);
    }
    for heading in ["Time to repair (h)", "Outage duration (h)", "Average repair time in hours"] {
        assert_eq!(
            first(&load("a.csv", table(heading, "2"))).repair_hours(),
            Some(2.0),
            "{heading}"
        );
    }
}

#[test]
fn what_is_passed_over_is_named_and_warns_if_it_sounds_as_if_it_mattered() {
    for (headings, expected, is_warning) in [
        ("colour,line_p", "`colour`, `line_p` were", false),
        ("colour,num_parallel", "`num_parallel`, `colour` were", true),
        (
            "failure rate (1/yr),Transformer failure rate (1/yr)",
            "`Transformer failure rate (1/yr)` was",
            true,
        ),
        ("Outage duration (h),repair time (h)", "`Outage duration (h)` was", true),
    ] {
        let loaded = load("a.csv", table(headings, "1,2"));
        assert!(notes(&loaded).starts_with(expected), "{}", notes(&loaded));
        assert_eq!(loaded.notes()[0].is_warning(), is_warning, "{headings}");
    }
    assert_eq!(
        notes(&load_with(&named("a.csv").ignore_column("colour"), table("colour", "1"))),
        ""
    );
    let drawing = load("a.dot", "graph { a -- b [color=red, faults=2] }");
    assert!(notes(&drawing).starts_with("`faults` was passed over"));
}

#[test]
fn an_asset_that_is_listed_twice_gets_a_warning() {
    assert!(
        notes(&load("a.csv", "id,from,to\nL1,a,b\nL2,b,c\nL3,c,d\nL1,b,a\n"))
            .starts_with("`L1` is listed twice")
    );
    assert!(
        notes(&load("a.dot", "graph { a -- b [id=L1]; a -- b [id=L1] }"))
            .starts_with("`L1` is listed twice")
    );
    assert_eq!(notes(&load("a.csv", "id,from,to\nL1,a,b\nL1,b,c\nL2,a,b\n")), "");
}

#[test]
fn a_vertex_out_of_service_takes_its_edges_with_it() {
    let options = named("a.csv").vertex_table_bytes("id,in_service\na,True\nb,False\nc,\n");
    let ring = "from,to,cost\na,b,1\nb,c,2\nc,a,3\n";
    assert_eq!(vertices(&load_with(&options, ring)), "a, b, c");
    let loaded = load_with(&options.keep_out_of_service(false), ring);
    assert_eq!((vertices(&loaded), edges(&loaded)), ("a, c".into(), "c-a".into()));
    assert_eq!(
        (loaded.cost(EdgeId::new(0)), loaded.location(EdgeId::new(0)).line()),
        (Some(3.0), Some(4))
    );
    assert!(notes(&loaded).starts_with("`b` left the network"));
}

proptest! {
    #![proptest_config(config())]

    /// The brute force sets each row's value on the network itself.
    #[test]
    fn a_join_gives_each_row_to_its_own_part_in_every_format(
        rows in Just((0..6).collect::<Vec<usize>>()).prop_shuffle(),
        count in 1..=6_usize,
    ) {
        let mut network = Network::from_edges((0..6).map(|end| (end.to_string(), ((end + 1) % 6).to_string())))?;
        for edge in 0..6 {
            network.set_edge_name(EdgeId::new(edge), &edge.to_string())?;
        }
        let (mut expected, mut register, mut census) =
            (network.clone(), "fid,repair time (h),pipe\n".to_owned(), "fid,node,customers\n".to_owned());
        for (row, &part) in rows[..count].iter().enumerate() {
            expected.set_repair_hours(EdgeId::new(part), row as f64)?;
            expected.set_customers(network.find(&part.to_string())?, row as f64)?;
            writeln!(register, "{row},{row},{part}").unwrap();
            writeln!(census, "{row},{part},{row}").unwrap();
        }
        let options = ReadOptions::new().edge_table_bytes(register).vertex_table_bytes(census);
        let formats = [Format::Gml, Format::GraphMl, Format::Json, Format::Dot];
        for format in formats.into_iter().chain(cfg!(feature = "geojson").then_some(Format::GeoJson)) {
            let mut text = Vec::new();
            write(&network, format, &mut text)?;
            prop_assert_eq!(read_bytes(&text, &options.clone().format(format))?.into_network(), expected.clone());
        }
    }
}

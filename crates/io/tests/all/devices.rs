//! Devices, switching times, customers and loads.

use netrel_graph::{End, Vertex};
use netrel_io::{Loaded, Note, Quantity, ReadErrorKind, ReadOptions, read_bytes};

use crate::support::{edges, first, load, load_with, named, notes, refuse, table};

/// The devices as in `breaker@a, open@b 0.5`.
fn devices(loaded: &Loaded) -> String {
    let network = loaded.network();
    let devices = network.devices().map(|(edge, end, device)| {
        let time = network[edge].switching_hours(end).map_or(String::new(), |h| format!(" {h}"));
        format!("{device}@{}{time}", network[network[edge].vertex(end)].name())
    });
    devices.collect::<Vec<_>>().join(", ")
}

fn refusal(options: &ReadOptions, text: &str) -> String {
    read_bytes(text.as_bytes(), options).map(|loaded| devices(&loaded)).expect_err(text).to_string()
}

fn each(loaded: &Loaded, value: fn(&Vertex) -> Option<f64>) -> Vec<Option<f64>> {
    loaded.network().vertices().map(|(_, vertex)| value(vertex)).collect()
}

#[test]
fn columns_give_devices_and_their_times() {
    for (columns, values, expected) in [
        ("from device,to device,switching time (min)", "CB,tie,30", "breaker@a 0.5, open@b 0.5"),
        ("From_Device,switching time", "LBS,90 min", "disconnector@a 1.5"),
        ("to device,switching_hours,to switching time (h)", "DS,1,2", "disconnector@b 2"),
        ("from device,to device,switching time (h)", "none,-,-\nSolid,,\nNaN,fuse,", "fuse@b"),
    ] {
        let loaded = load("a.csv", table(columns, values));
        assert_eq!((&*devices(&loaded), &*notes(&loaded)), (expected, ""), "{columns}");
    }
    let bare = load("a.csv", table("switching time (h)", "2"));
    assert_eq!(End::BOTH.map(|end| first(&bare).switching_hours(end)), [Some(2.0); 2]);
}

#[test]
fn faulty_devices_are_refused_unless_ignored() {
    for (columns, values, cause) in [
        ("from device,to device", "brkr,fuse", "a.csv:2: `brkr` in `from device` is not a breaker"),
        ("to device,switching time", "tie,30", "a.csv:2: `30` in `switching time` is not a time"),
        ("to device,switching time (h)", "tie,-1", "a.csv:2: `-1` in `switching time (h)`"),
        (
            "to device,to_device,from device",
            "tie,fuse,CB",
            "a.csv:2: `to device` and `to_device` give different",
        ),
    ] {
        let text = table(columns, values);
        let message = refuse("a.csv", &text).to_string();
        assert!(message.starts_with(cause), "{message}");
        let options = named("a.csv").device_table("absent.csv").ignore_devices(true);
        let loaded = load_with(&options, &text);
        assert_eq!((&*devices(&loaded), &*notes(&loaded)), ("", ""));
    }
    let routers = load("a.csv", table("from device,to device", "osl-r1,bgo-r2"));
    assert!(
        devices(&routers).is_empty()
            && notes(&routers).starts_with("unknown devices were left out")
    );
    // In telecoms this is the time that protection takes, and no device needs it.
    let unused = load("a.csv", table("switching time (ms)", "50"));
    assert!(notes(&unused).starts_with("faulty switching times were left out"));
}

#[test]
fn the_headings_of_devices_hold_ends_only_where_they_name_vertices() {
    for (file, text, expected) in [
        ("a.csv", "from device,to device,from,to\nfuse,,a,b", "fuse@a"),
        ("a.csv", "from device,to device,from bus,to bus\n,,a,b", ""),
        ("a.csv", "start node,end node,from device,to device\na,b,,valve", "valve@b"),
        ("a.csv", "u,v,from device,to device\na,b,CB,", "breaker@a"),
        ("a.csv", "Anfang,Ende,from device,to device\na,b,CB,", "breaker@a"),
        (
            "a.json",
            r#"[{"from_device": "CB", "to_device": null, "u": "a", "v": "b"}]"#,
            "breaker@a",
        ),
        ("a.csv", "from device,to device,p\na,b,", ""),
        ("a.csv", "From Device,To Device,From Site,To Site\na,b,Oslo,Bergen", ""),
        ("a.json", r#"[{"from_device": "a", "to_device": "b"}]"#, ""),
    ] {
        let loaded = load(file, text);
        assert_eq!((&*edges(&loaded), &*devices(&loaded)), ("a-b", expected), "{text}");
        assert!(!loaded.notes().iter().any(Note::is_warning), "{}", notes(&loaded));
    }
    let rack = load("a.json", r#"[{"from device": "router", "to device": "switch"}]"#);
    assert_eq!((&*edges(&rack), &*devices(&rack)), ("router-switch", ""));
}

#[cfg(feature = "geojson")]
#[test]
fn a_map_tells_devices_from_ends_too() {
    for (properties, expected) in [
        (r#""from_device": "a", "to_device": "b""#, ""),
        (r#""from_device": "CB", "to_device": null, "from_bus": "a", "to_bus": "b""#, "breaker@a"),
    ] {
        let text =
            format!(r#"{{"type": "Feature", "geometry": null, "properties": {{{properties}}}}}"#);
        let loaded = load("a.geojson", text);
        assert_eq!((&*edges(&loaded), &*devices(&loaded)), ("a-b", expected));
    }
}

#[test]
fn devices_stay_at_their_vertices_when_edges_are_turned_or_merged() {
    let turned = load_with(&named("a.csv").one_way(true), table("oneway,from device", "-1,fuse"));
    assert_eq!((&*edges(&turned), &*devices(&turned)), ("b>a", "fuse@a"));

    let text = "id,from,to,from device,to device,switching_hours\n\
        1,a,b,LBS,,1\n2,b,a,tie,,2\n3,b,c,,,\n4,c,b,,,\n5,c,d,,,\n5,d,c,,,";
    let options = named("a.csv").merge_pairs(true).device_table_bytes("link,node\n4.0,c\n5,d");
    let expected = "disconnector@a 1, open@b 2, valve@c, valve@d";
    assert_eq!(devices(&load_with(&options, text)), expected);
    let message = refusal(&options, &text.replace("tie,,", "tie,fuse,"));
    assert!(message.starts_with("a.csv:3: the same end has another device"), "{message}");
}

const PIPES: &str = "id,from,to,status,to device\n\
    P1,a,b,open,fuse\nP2,b,c,open,\nP2,c,d,open,\nP3,d,a,closed,\nP4,e,e,open,";

fn with_table(table: &str) -> ReadOptions {
    named("a.csv").keep_out_of_service(false).device_table_bytes(table)
}

#[test]
fn a_table_places_devices() {
    for (table, expected) in [
        (",link,node\n0,P1,a\n1,P2,d\n2,P3,a\n3,P1,a", "valve@a, fuse@b, valve@d"),
        ("Pipe;Node;Type;Switching time (h)\nP1;b;LBS;0,5", "disconnector@b 0.5"),
        ("link,node,device,closed\nP1,a,CB,false\nP2,b,,\nP2,d,none,", "open@a, fuse@b, valve@b"),
        ("link,node\nP4,e\nP4,e", "fuse@b, valve@e, valve@e"),
    ] {
        assert_eq!(devices(&load_with(&with_table(table), PIPES)), expected, "{table}");
    }
    let empty = load_with(&with_table("link,node\n"), PIPES);
    assert!(notes(&empty).contains("device table lists no device"), "{}", notes(&empty));

    let model = "[JUNCTIONS]\na\nb\n[PIPES]\nP1 a b 1 1 1 0 Open\nP2 a b 1 1 1 0 Closed";
    let options = with_table("link,node\nP1,b\nP2,a").file_name("a.inp");
    assert_eq!(devices(&load_with(&options, model)), "valve@b");
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    for (table, cause) in [
        ("link,node\nP1,a\nP9,a", ":3: no edge has the id `P9`: correct it to an id such as `P1`"),
        ("link,node\nP2,c", ":2: several edges at `c` have the id `P2`"),
        ("link,node\nP1,c", ":2: `c` is not an end of `P1`: name `a` or `b`"),
        ("link,node\nP1,", ":2: the device on `P1` has no node"),
        ("link,node,device\nP1,a,CB\nP1,a,fuse", ":3: the same end has another device"),
        ("link,node,device\nP1,a,gadget", ":2: `gadget` in `device`"),
        ("link,node,switching time\nP1,a,30", ":2: `30` in `switching time`"),
        ("link,where\nP1,a", ":1: a table of devices needs a column `node`"),
        ("", ": a table of devices needs a header"),
        ("P1,a", ": a table of devices needs a header"),
    ] {
        let message = refusal(&with_table(table), PIPES);
        assert!(message.starts_with(&format!("device table{cause}")), "{message}");
    }
    let error = read_bytes(b"a b", &with_table("link,node\n1,a")).unwrap_err();
    assert!(matches!(error.kind(), ReadErrorKind::UnknownLink { example: None, .. }));
}

#[test]
fn links_of_a_kind_are_devices_and_an_open_switch_is_a_tie() {
    let text =
        "from,to,kind,status\na,b,LBS,closed\nb,c,Switch,open\nc,d,switch,planned\nd,e,line,";
    let options = named("a.csv").keep_out_of_service(false);
    let all = load_with(&options.clone().device_links("disconnector"), text);
    assert_eq!(devices(&all), "disconnector@a, disconnector@b, open@b, open@c");
    assert_eq!(edges(&all), "a-b, b-c, d-e");
    let some = load_with(&options.clone().device_links("lbs").device_links("valve"), text);
    assert_eq!((&*devices(&some), &*edges(&some)), ("disconnector@a, disconnector@b", "a-b, d-e"));
    assert!(notes(&some).contains("`valve`, so it gives no device: the kinds are `LBS`, `line`"));
    assert!(refusal(&options.device_links("line"), text).contains("`line`"));
}

#[test]
fn customers_are_counted_even_where_they_are_the_demand() {
    let sites = |text: &str| named("a.csv").vertex_table_bytes(text);
    for heading in ["customers", "No. of customers", "customer_count", "Consumers"] {
        let options = sites(&format!("id,{heading}\na,\nb,12"));
        assert_eq!(each(&load_with(&options, "a b"), Vertex::customers), [None, Some(12.0)]);
        let chosen = load_with(&options.vertex_column(Quantity::Demand, heading), "a b");
        assert_eq!(each(&chosen, Vertex::demand), [None, Some(12.0)]);
        assert_eq!(each(&chosen, Vertex::customers), [None, Some(12.0)]);
    }
    let names = load_with(&sites("id,customers\na,Acme\nb,").require_demands(true), "a b");
    assert!(notes(&names).starts_with("faulty numbers of customers were left out"));
}

#[test]
fn a_load_is_a_demand_if_it_has_a_unit_and_no_rival() {
    let options = named("a.dot").require_demands(true);
    for (a, b, demands, unit) in [
        (r#""load (MW)"=2"#, r#""load (MW)"=3"#, [Some(2.0), Some(3.0)], Some("MW")),
        (r#"load="2 kW""#, "", [Some(2.0), None], Some("kW")),
        ("load=0.8", r#""load (%)"=80"#, [None, None], None),
        ("load_MW=2", "demand=3, load_MW=high", [None, Some(3.0)], None),
    ] {
        let loaded = load_with(&options, format!("graph {{ a [{a}]; b [{b}] }}"));
        assert_eq!(each(&loaded, Vertex::demand), demands, "{a}");
        assert_eq!((loaded.network().demand_unit(), &*notes(&loaded)), (unit, ""));
    }
    let faulty = named("a.csv").vertex_table_bytes("id,load (MW)\na,1\nb,high");
    let message = refusal(&faulty.require_demands(true), "a b");
    assert!(message.starts_with("vertex table:3: `high` in `load (MW)`"), "{message}");
}

//! No output takes the place of an input.
#![cfg(unix)]

use std::fs;

use crate::{netrel, run};

const LINKS: &str = "id,from,to,q,srlg\nL1,a,b,0.1,duct\n";

#[test]
fn every_output_spares_every_input_by_any_path() {
    let folder = tempfile::tempdir().unwrap();
    let inputs = [
        ("links.csv", LINKS),
        ("risks.csv", "risk,q\nduct,0.1\n"),
        ("sites.csv", "id,x,y\na,0,0\nb,1,1\n"),
        ("register.csv", "id,q\nL1,0.2\n"),
        ("orders/links.txt", "0"),
        ("orders/0.td", "0"),
    ];
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("orders")).unwrap();
    for (name, text) in inputs {
        fs::write(at(name), text).unwrap();
    }
    std::os::unix::fs::symlink(at("links.csv"), at("soft.csv")).unwrap();
    fs::hard_link(at("links.csv"), at("hard.csv")).unwrap();
    for arguments in [
        "report links.csv --all -o links.csv",
        "report links.csv --all -o orders/../soft.csv",
        "report links.csv --all --risk-table risks.csv -o risks.csv",
        "report - --all -o links.csv",
        "supply links.csv --source a --csv hard.csv",
        "supply links.csv --source a --vertex-table sites.csv --geojson sites.csv",
        "convert links.csv --edge-table register.csv -o register.csv",
        "simplify links.csv --all --vertex-table sites.csv -o sites.csv",
        "upgrade links.csv --all --candidates register.csv --csv register.csv",
        "orderings links.csv --all --risk-table risks.csv --svg risks.csv",
        "orderings links.csv --all --order-dir orders --csv=orders/links.txt",
        "orderings links.csv --all --order-file orders/0.td --td-dir orders",
    ] {
        if arguments.contains("0.td") {
            fs::write(at("orders/0.td"), "s td 1 2 2\nb 1 1 2\n").unwrap();
        }
        let before = inputs.map(|(name, _)| fs::read(at(name)).unwrap());
        let input = fs::File::open(at("links.csv")).unwrap();
        let outcome = netrel(arguments).current_dir(&folder).stdin(input).output().unwrap();
        let message = String::from_utf8(outcome.stderr).unwrap();
        assert!(message.contains("would replace the input"), "{arguments}: {message}");
        assert_eq!(outcome.status.code(), Some(2));
        assert_eq!(inputs.map(|(name, _)| fs::read(at(name)).unwrap()), before, "{arguments}");
    }
    for arguments in ["convert links.csv -o links.csv", "simplify links.csv --all -o soft.csv"] {
        assert!(netrel(arguments).current_dir(&folder).output().unwrap().status.success());
    }
    assert!(fs::read_to_string(at("links.csv")).unwrap().starts_with("source,target"));
}

#[test]
fn two_outputs_need_two_places() {
    let outcome = run("supply examples/town.inp --edge-q 0.1 --csv - --geojson -", "");
    assert!(outcome.stderr.contains("two outputs"), "{}", outcome.stderr);
}

#[test]
fn an_unknown_format_is_answered_with_those_that_can_be_written() {
    let message = run("convert - --to shp", LINKS).stderr;
    assert!(message.contains("geojson") && !message.contains("epanet"), "{message}");
}

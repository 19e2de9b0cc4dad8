//! The forms that `orderings` prints.

use serde_json::json;

use crate::{json, run};

#[test]
fn shards_of_csv_concatenate() {
    let flags =
        "orderings examples/backbone.gml examples/bridge.txt --random-terminals 3 --both --csv";
    let shards: String =
        (1..=3).map(|shard| run(&format!("{flags} --shard {shard}/3"), "").stdout).collect();
    let mut table = csv::Reader::from_reader(shards.as_bytes());
    let mut numbers: Vec<usize> =
        table.records().map(|row| row.unwrap()[0].parse().unwrap()).collect();
    numbers.sort_unstable();
    assert_eq!(numbers, (0..32).collect::<Vec<_>>());
}

#[test]
fn a_name_is_no_formula() {
    assert!(
        run("orderings - --all --order bfs --csv", "=a b\n").stdout.contains(",'=a b,bfs,'=a,")
    );
}

#[test]
fn an_order_file_is_followed() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut file, b"4 3 # the far side first\n2, 1, 0\n").unwrap();
    let study = json(
        &format!("orderings examples/bridge.txt -t s -t t --order-file {}", file.path().display()),
        "",
    );
    assert_eq!(study["runs"].as_array().unwrap().len(), 1);
    assert_eq!(study["runs"][0]["edge_order"], json!([4, 3, 2, 1, 0]));
}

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

const STUDY: &str =
    "orderings examples/backbone.gml examples/bridge.txt --random-terminals 3 --draws 2";

#[test]
fn a_study_that_is_killed_keeps_its_rows() {
    let folder = tempfile::tempdir().unwrap();
    let (slow, sheet) = (folder.path().join("slow.txt"), folder.path().join("study.csv"));
    std::fs::write(&slow, crate::grid(30)).unwrap();
    let flags = format!("--all --order bfs --threads 1 --csv={}", sheet.display());
    let mut child =
        crate::netrel(&format!("orderings examples/bridge.txt {} {flags}", slow.display()))
            .spawn()
            .unwrap();
    let table = std::io::BufReader::new(child.stdout.take().unwrap());
    assert!(
        std::io::BufRead::lines(table).nth(1).unwrap().unwrap().starts_with("examples/bridge.txt")
    );
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        std::fs::read_to_string(sheet)
            .unwrap()
            .lines()
            .nth(1)
            .unwrap()
            .starts_with("0,examples/bridge.txt,")
    );
}

#[test]
fn a_study_resumes_after_a_row_that_was_cut_short() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("study.csv");
    let command = format!("{STUDY} --csv={} --resume", sheet.display());
    let whole = json(&command, "");
    let text = std::fs::read_to_string(&sheet).unwrap();
    let kept: String = text.split_inclusive('\n').take(6).collect();
    std::fs::write(&sheet, &text[..kept.len() + 20]).unwrap();

    let rest = json(&command, "");
    assert_eq!(rest["runs"][0]["run"], 5);
    assert_eq!(rest["standings"], whole["standings"]);
    let resumed = std::fs::read_to_string(&sheet).unwrap();
    assert!(resumed.starts_with(&kept) && resumed.lines().count() == text.lines().count());

    let other = run(&format!("{command} --seed 1"), "");
    assert!(other.status == Some(2) && other.stderr.contains("another study"), "{}", other.stderr);
    assert_eq!(std::fs::read_to_string(&sheet).unwrap(), resumed);
}

#[test]
fn the_shards_have_the_standings_of_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, svg] =
        ["1.csv", "2.csv", "p.svg"].map(|own| folder.path().join(own).display().to_string());
    run(&format!("{STUDY} --shard 1/3 --csv={first}"), "");
    assert!(run(&format!("standings {first}"), "").stderr.contains("a shard is missing"));
    let others: String =
        (2..=3).map(|own| run(&format!("{STUDY} --shard {own}/3 --csv"), "").stdout).collect();
    std::fs::write(&second, others).unwrap();
    assert_eq!(
        json(&format!("standings {second} {first} --svg {svg}"), ""),
        json(STUDY, "")["standings"]
    );
    assert_eq!(std::fs::read_to_string(svg).unwrap().matches("stroke-dasharray").count(), 8);
    assert!(
        run("standings examples/metro.csv", "")
            .stderr
            .contains("metro.csv:1: this is no row of a study")
    );
}

#[test]
fn a_folder_has_an_order_for_each_network_and_a_fault_names_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().display();
    run(
        &format!(
            "orderings examples/backbone.gml --all --order auto --no-simplify --td-dir {path}"
        ),
        "",
    );
    std::fs::rename(folder.path().join("0.td"), folder.path().join("backbone.td")).unwrap();
    let command =
        format!("orderings examples/backbone.gml examples/bridge.txt --all --order-dir {path}");
    let statuses =
        |study: serde_json::Value| [0, 1].map(|own| study["runs"][own]["status"].clone());
    assert_eq!(statuses(json(&command, "")), ["ok", "missing"]);

    std::fs::write(folder.path().join("bridge.order"), "4 3 2 1 1").unwrap();
    assert!(
        run(&command, "")
            .stderr
            .contains("bridge.order, for examples/bridge.txt: the order lists edge 1 twice")
    );
    std::fs::write(folder.path().join("bridge.order"), "4 3 2 1 0").unwrap();
    assert_eq!(statuses(json(&command, "")), ["ok", "ok"]);
    assert_eq!(
        json("orderings - -t a -t c --order bfs", "a b\nc d\n")["runs"][0]["status"],
        "trivial"
    );
}

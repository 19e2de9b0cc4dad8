//! Names that could mean two vertices, terminals that are apart, and where output goes.

use crate::{json, netrel, run};

#[test]
fn an_id_that_is_also_a_label_is_warned_of() {
    let gml = "graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] node [ id 2 label \"3\" ] edge [ source 0 target 1 ] ]";
    let question = "reliability - -t 1 -t 2 --edge-p 0.5";
    assert!(run(question, gml).stderr.contains("--by-label"));
    assert_eq!(json(question, gml)["reliability"], 0.0);
    assert_eq!(json(&format!("{question} --by-label"), gml)["reliability"], 0.5);
}

#[test]
fn a_bare_zero_is_explained() {
    let warning = |flags: &str| run(&format!("{flags} - --edge-p 0.5"), "a b\nc d\nb e\n").stderr;
    assert!(
        warning("reliability --all").contains("2 parts") && warning("cuts --all").contains("a, c")
    );
    assert!(warning("importance -t b -t a --directed").contains("no route leads from b to a"));
    assert!(warning("hops --source a --target d").contains("no route"));
    assert_eq!(warning("reliability -t a -t e"), "");
}

#[test]
fn a_hash_in_an_edge_list_is_warned_of() {
    assert!(run("convert - --to edge-list", "from,to\nwell#1,town\n").stderr.contains("NetworkX"));
}

#[cfg(unix)]
#[test]
fn streams_are_added_to_and_links_are_followed() {
    let folder = tempfile::tempdir().unwrap();
    let [log, link, target] =
        ["log", "link.csv", "target.csv"].map(|name| folder.path().join(name));
    std::fs::write(&log, "earlier\n").unwrap();
    let stream = std::fs::File::options().append(true).open(&log).unwrap();
    netrel("convert examples/bridge.txt --to csv --output /dev/stdout")
        .stdout(stream)
        .status()
        .unwrap();
    assert!(std::fs::read_to_string(&log).unwrap().starts_with("earlier\nsource,target"));

    std::os::unix::fs::symlink("target.csv", &link).unwrap();
    run(&format!("convert examples/bridge.txt --output {}", link.display()), "");
    assert!(link.is_symlink() && target.is_file());
}

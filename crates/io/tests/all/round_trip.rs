//! What is written reads back, and what cannot is refused.

use std::{collections::BTreeSet, fs, io};

use netrel_graph::{Edge, EdgeId, End, Network, Probability};
use netrel_io::{Format, ReadOptions, WriteError, read_path, write, write_atomically, write_path};
use proptest::prelude::*;

use crate::support::{config, load, load_with, network};

fn written(network: &Network, format: Format) -> Result<String, WriteError> {
    let mut bytes = Vec::new();
    write(network, format, &mut bytes)?;
    Ok(String::from_utf8(bytes).expect("every format is written in UTF-8"))
}

/// All that an edge list keeps: the edges, with the names of their ends and not their numbers.
fn named_edges(network: &Network) -> Vec<impl PartialEq + std::fmt::Debug> {
    let describe = |(id, edge): (EdgeId, &Edge)| {
        let ends = [edge.source(), edge.target()].map(|end| Some(network[end].name()));
        let texts = [&ends[..], &[edge.name(), edge.kind(), edge.label()]].concat();
        let rates = [edge.fixed_failures_per_year(), edge.failures_per_km_year()];
        let amounts = (rates, edge.length_km(), edge.repair_hours());
        let risks =
            network.risks().filter(|(_, risk)| risk.members().any(|member| member == id.into()));
        let risks: BTreeSet<_> = risks.map(|(_, risk)| risk.name()).collect();
        (
            format!("{texts:?} {risks:?}"),
            edge.is_directed(),
            edge.probability(),
            edge.lifetime(),
            amounts,
            End::BOTH.map(|end| (edge.device(end), edge.switching_hours(end))),
        )
    };
    network.edges().map(describe).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_format_reads_back_with_or_without_its_ending(network in network()) {
        for &format in Format::ALL.iter().filter(|&&format| reads_back(format)) {
            let text = match written(&network, format) {
                Err(WriteError::Unrepresentable { .. }) if format == Format::EdgeList => continue,
                outcome => outcome?,
            };
            let ending = format.name().replace("edge-list", "txt");
            for loaded in [load(&format!("a.{ending}"), &text), load_with(&ReadOptions::new(), &text)] {
                prop_assert_eq!(loaded.format(), format, "{}", text);
                if format == Format::EdgeList {
                    prop_assert_eq!(named_edges(loaded.network()), named_edges(&network), "{}", text);
                } else {
                    prop_assert_eq!(loaded.network(), &network, "{}", text);
                }
            }
        }
    }
}

#[test]
fn inputs_found_by_fuzzing_read_back() {
    for input in ["0\u{1}vertex,source", "a target"] {
        let network = load("net", input).into_network();
        for &format in Format::ALL.iter().filter(|&&format| reads_back(format)) {
            if let Ok(text) = written(&network, format) {
                assert_eq!(
                    load_with(&ReadOptions::new().format(format), &text).network(),
                    &network
                );
            }
        }
    }
}

#[test]
fn rare_failures_are_written_as_such() {
    let mut network = Network::from_edges([("a", "b")]).unwrap();
    network.set_probability(EdgeId::new(0), Probability::from_q(1e-18).unwrap()).unwrap();
    assert_eq!(written(&network, Format::Csv).unwrap(), "source,target,q\na,b,1e-18\n");
    assert!(written(&network, Format::Gml).unwrap().contains("q 1.0E-18"));
}

#[test]
fn decimals_in_a_table_never_pass_for_thousands() {
    let network = load("a.dot", r#"graph { a -- b [id="7,5", length_km=1.234] }"#).into_network();
    let csv = written(&network, Format::Csv).unwrap();
    assert!(csv.ends_with(",1.2340\n"), "{csv}");
    assert_eq!(load("a.csv", csv).network(), &network);
}

#[test]
fn formulas_stay_text_in_a_spreadsheet() {
    let network = Network::from_edges([("=1+1", "@x"), ("+3", "-4"), ("'s-Gravenhage", "\t=2")]);
    let csv = written(&network.unwrap(), Format::Csv).unwrap();
    assert_eq!(csv, "source,target\n'=1+1,'@x\n'+3,'-4\n's-Gravenhage,'\t=2'\n");
}

#[test]
fn what_a_format_cannot_hold_is_named() {
    for (format, source, lost) in [
        (Format::EdgeList, "graph { a -- b; c }", "`c`, a vertex with no edge"),
        (Format::EdgeList, "graph { a [p=0.5]; a -- b }", "the `p` of a vertex"),
        (Format::EdgeList, "graph { a [srlg=mast]; a -- b }", "the `srlg` of a vertex"),
        (Format::EdgeList, "graph { a -- \"New York\" }", "the name `New York`"),
        (Format::GraphMl, "graph { \"\u{1}\" }", "control character"),
        (Format::Matpower, "graph { a }", "only read"),
    ] {
        let message = written(load("a.dot", source).network(), format).unwrap_err().to_string();
        assert!(message.contains(lost), "{message}");
    }
}

#[test]
fn a_failed_write_leaves_the_folder_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.GraphML");
    let network = Network::from_edges([("a", "b")]).unwrap();
    write_path(&network, &path, None).unwrap();
    let failure = write_atomically(&path, |out| {
        out.write_all(&vec![b'x'; 100_000])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert!(failure.unwrap_err().to_string().contains("net.GraphML"));
    let unknown = write_path(&network, folder.path().join("net.xyz"), None);
    assert!(matches!(unknown, Err(WriteError::UnknownEnding { .. })));
    assert_eq!(read_path(&path, &ReadOptions::new()).unwrap().network(), &network);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    write_atomically(&link, |out| out.write_all(b"new")).unwrap();
    assert_eq!(fs::read(&file).unwrap(), b"new");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

fn reads_back(format: Format) -> bool {
    format.is_writable() && (format != Format::GeoJson || cfg!(feature = "geojson"))
}

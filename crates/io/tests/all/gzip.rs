//! Any format inside gzip.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use netrel_io::{Format, ReadOptions, Setting, read, read_bytes};

use crate::support::{edges, load, load_with, named, refuse, vertices};

fn packed(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder
        .write_all(bytes.as_ref())
        .and_then(|()| encoder.finish())
        .expect("memory can be written")
}

#[test]
fn files_streams_and_vertex_tables_are_unpacked() {
    // Only the inner ending tells that these spaces are part of the names.
    assert_eq!(edges(&load("a.CSV.GZ", packed("Site A,Site 1"))), "Site A-Site 1");
    let stream = read(&*packed("graph { a -- b }"), &ReadOptions::new()).unwrap();
    assert_eq!(stream.format(), Format::Dot);
    assert_eq!(edges(&load("a.gz", [packed("a b\n"), packed("b c\n")].concat())), "a-b, b-c");
    let options = named("a.txt").vertex_table_bytes(packed("id,p\nb,0.5\na,"));
    assert_eq!(vertices(&load_with(&options, "a b")), "b 0.5, a");
}

#[test]
fn the_limit_counts_unpacked_bytes() {
    let bytes = packed("a b\n".repeat(1000));
    let limited = |limit| read_bytes(&bytes, &ReadOptions::new().max_bytes(limit));
    assert_eq!(limited(4000).unwrap().network().edge_count(), 1000);
    let error = limited(3999).unwrap_err();
    assert!(error.to_string().contains("unpacks to more"), "{error}");
    assert_eq!(error.kind().setting(), Some(Setting::MaxBytes));
}

#[test]
fn damaged_data_is_refused() {
    let whole = packed("a b\nb c\n");
    for end in 2..whole.len() {
        assert!(refuse("a.gz", &whole[..end]).to_string().contains("cut short"), "{end}");
    }
    assert!(refuse("a.gz", packed(whole)).to_string().contains("unpack it"));
}

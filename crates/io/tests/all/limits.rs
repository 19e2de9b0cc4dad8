//! Input that is too large, too deep or cut short.

use std::io;

use netrel_io::{Format, ReadErrorKind, ReadOptions, Setting, read, read_bytes, write};
use proptest::prelude::*;

use crate::support::{config, load, network, refuse};

#[test]
fn an_endless_stream_stops_at_the_limit() {
    let error = read(io::repeat(b'a'), &ReadOptions::new().max_bytes(1000)).unwrap_err();
    assert_eq!(error.kind().setting(), Some(Setting::MaxBytes));
}

#[test]
fn the_limit_on_components_is_inclusive() {
    let limited = |count| read_bytes(b"a b\nb c\n", &ReadOptions::new().max_components(count));
    assert!(limited(3).is_ok());
    assert_eq!(limited(2).unwrap_err().kind().setting(), Some(Setting::MaxComponents));
}

#[test]
fn deep_nesting_is_refused_in_every_format() {
    for (file, start, level) in [
        ("a.gml", "graph [", " a ["),
        ("a.dot", "graph ", "{"),
        ("a.json", "", "["),
        ("a.graphml", "<graphml>", "<graph><node id='a'>"),
    ] {
        let error = refuse(file, start.to_owned() + &level.repeat(100_000));
        assert!(matches!(error.kind(), ReadErrorKind::TooDeep), "{error}");
    }
}

#[test]
fn a_small_file_cannot_stand_for_a_huge_network() {
    let group = |size| (0..size).map(|i| i.to_string()).collect::<Vec<_>>().join(" ");
    let complete = |size| format!("graph {{ {{{0}}} -- {{{0}}} }}", group(size));
    assert_eq!(load("a.dot", complete(100)).network().edge_count(), 10_000);
    let labelled = format!("graph {{ node [label=\"{}\"] {} }}", "x".repeat(100_000), group(5000));
    for text in [complete(5000), labelled] {
        assert!(matches!(refuse("a.dot", text).kind(), ReadErrorKind::TooMuchExpansion));
    }
    let entities =
        "<!DOCTYPE a [<!ENTITY b 'c'>]><graphml><graph><node id='&b;'/></graph></graphml>";
    assert!(refuse("a.graphml", entities).to_string().contains("entities"));
}

#[test]
fn other_kinds_of_file_are_named() {
    for (bytes, cause) in [
        (&b""[..], "no network"),
        (b"\xEF\xBB\xBF \r\n", "no network"),
        (b"source,target\n", "no network"),
        (b"PK\x03\x04abc", "workbook"),
        (b"\x1F\x8B\x08", "gzip"),
        (b"\x7FELF\x02\0\0\0\0\0\0\0\0\x01", "binary"),
        (b"*Vertices 3\n", "Pajek"),
    ] {
        let message = refuse("a.csv", bytes).to_string();
        assert!(message.starts_with("a.csv: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_repeated_name_is_quoted_without_its_control_characters() {
    let error = refuse("a.json", r#"{"nodes": ["\u001b[2J", "\u001b[2J"], "links": []}"#);
    assert!(error.to_string().contains(r"already a vertex named `\u{1b}[2J`"), "{error:?}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_nested_format_that_is_cut_short_is_refused(network in network(), share in 0.0..1.0) {
        for format in [Format::Gml, Format::GraphMl, Format::Json, Format::Dot] {
            let mut bytes = Vec::new();
            write(&network, format, &mut bytes)?;
            let kept = (0..bytes.len() - 1).rfind(|&end| end as f64 <= share * bytes.len() as f64);
            let outcome = read_bytes(&bytes[..kept.unwrap_or(0)], &ReadOptions::new().format(format));
            prop_assert!(outcome.is_err(), "{format}");
        }
    }
}

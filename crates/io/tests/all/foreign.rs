//! Files that are not read get their name, and files that only resemble them are read.

use netrel_io::{Format, ReadErrorKind};

use crate::support::{edges, load, load_with, named, notes, refuse};

#[track_caller]
fn assert_named(bytes: &[u8], name: &str) {
    for file in ["a.txt", "a.csv", "a.json"] {
        let error = refuse(file, bytes);
        let is_foreign = matches!(error.kind(), ReadErrorKind::ForeignFormat { .. });
        assert!(is_foreign && error.to_string().contains(name), "{name}: {error}");
    }
}

#[test]
fn binary_files_are_named() {
    let zipped = |name: &[u8]| [b"PK\x03\x04", &[0; 26][..], name].concat();
    assert_named(
        &zipped(b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet"),
        "OpenDocument",
    );
    assert_named(&zipped(b"xl/workbook.bin"), ".xlsb");
    assert_named(&zipped(b"links.csv"), "zip archive");
    assert_named(&[&[0; 257][..], b"ustar\0"].concat(), "tar archive");
    assert_named(b"\xD0\xCF\x11\xE0\xA1\xB1", ".xls");
    assert_named(b"\0\0\x27\x0A\0\0", "shapefile");
    assert_named(b"BZh91AY&SY", "compressed");
    assert_named(b"SQLite format 3\0", "SQLite");
}

#[test]
fn the_texts_of_other_tools_are_named() {
    for (text, name) in [
        (
            r#"{"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": {}}"#,
            "pandapower",
        ),
        ("0, 100.0, 33 / x\n\n\n1,'a',110.0,3\n0 / END OF BUS DATA\n0\nQ", "PSS/E"),
        ("0 100.0\ntitle\n\n1 'a' 110.0 3\n0\n1 2 '1' 0.1\n0", "PSS/E"),
        ("@!IC,SBASE,REV\n0, 100.00, 35, 0, 1\nGENERAL", "PSS/E"),
        ("! feeder\nClear\nSet DefaultBaseFrequency=50\nNew object=Circuit.f bus1=a", "OpenDSS"),
        ("Redirect lines.dss\nRedirect loads.DSS", "OpenDSS"),
        ("% a comment\n*vertices 2\n*edges\n1 2", "Pajek"),
        ("<?xml version='1.0'?>\n<!-- x -->\n<gexf><graph/></gexf>", "GEXF"),
        ("<ogr:FeatureCollection></ogr:FeatureCollection>", "Geography Markup"),
        ("<!DOCTYPE html><HTML><body></body></HTML>", "web page"),
        ("~ roads\n<NUMBER OF ZONES> 2\n<END OF METADATA>\n1 2 ;", "TNTP"),
        (r#"{"type": "Topology", "objects": {}, "arcs": []}"#, "TopoJSON"),
        ("c a path\np edge 2 1\ne 1 2", "DIMACS"),
        (";a;b\na;0;1\nb;1;0", "matrix"),
        ("site,A,B,C\nA,-,0.9,\nB,,-,0.8\nC,,,-", "matrix"),
        ("\"a\" \"b\"\n\"a\" 0 1\n\"b\" 0 0", "matrix"),
        (",0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0", "matrix"),
        ("A,B,C,D\n0,1,1,0\n1,0,1,1\n1,1,0,1\n0,1,1,0", "matrix"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0", "matrix"),
    ] {
        assert_named(text.as_bytes(), name);
    }
}

#[test]
fn what_only_resembles_them_is_read() {
    for (text, expected) in [
        ("PAR1 BZh9", "PAR1-BZh9"),
        ("New York.1\nClear Lake", "New-York.1, Clear-Lake"),
        ("# from PSS/E and pandapower\n0 100\n100 7", "0-100, 100-7"),
        ("<osm> <kml>", "<osm>-<kml>"),
        ("0 1\n1 0", "0-1, 1-0"),
        ("from,to,p\n0,1,1\n1,2,1\n2,0,1", "0-1 1, 1-2 1, 2-0 1"),
        (",0,1\n0,1,2\n1,2,3", "1-2, 2-3"),
        (r#"{"from": "pandapowerNet", "edges": [["a", "b"]]}"#, "a-b"),
    ] {
        let loaded = load("a", text);
        assert_eq!(edges(&loaded), expected);
        assert!(!notes(&loaded).contains("matrix"), "{text}");
    }
    assert!(notes(&load("a", "0 1 1\n1 0 0\n1 0 0")).contains("a row of a matrix"));
    let told = named("a").format(Format::EdgeList);
    assert_eq!(edges(&load_with(&told, "*Network a")), "*Network-a");
}

#[test]
fn a_format_that_is_left_out_names_its_feature() {
    for (bytes, feature, is_on) in [
        (&b"\x1F\x8B\x08"[..], "`gzip`", cfg!(feature = "gzip")),
        (b"PK\x03\x04xl/workbook.xml", "`xlsx`", cfg!(feature = "xlsx")),
        (br#"{"type": "FeatureCollection"}"#, "`geojson`", cfg!(feature = "geojson")),
        (b"?SNDlib native format", "`sndlib`", cfg!(feature = "sndlib")),
    ] {
        let message = refuse("a", bytes).to_string();
        assert_eq!(message.contains(feature), !is_on, "{message}");
    }
}

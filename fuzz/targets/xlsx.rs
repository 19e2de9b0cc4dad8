//! Any bytes as the parts of a workbook, between form feeds. They are zipped here, since random
//! changes to an archive would only break its checksums.

#![no_main]

use std::io::{Cursor, Write};

use netrel::io::ReadOptions;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

const FUZZED_PARTS: [&str; 5] =
    ["xl/workbook.xml", "xl/1.xml", "xl/2.xml", "xl/sharedStrings.xml", "xl/styles.xml"];
const FIXED_PARTS: [(&str, &[u8]); 2] = [
    (
        "_rels/.rels",
        br#"<Relationships><Relationship Type="/relationships/officeDocument"
            Target="xl/workbook.xml"/></Relationships>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        br#"<Relationships><Relationship Id="1" Type="worksheet" Target="1.xml"/>
            <Relationship Id="2" Type="worksheet" Target="2.xml"/></Relationships>"#,
    ),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let parts = FUZZED_PARTS.into_iter().zip(bytes.split(|&byte| byte == b'\x0C'));
    for (path, xml) in parts.chain(FIXED_PARTS) {
        zip.start_file(path, stored).expect("the path is new");
        zip.write_all(xml).expect("memory can be written");
    }
    let workbook = zip.finish().expect("memory can be written").into_inner();
    let options = match bytes.len() % 4 {
        0 => ReadOptions::new().vertex_sheet("2"),
        1 => ReadOptions::new().end_columns("1", "2"),
        _ => ReadOptions::new(),
    };
    netrel_fuzz::check_file(&workbook, options);
});

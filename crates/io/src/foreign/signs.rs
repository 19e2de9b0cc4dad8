//! What gives away each kind of file that is not read.

use memchr::memmem;

/// How much of a text is searched for a sign that stands near its start.
const SNIFFED_BYTES: usize = 1 << 16;

fn has_at(bytes: &[u8], offset: usize, mark: &[u8]) -> bool {
    bytes.get(offset..).is_some_and(|rest| rest.starts_with(mark))
}

pub(super) fn zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn open_document(bytes: &[u8]) -> bool {
    zip(bytes) && has_at(bytes, 30, b"mimetypeapplication/vnd.oasis.opendocument")
}

pub(super) fn binary_workbook(bytes: &[u8]) -> bool {
    zip(bytes) && memmem::find(bytes, b"xl/workbook.bin").is_some()
}

pub(super) fn tar(bytes: &[u8]) -> bool {
    has_at(bytes, 257, b"ustar\0") || has_at(bytes, 257, b"ustar  \0")
}

/// By bzip2, xz, Zstandard, 7-Zip or RAR, or by gzip for a second time.
pub(super) fn compressed(bytes: &[u8]) -> bool {
    let marks: [&[u8]; 5] =
        [b"\xFD7zXZ\0", b"\x28\xB5\x2F\xFD", b"7z\xBC\xAF\x27\x1C", b"Rar!\x1A\x07", b"\x1F\x8B"];
    marks.iter().any(|mark| bytes.starts_with(mark))
        || (bytes.starts_with(b"BZh") && has_at(bytes, 4, b"1AY&SY"))
}

pub(super) fn sqlite(bytes: &[u8]) -> bool {
    bytes.starts_with(b"SQLite format 3\0")
}

pub(super) fn geopackage(bytes: &[u8]) -> bool {
    sqlite(bytes) && has_at(bytes, 68, b"GP")
}

fn head(text: &str) -> &str {
    text[..text.floor_char_boundary(SNIFFED_BYTES)].trim_start()
}

/// The first lines that are neither blank nor begin with one of these `comments`.
fn statements<'a>(text: &'a str, comments: &[char]) -> impl Iterator<Item = &'a str> {
    let lines = head(text).lines().map(str::trim);
    lines.filter(move |line| !line.is_empty() && !line.starts_with(comments))
}

fn begins(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}

pub(super) fn matrix_market(text: &str) -> bool {
    begins(head(text), "%%MatrixMarket")
}

pub(super) fn pajek(text: &str) -> bool {
    let first = statements(text, &['%', '#', '/']).next();
    first.is_some_and(|line| begins(line, "*Vertices") || begins(line, "*Network"))
}

pub(super) fn tntp(text: &str) -> bool {
    let tags = ["<NUMBER OF ", "<FIRST THRU NODE>", "<END OF METADATA>"];
    let first = statements(text, &['~']).next();
    first.is_some_and(|line| tags.iter().any(|tag| begins(line, tag)))
}

/// A first command, after any that only prepare, which defines an element or runs another script.
pub(super) fn open_dss(text: &str) -> bool {
    const CLASSES: &str = "circuit vsource line linecode linegeometry wiredata transformer xfmrcode \
        load loadshape capacitor reactor generator regcontrol pvsystem storage energymeter";
    let prepares = |line: &&str| begins(line, "clear") || begins(line, "set ");
    let Some(command) = statements(text, &['!', '/', '*']).find(|line| !prepares(line)) else {
        return false;
    };
    let command = command.to_ascii_lowercase();
    match command.split_once(char::is_whitespace) {
        Some(("new" | "edit", rest)) => {
            let element = rest.trim_start().trim_start_matches("object=").trim_start_matches('"');
            element.split_once('.').is_some_and(|(class, _)| CLASSES.split(' ').any(|c| c == class))
        }
        Some(("redirect" | "compile", script)) => script.contains(".dss"),
        _ => false,
    }
}

fn is_json_with(text: &str, words: &[&str]) -> bool {
    head(text).starts_with('{') && words.iter().all(|word| text.contains(word))
}

pub(super) fn pandapower(text: &str) -> bool {
    is_json_with(text, &["\"pandapowerNet\""])
        || is_json_with(text, &["\"bus\"", "\"ext_grid\"", "vn_kv"])
}

pub(super) fn topojson(text: &str) -> bool {
    is_json_with(text, &["\"Topology\"", "\"arcs\"", "\"objects\""])
}

pub(super) fn esri_json(text: &str) -> bool {
    is_json_with(text, &["\"esriGeometry"])
}

/// A case begins with its change code and its base power, and a lone 0 ends each of its sections.
pub(super) fn psse(text: &str) -> bool {
    fn data(line: &str) -> &str {
        line.split_once('/').map_or(line, |(data, _)| data).trim()
    }
    let first = statements(text, &[]).next().unwrap_or("");
    let mut values = data(first).split([',', ' ', '\t']).filter(|value| !value.is_empty());
    let identifies = matches!(values.next(), Some("0" | "1"))
        && values.next().is_some_and(|power| power.parse().is_ok_and(|mva: f64| mva >= 1.0));
    let has_sections = || text.lines().filter(|line| data(line) == "0").nth(1).is_some();
    first.starts_with("@!")
        || (identifies && text.contains(['\'', '/']) && has_sections())
        || is_json_with(text, &["\"caseid\"", "\"sbase\""])
}

pub(super) fn dimacs(text: &str) -> bool {
    let is_count = |word: &str| word.parse::<u64>().is_ok();
    let words: Vec<_> = statements(text, &['c']).next().unwrap_or("").split_whitespace().collect();
    matches!(words[..], ["p", "edge" | "col" | "sp" | "max" | "min" | "tw", n, m] if is_count(n) && is_count(m))
}

pub(super) fn net2plan(text: &str) -> bool {
    head(text).starts_with('<') && head(text).contains("nextElementId=")
}

pub(super) fn well_known_text(text: &str) -> bool {
    ["LINESTRING (", "LINESTRING(", "LINESTRING Z", "LineString ("]
        .iter()
        .any(|own| head(text).contains(own))
}

//! Excel workbooks, made here from the XML of their sheets.

use std::{
    fmt::Write as _,
    io::{Cursor, Write},
};

use netrel_graph::EdgeId;
use netrel_io::{Decimal, Format, Note, Quantity, ReadOptions, Setting, read_bytes};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::{edges, first, load, load_with, named, notes, refuse, vertices};

const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// The styles from 1 up: percent, a quoted percent sign, a duration, a date.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\%"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="46"/>
    <xf numFmtId="14"/></cellXfs></styleSheet>"#;

/// A workbook of sheets, each a name and its XML, with other parts by their paths under `xl/`.
/// A name that begins with a dot is that of a hidden sheet.
fn workbook_with(sheets: &[(&str, &str)], others: &[(&str, &str)]) -> Vec<u8> {
    let relations = |list: &str| format!("<Relationships>{list}</Relationships>");
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, xml: &str| {
        zip.start_file(path, SimpleFileOptions::default()).expect("the path is new");
        zip.write_all(xml.as_bytes()).expect("memory can be written");
    };
    let (mut names, mut targets) = (String::new(), String::new());
    for (id, (name, xml)) in sheets.iter().enumerate() {
        let state = if name.starts_with('.') { "hidden" } else { "visible" };
        _ = write!(names, r#"<sheet name="{name}" state="{state}" r:id="{id}"/>"#);
        _ = write!(
            targets,
            r#"<Relationship Id="{id}" Type="{RELATION}/worksheet" Target="{id}.xml"/>"#
        );
        add(&format!("xl/{id}.xml"), &format!("<worksheet>{xml}</worksheet>"));
    }
    let root =
        format!(r#"<Relationship Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>"#);
    add("_rels/.rels", &relations(&root));
    add("xl/_rels/workbook.xml.rels", &relations(&targets));
    add("xl/workbook.xml", &format!("<workbook><sheets>{names}</sheets></workbook>"));
    for (path, xml) in others {
        add(&format!("xl/{path}"), xml);
    }
    zip.finish().expect("memory can be written").into_inner()
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_with(sheets, &[("styles.xml", STYLES)])
}

/// A sheet from rows of cells between bars. A cell is XML, a number, `number@style` or a text.
fn sheet(rows: &str) -> String {
    let cell = |text: &str| match text.split_once('@').unwrap_or((text, "0")) {
        _ if text.starts_with('<') => text.to_owned(),
        ("", _) => "<c/>".to_owned(),
        (value, style) if value.parse::<f64>().is_ok() => {
            format!(r#"<c s="{style}"><v>{value}</v></c>"#)
        }
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |row: &str| format!("<row>{}</row>", row.split('|').map(cell).collect::<String>());
    format!("<sheetData>{}</sheetData>", rows.lines().map(row).collect::<String>())
}

fn single(rows: &str) -> Vec<u8> {
    workbook(&[("Lines", &sheet(rows))])
}

#[test]
fn a_sheet_is_a_table_whose_lines_are_its_rows() {
    let rows = "Our lines\n\n|From||To|Failure&#10;probability\n|1||Oslo, \"S\"|0.25\n\n|1||2|";
    let loaded = load("a.bin", single(rows));
    assert_eq!(loaded.format(), Format::Xlsx);
    assert_eq!(edges(&loaded), "1-Oslo, \"S\" 0.75, 1-2");
    assert_eq!(loaded.edge_probability_columns(), ["Failure probability"]);
    assert_eq!(loaded.location(EdgeId::new(1)).to_string(), "a.bin:6");
    let message = refuse("a.xlsx", single("from|to\na|b\nc")).to_string();
    assert!(
        message.starts_with("a.xlsx:3: `c` does not") && !message.contains("delimiter"),
        "{message}"
    );
    let error = single("from|to|p\na|b|<c t='e'><v>#DIV/0!</v></c>");
    assert!(refuse("a.xlsx", error).to_string().starts_with("a.xlsx:2: `#DIV/0!` in `p`"));
}

#[test]
fn a_margin_counts_only_where_columns_go_by_number() {
    let bytes = single("\n|a|b|0.25");
    assert_eq!(edges(&load("a.xlsx", &bytes)), "a-b 0.25");
    let numbered = named("a.xlsx").end_columns("2", "3").edge_column(Quantity::Unreliability, "4");
    assert_eq!(edges(&load_with(&numbered, &bytes)), "a-b 0.75");
}

#[test]
fn a_percentage_is_what_the_cell_shows() {
    for (heading, cell) in
        [("p (%)", "0.995@1"), ("p", "0.995@1"), ("p", "99.5@2"), ("p (%)", "99.5")]
    {
        let loaded = load("a.xlsx", single(&format!("from|to|{heading}\na|b|{cell}")));
        assert_eq!(edges(&loaded), "a-b 0.995", "{heading} {cell}");
    }
}

#[test]
fn a_number_keeps_its_value_among_decimal_commas() {
    let bytes = single("from|to|length (km)|p\na|b|1.234|0,5");
    for options in [named("a.xlsx"), named("a.xlsx").decimal(Decimal::Comma)] {
        assert_eq!(first(&load_with(&options, &bytes)).length_km(), Some(1.234));
    }
}

#[test]
fn a_time_or_a_date_never_passes_for_its_count_of_days() {
    let loaded = load("a.xlsx", single("id|from|to|repair time (h)\n45658@4|a|b|1.25@3"));
    assert_eq!((first(&loaded).name(), first(&loaded).repair_hours()), (Some("2025-01-01"), None));
    assert!(notes(&loaded).contains("`30:00:00`"), "{}", notes(&loaded));
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows() {
    let merges =
        r#"<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C3:C1048576"/></mergeCells>"#;
    let xml = sheet("from|to|p\na|b|0.5\n|c|0.25\nb|c") + merges;
    assert_eq!(edges(&load("a.xlsx", workbook(&[("Lines", &xml)]))), "a-b 0.5, a-c 0.25, b-c 0.25");
}

#[test]
fn a_merged_heading_leaves_room_for_the_units() {
    let merges = r#"<mergeCells><mergeCell ref="A1:A2"/><mergeCell ref="B1:B2"/></mergeCells>"#;
    let xml = sheet("From|To|Length\n||m\na|b|250") + merges;
    let loaded = load("a.xlsx", workbook(&[("Lines", &xml)]));
    assert_eq!((&*edges(&loaded), first(&loaded).length_km()), ("a-b", Some(0.25)));
}

#[test]
fn formulas_that_were_never_calculated_get_a_warning() {
    for (results, warns) in [(["", "0.5"], true), (["0", "0"], true), (["0", "0.5"], false)] {
        let [a, b] = results.map(|result| format!("<c><f>1-D2</f><v>{result}</v></c>"));
        let loaded = load("a.xlsx", single(&format!("from|to|p\na|b|{a}\nb|c|{b}")));
        assert_eq!(notes(&loaded).contains("first in row 2"), warns, "{results:?}");
    }
}

#[test]
fn the_sheet_is_found_by_its_header_its_name_or_its_number() {
    let [about, old, new, sites] =
        ["Notes on|the survey", "from|to\nx|y", "from|to\na|b", "id|p\nb|0.5\na"].map(sheet);
    let bytes = workbook(&[("About", &about), (".Old", &old), ("Links", &new), ("Sites", &sites)]);
    let loaded = load("a.xlsx", &bytes);
    assert_eq!(edges(&loaded), "a-b");
    assert_eq!(notes(&loaded), "the sheet `Links` was read, and not `About`, `Sites`");
    assert!(!loaded.notes()[0].is_warning());
    for name in ["old", "2"] {
        assert_eq!(edges(&load_with(&named("a.xlsx").sheet(name), &bytes)), "x-y");
    }
    let absent = read_bytes(&bytes, &named("a.xlsx").sheet("Pipes")).unwrap_err();
    assert!(absent.to_string().contains("no sheet `Pipes`; choose from `About`"), "{absent}");
    assert_eq!(absent.kind().setting(), Some(Setting::Sheet));
    let rivals = load("a.xlsx", workbook(&[("2024", &old), ("2025", &new)]));
    assert!(rivals.notes().iter().any(Note::is_warning));

    let with_sites = named("a.xlsx").vertex_sheet("Sites");
    assert_eq!(vertices(&load_with(&with_sites, &bytes)), "b 0.5, a");
    assert!(read_bytes(b"a b", &with_sites).unwrap_err().to_string().contains("not a workbook"));
    let table =
        ReadOptions::new().vertex_table_bytes(workbook(&[("Links", &new), ("Sites", &sites)]));
    assert_eq!(vertices(&load_with(&table, "a b")), "b 0.5, a");
}

#[test]
fn the_limit_counts_what_a_workbook_stands_for() {
    let (table, long) = (sheet("from|to\na|b"), "x".repeat(50_000));
    let shared = format!("<sst><si><t>{long}</t></si></sst>");
    let far_cells = (1..100).map(|row| format!(r#"<c r="XFD{row}"><v>1</v></c>"#));
    let sparse = sheet(&far_cells.collect::<Vec<_>>().join("\n"));
    for (bytes, numbered) in [
        (workbook_with(&[("A", &table)], &[("unused.xml", &long.repeat(4))]), false),
        (
            workbook_with(
                &[("A", &sheet(&"<c t='s'><v>0</v></c>\n".repeat(9)))],
                &[("sharedStrings.xml", &shared)],
            ),
            false,
        ),
        (workbook(&[("A", &sparse)]), true),
    ] {
        let options = named("a.xlsx").max_bytes(100_000);
        let options = if numbered { options.end_columns("1", "2") } else { options };
        let message = read_bytes(&bytes, &options).unwrap_err().to_string();
        assert!(bytes.len() < 10_000 && message.contains("unpacks to more"), "{message}");
    }
    let corner = r#"from|to
        <c r="A1048576"><v>1</v></c>|<c r="B1048576"><v>2</v></c>"#
        .replace("  ", "");
    let loaded = load("a.xlsx", single(&corner));
    assert_eq!(loaded.location(EdgeId::new(0)).line(), Some(1_048_576));
}

#[test]
fn what_is_no_sound_workbook_is_refused() {
    let whole = single("from|to\na|b");
    let brackets = STYLES.replace(r"0.0\%", &"[".repeat(300));
    for (bytes, cause) in [
        (whole[..whole.len() - 30].to_vec(), "damaged or cut short"),
        (workbook_with(&[("A", &sheet("a|b"))], &[("styles.xml", &brackets)]), "too long"),
        (single(""), "no network"),
        (single("|a|b\na||1\nb|1"), "matrix"),
    ] {
        let message = refuse("a.xlsx", bytes).to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(edges(&load("a.xlsx", "from,to\na,b")), "a-b");
    assert!(read_bytes(b"a b", &ReadOptions::new().format(Format::Xlsx)).is_err());
}

#[test]
fn the_risks_are_on_the_one_sheet_with_their_column() {
    let [links, sites, ducts] =
        ["from|to|srlg\na|b|duct", "id|q|srlg\na|0.5|duct", "risk|q\nduct|0.25"].map(sheet);
    let file = tempfile::NamedTempFile::new().unwrap();
    let read = |sheets: &[(&str, &str)]| {
        std::fs::write(&file, workbook(sheets)).unwrap();
        netrel_io::read_path(&file, &ReadOptions::new().risk_table(file.path()))
    };
    let loaded = read(&[("Links", &links), ("Sites", &sites), ("Ducts", &ducts)]).unwrap();
    let (_, duct) = loaded.network().risks().next().unwrap();
    assert_eq!((duct.probability().unwrap().q(), duct.members().len()), (0.25, 1));
    let error = read(&[("Links", &links), ("Old", &ducts), ("New", &ducts)]).unwrap_err();
    assert!(error.to_string().contains("which sheet"), "{error}");
}

#[test]
fn a_table_is_found_behind_covers_and_many_sheets() {
    let (cover, lines, sites) =
        (sheet("Asset list"), sheet("from|to\na|b"), sheet("name|p\nb|0.5\na|"));
    let names: Vec<_> = (0..70).map(|number| format!("Page {number}")).collect();
    let covers = || names.iter().map(|name| (&**name, &*cover));
    let book =
        workbook(&covers().chain([("Lines", &*lines), ("Sites", &sites)]).collect::<Vec<_>>());
    assert_eq!(
        vertices(&load_with(&named("a.xlsx").vertex_table_bytes(&*book), &book)),
        "b 0.5, a"
    );
    let slip = workbook(&[("Lines", &sheet("from|to\na|c")), ("Sites", &sites)]);
    let outcome = read_bytes(&slip, &named("a.xlsx").vertex_sheet("Sites"));
    assert!(
        outcome.is_err_and(|error| error.to_string().contains("`c` is not among the vertices"))
    );
}

#[test]
fn headings_merged_over_a_second_row_are_joined_with_it() {
    let merged = r#"<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="C1:D1"/></mergeCells>"#;
    let xml = sheet("From||To||p\nArea|Bus|Area|Bus\nNorth|a|South|b|0.5") + merged;
    assert_eq!(edges(&load("a.xlsx", workbook(&[("Lines", &xml)]))), "a-b 0.5");
}

//! Kinds of file that are not read: how each is known, and what its owner can do instead.

mod matrix;
mod signs;

use crate::{Note, ReadErrorKind, ReadOptions, formats::xml_root, text::shown};

/// How a kind of file is known.
enum Sign {
    /// By bytes that no text has.
    Bytes(fn(&[u8]) -> bool),
    /// By the name of its outermost XML element.
    Root(&'static str),
    /// By text that no readable file has.
    Text(fn(&str) -> bool),
    /// By text that a readable file may have too, so it counts only once reading has failed.
    Hint(fn(&str) -> bool),
    /// By the layout of its cells, unless the options say which columns hold the ends.
    Layout(fn(&str) -> bool),
}

/// What to call a kind of file, its sign, and the way out.
struct Kind(&'static str, Sign, &'static str);

const UNPACK: &str = "unpack it, and give the file inside";
const AS_WORKBOOK: &str = "save it as .xlsx or as CSV";
const AS_TABLE: &str = "export its table of links as CSV";
const AS_GEOJSON: &str =
    "export its lines as GeoJSON, with QGIS or with `ogr2ogr lines.geojson FILE`";
const AS_CASE: &str =
    "convert it to a MATPOWER case (.m), or export its lines and transformers as one CSV table";
const AS_ROWS: &str = "write a row for each edge instead, such as `a,b,0.9`";

/// The first that fits is the one that is named.
const KINDS: &[Kind] = &[
    Kind("an OpenDocument file", Sign::Bytes(signs::open_document), AS_WORKBOOK),
    Kind("a binary Excel workbook (.xlsb)", Sign::Bytes(signs::binary_workbook), AS_WORKBOOK),
    Kind(
        "an old Excel workbook (.xls), or one with a password",
        Sign::Bytes(|bytes| bytes.starts_with(b"\xD0\xCF\x11\xE0")),
        "save it as .xlsx with no password, or as CSV",
    ),
    Kind(
        "a zip archive",
        Sign::Bytes(signs::zip),
        "unpack it, and give the file inside; if it is a workbook, save it again as .xlsx",
    ),
    Kind("a tar archive", Sign::Bytes(signs::tar), UNPACK),
    Kind("a compressed file", Sign::Bytes(signs::compressed), UNPACK),
    Kind("a shapefile", Sign::Bytes(|bytes| bytes.starts_with(b"\0\0\x27\x0A")), AS_GEOJSON),
    Kind("a GeoPackage", Sign::Bytes(signs::geopackage), AS_GEOJSON),
    Kind("an SQLite database", Sign::Bytes(signs::sqlite), AS_TABLE),
    Kind("a Parquet file", Sign::Bytes(|bytes| bytes.starts_with(b"PAR1\x15")), AS_TABLE),
    Kind("a PDF document", Sign::Bytes(|bytes| bytes.starts_with(b"%PDF-")), AS_TABLE),
    Kind(
        "a binary MATLAB file",
        Sign::Bytes(|bytes| bytes.starts_with(b"MATLAB 5.0") || bytes.starts_with(b"MATLAB 7.3")),
        "if it holds a MATPOWER case, write that as text with `savecase('grid.m', mpc)`",
    ),
    Kind("GEXF", Sign::Root("gexf"), "export it as GraphML from Gephi or NetworkX"),
    Kind("KML", Sign::Root("kml"), AS_GEOJSON),
    Kind("the Geography Markup Language", Sign::Root("FeatureCollection"), AS_GEOJSON),
    Kind("OpenStreetMap's XML", Sign::Root("osm"), "save its network as GraphML with OSMnx"),
    Kind("RDF, such as a CIM model", Sign::Root("RDF"), AS_CASE),
    Kind("an Excel 2003 XML workbook", Sign::Root("Workbook"), AS_WORKBOOK),
    Kind("a web page", Sign::Root("html"), "download the raw file, or save the table as CSV"),
    Kind(
        "a Pajek network",
        Sign::Text(signs::pajek),
        "convert it to GraphML with NetworkX, igraph or Gephi",
    ),
    Kind(
        "a TNTP road network",
        Sign::Text(signs::tntp),
        "save its links as CSV under `source,target`, and read each as directed",
    ),
    Kind(
        "an OpenDSS script",
        Sign::Text(signs::open_dss),
        "list the two buses of each line and transformer as CSV, without phases such as `.1.2.3`",
    ),
    Kind("a Matrix Market file", Sign::Text(signs::matrix_market), AS_ROWS),
    Kind("an adjacency matrix", Sign::Layout(matrix::is_certain), AS_ROWS),
    Kind(
        "a pandapower network",
        Sign::Hint(signs::pandapower),
        "export its lines, transformers and closed switches as one CSV table under `from_bus,to_bus`",
    ),
    Kind(
        "a PSS/E case",
        Sign::Hint(signs::psse),
        "convert it with MATPOWER's `psse2mpc('grid.raw', 'grid.m')`",
    ),
    Kind("a Net2Plan design", Sign::Hint(signs::net2plan), AS_TABLE),
    Kind(
        "a table whose lines are in WKT",
        Sign::Hint(signs::well_known_text),
        "convert it to GeoJSON with `ogr2ogr lines.geojson FILE`, or name the two columns that hold the ends",
    ),
    Kind("TopoJSON", Sign::Hint(signs::topojson), AS_GEOJSON),
    Kind("Esri's JSON", Sign::Hint(signs::esri_json), AS_GEOJSON),
    Kind("a DIMACS graph", Sign::Hint(signs::dimacs), AS_ROWS),
    Kind("an adjacency matrix", Sign::Hint(matrix::is_likely), AS_ROWS),
];

fn find(fits: impl Fn(&Sign) -> bool) -> Option<ReadErrorKind> {
    let &Kind(what, _, way_out) = KINDS.iter().find(|Kind(_, sign, _)| fits(sign))?;
    Some(ReadErrorKind::ForeignFormat { what, way_out })
}

/// Refuses bytes that are known not to be text.
pub(crate) fn check_bytes(bytes: &[u8]) -> Result<(), ReadErrorKind> {
    find(|sign| matches!(sign, Sign::Bytes(fits) if fits(bytes))).map_or(Ok(()), Err)
}

/// Refuses text that is certain to be of another kind, unless the options name its format.
pub(crate) fn check_text(text: &str, options: &ReadOptions) -> Result<(), ReadErrorKind> {
    if options.format.is_some() {
        return Ok(());
    }
    let root = xml_root(text);
    let fits = |sign: &Sign| match sign {
        Sign::Root(name) => root.as_ref().is_some_and(|root| root.eq_ignore_ascii_case(name)),
        Sign::Text(fits) => fits(text),
        Sign::Layout(fits) => options.end_columns.is_none() && fits(text),
        Sign::Bytes(_) | Sign::Hint(_) => false,
    };
    find(fits).map_or(Ok(()), Err)
}

/// What a text that could not be read seems to be, if the options leave that open.
pub(crate) fn explain(text: &str, options: &ReadOptions) -> Option<ReadErrorKind> {
    is_open(options).then(|| find(|sign| matches!(sign, Sign::Hint(fits) if fits(text))))?
}

/// A warning for a table that was read as edges, and would do as well for a matrix.
pub(crate) fn doubt(text: &str, options: &ReadOptions) -> Option<Note> {
    let (line, row) =
        (is_open(options) && matrix::is_likely(text)).then(|| matrix::last_row(text))??;
    Some(Note::OddRow { line, row: shown(row), resembles: "a row of a matrix" })
}

fn is_open(options: &ReadOptions) -> bool {
    options.format.is_none() && options.end_columns.is_none()
}

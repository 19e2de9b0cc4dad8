//! One module for each format, and the choice among them.

pub(crate) mod csv;
mod dot;
pub(crate) mod edge_list;
mod epanet;
#[cfg(feature = "geojson")]
mod geojson;
mod gml;
mod graphml;
mod json;
mod json_value;
mod matpower;
pub(crate) mod pace;
#[cfg(feature = "sndlib")]
mod sndlib;
mod xml;

use std::io::{self, Write};

use netrel_graph::Network;

pub(crate) use json_value::is_geojson;
pub(crate) use xml::root as xml_root;

use crate::{
    Format, Map, ReadError, ReadOptions, WriteError, builder::Builder, demands::Traffic, export,
    table, text::shown,
};

/// Feeds `text` to the builder, and returns the format it turned out to have.
pub(crate) fn read(
    text: &str,
    format: Format,
    builder: &mut Builder<'_>,
) -> Result<Format, ReadError> {
    match format {
        Format::EdgeList | Format::Csv | Format::Tsv => return table::read(text, format, builder),
        Format::Gml => gml::read(text, builder),
        Format::GraphMl => graphml::read(text, builder),
        Format::Json => json::read(text, builder),
        Format::Dot => dot::read(text, builder),
        Format::Matpower => matpower::read(text, builder),
        Format::Epanet => epanet::read(text, builder),
        Format::Pace => pace::read(text, builder),
        Format::Xlsx => table::read_delimited(text, table::SHEET_DELIMITER, builder).map(drop),
        #[cfg(feature = "geojson")]
        Format::GeoJson => geojson::read(text, builder),
        #[cfg(not(feature = "geojson"))]
        Format::GeoJson => Err(left_out("GeoJSON", "build with the cargo feature `geojson`")),
        #[cfg(feature = "sndlib")]
        Format::Sndlib => sndlib::read(text, builder),
        #[cfg(not(feature = "sndlib"))]
        Format::Sndlib => {
            Err(left_out("an SNDlib network", "build with the cargo feature `sndlib`"))
        }
        Format::Records => Err(left_out("a file, not records", "leave out the format")),
    }?;
    Ok(format)
}

/// The demands between pairs in a `text`. Other formats than these have none.
pub(crate) fn read_traffic(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<Traffic, ReadError> {
    match format {
        Format::EdgeList | Format::Csv | Format::Tsv => {
            table::read_traffic(text, None, format, options)
        }
        Format::Xlsx => table::read_traffic(text, Some(table::SHEET_DELIMITER), format, options),
        Format::Json => json::read_traffic(text),
        #[cfg(feature = "sndlib")]
        Format::Sndlib => sndlib::read_traffic(text),
        #[cfg(not(feature = "sndlib"))]
        Format::Sndlib => Err(left_out("an SNDlib file", "build with the cargo feature `sndlib`")),
        _ => Ok(Traffic::default()),
    }
}

fn left_out(what: &'static str, way_out: &'static str) -> ReadError {
    crate::ReadErrorKind::ForeignFormat { what, way_out }.into()
}

type Writer = fn(&Network, &mut dyn Write) -> io::Result<()>;

/// The writer of a format, once it is certain to lose nothing of `network`.
pub(crate) fn writer(network: &Network, format: Format) -> Result<Writer, WriteError> {
    let text_with = |lost: fn(char) -> bool| {
        let text = export::texts(network).find(|text| text.contains(lost));
        text.map(|text| format!("the control character in `{}`", shown(text)))
    };
    let (writer, lost): (Writer, _) = match format {
        Format::EdgeList => (edge_list::write, edge_list::loss(network)),
        Format::Csv => (|network, out| csv::write(network, b',', out), text_with(is_tidied)),
        Format::Tsv => (|network, out| csv::write(network, b'\t', out), text_with(is_tidied)),
        Format::Gml => (gml::write, None),
        Format::GraphMl => (graphml::write, text_with(graphml::is_forbidden)),
        Format::Json => (json::write, None),
        Format::GeoJson => (|network, out| Map::new(network).write(out), None),
        Format::Pace => (pace::write, None),
        Format::Dot => (dot::write, text_with(is_tidied)),
        Format::Matpower | Format::Epanet | Format::Xlsx | Format::Sndlib | Format::Records => {
            return Err(WriteError::ReadOnly { format });
        }
    };
    lost.map_or(Ok(writer), |what| Err(WriteError::Unrepresentable { format, what }))
}

/// Whether decoding may drop or change a character that is not escaped.
fn is_tidied(character: char) -> bool {
    matches!(character, '\0' | '\r' | '\x1A' | '\u{FEFF}')
}

//! Readers and writers of network files.
//!
//! A file is read rightly or refused with its name, its line and the cause. The [`Format`], the
//! encoding, the delimiter and the columns that hold probabilities are detected, and
//! [`ReadOptions`] overrides each. Reading takes time and memory linear in the size of the file.
//!
//! ```
//! use netrel_io::{Format, ReadOptions, read_bytes, write};
//!
//! let sheet = "From;To;Availability\nKöln;Zürich;99,5 %\n";
//! let loaded = read_bytes(sheet.as_bytes(), &ReadOptions::new())?;
//! assert_eq!(loaded.format(), Format::Csv);
//! assert_eq!(loaded.edge_probability_columns(), ["Availability"]);
//!
//! let mut gml = Vec::new();
//! write(loaded.network(), Format::Gml, &mut gml)?;
//! assert_eq!(read_bytes(&gml, &ReadOptions::new())?.network(), loaded.network());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `xlsx`, `geojson`, `sndlib` and `gzip` each read such files, and are on by default.
//! The features `petgraph` and `serde` each add a module of that name.

mod asset;
mod atomic;
mod blank;
mod builder;
mod columns;
mod content;
mod decode;
mod demands;
mod detect;
mod direction;
mod draft;
mod encoding;
mod error;
mod export;
mod fitting;
mod foreign;
mod format;
mod formats;
mod loaded;
mod location;
mod map;
mod note;
mod number;
mod options;
mod pairs;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod python;
mod read;
mod records;
mod risk_list;
#[cfg(feature = "serde")]
pub mod serde;
mod spreadsheet;
mod table;
mod text;
mod unit;
mod unpack;
mod values;
#[cfg(feature = "xlsx")]
mod workbook;
mod write;

pub use atomic::write_atomically;
pub use demands::Traffic;
pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::{Format, UnknownFormat};
pub use loaded::Loaded;
pub use location::Location;
pub use map::{Map, Subject};
pub use note::{Note, Topic};
pub use options::{Decimal, Quantity, ReadOptions, Setting};
pub use read::{read, read_bytes, read_path, read_records, read_traffic, read_traffic_bytes};
pub use records::Records;
pub use unit::LengthUnit;
pub use write::{write, write_path};

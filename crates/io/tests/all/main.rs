//! The readers and writers, through their public interface.

mod assets;
mod blanks;
mod columns;
mod devices;
mod directions;
mod doubts;
mod ends;
mod foreign;
mod formats;
#[cfg(feature = "geojson")]
mod geojson;
#[cfg(feature = "gzip")]
mod gzip;
#[cfg(any(feature = "petgraph", feature = "serde"))]
mod interop;
mod joins;
mod limits;
mod models;
mod programs;
mod quoting;
mod rates;
mod records;
mod risks;
mod round_trip;
#[cfg(feature = "sndlib")]
mod sndlib;
mod states;
mod support;
mod tables;
mod traffic;
mod units;
#[cfg(feature = "xlsx")]
mod workbooks;

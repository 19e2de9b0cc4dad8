//! The readers and writers, through their public interface.

mod assets;
mod blanks;
mod columns;
mod directions;
mod doubts;
mod ends;
mod formats;
#[cfg(any(feature = "petgraph", feature = "serde"))]
mod interop;
mod limits;
mod models;
mod programs;
mod quoting;
mod rates;
mod round_trip;
mod states;
mod support;
mod tables;
mod units;

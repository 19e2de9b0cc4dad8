//! The readers and writers, through their public interface.

mod assets;
mod columns;
mod doubts;
mod formats;
#[cfg(any(feature = "petgraph", feature = "serde"))]
mod interop;
mod limits;
mod models;
mod programs;
mod rates;
mod round_trip;
mod states;
mod support;
mod tables;

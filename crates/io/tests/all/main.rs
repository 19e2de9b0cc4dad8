//! The readers and writers, through their public interface.

mod columns;
mod doubts;
mod formats;
#[cfg(any(feature = "petgraph", feature = "serde"))]
mod interop;
mod limits;
mod round_trip;
mod support;
mod tables;

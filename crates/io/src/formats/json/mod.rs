//! Node-link JSON.

mod element;
mod read;
mod traffic;
mod write;

#[cfg(feature = "geojson")]
pub(super) use read::fields;
pub(super) use read::read;
pub(super) use traffic::read_traffic;
pub(super) use write::write;

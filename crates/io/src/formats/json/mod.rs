//! Node-link JSON.

mod element;
mod read;
mod write;

#[cfg(feature = "geojson")]
pub(super) use read::fields;
pub(super) use read::read;
pub(super) use write::write;

//! Node-link JSON.

mod element;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

//! Node-link JSON.

mod read;
mod value;
mod write;

pub(super) use read::read;
pub(super) use write::write;

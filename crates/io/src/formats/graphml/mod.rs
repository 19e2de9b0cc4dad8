//! GraphML.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{is_forbidden, write};

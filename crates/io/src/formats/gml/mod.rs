//! GML: nested lists of keys and values.
//!
//! Beyond the specification, ids may be strings, numbers may be `inf` or `nan`, keys may have
//! any letter case, a backslash may escape a quotation mark, and parallel edges need no
//! `multigraph` flag.

mod read;
mod syntax;
mod write;

pub(super) use read::read;
pub(super) use write::write;

//! Traffic that keeps to one or two fixed routes: [finding](search) them, and [how they fail](failure).

mod failure;
mod search;

pub(crate) use failure::{Failing, effects};
pub(crate) use search::{Route, routes};

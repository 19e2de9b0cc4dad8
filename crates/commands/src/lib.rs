//! netrel's commands: their flags, their notes and warnings, and their answers as JSON and as text.
//!
//! The command line and the Python package are both a [`Host`] for these, so that they take the
//! same options and give the same answers. This crate serves only them, and may change in any release.

mod commands;
mod connection;
mod failure;
mod files;
mod host;
mod input;
mod invocation;
mod limits;
mod message;
mod model;
mod names;
mod output;
mod question;
mod search;

pub use failure::{Failure, FailureKind};
pub use files::spare;
pub use host::{Host, Notice};
pub use invocation::{Invocation, flags_of};
pub use message::{Message, Words};
pub use model::Prepared;
pub use output::printable;

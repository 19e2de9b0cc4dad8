//! Compile once, evaluate often; and the passes that every reader of a diagram shares.

mod circuit;
mod double;
mod evaluate;
mod gain;
mod memo;
mod program;
mod relays;
mod scenario;
mod sensitivity;
mod table;

pub(crate) use circuit::{Circuit, FAILED, WORKING};
pub use evaluate::{Gradient, Model, Workspace};
pub(crate) use memo::Memo;
pub(crate) use program::{LANES, Lanes, Program, Step};
pub use scenario::Scenario;
pub(crate) use sensitivity::Sensitivity;
pub(crate) use table::ByComponent;

//! Compile once, evaluate often.

mod evaluate;
mod scenario;
mod tracker;

pub use evaluate::{Gradient, Model, Workspace};
pub use scenario::Scenario;
pub use tracker::Tracker;

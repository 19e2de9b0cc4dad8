//! Compile once, evaluate often.

mod evaluate;
mod scenario;

pub use evaluate::{Gradient, Model, Workspace};
pub use scenario::Scenario;

//! Compile once, evaluate often.

mod evaluate;
mod scenario;
#[cfg(feature = "serde")]
mod stored;
mod tracker;

pub use evaluate::{Gradient, Model, Workspace};
pub use scenario::Scenario;
pub use tracker::Tracker;

//! What is assumed where a network's own data is silent, and what a user should hear of that.

mod candidates;
mod error;
mod fill;
mod origins;
mod remark;
mod values;

pub use error::{AssumptionError, Lack};
pub use remark::{Assumption, Remark};
pub use values::Assumptions;

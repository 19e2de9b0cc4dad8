//! Shrinking [`proptest`](mod@proptest) strategies, for testing code that is built on this crate.
//!
//! [`cases`] gives connected networks with something to lose, and with risks, demands, rates, devices
//! or lifetimes on request. [`networks`] gives the corners instead: no edges, several components,
//! certain failure. Both shrink towards few vertices, few edges and plain numbers, and a failing
//! case prints as the Rust that rebuilds it.
//!
//! ```
//! use netrel::{Options, strategy, supply};
//! use proptest::prelude::*;
//!
//! proptest!(ProptestConfig::with_cases(32), |(case in strategy::cases(6, 9).demands().rates().devices())| {
//!     let answer = supply(&case.network, &case.sources, &Options::new())?;
//!     prop_assert!(answer.expected_loss() <= answer.total_demand());
//! });
//! ```

mod cases;
mod networks;

pub use cases::{Case, Cases, cases};
pub use networks::{directed_networks, networks, probabilities, scenarios, with_terminals};

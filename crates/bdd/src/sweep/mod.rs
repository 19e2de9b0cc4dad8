//! The level-by-level sweep: decide one variable at a time, and merge equal states.
//!
//! A [`Spec`] says what a state becomes when a variable is decided. The engine runs it to
//! [`sum`] probability, to [`bound`] or [`sample`] it with a limited number of states,
//! or to [`compile`] a [`Diagram`](crate::Diagram).
//!
//! A state that a decision leaves unchanged stays where it is in the table, and costs no
//! look-up. Specifications are fastest when most decisions leave one branch unchanged.
//!
//! ```
//! use netrel_bdd::sweep::{self, Spec, Verdict};
//! use netrel_bdd::{Budget, Limits, Odds};
//!
//! /// At least 32 of 40 sensors work. The state counts the failed ones.
//! struct Quorum;
//!
//! impl Spec for Quorum {
//!     type State = u64;
//!     type Level = bool;
//!
//!     fn level_count(&self) -> usize { 40 }
//!     fn root(&self) -> u64 { 0 }
//!     fn level(&self, index: usize) -> bool { index == 39 }
//!
//!     fn decide(is_last: &bool, works: bool, states: &mut [u64], verdicts: &mut [Verdict]) {
//!         for (failed, verdict) in states.iter_mut().zip(verdicts) {
//!             *failed += u64::from(!works);
//!             if *failed > 8 {
//!                 *verdict = Verdict::False;
//!             } else if *is_last {
//!                 *verdict = Verdict::True;
//!             }
//!         }
//!     }
//! }
//!
//! let budget = Budget::start(&Limits::new());
//! let odds = |_| Odds { p: 0.88, q: 0.12 };
//! assert!((sweep::sum(&Quorum, odds, &budget)?.odds().p - 0.9557).abs() < 1e-4);
//! assert!((sweep::compile(&Quorum, &budget)?.probability(odds).p - 0.9557).abs() < 1e-4);
//! # Ok::<(), netrel_bdd::LimitError>(())
//! ```

mod batch;
mod compile;
mod flow;
mod mass;
mod post;
mod prefetch;
mod reduce;
mod scan;
mod shard;
mod spec;
mod sum;
mod table;
mod thin;

pub use compile::{compile, compile_heaviest};
pub use spec::{Spec, State, Verdict, mix};
pub use sum::{Tally, bound, sample, sum, sum_within};

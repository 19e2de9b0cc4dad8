//! An exact sweep with no look-ups, for two-way edges and perfect terminals.
//!
//! The frontier is cut in two, and a state is a pair of [halves](half). States that agree on the
//! groups that span the cut form a *class*, whose masses are one matrix: a row for each left half and
//! a column for each right one. A step is worked out on the two short lists of halves, and then applied
//! to whole rows. That pays where nearly every pair of halves occurs, as on lattices.
//!
//! [`ring`] orders the frontier, [`layout`] finds the steps and the cut, [`count`] turns them into a [`Program`] without storing any
//! mass, and [`run`] carries that out.

mod count;
mod half;
mod kernels;
mod layout;
mod level;
mod program;
mod ring;
mod run;

pub(crate) use count::{Allowance, Excess};
pub(crate) use layout::Layout;
pub(crate) use program::Program;

#[cfg(test)]
mod tests;

//! A diagram with its variables: evaluating it, and its derivatives.

mod blocks;
mod checkpoints;
mod effects;
mod export;
mod gain;
mod layered;
mod memo;
mod program;
mod relays;
mod sensitivity;

use super::by_component::ByComponent;
pub(crate) use blocks::DiagramPlan;
pub(crate) use checkpoints::Checkpoints;
pub(crate) use effects::{effects, is_relay, perfect_relays};
pub use export::NetworkDiagram;
pub(crate) use layered::{Compiled, FAILED, Layered, WORKING};
pub(crate) use memo::Memo;
pub(crate) use program::{LANES, Lanes, Program, Step};
pub(crate) use sensitivity::Sensitivity;

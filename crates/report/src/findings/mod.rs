//! Running the analyses that a report shows, within one time limit.

mod common;
mod connection;
mod curve;
mod room;
mod supply;
mod timetable;

pub(crate) use common::{Common, Weakness};
pub(crate) use connection::ConnectionFindings;
pub(crate) use room::{MAX_COMPONENTS, NoRoom};
pub(crate) use supply::SupplyFindings;
pub(crate) use timetable::Shortage;

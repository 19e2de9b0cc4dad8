//! The page, section by section.

mod assumptions;
mod chart;
mod connection;
mod context;
mod frame;
mod plan;
mod plot;
mod ranking;
mod risks;
mod supply;
mod weaknesses;

pub(crate) use connection::page as of_connection;
pub(crate) use supply::page as of_supply;

//! The networks of SNDlib, the Survivable Network Design Library, in its native form and in XML.
//!
//! Capacities and costs are passed over. The demands, which are between pairs of nodes, are read apart.

mod markup;
mod native;
mod parts;

use crate::{ReadError, ReadErrorKind, builder::Builder, demands::Traffic};

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    if text.trim_start().starts_with('<') {
        markup::read(text, builder)?;
    } else {
        native::read(text, builder)?;
    }
    if builder.edges().is_empty() {
        let problem = "has no links, like SNDlib's demand matrices: give the network's own file";
        return Err(ReadErrorKind::Syntax { problem: problem.into() }.into());
    }
    Ok(())
}

pub(super) fn read_traffic(text: &str) -> Result<Traffic, ReadError> {
    if text.trim_start().starts_with('<') {
        markup::read_traffic(text)
    } else {
        native::read_traffic(text)
    }
}

//! The networks of SNDlib, the Survivable Network Design Library, in its native form and in XML.
//!
//! Capacities and costs are passed over, and so are demands, which are between pairs of nodes.

mod markup;
mod native;
mod parts;

use crate::{ReadError, ReadErrorKind, builder::Builder};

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

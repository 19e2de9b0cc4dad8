//! All that a map shows.

use maud::Markup;
use netrel_graph::{Cause, EdgeId, VertexId};

use super::{marks::Dot, shares::Shares};
use crate::{findings::Common, names::Names};

/// What a reader is told on pointing at something, as headings with their values.
pub(crate) type Facts = Vec<(&'static str, String)>;

pub(crate) struct Map<'a> {
    pub(crate) heading: &'static str,
    pub(crate) common: &'a Common<'a>,
    pub(crate) names: &'a Names<'a>,
    pub(crate) shares: Shares,
    /// By vertex.
    pub(crate) dots: Vec<Dot>,
    /// The vertices to name first, after those that stand out.
    pub(crate) notable: Vec<VertexId>,
    pub(crate) can_matter: Box<dyn Fn(EdgeId) -> bool + 'a>,
    pub(crate) facts: Box<dyn Fn(Cause) -> Facts + 'a>,
    pub(crate) legend: Markup,
}

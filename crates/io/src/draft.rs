//! An edge as a file gives it.

use netrel_graph::VertexId;

use crate::values::Values;

/// An edge that is not yet in the network.
pub(crate) struct Draft {
    pub(crate) ends: [VertexId; 2],
    pub(crate) directed: Option<bool>,
    /// It is out of service, and the options leave such links out.
    pub(crate) dropped: bool,
    pub(crate) values: Values,
    /// The index of its asset, if it has one. Assets share one list, which is freed as a whole:
    /// boxes would leave holes between the names of the vertices.
    pub(crate) asset: Option<usize>,
    pub(crate) line: usize,
}

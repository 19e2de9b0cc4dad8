//! How wide an order's frontier is.

use netrel_graph::{EdgeId, Graph, VertexId};

use crate::OrderError;

/// The size of the frontier after each edge of an order.
///
/// The frontier is the set of vertices that have both decided and undecided edges.
/// Self-loops do not count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrontierProfile {
    widths: Vec<usize>,
}

impl FrontierProfile {
    /// Measures `order` in linear time.
    ///
    /// # Errors
    /// Unless `order` lists every edge of `graph` exactly once.
    pub fn new(graph: &Graph, order: &[EdgeId]) -> Result<Self, OrderError> {
        Self::check(graph, order)?;
        Ok(Self { widths: frontier_steps(graph, order).map(|step| step.width).collect() })
    }

    pub(crate) fn check(graph: &Graph, order: &[EdgeId]) -> Result<(), OrderError> {
        let mut listed = vec![false; graph.edge_count()];
        for &edge in order {
            let seen = listed.get_mut(edge.index()).ok_or(OrderError::UnknownEdge(edge))?;
            if std::mem::replace(seen, true) {
                return Err(OrderError::RepeatedEdge(edge));
            }
        }
        let missing = listed.iter().position(|&seen| !seen);
        missing.map_or(Ok(()), |index| Err(OrderError::MissingEdge(EdgeId::new(index))))
    }

    /// The frontier's size after each edge in turn.
    pub fn widths(&self) -> &[usize] {
        &self.widths
    }

    /// The largest size.
    pub fn max(&self) -> usize {
        self.widths.iter().copied().max().unwrap_or(0)
    }

    /// The mean size, or 0 if there are no edges.
    pub fn mean(&self) -> f64 {
        self.widths.iter().sum::<usize>() as f64 / self.widths.len().max(1) as f64
    }
}

/// What deciding one edge does to the frontier.
pub(crate) struct FrontierStep {
    /// The ends for which this is the first edge.
    pub(crate) entered: [Option<VertexId>; 2],
    pub(crate) width: usize,
}

pub(crate) fn frontier_steps(
    graph: &Graph,
    order: &[EdgeId],
) -> impl Iterator<Item = FrontierStep> {
    let (mut decided, mut width) = (vec![0u32; graph.vertex_count()], 0);
    order.iter().map(move |&edge| {
        let ends = graph.ends(edge);
        let entered = ends.both().map(|end| {
            if ends.is_loop() {
                return None;
            }
            decided[end.index()] += 1;
            let enters = decided[end.index()] == 1;
            width += usize::from(enters);
            width -= usize::from(decided[end.index()] as usize == graph.degree(end));
            enters.then_some(end)
        });
        FrontierStep { entered, width }
    })
}

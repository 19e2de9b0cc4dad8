//! How wide an order's frontier is.

use netrel_graph::{EdgeId, Graph};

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
        let mut listed = vec![false; graph.edge_count()];
        for &edge in order {
            let seen = listed.get_mut(edge.index()).ok_or(OrderError::UnknownEdge(edge))?;
            if std::mem::replace(seen, true) {
                return Err(OrderError::RepeatedEdge(edge));
            }
        }
        if let Some(index) = listed.iter().position(|&seen| !seen) {
            return Err(OrderError::MissingEdge(EdgeId::new(index)));
        }
        let mut decided = vec![0; graph.vertex_count()];
        let mut width = 0;
        let widths = order.iter().map(|&edge| {
            let ends = graph.ends(edge);
            for end in ends.both().into_iter().filter(|_| !ends.is_loop()) {
                decided[end.index()] += 1;
                width += usize::from(decided[end.index()] == 1);
                width -= usize::from(decided[end.index()] == graph.degree(end));
            }
            width
        });
        Ok(Self { widths: widths.collect() })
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

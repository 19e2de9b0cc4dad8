//! A network under study, with the questions to ask of it.

use std::sync::Arc;

use netrel_graph::{EdgeId, Network, VertexId};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

use crate::{AnalysisError, engine::problem::distinct_terminals};

/// The vertices that a study's traversals start from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Roots {
    /// The first terminal.
    #[default]
    FirstTerminal,
    /// Each terminal in turn.
    Terminals,
    /// Each of these in turn.
    Vertices(Vec<VertexId>),
}

/// A network in a [`Study`](crate::Study), with its terminal sets and roots.
#[derive(Clone, Debug)]
#[must_use]
pub struct Subject<'a> {
    pub(super) name: String,
    pub(super) network: &'a Network,
    terminal_sets: Vec<Vec<VertexId>>,
    roots: Roots,
    pub(super) orders: Vec<(String, Arc<[EdgeId]>)>,
}

impl<'a> Subject<'a> {
    /// A network, under the name that its runs will carry. It needs at least one terminal set.
    pub fn new(name: &str, network: &'a Network) -> Self {
        let (terminal_sets, roots, orders) = Default::default();
        Self { name: name.to_owned(), network, terminal_sets, roots, orders }
    }

    /// Adds a terminal set.
    pub fn terminals(mut self, terminals: impl IntoIterator<Item = VertexId>) -> Self {
        self.terminal_sets.push(terminals.into_iter().collect());
        self
    }

    /// Adds `draws` random sets of `k` terminals, or of all vertices if there are fewer.
    /// They depend only on the number of vertices, `k` and `seed`.
    pub fn random_terminals(mut self, k: usize, draws: usize, seed: u64) -> Self {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut vertices = self.network.all_vertices();
        let k = k.min(vertices.len());
        for _ in 0..draws {
            for place in 0..k {
                let other = place + (random.next_u64() % (vertices.len() - place) as u64) as usize;
                vertices.swap(place, other);
            }
            self.terminal_sets.push(vertices[..k].to_vec());
        }
        self
    }

    /// Sets the roots. By default, the first terminal of each set.
    pub fn roots(mut self, roots: Roots) -> Self {
        self.roots = roots;
        self
    }

    /// Adds this network's order for the contender `name`, such as an outside program. It must list
    /// every edge once. The runs of other subjects that have none by that name are
    /// [missing](crate::RunStatus::Missing).
    pub fn edge_order(mut self, name: &str, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.orders.push((name.to_owned(), edges.into_iter().collect()));
        self
    }

    pub(super) fn check(&self) -> Result<(), AnalysisError> {
        if self.terminal_sets.is_empty() {
            return Err(AnalysisError::NoTerminals);
        }
        for terminals in &self.terminal_sets {
            distinct_terminals(self.network, terminals)?;
        }
        Ok(self.questions().try_for_each(|(_, root)| self.network.check(root))?)
    }

    /// Each terminal set with each of its roots.
    pub(super) fn questions(&self) -> impl Iterator<Item = (&[VertexId], VertexId)> {
        self.terminal_sets.iter().flat_map(|terminals| {
            let roots = match &self.roots {
                Roots::FirstTerminal => &terminals[..1],
                Roots::Terminals => terminals,
                Roots::Vertices(vertices) => vertices,
            };
            roots.iter().map(|&root| (terminals.as_slice(), root))
        })
    }
}

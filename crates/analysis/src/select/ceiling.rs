//! A bound on a set's merit that takes no evaluation: among two or more terminals, each must
//! work and have a working edge.

use netrel_graph::{Probability, VertexId};

use super::{ktr::Weights, merit::Merit};

pub(super) struct Ceiling {
    /// For each vertex, the chance that it works and has a working edge.
    attached: Vec<Probability>,
    /// The same chance, at least, once the edges to any one neighbour have failed.
    still_attached: Vec<f64>,
}

impl Ceiling {
    pub(super) fn new(weights: &Weights) -> Self {
        let still_attached = weights.vertices().map(|vertex| {
            let mut links: Vec<_> = weights.links(vertex).iter().map(|&(_, link)| link).collect();
            links.sort_by_key(|&link| Merit::of(link));
            links.pop();
            let any = links.into_iter().fold(Probability::ZERO, Probability::or);
            any.and(weights.works(vertex)).p()
        });
        Self {
            attached: weights.vertices().map(|vertex| weights.vertex(vertex)).collect(),
            still_attached: still_attached.collect(),
        }
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = VertexId> {
        (0..self.attached.len()).map(VertexId::new)
    }

    /// No set of two or more terminals that contains `set` has more merit than this.
    pub(super) fn of(&self, set: &[VertexId]) -> Merit {
        // The events "this is the first terminal to be cut off" are disjoint. Those before it stay
        // attached at least as often as if they were independent, by Harris's inequality.
        let (mut failing, mut earlier_attached, mut weakest) = (0.0, 1.0, Merit::PERFECT);
        for vertex in set {
            let attached = self.attached[vertex.index()];
            failing += attached.q() * earlier_attached;
            earlier_attached *= self.still_attached[vertex.index()];
            weakest = weakest.min(Merit::of(attached));
        }
        // Up to a half, the complement loses no digits.
        Probability::from_q(f64::min(failing, 0.5))
            .map_or(weakest, |sum| weakest.min(Merit::of(sum)))
    }
}

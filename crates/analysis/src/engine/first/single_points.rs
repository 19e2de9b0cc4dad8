//! The components and risks that cut a vertex off by themselves.

use netrel_graph::{Component, Graph, Probability, VertexId};
use smallvec::SmallVec;

use crate::engine::{
    dominators::{Dominators, Removal},
    problem::{Probabilities, Problem},
    risks::Risks,
};

/// How many times over the searches for what risks cut off may visit the network. It keeps the time
/// linear, and a risk that misses its search only leaves the bounds wider.
const SEARCHES: usize = 32;

/// Each vertex needs its own [`causes`](Self::causes) to be up, and those of all its dominators.
pub(crate) struct SinglePoints {
    pub(crate) tree: Dominators,
    /// Each risk is listed at the highest vertices that it cuts off, so once on the way to any.
    risks: Risks,
}

/// Some variables that all have to be up.
#[derive(Clone, Copy)]
pub(crate) struct Series {
    pub(crate) works: Probability,
    /// How many of them can fail, and how often in a year one does.
    pub(crate) count: usize,
    pub(crate) rate: f64,
}

impl Series {
    const EMPTY: Self = Self { works: Probability::ONE, count: 0, rate: 0.0 };
    const UNREACHED: Self = Self { works: Probability::ZERO, ..Self::EMPTY };

    pub(crate) fn of(
        causes: impl IntoIterator<Item = Component>,
        problem: &Problem,
        chances: &Probabilities,
    ) -> Self {
        causes.into_iter().fold(Self::EMPTY, |series, cause| series.and(cause, problem, chances))
    }

    fn and(self, cause: Component, problem: &Problem, chances: &Probabilities) -> Self {
        Self {
            works: self.works.and(chances[cause]),
            count: self.count + usize::from(!chances[cause].is_one()),
            rate: self.rate + problem.rates.get(cause).unwrap_or(0.0),
        }
    }
}

impl SinglePoints {
    /// `graph` is the problem's, or has some of its edges as self-loops.
    pub(crate) fn new(problem: &Problem, graph: &Graph) -> Self {
        let (tree, mut risks) = (Dominators::new(graph, problem.terminals[0]), Risks::default());
        let memberships = problem.risks.by_risk();
        if !memberships.is_empty() {
            let mut removal = Removal::new(graph, &tree);
            removal.searches_left = SEARCHES * graph.vertex_count();
            for own in memberships.chunk_by(|a, b| a.0 == b.0) {
                let members = own.iter().map(|&(_, member)| member).filter(|&member| {
                    !matches!(member, Component::Edge(edge) if graph.ends(edge).is_loop())
                });
                removal
                    .heads(members)
                    .into_iter()
                    .for_each(|head| risks.add(head.into(), own[0].0));
            }
        }
        Self { tree, risks }
    }

    /// What cuts off `vertex` but not its dominators: itself, its only way in, and some risks.
    pub(crate) fn causes(&self, vertex: VertexId) -> SmallVec<[Component; 4]> {
        let own =
            [vertex.into()].into_iter().chain(self.tree.only_feed(vertex).map(Component::from));
        own.chain(self.risks.of(vertex.into()).iter().map(|&risk| risk.into())).collect()
    }

    /// By vertex, all that cuts it off.
    pub(crate) fn of_each(&self, problem: &Problem, chances: &Probabilities) -> Vec<Series> {
        let mut all = vec![Series::UNREACHED; problem.graph.vertex_count()];
        for vertex in self.tree.reached() {
            let above =
                self.tree.parent(vertex).map_or(Series::EMPTY, |parent| all[parent.index()]);
            let causes = self.causes(vertex).into_iter();
            all[vertex.index()] =
                causes.fold(above, |series, cause| series.and(cause, problem, chances));
        }
        all
    }

    /// All that cuts off any terminal, without repeats. `None` if one has no route at all.
    pub(crate) fn of_terminals(&self, problem: &Problem) -> Option<Vec<Component>> {
        let needed = self.tree.with_dominators(problem.terminals.iter().copied())?;
        let mut causes: Vec<_> =
            needed.into_iter().flat_map(|vertex| self.causes(vertex)).collect();
        causes.sort_unstable();
        causes.dedup();
        Some(causes)
    }

    pub(crate) fn of_all(&self, problem: &Problem, chances: &Probabilities) -> Series {
        self.of_terminals(problem)
            .map_or(Series::UNREACHED, |causes| Series::of(causes, problem, chances))
    }
}

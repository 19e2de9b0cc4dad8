//! What each component does to the reliability, from one pass up and one down.

use netrel_bdd::{Budget, LimitError, Odds};
use netrel_graph::Probability;

use super::{
    ByComponent, Layered,
    gain::{Gains, Outlook, Pairs, Rough, look_ahead},
    layered::Level,
};

/// The result of the two passes, in memory that the next two reuse.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sensitivity {
    pub(super) outlooks: Vec<Outlook>,
    /// The chance of passing through each node.
    reach: Vec<f64>,
    /// The levels whose Birnbaum importance may have been lost to rounding.
    doubtful: Vec<usize>,
    pub(crate) birnbaum: ByComponent<f64>,
}

impl Sensitivity {
    /// The memory that a diagram's passes take.
    pub(crate) fn bytes(diagram: &Layered) -> usize {
        diagram.nodes.len() * size_of::<(Outlook, f64)>()
    }

    /// Runs both passes, and returns the odds of the whole diagram.
    pub(crate) fn run(&mut self, diagram: &Layered, chances: &ByComponent<Probability>) -> Odds {
        self.outlooks.resize(diagram.nodes.len(), Outlook::default());
        look_ahead(diagram, chances, &mut self.outlooks);
        self.reach.clear();
        self.reach.resize(diagram.nodes.len(), 0.0);
        self.reach[diagram.root as usize] = 1.0;
        self.doubtful.clear();
        self.birnbaum.reset(chances.shape(), 0.0);

        let gains = Gains::new(diagram, chances, &self.outlooks);
        for (place, level) in diagram.levels.iter().enumerate().rev() {
            let chance = chances[level.component];
            pass_down(diagram, level, chance, &mut self.reach);
            let gain =
                |index: usize| gains.rough(diagram.nodes[index].next).times(self.reach[index]);
            let total: Rough = level.nodes.clone().map(gain).sum();
            self.birnbaum[level.component] = total.value;
            if !total.suffices(0.0) {
                self.doubtful.push(place);
            }
        }
        self.outlooks[diagram.root as usize].odds()
    }

    /// Whether [`refine`](Self::refine) has anything to do.
    pub(crate) fn is_doubtful(&self) -> bool {
        !self.doubtful.is_empty()
    }

    /// Recomputes what rounding may have spoilt. The diagram must be exact, and so monotone.
    pub(crate) fn refine(
        &mut self,
        diagram: &Layered,
        chances: &ByComponent<Probability>,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let gains = Gains::new(diagram, chances, &self.outlooks);
        let mut pairs = Pairs::new(gains, budget);
        for (done, &place) in self.doubtful.iter().enumerate() {
            budget.report("refining", done, Some(self.doubtful.len()), 0)?;
            let Level { component, nodes } = diagram.levels[place].clone();
            let mut terms: Vec<_> =
                nodes.map(|index| (self.reach[index], diagram.nodes[index].next)).collect();
            self.birnbaum[component] = pairs.sum(&mut terms)?;
        }
        Ok(())
    }

    /// The unreliability with each component up: its own nodes' share, and that of the arcs
    /// that pass over its level.
    pub(crate) fn failing_if_up(
        &self,
        diagram: &Layered,
        chances: &ByComponent<Probability>,
    ) -> ByComponent<f64> {
        let failing = |node: u32| self.outlooks[node as usize].odds().q;
        let mut result = chances.map(|_, _| failing(diagram.root));
        let mut landing = Landings::new(diagram.levels.len());
        for (place, level) in diagram.levels.iter().enumerate().rev() {
            let chance = chances[level.component];
            let mut sum = landing.up_to(place);
            for index in level.nodes.clone() {
                let ([down, up], reach) = (diagram.nodes[index].next, self.reach[index]);
                sum += reach * failing(up);
                for (child, weight) in [(down, chance.q()), (up, chance.p())] {
                    landing
                        .add(diagram.node(child).height as usize, reach * weight * failing(child));
                }
            }
            landing.end_level();
            result[level.component] = sum;
        }
        result
    }
}

/// Hands the chance of reaching each of a level's nodes on to its children.
pub(super) fn pass_down(diagram: &Layered, level: &Level, chance: Probability, reach: &mut [f64]) {
    let (below, here) = reach.split_at_mut(level.nodes.start);
    for (node, &mass) in diagram.nodes[level.nodes.clone()].iter().zip(&*here) {
        below[node.next[0] as usize] += mass * chance.q();
        below[node.next[1] as usize] += mass * chance.p();
    }
}

/// The failure that arcs carry, by the height on which they land.
///
/// A running total would have to subtract the arcs that have landed, and lose small remainders.
/// A Fenwick tree only adds.
struct Landings {
    tree: Vec<f64>,
    /// The current level's arcs, gathered so that the tree is climbed once for each height.
    fresh: Vec<f64>,
    touched: Vec<usize>,
}

impl Landings {
    fn new(heights: usize) -> Self {
        Self { tree: vec![0.0; heights], fresh: vec![0.0; heights], touched: Vec::new() }
    }

    #[inline]
    fn add(&mut self, height: usize, mass: f64) {
        if (self.fresh[height] == 0.0) & (mass > 0.0) {
            self.touched.push(height);
        }
        self.fresh[height] += mass;
    }

    fn end_level(&mut self) {
        for mut at in self.touched.drain(..) {
            let mass = std::mem::take(&mut self.fresh[at]);
            while let Some(sum) = self.tree.get_mut(at) {
                *sum += mass;
                at |= at + 1;
            }
        }
    }

    /// What lands on this height or below.
    fn up_to(&self, height: usize) -> f64 {
        let ranges = std::iter::successors(Some(height), |at| (at & (at + 1)).checked_sub(1));
        ranges.map(|at| self.tree[at]).sum()
    }
}

//! First bounds on the chance that more than some amount of demand is cut off at once.

use netrel_graph::{Component, Probability};

use super::{bounds::FirstBounds, single_points::Series};
use crate::engine::{enclosure::Enclosure, problem::Problem};

/// The single points of failure, by the demand that each cuts off.
pub(crate) struct LargeCuts {
    /// The largest first.
    causes: Vec<(Component, f64)>,
    /// An upper bound on the expected loss, and the least loss above 0.
    mean_loss: f64,
    least_loss: f64,
}

impl LargeCuts {
    /// The problem has customers, and each has some demand.
    pub(crate) fn new(problem: &Problem) -> Self {
        let (first, mut below) = (FirstBounds::new(problem), problem.demands());
        let (points, mut cut_off) = (&first.cuts, problem.chances.map(|_, _| 0.0));
        for [parent, vertex] in points.tree.outwards().rev() {
            below[parent.index()] += below[vertex.index()];
            points.causes(vertex).into_iter().for_each(|own| cut_off[own] += below[vertex.index()]);
        }
        let can_matter =
            |&(cause, loss): &(Component, f64)| loss > 0.0 && !problem.chances[cause].is_one();
        let mut causes: Vec<_> = cut_off.iter().filter(can_matter).collect();
        causes.sort_by(|a, b| b.1.total_cmp(&a.1));
        let demands = problem.customers.iter().map(|own| own.demand);
        let losses = first.of_customers().into_iter().zip(demands.clone());
        let mean_loss = losses.map(|(own, demand)| demand * own.bounds.bounds()[1].high()).sum();
        Self { causes, mean_loss, least_loss: demands.fold(f64::MAX, f64::min) }
    }

    /// All that cuts off more than `threshold` by itself, the largest first.
    pub(crate) fn beyond(&self, threshold: f64) -> impl Iterator<Item = Component> {
        self.causes.iter().take_while(move |own| own.1 > threshold).map(|own| own.0)
    }

    /// Whether any loss at all is more than `threshold`.
    pub(crate) fn is_any_beyond(&self, threshold: f64) -> bool {
        self.least_loss > threshold
    }

    /// On the chance that no more than `threshold` is cut off. The lower bound is Markov's inequality.
    pub(crate) fn bounds(&self, threshold: f64, problem: &Problem) -> Enclosure {
        let cuts = Series::of(self.beyond(threshold), problem, &problem.chances);
        let worst = Probability::from_q(self.mean_loss / threshold.max(self.least_loss));
        Enclosure::reduced(
            worst.unwrap_or(Probability::ZERO),
            cuts.works,
            cuts.count + problem.customers.len(),
        )
    }
}

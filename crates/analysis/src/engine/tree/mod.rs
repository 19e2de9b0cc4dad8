//! Tables on an elimination tree.
//!
//! A sweep pays for the widest cut along a path through the network. Networks that branch are wide
//! along any path and narrow along a tree, so here the links are joined in a tree's order instead.
//! A join pairs the rows of two tables, and may leave the lightest pairs undecided.

mod decomposition;
mod effects;
mod elimination;
mod input;
mod join;
mod leaf;
mod mass;
mod outages;
mod pass;
mod row;
mod table;
mod tables;
#[cfg(test)]
mod tests;

use netrel_bdd::{Budget, LimitError, Odds};
use netrel_graph::EdgeId;

use decomposition::{Child, Decomposition};
pub(crate) use effects::Effect;
use input::{Input, Role};
use join::Effort;
pub(crate) use join::Pruning;
use mass::{Dual, Mass};
pub(crate) use outages::Outage;
use pass::Pass;
use row::{Arcs, Encoding, Groups};
use table::{Boundary, mass_of};

use super::{
    double::Double,
    enclosure::Masses,
    problem::{Probabilities, Problem},
};

/// The most vertices that a bag can hold: one for each bit of a mask.
pub(crate) const WIDEST: usize = u64::BITS as usize;

/// A problem with its elimination tree.
pub(crate) struct Tree {
    input: Input,
    decomposition: Decomposition,
}

/// One of the ways to go over a tree, such as [`Tree::solve`].
pub(crate) type Passes = fn(&Tree, Pruning, &Budget) -> Result<Found, LimitError>;

/// What the passes over a tree found.
pub(crate) struct Found {
    /// With customers, those of one who is drawn by demand.
    pub(super) masses: Masses,
    /// Empty unless they were asked for. A component that no link depends on has none.
    pub(crate) effects: Vec<Effect>,
    /// That of each customer, if they were asked for.
    pub(crate) outages: Vec<Outage>,
    /// The pairs of rows that were joined, with a few more for each join.
    pub(crate) work: u64,
    /// Whether the limit on pairs or rows dropped more than the threshold did.
    pub(crate) was_capped: bool,
}

/// What a pass down looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sought {
    Nothing,
    Effects,
    Outages,
}

impl Tree {
    /// `None` if a bag would have more than `widest` vertices. Thresholds weigh each vertex's states by `weights`.
    pub(crate) fn new(
        problem: &Problem,
        weights: &Probabilities,
        widest: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitError> {
        Self::of_input(Input::new(problem, weights), widest, budget)
    }

    fn of_input(input: Input, widest: usize, budget: &Budget) -> Result<Option<Self>, LimitError> {
        Ok(Decomposition::new(&input, widest, budget)?
            .map(|decomposition| Self { input, decomposition }))
    }

    /// The most vertices in a bag, besides the source.
    pub(crate) fn width(&self) -> usize {
        self.decomposition.width
    }

    /// The problem's edges, in the order in which elimination first joins them.
    pub(crate) fn edge_order(&self) -> impl Iterator<Item = EdgeId> {
        self.decomposition.joins.iter().flat_map(|join| join.children).filter_map(|child| {
            match child {
                Child::Link(link) => self.input.links[link as usize].edge,
                Child::Join(_) | Child::Nothing => None,
            }
        })
    }

    /// Roughly the pairs of rows that an exact pass up joins. It is close for planar networks.
    pub(crate) fn forecast(&self) -> f64 {
        let directions = if self.input.is_directed() { 3.0 } else { 1.0 };
        let has_both =
            [Role::Relay, Role::Terminal].iter().all(|role| self.input.roles.contains(role));
        let marks = if has_both { 1.2 } else { 1.0 };
        let most_rows = |boundary: Boundary| {
            // The Catalan number of the vertices and the source.
            let growth = |w: u32| f64::from(4 * w + 2) / f64::from(w + 2) * directions * marks;
            (1..=boundary.vertices.count_ones()).map(growth).product::<f64>()
                * 1.25f64.powf(boundary.variables.count_ones().into())
        };
        let (mut rows, mut total) = (Vec::new(), 0.0);
        for join in &self.decomposition.joins {
            let [a, b] = join.children.map(|child| match child {
                Child::Join(index) => rows[index as usize],
                Child::Link(_) => 2.0,
                Child::Nothing => 1.0,
            });
            rows.push(f64::min(a * b, most_rows(join.boundary)));
            total += a * b;
        }
        total
    }

    /// One pass up.
    pub(crate) fn solve(&self, pruning: Pruning, budget: &Budget) -> Result<Found, LimitError> {
        self.run::<f64>(Sought::Nothing, pruning, budget)
    }

    /// One pass up and one down, for every component's effect too.
    ///
    /// No other algorithm finds the effects on customers. So those get twice the digits, and are
    /// accurate even where a subtraction gives them.
    pub(crate) fn effects(&self, pruning: Pruning, budget: &Budget) -> Result<Found, LimitError> {
        let run =
            if self.input.customers.is_empty() { Self::run::<f64> } else { Self::run::<Double> };
        run(self, Sought::Effects, pruning, budget)
    }

    /// One pass up and one down, for every customer's outage.
    pub(crate) fn outages(&self, pruning: Pruning, budget: &Budget) -> Result<Found, LimitError> {
        let Input { links, variables, .. } = &self.input;
        let has_rates = links.iter().any(|link| link.rate > 0.0)
            || variables.iter().any(|variable| variable.rate > 0.0);
        let run = if has_rates { Self::run::<Dual> } else { Self::run::<f64> };
        run(self, Sought::Outages, pruning, budget)
    }

    fn run<M: Mass>(
        &self,
        sought: Sought,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found, LimitError> {
        let run = if self.input.is_directed() {
            Self::run_as::<Arcs, M>
        } else {
            Self::run_as::<Groups, M>
        };
        run(self, sought, pruning, budget)
    }

    fn run_as<E: Encoding, M: Mass>(
        &self,
        sought: Sought,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found, LimitError> {
        let (input, tree) = (&self.input, &self.decomposition);
        let mut pass = Pass::<E, M>::new(input, tree, sought != Sought::Outages, pruning, budget);
        let root = pass.up(sought != Sought::Nothing)?;
        let (odds, undecided) = root.cases.first().map_or((Odds { p: 0.0, q: 0.0 }, 1.0), |case| {
            let working = mass_of(root.rows_of(case)) + case.served;
            (Odds { p: working.value(), q: case.failed.value() }, case.undecided)
        });
        // Nothing is subtracted and all long sums are compensated, so relative errors only add: at
        // most 14 roundings of half an epsilon for each join, and 2 for each variable. Drawing a
        // customer takes up to as many again.
        let steps = (8 * tree.joins.len() + 2 * input.variables.len()) as f64;
        let rounding = steps * f64::EPSILON * if input.customers.is_empty() { 1.0 } else { 2.0 };
        // The customers that are at a source have no tap, and are always supplied.
        let tapped =
            if input.customers.is_empty() { 1.0 } else { (root.demand / input.demand()).min(1.0) };
        let odds = Odds { p: 1.0 - tapped + tapped * odds.p, q: tapped * odds.q };
        let mut masses = Masses { odds, undecided: tapped * undecided, rounding };
        let (mut effects, mut outages) = (Vec::new(), Vec::new());
        match sought {
            Sought::Nothing => {}
            Sought::Effects => {
                effects = effects::effects(&mut pass, input, tree, rounding)?;
                for effect in &mut effects {
                    effect.scale(tapped);
                }
            }
            Sought::Outages => {
                outages = outages::outages(&mut pass, input, rounding)?;
                masses = outages::mean(&outages, input, rounding);
            }
        }
        let Effort { work, was_capped } = pass.effort;
        Ok(Found { masses, effects, outages, work, was_capped })
    }
}

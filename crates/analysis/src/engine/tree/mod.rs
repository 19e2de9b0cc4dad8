//! Tables on an elimination tree.
//!
//! A sweep pays for the widest cut along a path through the network. Networks that branch are wide
//! along any path and narrow along a tree, so here the links are joined in a tree's order instead.
//! A join pairs the rows of two tables, and may leave the lightest pairs undecided.

mod decomposition;
mod effects;
mod elimination;
mod gather;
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

use std::sync::Arc;

use netrel_bdd::{Budget, LimitError, Odds};
use netrel_graph::{Component, EdgeId, Probability};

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
    decomposition: Arc<Decomposition>,
}

/// One of the ways to go over a tree, such as [`Tree::solve`].
pub(crate) type Passes<T> = fn(&Tree, Pruning, &Budget) -> Result<Found<T>, LimitError>;

/// What the passes over a tree found.
pub(crate) struct Found<T> {
    /// With customers, those of one who is drawn by demand.
    pub(super) masses: Masses,
    /// What the pass down found, if there was one.
    pub(crate) output: T,
    /// The pairs of rows that were joined, with a few more for each join.
    pub(crate) work: u64,
    /// Whether the limit on pairs or rows dropped more than the threshold did.
    pub(crate) was_capped: bool,
}

/// What follows the pass up. It is implemented by the type of its result.
trait Output: Sized {
    /// Whether it passes down, and so needs the tables of the pass up.
    const PASSES_DOWN: bool = true;
    /// Whether the tables are for one customer who is drawn by demand, if there are customers.
    const DRAWS_CUSTOMER: bool = true;

    /// `masses` are those of the pass up. `tapped` is the share of the demand that is not at a source.
    fn of<E: Encoding, M: Mass>(
        pass: &mut Pass<'_, E, M>,
        tree: &Tree,
        masses: &mut Masses,
        tapped: f64,
    ) -> Result<Self, LimitError>;
}

impl Output for () {
    const PASSES_DOWN: bool = false;

    fn of<E: Encoding, M: Mass>(
        _: &mut Pass<'_, E, M>,
        _: &Tree,
        _: &mut Masses,
        _: f64,
    ) -> Result<(), LimitError> {
        Ok(())
    }
}

impl Output for Vec<Effect> {
    fn of<E: Encoding, M: Mass>(
        pass: &mut Pass<'_, E, M>,
        tree: &Tree,
        masses: &mut Masses,
        tapped: f64,
    ) -> Result<Self, LimitError> {
        let mut all = effects::effects(pass, &tree.input, &tree.decomposition, masses.rounding)?;
        for effect in &mut all {
            effect.scale(tapped);
        }
        Ok(all)
    }
}

impl Output for Vec<Outage> {
    const DRAWS_CUSTOMER: bool = false;

    fn of<E: Encoding, M: Mass>(
        pass: &mut Pass<'_, E, M>,
        tree: &Tree,
        masses: &mut Masses,
        _: f64,
    ) -> Result<Self, LimitError> {
        let all = outages::outages(pass, &tree.input, masses.rounding)?;
        *masses = outages::mean(&all, &tree.input, masses.rounding);
        Ok(all)
    }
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
            .map(|decomposition| Self { input, decomposition: Arc::new(decomposition) }))
    }

    /// The same tree with another chance and rate for each of the problem's components, and other
    /// `demands` for its customers. What was perfect has to stay so.
    pub(crate) fn with(
        &self,
        chance_and_rate: impl Fn(Component) -> (Probability, f64),
        demands: impl Iterator<Item = f64>,
    ) -> Self {
        let mut input = self.input.clone();
        for link in &mut input.links {
            let own = link.edge.map(|edge| chance_and_rate(edge.into()));
            (link.chance, link.rate) = own.unwrap_or((link.chance, link.rate));
        }
        for variable in &mut input.variables {
            let own = variable.vertex.map(|vertex| chance_and_rate(vertex.into()));
            (variable.chance, variable.rate) = own.unwrap_or((variable.chance, variable.rate));
        }
        input.customers.iter_mut().zip(demands).for_each(|(own, demand)| own.demand = demand);
        Self { input, decomposition: Arc::clone(&self.decomposition) }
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
    pub(crate) fn solve(&self, pruning: Pruning, budget: &Budget) -> Result<Found<()>, LimitError> {
        self.run::<f64, _>(pruning, budget)
    }

    /// One pass up and one down, for the effect of every component that some link depends on.
    ///
    /// A vertex's effect is a difference. With customers no other algorithm is at hand to give it
    /// exactly, so the passes then carry twice the digits.
    pub(crate) fn effects(
        &self,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found<Vec<Effect>>, LimitError> {
        let run = if self.input.customers.is_empty() {
            Self::run::<f64, _>
        } else {
            Self::run::<Double, _>
        };
        run(self, pruning, budget)
    }

    /// One pass up and one down, for every customer's outage.
    pub(crate) fn outages(
        &self,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found<Vec<Outage>>, LimitError> {
        let Input { links, variables, .. } = &self.input;
        let has_rates = links.iter().any(|link| link.rate > 0.0)
            || variables.iter().any(|variable| variable.rate > 0.0);
        let run = if has_rates { Self::run::<Dual, _> } else { Self::run::<f64, _> };
        run(self, pruning, budget)
    }

    fn run<M: Mass, T: Output>(
        &self,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found<T>, LimitError> {
        let run = if self.input.is_directed() {
            Self::run_as::<Arcs, M, T>
        } else {
            Self::run_as::<Groups, M, T>
        };
        run(self, pruning, budget)
    }

    fn run_as<E: Encoding, M: Mass, T: Output>(
        &self,
        pruning: Pruning,
        budget: &Budget,
    ) -> Result<Found<T>, LimitError> {
        let (input, tree) = (&self.input, &*self.decomposition);
        let mut pass = Pass::<E, M>::new(input, tree, T::DRAWS_CUSTOMER, pruning, budget);
        let root = pass.up(T::PASSES_DOWN)?;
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
        let output = T::of(&mut pass, self, &mut masses, tapped)?;
        let Effort { work, was_capped } = pass.effort;
        Ok(Found { masses, output, work, was_capped })
    }
}

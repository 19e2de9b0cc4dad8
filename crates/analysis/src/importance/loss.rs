//! How much each component matters to the expected loss of supply.

use netrel_bdd::Budget;
use netrel_graph::{Network, Probability, VertexId};

use super::{Importance, Lost};
use crate::{
    AnalysisError, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands},
        effects::Effects,
        enclosure::SMALLEST_ACCURATE,
        plan,
        problem::{Customer, Probabilities, Problem},
        rewriting::Rewriting,
        sum::Sum,
        switching::Switching,
    },
};

/// How much each component adds to the expected loss that [`supply`](crate::supply()) finds.
///
/// The [`Measures`](crate::Measures) take the expected loss for `U`. So the Birnbaum importance is
/// the demand that depends on a component, and the criticality is the share of the loss that would
/// go if it never failed. [`Importance::value`] and [`Importance::undecided`] are shares of the
/// total demand. The Birnbaum importance leaves switching out, and the criticality counts it.
///
/// All measures come from one pass up a tree and one down. They are exact if that is cheap.
/// Otherwise they are refined until the largest are within about ten times the
/// [tolerance](Options::tolerance), 1e-4 by default, or for a fixed effort of some seconds, which
/// [`max_states`](Options::max_states) replaces when it is set. Where failures are too common for
/// that, they are sampled until the largest criticality is within ten times the [precision](Options::precision).
///
/// ```
/// use netrel_analysis::{Options, supply_importance};
/// use netrel_graph::Network;
///
/// let mut feeder = Network::from_edges([("plant", "town"), ("town", "farm")])?;
/// feeder.fill_edge_probabilities("0.999".parse()?);
/// feeder.set_demand(feeder.find("town")?, 90.0)?;
/// feeder.set_demand(feeder.find("farm")?, 10.0)?;
/// let answer = supply_importance(&feeder, &[feeder.find("plant")?], &Options::new())?;
/// assert!((answer.edges()[0].birnbaum() - 99.99).abs() < 1e-9);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As `supply`, and if a limit is reached before there is any answer.
pub fn supply_importance(
    network: &Network,
    sources: &[VertexId],
    options: &Options,
) -> Result<Importance, AnalysisError> {
    let options = options.for_customers(SUPPLY_TOLERANCE);
    options.check(network)?;
    let network = &*options.asked_of(network, sources)?;
    let (budget, demands) = (options.start(), demands(network)?);
    let rewriting = Rewriting::fed_by(network, sources)?;
    let mut problem = rewriting.problem()?;
    let switching = Switching::new(network, sources, &demands, &budget)?;
    let customers =
        network.vertices().zip(demands).map(|((id, _), demand)| rewriting.customer(id, demand));
    Loss::new(&mut problem, customers, &options, &budget)?.importance(
        &rewriting,
        &problem.chances,
        &switching,
    )
}

/// The mean effects on the demand that is served, and the demand that has no route at all.
pub(super) struct Loss {
    pub(super) effects: Effects,
    pub(super) served: f64,
    pub(super) cut_off: f64,
    pub(super) can_fail: bool,
}

impl Loss {
    pub(super) fn new(
        problem: &mut Problem,
        customers: impl Iterator<Item = Customer>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        // No one component matters to a vertex that is cut off even while all work.
        let (joined, always) = (problem.supplied(|_| true), problem.supplied(Probability::is_one));
        let (inside, outside): (Vec<_>, Vec<_>) =
            customers.filter(|own| own.demand > 0.0).partition(|own| joined[own.vertex.index()]);
        let [served, cut_off] = [&inside, &outside]
            .map(|side| side.iter().map(|own| own.demand).collect::<Sum>().total());
        let can_fail = inside.iter().any(|own| !always[own.vertex.index()]);
        problem.customers = inside;
        let effects = if served > 0.0 {
            plan::effects(problem, options, budget)?
        } else {
            Effects::none(problem)
        };
        Ok(Self { effects, served, cut_off, can_fail })
    }

    pub(super) fn and(self, other: Self) -> Result<Self, AnalysisError> {
        let weights = [self.served, other.served];
        Ok(Self {
            effects: if other.served > 0.0 {
                self.effects.mixed(other.effects, weights)?
            } else {
                self.effects
            },
            served: self.served + other.served,
            cut_off: self.cut_off + other.cut_off,
            can_fail: self.can_fail || other.can_fail,
        })
    }

    pub(super) fn importance(
        self,
        rewriting: &Rewriting<'_>,
        chances: &Probabilities,
        switching: &Switching,
    ) -> Result<Importance, AnalysisError> {
        let Self { effects, served, cut_off, can_fail } = self;
        let underflow =
            can_fail && effects.undecided.is_none() && effects.value.q() < SMALLEST_ACCURATE;
        let mut answer = Importance::new(effects, chances);
        answer.resolution *= served;
        answer.underflow = underflow && cut_off == 0.0;
        answer.measures = answer.measures.map(|_, measures| {
            let mut measures = measures.scaled(served);
            measures.failing_if_up = cut_off + served * measures.failing_if_up;
            measures.lost = if answer.underflow { Lost::Both } else { Lost::Neither };
            measures
        });
        if cut_off > 0.0 {
            let share = Probability::from_ratio(served, cut_off)?;
            (answer.value, answer.undecided) =
                (answer.value.and(share), answer.undecided.map(|mass| mass * share.p()));
        }
        let added = switching.loss();
        if added > 0.0 {
            answer.value =
                Probability::from_q((answer.value.q() + added / (served + cut_off)).min(1.0))?;
        }
        if let Some((failing, _)) = &mut answer.sampled {
            *failing =
                failing.map(|own| ((served * own + cut_off + added) / (served + cut_off)).min(1.0));
        }
        answer.lifted(rewriting, switching)
    }
}

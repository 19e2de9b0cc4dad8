//! How much each component matters to the traffic that is lost.

use netrel_bdd::Budget;
use netrel_graph::{Network, VertexId};

use super::{Importance, loss::Loss};
use crate::{
    AnalysisError, Options, Protection, TrafficQuery,
    engine::{
        customers::SUPPLY_TOLERANCE,
        effects::Effects,
        parallel::map_all,
        rewriting::Rewriting,
        routing::{self, Failing, Listing},
        switching::Switching,
    },
};

/// The sources whose effects are held at once.
const BATCH: usize = 8;

/// How much each component adds to the expected loss that [`traffic`](crate::traffic) finds.
///
/// The measures are those of [`supply_importance`](crate::supply_importance), in the demands' unit: the
/// Birnbaum importance is the traffic that is lost while a component is down, and the criticality is the share of the loss
/// that would go if it never failed. Where it takes two failures to lose traffic, both are to blame, so shares
/// add up to more than 1. On fixed routes they are exact. With any route, each source is one such question.
///
/// # Errors
/// As `traffic`, and if a limit is reached before there is any answer.
pub fn traffic_importance(
    network: &Network,
    query: &TrafficQuery,
    options: &Options,
) -> Result<Importance, AnalysisError> {
    let options = options.for_customers(SUPPLY_TOLERANCE);
    let budget = options.start();
    let mut listing = query.list(network, &options, 0, &budget)?;
    let is_fixed = query.protection != Protection::AnyRoute;
    let routings = is_fixed.then(|| listing.route(query.protection, &budget)).transpose()?;
    let rewriting = Rewriting::fed_by(&listing.network, &listing.sites[..1])?;
    let problem = rewriting.problem()?;
    let mut loss =
        Loss { effects: Effects::none(&problem), served: 0.0, cut_off: 0.0, can_fail: false };
    if let Some(routings) = routings {
        let all = listing.demands.iter().zip(&routings).filter(|own| own.0.2 > 0.0);
        let (routed, apart): (Vec<_>, Vec<_>) = all.partition(|own| !own.1.routes.is_empty());
        [loss.served, loss.cut_off] =
            [&routed, &apart].map(|side| side.iter().map(|own| own.0.2).sum());
        let failing = routed.iter().map(|&(&(source, _, demand), routing)| {
            let failing = Failing::new(&rewriting, &problem, source, &routing.routes);
            loss.can_fail |= failing.can_fail();
            (failing, demand / loss.served)
        });
        if !routed.is_empty() {
            loss.effects = routing::effects(&problem, failing, &budget)?;
        }
    } else {
        for batch in listing.sources().chunks(BATCH) {
            let found = map_all(batch, &budget, |&(source, places)| {
                from_source(&listing, source, places, &options, &budget)
            })?;
            loss = found.into_iter().try_fold(loss, Loss::and)?;
        }
    }
    loss.importance(&rewriting, &problem.chances, &Switching::default())
}

fn from_source(
    listing: &Listing<'_>,
    source: VertexId,
    places: &[usize],
    options: &Options,
    budget: &Budget,
) -> Result<Loss, AnalysisError> {
    let rewriting = Rewriting::fed_by(&listing.network, &[source])?;
    let customers = places
        .iter()
        .map(|&own| rewriting.customer(listing.demands[own].1, listing.demands[own].2));
    Loss::new(&mut rewriting.problem()?, customers, options, budget)
}

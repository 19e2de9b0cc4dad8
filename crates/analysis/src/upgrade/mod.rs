//! Which investments help most: new links, renewals, devices and sources.

mod answer;
mod candidates;
mod choice;
mod objective;
mod proof;
mod query;
mod renewal;
mod scores;
mod search;
mod steps;
mod value;

use netrel_graph::Network;

pub use answer::{AddedLink, Change, Investment, Upgrade};
use candidates::Candidates;
use choice::Choice;
use objective::Objective;
pub use query::UpgradeQuery;
use query::{Aim, Allowance};
pub use renewal::Renewal;
use search::Search;
use steps::Steps;

use crate::{
    AnalysisError, Basis, Ended, Options,
    engine::{customers::customer_counts, plan::Job},
};

/// The search leaves one part in this many of the time limit for the figures of its plan.
const TIME_PARTS: u32 = 4;

/// The new links, renewals, devices and sources that lower the unreliability, or the expected loss, most.
///
/// One pass for each kind scores all its candidates, so only the few most promising are solved for.
/// The first scores give a plan at once. Candidates are then chosen one by one by their gain for their
/// cost, and improved by swaps. Last, all other choices are tried or ruled out, if that takes no more
/// than some seconds or the options ask for an [exact](Options::exact) answer.
/// [`Upgrade::is_proven_optimal`] says which it was. A limit gives the best plan so far, which is empty
/// if it came before the first scores. The search has three quarters of the time limit, and the
/// figures of its plan the rest.
///
/// The [tolerance](Options::tolerance) is for each choice that is not solved exactly. By default it
/// is 1e-6 for a connection and 1e-4 for supply. Where failures are too common for such bounds, all
/// choices are sampled on the same scenarios, and the plan's figures on fresh ones.
///
/// ```
/// use netrel_analysis::{Connection, Options, UpgradeQuery, upgrade};
/// use netrel_graph::Network;
///
/// let mut line = Network::from_edges([("a", "b"), ("b", "c"), ("c", "d")])?;
/// line.fill_edge_probabilities("0.99".parse()?);
/// let query = UpgradeQuery::for_connection(Connection::between(line.all_vertices())).any_pair("0.99".parse()?);
/// let answer = upgrade(&line, &query, &Options::new())?;
/// let link = &answer.added()[0];
/// assert_eq!([link.source(), link.target()], [line.find("a")?, line.find("d")?]);
/// assert!(answer.is_proven_optimal() && answer.after().high() < 6e-4);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As [`reliability`](crate::reliability()) or [`supply`](crate::supply()); if there are too few
/// candidates, or one lacks a probability, a cost or a time that is needed or a known end; or if an
/// exact answer does not fit the limits.
pub fn upgrade(
    network: &Network,
    query: &UpgradeQuery,
    options: &Options,
) -> Result<Upgrade, AnalysisError> {
    options.check(network)?;
    let (risks, mut network) = (
        network.risks().map(|(_, own)| own.probability()).collect::<Vec<_>>(),
        options.asked_of(network, query.aim.ends())?.into_owned(),
    );
    let is_about_supply = matches!(query.aim, Aim::Supply(_));
    if query.by_customers {
        weigh_by_customers(&mut network, is_about_supply)?;
    }
    let candidates = Candidates::new(&mut network, query)?;
    match query.allowance {
        Allowance::Count(count) if count == 0 || count > candidates.most() => {
            let expected =
                format!("a number from 1 to that of the candidates, {}", candidates.most());
            return Err(AnalysisError::invalid("the number to add", count, expected));
        }
        Allowance::Budget(budget) if !(budget.is_finite() && budget >= 0.0) => {
            return Err(AnalysisError::invalid("the budget", budget, "a finite number, 0 or more"));
        }
        _ => {}
    }
    let (budget, limits) = (options.start(), options.get_limits());
    let reserve =
        if options.exact { std::time::Duration::ZERO } else { limits.get_time() / TIME_PARTS };
    let searching = options.clone().limits(limits.clone().less_spent(reserve));
    let search_budget = searching.start();
    let objective = Objective::new(&network, &query.aim, &searching, &search_budget)?;
    let mut search =
        Search::new(objective, &candidates, Choice::none(&candidates, query.allowance));
    let ended = search.run(&mut Job::new(options, &search_budget))?;
    let Search { mut objective, best, .. } = search;
    (objective.budget, objective.options.limits) = (&budget, limits.clone());
    let steps = Steps::new(&mut objective, &best.taken)?;
    let ended = match steps.stop.clone().map_or(ended, Ended::Limit) {
        Ended::Limit(stop) if options.exact => return Err(stop.into()),
        Ended::Limit(stop) => Ended::Limit(stop),
        Ended::Met if !(objective.is_sharp && steps.are_all_solved) => Ended::Effort,
        Ended::Met if steps.values.iter().all(|own| own.basis() == Basis::Exact) => Ended::Exact,
        Ended::Met => Ended::Met,
        _ => Ended::Effort,
    };
    let mut answer = Upgrade::of(best.taken, &steps, network.edge_count(), !best.must_spend);
    let added =
        network.risks().filter(|(id, own)| risks.get(id.index()) != Some(&own.probability()));
    answer.new_risks = added.map(|(_, own)| (own.name().to_owned(), own.probability())).collect();
    answer.samples = objective.samples().filter(|_| {
        steps.values.iter().chain(&steps.gains).any(|own| own.basis() == Basis::Estimate)
    });
    (answer.total, answer.is_about_supply, answer.is_by_customers) =
        (objective.total, is_about_supply, query.by_customers);
    (answer.evaluations, answer.approach, answer.ended) =
        (objective.evaluations, objective.approach, ended);
    Ok(answer)
}

fn weigh_by_customers(network: &mut Network, is_about_supply: bool) -> Result<(), AnalysisError> {
    let counts = customer_counts(network)?.filter(|_| is_about_supply).ok_or(AnalysisError::Unsupported {
        what: "only a loss of supply can be weighted by customers, where the vertices have them",
        instead: "name no terminals, and give the vertices their `customers`",
    })?;
    Ok(network
        .all_vertices()
        .into_iter()
        .zip(counts)
        .try_for_each(|(id, count)| network.set_demand(id, count))?)
}

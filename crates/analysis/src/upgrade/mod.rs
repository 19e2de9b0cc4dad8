//! Which new links help most.

mod answer;
mod candidates;
mod objective;
mod query;
mod search;

use netrel_graph::Network;

pub use answer::{AddedLink, Upgrade};
use candidates::Candidates;
use objective::Objective;
use query::Allowance;
pub use query::UpgradeQuery;
use search::Search;

use crate::{AnalysisError, Options, engine::plan::Job};

/// The new links that lower the unreliability, or the expected loss, most.
///
/// One pass down a tree limits what every candidate can gain, so only the few most promising are
/// solved for. Links are first chosen one by one and improved by swaps. Then all other choices are
/// tried or ruled out, if that takes no more than some seconds or the options ask for an
/// [exact](Options::exact) answer. [`Upgrade::is_proven_optimal`] says which it was.
///
/// The [tolerance](Options::tolerance) is for each choice that is not solved exactly. By default it
/// is 1e-6 for a connection and 1e-4 for supply.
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
/// candidates, or one lacks a probability, a cost that is needed or a known end; or if a limit is
/// reached before there is any choice.
pub fn upgrade(
    network: &Network,
    query: &UpgradeQuery,
    options: &Options,
) -> Result<Upgrade, AnalysisError> {
    options.check(network)?;
    let mut network = options.asked_of(network, query.aim.ends())?.into_owned();
    let candidates = Candidates::new(&mut network, query)?;
    match query.allowance {
        Allowance::Links(count) if count == 0 || count > candidates.count() => {
            let expected =
                format!("a number from 1 to that of the candidates, {}", candidates.count());
            return Err(AnalysisError::invalid("the number of links to add", count, expected));
        }
        Allowance::Budget(budget) if !(budget.is_finite() && budget >= 0.0) => {
            return Err(AnalysisError::invalid("the budget", budget, "a finite number, 0 or more"));
        }
        _ => {}
    }
    let budget = options.start();
    let objective = Objective::new(&network, &query.aim, options, &budget);
    let search = Search::new(objective, &candidates, query.allowance)?;
    Ok(search.run(&mut Job::new(options, &budget))?.answering(query))
}

//! The unreliability between two sites, for many pairs at once.

mod answer;

use netrel_bdd::Budget;
use netrel_graph::{Network, VertexId};

pub use answer::{Pair, Pairs};

use crate::{
    AnalysisError, Approach, Ended, Figure, Interval, Options,
    engine::{
        enclosure::SMALLEST_ACCURATE,
        parallel::map_all,
        plan::{self, Paired},
        rewriting::Rewriting,
        routing::{Failing, Listing, Protection, Routing, TrafficQuery},
    },
};

const DEFAULT_TOLERANCE: f64 = 1e-6;

/// The two-terminal unreliability of every pair of `sites`.
///
/// Each site is the source of one pass up a tree and one down, which give all of its pairs, and the
/// sites are shared among the threads. The answer is exact if that is cheap. Otherwise each pair is
/// refined to the [tolerance](Options::tolerance), 1e-6 by default, or until a limit ends the work.
/// Where the bounds close too slowly, all pairs are sampled on the same scenarios, until each is known
/// to the [precision](Options::precision) of the worst.
/// It reads the same options as [`supply`](crate::supply()).
///
/// ```
/// use netrel_analysis::{Options, pairs};
/// use netrel_graph::Network;
///
/// let mut line = Network::from_edges([("a", "b"), ("b", "c")])?;
/// line.fill_edge_probabilities("0.9".parse()?);
/// let answer = pairs(&line, &line.all_vertices(), &Options::new())?;
/// let worst = answer.all()[answer.worst_first()[0].item()];
/// assert_eq!([worst.source(), worst.target()], [line.find("a")?, line.find("c")?]);
/// assert!((worst.unreliability() - 0.19).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no site, an id is not of this network, an edge has no probability, or an option is
/// out of range; or if a limit is reached before every pair has bounds.
pub fn pairs(
    network: &Network,
    sites: &[VertexId],
    options: &Options,
) -> Result<Pairs, AnalysisError> {
    traffic(network, &TrafficQuery::between(sites.iter().copied()), options)
}

/// The unreliability of each of some demands, on the routes that its [`Protection`] allows.
///
/// With any route it is found as by [`pairs`]. Fixed routes are chosen by length alone, and evaluated
/// with failing vertices, segments and shared risks. Their figures are always exact, and of the
/// options only the limits and [perfect terminals](Options::perfect_terminals) bear on them.
///
/// ```
/// use netrel_analysis::{Options, Protection, TrafficQuery, traffic};
/// use netrel_graph::{EdgeId, Network};
///
/// let mut ring = Network::from_edges([("a", "b"), ("b", "c"), ("c", "a")])?;
/// ring.fill_edge_probabilities("0.9".parse()?);
/// (0..3).try_for_each(|edge| ring.set_length_km(EdgeId::new(edge), 10.0))?;
/// let query = TrafficQuery::new([(ring.find("a")?, ring.find("b")?, 100.0)]);
/// let answer = traffic(&ring, &query.protection(Protection::OnePlusOne), &Options::new())?;
/// assert_eq!(answer.routings()[0].routes().map(<[_]>::len).collect::<Vec<_>>(), [1, 2]);
/// assert!((answer.expected_loss().value() - 1.9).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As `pairs`; if there is no demand, or one is negative; or if routes are fixed and an edge has no length.
pub fn traffic(
    network: &Network,
    query: &TrafficQuery,
    options: &Options,
) -> Result<Pairs, AnalysisError> {
    let options = options.for_customers(DEFAULT_TOLERANCE);
    let (budget, protection) = (options.start(), query.protection);
    let mut listing =
        query.list(network, &options, size_of::<Pair>() + size_of::<Figure>(), &budget)?;
    let (routings, paired) = if protection == Protection::AnyRoute {
        (Vec::new(), by_any_route(&listing, &options, &budget)?)
    } else {
        let routings = listing.route(protection, &budget)?;
        let paired = by_fixed_routes(&listing, &routings, &budget)?;
        (routings, paired)
    };
    let Paired { unreliabilities, underflow, samples, approach, ended } = paired;
    let all = listing.demands.iter().zip(listing.in_order(unreliabilities));
    let all =
        all.map(|(&(source, target, demand), figure)| Pair { source, target, demand, figure });
    Ok(Pairs { all: all.collect(), protection, routings, underflow, samples, approach, ended })
}

fn by_any_route(
    listing: &Listing<'_>,
    options: &Options,
    budget: &Budget,
) -> Result<Paired, AnalysisError> {
    let (Listing { network, demands, .. }, sources) = (listing, listing.sources());
    let problem = |index: usize| {
        let (source, places) = sources[index];
        let rewriting = Rewriting::fed_by(network, &[source])?;
        let mut problem = rewriting.problem()?.without_idle_risks();
        problem.customers =
            places.iter().map(|&own| rewriting.customer(demands[own].1, 1.0)).collect();
        Ok(problem)
    };
    let whole = || {
        let rewriting = Rewriting::between(network, &listing.sites)?;
        let all = sources.iter().flat_map(|own| own.1).map(|&own| demands[own]);
        let ends = all.map(|(source, target, _)| [source, target].map(|end| rewriting.image(end)));
        Ok((rewriting.problem()?.without_idle_risks(), ends.collect()))
    };
    plan::pairs([sources.len(), network.edge_count()], problem, whole, options, budget)
}

fn by_fixed_routes(
    listing: &Listing<'_>,
    routings: &[Routing],
    budget: &Budget,
) -> Result<Paired, AnalysisError> {
    let rewriting = Rewriting::between(&listing.network, &listing.sites)?;
    let problem = rewriting.problem()?;
    let bounds = |source, routing: &Routing| {
        if routing.routes.is_empty() {
            return Interval::from(1.0);
        }
        let failing = Failing::new(&rewriting, &problem, source, &routing.routes);
        match failing.value().q() {
            tiny if tiny < SMALLEST_ACCURATE && failing.can_fail() => {
                Interval::new(0.0, SMALLEST_ACCURATE)
            }
            value => value.into(),
        }
    };
    let found = map_all(&listing.sources(), budget, |&(source, places)| {
        budget
            .check()
            .map(|()| places.iter().map(|&own| bounds(source, &routings[own])).collect::<Vec<_>>())
    })?;
    Ok(Paired {
        underflow: found.iter().flatten().any(|own| own.low() < own.high()),
        unreliabilities: found
            .into_iter()
            .flatten()
            .map(|own| Figure::certified(own, true))
            .collect(),
        samples: None,
        approach: Approach::REDUCTION,
        ended: Ended::Exact,
    })
}

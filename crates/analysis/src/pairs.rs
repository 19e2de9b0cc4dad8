//! The unreliability between every two sites.

use netrel_bdd::LimitError;
use netrel_graph::{Network, VertexId};

use crate::{
    AnalysisError, Approach, Basis, Ended, Figure, Interval, Options, Ranked,
    engine::{
        plan::{self, Paired},
        problem::distinct_terminals,
        ranking::{ranked, ranking_keys},
        rewriting::Rewriting,
    },
};

const DEFAULT_TOLERANCE: f64 = 1e-6;

/// Two sites, and the chance that the first does not reach the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    source: VertexId,
    target: VertexId,
    figure: Figure,
}

impl Pair {
    /// The first site.
    pub fn source(&self) -> VertexId {
        self.source
    }

    /// The second site.
    pub fn target(&self) -> VertexId {
        self.target
    }

    /// The chance that a site is down or that they are apart: exact, an estimate, or else the middle
    /// of its bounds.
    pub fn unreliability(&self) -> f64 {
        self.figure.value()
    }

    /// Bounds that are certain to hold the unreliability.
    pub fn unreliability_bounds(&self) -> Interval {
        self.figure.bounds()
    }

    /// The unreliability with all that is known of it.
    pub fn unreliability_figure(&self) -> Figure {
        self.figure
    }
}

/// Every pair of some sites, as [`pairs`] finds them.
#[derive(Clone, Debug, PartialEq)]
pub struct Pairs {
    all: Vec<Pair>,
    underflow: bool,
    samples: Option<u64>,
    approach: Approach,
    ended: Ended,
}

impl Pairs {
    /// Each pair once, by the id of the first site and then of the second. If any edge is directed,
    /// the two orders of a pair are listed apart.
    pub fn all(&self) -> &[Pair] {
        &self.all
    }

    /// Places in [`all`](Self::all), the least reliable first. Those that cannot be told apart share a rank.
    pub fn worst_first(&self) -> Vec<Ranked<usize>> {
        ranked(0..self.all.len(), |place| ranking_keys(self.all[place].figure, 0.0))
    }

    /// Whether nothing was left out. Each unreliability is then accurate to 1e-9 of itself, unless
    /// it [underflowed](Self::underflowed).
    pub fn is_exact(&self) -> bool {
        self.ended == Ended::Exact
    }

    /// What the answer rests on. Some of its pairs may be known better.
    pub fn basis(&self) -> Basis {
        Basis::new(self.is_exact(), self.samples.is_some())
    }

    /// The scenarios behind an estimate.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// The smallest tolerance that every pair meets.
    pub fn relative_gap(&self) -> f64 {
        self.all.iter().map(|pair| pair.figure.bounds().relative_width()).fold(0.0, f64::max)
    }

    /// The limit that kept some pair's bounds from meeting the tolerance.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the answer was reached, for the site that took the widest tables.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    /// Whether some unreliability is above 0 but below 1e-300. Its bounds are then those.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }
}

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
    let options = options.for_customers(DEFAULT_TOLERANCE);
    options.check(network)?;
    let network = &*options.asked_of(network, sites)?;
    let (budget, mut sites) = (options.start(), distinct_terminals(network, sites)?);
    sites.sort_unstable();
    let (is_directed, mut memory) = (network.is_directed(), budget.lease());
    let count = sites.len() * (sites.len() - 1) / if is_directed { 1 } else { 2 };
    budget.report("listing pairs", 0, Some(count), 0)?;
    memory.resize(count.saturating_mul(size_of::<Pair>() + size_of::<Figure>()))?;
    let targets = |place: usize| {
        let before = &sites[..if is_directed { place } else { 0 }];
        before.iter().chain(&sites[place + 1..]).copied()
    };
    let problem = |place: usize| {
        let rewriting = Rewriting::fed_by(network, &sites[place..=place])?;
        let mut problem = rewriting.problem()?.without_idle_risks();
        problem.customers = targets(place).map(|vertex| rewriting.customer(vertex, 1.0)).collect();
        Ok(problem)
    };
    let all =
        || (0..sites.len()).flat_map(|place| targets(place).zip(std::iter::repeat(sites[place])));
    let whole = || {
        let rewriting = Rewriting::between(network, &sites)?;
        let ends = all().map(|(target, source)| [source, target].map(|end| rewriting.image(end)));
        Ok((rewriting.problem()?.without_idle_risks(), ends.collect()))
    };
    let Paired { unreliabilities, underflow, samples, approach, ended } =
        plan::pairs([sites.len(), network.edge_count()], problem, whole, &options, &budget)?;
    let all = all().zip(unreliabilities).map(|((target, source), figure)| Pair {
        source,
        target,
        figure,
    });
    Ok(Pairs { all: all.collect(), underflow, samples, approach, ended })
}

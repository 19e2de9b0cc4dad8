//! How often each question's 95% intervals hold the exact value, on easy and on hard networks.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::error::Error;

use netrel::{
    AnalysisError, Basis, Connection, EdgeId, Figure, HopQuery, Lifetime, Measure, Method, Mission,
    Network, Options, Probability, Threshold, VertexId, generate,
};

const SEEDS: u64 = 100;
const SAMPLES: u64 = 2048;
const FAILURES: [f64; 6] = [1e-3, 0.01, 0.1, 0.3, 0.5, 0.8];

/// The figures that a question gives, each where it is defined.
type Ask = fn(&Network, &Options) -> Result<Vec<Option<Figure>>, AnalysisError>;

const SOURCE: [VertexId; 1] = [VertexId::new(0)];
const QUESTIONS: [(&str, Ask); 10] = [
    ("`reliability`", |net, options| {
        Ok(vec![Some(netrel::reliability(net, &ends(net), options)?.unreliability_figure())])
    }),
    ("`reliability`, by sweeps of 16 states", |net, options| {
        let options = options.clone().method(Method::Sweep).max_states(16);
        Ok(vec![Some(netrel::reliability(net, &ends(net), &options)?.unreliability_figure())])
    }),
    ("`supply`, expected loss", |net, options| {
        Ok(vec![Some(netrel::supply(net, &SOURCE, options)?.expected_loss_figure())])
    }),
    ("`supply`, each vertex", |net, options| {
        Ok(netrel::supply(net, &SOURCE, options)?
            .vertices()
            .iter()
            .map(|own| Some(own.unreliability_figure()))
            .collect())
    }),
    ("`supply`, SAIFI", |net, options| {
        let indices = netrel::supply(net, &SOURCE, options)?.by_demand();
        Ok(vec![indices.and_then(|own| own.saifi_estimate().or(own.saifi().map(plain)))])
    }),
    ("`supply --importance`, each edge's criticality", |net, options| {
        let (answer, by) =
            (netrel::supply_importance(net, &SOURCE, options)?, Measure::Criticality);
        Ok(net
            .edges()
            .map(|(id, _)| answer.estimate(id, by).or(answer.get(id)?.get(by).map(plain)))
            .collect())
    }),
    ("`pairs`", |net, options| {
        Ok(vec![Some(netrel::pairs(net, &ends(net), options)?.all()[0].unreliability_figure())])
    }),
    ("`hops`, the mean", |net, options| {
        Ok(vec![
            netrel::hop_bounds(net, &HopQuery::k_of(1, SOURCE, ends(net)[1]), options)?
                .mean_figure(),
        ])
    }),
    ("`shortfall`, over 10% and 50%", |net, options| {
        let answer = netrel::shortfall(net, &SOURCE, &[0.1, 0.5].map(Threshold::Share), options)?;
        Ok(answer.points().iter().map(|own| Some(own.probability())).collect())
    }),
    ("`lifetime`, the mean", |net, options| {
        Ok(vec![Some(
            Mission::connected(Connection::between(ends(net))).life(net, &[], options)?.mttf(),
        )])
    }),
];

fn plain(value: f64) -> Figure {
    netrel::Interval::from(value).into()
}

fn ends(network: &Network) -> [VertexId; 2] {
    [0, network.vertex_count() - 1].map(VertexId::new)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut cases = Vec::new();
    for q in FAILURES {
        for (name, mut network) in [("grid", generate::grid(5, 5)?), ("bottleneck", bottleneck()?)]
        {
            network.fill_edge_probabilities(Probability::from_q(q)?);
            // The shapes run from early failures to wear.
            network.fill_edge_lifetimes(Lifetime::weibull(1.0, 0.4 + 4.0 * q)?);
            (0..network.edge_count())
                .try_for_each(|edge| network.set_failures_per_year(EdgeId::new(edge), 1.0))?;
            cases.push((format!("{name}, q = {q}"), network));
        }
    }
    println!("| Question | Intervals | Holding the truth | In the worst case |\n|---|---|---|---|");
    for (name, ask) in QUESTIONS {
        let counts = cases.iter().map(|(case, network)| Ok((count(network, ask)?, case)));
        let counts = counts.collect::<Result<Vec<_>, AnalysisError>>()?;
        let [given, held] =
            [0, 1].map(|column| counts.iter().map(|(own, _)| own[column]).sum::<f64>());
        let shares = counts
            .iter()
            .filter(|(own, _)| own[0] >= 20.0)
            .map(|(own, case)| (own[1] / own[0], case));
        let (worst, case) =
            shares.min_by(|a, b| a.0.total_cmp(&b.0)).ok_or("nothing was estimated")?;
        println!(
            "| {name} | {given} | {:.1}% | {:.0}%: {case} |",
            100.0 * held / given,
            100.0 * worst
        );
    }
    Ok(())
}

/// Two cliques of six that two edges join, far from the source. Nearly all of the demand lies beyond.
fn bottleneck() -> Result<Network, Box<dyn Error>> {
    let clique =
        |first: usize| (first..first + 6).flat_map(move |u| (first..u).map(move |v| (u, v)));
    let mut network =
        Network::from_indices(12, clique(0).chain(clique(6)).chain([(4, 6), (5, 7)]))?;
    (1..12).try_for_each(|own| {
        network.set_demand(VertexId::new(own), if own < 6 { 1.0 } else { 100.0 })
    })?;
    Ok(network)
}

/// The intervals that were given, and those of them that hold the truth.
fn count(network: &Network, ask: Ask) -> Result<[f64; 2], AnalysisError> {
    let (truths, mut counts) = (ask(network, &Options::new().exact(true))?, [0.0; 2]);
    for seed in 0..SEEDS {
        let found =
            ask(network, &Options::new().method(Method::Sample).samples(SAMPLES).seed(seed))?;
        for (figure, truth) in
            found.into_iter().zip(&truths).filter_map(|(figure, &truth)| figure.zip(truth))
        {
            if figure.basis() == Basis::Estimate {
                counts[0] += 1.0;
                counts[1] += f64::from(figure.interval().contains(truth.value()));
            }
        }
    }
    Ok(counts)
}

//! `netrel lifetime`.

use netrel::{
    AnalysisError, Interval, Lifetime, Network, Survival, VertexId,
    io::{Loaded, Topic},
};
use serde_json::{Value, json};

use crate::{
    connection::warn_if_apart,
    failure::{Failure, Result},
    input::show_notes,
    limits::LimitFlags,
    output::{self, Summary, Table, json, sheet::SheetFlags},
    question::{ProbabilityFlags, Source, TerminalFlags, note_filled},
    search::OrderFlags,
};

/// Reliability over time, and the mean time to failure, with no repair
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Lifetimes come from the file's failure rates or Weibull scales and shapes, and then from the flags.
Every component works at time 0; probabilities play no part.

Examples:
  netrel lifetime backbone.gml --all --edge-rate 1e-5 --at 720 --at 8760
  netrel lifetime pipes.csv -t plant -t town --edge-scale 40 --edge-shape 2.5 --json")]
pub(crate) struct Args {
    /// A time at which to give the reliability; repeat it for each
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    at: Vec<f64>,

    #[command(flatten)]
    lifetimes: LifetimeFlags,
    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    source: Source,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Lifetimes")]
struct LifetimeFlags {
    /// Failures per unit of time, for edges that have no lifetime in the file
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    edge_rate: Option<f64>,

    /// The scale of a Weibull lifetime, in place of --edge-rate
    #[arg(
        long,
        value_name = "T",
        allow_negative_numbers = true,
        conflicts_with = "edge_rate",
        requires = "edge_shape"
    )]
    edge_scale: Option<f64>,

    /// Its shape: below 1 for early failures, above 1 for wear
    #[arg(
        long,
        value_name = "K",
        allow_negative_numbers = true,
        conflicts_with = "edge_rate",
        requires = "edge_scale"
    )]
    edge_shape: Option<f64>,

    /// Failures per unit of time, for vertices that have no lifetime in the file [default: 0]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    vertex_rate: Option<f64>,

    /// The scale of a Weibull lifetime, in place of --vertex-rate
    #[arg(
        long,
        value_name = "T",
        allow_negative_numbers = true,
        conflicts_with = "vertex_rate",
        requires = "vertex_shape"
    )]
    vertex_scale: Option<f64>,

    /// Its shape
    #[arg(
        long,
        value_name = "K",
        allow_negative_numbers = true,
        conflicts_with = "vertex_rate",
        requires = "vertex_scale"
    )]
    vertex_shape: Option<f64>,
}

impl LifetimeFlags {
    fn fill(&self, network: &mut Network) -> Result {
        if let Some(lifetime) = chosen(self.edge_rate, self.edge_scale.zip(self.edge_shape))? {
            let filled = network.fill_edge_lifetimes(lifetime);
            note_filled(filled, network.edge_count(), "edges", "--edge-rate or --edge-scale");
        }
        if let Some(lifetime) = chosen(self.vertex_rate, self.vertex_scale.zip(self.vertex_shape))?
        {
            let filled = network.fill_vertex_lifetimes(lifetime);
            note_filled(
                filled,
                network.vertex_count(),
                "vertices",
                "--vertex-rate or --vertex-scale",
            );
        }
        Ok(())
    }
}

fn chosen(rate: Option<f64>, weibull: Option<(f64, f64)>) -> Result<Option<Lifetime>> {
    let weibull = weibull.map(|(scale, shape)| Lifetime::weibull(scale, shape));
    Ok(rate.map(Lifetime::exponential).or(weibull).transpose()?)
}

impl Args {
    pub(crate) fn run(self) -> Result {
        self.sheet.check(self.source.files(), self.source.output.json)?;
        let mut loaded = self.source.load()?;
        let terminals = self.terminals.find(self.source.names.within(loaded.network()))?;
        self.complete(&mut loaded, &terminals)?;
        let network = loaded.network();
        warn_if_apart(network, &[], &terminals);
        let options = self.order.apply(self.limits.start()?, self.source.names.within(network))?;
        let answer = netrel::lifetime(network, &terminals, &self.at, &options)
            .map_err(|error| locate(error, &loaded))?;
        if answer.underflowed() {
            output::warning("underflow: a probability is above 0 but below 1e-300");
        }
        let points = answer.points().iter().map(|(time, value)| {
            json!({ "time": time, "reliability": value.p(), "unreliability": value.q() })
        });
        if self.sheet.write(&["time", "reliability", "unreliability"], points.clone())? {
            return Ok(());
        }
        self.source.output.print(
            || {
                let figures = json!({
                    "mttf": json::number(answer.mttf()),
                    "underflow": answer.underflowed(),
                    "points": points.collect::<Value>(),
                    "network": json::network(&loaded),
                });
                json::merged([figures, json::course(answer.approach(), &netrel::Ended::Exact)])
            },
            || {
                summarise(
                    Summary::of(&loaded)
                        .columns(
                            "Lifetimes",
                            loaded.edge_lifetime_columns(),
                            loaded.vertex_lifetime_columns(),
                        )
                        .terminals(network, &terminals),
                    &answer,
                )
            },
        )
    }

    fn complete(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        show_notes(loaded.notes_on(Topic::Lifetimes));
        self.probabilities.fill(loaded, terminals)?;
        let network = loaded.network_mut();
        self.lifetimes.fill(network)?;
        for &terminal in terminals.iter().filter(|_| self.probabilities.perfect_terminals) {
            network.set_lifetime(terminal, Lifetime::exponential(0.0)?)?;
        }
        let of_edges = network.edges().filter_map(|(_, edge)| edge.probability());
        let of_vertices = network.vertices().filter_map(|(_, vertex)| vertex.probability());
        if of_edges.chain(of_vertices).any(|probability| !probability.is_one()) {
            output::note("probabilities play no part in lifetimes: everything works at time 0");
        }
        Ok(())
    }
}

fn locate(error: AnalysisError, loaded: &Loaded) -> Failure {
    let AnalysisError::MissingLifetime { edge, ends: [from, to], .. } = &error else {
        return error.into();
    };
    Failure::input(format!(
        "{}: the edge from `{from}` to `{to}` has no lifetime: give it a failure rate in the file, \
         or give --edge-rate, or --edge-scale with --edge-shape, for all such edges",
        loaded.location(*edge),
    ))
}

fn summarise(summary: Summary, answer: &Survival) -> Summary {
    let summary = match answer.mttf() {
        0.0 => summary.row("MTTF", "0 (the terminals are never connected)"),
        f64::INFINITY => summary.row("MTTF", "infinite (a route never fails)"),
        mttf => summary.row("MTTF", Interval::from(mttf)),
    };
    if answer.points().is_empty() {
        return summary;
    }
    let rows = answer.points().iter().map(|&(time, value)| {
        [time, value.p(), value.q()].map(|number| {
            if number == 0.0 && time > 0.0 && answer.underflowed() {
                "above 0 but below 1e-300".to_owned()
            } else {
                Interval::from(number).to_string()
            }
        })
    });
    summary.table(&Table::new(["Time", "Reliability", "Unreliability"], rows))
}

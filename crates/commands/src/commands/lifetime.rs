//! `netrel lifetime`.

use netrel::{
    AnalysisError, Assumptions, Connection, Interval, Life, Lifetime, Mission, Threshold, VertexId,
    io::{Loaded, Topic},
};
use serde_json::json;

use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result},
    host::Session,
    input::show_notes,
    limits::LimitFlags,
    message::{Message, say},
    output::{
        Summary, Table,
        sheet::{self, SheetFlags},
    },
    question::{DemandFlags, ProbabilityFlags, Source, apply},
    search::{AccuracyFlags, MethodFlag, OrderFlags, tolerance_help},
};

const COLUMNS: [&str; 8] = [
    "time",
    "reliability",
    "unreliability",
    "unreliability_low",
    "unreliability_high",
    "basis",
    "unreliability_interval_low",
    "unreliability_interval_high",
];

/// Reliability over time, and the mean time to failure, with no repair
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("the reliability at each time", "1e-4")),
    after_help = "\
Lifetimes come from the file's failure rates or Weibull scales and shapes, and then from the flags.
Every component works at time 0; probabilities play no part.

Examples:
  netrel lifetime backbone.gml --all --edge-rate 1e-5 --at 720 --at 8760
  netrel lifetime pipes.csv -t plant -t town --edge-scale 40 --edge-shape 2.5 --json
  netrel lifetime field.csv --source base --over 10% --vertex-rate 0.2 --edge-rate 0"
)]
pub(crate) struct Args {
    /// A time at which to give the reliability; repeat it for each
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    at: Vec<f64>,

    /// In place of terminals: the network lives until more than this demand, or a share such as 5%, is cut off
    #[arg(long, value_name = "X", allow_negative_numbers = true, conflicts_with_all = ["terminals", "all"])]
    over: Option<Threshold>,

    #[command(flatten)]
    lifetimes: LifetimeFlags,
    #[command(flatten)]
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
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

fn chosen(rate: Option<f64>, weibull: Option<(f64, f64)>) -> Result<Option<Lifetime>> {
    let weibull = weibull.map(|(scale, shape)| Lifetime::weibull(scale, shape));
    Ok(rate.map(Lifetime::exponential).or(weibull).transpose()?)
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        self.sheet.check(self.source.output.json)?;
        let mut loaded = if self.over.is_some() {
            self.demands.load(session, &self.source, true)?
        } else {
            self.source.load(session)?
        };
        let names = self.source.names(session, &loaded);
        let (mission, connection) = if let Some(threshold) = self.over {
            let sources = self.connection.sources.find(names)?;
            (Mission::supplying(sources.clone(), threshold), Connection::from_sources(sources, []))
        } else {
            let connection = self.connection.find(names)?;
            (Mission::connected(connection.clone()), connection)
        };
        self.complete(
            session,
            &mut loaded,
            if self.over.is_some() { connection.sources() } else { connection.terminals() },
        )?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start(session)?)));
        let options = self.order.apply(options, self.source.names(session, &loaded))?;
        let answer = mission
            .life(network, &self.at, &options)
            .map_err(|error| self.locate(error, &loaded))?;
        self.accuracy.warn_if_short(session, &answer);
        let rows = answer.points().iter().map(|&(time, [working, failing])| {
            let own = json!({ "time": time, "reliability": working.value(), "unreliability": failing.value() });
            sheet::merged([own, sheet::cells("unreliability", failing)])
        });
        if self.sheet.write(session, &COLUMNS, rows)? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            let summary = summary.columns(
                "Lifetimes",
                loaded.edge_lifetime_columns(),
                loaded.vertex_lifetime_columns(),
            );
            let summary = match self.over {
                Some(threshold) => summary
                    .sources(network, connection.sources())
                    .row("Lives until", format!("more than {threshold} is cut off at once")),
                None => summary.connection(network, &connection),
            };
            summarise(summary, &answer)
        })
    }

    fn complete(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result {
        show_notes(session, loaded, loaded.notes_on(Topic::Lifetimes));
        let own = &self.lifetimes;
        let assumptions = (self.probabilities.assumptions(terminals))
            .edge_lifetime(chosen(own.edge_rate, own.edge_scale.zip(own.edge_shape))?)
            .vertex_lifetime(chosen(own.vertex_rate, own.vertex_scale.zip(own.vertex_shape))?);
        apply(session, &assumptions, loaded, Assumptions::apply_partly)?;
        let network = loaded.network();
        let of_edges = network.edges().filter_map(|(_, edge)| edge.probability());
        let of_vertices = network.vertices().filter_map(|(_, vertex)| vertex.probability());
        if of_edges.chain(of_vertices).any(|probability| !probability.is_one()) {
            session.note("probabilities play no part in lifetimes: everything works at time 0");
        }
        Ok(())
    }

    fn locate(&self, error: AnalysisError, loaded: &Loaded) -> Failure {
        let AnalysisError::MissingLifetime { edge, ends: [from, to], .. } = &error else {
            return self.accuracy.explain(error);
        };
        let text = format!(
            "the edge from `{from}` to `{to}` has no lifetime: give it a failure rate, or assume one"
        );
        let flags = ["--edge-rate", "--edge-scale", "with", "--edge-shape"];
        Failure::input(say![Message::at(&loaded.location(*edge), true), text].settled_by(&flags))
    }
}

fn summarise(summary: Summary, answer: &Life) -> Summary {
    let summary = summary.estimated(answer.samples());
    let summary = match answer.mttf().value() {
        0.0 => summary.row("MTTF", "0 (it fails even while everything works)"),
        f64::INFINITY => summary.row("MTTF", "infinite (what never fails is enough)"),
        _ => summary.row("MTTF", answer.mttf()),
    };
    if answer.points().is_empty() {
        return summary;
    }
    let rows = answer.points().iter().map(|&(time, figures)| {
        let [working, failing] = figures.map(|own| {
            if own.value() == 0.0 && time > 0.0 && answer.underflowed() {
                "above 0 but below 1e-300".to_owned()
            } else {
                own.to_string()
            }
        });
        [Interval::from(time).to_string(), working, failing]
    });
    summary.table(&Table::new(["Time", "Reliability", "Unreliability"], rows))
}

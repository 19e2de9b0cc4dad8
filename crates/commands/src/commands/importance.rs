//! `netrel importance`.

use netrel::{
    AnalysisError, Cause, Component, Ended, HOURS_A_YEAR, Importance, Measure, Measures, Network,
    Ranked,
};
use serde_json::{Value, json};

use crate::{
    connection::ConnectionFlags,
    failure::{Failure, FailureKind, Result, remedy},
    host::Session,
    limits::LimitFlags,
    message::{Flag, say},
    output::{
        Isolation, Summary, Table, brief, count,
        layer::LayerFlags,
        rank, rounded,
        sheet::{self, COMPONENT_COLUMNS},
        ties_left_out,
    },
    question::{ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, OrderFlags, warn_of_underflow},
};

/// What [`record`] adds to a component's own columns.
pub(super) const MEASURE_COLUMNS: [&str; 5] =
    ["rank", "birnbaum", "criticality", "achievement_worth", "reduction_worth"];

/// What it adds after all other columns. The intervals are blank unless the measures are estimates.
pub(super) const INTERVAL_COLUMNS: [&str; 4] = [
    "birnbaum_interval_low",
    "birnbaum_interval_high",
    "criticality_interval_low",
    "criticality_interval_high",
];

/// Which edges and vertices matter most to the reliability
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Measures, with U the unreliability, and U0 and U1 its values with a component down and up:
  Birnbaum     U0 - U1, the chance that the component decides whether the network works
  Criticality  the share of the network's failures that repairing it would end
  Achievement  U0 / U, how many times likelier failure is while it is down
  Reduction    U / U1, how many times rarer failure would be if it were perfect

Examples:
  netrel importance backbone.gml --all --edge-p 0.99
  netrel importance links.csv -t Oslo -t Rome --by birnbaum --top 20
  netrel importance grid.m --all --edge-p 0.999 --max-states 20000 --json")]
pub(crate) struct Args {
    /// How many components the summary lists; --json and --csv have all of them
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// The measure that the summary ranks by
    #[arg(long, value_enum, value_name = "MEASURE", default_value_t = MeasureName::Criticality)]
    by: MeasureName,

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
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum MeasureName {
    Birnbaum,
    Criticality,
    AchievementWorth,
    ReductionWorth,
}

impl From<MeasureName> for Measure {
    fn from(name: MeasureName) -> Self {
        match name {
            MeasureName::Birnbaum => Self::Birnbaum,
            MeasureName::Criticality => Self::Criticality,
            MeasureName::AchievementWorth => Self::AchievementWorth,
            MeasureName::ReductionWorth => Self::ReductionWorth,
        }
    }
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let connection = self.connection.find(self.source.names(session, &loaded))?;
        self.probabilities.complete(session, &mut loaded, connection.terminals())?;
        let network = loaded.network();
        let options = self.order.apply(
            self.accuracy.apply(self.limits.start(session)?),
            self.source.names(session, &loaded),
        )?;
        let answer = connection
            .importance(network, &self.method.apply(options))
            .map_err(|error| self.accuracy.explain(error))?;
        warn_of_shortfall(session, &answer);
        let ranking = answer.ranking(self.by.into());
        let isolation = Isolation::new(network);
        let records = (ranking.iter()).map(|place| {
            sheet::merged([
                record(network, &answer, place),
                isolation.cells(place.item()),
                json!({ "basis": answer.basis().name() }),
            ])
        });
        let columns = [
            &COMPONENT_COLUMNS[..],
            &MEASURE_COLUMNS,
            isolation.columns(),
            &["basis"],
            &INTERVAL_COLUMNS,
        ]
        .concat();
        if self.layer.write(session, &loaded, &columns, records)? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            let summary = summarise(summary.connection(network, &connection), &answer);
            if !answer.is_supported() {
                return summary;
            }
            summary
                .table(&self.table(network, &answer, &ranking, &isolation))
                .line_if(ties_left_out(&ranking, self.top))
                .table_if(isolation.table(ranking.iter().take(self.top).map(Ranked::item)))
        })
    }

    fn table(
        &self,
        network: &Network,
        answer: &Importance,
        ranking: &[Ranked<Cause>],
        isolation: &Isolation<'_>,
    ) -> Table {
        let rows = ranking.iter().take(self.top).map(|place| {
            let cell = |measure| cell(answer, place.item(), measure);
            [
                rank(place),
                describe(network, place.item()),
                cell(Measure::Birnbaum),
                cell(Measure::Criticality),
                cell(Measure::AchievementWorth),
                cell(Measure::ReductionWorth),
                isolation.number(place.item()),
            ]
        });
        Table::new(
            ["Rank", "Component", "Birnbaum", "Criticality", "Achievement", "Reduction", "Segment"],
            rows,
        )
        .without_blank_columns()
    }
}

/// An edge goes by its number only if it has no id of its own.
pub(super) fn describe(network: &Network, cause: Cause) -> String {
    let name = network.describe(cause);
    let Cause::Component(component) = cause else { return name };
    match component {
        Component::Edge(edge) if network[edge].name().is_none() => format!("{component}: {name}"),
        // An id such as `branch 17` says what it is.
        Component::Edge(edge) if network[edge].name().is_some_and(|id| id.contains(' ')) => name,
        Component::Edge(edge) => format!("{} {name}", network[edge].kind().unwrap_or("edge")),
        Component::Vertex(vertex) => {
            format!("{} {name}", network[vertex].kind().unwrap_or("vertex"))
        }
    }
}

pub(super) fn cell(answer: &Importance, cause: Cause, measure: Measure) -> String {
    if let Some(figure) = answer.estimate(cause, measure) {
        return figure.to_string();
    }
    let value = answer.of(cause).and_then(|measures| measures.get(measure));
    value.map_or_else(|| "-".to_owned(), |value| rounded(answer.round(value)))
}

pub(super) fn record(network: &Network, answer: &Importance, place: &Ranked<Cause>) -> Value {
    let ends = [Measure::Birnbaum, Measure::Criticality].into_iter().flat_map(|measure| {
        let interval = answer.estimate(place.item(), measure).map(netrel::Figure::interval);
        [interval.map(netrel::Interval::low), interval.map(netrel::Interval::high)]
    });
    let intervals = INTERVAL_COLUMNS.into_iter().zip(ends).collect();
    sheet::merged([
        sheet::component(network, place.item()),
        json!({ "rank": place.rank() }),
        json!(answer.of(place.item())),
        intervals,
    ])
}

fn summarise(summary: Summary, answer: &Importance) -> Summary {
    if answer.samples().is_some() {
        let summary =
            summary.estimated(answer.samples()).row("Unreliability", answer.unreliability_figure());
        return summary
            .row("Measures", if answer.is_supported() { "estimates" } else { "not supported" });
    }
    let failing = rounded(answer.value().q());
    if let Some(mass) = answer.undecided() {
        let kind = if answer.is_supported() { "approximate" } else { "not supported" };
        return summary
            .row("Unreliability", format!("at least {failing}"))
            .row("Measures", format!("{kind}, with up to {mass:.2e} undecided"));
    }
    if !answer.underflowed() {
        return summary.row("Unreliability", failing).row("Measures", "exact");
    }
    let side = if answer.value().q() == 0.0 { "Unreliability" } else { "Reliability" };
    summary
        .row(side, "above 0 but below 1e-300")
        .row("Measures", "underflowed: 0 is anything below 1e-300, and - is unknown")
}

pub(super) fn warn_of_shortfall(session: &Session<'_>, answer: &Importance) {
    warn_of_underflow(session, answer);
    let verdict = match (answer.is_supported(), answer.samples()) {
        (true, Some(_)) => "the measures are rough estimates",
        (true, None) => "the measures are approximate",
        _ => "the measures are not supported, and their ranking may be noise",
    };
    let why = match (answer.ended(), answer.samples()) {
        (Ended::Precise | Ended::Drawn, Some(_)) if answer.is_supported() => return,
        (Ended::Limit(stop), _) => say![format!(", since {}", stop.limit()), remedy(stop.limit())],
        (_, Some(_)) => say![
            ": a lower ",
            Flag("--precision"),
            " or more ",
            Flag("--samples"),
            " sharpens them"
        ],
        (Ended::Met, _) => say!["; a lower ", Flag("--tolerance"), " keeps more"],
        (Ended::Effort, _) => say![
            "; a higher ",
            Flag("--max-states"),
            ", with the ",
            Flag("--memory"),
            " and ",
            Flag("--time-limit"),
            " for it, keeps more",
        ],
        (other, _) => say![format!(", since {other}")],
    };
    match (answer.samples(), answer.undecided()) {
        (Some(_), _) => session.warning(say![verdict, why]),
        (_, Some(mass)) => {
            session.warning(say![
                format!("{verdict}: states of probability up to {mass:.2e} were left out"),
                why
            ]);
        }
        _ => {}
    }
}

/// Adds the components that can fail, by the share of a loss that would go if they did not, and
/// returns those that it lists. `while_down` heads their Birnbaum importance.
pub(super) fn shares(
    summary: Summary,
    network: &Network,
    isolation: &Isolation<'_>,
    answer: &Importance,
    while_down: &str,
    top: usize,
) -> (Summary, Vec<Cause>) {
    let failing = |cause: Cause| answer.of(cause).map_or(0.0, Measures::failure_probability);
    let share = |cause: Cause| answer.of(cause)?.criticality().filter(|&share| share > 0.0);
    let mut ranking = answer.ranking(Measure::Criticality);
    ranking.retain(|place| share(place.item()).is_some());
    if !answer.is_supported() {
        return (
            summary.line_if(Some("\nNo ranking of the components is supported.".to_owned())),
            Vec::new(),
        );
    }
    if ranking.is_empty() {
        return (
            summary
                .line_if(Some("\nNo one component's failures cause any of the loss.".to_owned())),
            Vec::new(),
        );
    }
    let rows = ranking.iter().take(top).map(|place| {
        [
            rank(place),
            describe(network, place.item()),
            match answer.estimate(place.item(), Measure::Criticality) {
                Some(figure) => figure.scaled(100.0).to_string().replace(" (", "% ("),
                None => {
                    format!("{}%", brief(100.0 * answer.round(share(place.item()).unwrap_or(0.0))))
                }
            },
            cell(answer, place.item(), Measure::Birnbaum),
            brief(HOURS_A_YEAR * failing(place.item())),
            isolation.number(place.item()),
        ]
    });
    let table = Table::new(
        ["Rank", "Mend first", "Share of the loss", while_down, "Hours down a year", "Segment"],
        rows,
    )
    .without_blank_columns();
    let digits = answer.significant_digits();
    let caveat = match answer.samples() {
        Some(samples) => {
            format!("These are estimates from {samples} scenarios, with 95% intervals in brackets.")
        }
        None => {
            format!("The largest of these are good to about {}.", count(digits, "digit", "digits"))
        }
    };
    let summary = summary
        .table(&table)
        .line_if(ties_left_out(&ranking, top))
        .line_if((!answer.is_exact()).then_some(caveat));
    (summary, ranking.iter().take(top).map(Ranked::item).collect())
}

/// Measures with this many digits are better than the failure rates behind them, and get no warning.
const SURE_DIGITS: usize = 3;

/// What came of `--importance`. A limit costs only that, unless the caller insists on exact answers.
pub(super) fn as_second_question(
    session: &Session<'_>,
    outcome: Option<std::result::Result<Importance, AnalysisError>>,
    accuracy: &AccuracyFlags,
) -> Result<Option<Importance>> {
    let importance = match outcome.transpose().map_err(|error| accuracy.explain(error)) {
        Err(Failure { kind: FailureKind::Limit(_), message }) if !accuracy.exact => {
            session.warning(say!["the importance is left out: ", message]);
            None
        }
        outcome => {
            outcome.map_err(|failure| failure.or_else(say!["leave out ", Flag("--importance")]))?
        }
    };
    let is_short = |answer: &&Importance| {
        answer.significant_digits() < SURE_DIGITS || answer.stopped().is_some()
    };
    if let Some(answer) = importance.as_ref().filter(is_short) {
        warn_of_shortfall(session, answer);
    }
    Ok(importance)
}

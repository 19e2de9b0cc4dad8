//! `netrel importance`.

use netrel::{Cause, Component, Ended, Importance, Measure, Network, Ranked};
use serde_json::{Value, json};

use crate::{
    connection::ConnectionFlags,
    failure::{Result, remedy},
    limits::LimitFlags,
    output::{
        self, Isolation, Summary, Table, json, rank, rounded,
        sheet::{COMPONENT_COLUMNS, SheetFlags},
        ties_left_out,
    },
    question::{ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, OrderFlags},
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
    sheet: SheetFlags,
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
    pub(crate) fn run(self) -> Result {
        self.sheet.check(self.source.files(), self.source.output.json)?;
        let mut loaded = self.source.load()?;
        let connection = self.connection.find(self.source.names.within(loaded.network()))?;
        self.probabilities.complete(&mut loaded, connection.terminals())?;
        let network = loaded.network();
        let options = self
            .order
            .apply(self.accuracy.apply(self.limits.start()?), self.source.names.within(network))?;
        let answer = connection
            .importance(network, &self.method.apply(options))
            .map_err(|error| self.accuracy.explain(error))?;
        warn_of_shortfall(&answer);
        let ranking = answer.ranking(self.by.into());
        let isolation = Isolation::new(network);
        let records = (ranking.iter()).map(|place| {
            json::merged([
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
        if self.sheet.write(&columns, records)? {
            return Ok(());
        }
        self.source.output.print(
            || {
                json::merged([
                    to_json(network, &answer, &isolation),
                    isolation.to_json(),
                    json!({ "network": json::network(&loaded) }),
                ])
            },
            || {
                let summary =
                    summarise(Summary::of(&loaded).connection(network, &connection), &answer);
                if answer.is_supported() {
                    summary
                        .table(&self.table(network, &answer, &ranking, &isolation))
                        .line_if(ties_left_out(&ranking, self.top))
                        .table_if(isolation.table(ranking.iter().take(self.top).map(Ranked::item)))
                } else {
                    summary
                }
            },
        )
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
    let component = match cause {
        Cause::Component(component) => component,
        Cause::Risk(risk) => return format!("risk {}", network[risk].name()),
    };
    let name = network.describe(component);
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
    let measures = json::measures(answer, place.item());
    let ends = ["birnbaum_interval", "criticality_interval"]
        .into_iter()
        .flat_map(|key| [0, 1].map(|end| measures[key][end].clone()));
    let intervals = INTERVAL_COLUMNS.into_iter().zip(ends).collect();
    json::merged([
        json::component(network, place.item()),
        json!({ "rank": place.rank() }),
        measures,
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

pub(super) fn warn_of_shortfall(answer: &Importance) {
    if answer.underflowed() {
        output::warning(
            "underflow: the reliability or the unreliability is above 0 but below 1e-300",
        );
    }
    if answer.samples().is_some() {
        let verdict = if answer.is_supported() {
            "rough estimates"
        } else {
            "not supported, and their ranking may be noise"
        };
        match answer.ended() {
            Ended::Precise | Ended::Drawn if answer.is_supported() => {}
            Ended::Limit(stop) => output::warning(format!(
                "the measures are {verdict}, since {}{}",
                stop.limit(),
                remedy(stop.limit())
            )),
            _ => output::warning(format!(
                "the measures are {verdict}: a lower --precision or more --samples sharpens them"
            )),
        }
    } else if let Some(mass) = answer.undecided() {
        let verdict = if answer.is_supported() {
            "approximate"
        } else {
            "not supported, and their ranking may be noise"
        };
        let why = match answer.ended() {
            Ended::Limit(stop) => format!(", since {}{}", stop.limit(), remedy(stop.limit())),
            Ended::Met => "; a lower --tolerance keeps more".to_owned(),
            Ended::Effort => {
                "; a higher --max-states, with the --memory and --time-limit for it, keeps more"
                    .to_owned()
            }
            other => format!(", since {other}"),
        };
        output::warning(format!(
            "the measures are {verdict}: states of probability up to {mass:.2e} were left out{why}"
        ));
    }
}

fn to_json(network: &Network, answer: &Importance, isolation: &Isolation<'_>) -> Value {
    let entry = |id: Cause| {
        json::merged([json::ids(network, id), json::measures(answer, id), isolation.key(id)])
    };
    let edges = network.edges().map(|(id, _)| entry(id.into()));
    let vertices = network.vertices().map(|(id, _)| entry(id.into()));
    let failing = answer.unreliability_figure();
    let [p, q] = answer.samples().map_or([answer.value().p(), answer.value().q()], |_| {
        [1.0 - failing.value(), failing.value()]
    });
    let figures = json!({
        "underflow": answer.underflowed(),
        "reliability": p,
        "unreliability": q,
        "unreliability_bounds": json::interval(failing.bounds()),
    });
    json::merged([
        accuracy(answer),
        figures,
        json::list("edges", edges),
        json::list("vertices", vertices),
        json!({ "risks": json::risks(network, answer) }),
    ])
}

/// How far the measures can be trusted, and why.
pub(super) fn accuracy(answer: &Importance) -> Value {
    let own = json!({
        "supported": answer.is_supported(),
        "significant_digits": answer.significant_digits(),
        "undecided": answer.undecided().unwrap_or(0.0),
        "resolution": answer.resolution(),
    });
    let basis = json::basis(
        answer.basis(),
        answer.samples(),
        &[("unreliability", Some(answer.unreliability_figure().interval()))],
    );
    json::merged([own, basis, json::course(answer.approach(), answer.ended())])
}

//! `netrel importance`.

use netrel::{Component, Importance, Measure, Measures, Network};
use serde_json::{Value, json};

use crate::{
    failure::Result,
    limits::LimitFlags,
    output::{self, Summary, Table, json, rounded},
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::{AccuracyFlags, OrderFlags},
};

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
    /// How many components the summary lists; the JSON has all of them
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// The measure that the summary ranks by
    #[arg(long, value_enum, value_name = "MEASURE", default_value_t = MeasureName::Criticality)]
    by: MeasureName,

    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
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

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        let terminals = self.terminals.find(loaded.network())?;
        self.probabilities.complete(&mut loaded, &terminals)?;
        let network = loaded.network();
        let options = self.order.apply(self.accuracy.apply(self.limits.start()?), network)?;
        let answer = netrel::importance(network, &terminals, &options)?;
        warn_of_shortfall(&answer);
        self.source.output.print(
            || {
                json::merged([
                    to_json(network, &answer),
                    json!({ "approach": json::approach(answer.approach()), "network": json::network(&loaded) }),
                ])
            },
            || {
                let summary =
                    summarise(Summary::of(&loaded).terminals(network, &terminals), &answer);
                if answer.is_supported() {
                    summary.table(&self.ranking(network, &answer))
                } else {
                    summary
                }
            },
        )
    }

    fn ranking(&self, network: &Network, answer: &Importance) -> Table {
        let by = match self.by {
            MeasureName::Birnbaum => Measure::Birnbaum,
            MeasureName::Criticality => Measure::Criticality,
            MeasureName::AchievementWorth => Measure::AchievementWorth,
            MeasureName::ReductionWorth => Measure::ReductionWorth,
        };
        let cell = |value: Option<f64>| {
            value.map_or_else(|| "-".to_owned(), |value| rounded(answer.round(value)))
        };
        let rows = answer.ranked(by).into_iter().take(self.top).map(|(component, measures)| {
            [
                match component {
                    Component::Edge(edge) => format!("{component}: {}", network.describe(edge)),
                    Component::Vertex(vertex) => format!("vertex {}", network.describe(vertex)),
                },
                cell(Some(measures.birnbaum())),
                cell(measures.criticality()),
                cell(measures.achievement_worth()),
                cell(measures.reduction_worth()),
            ]
        });
        Table::new(["Component", "Birnbaum", "Criticality", "Achievement", "Reduction"], rows)
    }
}

fn summarise(summary: Summary, answer: &Importance) -> Summary {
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

fn warn_of_shortfall(answer: &Importance) {
    if answer.underflowed() {
        output::warning(
            "underflow: the reliability or the unreliability is above 0 but below 1e-300",
        );
    }
    if let Some(mass) = answer.undecided() {
        let verdict = if answer.is_supported() {
            "approximate"
        } else {
            "not supported, and their ranking may be noise"
        };
        output::warning(format!(
            "the measures are {verdict}: states of probability up to {mass:.2e} were left out; \
             a higher --max-states, with the --memory and --time-limit for it, keeps more"
        ));
    }
}

fn to_json(network: &Network, answer: &Importance) -> Value {
    let edges = network.edges().zip(answer.edges()).map(|((_, edge), &measures)| {
        let [source, target] = [edge.source(), edge.target()].map(|end| network[end].name());
        entry(json!({ "source": source, "target": target }), measures)
    });
    let vertices = network.vertices().zip(answer.vertices());
    let vertices =
        vertices.map(|((_, vertex), &measures)| entry(json!({ "id": vertex.name() }), measures));
    json!({
        "exact": answer.is_exact(),
        "supported": answer.is_supported(),
        "undecided": answer.undecided().unwrap_or(0.0),
        "underflow": answer.underflowed(),
        "reliability": answer.value().p(),
        "unreliability": answer.value().q(),
        "edges": edges.collect::<Value>(),
        "vertices": vertices.collect::<Value>(),
    })
}

fn entry(names: Value, measures: Measures) -> Value {
    let values = json!({
        "birnbaum": measures.birnbaum(),
        "criticality": json::number(measures.criticality()),
        "achievement_worth": json::number(measures.achievement_worth()),
        "reduction_worth": json::number(measures.reduction_worth()),
    });
    json::merged([names, values])
}

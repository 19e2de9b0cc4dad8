//! `netrel shortfall`.

use netrel::{Basis, HOURS_A_YEAR, Network, Shortfall, ShortfallPoint, Threshold, VertexId};
use serde_json::{Value, json};

use super::supply::{assumptions, weighting};
use crate::{
    connection::find_sources,
    failure::Result,
    limits::LimitFlags,
    output::{
        self, Summary, Table, brief, json, kind, known, rounded, sheet::SheetFlags, to_digits,
    },
    question::{DemandFlags, ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, tolerance_help},
};

const COLUMNS: [&str; 10] = [
    "loss",
    "share",
    "hours_per_year",
    "frequency",
    "probability",
    "probability_low",
    "probability_high",
    "basis",
    "probability_interval_low",
    "probability_interval_high",
];

/// How likely, and how often, more than some demand is cut off at once
///
/// That is a regulator's major outage, and a sensor designer's "k of n": at least 48 of 53 sensors
/// report unless more than 5 are cut off. Sources, demands, rates, risks and devices count as in `supply`.
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("each probability", "1e-4")),
    mut_arg("perfect_terminals", |arg| arg.help("Sources never fail, whatever the file and the flags say")),
    after_help = "\
Examples:
  netrel shortfall field.csv --source base --over 5
  netrel shortfall grid.m --edge-q 0.1 --over 1% --over 5%
  netrel shortfall town.inp --edge-failures-per-km-year 0.5 --edge-repair-time 24h --csv sizes.csv"
)]
pub(crate) struct Args {
    /// An amount of demand, or a share such as 5%; repeat it for each [default: round steps]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    over: Vec<Threshold>,

    /// A vertex that supplies the network; repeat it for each [default: the file's reservoirs, tanks or generators]
    #[arg(long = "source", value_name = "NAME", allow_negative_numbers = true)]
    sources: Vec<String>,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        self.sheet.check(self.source.files(), self.source.output.json)?;
        let mut loaded = self.demands.load(&self.source, true)?;
        let sources = find_sources(&self.sources, self.source.names.within(loaded.network()))?;
        self.probabilities.complete(&mut loaded, &sources)?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start()?)));
        let answer = netrel::shortfall(network, &sources, &self.over, &options)
            .map_err(|error| self.accuracy.explain(error))?;
        self.warn(&answer);
        let points = |more: fn(&ShortfallPoint, Basis) -> Value| {
            let (total, basis) = (answer.total_demand(), answer.basis());
            answer
                .points()
                .iter()
                .map(move |point| json::merged([record(point, total), more(point, basis)]))
        };
        if self
            .sheet
            .write(&COLUMNS, points(|point, _| json::cells("probability", point.probability())))?
        {
            return Ok(());
        }
        self.source.output.print(
            || {
                let figures = json!({
                    "points": points(|point, basis| json::figure("probability", point.probability(), basis)).collect::<Value>(),
                    "total_demand": answer.total_demand(),
                    "unreachable_demand": answer.unreachable_demand(),
                    "demand_unit": network.demand_unit(),
                    "sources": json::vertices(network, &sources),
                    "underflow": answer.underflowed(),
                    "network": json::network(&loaded),
                });
                let basis = json::basis(answer.basis(), answer.samples(), &[]);
                json::merged([figures, basis, json::course(answer.approach(), answer.ended())])
            },
            || summarise(Summary::of(&loaded), network, &sources, &answer),
        )
    }

    fn warn(&self, answer: &Shortfall) {
        if answer.unreachable_demand() > 0.0 {
            output::warning(format!(
                "no source can ever reach a demand of {}, which is part of every outage and usually \
                 means a missing link or source in the data",
                rounded(answer.unreachable_demand()),
            ));
        }
        if answer.underflowed() {
            output::warning("underflow: a probability is above 0 but below 1e-300");
        }
        // The largest of the round steps are seldom within reach, and their rows say so.
        if !self.over.is_empty() || answer.stopped().is_some() {
            self.accuracy.warn_if_short(answer.ended(), answer.basis(), answer.underflowed());
        }
    }
}

fn record(point: &ShortfallPoint, total: f64) -> Value {
    json!({
        "loss": point.loss(),
        "share": point.loss() / total,
        "probability": point.probability().value(),
        "hours_per_year": HOURS_A_YEAR * point.probability().value(),
        "frequency": point.frequency(),
    })
}

fn summarise(
    summary: Summary,
    network: &Network,
    sources: &[VertexId],
    answer: &Shortfall,
) -> Summary {
    let (unit, total) = (weighting(network).0, answer.total_demand());
    let rows = answer.points().iter().map(|point| {
        let often = |frequency: f64| match point.probability().basis() {
            Basis::Exact => brief(frequency),
            _ => format!("about {}", to_digits(frequency, 2)),
        };
        [
            rounded(point.loss()),
            if total > 0.0 {
                format!("{}%", brief(100.0 * point.loss() / total))
            } else {
                String::new()
            },
            point.probability().to_string(),
            known(point.probability(), HOURS_A_YEAR),
            point.frequency().map(often).unwrap_or_default(),
        ]
    });
    let over = format!("More than ({unit})").replace(" ()", "");
    let table = Table::new([&over, "Share", "Probability", "Hours a year", "Times a year"], rows);
    let instant = network.devices().any(|(.., device)| device.is_switched());
    let instant =
        instant.then(|| "switching is instant, so the real figures are higher".to_owned());
    let summary = summary
        .sources(network, sources)
        .row("Demand", format!("{} {unit}", rounded(total)).trim_end())
        .row("Outages", format!("cut off at once ({})", kind(answer.basis())))
        .estimated(answer.samples());
    let assumed = assumptions(network, sources).chain(instant);
    assumed
        .fold(summary, |summary, text| summary.row("Assumed", text))
        .table(&table.without_blank_columns())
}

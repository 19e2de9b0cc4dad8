//! `netrel shortfall`.

use netrel::{Basis, HOURS_A_YEAR, Network, Shortfall, Threshold};
use serde_json::json;

use super::supply::{assumptions, weighting};
use crate::{
    connection::SourceFlags,
    failure::Result,
    host::Session,
    limits::LimitFlags,
    output::{
        Summary, Table, brief, kind, known, rounded,
        sheet::{self, SheetFlags},
        to_digits,
    },
    question::{DemandFlags, ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, tolerance_help, warn_of_underflow},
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

    #[command(flatten)]
    sources: SourceFlags,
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
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        self.sheet.check(self.source.output.json)?;
        let mut loaded = self.demands.load(session, &self.source, true)?;
        let sources = self.sources.find(self.source.names(session, &loaded))?;
        self.probabilities.complete(session, &mut loaded, &sources)?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start(session)?)));
        let answer = netrel::shortfall(network, &sources, &self.over, &options)
            .map_err(|error| self.accuracy.explain(error))?;
        self.warn(session, &answer);
        let rows = answer.points().iter().map(|point| {
            let own = json!({
                "loss": point.loss(),
                "share": point.loss() / answer.total_demand(),
                "probability": point.probability().value(),
                "hours_per_year": HOURS_A_YEAR * point.probability().value(),
                "frequency": point.frequency(),
            });
            sheet::merged([own, sheet::cells("probability", point.probability())])
        });
        if self.sheet.write(session, &COLUMNS, rows)? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            summarise(session, summary, network, &answer)
        })
    }

    fn warn(&self, session: &Session<'_>, answer: &Shortfall) {
        if answer.unreachable_demand() > 0.0 {
            session.warning(format!(
                "no source can ever reach a demand of {}, which is part of every outage and usually \
                 means a missing link or source in the data",
                rounded(answer.unreachable_demand()),
            ));
        }
        // The largest of the round steps are seldom within reach, and their rows say so.
        if self.over.is_empty() && answer.stopped().is_none() {
            warn_of_underflow(session, answer);
        } else {
            self.accuracy.warn_if_short(session, answer);
        }
    }
}

fn summarise(
    session: &Session<'_>,
    summary: Summary,
    network: &Network,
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
    summary
        .sources(network, answer.sources())
        .row("Demand", format!("{} {unit}", rounded(total)).trim_end())
        .row("Outages", format!("cut off at once ({})", kind(answer.basis())))
        .estimated(answer.samples())
        .assumed(assumptions(session, network, answer.sources()).chain(instant))
        .table(&table.without_blank_columns())
}

//! `netrel pairs`.

use netrel::{HOURS_A_YEAR, Network, Pair, Pairs};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Result},
    host::Session,
    limits::LimitFlags,
    message::{Flag, say},
    output::{self, Summary, Table, known, layer::LayerFlags, rank, sheet, ties_left_out},
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::{AccuracyFlags, MethodFlag, tolerance_help},
};

const COLUMNS: [&str; 13] = [
    "rank",
    "source",
    "target",
    "source_label",
    "target_label",
    "availability",
    "hours_per_year",
    "unreliability",
    "unreliability_low",
    "unreliability_high",
    "basis",
    "unreliability_interval_low",
    "unreliability_interval_high",
];

/// The availability between every two sites, worst first
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("each pair", "1e-6")),
    mut_arg("terminals", |arg| arg.help("A site, by id or label; repeat it for each [default: every vertex]")),
    mut_arg("all", |arg| arg.hide(true)),
    mut_arg("perfect_terminals", |arg| arg.help("The sites never fail, even where they relay for another pair")),
    after_help = "\
Examples:
  netrel pairs backbone.gml --edge-failures-per-km-year 0.003 --edge-repair-time 12h
  netrel pairs links.csv -t Oslo -t Rome -t Lisbon --edge-p 0.999 --risk-q 1e-4 --csv pairs.csv"
)]
pub(crate) struct Args {
    /// How many pairs the summary lists; --json and --csv have all of them
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let sites = if self.terminals.are_given() {
            self.terminals.find(self.source.names(session, &loaded))?
        } else {
            loaded.network().all_vertices()
        };
        if sites.len() < 2 {
            return Err(Failure::input(say![
                "a pair takes two sites: name more with ",
                Flag("-t"),
                ", or none for all"
            ]));
        }
        self.probabilities.complete(session, &mut loaded, &sites)?;
        let network = loaded.network();
        let answer = netrel::pairs(
            network,
            &sites,
            &self.method.apply(self.accuracy.apply(self.limits.start(session)?)),
        );
        let answer = answer.map_err(|error| {
            self.accuracy.explain(error).or_else(say!["name fewer sites with ", Flag("-t")])
        })?;
        self.warn_of_shortfall(session, &answer);
        // Ranking waits until a row is asked for.
        let ranking = std::iter::once_with(|| answer.worst_first()).flatten();
        if self.layer.write(
            session,
            &loaded,
            &COLUMNS,
            ranking.map(|place| row(network, place.rank(), &answer.all()[place.item()])),
        )? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            self.summarise(summary, network, &answer)
        })
    }

    fn warn_of_shortfall(&self, session: &Session<'_>, answer: &Pairs) {
        let apart =
            answer.all().iter().filter(|pair| pair.unreliability_bounds().low() == 1.0).count();
        if apart > 0 {
            session.warning(format!("no route joins {}", output::count(apart, "pair", "pairs")));
        }
        self.accuracy.warn_if_short(session, answer);
    }

    fn summarise(&self, summary: Summary, network: &Network, answer: &Pairs) -> Summary {
        let ranking = answer.worst_first();
        let rows = ranking.iter().take(self.top).map(|place| {
            let pair = &answer.all()[place.item()];
            let [from, to] = [pair.source(), pair.target()].map(|end| network.describe(end));
            [
                rank(place),
                from,
                to,
                known(pair.unreliability_figure(), HOURS_A_YEAR),
                known(pair.unreliability_figure(), 1.0),
            ]
        });
        let kind = output::kind(answer.basis());
        summary
            .row("Pairs", format!("{} ({kind})", answer.all().len()))
            .estimated(answer.samples())
            .table(&Table::new(["Rank", "From", "To", "Hours apart a year", "Unreliability"], rows))
            .line_if(ties_left_out(&ranking, self.top))
    }
}

fn row(network: &Network, rank: usize, pair: &Pair) -> Value {
    let (source, target) = (&network[pair.source()], &network[pair.target()]);
    let own = json!({
        "rank": rank,
        "source": source.name(),
        "target": target.name(),
        "source_label": source.label(),
        "target_label": target.label(),
        "availability": 1.0 - pair.unreliability(),
        "hours_per_year": HOURS_A_YEAR * pair.unreliability(),
        "unreliability": pair.unreliability(),
    });
    sheet::merged([own, sheet::cells("unreliability", pair.unreliability_figure())])
}

//! `netrel hops`.

use netrel::{Assumptions, Basis, Connection, HopBounds, HopQuery, VertexId};
use serde_json::{Value, json};

use crate::{
    connection::warn_if_apart,
    failure::{Failure, Result},
    host::Session,
    input::parse_amount,
    limits::LimitFlags,
    message::{Flag, say},
    names::Names,
    output::{
        Summary, Table,
        sheet::{self, SheetFlags},
        vertex_names,
    },
    question::{ProbabilityFlags, Source, locate},
    search::{AccuracyFlags, MethodFlag, tolerance_help},
};

/// Longer distributions are cut short in the summary.
const LISTED_LENGTHS: usize = 12;
const COLUMNS: [&str; 12] = [
    "hops",
    "probability",
    "within",
    "probability_high",
    "within_high",
    "basis",
    "probability_low",
    "probability_interval_low",
    "probability_interval_high",
    "within_low",
    "within_interval_low",
    "within_interval_high",
];

/// How many hops it takes for k sources to reach a target
///
/// A state's length is the k-th smallest of the sources' distances to the nearest target.
/// With several groups it is the largest of theirs.
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("the expected hops", "1e-9")),
    mut_arg("max_states", |arg| arg.hide(true)),
    after_help = "\
Examples:
  netrel hops backbone.gml --source Oslo --target Rome --edge-p 0.99 --within 7
  netrel hops backbone.gml --source Oslo --target Rome --edge-p 0.99 --max-hops 9
  netrel hops field.csv --target base --source s1 --source s2 --source s3 -k 2
  netrel hops field.csv --target base --target relay --group 2:s1,s2,s3 --group 1:t1,t2
  netrel hops field.csv --outwards --source base --target s1 --target s2 -k 2")]
pub(crate) struct Args {
    /// Where messages go; with several, any of them will do
    #[arg(long = "target", value_name = "NAME", allow_negative_numbers = true)]
    targets: Vec<String>,

    /// Where messages come from; repeat it for each
    #[arg(long = "source", value_name = "NAME", allow_negative_numbers = true)]
    sources: Vec<String>,

    /// How many of the sources must get through [default: 1]
    #[arg(short, value_name = "K")]
    k: Option<usize>,

    /// A further group of sources, of which K must get through; repeat it for each
    #[arg(long = "group", value_name = "K:NAME,...", value_parser = parse_group)]
    groups: Vec<(usize, Vec<String>)>,

    /// The mirror image: any source must reach k of the targets, and groups are of targets
    #[arg(long)]
    outwards: bool,

    /// Also give the chance of arriving within D hops
    #[arg(long, value_name = "D")]
    within: Option<usize>,

    /// Count routes of more than D hops as not arriving; a tight cap is much faster
    ///
    /// The reliability and the expected hops are then those of arriving within D hops.
    #[arg(long, value_name = "D")]
    max_hops: Option<usize>,

    /// Count each edge as its length in km times this, rounded to a whole number of at least 1.
    /// Light in fibre takes 5 microseconds a km
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = parse_amount)]
    delay_per_km: Option<f64>,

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
}

fn parse_group(text: &str) -> std::result::Result<(usize, Vec<String>), &'static str> {
    let group = text.split_once(':').and_then(|(k, names)| {
        Some((k.parse().ok()?, names.split(',').map(str::to_owned).collect()))
    });
    group.ok_or("give k and then the names, such as 2:s1,s2,s3")
}

/// The side of which any one will do, and the groups on the other side with their k.
struct Sides {
    any: Vec<VertexId>,
    groups: Vec<(usize, Vec<VertexId>)>,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        if let Some((within, cap)) = self.within.zip(self.max_hops)
            && within > cap
        {
            return Err(Failure::input(say![
                Flag("--within"),
                format!(" {within} is beyond "),
                Flag("--max-hops"),
                format!(" {cap}; lower the one or raise the other"),
            ]));
        }
        self.sheet.check(self.source.output.json)?;
        let mut loaded = self.source.load(session)?;
        let Sides { any, groups } = self.sides(self.source.names(session, &loaded))?;
        let terminals: Vec<_> =
            groups.iter().flat_map(|(_, group)| group).chain(&any).copied().collect();
        if self.delay_per_km.is_some() {
            self.probabilities.show_length_notes(session, &loaded);
        }
        self.probabilities.complete(session, &mut loaded, &terminals)?;
        let network = loaded.network();
        let query = if self.outwards {
            HopQuery::from_any(any.clone())
        } else {
            HopQuery::to_any(any.clone())
        };
        let query = groups.iter().fold(query, |query, (k, group)| query.group(*k, group.clone()));
        let query = self.max_hops.into_iter().fold(query, HopQuery::max_hops);
        let delays = self.delay_per_km.map(|rate| Assumptions::delays(network, rate)).transpose();
        let query = delays
            .map_err(|error| locate(&error, &loaded, None))?
            .into_iter()
            .fold(query, HopQuery::delays);
        let options = self.method.apply(self.accuracy.apply(self.limits.start(session)?));
        let answer = netrel::hop_bounds(network, &query, &options).map_err(|error| {
            let advice =
                if self.max_hops.is_some() { "lower " } else { "count only short routes with " };
            Failure::from(error).or_else(say![advice, Flag("--max-hops")])
        })?;
        if answer.reliability_bounds().high() == 0.0 {
            let members: Vec<_> = groups.iter().flat_map(|(_, group)| group).copied().collect();
            let [sources, targets] =
                if self.outwards { [&any, &members] } else { [&members, &any] };
            warn_if_apart(
                session,
                network,
                &Connection::from_sources(sources.clone(), targets.clone()),
            );
        }
        self.accuracy.warn_if_short(session, &answer);
        if self.sheet.write(session, &COLUMNS, records(&answer))? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network).within(self.within), |summary| {
            let [any_label, group_label] =
                if self.outwards { ["From", "To"] } else { ["To", "From"] };
            let summary = groups.iter().fold(summary, |summary, (k, group)| {
                let quorum = if group.len() > 1 { format!("{k} of ") } else { String::new() };
                summary.row(group_label, quorum + &vertex_names(network, group))
            });
            self.summarise(session, summary.row(any_label, vertex_names(network, &any)), &answer)
        })
    }

    fn sides(&self, lookup: Names<'_>) -> Result<Sides> {
        let further = [&self.groups, lookup.session.host.groups()].concat();
        let (any, group) = if self.outwards {
            (&self.sources, &self.targets)
        } else {
            (&self.targets, &self.sources)
        };
        if any.is_empty() || group.is_empty() && further.is_empty() {
            return Err(Failure::input(say![
                "name a vertex or more with ",
                Flag("--source"),
                ", and with ",
                Flag("--target")
            ]));
        }
        if group.is_empty() && self.k.is_some() {
            return Err(Failure::input(say![
                Flag("-k"),
                " applies to ",
                Flag(if self.outwards { "--target" } else { "--source" }),
                ", and none is given; leave it out, as each of the groups has its own k",
            ]));
        }
        let mut groups = Vec::new();
        if !group.is_empty() {
            groups.push((self.k.unwrap_or(1), lookup.find(group)?));
        }
        for (k, names) in &further {
            groups.push((*k, lookup.find(names)?));
        }
        Ok(Sides { any: lookup.find(any)?, groups })
    }

    fn summarise(&self, session: &Session<'_>, summary: Summary, answer: &HopBounds) -> Summary {
        let (lengths, is_exact) = (answer.distribution_figures(), answer.exact().is_some());
        let mean = match answer.mean_figure() {
            None => "undefined".to_owned(),
            Some(mean) if is_exact => format!("{:.6}", mean.value()),
            Some(mean) if mean.basis() == Basis::Estimate => {
                format!("{mean}, and certainly {}", mean.bounds())
            }
            Some(mean) => format!("{mean} (certified bounds)"),
        };
        let longest = lengths.last().filter(|_| lengths.len() > LISTED_LENGTHS);
        let summary = summary
            .row_if(
                "Hops",
                self.delay_per_km.map(|rate| format!("each edge counts as {rate} for each km")),
            )
            .row_if(
                "Max hops",
                self.max_hops.map(|cap| {
                    format!("{cap}; every figure below counts a longer route as not arriving")
                }),
            )
            .estimated(answer.samples())
            .row("Reliability", answer.reliability_figure())
            .row("Unreliability", answer.unreliability_figure())
            .row("Expected hops", mean)
            .row_if(
                "Within",
                self.within.map(|hops| {
                    format!("{hops} hops with probability {}", answer.within_figure(hops))
                }),
            )
            .row_if(
                if is_exact { "Longest" } else { "Longest seen" },
                longest.map(|(hops, _)| {
                    session.text(&say![
                        format!("{hops} hops; "),
                        Flag("--json"),
                        " lists every length"
                    ])
                }),
            );
        let rows = lengths.iter().take(LISTED_LENGTHS).map(|&(hops, mass)| {
            [hops.to_string(), mass.to_string(), answer.within_figure(hops).to_string()]
        });
        if lengths.is_empty() {
            summary
        } else {
            summary.table(&Table::new(["Hops", "Probability", "At most so many"], rows))
        }
    }
}

fn records(answer: &HopBounds) -> impl Iterator<Item = Value> {
    answer.distribution_figures().into_iter().map(|(hops, mass)| {
        let within = answer.within_figure(hops);
        let own = json!({ "hops": hops, "probability": mass.estimate_or_least(), "within": within.estimate_or_least() });
        sheet::merged([own, sheet::cells("within", within), sheet::cells("probability", mass)])
    })
}

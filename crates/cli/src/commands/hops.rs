//! `netrel hops`.

use netrel::{AnalysisError, HopQuery, Hops, Interval, Limit, Network, VertexId};
use serde_json::{Map, json};

use crate::{
    connection::warn_if_apart,
    failure::{Failure, Result},
    limits::LimitFlags,
    output::{self, Summary, Table, json, sheet::SheetFlags, vertex_names},
    question::{ProbabilityFlags, Source},
};

/// Longer distributions are cut short in the summary.
const LISTED_LENGTHS: usize = 12;

/// How many hops it takes for k sources to reach a target
///
/// A state's length is the k-th smallest of the sources' distances to the nearest target.
/// With several groups it is the largest of theirs.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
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
    /// The reliability and the expected hops are then those of arriving within D hops, exactly.
    #[arg(long, value_name = "D")]
    max_hops: Option<usize>,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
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
    pub(crate) fn run(self) -> Result {
        if let Some((within, cap)) = self.within.zip(self.max_hops)
            && within > cap
        {
            return Err(Failure::input(format!(
                "--within {within} is beyond --max-hops {cap}; lower the one or raise the other"
            )));
        }
        self.sheet.check(&self.source.file, self.source.output.json)?;
        let mut loaded = self.source.load()?;
        let Sides { any, groups } = self.sides(loaded.network())?;
        let terminals: Vec<_> =
            groups.iter().flat_map(|(_, group)| group).chain(&any).copied().collect();
        self.probabilities.complete(&mut loaded, &terminals)?;
        let network = loaded.network();
        let query = if self.outwards {
            HopQuery::from_any(any.clone())
        } else {
            HopQuery::to_any(any.clone())
        };
        let query = groups.iter().fold(query, |query, (k, group)| query.group(*k, group.clone()));
        let query = self.max_hops.into_iter().fold(query, HopQuery::max_hops);
        let answer = netrel::hops(network, &query, &self.limits.start()?)
            .map_err(|error| self.explain(error))?;
        if answer.value().p() == 0.0 && !answer.underflowed() {
            let members: Vec<_> = groups.iter().flat_map(|(_, group)| group).copied().collect();
            let [sources, targets] =
                if self.outwards { [&any, &members] } else { [&members, &any] };
            warn_if_apart(network, sources, targets);
        }
        if answer.underflowed() {
            output::warning("underflow: a probability is above 0 but below 1e-300");
        }
        let records = answer.distribution().iter().map(|&(hops, mass)| {
            json!({ "hops": hops, "probability": mass, "within": answer.within(hops) })
        });
        if self.sheet.write(&["hops", "probability", "within"], records)? {
            return Ok(());
        }
        self.source.output.print(
            || {
                let distribution = answer
                    .distribution()
                    .iter()
                    .map(|&(hops, mass)| (hops.to_string(), mass.into()));
                json!({
                    "reliability": answer.value().p(),
                    "unreliability": answer.value().q(),
                    "expected_hops": answer.mean(),
                    "distribution": distribution.collect::<Map<_, _>>(),
                    "max_hops": self.max_hops,
                    "within": self.within.map(|hops| answer.within(hops)),
                    "underflow": answer.underflowed(),
                    "network": json::network(&loaded),
                })
            },
            || {
                let [any_label, group_label] =
                    if self.outwards { ["From", "To"] } else { ["To", "From"] };
                let summary = groups.iter().fold(Summary::of(&loaded), |summary, (k, group)| {
                    let quorum = if group.len() > 1 { format!("{k} of ") } else { String::new() };
                    summary.row(group_label, quorum + &vertex_names(network, group))
                });
                self.summarise(summary.row(any_label, vertex_names(network, &any)), &answer)
            },
        )
    }

    /// Adds the cap to the ways past a limit.
    fn explain(&self, error: AnalysisError) -> Failure {
        let too_dear = matches!(&error, AnalysisError::Limit(stop) if matches!(stop.limit(), Limit::Memory(_) | Limit::Time(_)));
        let offer = match self.max_hops {
            Some(_) => "lower --max-hops",
            None => "count only short routes with --max-hops",
        };
        match error.into() {
            Failure::Limit(message) if too_dear => Failure::Limit(format!("{message}, or {offer}")),
            failure => failure,
        }
    }

    fn sides(&self, network: &Network) -> Result<Sides> {
        let (any, group) = if self.outwards {
            (&self.sources, &self.targets)
        } else {
            (&self.targets, &self.sources)
        };
        if any.is_empty() || group.is_empty() && self.groups.is_empty() {
            return Err(Failure::input("name at least one --source and one --target"));
        }
        if group.is_empty() && self.k.is_some() {
            let flag = if self.outwards { "--target" } else { "--source" };
            return Err(Failure::input(format!(
                "-k applies to {flag}, and none is given; leave it out, as each --group has its own k"
            )));
        }
        let (lookup, mut groups) = (self.source.names.within(network), Vec::new());
        if !group.is_empty() {
            groups.push((self.k.unwrap_or(1), lookup.find(group)?));
        }
        for (k, names) in &self.groups {
            groups.push((*k, lookup.find(names)?));
        }
        Ok(Sides { any: lookup.find(any)?, groups })
    }

    fn summarise(&self, summary: Summary, answer: &Hops) -> Summary {
        let shown = |value: f64| Interval::from(value).to_string();
        let lengths = answer.distribution();
        let summary = summary
            .row_if(
                "Max hops",
                self.max_hops.map(|cap| {
                    format!("{cap}; every figure below counts a longer route as not arriving")
                }),
            )
            .row("Reliability", shown(answer.value().p()))
            .row("Unreliability", shown(answer.value().q()))
            .row(
                "Expected hops",
                answer.mean().map_or_else(|| "undefined".to_owned(), |mean| format!("{mean:.6}")),
            )
            .row_if(
                "Within",
                self.within.map(|hops| {
                    format!("{hops} hops with probability {}", shown(answer.within(hops)))
                }),
            )
            .row_if(
                "Longest",
                lengths
                    .last()
                    .filter(|_| lengths.len() > LISTED_LENGTHS)
                    .map(|(hops, _)| format!("{hops} hops; --json lists every length")),
            );
        let rows = lengths
            .iter()
            .take(LISTED_LENGTHS)
            .map(|&(hops, mass)| [hops.to_string(), shown(mass), shown(answer.within(hops))]);
        if lengths.is_empty() {
            summary
        } else {
            summary.table(&Table::new(["Hops", "Probability", "At most so many"], rows))
        }
    }
}

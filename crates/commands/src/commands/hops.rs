//! `netrel hops`.

use netrel::{
    AnalysisError, Basis, Figure, HopBounds, HopQuery, Hops, Limit, Network, VertexId,
    io::{Loaded, Topic},
};
use serde_json::{Map, Value, json};

use crate::{
    connection::warn_if_apart,
    failure::{Failure, Result},
    host::host,
    input::{parse_amount, show_notes},
    limits::LimitFlags,
    output::{self, Summary, Table, json, sheet::SheetFlags, vertex_names},
    question::{ProbabilityFlags, Source},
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
    // A program can end each name with a zero byte, which no shell can, so that names may hold commas.
    let separator = if text.ends_with('\0') { '\0' } else { ',' };
    let group = text.trim_end_matches('\0').split_once(':').and_then(|(k, names)| {
        Some((k.parse().ok()?, names.split(separator).map(str::to_owned).collect()))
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
        self.sheet.check(self.source.files(), self.source.output.json)?;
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
        let query = self.delays(&loaded)?.into_iter().fold(query, HopQuery::delays);
        let options = self.method.apply(self.accuracy.apply(self.limits.start()?));
        let answer =
            netrel::hop_bounds(network, &query, &options).map_err(|error| self.explain(error))?;
        if answer.exact().is_some_and(Hops::underflowed) {
            output::warning("underflow: a probability is above 0 but below 1e-300");
        } else if answer.reliability_bounds().high() == 0.0 {
            let members: Vec<_> = groups.iter().flat_map(|(_, group)| group).copied().collect();
            let [sources, targets] =
                if self.outwards { [&any, &members] } else { [&members, &any] };
            warn_if_apart(network, sources, targets);
        }
        self.accuracy.warn_if_short(answer.ended(), answer.basis(), false);
        if self.sheet.write(&COLUMNS, records(&answer))? {
            return Ok(());
        }
        self.source.output.print(
            || {
                json::merged([
                    self.to_json(&answer),
                    json::course(answer.approach(), answer.ended()),
                    json!({ "network": json::network(&loaded) }),
                ])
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
            return Err(Failure::input("name a vertex or more with --source, and with --target"));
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

    fn delays(&self, loaded: &Loaded) -> Result<Option<Vec<u32>>> {
        let (Some(rate), network) = (self.delay_per_km, loaded.network()) else { return Ok(None) };
        if !self.probabilities.use_lengths(network) {
            show_notes(loaded.notes_on(Topic::Lengths));
        }
        let delays = network.edges().map(|(id, edge)| {
            let km =
                edge.length_km().or_else(|| network.great_circle_km(edge.source(), edge.target()));
            let lacking = || {
                Failure::input(format!(
                    "{}: the edge has no length: give --length-column or --edge-length",
                    loaded.location(id)
                ))
            };
            Ok(((km.ok_or_else(lacking)? * rate).round() as u32).max(1))
        });
        delays.collect::<Result<_>>().map(Some)
    }

    fn to_json(&self, answer: &HopBounds) -> Value {
        let lengths = answer.distribution_figures();
        let by_count = |value: fn(Figure) -> Value| {
            lengths.iter().map(|&(hops, own)| (hops.to_string(), value(own))).collect::<Map<_, _>>()
        };
        let (mean, within) =
            (answer.mean_figure(), self.within.map(|hops| answer.within_figure(hops)));
        let (working, failing) = (answer.reliability_figure(), answer.unreliability_figure());
        let main = [
            ("expected_hops", mean),
            ("reliability", Some(working)),
            ("unreliability", Some(failing)),
            ("within", within),
        ];
        let mut basis = json::basis(
            answer.basis(),
            answer.samples(),
            &main.map(|(key, own)| (key, own.map(Figure::interval))),
        );
        if answer.samples().is_some() {
            basis["estimate"]["distribution_interval"] =
                by_count(|own| json::interval(own.interval())).into();
        }
        let figures = json!({
            "reliability": working.value(),
            "reliability_bounds": json::interval(working.bounds()),
            "unreliability": failing.value(),
            "unreliability_bounds": json::interval(failing.bounds()),
            "expected_hops": mean.map(Figure::value),
            "expected_hops_bounds": answer.mean_bounds().map(json::interval),
            "distribution": by_count(|own| listed(own).into()),
            "distribution_bounds": by_count(|own| json::interval(own.bounds())),
            "undecided": answer.undecided(),
            "max_hops": self.max_hops,
            "within": within.map(Figure::value),
            "within_bounds": within.map(|own| json::interval(own.bounds())),
            "underflow": answer.exact().is_some_and(Hops::underflowed),
        });
        json::merged([figures, basis])
    }

    fn summarise(&self, summary: Summary, answer: &HopBounds) -> Summary {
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
                    host().reword(format!("{hops} hops; --json lists every length"))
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

/// A chance in the distribution is its estimate, or else the part of it that is certain.
fn listed(figure: Figure) -> f64 {
    if figure.basis() == Basis::Estimate { figure.value() } else { figure.bounds().low() }
}

fn records(answer: &HopBounds) -> impl Iterator<Item = Value> {
    answer.distribution_figures().into_iter().map(|(hops, mass)| {
        let within = answer.within_figure(hops);
        let own = json!({ "hops": hops, "probability": listed(mass), "within": listed(within) });
        json::merged([own, json::cells("within", within), json::cells("probability", mass)])
    })
}

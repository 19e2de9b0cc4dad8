//! `netrel pairs`.

mod records;
mod summary;

use std::{path::PathBuf, time::Instant};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use netrel::{Importance, Pairs, Probability, Protection, TrafficQuery, VertexId, io::Loaded};

use super::importance::as_second_question;
use crate::{
    failure::{Failure, Result},
    host::Session,
    limits::{LimitFlags, time_left},
    message::{Flag, say},
    output::{count, layer::LayerFlags},
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::{AccuracyFlags, MethodFlag, tolerance_help},
};

/// The availability between every two sites or of each demand, worst first
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("each pair", "1e-6")),
    mut_arg("terminals", |arg| arg.help("A site, by id or label; repeat it for each [default: every vertex]")),
    mut_arg("all", |arg| arg.hide(true)),
    mut_arg("perfect_terminals", |arg| arg.help("The sites never fail, even where they relay for another pair")),
    after_help = "\
Examples:
  netrel pairs backbone.gml --edge-failures-per-km-year 0.003 --edge-repair-time 12h
  netrel pairs links.csv -t Oslo -t Rome -t Lisbon --edge-p 0.999 --risk-q 1e-4 --csv pairs.csv
  netrel pairs links.csv --edge-q 1e-3 --traffic demands.csv --protection 1+1 --target-availability 0.99999"
)]
pub(crate) struct Args {
    /// How many pairs the summary lists; --json and --csv have all of them
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// The demands, in place of all pairs: a table of source, target and demand, or a file of SNDlib or TopoHub
    #[arg(long, value_name = "FILE", conflicts_with_all = ["terminals", "all"], value_hint = clap::ValueHint::FilePath)]
    traffic: Option<PathBuf>,

    /// The routes that traffic may take
    #[arg(long, value_name = "KIND", default_value = "any", value_parser = protections())]
    protection: Protection,

    /// Count the pairs whose availability is below this, such as 0.99999
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    target_availability: Option<Probability>,

    /// Also find each link's, site's and risk's share of the traffic lost; --csv then has those
    #[arg(long)]
    importance: bool,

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

fn protections() -> impl TypedValueParser<Value = Protection> {
    const ALL: [(Protection, &str); 3] = [
        (Protection::AnyRoute, "Any route that works"),
        (Protection::Unprotected, "Only the shortest route by length"),
        (Protection::OnePlusOne, "Either of two fixed routes that share as little as they can"),
    ];
    PossibleValuesParser::new(ALL.map(|(own, help)| PossibleValue::new(own.name()).help(help))).map(
        |name| {
            ALL.iter()
                .find(|own| own.0.name() == name)
                .map_or_else(Protection::default, |own| own.0)
        },
    )
}

/// All that the command found.
struct Findings {
    pairs: Pairs,
    importance: Option<Importance>,
    target: Option<Probability>,
    /// That of the demands, if they were listed. It may be blank.
    unit: Option<String>,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let (query, sites, unit) = self.demands(session, &loaded)?;
        self.probabilities.complete(session, &mut loaded, &sites)?;
        let (network, query, start) =
            (loaded.network(), query.protection(self.protection), Instant::now());
        let options = self.method.apply(self.accuracy.apply(self.limits.start(session)?));
        // Bounds take all the time that they are given, and must leave some for the importance.
        let limits = options.get_limits();
        let parts = if self.importance && !self.accuracy.exact { 2 } else { 1 };
        let first = options.clone().limits(limits.clone().time(limits.get_time() / parts));
        let pairs = netrel::traffic(network, &query, &first).map_err(|error| {
            let fewer = if unit.is_some() {
                say!["list fewer demands"]
            } else {
                say!["name fewer sites with ", Flag("-t")]
            };
            self.accuracy.explain(error).or_else(fewer)
        })?;
        self.warn_of_shortfall(session, &loaded, &pairs);
        let importance = self
            .importance
            .then(|| netrel::traffic_importance(network, &query, &time_left(&options, start)));
        let importance = as_second_question(session, importance, &self.accuracy)?;
        let findings = Findings { pairs, importance, target: self.target_availability, unit };
        if records::write(&self.layer, session, &loaded, &findings)? {
            return Ok(());
        }
        let form = findings
            .pairs
            .named(network)
            .with_target(findings.target)
            .with_importance(findings.importance.as_ref());
        self.source.print(session, &loaded, form, |summary| {
            summary::summarise(summary, network, &findings, self.top)
        })
    }

    /// With their sites, and their unit if they are listed.
    fn demands(
        &self,
        session: &Session<'_>,
        loaded: &Loaded,
    ) -> Result<(TrafficQuery, Vec<VertexId>, Option<String>)> {
        let names = self.source.names(session, loaded);
        if let Some(file) = &self.traffic {
            let traffic = self.source.read.load_traffic(session, file)?;
            let demands = names.find_traffic(&traffic)?;
            let mut sites: Vec<_> = demands.iter().flat_map(|own| [own.0, own.1]).collect();
            sites.sort_unstable();
            sites.dedup();
            return Ok((
                TrafficQuery::new(demands),
                sites,
                Some(traffic.unit().unwrap_or_default().to_owned()),
            ));
        }
        let sites = if self.terminals.are_given() {
            self.terminals.find(names)?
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
        Ok((TrafficQuery::between(sites.clone()), sites, None))
    }

    fn warn_of_shortfall(&self, session: &Session<'_>, loaded: &Loaded, answer: &Pairs) {
        let such_as = |places: &[usize]| {
            let first = answer.all()[places[0]];
            let [from, to] =
                [first.source(), first.target()].map(|own| loaded.network().describe(own));
            let lead = if places.len() > 1 { ", such as" } else { ":" };
            format!("{}{lead} {from} to {to}", count(places.len(), "pair", "pairs"))
        };
        let those = |fits: &dyn Fn(usize) -> bool| {
            Some((0..answer.all().len()).filter(|&own| fits(own)).collect::<Vec<_>>())
                .filter(|all| !all.is_empty())
        };
        let routing = |place: usize| answer.routings().get(place);
        let is_apart = |place| {
            routing(place).map_or(answer.all()[place].unreliability_bounds().low() == 1.0, |own| {
                own.routes().len() == 0
            })
        };
        if let Some(places) = those(&is_apart) {
            session.warning(format!("no route joins {}", such_as(&places)));
        }
        if let Some(places) = those(&|place| routing(place).is_some_and(netrel::Routing::overlaps))
        {
            session.note(format!(
                "the two routes have to share a link or a site for {}",
                such_as(&places)
            ));
        }
        self.accuracy.warn_if_short(session, answer);
    }
}

//! `netrel upgrade`.

use std::path::PathBuf;

use netrel::{
    AddedLink, HOURS_A_YEAR, Network, Options, Probability, Upgrade, UpgradeQuery, VertexId,
    io::Loaded,
};
use serde_json::{Value, json};

use super::supply::no_devices;
use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result},
    input::parse_amount,
    limits::LimitFlags,
    output::{self, Summary, Table, brief, count, json, known, rounded, sheet::SheetFlags},
    question::{DemandFlags, ProbabilityFlags, Source},
};

const COLUMNS: [&str; 7] = ["source", "target", "candidate", "id", "cost", "gain", "after"];

/// Which new links lower the unreliability, or the expected loss of supply, most
///
/// With terminals it lowers their unreliability. With --source alone, or a file's own sources, it
/// lowers the expected loss.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel upgrade backbone.gml --all --edge-p 0.999 --new-edge-p 0.999 -k 2
  netrel upgrade links.csv -t Oslo -t Rome --candidates offers.csv --budget 500
  netrel upgrade town.inp --edge-q 1e-3 --candidates new-pipes.csv")]
pub(crate) struct Args {
    /// How many links to add
    #[arg(short, value_name = "K", default_value_t = 1)]
    k: usize,

    /// The most that the links may cost together, in place of -k; each candidate needs a `cost`
    #[arg(long, value_name = "AMOUNT", conflicts_with = "k", requires = "candidates", allow_negative_numbers = true, value_parser = parse_amount)]
    budget: Option<f64>,

    /// A table of the links that could be built, with their probabilities or rates
    #[arg(long, value_name = "FILE", required_unless_present = "new_edge_p", value_hint = clap::ValueHint::FilePath)]
    candidates: Option<PathBuf>,

    /// The chance that a new link works, for candidates that have none. Without --candidates, any
    /// two vertices with no link could get one
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    new_edge_p: Option<Probability>,

    /// Solve every choice exactly and rule out all others, or exit with status 3
    #[arg(long, help_heading = "Accuracy")]
    exact: bool,

    /// How close the bounds on each choice must be [default: 1e-6, and 1e-4 for supply]
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = "Accuracy")]
    tolerance: Option<f64>,

    #[command(flatten)]
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

/// The answer, with what is needed to tell it.
struct Findings<'a> {
    network: &'a Network,
    offers: Option<&'a Loaded>,
    is_supply: bool,
    answer: Upgrade,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let inputs = self.candidates.iter().chain(self.source.files());
        self.sheet.check(inputs, self.source.output.json)?;
        let mut loaded = self.connection.load(&self.source, &self.demands)?;
        let names = self.source.names.within(loaded.network());
        let sources = self.connection.find_supply(names)?;
        let (query, ends, connection) = if let Some(sources) = &sources {
            (UpgradeQuery::for_supply(sources.clone()), sources.clone(), None)
        } else {
            let connection = self.connection.find(names)?;
            let terminals = connection.terminals().to_vec();
            (UpgradeQuery::for_connection(connection.clone()), terminals, Some(connection))
        };
        let offers = self.complete(&mut loaded, &ends)?;
        let network = loaded.network();
        let answer =
            netrel::upgrade(network, &self.offer(query, offers.as_ref())?, &self.options()?)?;
        if let Some(limit) = answer.stopped().map(netrel::LimitError::limit) {
            output::warn_of_choice_so_far(limit);
        }
        if network.has_devices() && !offers.as_ref().is_some_and(|own| own.network().has_devices())
        {
            output::note(
                "the new links have no devices, so each joins the segments at its ends into one: \
                 list them in --candidates with a `from device` and a `to device`",
            );
        }
        let findings =
            Findings { network, offers: offers.as_ref(), is_supply: sources.is_some(), answer };
        if self.sheet.write(&COLUMNS, findings.records())? {
            return Ok(());
        }
        self.source.output.print(
            || json::merged([findings.to_json(), json!({ "network": json::network(&loaded) })]),
            || {
                findings.summarise(match &connection {
                    Some(connection) => Summary::of(&loaded).connection(network, connection),
                    None => Summary::of(&loaded).sources(network, &ends),
                })
            },
        )
    }

    /// Gives probabilities to the network and to the candidates, which it returns.
    fn complete(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result<Option<Loaded>> {
        let Some(file) = &self.candidates else {
            return self.probabilities.complete(loaded, terminals).map(|()| None);
        };
        let mut offers = self.source.load_candidates(file, loaded.network())?;
        self.probabilities.complete_with_candidates(
            loaded,
            terminals,
            &mut offers,
            self.new_edge_p,
        )?;
        Ok(Some(offers))
    }

    fn offer(&self, query: UpgradeQuery, offers: Option<&Loaded>) -> Result<UpgradeQuery> {
        let Some(offers) = offers else {
            return Ok(self
                .new_edge_p
                .into_iter()
                .fold(query.links(self.k), UpgradeQuery::any_pair));
        };
        let query = query.candidates(offers.network().clone());
        let Some(budget) = self.budget else { return Ok(query.links(self.k)) };
        let costs = offers.network().edges().map(|(edge, _)| {
            offers.cost(edge).filter(|&cost| cost > 0.0).ok_or_else(|| {
                Failure::input(format!(
                    "{}: --budget needs a `cost` above 0 for each candidate",
                    offers.location(edge)
                ))
            })
        });
        Ok(query.budget(budget, costs.collect::<Result<Vec<_>>>()?))
    }

    fn options(&self) -> Result<Options> {
        Ok(self
            .tolerance
            .into_iter()
            .fold(self.limits.start()?.exact(self.exact), Options::tolerance))
    }
}

impl Findings<'_> {
    fn id(&self, link: &AddedLink) -> Option<&str> {
        self.offers?.network()[link.candidate()?].name()
    }

    fn cost(&self, link: &AddedLink) -> Option<f64> {
        self.offers?.cost(link.candidate()?)
    }

    fn records(&self) -> impl Iterator<Item = Value> {
        self.answer.added().iter().map(|link| {
            json!({
                "source": self.network[link.source()].name(),
                "target": self.network[link.target()].name(),
                "candidate": link.candidate().map(netrel::EdgeId::index),
                "id": self.id(link),
                "cost": self.cost(link),
                "gain": link.gain(),
                "after": link.after().middle(),
            })
        })
    }

    fn to_json(&self) -> Value {
        let (answer, key) =
            (&self.answer, if self.is_supply { "expected_loss" } else { "unreliability" });
        let choice = json!({
            "added": self.records().collect::<Value>(),
            "proven_optimal": answer.is_proven_optimal(),
            "exact": answer.is_exact(),
            key: answer.after().middle(),
            format!("{key}_bounds"): json::interval(answer.after()),
            format!("{key}_before"): answer.before().middle(),
            "evaluations": answer.evaluations(),
        });
        json::merged([choice, json::course(answer.approach(), answer.ended())])
    }

    fn summarise(&self, summary: Summary) -> Summary {
        let answer = &self.answer;
        let demands = self.network.vertices().filter_map(|(_, vertex)| vertex.demand());
        let total = demands
            .reduce(|sum, demand| sum + demand)
            .unwrap_or(self.network.vertex_count() as f64);
        let (what, hours) = if self.is_supply {
            ("expected loss", HOURS_A_YEAR / total)
        } else {
            ("unreliability", HOURS_A_YEAR)
        };
        let unit = self
            .network
            .demand_unit()
            .filter(|_| self.is_supply)
            .map(|unit| format!(" {unit}"))
            .unwrap_or_default();
        let yearly = |bounds| {
            if hours.is_finite() {
                format!(", or {} hours a year", known(bounds, hours))
            } else {
                String::new()
            }
        };
        let state = |bounds| format!("{what} {bounds}{unit}{}", yearly(bounds));
        let proof = if answer.is_proven_optimal() { "proven best" } else { "not proven best" };
        let spent =
            answer.added().iter().filter_map(|link| self.cost(link)).reduce(|sum, cost| sum + cost);
        let summary = summary
            .row("Before", state(answer.before()))
            .row("After", state(answer.after()))
            .row_if("Assumed", (self.is_supply && !self.network.has_devices()).then(no_devices))
            .row_if("Cost", spent.map(rounded))
            .row(
                "Search",
                format!(
                    "{proof}, after {}",
                    count(answer.evaluations() as usize, "evaluation", "evaluations")
                ),
            );
        if answer.added().is_empty() {
            return summary.row("Add", "nothing: no link within the budget helps");
        }
        let rows = answer.added().iter().map(|link| {
            let [from, to] = [link.source(), link.target()].map(|end| self.network.describe(end));
            let share = if link.gain() != 0.0 && answer.before().middle() > 0.0 {
                100.0 * link.gain() / answer.before().middle()
            } else {
                0.0
            };
            let (id, cost) = (
                self.id(link).unwrap_or_default().to_owned(),
                self.cost(link).map(rounded).unwrap_or_default(),
            );
            [
                id,
                from,
                to,
                cost,
                brief(link.gain()),
                format!("{}%", brief(share)),
                known(link.after(), 1.0),
            ]
        });
        summary.table(
            &Table::new(["Link", "From", "To", "Cost", "Gain", "Share", "Leaves"], rows)
                .without_blank_columns(),
        )
    }
}

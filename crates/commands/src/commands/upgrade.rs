//! `netrel upgrade`.

use std::path::PathBuf;

use netrel::{
    EdgeId, HOURS_A_YEAR, Network, Options, Probability, Upgrade, UpgradeQuery, VertexId,
    io::Loaded,
};
use serde_json::json;

use super::supply::assumptions;
use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result},
    host::Session,
    input::{parse_amount, show_candidate_notes, show_notes, show_unused_risks},
    limits::LimitFlags,
    message::{Flag, Message, say},
    output::{Summary, Table, brief, known, layer::LayerFlags, rounded},
    question::{DemandFlags, ProbabilityFlags, Source, locate, show_remarks},
    search::warn_of_choice_so_far,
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
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.connection.load(session, &self.source, &self.demands)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let names = self.source.names(session, &loaded);
        let sources = self.connection.find_supply(names)?;
        let (query, ends, connection) = if let Some(sources) = &sources {
            (UpgradeQuery::for_supply(sources.clone()), sources.clone(), None)
        } else {
            let connection = self.connection.find(names)?;
            let terminals = connection.terminals().to_vec();
            (UpgradeQuery::for_connection(connection.clone()), terminals, Some(connection))
        };
        let offers = self.complete(session, &mut loaded, &ends)?;
        let network = loaded.network();
        let answer = netrel::upgrade(
            network,
            &self.offer(query, offers.as_ref())?,
            &self.options(session)?,
        )?;
        warn_of_choice_so_far(session, &answer);
        if network.has_devices() && !offers.as_ref().is_some_and(|own| own.network().has_devices())
        {
            session.note(say![
                "the new links have no devices, so each joins the segments at its ends into one: list them in ",
                Flag("--candidates"),
                " with a `from device` and a `to device`",
            ]);
        }
        let form = json!(answer.named(network));
        if self.layer.write(
            session,
            &loaded,
            &COLUMNS,
            form["added"].as_array().into_iter().flatten().cloned(),
        )? {
            return Ok(());
        }
        self.source.print(session, &loaded, &form, |summary| match &connection {
            Some(connection) => {
                summarise(summary.connection(network, connection), network, &answer)
            }
            None => summarise(
                summary.sources(network, &ends).assumed(assumptions(session, network, &ends)),
                network,
                &answer,
            ),
        })
    }

    /// Gives probabilities to the network and to the candidates, which it returns.
    fn complete(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result<Option<Loaded>> {
        let Some(file) = &self.candidates else {
            return self.probabilities.complete(session, loaded, terminals).map(|()| None);
        };
        let mut offers = self.source.load_candidates(session, file)?;
        let assumptions = (self.probabilities.assumptions(terminals))
            .candidate_probability(self.new_edge_p)
            .candidate_length_km(self.source.read.edge_length_km());
        show_unused_risks(session, loaded, Some(&offers));
        show_notes(session, loaded, assumptions.notes(loaded));
        show_candidate_notes(session, &offers, assumptions.notes(&offers));
        let remarks = assumptions.apply_with_candidates(loaded.network_mut(), offers.network_mut());
        show_remarks(session, remarks.map_err(|error| locate(&error, loaded, Some(&offers)))?);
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
        let edges = (0..offers.network().edge_count()).map(EdgeId::new);
        let Some(budget) = self.budget else {
            return Ok(query.links(self.k).costs(edges.map(|edge| offers.cost(edge))));
        };
        let costs = edges.map(|edge| {
            offers.cost(edge).filter(|&cost| cost > 0.0).ok_or_else(|| {
                let place = Message::at(&offers.location(edge), false);
                Failure::input(say![
                    place,
                    Flag("--budget"),
                    " needs a `cost` above 0 for each candidate"
                ])
            })
        });
        Ok(query.budget(budget, costs.collect::<Result<Vec<_>>>()?))
    }

    fn options(&self, session: &Session<'_>) -> Result<Options> {
        Ok(self
            .tolerance
            .into_iter()
            .fold(self.limits.start(session)?.exact(self.exact), Options::tolerance))
    }
}

fn summarise(summary: Summary, network: &Network, answer: &Upgrade) -> Summary {
    let demands = network.vertices().filter_map(|(_, vertex)| vertex.demand());
    let total = demands.reduce(|sum, demand| sum + demand).unwrap_or(network.vertex_count() as f64);
    let (what, hours, unit) = if answer.is_about_supply() {
        (
            "expected loss",
            HOURS_A_YEAR / total,
            network.demand_unit().map(|unit| format!(" {unit}")),
        )
    } else {
        ("unreliability", HOURS_A_YEAR, None)
    };
    let state = |bounds| {
        let yearly =
            hours.is_finite().then(|| format!(", or {} hours a year", known(bounds, hours)));
        format!(
            "{what} {bounds}{}{}",
            unit.as_deref().unwrap_or_default(),
            yearly.unwrap_or_default()
        )
    };
    let spent =
        answer.added().iter().filter_map(netrel::AddedLink::cost).reduce(|sum, cost| sum + cost);
    let summary = summary
        .row("Before", state(answer.before()))
        .row("After", state(answer.after()))
        .row_if("Cost", spent.map(rounded))
        .search(answer.is_proven_optimal(), answer.evaluations());
    if answer.added().is_empty() {
        return summary.row("Add", "nothing: no link within the budget helps");
    }
    let rows = answer.added().iter().zip(answer.names()).map(|(link, id)| {
        let is_share = link.gain() != 0.0 && answer.before().middle() > 0.0;
        let share = if is_share { 100.0 * link.gain() / answer.before().middle() } else { 0.0 };
        [
            id.unwrap_or_default().to_owned(),
            network.describe(link.source()),
            network.describe(link.target()),
            link.cost().map(rounded).unwrap_or_default(),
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

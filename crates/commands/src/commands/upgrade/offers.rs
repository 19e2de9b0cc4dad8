//! The flags that say what could be done, and for how much.

use std::path::PathBuf;

use netrel::{Device, EdgeId, Network, Probability, Renewal, UpgradeQuery, io::Loaded};

use crate::{
    failure::{Failure, Result},
    host::Session,
    input::parse_amount,
    message::{Flag, Message, say},
    output::count,
    question::Source,
};

#[derive(Debug, clap::Args)]
#[command(
    next_help_heading = "Candidates",
    group = clap::ArgGroup::new("offers").required(true).multiple(true)
)]
pub(super) struct OfferFlags {
    /// How many candidates to take, of any kind
    #[arg(short, value_name = "K", default_value_t = 1)]
    k: usize,

    /// The most that the plan may cost, in place of -k; what has no cost counts as 1
    #[arg(long, value_name = "AMOUNT", conflicts_with = "k", allow_negative_numbers = true, value_parser = parse_amount)]
    budget: Option<f64>,

    /// A table of the links that could be built, with their costs and their probabilities or rates
    #[arg(long, value_name = "FILE", group = "offers", value_hint = clap::ValueHint::FilePath)]
    pub(super) candidates: Option<PathBuf>,

    /// The chance that a new link works, for candidates that have none. Without --candidates, any
    /// two vertices with no link could get one
    #[arg(long, value_name = "P", group = "offers", allow_negative_numbers = true)]
    pub(super) new_edge_p: Option<Probability>,

    /// A table of the edges that could be renewed: each one's id, its cost, and its rate or probability then
    #[arg(long, value_name = "FILE", group = "offers", value_hint = clap::ValueHint::FilePath)]
    renew: Option<PathBuf>,

    /// Every edge could be renewed, and would then fail F times as often
    #[arg(long, value_name = "F", group = "offers", allow_negative_numbers = true, value_parser = parse_amount)]
    renew_factor: Option<f64>,

    /// What that costs for each km
    #[arg(long, value_name = "C", requires = "renew_factor", allow_negative_numbers = true, value_parser = parse_cost)]
    cost_per_km: Option<f64>,

    /// Every end that has no device could get a valve, a breaker, a fuse or a disconnector
    #[arg(long, value_name = "KIND", group = "offers")]
    pub(super) new_device: Option<Device>,

    /// What each costs
    #[arg(long, value_name = "C", requires = "new_device", allow_negative_numbers = true, value_parser = parse_cost)]
    new_device_cost: Option<f64>,

    /// Every vertex could become a source, such as a gateway
    #[arg(long, group = "offers")]
    new_sources: bool,

    /// What each costs
    #[arg(long, value_name = "C", requires = "new_sources", allow_negative_numbers = true, value_parser = parse_cost)]
    new_source_cost: Option<f64>,
}

impl OfferFlags {
    /// Adds them all to a `query` about the `loaded` network. The `links` have been read already.
    pub(super) fn add_to(
        &self,
        mut query: UpgradeQuery,
        session: &Session<'_>,
        source: &Source,
        loaded: &Loaded,
        links: Option<&Loaded>,
    ) -> Result<UpgradeQuery> {
        query = self.with_links(query, links)?;
        if let Some(file) = &self.renew {
            query = query.renewals(source.read.load_renewals(
                session,
                file,
                loaded,
                self.budget.is_some(),
            )?);
        }
        if let Some(factor) = self.renew_factor {
            query = query.renewals(self.every_edge(session, loaded.network(), factor)?);
        }
        if self.new_sources {
            query = query.new_sources(self.new_source_cost);
        }
        Ok(self
            .new_device
            .into_iter()
            .fold(query, |query, own| query.new_devices(own, self.new_device_cost)))
    }

    fn with_links(&self, query: UpgradeQuery, links: Option<&Loaded>) -> Result<UpgradeQuery> {
        let query = match links {
            Some(links) => query.candidates(links.network().clone()),
            None => self.new_edge_p.into_iter().fold(query, UpgradeQuery::any_pair),
        };
        let edges = links.into_iter().flat_map(|own| {
            (0..own.network().edge_count()).map(move |edge| (own, EdgeId::new(edge)))
        });
        let Some(budget) = self.budget else {
            return Ok(query.links(self.k).costs(edges.map(|(links, edge)| links.cost(edge))));
        };
        let costs = edges.map(|(links, edge)| {
            links.cost(edge).filter(|&cost| cost > 0.0).ok_or_else(|| {
                let place = Message::at(&links.location(edge), false);
                Failure::input(say![
                    place,
                    Flag("--budget"),
                    " needs a `cost` above 0 for each candidate"
                ])
            })
        });
        Ok(query.budget(budget, costs.collect::<Result<Vec<_>>>()?))
    }

    fn every_edge(
        &self,
        session: &Session<'_>,
        network: &Network,
        factor: f64,
    ) -> Result<Vec<Renewal>> {
        let mut all = Vec::new();
        for (id, edge) in network.edges() {
            let renewal = Renewal::of(id).factor(factor);
            let km =
                edge.length_km().or_else(|| network.great_circle_km(edge.source(), edge.target()));
            match (self.cost_per_km, km) {
                (None, _) => all.push(renewal),
                (Some(cost), Some(km)) => all.extend((km > 0.0).then(|| renewal.cost(cost * km))),
                (Some(_), None) => {
                    return Err(Failure::input(say![
                        Flag("--cost-per-km"),
                        format!(
                            " needs a length for {}: give it one, or give ",
                            network.describe(id)
                        ),
                        Flag("--edge-length")
                    ]));
                }
            }
        }
        if let free @ 1.. = network.edge_count() - all.len() {
            session.note(format!(
                "{} of length 0 would cost nothing by the km, and cannot be renewed",
                count(free, "edge", "edges")
            ));
        }
        Ok(all)
    }
}

fn parse_cost(text: &str) -> std::result::Result<f64, &'static str> {
    parse_amount(text).ok().filter(|&cost| cost > 0.0).ok_or("give a number above 0, with no unit")
}

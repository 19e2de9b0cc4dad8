//! `netrel cuts`.

use netrel::{AnalysisError, Count, Limit, MinimalSet, Network, Options, VertexId};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Result, remedy},
    limits::LimitFlags,
    output::{self, Summary, Table, json, rounded},
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::OrderFlags,
};

/// The summary names no more of a set's members than this.
const LISTED_MEMBERS: usize = 6;

/// The minimal sets of components that cut the terminals apart, or that connect them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Sets hold edges, and the vertices that can fail. They are listed most probable first if every
edge has a probability, and otherwise smallest first.

Examples:
  netrel cuts backbone.gml --all --edge-p 0.99
  netrel cuts backbone.gml --all --edge-p 0.99 --no-count --top 20
  netrel cuts grid.m --all --max-size 2 --top 1000 --json
  netrel cuts links.csv -t Oslo -t Rome --paths --top 3")]
pub(crate) struct Args {
    /// Find minimal path sets in place of cut sets
    #[arg(long)]
    paths: bool,

    /// Count and list only sets of at most this many components; a small size suits wide networks
    #[arg(long, value_name = "N")]
    max_size: Option<usize>,

    /// How many sets to list; the count is of all
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    top: u32,

    /// Find only the most probable cuts, which is much faster than counting all of them
    #[arg(long, conflicts_with_all = ["paths", "max_size"])]
    no_count: bool,

    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        let terminals = self.terminals.find(loaded.network())?;
        let fill = if self.no_count { ProbabilityFlags::complete } else { ProbabilityFlags::fill };
        fill(&self.probabilities, &mut loaded, &terminals)?;
        let network = loaded.network();
        let options = self.order.apply(self.limits.start()?, network)?;
        let weighed = network.edges().all(|(_, edge)| edge.probability().is_some());
        if !weighed && network.edges().any(|(_, edge)| edge.probability().is_some()) {
            output::note("some edges have no probability, so sets go by size; --edge-p fills them");
        }
        let (count, sets) = self.find(network, &terminals, weighed, &options)?;
        let count = count.as_ref().map(Count::to_string);
        self.source.output.print(
            || {
                json!({
                    "kind": if self.paths { "paths" } else { "cuts" },
                    "count": count,
                    "max_size": self.max_size,
                    "sets": sets.iter().map(|set| to_json(network, set)).collect::<Value>(),
                    "network": json::network(&loaded),
                })
            },
            || {
                let limit = self.max_size.map(|size| format!(" of size {size} or less"));
                let count = count.as_deref().unwrap_or("not counted").to_owned()
                    + &limit.unwrap_or_default();
                let first = if weighed { "most probable" } else { "smallest" };
                Summary::of(&loaded)
                    .terminals(network, &terminals)
                    .row(if self.paths { "Minimal paths" } else { "Minimal cuts" }, count)
                    .row("Listed", format!("{}, the {first} first", sets.len()))
                    .table(&table(network, &sets))
            },
        )
    }

    /// The count, if it is within reach, and the sets to list.
    fn find(
        &self,
        network: &Network,
        terminals: &[VertexId],
        weighed: bool,
        options: &Options,
    ) -> Result<(Option<Count>, Vec<MinimalSet>)> {
        let find = if self.paths { netrel::minimal_paths } else { netrel::minimal_cuts };
        let top = self.top as usize;
        let uncounted = || Ok((None, netrel::likeliest_cuts(network, terminals, top, options)?));
        if self.no_count {
            return uncounted();
        }
        let stop = match find(network, terminals, self.max_size, options) {
            Ok(all) => {
                let sets = if weighed { all.likeliest_first()? } else { all.smallest_first() };
                return Ok((Some(all.count().clone()), sets.take(top).collect()));
            }
            Err(AnalysisError::Limit(stop)) if stop.limit() != Limit::Cancelled => stop,
            Err(error) => return Err(error.into()),
        };
        let too_many = matches!(stop.limit(), Limit::Memory(_)) && self.max_size.is_none();
        if too_many && weighed && !self.paths {
            output::warning("counting all cuts needs more --memory, or a small --max-size");
            return uncounted();
        }
        Err(Failure::Limit(format!("{stop}{}, or give a small --max-size", remedy(stop.limit()))))
    }
}

fn to_json(network: &Network, set: &MinimalSet) -> Value {
    json!({
        "edges": set.edges().iter().map(|edge| edge.index()).collect::<Value>(),
        "vertices": json::vertices(network, set.vertices()),
        "probability": set.probability(),
    })
}

fn table(network: &Network, sets: &[MinimalSet]) -> Table {
    let rows = sets.iter().map(|set| {
        let vertices = set.vertices().iter().map(|&v| format!("vertex {}", network.describe(v)));
        let edges = set.edges().iter().map(|&edge| network.describe(edge));
        let names = vertices.chain(edges).take(LISTED_MEMBERS).collect::<Vec<_>>().join(", ");
        let members = match set.size() {
            0 => "none".to_owned(),
            1..=LISTED_MEMBERS => names,
            size => format!("{names} and {} more", size - LISTED_MEMBERS),
        };
        [set.size().to_string(), set.probability().map_or_else(|| "-".to_owned(), rounded), members]
    });
    Table::new(["Size", "Probability", "Components"], rows)
}

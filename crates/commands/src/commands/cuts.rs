//! `netrel cuts`.

use std::time::Instant;

use netrel::{AnalysisError, Connection, Count, Ended, Limit, MinimalSet, Network, Options};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result, remedy},
    limits::{LimitFlags, time_left},
    output::{
        self, Summary, Table, json, rounded,
        sheet::{COMPONENT_COLUMNS, SheetFlags},
    },
    question::{ProbabilityFlags, Source},
    search::OrderFlags,
};

/// The summary names no more of a set's members than this.
const LISTED_MEMBERS: usize = 6;

/// The minimal sets of components that cut the terminals apart, or that connect them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Sets hold edges, and the vertices and risks that can fail. They are listed most probable first if every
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
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    source: Source,
}

struct Found {
    /// The number of all sets, if that is within reach.
    count: Option<Count>,
    sets: Vec<MinimalSet>,
    course: Value,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        self.sheet.check(self.source.files(), self.source.output.json)?;
        let mut loaded = self.source.load()?;
        let connection = self.connection.find(self.source.names.within(loaded.network()))?;
        let fill = if self.no_count { ProbabilityFlags::complete } else { ProbabilityFlags::fill };
        fill(&self.probabilities, &mut loaded, connection.terminals())?;
        let network = loaded.network();
        let options = self.order.apply(self.limits.start()?, self.source.names.within(network))?;
        let weighed = network.edges().all(|(_, edge)| edge.probability().is_some());
        if !weighed && network.edges().any(|(_, edge)| edge.probability().is_some()) {
            output::note("some edges have no probability, so sets go by size; --edge-p fills them");
        }
        let Found { count, sets, course } = self.find(network, &connection, weighed, &options)?;
        let count = count.as_ref().map(Count::to_string);
        let columns = [&["set", "size", "probability"][..], &COMPONENT_COLUMNS].concat();
        if self.sheet.write(&columns, member_records(network, &sets))? {
            return Ok(());
        }
        let listing = || Listing {
            kind: if self.paths { "paths" } else { "cuts" },
            count: count.clone(),
            max_size: self.max_size,
            course: course.clone(),
            sets: Sets(network, &sets),
            network: json::network(&loaded),
        };
        self.source.output.print(listing, || {
            let limit = self.max_size.map(|size| format!(" of size {size} or less"));
            let count =
                count.as_deref().unwrap_or("not counted").to_owned() + &limit.unwrap_or_default();
            let first = if weighed { "most probable" } else { "smallest" };
            Summary::of(&loaded)
                .connection(network, &connection)
                .row(if self.paths { "Minimal paths" } else { "Minimal cuts" }, count)
                .row("Listed", format!("{}, the {first} first", sets.len()))
                .table(&table(network, &sets))
        })
    }

    fn find(
        &self,
        network: &Network,
        connection: &Connection,
        weighed: bool,
        options: &Options,
    ) -> Result<Found> {
        let find = if self.paths { Connection::minimal_paths } else { Connection::minimal_cuts };
        let (top, start) = (self.top as usize, Instant::now());
        let uncounted = |ended| {
            let sets = connection.likeliest_cuts(network, top, &time_left(options, start));
            let sets = sets.map_err(|error| self.too_many_to_list(error))?;
            Ok(Found { count: None, sets, course: json::course(None, &ended) })
        };
        if self.no_count {
            return uncounted(Ended::Exact);
        }
        let stop = match find(connection, network, self.max_size, options) {
            Ok(all) => {
                let sets = if weighed { all.likeliest_first()? } else { all.smallest_first() };
                let sets = sets.take_within(top, &time_left(options, start));
                let sets = sets.map_err(|error| self.too_many_to_list(error))?;
                let course = json::course(all.approach(), &Ended::Exact);
                return Ok(Found { count: Some(all.count().clone()), sets, course });
            }
            Err(AnalysisError::Limit(stop)) if stop.limit() != Limit::Cancelled => stop,
            Err(error) => return Err(error.into()),
        };
        let too_many = matches!(stop.limit(), Limit::Memory(_)) && self.max_size.is_none();
        if too_many && weighed && !self.paths {
            output::warning("counting all cuts needs more --memory, or a small --max-size");
            return uncounted(Ended::Limit(stop));
        }
        Err(Failure::Limit(format!("{stop}{}, or give a small --max-size", remedy(stop.limit()))))
    }

    fn too_many_to_list(&self, error: AnalysisError) -> Failure {
        match error {
            AnalysisError::Limit(stop) if stop.limit() != Limit::Cancelled => {
                Failure::Limit(format!(
                    "the {} limit is too low to list {} sets{}, or give a smaller --top",
                    json::limit(stop.limit()),
                    self.top,
                    remedy(stop.limit()),
                ))
            }
            other => other.into(),
        }
    }
}

#[derive(Serialize)]
struct Listing<'a> {
    kind: &'static str,
    count: Option<String>,
    max_size: Option<usize>,
    #[serde(flatten)]
    course: Value,
    sets: Sets<'a>,
    network: Value,
}

struct Sets<'a>(&'a Network, &'a [MinimalSet]);

#[derive(Serialize)]
struct Entry<'a> {
    edges: Vec<usize>,
    vertices: Vec<&'a str>,
    risks: Vec<&'a str>,
    probability: Option<f64>,
}

impl Serialize for Sets<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let Self(network, sets) = *self;
        serializer.collect_seq(sets.iter().map(|set| Entry {
            edges: set.edges().iter().map(|edge| edge.index()).collect(),
            vertices: set.vertices().iter().map(|&vertex| network[vertex].name()).collect(),
            risks: set.risks().iter().map(|&risk| network[risk].name()).collect(),
            probability: set.probability(),
        }))
    }
}

/// One for each member of each set, so that every row joins to one asset.
fn member_records(network: &Network, sets: &[MinimalSet]) -> impl Iterator<Item = Value> {
    (1..).zip(sets).flat_map(|(number, set): (usize, _)| {
        let own = json!({ "set": number, "size": set.size(), "probability": set.probability() });
        let members = set.members().map(|member| json::component(network, member));
        // The empty set gets a row too.
        let members = members.chain((set.size() == 0).then_some(Value::Null));
        members.map(move |member| json::merged([own.clone(), member]))
    })
}

fn table(network: &Network, sets: &[MinimalSet]) -> Table {
    let rows = sets.iter().map(|set| {
        let vertices = set.vertices().iter().map(|&v| format!("vertex {}", network.describe(v)));
        let edges = set.edges().iter().map(|&edge| network.describe(edge));
        let risks = set.risks().iter().map(|&risk| format!("risk {}", network[risk].name()));
        let names =
            risks.chain(vertices).chain(edges).take(LISTED_MEMBERS).collect::<Vec<_>>().join(", ");
        let members = match set.size() {
            0 => "none".to_owned(),
            1..=LISTED_MEMBERS => names,
            size => format!("{names} and {} more", size - LISTED_MEMBERS),
        };
        [set.size().to_string(), set.probability().map_or_else(|| "-".to_owned(), rounded), members]
    });
    Table::new(["Size", "Probability", "Components"], rows)
}

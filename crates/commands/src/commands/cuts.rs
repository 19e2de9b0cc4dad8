//! `netrel cuts`.

use netrel::{Answer, Count, MinimalSet, Network, SetQuery};
use serde_json::{Value, json};

use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result},
    host::Session,
    limits::LimitFlags,
    message::{Flag, say},
    output::{
        Table,
        layer::LayerFlags,
        rounded,
        sheet::{self, COMPONENT_COLUMNS},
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
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let connection = self.connection.find(self.source.names(session, &loaded))?;
        let fill = if self.no_count { ProbabilityFlags::complete } else { ProbabilityFlags::fill };
        fill(&self.probabilities, session, &mut loaded, connection.terminals())?;
        let network = loaded.network();
        let options =
            self.order.apply(self.limits.start(session)?, self.source.names(session, &loaded))?;
        let (top, weighed) = (
            self.top as usize,
            network.edges().filter(|(_, own)| own.probability().is_some()).count(),
        );
        if (1..network.edge_count()).contains(&weighed) {
            session.note(say![
                "some edges have no probability, so sets go by size; ",
                Flag("--edge-p"),
                " fills them"
            ]);
        }
        let query = match (self.paths, self.no_count) {
            (true, _) => SetQuery::paths(top),
            (_, true) => SetQuery::likeliest_cuts(top),
            _ => SetQuery::cuts(top),
        };
        let query = self.max_size.into_iter().fold(query, SetQuery::max_size);
        let answer = connection.list_sets(network, &query, &options).map_err(|error| {
            Failure::from(error).or_else(say![
                "give a small ",
                Flag("--max-size"),
                " or a smaller ",
                Flag("--top")
            ])
        })?;
        if answer.stopped().is_some() {
            session.warning(say![
                "counting all cuts needs more ",
                Flag("--memory"),
                ", or a small ",
                Flag("--max-size")
            ]);
        }
        let columns = [&["set", "size", "probability"][..], &COMPONENT_COLUMNS].concat();
        if self.layer.write(session, &loaded, &columns, member_records(network, answer.sets()))? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            let limit = self.max_size.map(|size| format!(" of size {size} or less"));
            let count = answer.count().map_or("not counted".to_owned(), Count::to_string);
            let first = if answer.is_by_probability() { "most probable" } else { "smallest" };
            summary
                .connection(network, &connection)
                .row(
                    if self.paths { "Minimal paths" } else { "Minimal cuts" },
                    count + &limit.unwrap_or_default(),
                )
                .row("Listed", format!("{}, the {first} first", answer.sets().len()))
                .table(&table(network, answer.sets()))
        })
    }
}

/// One for each member of each set, so that every row joins to one asset.
fn member_records(network: &Network, sets: &[MinimalSet]) -> impl Iterator<Item = Value> {
    (1..).zip(sets).flat_map(|(number, set): (usize, _)| {
        let own = json!({ "set": number, "size": set.size(), "probability": set.probability() });
        let members = set.members().map(|member| sheet::component(network, member));
        // The empty set gets a row too.
        let members = members.chain((set.size() == 0).then_some(Value::Null));
        members.map(move |member| sheet::merged([own.clone(), member]))
    })
}

fn table(network: &Network, sets: &[MinimalSet]) -> Table {
    let rows = sets.iter().map(|set| {
        let vertices = set.vertices().iter().map(|&v| format!("vertex {}", network.describe(v)));
        let edges = set.edges().iter().map(|&edge| network.describe(edge));
        let risks = set.risks().iter().map(|&risk| network.describe(risk));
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

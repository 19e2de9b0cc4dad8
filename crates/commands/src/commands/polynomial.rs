//! `netrel polynomial`.

use netrel::Connection;
use serde_json::json;

use crate::{
    connection::warn_if_apart,
    failure::Result,
    host::Session,
    limits::LimitFlags,
    output::{Table, sheet::SheetFlags},
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::OrderFlags,
};

/// The reliability polynomial: working states, counted by how many edges are up
#[derive(Debug, clap::Args)]
#[command(after_help = "\
If each of m edges works with probability p, the reliability is the sum over i of
count[i] p^i (1-p)^(m-i). Vertices are perfect, and probabilities play no part.

Examples:
  netrel polynomial backbone.gml --all
  netrel polynomial links.csv -t Oslo -t Rome --json")]
pub(crate) struct Args {
    #[command(flatten)]
    terminals: TerminalFlags,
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

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        self.sheet.check(self.source.output.json)?;
        let mut loaded = self.source.load(session)?;
        let terminals = self.terminals.find(self.source.names(session, &loaded))?;
        self.probabilities.fill(session, &mut loaded, &terminals)?;
        let network = loaded.network();
        warn_if_apart(session, network, &Connection::between(terminals.clone()));
        if network.vertices().any(|(_, vertex)| vertex.probability().is_some_and(|p| !p.is_one())) {
            session.note("the polynomial is over edges, so it takes every vertex as perfect");
        }
        let options =
            self.order.apply(self.limits.start(session)?, self.source.names(session, &loaded))?;
        let answer = netrel::polynomial(network, &terminals, &options)?;
        let counts = answer.counts().iter().enumerate();
        let records =
            counts.map(|(up, count)| json!({ "edges_up": up, "count": count.to_string() }));
        if self.sheet.write(session, &["edges_up", "count"], records)? {
            return Ok(());
        }
        self.source.print(session, &loaded, answer.named(network), |summary| {
            let rows = (answer.counts().iter().enumerate())
                .filter(|(_, count)| count.to_u64() != Some(0))
                .map(|(up, count)| [up.to_string(), count.to_string()]);
            summary
                .terminals(network, &terminals)
                .row("Working states", format!("{} of 2^{}", answer.total(), network.edge_count()))
                .table(&Table::new(["Edges up", "Working states"], rows))
        })
    }
}

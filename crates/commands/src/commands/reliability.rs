//! `netrel reliability`.

use netrel::Method;

use crate::{
    connection::ConnectionFlags,
    failure::Result,
    host::Session,
    limits::LimitFlags,
    question::{ProbabilityFlags, Source},
    search::{AccuracyFlags, OrderFlags},
};

/// The chance that the terminals stay connected: exact, between certified bounds, or estimated
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel reliability backbone.gml --all --edge-p 0.99
  netrel reliability links.csv -t Oslo -t Rome --vertex-q 1e-5 --json
  netrel reliability town.inp --source Lake --source Tower -t Hospital --edge-q 1e-3
  netrel reliability grid.m --all --edge-p 0.999 --tolerance 1e-6 --time-limit 10s")]
pub(crate) struct Args {
    /// How to compute it; every method but sampling gives the same value
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    method: MethodName,

    #[command(flatten)]
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum MethodName {
    /// Whichever is faster of the next two, with bounds and then sampling where exact is out of reach
    Auto,
    /// Sweep along an order of the edges
    Sweep,
    /// Join tables on an elimination tree
    Tree,
    /// Compile a decision diagram and evaluate it
    Bdd,
    /// Edge expansion, for comparison
    EdgeExpansion,
    /// Enhanced node expansion, for comparison
    NodeExpansion,
    /// Only the cheap certified bounds, and sampling
    Sample,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        let connection = self.connection.find(self.source.names(session, &loaded))?;
        self.probabilities.complete(session, &mut loaded, connection.terminals())?;
        let network = loaded.network();
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Sweep => Method::Sweep,
            MethodName::Tree => Method::Tree,
            MethodName::Bdd => Method::Bdd,
            MethodName::EdgeExpansion => Method::EdgeExpansion,
            MethodName::NodeExpansion => Method::NodeExpansion,
            MethodName::Sample => Method::Sample,
        };
        let options = self.order.apply(
            self.accuracy.apply(self.limits.start(session)?),
            self.source.names(session, &loaded),
        )?;
        let answer = connection
            .reliability(network, &options.method(method))
            .map_err(|error| self.accuracy.explain(error))?;
        self.accuracy.warn_if_short(session, &answer);
        self.source.print(session, &loaded, answer.named(network), |summary| {
            summary.connection(network, &connection).reliability(&answer)
        })
    }
}

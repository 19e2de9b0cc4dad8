//! `netrel reliability`.

use netrel::{Method, Reliability};
use serde_json::json;

use crate::{
    connection::ConnectionFlags,
    failure::Result,
    limits::LimitFlags,
    output::{self, Summary, json},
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
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        let connection = self.connection.find(self.source.names.within(loaded.network()))?;
        self.probabilities.complete(&mut loaded, connection.terminals())?;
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
        let options = self
            .order
            .apply(self.accuracy.apply(self.limits.start()?), self.source.names.within(network))?;
        let answer = connection
            .reliability(network, &options.method(method))
            .map_err(|error| self.accuracy.explain(error))?;
        warn_of_shortfall(&answer, &self.accuracy);
        self.source.output.print(
            || {
                let work = json!({ "states": answer.states(), "network": json::network(&loaded) });
                json::merged([json::reliability(&answer), work])
            },
            || Summary::of(&loaded).connection(network, &connection).reliability(&answer),
        )
    }
}

pub(super) fn warn_of_shortfall(answer: &Reliability, accuracy: &AccuracyFlags) {
    if answer.underflowed() {
        output::warning(
            "underflow: the reliability or the unreliability is above 0 but below 1e-300",
        );
    }
    accuracy.warn_if_short(answer.ended(), answer.basis(), answer.underflowed());
}

//! `netrel select`.

use netrel::SelectMethod;
use serde_json::json;

use crate::{
    failure::{Failure, Result},
    limits::LimitFlags,
    output::{self, Summary, json},
    question::{ProbabilityFlags, Source},
    search::AccuracyFlags,
};

/// The k vertices that are likeliest to stay connected
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel select backbone.gml -k 3 --edge-p 0.99
  netrel select backbone.gml -k 4 --edge-p 0.99 --method exact")]
pub(crate) struct Args {
    /// How many vertices to choose
    #[arg(short, value_name = "K")]
    k: usize,

    /// How to search
    #[arg(long, value_enum, default_value_t = MethodName::Local)]
    method: MethodName,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum MethodName {
    /// The published KTR heuristic, with one evaluation
    Ktr,
    /// KTR from many starts, improved by swaps
    Local,
    /// A branch and bound that proves its choice
    Exact,
    /// Every set, as a baseline
    Exhaustive,
    /// One set drawn by --seed, as a baseline
    Random,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        if self.probabilities.perfect_terminals {
            return Err(Failure::input(
                "--perfect-terminals would make a vertex better for being chosen, which selection \
                 cannot allow for: leave it out",
            ));
        }
        let mut loaded = self.source.load()?;
        self.probabilities.complete(&mut loaded, &[])?;
        let network = loaded.network();
        if network.is_directed() {
            return Err(Failure::input(
                "a directed network needs a source, which selection has not: give --undirected",
            ));
        }
        let method = match self.method {
            MethodName::Ktr => SelectMethod::Ktr,
            MethodName::Local => SelectMethod::Local,
            MethodName::Exact => SelectMethod::Exact,
            MethodName::Exhaustive => SelectMethod::Exhaustive,
            MethodName::Random => SelectMethod::Random,
        };
        let chosen =
            netrel::select(network, self.k, method, &self.accuracy.apply(self.limits.start()?))?;
        if let Some(limit) = chosen.stopped().map(netrel::LimitError::limit) {
            output::warn_of_choice_so_far(limit);
        }
        if chosen.reliability().underflowed() {
            output::warning("underflow: sets that differ only below 1e-300 cannot be told apart");
        }
        self.source.output.print(
            || {
                let choice = json!({
                    "terminals": json::vertices(network, chosen.terminals()),
                    "proven_optimal": chosen.is_proven_optimal(),
                    "evaluations": chosen.evaluations(),
                    "undecided": chosen.undecided().unwrap_or(0.0),
                    "network": json::network(&loaded),
                });
                json::merged([
                    json::reliability(chosen.reliability()),
                    json::course(chosen.approach(), chosen.ended()),
                    choice,
                ])
            },
            || {
                let names: Vec<_> =
                    chosen.terminals().iter().map(|&vertex| network.describe(vertex)).collect();
                let proof =
                    if chosen.is_proven_optimal() { "proven best" } else { "not proven best" };
                let evaluations =
                    output::count(chosen.evaluations() as usize, "evaluation", "evaluations");
                Summary::of(&loaded)
                    .row("Chosen", names.join(", "))
                    .reliability(chosen.reliability())
                    .row("Search", format!("{proof}, after {evaluations}"))
                    .row_if(
                        "Approximate",
                        chosen
                            .undecided()
                            .map(|mass| format!("{mass:.1e} of the probability is undecided")),
                    )
            },
        )
    }
}

//! `netrel select`.

use netrel::SelectMethod;

use crate::{
    failure::{Failure, Result},
    host::Session,
    limits::LimitFlags,
    message::{Flag, say},
    question::{ProbabilityFlags, Source},
    search::{AccuracyFlags, warn_of_choice_so_far},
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
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        if self.probabilities.perfect_terminals {
            return Err(Failure::input(say![
                Flag("--perfect-terminals"),
                " would make a vertex better for being chosen, which selection cannot allow for: leave it out",
            ]));
        }
        let mut loaded = self.source.load(session)?;
        self.probabilities.complete(session, &mut loaded, &[])?;
        let network = loaded.network();
        if network.is_directed() {
            return Err(Failure::input(say![
                "a directed network needs a source, which selection has not: give ",
                Flag("--undirected")
            ]));
        }
        let method = match self.method {
            MethodName::Ktr => SelectMethod::Ktr,
            MethodName::Local => SelectMethod::Local,
            MethodName::Exact => SelectMethod::Exact,
            MethodName::Exhaustive => SelectMethod::Exhaustive,
            MethodName::Random => SelectMethod::Random,
        };
        let chosen = netrel::select(
            network,
            self.k,
            method,
            &self.accuracy.apply(self.limits.start(session)?),
        )?;
        warn_of_choice_so_far(session, &chosen);
        if chosen.reliability().underflowed() {
            session.warning("underflow: sets that differ only below 1e-300 cannot be told apart");
        }
        self.source.print(session, &loaded, chosen.named(network), |summary| {
            let undecided = |mass| format!("{mass:.1e} of the probability is undecided");
            summary
                .row("Chosen", network.describe_all(chosen.terminals(), usize::MAX))
                .reliability(chosen.reliability())
                .search(chosen.is_proven_optimal(), chosen.evaluations())
                .row_if("Approximate", chosen.undecided().map(undecided))
        })
    }
}

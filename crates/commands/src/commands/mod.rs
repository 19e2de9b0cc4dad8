//! One module for each command.

mod completions;
mod convert;
mod cuts;
mod hops;
mod importance;
mod lifetime;
mod orderings;
mod pairs;
mod polynomial;
mod reliability;
mod report;
mod select;
mod shortfall;
mod simplify;
mod supply;
mod upgrade;

use crate::failure::Result;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Supply(supply::Args),
    Shortfall(shortfall::Args),
    Reliability(reliability::Args),
    Importance(importance::Args),
    Pairs(pairs::Args),
    Upgrade(upgrade::Args),
    Report(report::Args),
    Hops(hops::Args),
    Select(select::Args),
    Cuts(cuts::Args),
    Polynomial(polynomial::Args),
    Lifetime(lifetime::Args),
    Simplify(simplify::Args),
    Orderings(orderings::Args),
    Convert(convert::Args),
    Completions(completions::Args),
}

impl Command {
    /// `grammar` describes all commands.
    pub(crate) fn run(self, grammar: fn() -> clap::Command) -> Result {
        match self {
            Self::Supply(args) => args.run(),
            Self::Shortfall(args) => args.run(),
            Self::Reliability(args) => args.run(),
            Self::Importance(args) => args.run(),
            Self::Pairs(args) => args.run(),
            Self::Upgrade(args) => args.run(),
            Self::Report(args) => args.run(),
            Self::Hops(args) => args.run(),
            Self::Select(args) => args.run(),
            Self::Cuts(args) => args.run(),
            Self::Polynomial(args) => args.run(),
            Self::Lifetime(args) => args.run(),
            Self::Simplify(args) => args.run(),
            Self::Orderings(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::Completions(args) => args.run(grammar()),
        }
    }
}

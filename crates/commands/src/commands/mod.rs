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

use crate::{failure::Result, host::Session};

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
    Standings(orderings::StandingsArgs),
    Convert(convert::Args),
    Completions(completions::Args),
}

impl Command {
    /// `grammar` describes all commands.
    pub(crate) fn run(self, session: &Session<'_>, grammar: fn() -> clap::Command) -> Result {
        match self {
            Self::Supply(args) => args.run(session),
            Self::Shortfall(args) => args.run(session),
            Self::Reliability(args) => args.run(session),
            Self::Importance(args) => args.run(session),
            Self::Pairs(args) => args.run(session),
            Self::Upgrade(args) => args.run(session),
            Self::Report(args) => args.run(session),
            Self::Hops(args) => args.run(session),
            Self::Select(args) => args.run(session),
            Self::Cuts(args) => args.run(session),
            Self::Polynomial(args) => args.run(session),
            Self::Lifetime(args) => args.run(session),
            Self::Simplify(args) => args.run(session),
            Self::Orderings(args) => args.run(session),
            Self::Standings(args) => args.run(session),
            Self::Convert(args) => args.run(session),
            Self::Completions(args) => args.run(session, grammar()),
        }
    }
}

//! The `netrel` command line. Each command is a thin call into the library.

mod commands;
mod connection;
mod failure;
mod input;
mod limits;
mod names;
mod output;
mod progress;
mod question;
mod search;

use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

/// How likely is a network whose links and nodes fail to stay connected?
#[derive(Debug, Parser)]
#[command(
    name = "netrel",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  netrel supply town.inp --edge-failures-per-km-year 0.5 --edge-repair-time 24h
  netrel reliability backbone.gml --all --edge-p 0.99
  netrel importance grid.m -t 1 -t 30 --edge-q 1e-4 --top 5
  netrel report links.csv --all --output report.html

Exit status: 0 for an answer, 2 for bad input or usage, 3 if a limit stopped the work."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().map_or_else(report, |()| ExitCode::SUCCESS)
}

fn report(failure: Failure) -> ExitCode {
    let (message, status) = match failure {
        Failure::Input(message) => (message, 2),
        Failure::Limit(message) => (message, 3),
        Failure::ClosedPipe => return ExitCode::SUCCESS,
    };
    output::error(message);
    ExitCode::from(status)
}

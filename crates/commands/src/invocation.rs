//! From words to a command, and running it for a host.

use std::{cell::RefCell, ffi::OsString, rc::Rc, sync::LazyLock};

use clap::{Args, CommandFactory, FromArgMatches, Parser};

use crate::{
    commands::Command,
    failure::{Failure, Result},
    host::{self, Host},
    model::{self, CompiledModel},
};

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
    command: Command,
}

/// A command with its flags.
#[derive(Debug)]
pub struct Invocation(Task);

#[derive(Debug)]
enum Task {
    Command(Box<Command>),
    Model(Box<model::Args>),
}

/// The commands, and `model`, which only a program has a use for.
static GRAMMAR: LazyLock<clap::Command> = LazyLock::new(|| {
    let mut all = Cli::command().subcommand(model::Args::augment_args(clap::Command::new("model")));
    all.build();
    all
});

impl Invocation {
    /// From the process's arguments. It exits if they are faulty, or ask for help.
    pub fn from_environment() -> Self {
        Self(Task::Command(Box::new(Cli::parse().command)))
    }

    /// From the words that follow `netrel`.
    ///
    /// # Errors
    /// If they are faulty.
    pub fn from_words(words: impl IntoIterator<Item = OsString>) -> Result<Self> {
        thread_local! {
            // Building the grammar takes longer than a small question.
            static OWN_GRAMMAR: RefCell<clap::Command> = RefCell::new(GRAMMAR.clone().no_binary_name(true));
        }
        let parse = |grammar: &mut clap::Command| {
            let mut matches = grammar.try_get_matches_from_mut(words)?;
            match matches.subcommand_matches("model") {
                Some(own) => Ok(Task::Model(Box::new(model::Args::from_arg_matches(own)?))),
                None => {
                    Command::from_arg_matches_mut(&mut matches).map(Box::new).map(Task::Command)
                }
            }
        };
        OWN_GRAMMAR.with_borrow_mut(parse).map(Self).map_err(|error| {
            let text = error.render().to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            Failure::input(cause.lines().map(str::trim).collect::<Vec<_>>().join(" "))
        })
    }

    /// Runs it on this thread. Only `model` returns its answer; the others print theirs.
    ///
    /// # Errors
    /// If the input is faulty, or a limit leaves no answer.
    pub fn run(self, host: Rc<dyn Host>) -> Result<Option<CompiledModel>> {
        host::serve(host, || match self.0 {
            Task::Command(command) => command.run(Cli::command).map(|()| None),
            Task::Model(args) => args.run().map(Some),
        })
    }
}

/// The flags that a command takes, without their dashes.
pub fn flags_of(command: &str) -> Vec<String> {
    let arguments =
        GRAMMAR.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments);
    let name = |flag: &clap::Arg| {
        flag.get_long().map(str::to_owned).or(flag.get_short().map(String::from))
    };
    arguments.filter_map(name).collect()
}

//! From words to a command, and running it for a host.

use std::{cell::RefCell, error::Error, ffi::OsString, path::PathBuf, sync::LazyLock};

use clap::{
    CommandFactory, FromArgMatches, Parser, Subcommand,
    error::{ContextKind, ContextValue, ErrorKind},
};

use crate::{
    commands::Command,
    failure::{Failure, Result},
    files::Files,
    host::{Host, Session},
    message::{Flag, Message, say},
    model::{ModelCommand, Prepared},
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
pub struct Invocation(Task, Files);

#[derive(Debug)]
enum Task {
    Command(Box<Command>),
    Model(Box<ModelCommand>),
}

/// The commands, and those that only a program has a use for.
static GRAMMAR: LazyLock<clap::Command> = LazyLock::new(|| {
    let mut all = ModelCommand::augment_subcommands(Cli::command());
    all.build();
    all
});

impl Invocation {
    /// From the process's arguments. It exits if they are faulty, or ask for help.
    pub fn from_environment() -> Self {
        let mut matches = Cli::command().get_matches();
        let files = Files::of(&matches);
        let cli = Cli::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit());
        Self(Task::Command(Box::new(cli.command)), files)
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
            let files = Files::of(&matches);
            if matches.subcommand_name().is_some_and(ModelCommand::has_subcommand) {
                ModelCommand::from_arg_matches_mut(&mut matches).map(Box::new).map(Task::Model)
            } else {
                Command::from_arg_matches_mut(&mut matches).map(Box::new).map(Task::Command)
            }
            .map(|task| Self(task, files))
        };
        OWN_GRAMMAR.with_borrow_mut(parse).map_err(|error| Failure::input(misuse(&error)))
    }

    /// The files that it reads, which what is made of its answer must [`spare`](crate::spare).
    pub fn inputs(&self) -> &[PathBuf] {
        self.1.inputs()
    }

    /// Runs it on this thread. Only a model is returned; other answers are printed.
    ///
    /// # Errors
    /// If the input is faulty, or a limit leaves no answer.
    pub fn run(self, host: &dyn Host) -> Result<Option<Prepared>> {
        self.1.check()?;
        let session = &Session { host, notices: RefCell::default(), files: self.1.into() };
        match self.0 {
            Task::Command(command) => command.run(session, Cli::command).map(|()| None),
            Task::Model(command) => command.run(session).map(Some),
        }
    }
}

/// What is wrong with some flags.
fn misuse(error: &clap::Error) -> Message {
    let texts = |kind| match error.get(kind) {
        Some(ContextValue::String(one)) => std::slice::from_ref(one),
        Some(ContextValue::Strings(many)) => many,
        _ => &[],
    };
    // Each is shown with its value, as in `--edge-p <P>`.
    let flags = |kind| {
        let names = texts(kind).iter().filter_map(|usage| usage.split([' ', '[', '=']).next());
        names
            .map(|name| say![Flag(name)])
            .reduce(|all, flag| say![all, " and ", flag])
            .unwrap_or_default()
    };
    let (subject, value) =
        (flags(ContextKind::InvalidArg), texts(ContextKind::InvalidValue).concat());
    match error.kind() {
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => {
            let choices = || format!("choose from {}", texts(ContextKind::ValidValue).join(", "));
            let way_out = error.source().map_or_else(choices, ToString::to_string);
            say![format!("invalid value '{value}' for "), subject, ": ", way_out]
        }
        ErrorKind::ArgumentConflict => {
            say![subject, " cannot be used with ", flags(ContextKind::PriorArg)]
        }
        ErrorKind::MissingRequiredArgument => say!["an argument is missing: give ", subject],
        kind => say![kind.to_string(), ": ", subject],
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

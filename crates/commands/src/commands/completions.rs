//! `netrel completions`.

use clap_complete::Shell;

use crate::{failure::Result, host::Session};

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel completions bash > ~/.local/share/bash-completion/completions/netrel
  netrel completions fish > ~/.config/fish/completions/netrel.fish")]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>, mut grammar: clap::Command) -> Result {
        // The generator panics if it cannot write, so it is given memory to write to.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "netrel", &mut script);
        session.print(String::from_utf8_lossy(&script))
    }
}

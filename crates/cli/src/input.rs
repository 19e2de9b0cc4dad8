//! The flags that say how to read a network file.

use std::path::Path;

use netrel::io::{self, Format, Loaded, ReadError, ReadOptions};

use crate::{
    failure::{Failure, Result},
    output,
};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadFlags {
    /// The file's format [default: detected from its ending and content]
    #[arg(long)]
    format: Option<Format>,
}

impl ReadFlags {
    /// Reads a file, or standard input for `-`, and passes on the reader's notes.
    pub(crate) fn load(&self, file: &Path) -> Result<Loaded> {
        let options =
            self.format.map_or_else(ReadOptions::new, |format| ReadOptions::new().format(format));
        let loaded = if file == Path::new("-") {
            io::read(std::io::stdin().lock(), &options)
        } else {
            io::read_path(file, &options)
        }?;
        for note in loaded.notes() {
            if note.is_warning() { output::warning(note) } else { output::note(note) }
        }
        Ok(loaded)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::input(error)
    }
}

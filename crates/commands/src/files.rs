//! The one guard that keeps a run from replacing a file that it reads.

use std::{
    ops::Deref,
    path::{Path, PathBuf},
};

use clap::{
    ArgMatches,
    builder::{MapValueParser, PathBufValueParser, TypedValueParser, ValueParserFactory},
};
use same_file::Handle;

use crate::failure::{Failure, Result};

/// An argument that names where to write. Every other path among the arguments counts as read.
#[derive(Clone, Debug)]
pub(crate) struct Destination(PathBuf);

impl Destination {
    pub(crate) fn is_standard_output(&self) -> bool {
        self.0 == Path::new("-")
    }
}

impl Deref for Destination {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

impl AsRef<Path> for Destination {
    fn as_ref(&self) -> &Path {
        self
    }
}

impl ValueParserFactory for Destination {
    type Parser = MapValueParser<PathBufValueParser, fn(PathBuf) -> Self>;

    fn value_parser() -> Self::Parser {
        PathBufValueParser::new().map(Self)
    }
}

/// The files of one run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl Files {
    /// Those that a command's arguments name.
    pub(crate) fn of(matches: &ArgMatches) -> Self {
        let mut files = Self::default();
        let Some((command, matches)) = matches.subcommand() else { return files };
        // The output of these is the network, which may take the place of its own file.
        let may_rewrite = |id: &str| id == "file" && matches!(command, "convert" | "simplify");
        for id in matches.ids().map(clap::Id::as_str).filter(|id| !may_rewrite(id)) {
            files.inputs.extend(
                matches.try_get_many::<PathBuf>(id).into_iter().flatten().flatten().cloned(),
            );
            let outputs = matches.try_get_many::<Destination>(id).into_iter().flatten().flatten();
            files.outputs.extend(outputs.map(|own| own.0.clone()));
        }
        files
    }

    /// Those that are read.
    pub(crate) fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// Refuses outputs that would take the place of an input, or of one another.
    pub(crate) fn check(&self) -> Result {
        for (index, output) in self.outputs.iter().enumerate() {
            spare(&self.inputs, output)?;
            let is_same = |other: &PathBuf| {
                let is_stream = other.metadata().is_ok_and(|own| !own.is_file());
                !is_stream && (place(other) == place(output) || is_same_file(other, output))
            };
            if self.outputs[..index].iter().any(is_same) {
                let name = output.display();
                return Err(Failure::input(format!(
                    "two outputs would go to {name}: give one another name"
                )));
            }
        }
        Ok(())
    }

    /// Adds a file that is found to be read as the run goes on.
    pub(crate) fn add_input(&mut self, input: &Path) -> Result {
        self.inputs.push(input.to_owned());
        self.outputs.iter().try_for_each(|output| spare(&[input.to_owned()], output))
    }
}

/// Refuses an `output` that is one of the `inputs`, by whatever path or link. `-` is a standard stream.
///
/// # Errors
/// If it is.
pub fn spare(inputs: &[PathBuf], output: &Path) -> Result {
    let Some(replaced) = regular(output).filter(|_| output != Path::new("-")) else {
        return Ok(());
    };
    let open =
        |input: &Path| if input == Path::new("-") { Handle::stdin().ok() } else { regular(input) };
    match inputs.iter().find(|input| open(input).is_some_and(|own| own == replaced)) {
        Some(input) => Err(Failure::input(format!(
            "the output would replace the input {}: give it another name",
            if input == Path::new("-") { output } else { input }.display()
        ))),
        None => Ok(()),
    }
}

/// Only a regular file is replaced, and opening a pipe could wait for ever.
fn regular(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    regular(a).is_some_and(|a| Some(a) == regular(b))
}

/// Where a file is, or will be.
fn place(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(path.file_name()).map_or_else(|| path.clone(), |(folder, name)| folder.join(name))
}

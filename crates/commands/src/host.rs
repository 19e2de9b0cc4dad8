//! What a command needs of the program that runs it, in place of the standard streams.

use std::{
    cell::RefCell,
    fmt::Display,
    io::{BufWriter, Write},
    path::Path,
};

use netrel::{
    EdgeId, Limits, Options,
    io::{Loaded, ReadError, ReadOptions, Traffic},
};

use crate::{
    failure::Result,
    files::Files,
    message::{Message, Words},
};

/// Something that the user should know beside the answer.
#[derive(Clone, Debug)]
pub struct Notice {
    /// Whether it puts the answer in doubt. If not, it is a note.
    pub is_warning: bool,
    /// In the host's words.
    pub text: String,
}

/// The program that runs a command.
pub trait Host: Words {
    /// Reads a network, or the candidates, that the command names.
    ///
    /// # Errors
    /// If it cannot be read.
    fn read(&self, file: &Path, options: ReadOptions) -> std::result::Result<Loaded, ReadError>;

    /// Adds the tables of vertices, risks and devices that the host has in memory.
    fn with_tables(&self, options: ReadOptions) -> ReadOptions {
        options
    }

    /// Makes the table of renewals that the command names the options' table of edges.
    fn with_renewals(&self, file: &Path, options: ReadOptions) -> ReadOptions {
        options.edge_table(file)
    }

    /// Reads the demands between pairs that the command names.
    ///
    /// # Errors
    /// If they cannot be read.
    fn read_traffic(
        &self,
        file: &Path,
        options: ReadOptions,
    ) -> std::result::Result<Traffic, ReadError> {
        netrel::io::read_traffic(file, &options)
    }

    /// The options to work under. It is called once, after the input has been read.
    ///
    /// # Errors
    /// If the work cannot start.
    fn start(&self, limits: Limits, threads: Option<usize>) -> Result<Options>;

    /// Where the answer goes.
    fn output(&self) -> Box<dyn Write + '_>;

    /// Passes on a note or a warning.
    fn notify(&self, notice: &Notice);

    /// What the user wrote to run the command.
    fn request(&self) -> String;

    /// Groups of vertices, each with its k, that come after those of `--group`. Their names may hold commas.
    fn groups(&self) -> &[(usize, Vec<String>)] {
        &[]
    }

    /// The host's own edge orders for a network that it has read, each with its name.
    ///
    /// # Errors
    /// If one cannot be made.
    fn orders(&self, _file: &Path) -> Result<Vec<(String, Vec<EdgeId>)>> {
        Ok(Vec::new())
    }

    /// Offers the summary of an answer that is printed in another form.
    fn offer_summary(&self, _summary: Box<dyn FnOnce() -> String + '_>) {}
}

/// One command's dealings with its host.
pub(crate) struct Session<'a> {
    pub(crate) host: &'a dyn Host,
    /// All so far.
    pub(crate) notices: RefCell<Vec<Notice>>,
    pub(crate) files: RefCell<Files>,
}

impl Session<'_> {
    pub(crate) fn text(&self, message: &Message) -> String {
        message.text(self.host)
    }

    pub(crate) fn notify(&self, is_warning: bool, message: &Message) {
        let notice = Notice { is_warning, text: self.text(message) };
        self.host.notify(&notice);
        self.notices.borrow_mut().push(notice);
    }

    pub(crate) fn note(&self, message: impl Into<Message>) {
        self.notify(false, &message.into());
    }

    pub(crate) fn warning(&self, message: impl Into<Message>) {
        self.notify(true, &message.into());
    }

    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut BufWriter<Box<dyn Write + '_>>) -> Result,
    ) -> Result {
        let mut out = BufWriter::new(self.host.output());
        write(&mut out)?;
        Ok(out.flush()?)
    }

    pub(crate) fn print(&self, text: impl Display) -> Result {
        self.write(|out| Ok(write!(out, "{text}")?))
    }
}

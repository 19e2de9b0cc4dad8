//! What a command needs of the program that runs it.
//!
//! A host takes the place of the standard streams, and like them it is at hand wherever a command runs.

use std::{
    cell::RefCell,
    io::{BufWriter, Write},
    path::Path,
    rc::Rc,
};

use netrel::{
    Limits, Options,
    io::{Loaded, ReadError, ReadOptions},
};

use crate::failure::Result;

/// Something that the user should know beside the answer.
#[derive(Clone, Debug)]
pub struct Remark {
    /// Whether it puts the answer in doubt. If not, it is a note.
    pub is_warning: bool,
    /// In the host's words.
    pub text: String,
}

/// The program that runs a command.
pub trait Host {
    /// Reads the network, or the candidates, that the command names.
    ///
    /// # Errors
    /// If it cannot be read.
    fn read(&self, file: &Path, options: ReadOptions) -> std::result::Result<Loaded, ReadError>;

    /// The options to work under. It is called once, after the input has been read.
    ///
    /// # Errors
    /// If the work cannot start.
    fn start(&self, limits: Limits, threads: Option<usize>) -> Result<Options>;

    /// Where the answer goes.
    fn output(&self) -> Box<dyn Write + '_>;

    /// Passes on a note or a warning.
    fn remark(&self, remark: &Remark);

    /// What the user wrote to run the command.
    fn request(&self) -> String;

    /// Turns a message that speaks of flags and files into the host's own terms.
    fn reword(&self, message: String) -> String {
        message
    }

    /// Offers the summary of an answer that is printed in another form.
    fn offer_summary(&self, _summary: Box<dyn FnOnce() -> String + '_>) {}
}

struct Service {
    host: Rc<dyn Host>,
    remarks: RefCell<Vec<Remark>>,
}

scoped_tls::scoped_thread_local!(static SERVICE: Service);

pub(crate) fn serve<T>(host: Rc<dyn Host>, command: impl FnOnce() -> T) -> T {
    SERVICE.set(&Service { host, remarks: RefCell::default() }, command)
}

/// The host of the command that this thread is running.
pub(crate) fn host() -> Rc<dyn Host> {
    SERVICE.with(|service| Rc::clone(&service.host))
}

pub(crate) fn remark(is_warning: bool, message: String) {
    SERVICE.with(|Service { host, remarks }| {
        let remark = Remark { is_warning, text: host.reword(message) };
        host.remark(&remark);
        remarks.borrow_mut().push(remark);
    });
}

/// The command's remarks so far.
pub(crate) fn remarks() -> Vec<Remark> {
    SERVICE.with(|service| service.remarks.borrow().clone())
}

pub(crate) fn write_out(
    write: impl FnOnce(&mut BufWriter<Box<dyn Write + '_>>) -> Result,
) -> Result {
    let host = host();
    let mut out = BufWriter::new(host.output());
    write(&mut out)?;
    Ok(out.flush()?)
}

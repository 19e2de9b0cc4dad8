//! One call from Python, as the host of a command.

use std::{
    cell::RefCell,
    collections::HashMap,
    ffi::OsString,
    io::Write,
    path::{Path, PathBuf},
};

use netrel::{
    Cancel, EdgeId, Limits, Options,
    io::{Loaded, ReadError, ReadOptions},
};
use netrel_commands::{Failure, Host, Invocation, Notice, Prepared, Words};
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    errors::raised, inputs::Inputs, listing::Listing, model::Compiled, supply_model::Planned,
    workers,
};

/// What Python gives beside the command's words.
#[derive(FromPyObject)]
pub(crate) struct Given {
    inputs: Inputs,
    groups: Vec<(usize, Vec<String>)>,
    /// Takes a network's name and its `Listing`, and returns orders of the edges' numbers, each with a name.
    orders: Option<Py<PyAny>>,
    /// The network whose one order is the question's own.
    ordered: Option<PathBuf>,
    threads: Option<usize>,
    /// Whether it is sure to end within milliseconds, and so runs on the calling thread.
    is_brief: bool,
    request: String,
}

#[derive(Default)]
struct Gathered {
    output: Vec<u8>,
    summary: String,
    remarks: Vec<(bool, String)>,
    listings: HashMap<OsString, Listing>,
    /// What `Given::orders` raised.
    error: Option<PyErr>,
}

struct Call {
    given: Given,
    cancel: Cancel,
    gathered: RefCell<Gathered>,
}

impl Words for Call {
    fn flag(&self, flag: &str) -> String {
        self.given.inputs.flag(flag)
    }

    fn is_in_memory(&self, input: &Path) -> bool {
        self.given.inputs.is_in_memory(input)
    }

    fn record(&self, input: &Path, line: usize) -> Option<String> {
        self.given.inputs.record(input, line)
    }
}

impl Host for Call {
    fn read(&self, file: &Path, options: ReadOptions) -> Result<Loaded, ReadError> {
        let loaded = self.given.inputs.read(file, options)?;
        self.gathered
            .borrow_mut()
            .listings
            .entry(file.into())
            .or_insert_with(|| Listing::of(&loaded));
        Ok(loaded)
    }

    fn with_tables(&self, options: ReadOptions) -> ReadOptions {
        self.given.inputs.with_tables(options)
    }

    fn read_traffic(
        &self,
        file: &Path,
        options: ReadOptions,
    ) -> Result<netrel::io::Traffic, ReadError> {
        self.given.inputs.read_traffic(file, options)
    }

    fn with_renewals(&self, file: &Path, options: ReadOptions) -> ReadOptions {
        self.given.inputs.with_renewals(file, options)
    }

    /// The call is on its pool of threads already.
    fn start(&self, limits: Limits, _threads: Option<usize>) -> Result<Options, Failure> {
        let options = Options::new().limits(limits.cancel(self.cancel.clone()));
        let orders = self.given.ordered.as_ref().map(|file| self.orders(file)).transpose()?;
        Ok(orders
            .into_iter()
            .flatten()
            .fold(options, |options, (_, edges)| options.edge_order(edges)))
    }

    fn output(&self) -> Box<dyn Write + '_> {
        Box::new(self)
    }

    fn notify(&self, notice: &Notice) {
        self.gathered.borrow_mut().remarks.push((notice.is_warning, notice.text.clone()));
    }

    fn request(&self) -> String {
        self.given.request.clone()
    }

    fn groups(&self) -> &[(usize, Vec<String>)] {
        &self.given.groups
    }

    fn orders(&self, file: &Path) -> Result<Vec<(String, Vec<EdgeId>)>, Failure> {
        let Some(orders) = &self.given.orders else { return Ok(Vec::new()) };
        let listing = self.gathered.borrow().listings.get(file.as_os_str()).cloned();
        let all: PyResult<Vec<(String, Vec<usize>)>> =
            Python::attach(|py| orders.call1(py, (file.as_os_str(), listing))?.extract(py));
        let all = all.map_err(|error| {
            let failure = Failure::input(error.to_string());
            self.gathered.borrow_mut().error = Some(error);
            failure
        })?;
        Ok(all
            .into_iter()
            .map(|(name, edges)| (name, edges.into_iter().map(EdgeId::new).collect()))
            .collect())
    }

    fn offer_summary(&self, summary: Box<dyn FnOnce() -> String + '_>) {
        let summary = summary();
        self.gathered.borrow_mut().summary = summary;
    }
}

impl Write for &Call {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.gathered.borrow_mut().output.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// All that a command left. Its remarks may explain its error, so both are passed on.
#[pyclass(frozen, get_all, module = "netrel._native")]
pub(crate) struct Reply {
    output: Py<PyBytes>,
    summary: String,
    /// The files that were read, wherever the working folder goes next.
    inputs: Vec<PathBuf>,
    remarks: Vec<(bool, String)>,
    listings: HashMap<OsString, Py<Listing>>,
    model: Option<Py<Compiled>>,
    supply: Option<Py<Planned>>,
    error: Option<Py<PyAny>>,
}

/// Runs the command that `words` spell.
#[pyfunction]
pub(crate) fn ask(py: Python<'_>, words: Vec<OsString>, given: Given) -> PyResult<Reply> {
    let invocation = Invocation::from_words(words).map_err(|own| raised(py, own, &given.inputs))?;
    let files = invocation.inputs().iter().filter(|file| !given.inputs.is_in_memory(file));
    let inputs = files.filter_map(|file| std::path::absolute(file).ok()).collect();
    let (threads, is_brief) = (given.threads, given.is_brief);
    let work = move |cancel| {
        let call = Call { given, cancel, gathered: RefCell::default() };
        let outcome = invocation.run(&call);
        (call.gathered.take(), call.given, outcome)
    };
    let (gathered, given, outcome) =
        if is_brief { workers::run_here(py, work)? } else { workers::run(py, threads, work)? };
    let Gathered { output, summary, remarks, listings, error } = gathered;
    let listings = listings.into_iter().map(|(file, own)| Ok((file, Py::new(py, own)?)));
    let mut reply = Reply {
        output: PyBytes::new(py, &output).unbind(),
        summary,
        inputs,
        remarks,
        listings: listings.collect::<PyResult<_>>()?,
        model: None,
        supply: None,
        error: None,
    };
    match outcome {
        Ok(None) => {}
        Ok(Some(Prepared::Connection(network, model))) => {
            reply.model = Some(Py::new(py, Compiled::new(network, model))?);
        }
        Ok(Some(Prepared::Supply(network, sources, limits))) => {
            reply.supply = Some(Py::new(py, Planned::new(network, sources, &limits))?);
        }
        Err(own) => {
            let error = error.unwrap_or_else(|| raised(py, own, &given.inputs));
            reply.error = Some(error.into_value(py).into_any());
        }
    }
    Ok(reply)
}

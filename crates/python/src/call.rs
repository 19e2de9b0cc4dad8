//! One call from Python, as the host of a command.

use std::{cell::RefCell, ffi::OsString, io::Write, path::Path, rc::Rc, sync::Arc};

use netrel::{
    Cancel, EdgeId, Limits, Options,
    io::{self, Loaded, ReadError, ReadOptions, Records},
};
use netrel_commands::{Failure, Host, Invocation, Remark};
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    errors::raised,
    graph::Graph,
    listing::Listing,
    model::Compiled,
    wording::{CANDIDATES, GRAPH, Wording},
    workers,
};

/// What Python gives beside the command's words.
struct Given {
    graph: Option<Arc<Records>>,
    candidates: Option<Arc<Records>>,
    risk_table: Option<String>,
    device_table: Option<String>,
    /// Takes the `Listing`, and returns the edges' numbers in order.
    order: Option<Py<PyAny>>,
    request: String,
}

impl Given {
    fn reword(&self, message: &str) -> String {
        Wording { graph: self.graph.as_deref(), candidates: self.candidates.as_deref() }
            .reword(message)
    }
}

#[derive(Default)]
struct Gathered {
    output: Vec<u8>,
    summary: String,
    remarks: Vec<(bool, String)>,
    listing: Option<Listing>,
    /// What `Given::order` raised.
    error: Option<PyErr>,
}

struct Call {
    given: Given,
    cancel: Cancel,
    gathered: RefCell<Gathered>,
}

impl Host for Call {
    fn read(&self, file: &Path, options: ReadOptions) -> Result<Loaded, ReadError> {
        // The network is read first, and any candidates after it.
        let is_network = self.gathered.borrow().listing.is_none();
        let Given { graph, candidates, risk_table, device_table, .. } = &self.given;
        let (records, name, options) = if is_network {
            let options =
                risk_table.as_deref().into_iter().fold(options, ReadOptions::risk_table_bytes);
            (
                graph,
                GRAPH,
                device_table.as_deref().into_iter().fold(options, ReadOptions::device_table_bytes),
            )
        } else {
            (candidates, CANDIDATES, options)
        };
        let loaded = match records {
            Some(records) => io::read_records(records, &options.file_name(name))?,
            None => io::read_path(file, &options)?,
        };
        self.gathered.borrow_mut().listing.get_or_insert_with(|| Listing::of(&loaded));
        Ok(loaded)
    }

    /// The call is on its pool of threads already.
    fn start(&self, limits: Limits, _threads: Option<usize>) -> Result<Options, Failure> {
        let options = Options::new().limits(limits.cancel(self.cancel.clone()));
        let Some(order) = &self.given.order else { return Ok(options) };
        let listing = self.gathered.borrow().listing.clone();
        match Python::attach(|py| order.call1(py, (listing,))?.extract::<Vec<usize>>(py)) {
            Ok(edges) => Ok(options.edge_order(edges.into_iter().map(EdgeId::new))),
            Err(error) => {
                let failure = Failure::Input(error.to_string());
                self.gathered.borrow_mut().error = Some(error);
                Err(failure)
            }
        }
    }

    fn output(&self) -> Box<dyn Write + '_> {
        Box::new(self)
    }

    fn remark(&self, remark: &Remark) {
        self.gathered.borrow_mut().remarks.push((remark.is_warning, remark.text.clone()));
    }

    fn request(&self) -> String {
        self.given.request.clone()
    }

    fn reword(&self, message: String) -> String {
        self.given.reword(&message)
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
    remarks: Vec<(bool, String)>,
    listing: Option<Py<Listing>>,
    model: Option<Py<Compiled>>,
    error: Option<Py<PyAny>>,
}

/// Runs the command that `words` spell. One that `is_brief` runs on the calling thread.
#[pyfunction]
#[pyo3(signature = (words, graph, candidates, risk_table, device_table, order, threads, is_brief, request))]
#[expect(clippy::too_many_arguments, reason = "it mirrors the one call in Python")]
pub(crate) fn ask(
    py: Python<'_>,
    words: Vec<OsString>,
    graph: Option<&Graph>,
    candidates: Option<&Graph>,
    risk_table: Option<String>,
    device_table: Option<String>,
    order: Option<Py<PyAny>>,
    threads: Option<usize>,
    is_brief: bool,
    request: String,
) -> PyResult<Reply> {
    let [graph, candidates] =
        [graph, candidates].map(|given| given.map(|g| Arc::clone(&g.records)));
    let given = Given { graph, candidates, risk_table, device_table, order, request };
    let invocation = Invocation::from_words(words)
        .map_err(|failure| raised(failure, |text| given.reword(&text)))?;
    let work = move |cancel| {
        let call = Rc::new(Call { given, cancel, gathered: RefCell::default() });
        let outcome = invocation
            .run(call.clone())
            .map_err(|failure| raised(failure, |text| call.reword(text)));
        (call.gathered.take(), outcome)
    };
    let (gathered, outcome) =
        if is_brief { workers::run_here(py, work)? } else { workers::run(py, threads, work)? };
    let Gathered { output, summary, remarks, listing, error } = gathered;
    let (model, error) = match outcome {
        Ok(model) => (model, None),
        Err(own) => (None, Some(error.unwrap_or(own).into_value(py).into_any())),
    };
    Ok(Reply {
        output: PyBytes::new(py, &output).unbind(),
        summary,
        remarks,
        listing: listing.map(|listing| Py::new(py, listing)).transpose()?,
        model: model.map(|model| Py::new(py, Compiled::new(model, threads))).transpose()?,
        error,
    })
}

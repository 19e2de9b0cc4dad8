//! Evaluating a compiled model for many scenarios.

use std::sync::Arc;

use netrel::{Cancel, Probability, Scenario};
use netrel_commands::{CompiledModel, Failure};
use pyo3::{prelude::*, types::PyBytes};

use crate::{errors::raised, workers};

/// About how many nodes are visited, and how many probabilities held, between looks at Ctrl-C.
const BATCH_NODES: usize = 1 << 26;
const BATCH_PROBABILITIES: usize = 1 << 20;
const LEAST_BATCH: usize = 32;
const BYTES: usize = size_of::<f64>();

/// An argument's name, whether it holds chances of failing, and its rows of native floats.
type Table = (String, bool, Vec<u8>);
type Side = fn(&mut Scenario) -> &mut [Probability];
const SIDES: [Side; 3] = [Scenario::edges_mut, Scenario::vertices_mut, Scenario::risks_mut];

#[pyclass(frozen, module = "netrel._native")]
pub(crate) struct Compiled {
    shared: Arc<CompiledModel>,
    /// Whether some edges came with no probability, so that scenarios have to give them all.
    needs_edges: bool,
    threads: Option<usize>,
}

impl Compiled {
    pub(crate) fn new(mut compiled: CompiledModel, threads: Option<usize>) -> Self {
        let needs_edges = compiled.network.fill_edge_probabilities(Probability::ONE) > 0;
        Self { shared: Arc::new(compiled), needs_edges, threads }
    }
}

#[pymethods]
impl Compiled {
    fn node_count(&self) -> usize {
        self.shared.model.node_count()
    }

    /// The shared risks that count.
    fn risks(&self) -> Vec<&str> {
        let network = &self.shared.network;
        let count = Scenario::uniform(network, Probability::ONE, Probability::ONE).risks().len();
        network.risks().take(count).map(|(_, risk)| risk.name()).collect()
    }

    /// Each of `count` scenarios' reliability and unreliability, as native floats. The `tables` are
    /// for the edges, the vertices and the risks, and have one row or `count`.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        tables: [Option<Table>; 3],
    ) -> PyResult<Bound<'py, PyBytes>> {
        if self.needs_edges && tables[0].is_none() {
            let message = "some edges have no probability: give edge_p or edge_q";
            return Err(raised(Failure::Input(message.to_owned()), |message| message));
        }
        let compiled = Arc::clone(&self.shared);
        let values = workers::run(py, self.threads, move |cancel| {
            evaluate(&compiled, count, &tables, &cancel)
        })?;
        Ok(PyBytes::new(py, &values.map_err(|failure| raised(failure, |message| message))?))
    }
}

fn evaluate(
    CompiledModel { model, network }: &CompiledModel,
    count: usize,
    tables: &[Option<Table>; 3],
    cancel: &Cancel,
) -> Result<Vec<u8>, Failure> {
    let (base, size) = (Scenario::of(network)?, network.edge_count() + network.vertex_count());
    let batch =
        (BATCH_NODES / (model.node_count() + 1)).min(BATCH_PROBABILITIES / size).max(LEAST_BATCH);
    let mut scenarios = vec![base; batch.min(count)];
    let mut values = Vec::with_capacity(2 * BYTES * count);
    for first in (0..count).step_by(batch).take_while(|_| !cancel.is_cancelled()) {
        scenarios.truncate(count - first);
        for (row, scenario) in (first..).zip(&mut scenarios) {
            for (side, table) in SIDES.iter().zip(tables) {
                table.as_ref().map_or(Ok(()), |table| fill(side(scenario), table, row))?;
            }
        }
        let results = model.evaluate_parallel(&scenarios)?;
        values.extend(
            results.iter().flat_map(|value| [value.p(), value.q()]).flat_map(f64::to_ne_bytes),
        );
    }
    Ok(values)
}

fn fill(
    chances: &mut [Probability],
    (name, is_failing, bytes): &Table,
    row: usize,
) -> Result<(), Failure> {
    let (floats, _) = bytes.as_chunks::<BYTES>();
    let start = if floats.len() > chances.len() { row * chances.len() } else { 0 };
    for (column, (chance, &float)) in chances.iter_mut().zip(floats.iter().skip(start)).enumerate()
    {
        let read = if *is_failing { Probability::from_q } else { Probability::from_p };
        *chance = read(f64::from_ne_bytes(float))
            .map_err(|error| Failure::Input(format!("{name}[{row}, {column}]: {error}")))?;
    }
    Ok(())
}

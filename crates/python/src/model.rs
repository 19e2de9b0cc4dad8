//! Evaluating a compiled model for many scenarios.

use std::sync::Arc;

use netrel::{Cancel, Model, Network, Probability, Scenario};
use netrel_commands::Failure;
use pyo3::{prelude::*, types::PyBytes};
use serde::{Deserialize, Serialize};

use crate::{
    arrays::{Rows, from_bytes, to_bytes},
    errors::plainly,
    workers,
};

/// About how many nodes are visited, and how many probabilities held, between looks at Ctrl-C.
const BATCH_NODES: usize = 1 << 26;
const BATCH_PROBABILITIES: usize = 1 << 20;
const LEAST_BATCH: usize = 32;

type Side = fn(&mut Scenario) -> &mut [Probability];
const SIDES: [Side; 3] = [Scenario::edges_mut, Scenario::vertices_mut, Scenario::risks_mut];

#[pyclass(frozen, module = "netrel._native")]
pub(crate) struct Compiled(Arc<Shared>);

/// It is stored in pickles, whose version is in `_model.py`.
#[derive(Serialize, Deserialize)]
struct Shared {
    /// Edges that came with no probability have one of 1.
    #[serde(with = "netrel::io::serde")]
    network: Network,
    model: Model,
    /// Whether there were such edges, so that scenarios have to give them all.
    needs_edges: bool,
}

impl Compiled {
    pub(crate) fn new(mut network: Network, model: Model) -> Self {
        let needs_edges = network.fill_edge_probabilities(Probability::ONE) > 0;
        Self(Arc::new(Shared { network, model, needs_edges }))
    }
}

#[pymethods]
impl Compiled {
    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Self> {
        from_bytes(bytes).map(Arc::new).map(Self)
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        to_bytes(&*self.0)
    }

    fn node_count(&self) -> usize {
        self.0.model.node_count()
    }

    fn dddmp(&self) -> String {
        self.0.model.diagram().dddmp().to_string()
    }

    /// The shared risks that count.
    fn risks(&self) -> Vec<&str> {
        let network = &self.0.network;
        let count = Scenario::uniform(network, Probability::ONE, Probability::ONE).risks().len();
        network.risks().take(count).map(|(_, risk)| risk.name()).collect()
    }

    /// Each of `count` scenarios' reliability and unreliability, as native floats. The `tables` are
    /// for the edges, the vertices and the risks, and have one row or `count`.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        tables: [Option<Rows>; 3],
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        if self.0.needs_edges && tables[0].is_none() {
            return Err(plainly(Failure::input(
                "some edges have no probability: give edge_p or edge_q",
            )));
        }
        let shared = Arc::clone(&self.0);
        let values =
            workers::run(py, threads, move |cancel| evaluate(&shared, count, &tables, &cancel))?;
        Ok(PyBytes::new(py, &values.map_err(plainly)?))
    }
}

fn evaluate(
    Shared { model, network, .. }: &Shared,
    count: usize,
    tables: &[Option<Rows>; 3],
    cancel: &Cancel,
) -> Result<Vec<u8>, Failure> {
    let (base, size) = (Scenario::of(network)?, network.edge_count() + network.vertex_count());
    let batch =
        (BATCH_NODES / (model.node_count() + 1)).min(BATCH_PROBABILITIES / size).max(LEAST_BATCH);
    let mut scenarios = vec![base; batch.min(count)];
    let mut values = Vec::with_capacity(2 * size_of::<f64>() * count);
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

fn fill(chances: &mut [Probability], table: &Rows, row: usize) -> Result<(), Failure> {
    let read = if table.0.ends_with('q') { Probability::from_q } else { Probability::from_p };
    for (column, value) in table.row(row, chances.len()).enumerate() {
        chances[column] = read(value).map_err(|error| table.fault(row, column, error))?;
    }
    Ok(())
}

//! Finding a network's supply for many sets of rates.

use std::{
    sync::{Arc, OnceLock},
    time::Duration,
};

use netrel::{Basis, Cause, Limits, Network, Options, Probability, Supply, SupplyModel, VertexId};
use netrel_commands::Failure;
use pyo3::{prelude::*, types::PyBytes};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    arrays::{Rows, from_bytes, to_bytes},
    errors::plainly,
    workers,
};

/// For the edges, the vertices or the risks: rates, repair times and chances of failing.
type Changes = [Option<Rows>; 3];

#[pyclass(frozen, module = "netrel._native")]
pub(crate) struct Planned {
    question: Arc<Question>,
    /// It is planned on first use, in whichever process that is.
    model: Arc<OnceLock<SupplyModel>>,
}

/// It is stored in pickles, whose version is in `_model.py`.
#[derive(Serialize, Deserialize)]
struct Question {
    #[serde(with = "netrel::io::serde")]
    network: Network,
    sources: Vec<VertexId>,
    memory: usize,
    time: Duration,
}

impl Planned {
    pub(crate) fn new(network: Network, sources: Vec<VertexId>, limits: &Limits) -> Self {
        let question =
            Question { network, sources, memory: limits.get_memory(), time: limits.get_time() };
        Self { question: Arc::new(question), model: Arc::default() }
    }
}

#[pymethods]
impl Planned {
    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Self> {
        Ok(Self { question: Arc::new(from_bytes(bytes)?), model: Arc::default() })
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        to_bytes(&*self.question)
    }

    fn risks(&self) -> Vec<&str> {
        self.question.network.risks().map(|(_, risk)| risk.name()).collect()
    }

    /// The failures a year and the repair times of the edges, the vertices and the risks, in one list each.
    fn rates(&self) -> (Vec<f64>, Vec<f64>) {
        let network = &self.question.network;
        let both = |cause| (network.failures_per_year(cause), network.repair_hours(cause));
        network
            .causes()
            .map(both)
            .map(|(rate, hours)| (rate.unwrap_or(f64::NAN), hours.unwrap_or(f64::NAN)))
            .unzip()
    }

    /// The [`figures`] of each of `count` scenarios, as native floats.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        changes: [Changes; 3],
        accuracy: (Option<f64>, bool),
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (question, kept) = (Arc::clone(&self.question), Arc::clone(&self.model));
        let work = move |cancel: netrel::Cancel| {
            let Question { network, sources, memory, time } = &*question;
            let options =
                Options::new().limits(Limits::new().memory(*memory).time(*time)).exact(accuracy.1);
            let options = accuracy.0.into_iter().fold(options, Options::tolerance);
            let model = match kept.get() {
                Some(model) => model,
                None => SupplyModel::new(network, sources, &options)
                    .map(|own| kept.get_or_init(|| own))?,
            };
            let rows = (0..count).into_par_iter().filter(|_| !cancel.is_cancelled());
            let rows =
                rows.map(|row| Ok(figures(&model.evaluate(&varied(network, &changes, row)?)?)));
            rows.collect::<Vec<Result<_, Failure>>>().into_iter().collect::<Result<Vec<_>, _>>()
        };
        Ok(PyBytes::new(py, &workers::run(py, threads, work)?.map_err(plainly)?.concat()))
    }
}

/// A value that is not a number leaves a part's own in place.
fn varied(network: &Network, changes: &[Changes; 3], row: usize) -> Result<Network, Failure> {
    let (mut varied, mut causes) = (network.clone(), network.causes());
    let counts = [network.edge_count(), network.vertex_count(), network.risks().len()];
    for (tables, count) in changes.iter().zip(counts) {
        let causes: Vec<Cause> = causes.by_ref().take(count).collect();
        let values = tables
            .each_ref()
            .map(|table| table.iter().flat_map(|own| own.row(row, count)).collect::<Vec<_>>());
        let Some(table) = tables.iter().flatten().next() else { continue };
        for (column, &cause) in causes.iter().enumerate() {
            let [rate, hours, q] = values
                .each_ref()
                .map(|own| own.get(column).copied().filter(|value| !value.is_nan()));
            let is_changed = rate.or(hours).is_some();
            let outcome = match (
                q,
                rate.or(network.failures_per_year(cause)),
                hours.or(network.repair_hours(cause)),
            ) {
                (Some(q), ..) => {
                    Probability::from_q(q).and_then(|own| varied.set_probability(cause, own))
                }
                (_, Some(0.0), None) if is_changed => varied.set_rates(cause, 0.0, 0.0),
                (_, Some(rate), Some(hours)) if is_changed => varied.set_rates(cause, rate, hours),
                (_, None, _) if network.probability(cause).is_none_or(Probability::is_one) => {
                    Ok(())
                }
                _ if is_changed => {
                    let name = network.describe(cause);
                    return Err(table.fault(
                        row,
                        column,
                        format!("{name} needs both a failure rate and a repair time"),
                    ));
                }
                _ => Ok(()),
            };
            outcome.map_err(|error| table.fault(row, column, error))?;
        }
    }
    Ok(varied)
}

/// In the order of the fields of `SupplyOutcomes`. What is unknown is not a number.
fn figures(supply: &Supply) -> Vec<u8> {
    let (loss, customers) = (supply.expected_loss_figure(), supply.by_customers());
    let totals = [
        Some(loss.value()),
        Some(loss.bounds().low()),
        Some(loss.bounds().high()),
        supply.saidi(),
        supply.saifi(),
        customers.map(|own| own.saidi()),
        customers.and_then(|own| own.saifi()),
        Some(f64::from(supply.basis() == Basis::Estimate)),
        Some(f64::from(supply.omits_switching())),
    ];
    let hours = supply.vertices().iter().map(netrel::VertexSupply::hours_per_year);
    totals
        .map(|own| own.unwrap_or(f64::NAN))
        .into_iter()
        .chain(hours)
        .flat_map(f64::to_ne_bytes)
        .collect()
}

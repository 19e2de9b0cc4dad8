//! The two kinds of report.

use netrel_analysis::{AnalysisError, Connection, Options, Reliability, Supply, Upgrade};
use netrel_graph::{Network, VertexId};

use crate::{
    findings::{ConnectionFindings, SupplyFindings},
    inputs::ReportInputs,
    page,
};

/// The findings of [`report`], ready to be written as a page.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    findings: ConnectionFindings<'a>,
    inputs: ReportInputs,
}

impl<'a> Report<'a> {
    /// As [`report`], for terminals that may have several sources.
    ///
    /// # Errors
    /// As [`Connection::reliability`], and if the work is cancelled.
    pub fn of_connection(
        network: &'a Network,
        connection: &Connection,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let findings = ConnectionFindings::new(network, connection, options)?;
        Ok(Self { findings, inputs: ReportInputs::new() })
    }

    /// Has the page say where the network and its probabilities came from.
    #[must_use]
    pub fn with_inputs(self, inputs: ReportInputs) -> Self {
        Self { inputs, ..self }
    }

    /// Has the page lead with the `plan` that made this network: its steps on the map and in a table,
    /// and the loss against the money spent. The report is of the [upgraded](Upgrade::upgraded) network.
    ///
    /// # Errors
    /// If its network lacks a part of the plan.
    pub fn with_plan(mut self, plan: &Upgrade) -> Result<Self, AnalysisError> {
        self.findings.common.show(plan).map(|()| self)
    }

    /// The answer that the page leads with.
    pub fn reliability(&self) -> &Reliability {
        &self.findings.reliability
    }

    /// Whether the map and every analysis fitted the limits, so that none is left out of the page.
    pub fn is_complete(&self) -> bool {
        self.findings.common.is_complete() && self.findings.cuts.is_ok()
    }

    /// The whole page. The title, like every name on it, stays text.
    pub fn to_html(&self, title: &str) -> String {
        page::of_connection(title, &self.findings, &self.inputs).into_string()
    }
}

/// Works out everything that a report on some terminals shows.
///
/// The analyses share the options' time limit. Only the reliability has to succeed: any other
/// part that does not fit the limits is left out, and the page says so.
///
/// ```
/// use netrel_analysis::Options;
///
/// let mut ring = netrel_graph::generate::ring(6)?;
/// ring.fill_edge_probabilities("0.99".parse()?);
/// let html = netrel_report::report(&ring, &ring.all_vertices(), &Options::new())?.to_html("Ring");
/// assert!(html.starts_with("<!DOCTYPE html>"));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As [`reliability`](netrel_analysis::reliability()), and if the work is cancelled.
pub fn report<'a>(
    network: &'a Network,
    terminals: &[VertexId],
    options: &Options,
) -> Result<Report<'a>, AnalysisError> {
    Report::of_connection(network, &Connection::between(terminals.iter().copied()), options)
}

/// The findings of [`supply_report`], ready to be written as a page.
#[derive(Clone, Debug)]
pub struct SupplyReport<'a> {
    findings: SupplyFindings<'a>,
    inputs: ReportInputs,
}

impl SupplyReport<'_> {
    /// Has the page say where the network and its probabilities came from.
    #[must_use]
    pub fn with_inputs(self, inputs: ReportInputs) -> Self {
        Self { inputs, ..self }
    }

    /// Has the page lead with the `plan` that made this network: its steps on the map and in a table,
    /// and the loss against the money spent. The report is of the [upgraded](Upgrade::upgraded) network.
    ///
    /// # Errors
    /// If its network lacks a part of the plan.
    pub fn with_plan(mut self, plan: &Upgrade) -> Result<Self, AnalysisError> {
        self.findings.common.show(plan).map(|()| self)
    }

    /// The answer that the page leads with.
    pub fn supply(&self) -> &Supply {
        &self.findings.supply
    }

    /// Whether the map and every analysis fitted the limits, so that none is left out of the page.
    pub fn is_complete(&self) -> bool {
        self.findings.common.is_complete() && self.findings.sizes.is_ok()
    }

    /// The whole page. The title, like every name on it, stays text.
    pub fn to_html(&self, title: &str) -> String {
        page::of_supply(title, &self.findings, &self.inputs).into_string()
    }
}

/// As [`report`], for every customer's [supply](netrel_analysis::supply()): who goes without and
/// for how long, and what causes it.
///
/// ```
/// use netrel_analysis::Options;
/// use netrel_graph::Network;
/// use netrel_report::{ReportInputs, supply_report};
///
/// let mut feeder = Network::from_edges([("plant", "town"), ("town", "farm")])?;
/// feeder.fill_edge_probabilities("0.999".parse()?);
/// let page = supply_report(&feeder, &[feeder.find("plant")?], &Options::new())?
///     .with_inputs(ReportInputs::new().note("The farm's own well is left out."));
/// assert!(page.to_html("Feeder").contains("8.76 hours"));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As `supply`, and if the work is cancelled.
pub fn supply_report<'a>(
    network: &'a Network,
    sources: &[VertexId],
    options: &Options,
) -> Result<SupplyReport<'a>, AnalysisError> {
    let findings = SupplyFindings::new(network, sources, options)?;
    Ok(SupplyReport { findings, inputs: ReportInputs::new() })
}

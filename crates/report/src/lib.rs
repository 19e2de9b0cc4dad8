//! One HTML page that explains a network's reliability: the answer in words, a map of what
//! matters, the weakest components, the likeliest cuts, and how it all depends on the links.
//!
//! The page is self-contained, and requests nothing from anywhere.

mod chart;
mod findings;
mod map;
mod page;
mod tables;
mod words;

use netrel_analysis::{AnalysisError, Connection, Options, Reliability};
use netrel_graph::{Network, VertexId};

use findings::Findings;

/// The findings of [`report`], ready to be written as a page.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    findings: Findings<'a>,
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
        Ok(Self { findings: Findings::new(network, connection, options)? })
    }

    /// The answer that the page leads with.
    pub fn reliability(&self) -> &Reliability {
        &self.findings.reliability
    }

    /// Whether every analysis fitted the limits, so that none is left out of the page.
    pub fn is_complete(&self) -> bool {
        let Findings { importance, cuts, curve, .. } = &self.findings;
        importance.is_some() && cuts.is_some() && curve.iter().all(|(_, point)| point.is_some())
    }

    /// The whole page. The title, like every name on it, stays text.
    pub fn to_html(&self, title: &str) -> String {
        page::page(title, &self.findings).into_string()
    }
}

/// Works out everything that a report shows.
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

//! Which sites exchange traffic, and by which routes.

use std::borrow::Cow;

use netrel_bdd::{Budget, Lease};
use netrel_graph::{Network, VertexId};

use crate::{AnalysisError, Options, engine::problem::distinct_terminals};

/// The routes that traffic may take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protection {
    /// Any route that works. No real network does better.
    #[default]
    AnyRoute,
    /// Only the shortest route by length.
    Unprotected,
    /// Either of two fixed routes: those that share no vertex but their ends, and are shortest together.
    /// Where there are no such two, they share only what lies on every route.
    OnePlusOne,
}

impl Protection {
    /// The name in results: `any`, `none` or `1+1`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AnyRoute => "any",
            Self::Unprotected => "none",
            Self::OnePlusOne => "1+1",
        }
    }
}

/// The demands that [`traffic`](crate::traffic) is asked about.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct TrafficQuery {
    demands: Demands,
    pub(crate) protection: Protection,
}

#[derive(Clone, Debug, PartialEq)]
enum Demands {
    Listed(Vec<(VertexId, VertexId, f64)>),
    Between(Vec<VertexId>),
}

impl TrafficQuery {
    /// Each demand's source, target and amount. A pair may be listed more than once.
    pub fn new(demands: impl IntoIterator<Item = (VertexId, VertexId, f64)>) -> Self {
        Self {
            demands: Demands::Listed(demands.into_iter().collect()),
            protection: Protection::default(),
        }
    }

    /// A demand of 1 for each pair of some sites, as [`pairs`](crate::pairs()) lists them.
    pub fn between(sites: impl IntoIterator<Item = VertexId>) -> Self {
        Self {
            demands: Demands::Between(sites.into_iter().collect()),
            protection: Protection::default(),
        }
    }

    /// The routes that every demand may take. By default, any.
    pub fn protection(self, protection: Protection) -> Self {
        Self { protection, ..self }
    }

    /// Checks it, and holds this many `bytes` for each demand.
    pub(crate) fn list<'a>(
        &'a self,
        network: &'a Network,
        options: &Options,
        bytes: usize,
        budget: &Budget,
    ) -> Result<Listing<'a>, AnalysisError> {
        options.check(network)?;
        let mut sites = match &self.demands {
            Demands::Listed(all) if all.is_empty() => {
                return Err(AnalysisError::invalid("the demands", "none", "at least one"));
            }
            Demands::Listed(all) => distinct_terminals(
                network,
                &all.iter().flat_map(|own| [own.0, own.1]).collect::<Vec<_>>(),
            )?,
            Demands::Between(sites) => distinct_terminals(network, sites)?,
        };
        sites.sort_unstable();
        let (is_directed, mut memory) = (network.is_directed(), budget.lease());
        let count = match &self.demands {
            Demands::Listed(all) => all.len(),
            Demands::Between(_) => {
                sites.len() * (sites.len() - 1) / if is_directed { 1 } else { 2 }
            }
        };
        budget.report("listing pairs", 0, Some(count), 0)?;
        memory
            .resize(count.saturating_mul(bytes + size_of::<(VertexId, VertexId, f64, usize)>()))?;
        let demands: Cow<'_, [_]> = match &self.demands {
            Demands::Listed(all) => all.into(),
            Demands::Between(_) => {
                let all = sites
                    .iter()
                    .flat_map(|&source| sites.iter().map(move |&target| (source, target, 1.0)));
                all.filter(|own| own.0 < own.1 || is_directed && own.0 > own.1).collect()
            }
        };
        let total: f64 = demands.iter().map(|own| own.2).sum();
        if let Some(amount) = demands
            .iter()
            .map(|own| own.2)
            .chain([total])
            .find(|own| !(own.is_finite() && *own >= 0.0))
        {
            return Err(AnalysisError::invalid("a demand", amount, "a number, 0 or more"));
        }
        let mut by_source: Vec<_> = (0..count).collect();
        by_source.sort_by_key(|&place| demands[place].0);
        Ok(Listing {
            network: options.asked_of(network, &sites)?,
            sites,
            demands,
            by_source,
            memory,
        })
    }
}

/// Demands that have been checked.
pub(crate) struct Listing<'a> {
    pub(crate) network: Cow<'a, Network>,
    pub(crate) sites: Vec<VertexId>,
    pub(crate) demands: Cow<'a, [(VertexId, VertexId, f64)]>,
    by_source: Vec<usize>,
    pub(super) memory: Lease,
}

impl Listing<'_> {
    /// Each source, with the places of its demands.
    pub(crate) fn sources(&self) -> Vec<(VertexId, &[usize])> {
        let source = |place: &usize| self.demands[*place].0;
        self.by_source
            .chunk_by(|a, b| source(a) == source(b))
            .map(|own| (source(&own[0]), own))
            .collect()
    }

    /// Values in the order of the demands, from those that come source by source.
    pub(crate) fn in_order<T>(&self, values: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut all: Vec<_> = self.by_source.iter().zip(values).collect();
        all.sort_unstable_by_key(|own| own.0);
        all.into_iter().map(|own| own.1).collect()
    }
}

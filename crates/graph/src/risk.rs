//! Causes of failure that several edges and vertices share.

use std::collections::{BTreeSet, HashMap};

use crate::{Component, Probability, RiskId};

/// A named cause, such as a duct or a tower, that takes down all of its members when it strikes.
///
/// A component works when it is up itself and none of its risks has struck. Risks strike
/// independently of one another, and their members may overlap.
///
/// Analyses leave a network's risks out while none of them has a probability. Once one has, all must.
///
/// ```
/// use netrel_graph::{EdgeId, Network, Probability};
///
/// let mut network = Network::from_edges([("a", "b"), ("a", "c"), ("b", "c")])?;
/// let duct = network.ensure_risk("High Street duct")?;
/// network.add_to_risk(duct, EdgeId::new(0))?;
/// network.add_to_risk(duct, EdgeId::new(1))?;
/// network.set_risk_probability(duct, Probability::from_q(1e-4)?)?;
/// assert_eq!(network[duct].members().len(), 2);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Risk {
    pub(crate) name: Box<str>,
    pub(crate) probability: Option<Probability>,
    /// The strikes in a year and the hours to repair, if the probability follows from those.
    pub(crate) rates: Option<[f64; 2]>,
    pub(crate) members: BTreeSet<Component>,
}

impl Risk {
    /// The name, unique among the network's risks.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its `q` is the chance that the risk has struck, and its `p` that it has not.
    pub fn probability(&self) -> Option<Probability> {
        self.probability
    }

    /// How often it strikes in a year.
    pub fn failures_per_year(&self) -> Option<f64> {
        self.rates.map(|[rate, _]| rate)
    }

    /// The mean time to repair what it does.
    pub fn repair_hours(&self) -> Option<f64> {
        self.rates.map(|[_, hours]| hours)
    }

    /// What it takes down: the edges and then the vertices, each by increasing id.
    pub fn members(&self) -> impl ExactSizeIterator<Item = Component> + Clone {
        self.members.iter().copied()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Risks {
    pub(crate) all: Vec<Risk>,
    pub(crate) by_name: HashMap<Box<str>, RiskId>,
}

impl Risks {
    /// The same risks, with the members that `renumber` keeps.
    pub(crate) fn renumbered(&self, renumber: impl Fn(Component) -> Option<Component>) -> Self {
        let all = self.all.iter().map(|risk| Risk {
            name: risk.name.clone(),
            members: risk.members().filter_map(&renumber).collect(),
            ..*risk
        });
        Self { all: all.collect(), by_name: self.by_name.clone() }
    }
}

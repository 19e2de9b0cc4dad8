//! The customers, and the unit that their demand is in.

use netrel_analysis::VertexSupply;
use netrel_graph::VertexId;

use crate::{findings::SupplyFindings, page::context::Context};

pub(super) struct Page<'a> {
    pub(super) context: Context<'a>,
    pub(super) findings: &'a SupplyFindings<'a>,
    /// Whether the network has demands. If not, each vertex counts as one customer.
    pub(super) has_demands: bool,
}

impl Page<'_> {
    pub(super) fn of(&self, vertex: VertexId) -> &VertexSupply {
        &self.findings.supply.vertices()[vertex.index()]
    }

    pub(super) fn customers(&self) -> impl Iterator<Item = &VertexSupply> {
        self.findings.supply.vertices().iter().filter(|vertex| vertex.demand() > 0.0)
    }

    /// Whether the demands are amounts, and not counts of nodes or of customers.
    pub(super) fn has_load(&self) -> bool {
        self.has_demands && self.unit() != Some("customers")
    }

    pub(super) fn unit(&self) -> Option<&str> {
        if self.has_demands { self.context.network.demand_unit() } else { Some("nodes") }
    }

    pub(super) fn amount(&self, number: &str) -> String {
        self.unit().map_or_else(|| number.to_owned(), |unit| format!("{number} {unit}"))
    }

    pub(super) fn with_unit(&self, heading: &str) -> String {
        self.unit().map_or_else(|| heading.to_owned(), |unit| format!("{heading} ({unit})"))
    }
}

//! Loads, which are the demands of a file that has no others. Only its end shows that.

use netrel_graph::VertexId;

use super::Builder;
use crate::{
    ReadError, ReadErrorKind,
    columns::{Field, Role},
    values::Findings,
};

#[derive(Default)]
pub(super) struct Loads {
    pub(super) all: Vec<(VertexId, f64)>,
    findings: Findings,
    fault: Option<ReadError>,
}

impl Builder<'_> {
    pub(super) fn read_load(&mut self, fields: &[Field<'_>]) -> Option<f64> {
        self.vertex_reader.columns.with_role(&[Role::Load])?;
        let fields = self.vertex_reader.columns.with_own_units(fields);
        let load = self.loads.findings.demand(&self.vertex_reader.record(&fields), Role::Load);
        load.unwrap_or_else(|fault| {
            self.loads.fault.get_or_insert(fault.in_file(self.file.as_deref()));
            None
        })
    }

    pub(super) fn settle_loads(&mut self) -> Result<(), ReadError> {
        let Loads { all, findings, fault } = std::mem::take(&mut self.loads);
        if self.vertex_reader.columns.with_role(&[Role::Demand]).is_some() {
            return Ok(());
        }
        let own = &mut self.vertex_reader.findings;
        own.tolerate("faulty demands", fault.map_or(Ok(()), Err), self.options.require_demands)?;
        (own.demand_unit, own.negative_demands) = (findings.demand_unit, findings.negative_demands);
        for (vertex, load) in all {
            self.network.set_demand(vertex, load).map_err(ReadErrorKind::Network)?;
        }
        Ok(())
    }
}

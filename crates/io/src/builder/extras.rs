//! The risks and costs of edges. They are kept beside the drafts, so that a file without them
//! takes no room for them.

use netrel_graph::{EdgeId, RiskId};

use super::Builder;
use crate::{Note, ReadError, ReadErrorKind, Topic, columns::Field};

/// Each entry begins with the number of its edge among those in service.
#[derive(Default)]
pub(super) struct Extras {
    risks: Vec<(usize, RiskId)>,
    costs: Vec<(usize, f64)>,
    edges_in_service: usize,
    has_faulty_cost: bool,
}

impl Extras {
    /// Follows the merging of `pairs`, listed by their second edge. The first edge of each takes
    /// the risks of both, and keeps its own cost if it has one.
    pub(super) fn merge(&mut self, pairs: &[(usize, usize)]) {
        let removed_before = |edge: usize| pairs.partition_point(|&(_, second)| second < edge);
        let renumber = |edge: &mut usize| {
            let pair = pairs.get(removed_before(*edge)).filter(|(_, second)| second == edge);
            let kept = pair.map_or(*edge, |&(first, _)| first);
            *edge = kept - removed_before(kept);
        };
        self.risks.iter_mut().for_each(|(edge, _)| renumber(edge));
        self.costs.iter_mut().for_each(|(edge, _)| renumber(edge));
        self.costs.sort_by_key(|&(edge, _)| edge);
        self.costs.dedup_by_key(|&mut (edge, _)| edge);
    }
}

impl Builder<'_> {
    /// Takes the risks and the cost of the next edge.
    pub(super) fn read_extras(
        &mut self,
        fields: &[Field<'_>],
        is_dropped: bool,
        line: usize,
    ) -> Result<(), ReadError> {
        let record = self.edge_reader.record(fields);
        let (risks, cost) = (record.risks(), record.cost());
        if is_dropped {
            self.excuse(&risks);
            return Ok(());
        }
        let edge = self.extras.edges_in_service;
        self.extras.edges_in_service += 1;
        for name in &risks {
            let risk = self.ensure_risk(name, line)?;
            self.extras.risks.push((edge, risk));
        }
        match cost {
            Ok(cost) => self.extras.costs.extend(cost.map(|cost| (edge, cost))),
            Err(_) if self.extras.has_faulty_cost => {}
            Err(fault) => {
                self.extras.has_faulty_cost = true;
                self.topical_notes.push((Topic::Costs, Note::faulty("faulty costs", &fault)));
            }
        }
        Ok(())
    }

    /// Puts the edges, which are in the network by now, into their risks, and returns their costs.
    pub(super) fn settle_extras(&mut self) -> Result<Vec<(usize, f64)>, ReadError> {
        let Extras { risks, mut costs, .. } = std::mem::take(&mut self.extras);
        for (edge, risk) in risks {
            self.network.add_to_risk(risk, EdgeId::new(edge)).map_err(ReadErrorKind::Network)?;
        }
        costs.shrink_to_fit();
        Ok(costs)
    }
}

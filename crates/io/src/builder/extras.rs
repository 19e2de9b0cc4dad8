//! The risks, costs, devices and drawn lines of edges. They are kept beside the drafts, so that a file without them
//! takes no room for them.

use netrel_graph::{EdgeId, End, RiskId};
use smol_str::SmolStr;

use super::{Builder, devices::unequal, refused};
use crate::{Note, ReadError, ReadErrorKind, Topic, columns::Field, fitting::Fitting, map::Part};

/// Each entry begins with the number of its edge among those in service.
#[derive(Default)]
pub(super) struct Extras {
    risks: Vec<(usize, RiskId)>,
    costs: Vec<(usize, f64)>,
    /// What is at the two ends, and the line that says so.
    fittings: Vec<(usize, [Fitting; 2], usize)>,
    /// The ids, if a table of devices needs them. A merged edge answers to two.
    ids: Vec<(usize, SmolStr)>,
    lines: Vec<(usize, Vec<Part>)>,
    edges_in_service: usize,
    has_faulty_cost: bool,
}

impl Extras {
    /// Takes the devices and the id of the next edge in service.
    pub(super) fn fit(&mut self, fittings: [Fitting; 2], id: Option<&SmolStr>, line: usize) {
        if fittings != [Fitting::default(); 2] {
            self.fittings.push((self.edges_in_service, fittings, line));
        }
        self.ids.extend(id.map(|id| (self.edges_in_service, id.clone())));
    }

    /// Follows the merging of `pairs`, listed by their second edge. The first edge of each takes
    /// the risks and devices of both, and keeps its own cost if it has one.
    pub(super) fn merge(&mut self, pairs: &[(usize, usize)]) {
        let removed_before = |edge: usize| pairs.partition_point(|&(_, second)| second < edge);
        let renumber = |edge: &mut usize| {
            let pair = pairs.get(removed_before(*edge)).filter(|(_, second)| second == edge);
            let kept = pair.map_or(*edge, |&(first, _)| first);
            *edge = kept - removed_before(kept);
            pair.is_some()
        };
        self.risks.iter_mut().for_each(|(edge, _)| _ = renumber(edge));
        self.costs.iter_mut().for_each(|(edge, _)| _ = renumber(edge));
        self.ids.iter_mut().for_each(|(edge, _)| _ = renumber(edge));
        for (edge, fittings, _) in &mut self.fittings {
            let is_second = renumber(edge);
            if is_second {
                fittings.reverse();
            }
        }
        self.costs.sort_by_key(|&(edge, _)| edge);
        self.costs.dedup_by_key(|&mut (edge, _)| edge);
        self.lines.retain_mut(|(edge, _)| !renumber(edge));
    }
}

impl Builder<'_> {
    /// Keeps the line of the edge that was added last.
    pub(crate) fn draw(&mut self, parts: Vec<Part>) {
        if !parts.is_empty() && self.edges.last().is_some_and(|edge| !edge.dropped) {
            self.extras.lines.push((self.extras.edges_in_service - 1, parts));
        }
    }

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

    /// Puts the edges, which are in the network by now, into their risks, gives them their devices,
    /// and returns their costs.
    pub(super) fn settle_extras(
        &mut self,
        lines: &[usize],
    ) -> Result<Vec<(usize, f64)>, ReadError> {
        let Extras { risks, mut costs, fittings, ids, lines: drawn, .. } =
            std::mem::take(&mut self.extras);
        self.drawing.lines = drawn;
        for (index, fittings, line) in fittings {
            let edge = EdgeId::new(index);
            for (fitting, end) in fittings.into_iter().zip(End::BOTH) {
                let joined = Fitting::of(&self.network[edge], end).joined(fitting);
                let joined = joined.ok_or_else(|| unequal(lines[index], line))?;
                joined.assign(&mut self.network, edge, end).map_err(refused(line))?;
            }
        }
        self.settle_devices(&ids)?;
        for (edge, risk) in risks {
            self.network.add_to_risk(risk, EdgeId::new(edge)).map_err(ReadErrorKind::Network)?;
        }
        costs.shrink_to_fit();
        Ok(costs)
    }
}

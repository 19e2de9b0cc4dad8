//! The shared risks: those of a table, and those that edges and vertices name.

use std::collections::{HashMap, HashSet};

use netrel_graph::{RiskId, VertexId};

use super::{Builder, refused};
use crate::{
    Location, Note, ReadError, ReadErrorKind,
    text::{essence, shown},
    values::Chance,
};

/// What is known of the risks beyond what the network holds.
#[derive(Default)]
pub(super) struct Register {
    /// Where the table lists each of its risks, which come first.
    rows: Vec<Location>,
    /// Those that links out of service name, and that are therefore no slips of typing.
    of_dropped_links: HashSet<RiskId>,
    /// The first doubt of each sort.
    doubts: Vec<(&'static str, String)>,
}

impl Register {
    fn doubt(&mut self, doubt: &'static str, subject: impl FnOnce() -> String) {
        if self.doubts.iter().all(|&(earlier, _)| earlier != doubt) {
            self.doubts.push((doubt, subject()));
        }
    }
}

impl Builder<'_> {
    /// Declares a risk of the table, before any component names one.
    pub(crate) fn risk(
        &mut self,
        name: &str,
        chance: Chance,
        doubt: Option<&'static str>,
        line: usize,
    ) -> Result<(), ReadError> {
        let earlier = self.network.risk_named(name);
        if let Some(other_line) = earlier.and_then(|risk| self.risks.rows[risk.index()].line()) {
            return Err(ReadErrorKind::RepeatedRisk { name: shown(name), other_line }.at(line));
        }
        let risk = self.declare_risk(name, line)?;
        let location = Location::new(self.file.as_deref(), Some(line));
        if let Some(doubt) = doubt {
            self.risks.doubt(doubt, || format!("{location}: the risk `{}`", shown(name)));
        }
        self.risks.rows.push(location);
        match chance {
            Chance::Unknown => Ok(()),
            Chance::Stated(probability) => self.network.set_risk_probability(risk, probability),
            Chance::Rated { failures_per_year, repair_hours } => {
                self.network.set_risk_rates(risk, failures_per_year, repair_hours)
            }
        }
        .map_err(refused(line))
    }

    pub(super) fn ensure_risk(&mut self, name: &str, line: usize) -> Result<RiskId, ReadError> {
        // A column of whole numbers with a blank in it is saved by pandas as `7.0`.
        let twin = || match name.strip_suffix(".0") {
            Some(whole) => whole.parse::<i64>().ok().and(self.network.risk_named(whole)),
            None => {
                name.parse::<i64>().ok().and_then(|_| self.network.risk_named(&format!("{name}.0")))
            }
        };
        let is_tabled = |risk: &RiskId| risk.index() < self.risks.rows.len();
        if let Some(risk) = self.network.risk_named(name).or_else(|| twin().filter(is_tabled)) {
            return Ok(risk);
        }
        self.declare_risk(name, line)
    }

    fn declare_risk(&mut self, name: &str, line: usize) -> Result<RiskId, ReadError> {
        let risk = self.network.ensure_risk(name).map_err(refused(line))?;
        self.check_count(self.network.risks().len(), line)?;
        Ok(risk)
    }

    pub(super) fn expose(
        &mut self,
        vertex: VertexId,
        risks: &[String],
        line: usize,
    ) -> Result<(), ReadError> {
        risks.iter().try_for_each(|name| {
            let risk = self.ensure_risk(name, line)?;
            self.network.add_to_risk(risk, vertex).map_err(refused(line))
        })
    }

    /// A link that is left out adds no risk, which would then need a probability.
    pub(super) fn excuse(&mut self, risks: &[String]) {
        let known = risks.iter().filter_map(|name| self.network.risk_named(name));
        self.risks.of_dropped_links.extend(known);
    }

    pub(super) fn note_risks(&mut self) {
        self.doubt_risk_names();
        let Register { rows, of_dropped_links, doubts } = std::mem::take(&mut self.risks);
        let doubts = doubts.into_iter();
        self.notes.extend(doubts.map(|(doubt, column)| Note::DoubtfulValues { column, doubt }));
        for ((id, risk), location) in self.network.risks().zip(rows) {
            if risk.members().len() == 0 && !of_dropped_links.contains(&id) {
                self.notes.push(Note::UnusedRisk { name: risk.name().to_owned(), location });
            }
        }
        let mut risks = self.network.risks();
        if let count @ 1.. = risks.len()
            && risks.all(|(_, risk)| risk.probability().is_none())
        {
            self.notes.push(Note::RisksLeftOut { risks: count });
        }
    }

    /// Outside the table, naming a risk declares it, so a slip of typing makes a new one.
    fn doubt_risk_names(&mut self) {
        let mut spellings = HashMap::new();
        for (id, risk) in self.network.risks() {
            let name = risk.name();
            let twin = spellings.insert(essence(name), name);
            if id.index() < self.risks.rows.len() {
                continue;
            }
            let is_risk =
                |part: &str| part != name && self.network.risk_named(part.trim()).is_some();
            if let Some(twin) = twin {
                let doubt = "were read as two risks: spell them alike if they are one";
                self.risks.doubt(doubt, || format!("`{}` and `{}`", shown(twin), shown(name)));
            } else if name.split([',', ';']).any(is_risk) {
                let doubt = "was read as one risk: put `|` between the names if it is several";
                self.risks.doubt(doubt, || format!("`{}`", shown(name)));
            }
        }
    }
}

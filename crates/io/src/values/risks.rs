//! The risks that a component names, and the chance of each in a table of risks.

use netrel_graph::Probability;

use super::{Interpreter, Record};
use crate::{
    Note, ReadError, ReadErrorKind,
    columns::{Field, Role},
    risk_list,
};

/// How far apart, as a share, a stated chance of striking and that of a rate may be. Within it,
/// the former is only a rounding of the latter.
const AGREEMENT: f64 = 0.01;

/// What a row of a table says about how likely a risk is.
#[derive(Clone, Copy)]
pub(crate) enum Chance {
    Unknown,
    Stated(Probability),
    Rated { failures_per_year: f64, repair_hours: f64 },
}

impl Record<'_> {
    /// The names of the risks in all columns, since GML repeats a key for a list.
    pub(crate) fn risks(&self) -> Vec<String> {
        self.having([Role::Risks]).flat_map(|field| risk_list::read(&field.text)).collect()
    }
}

impl Interpreter<'_> {
    /// Whether the columns met are enough to give a chance.
    pub(crate) fn has_chances(&self) -> bool {
        let has = |roles| self.columns.with_role(roles).is_some();
        has(&[Role::Working, Role::Failing])
            || (has(&[Role::Rate, Role::Mtbf, Role::Mttf]) && has(&[Role::Repair]))
    }

    /// The chance of a risk, and any doubt about it.
    pub(crate) fn chance(
        &mut self,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<(Chance, Option<&'static str>), ReadError> {
        let (values, asset) = self.values(fields)?;
        let rates = asset.failures_per_year.zip(asset.repair_hours);
        let rated = rates.map_or(Chance::Unknown, |(failures_per_year, repair_hours)| {
            Chance::Rated { failures_per_year, repair_hours }
        });
        let Some(stated) = values.probability else {
            let problem = match (self.findings.unitless, rates) {
                (Some(id), _) => {
                    Note::MissingUnit { column: self.columns.get(id).quoted() }.to_string()
                }
                (None, None) if asset.failures_per_year.or(asset.repair_hours).is_some() => {
                    "a risk needs both a failure rate and a repair time: add the other".into()
                }
                _ => return Ok((rated, None)),
            };
            return Err(ReadError::syntax(line, problem));
        };
        let derived = rates.map(|(rate, hours)| Probability::from_repair(rate, hours)).transpose();
        let is_of_working = self.record(fields).get(Role::Working).is_some();
        Ok(match derived.map_err(|error| ReadErrorKind::Network(error).at(line))? {
            Some(derived) if (derived.q() - stated.q()).abs() <= AGREEMENT * stated.q() => {
                (rated, None)
            }
            Some(_) => (
                Chance::Stated(stated),
                Some(
                    "has a probability that disagrees with its failure rate and repair time: the probability is used, and the rate is not",
                ),
            ),
            None if is_of_working && stated.p() < 0.5 => (
                Chance::Stated(stated),
                Some(
                    "was read as striking more often than not: head the column `q` if it holds the chance of striking",
                ),
            ),
            None => (Chance::Stated(stated), None),
        })
    }
}

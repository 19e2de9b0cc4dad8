//! Lifetimes from rates, mean times and Weibull parameters, and whether their units go together.

use std::collections::BTreeSet;

use netrel_graph::Lifetime;

use super::{Field, Interpreter, Record};
use crate::{
    Quantity, ReadError,
    columns::{ColumnId, Role, Standing},
    unit::Unit,
};

/// How far apart, as a share, two statements of one lifetime may be: either may be rounded to two digits.
pub(super) const AGREEMENT: f64 = 0.05;
/// A FIT is one failure in this many hours.
pub(super) const HOURS_OF_A_FIT: f64 = 1e9;

/// Why none of a file's lifetimes can be trusted, if that is so.
pub(crate) fn lifetime_fault(readers: [&Interpreter<'_>; 2]) -> Option<(String, Option<usize>)> {
    readers.iter().find_map(|reader| reader.lifetime_fault.clone()).or_else(|| {
        let mut times = readers.iter().flat_map(|reader| {
            let guessed = reader.tentative_columns.iter().filter(|_| !reader.refuted);
            let used = reader.lifetime_columns.iter().chain(guessed);
            used.map(|&id| reader.columns.get(id)).filter(|column| column.role != Role::Shape)
        });
        let first = times.next()?;
        let other = times.find(|other| other.unit.hours() != first.unit.hours())?;
        let (first, other) = (first.quoted(), other.quoted());
        Some((format!("{first} and {other} do not name the same unit of time: convert one"), None))
    })
}

impl<'r> Record<'r> {
    /// The mean life, which must be the same where it is given again in another unit.
    pub(super) fn mean_life(&self) -> Result<Option<&'r Field<'r>>, ReadError> {
        let Some(mean) = self.get(Role::Mttf).or_else(|| self.get(Role::Mtbf)) else {
            return Ok(None);
        };
        let column = self.column(mean);
        for other in self.having([column.role]).skip(1) {
            let Some((a, b)) = column.unit.hours().zip(self.column(other).unit.hours()) else {
                continue;
            };
            if (self.magnitude(mean)? * a / (self.magnitude(other)? * b) - 1.0).abs() > AGREEMENT {
                return Err(self.conflict(mean, other, "give different lifetimes"));
            }
        }
        Ok(Some(mean))
    }

    /// The lifetime in the columns whose names are certain, or else in the `tentative` ones.
    pub(super) fn lifetime(
        &self,
        tentative: bool,
        used: &mut BTreeSet<ColumnId>,
    ) -> Result<Option<Lifetime>, ReadError> {
        let standing = if tentative { Standing::OnTrial } else { Standing::Sure };
        let wanted = |field: &&Field<'_>| self.column(field).standing == standing;
        let get = |role| self.having([role]).find(wanted);
        let (scale, shape) = match (get(Role::Scale), get(Role::Shape)) {
            (None, None) => (None, None),
            (scale, shape) if tentative => scale.zip(shape).unzip(),
            (scale, shape) => {
                (scale.or_else(|| self.get(Role::Scale)), shape.or_else(|| self.get(Role::Shape)))
            }
        };
        let (lifetime, field) = match (scale, shape, get(Role::Rate), self.mean_life()?) {
            (Some(scale), Some(shape), ..) => {
                used.insert(shape.column);
                let form = self.magnitude(shape)?;
                Lifetime::weibull(1.0, form).map_err(|_| self.invalid(shape, "a Weibull shape"))?;
                (Lifetime::weibull(self.magnitude(scale)?, form), scale)
            }
            (Some(half), None, ..) | (None, Some(half), ..) => {
                return Err(self.invalid(half, "a lifetime without both a scale and a shape"));
            }
            (.., Some(field), _) => {
                // Data rates and wavelengths are 1 or more; failure rates seldom are.
                let rate = Some(self.rate(field)?).filter(|&rate| !tentative || rate < 1.0);
                (Lifetime::exponential(rate.unwrap_or(f64::NAN)), field)
            }
            (.., Some(mean)) if !tentative => (Lifetime::weibull(self.magnitude(mean)?, 1.0), mean),
            _ => return Ok(None),
        };
        used.insert(field.column);
        lifetime.map(Some).map_err(|_| self.invalid(field, "a finite rate or a time above 0"))
    }

    /// A failure rate, which must be borne out by a mean life beside it.
    fn rate(&self, field: &Field<'_>) -> Result<f64, ReadError> {
        let column = self.column(field);
        let is_chosen = self.columns.has_chosen(Quantity::FailureRate);
        let rate = match column.unit {
            Unit::Fit => self.magnitude(field)? / HOURS_OF_A_FIT,
            Unit::PerLength { .. } if is_chosen => self.magnitude(field)?,
            Unit::PerLength { .. } | Unit::Other => {
                return Err(self.invalid(field, "a rate per a known unit of time alone"));
            }
            _ => self.magnitude(field)?,
        };
        if let Some(mean) = self.mean_life()?.filter(|_| !is_chosen) {
            let units = self.column(mean).unit.hours().zip(column.unit.hours());
            let life = self.magnitude(mean)? * units.map_or(1.0, |(mean, rate)| mean / rate);
            if (rate * life - 1.0).abs() > AGREEMENT {
                return Err(self.conflict(field, mean, "give different lifetimes"));
            }
        }
        Ok(rate)
    }
}

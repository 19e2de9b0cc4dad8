//! Ids, kinds, lengths, failure rates, repair times, costs, demands and sources.
//!
//! Most questions need none of these, so a faulty value is left out with a warning. It is an error
//! only where the options ask for it.

use std::collections::BTreeSet;

use netrel_graph::HOURS_A_YEAR;

use super::{
    Record,
    lifetime::{AGREEMENT, HOURS_OF_A_FIT},
    truth,
};
use crate::{
    LengthUnit, Note, Quantity, ReadError, ReadErrorKind, ReadOptions,
    asset::Asset,
    columns::{ColumnId, Field, Owner, Role, Standing},
    direction::word_for_directed,
    text::shown,
    unit::Unit,
};

const AMOUNT: &str = "a finite number, 0 or more";

/// What the assets of all edges, or of all vertices, have shown so far.
#[derive(Default)]
pub(crate) struct Findings {
    /// The first fault in each sort of value.
    pub(crate) faults: Vec<Note>,
    /// The columns that gave rates and repair times to components with no probability.
    pub(crate) rate_columns: BTreeSet<ColumnId>,
    pub(crate) length_columns: BTreeSet<ColumnId>,
    /// The first column of rates or repair times that was passed over for want of a unit.
    pub(crate) unitless: Option<ColumnId>,
    /// Whether a unit was all that kept some component from having a probability.
    pub(crate) lacks_only_unit: bool,
    pub(crate) demand_unit: Option<String>,
    pub(crate) negative_demands: usize,
    /// The first cell for a device that names none, and whether any other does.
    pub(crate) unknown_device: Option<ReadError>,
    pub(crate) names_devices: bool,
}

impl Findings {
    pub(super) fn asset(
        &mut self,
        record: &Record<'_>,
        has_probability: bool,
        options: &ReadOptions,
    ) -> Result<Asset, ReadError> {
        let mut asset = Asset { kind: record.kind().map(Into::into), ..Asset::default() };
        // A table of risks is read for nothing else.
        let needs_rates = record.columns.owner == Owner::Risks;
        let rates = record.rates();
        (asset.failures_per_year, asset.failures_per_km_year) =
            self.tolerate("faulty failure rates", rates, needs_rates)?;
        asset.repair_hours =
            self.tolerate("faulty repair times", record.repair_hours(), needs_rates)?;
        if !has_probability {
            self.review_units(record);
        }
        let is_chosen = |quantity| record.columns.has_chosen(quantity);
        if record.columns.owner == Owner::Edges {
            asset.name = record.id().map(Into::into);
            let length = self.length_km(record, options.length_unit);
            asset.length_km =
                self.tolerate("faulty lengths", length, is_chosen(Quantity::Length))?;
        } else {
            let demand = self.demand(record, Role::Demand);
            let needed = options.require_demands || is_chosen(Quantity::Demand);
            asset.demand = self.tolerate("faulty demands", demand, needed)?;
            asset.is_source = self.tolerate("doubtful sources", record.is_source(), false)?;
        }
        Ok(asset)
    }

    /// Turns a fault into a warning and a blank, unless the value is `needed`.
    pub(crate) fn tolerate<T: Default>(
        &mut self,
        what: &'static str,
        value: Result<T, ReadError>,
        needed: bool,
    ) -> Result<T, ReadError> {
        let is_alike =
            |note: &Note| matches!(note, Note::FaultyValues { what: w, .. } if *w == what);
        match value {
            Err(fault) if !needed => {
                if !self.faults.iter().any(is_alike) {
                    self.faults.push(Note::faulty(what, &fault));
                }
                Ok(T::default())
            }
            value => value,
        }
    }

    /// Remembers the columns that could give this component a probability, and those that cannot.
    fn review_units(&mut self, record: &Record<'_>) {
        let rates = || record.having([Role::Rate]);
        let has_unit = |field: &&Field<'_>| record.column(field).unit.is_rate();
        let mean_life = || record.having([Role::Mttf, Role::Mtbf]);
        let rate = rates().chain(mean_life()).min_by_key(|field| !has_unit(field));
        let repair = record.repair_time();
        self.rate_columns
            .extend(rates().chain(rate).chain(repair).filter(has_unit).map(|f| f.column));
        if let Some(field) = rate.into_iter().chain(repair).find(|field| !has_unit(field)) {
            let is_decisive = rate.is_some() && repair.is_some();
            // On its own, a `rate` with no unit is as likely a data rate.
            if is_decisive || !record.column(field).is_on_trial() {
                self.unitless.get_or_insert(field.column);
            }
            self.lacks_only_unit |= is_decisive;
        }
    }

    fn length_km(
        &mut self,
        record: &Record<'_>,
        given: Option<LengthUnit>,
    ) -> Result<Option<f64>, ReadError> {
        let rank = |field: &&Field<'_>| {
            let column = record.column(field);
            (column.standing == Standing::Fallback, !matches!(column.unit, Unit::Length(_)))
        };
        let Some(field) = record.having([Role::Length]).min_by_key(rank) else {
            return Ok(None);
        };
        let unit = match (record.column(field).unit, given) {
            (Unit::Length(unit), _) | (_, Some(unit)) => unit,
            (Unit::None, None) => LengthUnit::Kilometre,
            _ => return Err(record.invalid(field, "in km, m, mi or ft")),
        };
        let km = record.amount(field, |length| unit.to_km(length))?;
        self.length_columns.insert(field.column);
        Ok(Some(km))
    }

    pub(crate) fn demand(
        &mut self,
        record: &Record<'_>,
        role: Role,
    ) -> Result<Option<f64>, ReadError> {
        // A load with no unit may as well be a share of some capacity.
        let counts =
            |f: &&Field<'_>| role == Role::Demand || record.column(f).demand_unit.is_some();
        let mut fields = record.having([role]).filter(counts);
        let Some(field) = fields.next() else { return Ok(None) };
        if let Some(other) = fields.find(|other| other.text != field.text) {
            return Err(record.conflict(field, other, "give different demands"));
        }
        let demand = record.number(field, f64::is_finite, "a finite number")?;
        let unit =
            record.column(field).demand_unit.as_deref().or_else(|| record.text(Role::DemandUnit));
        if let Some(unit) = unit {
            let first = self.demand_unit.get_or_insert_with(|| unit.to_owned());
            if first != unit {
                let (unit, first) = (shown(unit), shown(first));
                let problem =
                    format!("a demand is in `{unit}` and others in `{first}`: convert it");
                return Err(record.fault(field, ReadErrorKind::Syntax { problem }));
            }
        }
        self.negative_demands += usize::from(demand < 0.0);
        Ok(Some(demand.max(0.0)))
    }
}

impl<'r> Record<'r> {
    /// A length, a rate or a time, in the unit that `convert` gives it.
    pub(super) fn amount(
        &self,
        field: &Field<'_>,
        convert: impl Fn(f64) -> f64,
    ) -> Result<f64, ReadError> {
        let amount = convert(self.number(field, |value| value >= 0.0, AMOUNT)?);
        if amount.is_finite() { Ok(amount) } else { Err(self.invalid(field, AMOUNT)) }
    }

    pub(crate) fn id(&self) -> Option<&'r str> {
        // NetworkX counts the parallel edges of each pair of vertices in a `key`.
        let key = || self.text(Role::Key).filter(|key| key.parse::<u32>().is_err());
        self.text(Role::Id).or_else(key).or_else(|| self.text(Role::Name))
    }

    pub(crate) fn kind(&self) -> Option<&'r str> {
        let is_kind = |text: &&str| word_for_directed(text).is_none();
        self.text(Role::Kind).or_else(|| self.text(Role::Type).filter(is_kind))
    }

    pub(crate) fn cost(&self) -> Result<Option<f64>, ReadError> {
        let fields = self.having([Role::Cost]);
        self.agreed(fields, "give different costs", |field| self.amount(field, |cost| cost))
    }

    /// The number of customers, whose column may have been chosen for the demands too.
    pub(crate) fn customers(&self) -> Result<Option<f64>, ReadError> {
        let count = |field: &Field<'_>| self.amount(field, |count| count);
        let own = self.agreed(self.having([Role::Customers]), "give different counts", count)?;
        let chosen = self.get(Role::Demand).filter(|field| self.column(field).counts_customers);
        Ok(own.or_else(|| count(chosen?).ok()))
    }

    fn is_source(&self) -> Result<bool, ReadError> {
        self.get(Role::IsSource).map_or(Ok(false), |field| {
            truth(&field.text).ok_or_else(|| self.invalid(field, "true or false"))
        })
    }

    /// The failures in a year, and those in a year and a km.
    fn rates(&self) -> Result<(Option<f64>, Option<f64>), ReadError> {
        let (mut fixed, mut per_km) = (None, None);
        for field in self.having([Role::Rate]) {
            let (slot, factor) = match self.column(field).unit {
                Unit::Hours(hours) => (&mut fixed, HOURS_A_YEAR / hours),
                Unit::Fit => (&mut fixed, HOURS_A_YEAR / HOURS_OF_A_FIT),
                Unit::PerLength { .. } if self.columns.owner == Owner::Vertices => {
                    return Err(self.invalid(field, "a rate for a vertex, which has no length"));
                }
                Unit::PerLength { .. } if self.columns.owner == Owner::Risks => {
                    return Err(self.invalid(field, "a rate for a risk, which has no length"));
                }
                Unit::PerLength { hours, km } => (&mut per_km, HOURS_A_YEAR / hours / km),
                _ => continue,
            };
            let rate = self.amount(field, |rate| rate * factor)?;
            if let (earlier, other) = *slot.get_or_insert((rate, field))
                && (earlier - rate).abs() > AGREEMENT * rate
            {
                return Err(self.conflict(other, field, "give different rates"));
            }
        }
        let [fixed, per_km] = [fixed, per_km].map(|found| found.map(|(rate, _)| rate));
        Ok((if per_km.is_none() { fixed.or_else(|| self.rate_of_life()) } else { fixed }, per_km))
    }

    /// The failures in a year that a mean life gives. Its faults are reported with the lifetimes.
    fn rate_of_life(&self) -> Option<f64> {
        let mean = self.mean_life().ok()??;
        let hours = self.magnitude(mean).ok()? * self.column(mean).unit.hours()?;
        Some(HOURS_A_YEAR / hours).filter(|rate| rate.is_finite())
    }

    /// The field with a repair time: of several, the first that has a unit.
    fn repair_time(&self) -> Option<&'r Field<'r>> {
        self.having([Role::Repair]).min_by_key(|field| {
            let column = self.column(field);
            (column.unit.hours().is_none(), column.standing == Standing::Fallback)
        })
    }

    fn repair_hours(&self) -> Result<Option<f64>, ReadError> {
        let timed =
            self.repair_time().and_then(|field| Some((field, self.column(field).unit.hours()?)));
        timed.map(|(field, hours)| self.amount(field, |time| time * hours)).transpose()
    }
}

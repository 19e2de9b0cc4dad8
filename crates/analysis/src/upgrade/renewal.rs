//! An edge as it would be once renewed.

use netrel_graph::{EdgeId, HOURS_A_YEAR, Network, NetworkError, Probability};

use crate::{
    AnalysisError,
    engine::problem::{end_names, missing_probability},
};

/// The offer to renew one edge. What it leaves out stays as it is.
///
/// ```
/// use netrel_analysis::Renewal;
/// use netrel_graph::EdgeId;
///
/// let relined = Renewal::of(EdgeId::new(7)).failures_per_km_year(0.02).cost(90_000.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Renewal {
    pub(super) edge: EdgeId,
    pub(super) cost: Option<f64>,
    factor: Option<f64>,
    probability: Option<Probability>,
    per_year: Option<f64>,
    per_km_year: Option<f64>,
    repair_hours: Option<f64>,
}

impl Renewal {
    /// One that changes nothing yet.
    pub fn of(edge: EdgeId) -> Self {
        let (cost, factor, probability, per_year, per_km_year, repair_hours) = Default::default();
        Self { edge, cost, factor, probability, per_year, per_km_year, repair_hours }
    }

    /// What it costs. Without one, it takes 1 of a budget.
    pub fn cost(self, cost: f64) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// The [`cost`](Self::cost), if it has one.
    pub fn get_cost(&self) -> Option<f64> {
        self.cost
    }

    /// Multiplies the failure rate, or else the odds of failing, after all the rest.
    pub fn factor(self, factor: f64) -> Self {
        Self { factor: Some(factor), ..self }
    }

    /// The chance of working, which overrules any rate.
    pub fn probability(self, probability: Probability) -> Self {
        Self { probability: Some(probability), ..self }
    }

    /// The failure rate. It is the whole rate, unless one per km is given too.
    pub fn failures_per_year(self, rate: f64) -> Self {
        Self { per_year: Some(rate), ..self }
    }

    /// The failure rate per km. An edge whose rate has both parts keeps the other.
    pub fn failures_per_km_year(self, rate: f64) -> Self {
        Self { per_km_year: Some(rate), ..self }
    }

    /// The mean time to repair.
    pub fn repair_hours(self, hours: f64) -> Self {
        Self { repair_hours: Some(hours), ..self }
    }

    /// How its edge fails today, and how it would.
    pub(super) fn states(&self, network: &Network) -> Result<[Failing; 2], AnalysisError> {
        network.check(self.edge)?;
        let edge = &network[self.edge];
        let chance = edge.probability().ok_or_else(|| missing_probability(network, self.edge))?;
        let today = Failing { chance, rate: edge.failures_per_year(), hours: edge.repair_hours() };
        let lacks = |what: &str| {
            let [a, b] = end_names(network, self.edge);
            let name =
                edge.name().map_or_else(|| format!("`{a}` to `{b}`"), |id| format!("`{id}`"));
            AnalysisError::invalid(
                "a renewal",
                format!("offered for {name} as it is"),
                format!("it {what}"),
            )
        };
        let numbers = [self.factor, self.per_year, self.per_km_year, self.repair_hours];
        if let Some(own) =
            numbers.into_iter().flatten().find(|own| !(own.is_finite() && *own >= 0.0))
        {
            return Err(AnalysisError::invalid(
                "a renewal's factor, rate or time",
                own,
                "a finite number, 0 or more",
            ));
        }
        let hours = self.repair_hours.or(today.hours);
        let rate = match self.per_km_year {
            Some(per_km) => {
                let km = edge
                    .length_km()
                    .or_else(|| network.great_circle_km(edge.source(), edge.target()));
                let kept = edge.failures_per_km_year().and(edge.fixed_failures_per_year());
                Some(
                    per_km * km.ok_or_else(|| lacks("a length"))?
                        + self.per_year.or(kept).unwrap_or(0.0),
                )
            }
            None => self.per_year,
        };
        let mut renewed = match self.probability {
            // Switching needs a rate, and the repair time says which.
            Some(chance) => {
                let rate = hours.map(|hours| HOURS_A_YEAR * chance.q() / (chance.p() * hours));
                Failing { chance, rate: rate.filter(|own| own.is_finite()), hours }
            }
            None if rate.or(self.repair_hours).is_none() => today,
            None => {
                let both = rate.or(today.rate).zip(hours);
                let (rate, hours) = both.ok_or_else(|| {
                    lacks("a probability, or both a failure rate and a repair time")
                })?;
                Failing {
                    chance: Probability::from_repair(rate, hours)?,
                    rate: Some(rate),
                    hours: Some(hours),
                }
            }
        };
        if let Some(factor) = self.factor {
            let Failing { chance, rate, .. } = renewed;
            renewed.chance = Probability::from_ratio(chance.p(), factor * chance.q())
                .unwrap_or(Probability::ONE);
            renewed.rate = rate.map(|rate| (factor * rate).min(f64::MAX));
        }
        Ok([today, renewed])
    }
}

/// How an edge fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Failing {
    pub(super) chance: Probability,
    pub(super) rate: Option<f64>,
    pub(super) hours: Option<f64>,
}

impl Failing {
    pub(super) fn assign(self, network: &mut Network, edge: EdgeId) -> Result<(), NetworkError> {
        match (self.rate, self.hours) {
            (Some(rate), Some(hours)) => network.set_rates(edge, rate, hours)?,
            (Some(rate), None) => {
                network.set_failures_per_km_year(edge, 0.0)?;
                network.set_failures_per_year(edge, rate)?;
            }
            _ => {}
        }
        network.set_probability(edge, self.chance)
    }
}

//! The importance measures of every component.

use netrel_bdd::LimitError;
use netrel_graph::{Cause, Component, EdgeId, Probability, RiskId, VertexId};

use crate::{
    AnalysisError, Approach, Basis, Ended, Figure, Interval, Ranked,
    engine::{
        by_component::ByComponent,
        effects::Effects,
        enclosure::{Guess, SMALLEST_ACCURATE},
        problem::Probabilities,
        ranking::{ranked, ranking_keys},
        rewriting::Rewriting,
        switching::Switching,
    },
};

/// Exact measures are accurate to 1e-9 of themselves.
const EXACT_DIGITS: usize = 9;
/// Approximate measures err alike, so their order is surer than their digits.
const WIDEST_TIE: f64 = 1e-4;

/// A way to rank components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// [`Measures::birnbaum`].
    Birnbaum,
    /// [`Measures::criticality`].
    #[default]
    Criticality,
    /// [`Measures::achievement_worth`].
    AchievementWorth,
    /// [`Measures::reduction_worth`].
    ReductionWorth,
}

/// How much one component matters.
///
/// `U` is the network's unreliability, `U0` and `U1` are its values with the component down and
/// up, and `q` is the component's chance of failing. A ratio is `None` where it is 0 / 0 or its
/// denominator is above 0 but below 1e-300, and infinite where only its denominator is 0. Criticality
/// is also `None` where `U` is below 1e-100 and the Birnbaum importance may have underflowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measures {
    pub(super) birnbaum: f64,
    pub(super) failing_if_up: f64,
    switching_loss: f64,
    pub(super) chance: Probability,
    pub(super) lost: Lost,
    /// How far the true Birnbaum importance may be below and above an estimate.
    margins: [f64; 2],
}

/// The denominators that are above 0 but too small to have digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lost {
    Neither,
    /// Not a denominator, but beside so small an unreliability it could be a criticality that counts.
    Birnbaum,
    FailingIfUp,
    Both,
}

impl Measures {
    /// Those of one member of the segment that has these. It decides when the `others` are up.
    fn of_member(self, [chance, others]: [Probability; 2]) -> Self {
        let failing_if_up = self.failing_if_up + self.birnbaum * others.q();
        let lost = match self.lost {
            Lost::FailingIfUp if failing_if_up >= SMALLEST_ACCURATE => Lost::Neither,
            lost => lost,
        };
        Self { failing_if_up, chance, lost, ..self.scaled(others.p()) }
    }

    /// With a Birnbaum importance that is so many times as large.
    pub(super) fn scaled(self, factor: f64) -> Self {
        Self {
            birnbaum: self.birnbaum * factor,
            margins: self.margins.map(|own| own * factor),
            ..self
        }
    }

    /// `U0 - U1`: the chance that this component decides whether the network works.
    pub fn birnbaum(self) -> f64 {
        self.birnbaum
    }

    /// `birnbaum * q / U`: the share of the network's failures that repairing it would end.
    /// Its [switching loss](Self::switching_loss) adds to `birnbaum * q`.
    pub fn criticality(self) -> Option<f64> {
        // Dividing first keeps a product from underflowing where the result is an ordinary number.
        let share = ratio(self.birnbaum, self.failing())
            .map(|ratio| ratio * self.chance.q() + self.switching_loss / self.failing());
        let share = if self.blame() < SMALLEST_ACCURATE && self.blame() < self.failing() {
            share
        } else {
            ratio(self.blame(), self.failing())
        };
        share
            .map(|share| share.min(1.0))
            .filter(|_| !matches!(self.lost, Lost::Both | Lost::Birnbaum))
    }

    /// `U0 / U`: how many times likelier failure is while the component is down.
    pub fn achievement_worth(self) -> Option<f64> {
        ratio(self.failing_if_up + self.birnbaum + self.switching_loss, self.failing())
            .filter(|_| self.lost != Lost::Both)
    }

    /// `U / U1`: how many times rarer failure would be if the component were perfect.
    pub fn reduction_worth(self) -> Option<f64> {
        ratio(self.failing(), self.failing_if_up)
            .filter(|_| matches!(self.lost, Lost::Neither | Lost::Birnbaum))
    }

    /// One of the measures, by name.
    pub fn get(self, measure: Measure) -> Option<f64> {
        match measure {
            Measure::Birnbaum => Some(self.birnbaum),
            Measure::Criticality => self.criticality(),
            Measure::AchievementWorth => self.achievement_worth(),
            Measure::ReductionWorth => self.reduction_worth(),
        }
    }

    /// The chance that the component is down, or that the risk has struck.
    pub fn failure_probability(self) -> f64 {
        self.chance.q()
    }

    /// The part of the expected loss that its faults cause until switching ends it. Only
    /// [`supply_importance`](crate::supply_importance) finds any.
    pub fn switching_loss(self) -> f64 {
        self.switching_loss
    }

    fn blame(self) -> f64 {
        self.birnbaum * self.chance.q() + self.switching_loss
    }

    /// Built from the component's own terms, so that no rounding takes a ratio out of its range.
    fn failing(self) -> f64 {
        self.failing_if_up + self.blame()
    }
}

fn ratio(above: f64, below: f64) -> Option<f64> {
    Some(above / below).filter(|ratio| !ratio.is_nan())
}

/// The [`Measures`] of every edge and vertex, as [`importance`](crate::importance) or
/// [`supply_importance`](crate::supply_importance) finds them.
#[derive(Clone, Debug, PartialEq)]
pub struct Importance {
    pub(super) measures: ByComponent<Measures>,
    risks: Vec<Measures>,
    pub(super) value: Probability,
    pub(super) undecided: Option<f64>,
    /// About the relative error of the largest measures.
    pub(super) doubt: f64,
    pub(super) resolution: f64,
    pub(super) underflow: bool,
    /// For estimates: the unreliability, and the scenarios behind them.
    pub(super) sampled: Option<(Figure, u64)>,
    ended: Ended,
    pub(super) approach: Approach,
}

impl Importance {
    pub(super) fn new(effects: Effects, chances: &Probabilities) -> Self {
        let Effects {
            birnbaum,
            failing_if_up,
            value,
            undecided,
            doubt,
            resolution,
            approach,
            ended,
            sampled,
            ..
        } = effects;
        let measures = chances.map(|component, chance| Measures {
            birnbaum: birnbaum[component],
            failing_if_up: failing_if_up[component],
            switching_loss: 0.0,
            chance,
            lost: Lost::Neither,
            margins: sampled.as_ref().map_or([0.0; 2], |all| {
                let own = all.birnbaum[component];
                [own.value - own.low, own.high - own.value]
            }),
        });
        Self {
            measures,
            risks: Vec::new(),
            value,
            undecided,
            doubt,
            resolution,
            underflow: false,
            sampled: sampled.map(|own| (own.failing, own.scenarios)),
            ended,
            approach,
        }
    }

    /// Turns the measures of the variables into those of the caller's components and risks, and
    /// adds the loss that their faults cause during `switching`.
    pub(super) fn lifted(
        mut self,
        rewriting: &Rewriting<'_>,
        switching: &Switching,
    ) -> Result<Self, AnalysisError> {
        self.measures = rewriting.lift(self.measures, Measures::of_member)?;
        let total = switching.loss();
        for (component, own) in switching.losses.iter() {
            let measures = &mut self.measures[component];
            measures.switching_loss = own;
            measures.failing_if_up += (total - own).max(0.0);
        }
        self.risks = self.measures.vertices.split_off(rewriting.network.vertex_count());
        rewriting.restore(&mut self.approach);
        Ok(self)
    }

    /// The shared risks' measures, by index. There are none if no risk has a probability.
    pub fn risks(&self) -> &[Measures] {
        &self.risks
    }

    /// The measures of a component or a risk, unless it has none.
    pub fn of(&self, cause: impl Into<Cause>) -> Option<Measures> {
        match cause.into() {
            Cause::Component(component) => self.measures.get(component),
            Cause::Risk(risk) => self.risks.get(risk.index()).copied(),
        }
    }

    /// The edges' measures, by index.
    pub fn edges(&self) -> &[Measures] {
        &self.measures.edges
    }

    /// The vertices' measures, by index.
    pub fn vertices(&self) -> &[Measures] {
        &self.measures.vertices
    }

    /// The same as [`of`](Self::of).
    pub fn get(&self, cause: impl Into<Cause>) -> Option<Measures> {
        self.of(cause)
    }

    /// One measure with its 95% interval, if the measures are estimates and that one is defined.
    /// Its bounds say only that it is not negative.
    pub fn estimate(&self, cause: impl Into<Cause>, measure: Measure) -> Option<Figure> {
        let ((failing, _), own) = (self.sampled?, self.of(cause)?);
        let (around, value) = (failing.interval(), own.get(measure)?);
        let [low, high] = [(-own.margins[0], around.high()), (own.margins[1], around.low())].map(
            |(margin, end)| {
                let moved = Measures { birnbaum: (own.birnbaum + margin).max(0.0), ..own };
                let failing_if_up =
                    (own.failing() * end / failing.value() - moved.blame()).max(0.0);
                Measures { failing_if_up, ..moved }.get(measure).unwrap_or(value)
            },
        );
        Some(Figure::uncertified(Guess { value, low: low.min(value), high: high.max(value) }))
    }

    /// What the measures rest on. [`Basis::Bounds`] stands for approximations that leave out no more
    /// than is [undecided](Self::undecided).
    pub fn basis(&self) -> Basis {
        Basis::new(self.is_exact(), self.sampled.is_some())
    }

    /// The scenarios behind estimates.
    pub fn samples(&self) -> Option<u64> {
        self.sampled.map(|(_, samples)| samples)
    }

    /// The unreliability, or the share of the demand that is lost, with all that is known of it.
    pub fn unreliability_figure(&self) -> Figure {
        let bounds = Interval::new(
            self.value.q(),
            (self.value.q() + self.undecided.unwrap_or(0.0)).min(1.0),
        );
        self.sampled.map_or(Figure::certified(bounds, self.is_exact()), |(failing, _)| failing)
    }

    /// Every component and risk with its rank, the most important first. Measures that agree in the digits that
    /// mean something, and in four at least, share a rank, and go by Birnbaum importance and then by id.
    /// Estimates share a rank if their intervals overlap, and go by their values.
    pub fn ranking(&self, by: Measure) -> Vec<Ranked<Cause>> {
        let doubt = self.doubt.min(WIDEST_TIE);
        let keys = |cause| {
            if let Some(figure) = self.estimate(cause, by) {
                return ranking_keys(figure, 0.0);
            }
            let values =
                self.of(cause).map(|measures| [measures.get(by).unwrap_or(0.0), measures.birnbaum]);
            values.unwrap_or_default().map(|value| Interval::new(value * (1.0 - doubt), value))
        };
        let risks = (0..self.risks.len()).map(|index| RiskId::new(index).into());
        ranked(self.measures.iter().map(|(component, _)| Cause::from(component)).chain(risks), keys)
    }

    /// The edges and vertices with their measures, in the order of [`ranking`](Self::ranking).
    pub fn ranked(&self, by: Measure) -> Vec<(Component, Measures)> {
        let components = self.ranking(by).into_iter().filter_map(|place| match place.item() {
            Cause::Component(component) => Some((component, self.measures[component])),
            Cause::Risk(_) => None,
        });
        components.collect()
    }

    /// The edges alone, in the order of [`ranked`](Self::ranked).
    pub fn ranked_edges(&self, by: Measure) -> Vec<(EdgeId, Measures)> {
        let edges =
            self.ranked(by).into_iter().filter_map(|(component, measures)| match component {
                Component::Edge(edge) => Some((edge, measures)),
                Component::Vertex(_) => None,
            });
        edges.collect()
    }

    /// The vertices alone, in the order of [`ranked`](Self::ranked).
    pub fn ranked_vertices(&self, by: Measure) -> Vec<(VertexId, Measures)> {
        let vertices =
            self.ranked(by).into_iter().filter_map(|(component, measures)| match component {
                Component::Vertex(vertex) => Some((vertex, measures)),
                Component::Edge(_) => None,
            });
        vertices.collect()
    }

    /// Whether the measures are exact, down to their [resolution](Self::resolution).
    ///
    /// If not, they are estimates, each with an [interval](Self::estimate), or approximations. Of those the large
    /// ones are the most accurate, and one that is small beside the [undecided](Self::undecided)
    /// mass divided by its component's chance of failing may have no correct digit.
    pub fn is_exact(&self) -> bool {
        self.undecided.is_none()
    }

    /// For approximate measures, a limit on the probability of the states that were left out and
    /// counted as working. The smaller it is beside the unreliability, the better the measures.
    pub fn undecided(&self) -> Option<f64> {
        self.undecided
    }

    /// Whether the measures can be relied on: they are exact, are estimates with intervals, or have at least one
    /// [significant digit](Self::significant_digits). If not, they and their ranking may be noise.
    pub fn is_supported(&self) -> bool {
        self.significant_digits() > 0 || self.sampled.is_some() && self.doubt < 1.0
    }

    /// About how many digits of the largest measures mean something, and at most the 9 of exact
    /// measures. It is a guide, not a bound. For estimates it is about the largest criticality, and each
    /// [has its own](Self::estimate).
    ///
    /// There is one for each factor of ten by which the [undecided](Self::undecided) mass is below
    /// both the reliability and the unreliability. There are fewer where a component is almost
    /// certain to be up or down, since what is unlikely may not be so once that component is flipped.
    pub fn significant_digits(&self) -> usize {
        (-self.doubt.log10() as usize).min(EXACT_DIGITS)
    }

    /// One of the measures, cut to the [digits](Self::significant_digits) that mean something,
    /// and to at least one.
    pub fn round(&self, measure: f64) -> f64 {
        let decimals = self.significant_digits().saturating_sub(1);
        format!("{measure:.decimals$e}").parse().unwrap_or(measure)
    }

    /// The reliability `p` and unreliability `q` of the states that were decided. Unless they
    /// [are exact](Self::is_exact), `q` may be too low by as much as is [undecided](Self::undecided).
    pub fn value(&self) -> Probability {
        self.value
    }

    /// The rounding error that the Birnbaum importance of a vertex or a risk may have on top of its
    /// relative one, so that a smaller value reads as 0. It is 0 unless the measures come from a tree,
    /// which finds them as differences. [`supply_importance`](crate::supply_importance) keeps 32 digits for that.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// The limit that kept the measures from getting closer.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the measures were reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    /// Whether the reliability or the unreliability is above 0 but below 1e-300.
    /// It is then given as 0, as is any Birnbaum importance that small, and the ratios that
    /// it leaves unknown are `None`.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }
}

//! A scenario that changes one component at a time.

use std::{fmt, sync::Arc};

use netrel_graph::{Cause, Probability};

use super::{Model, Scenario, Workspace};
use crate::{
    AnalysisError,
    engine::compiled::{Checkpoints, Program},
};

/// A [`Scenario`] with its reliability, which is kept up to date for less than an evaluation costs.
///
/// A change redoes only the part of the diagram above its component: half of it on average.
/// Results are as accurate as [`Model::evaluate`]'s, however many changes there have been, but may
/// differ from those in the last bits. Nothing is allocated after [`Model::track`].
///
/// ```
/// use netrel_analysis::{Model, Options, Scenario};
/// use netrel_graph::{Network, Probability};
///
/// let ring = Network::from_edges([("s", "a"), ("a", "t"), ("s", "b"), ("b", "t")])?;
/// let model = Model::new(&ring, &ring.find_all(["s", "t"])?, &Options::new())?;
/// let mut tracker = model.track(Scenario::uniform(&ring, "0.9".parse()?, Probability::ONE))?;
/// assert!((tracker.set(ring.find("a")?, Probability::ZERO)?.p() - 0.81).abs() < 1e-12);
/// assert_eq!(tracker.what_if(ring.find("b")?, Probability::ZERO)?, Probability::ZERO);
/// assert!((tracker.value().p() - 0.81).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone)]
pub struct Tracker {
    program: Arc<Program>,
    scenario: Scenario,
    checkpoints: Checkpoints,
    value: Probability,
}

impl Model {
    /// Starts to follow a scenario. The tracker takes about 6 bytes a node, and shares the diagram.
    ///
    /// # Errors
    /// If the scenario is of a network of another size.
    pub fn track(&self, scenario: Scenario) -> Result<Tracker, AnalysisError> {
        let value = self.evaluate(&scenario, &mut Workspace::new())?;
        let checkpoints = Checkpoints::new(&self.program, &scenario.chances);
        Ok(Tracker { program: Arc::clone(&self.program), scenario, checkpoints, value })
    }
}

impl Tracker {
    /// The reliability `p` and the unreliability `q` in the scenario as it now is.
    pub fn value(&self) -> Probability {
        self.value
    }

    /// The scenario as it now is.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Changes a component's or a risk's probability, and returns the new [`value`](Self::value).
    ///
    /// # Errors
    /// If the id is not of this network.
    pub fn set(
        &mut self,
        cause: impl Into<Cause>,
        probability: Probability,
    ) -> Result<Probability, AnalysisError> {
        let component = self.scenario.variable(cause.into())?;
        self.scenario.chances[component] = probability;
        self.checkpoints.invalidate(component);
        self.value = self.checkpoints.evaluate(&self.program, &self.scenario.chances)?;
        Ok(self.value)
    }

    /// The value that [`set`](Self::set) would give, without changing the scenario. Between two
    /// changes, all but the first few such questions cost about a quarter of an evaluation, or less.
    ///
    /// # Errors
    /// If the id is not of this network.
    pub fn what_if(
        &mut self,
        cause: impl Into<Cause>,
        probability: Probability,
    ) -> Result<Probability, AnalysisError> {
        let component = self.scenario.variable(cause.into())?;
        Ok(self.checkpoints.evaluate_if(
            &self.program,
            &self.scenario.chances,
            (component, probability),
        )?)
    }
}

impl fmt::Debug for Tracker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracker").field("value", &self.value).finish_non_exhaustive()
    }
}

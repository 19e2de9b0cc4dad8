//! Supply that is planned once, and found for many sets of rates.

use std::{fmt, sync::Arc};

use netrel_graph::{Network, VertexId};

use super::{answer::Supply, solve};
use crate::{AnalysisError, Options, engine::plan::KeptPlan};

/// The plan for a network's [`supply`](crate::supply()), kept for other rates, repair times,
/// probabilities and demands.
///
/// Planning finds what can be contracted and a tree for the rest, and takes most of the time of
/// `supply`. An evaluation is one pass over that tree, and its bounds are certified for its own rates.
/// A model is `Send` and `Sync`, and its clones share one plan.
///
/// ```
/// use netrel_analysis::{Options, SupplyModel};
/// use netrel_graph::{EdgeId, Network};
///
/// let mut ring = Network::from_edges([("plant", "town"), ("town", "farm"), ("farm", "plant")])?;
/// let mains = [0, 1, 2].map(EdgeId::new);
/// mains.iter().try_for_each(|&main| ring.set_rates(main, 0.5, 24.0))?;
/// let model = SupplyModel::new(&ring, &[ring.find("plant")?], &Options::new())?;
/// let today = model.evaluate(&ring)?.expected_loss();
///
/// mains.iter().try_for_each(|&main| ring.set_rates(main, 1.0, 24.0))?;
/// assert!(model.evaluate(&ring)?.expected_loss() > 3.9 * today);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone)]
pub struct SupplyModel {
    sources: Vec<VertexId>,
    plan: Option<Arc<KeptPlan>>,
    options: Options,
}

impl SupplyModel {
    /// Plans for the network's own probabilities, with room for rates that are a few times higher.
    /// Every evaluation then has these `options`, with their limits to itself.
    ///
    /// # Errors
    /// As [`supply`](crate::supply()).
    pub fn new(
        network: &Network,
        sources: &[VertexId],
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let plan = solve::plan(network, sources, options)?.map(Arc::new);
        Ok(Self { sources: sources.to_vec(), plan, options: options.clone() })
    }

    /// Whether there is a plan. There is none where no tree meets the tolerance, as where the answer
    /// is sampled, nor where the first bounds are exact. Each evaluation is then a call of `supply`.
    pub fn has_plan(&self) -> bool {
        self.plan.is_some()
    }

    /// The supply of a network like the model's own, in which [`Network::set_rates`] and the like
    /// have changed the numbers.
    ///
    /// The answer always meets the tolerance if that of `supply` does. So it is planned afresh where the
    /// kept plan falls short, or does not fit: if the structure differs, or what was perfect can now fail.
    /// [`Approach::order_name`](crate::Approach::order_name) is `kept` where it was not.
    ///
    /// # Errors
    /// As [`supply`](crate::supply()).
    pub fn evaluate(&self, network: &Network) -> Result<Supply, AnalysisError> {
        Ok(solve::solve(network, &self.sources, self.plan.as_deref(), &self.options)?.0)
    }
}

impl fmt::Debug for SupplyModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SupplyModel");
        fields
            .field("sources", &self.sources)
            .field("has_plan", &self.has_plan())
            .finish_non_exhaustive()
    }
}

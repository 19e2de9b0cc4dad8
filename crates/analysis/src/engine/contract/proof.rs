//! The error of a contraction under other probabilities than it was made for.

use std::sync::Arc;

use super::{
    exposure::Exposure,
    paths::{ROUNDING, Use},
};
use crate::engine::problem::Problem;

/// The paths behind each merge of a problem with customers. They share nothing whatever the
/// probabilities, so they bound its error under any that leave the perfect components perfect.
#[derive(Clone, Default)]
pub(crate) struct Proof(pub(super) Arc<[Vec<Use>]>);

impl Proof {
    /// The mean by demand of the error, and that of each customer of `problem`, which is not contracted.
    pub(crate) fn errors(&self, problem: &Problem) -> (f64, Vec<f64>) {
        let exposure = (!self.0.is_empty()).then(|| Exposure::new(problem, &problem.chances));
        let Some(mut exposure) = exposure.flatten() else { return (0.0, Vec::new()) };
        // A path breaks at most as often as its components fail together.
        let breaking = |path: &[Use]| {
            path.iter().map(|own| problem.chances[own.component].q()).sum::<f64>().min(1.0)
        };
        let all_break = |set: &[Use]| {
            let paths = set.chunk_by(|a, b| a.path == b.path);
            paths.fold(ROUNDING, |all, path| (all * breaking(path)).max(f64::MIN_POSITIVE))
        };
        let (mut total, mut mean) = (0f64, 0f64);
        for used in self.0.iter() {
            let error: f64 = used.chunk_by(|a, b| a.set == b.set).map(all_break).sum();
            (total, mean) =
                ((total + error).next_up(), (mean + exposure.weight(used) * error).next_up());
            exposure.add(used, error);
        }
        (mean.min(1.0), exposure.customer_errors(problem, total.min(1.0)).each)
    }
}

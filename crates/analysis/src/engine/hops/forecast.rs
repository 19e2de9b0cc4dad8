//! How many states a hop count's sweep will make.

use super::schedule::{ORIGIN, Schedule, Step};

/// How many times more states one more vertex on the frontier makes.
const GROWTH: f64 = 8.0;
/// What a passed member, or a root still to come, adds to the frontier's width.
const END_WIDTH: f64 = 0.6;
/// More passed members than this add few states.
const MOST_ENDS: u32 = 4;
/// Keeps sums of forecasts, and their ratios, finite.
const MOST_WIDTH: f64 = 200.0;

impl Schedule {
    /// A guess at the states on each level of a schedule, up to a factor.
    pub(crate) fn forecast(&self, needs: &[u32]) -> Vec<f64> {
        let mut unmet = needs.to_vec();
        let (mut vertices, mut ends) = (0u32, 0);
        let mut roots_to_come = true;
        let levels = self.stages.iter().map(|stage| {
            for step in &stage.steps {
                match step {
                    Step::Enter { .. } => vertices += 1,
                    Step::Leave { slot: ORIGIN, .. } if roots_to_come => roots_to_come = false,
                    Step::Leave { groups, .. } => {
                        vertices -= 1;
                        for &group in groups {
                            let unmet = &mut unmet[group as usize];
                            ends += u32::from(*unmet > 0);
                            *unmet = unmet.saturating_sub(1);
                        }
                    }
                    Step::Link { .. } => {}
                }
            }
            let ends = ends.min(MOST_ENDS) + u32::from(roots_to_come);
            GROWTH.powf((f64::from(vertices) + END_WIDTH * f64::from(ends)).min(MOST_WIDTH))
        });
        levels.collect()
    }
}

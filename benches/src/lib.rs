//! Crude Monte Carlo, as the rival where no exact solver finishes.

use std::time::{Duration, Instant};

use netrel::{Network, Probability, VertexId};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// The mean of some trials.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// How many trials had an outcome.
    pub trials: f64,
    /// Their mean.
    pub mean: f64,
    /// The width of its 95% interval, as a fraction of it. `None` if all outcomes were alike.
    pub relative_width: Option<f64>,
}

/// Makes trials on all threads for some `time`, in which each edge fails with the same chance.
/// `outcome` is given each vertex's hops from the nearest source, if it was reached.
pub fn monte_carlo(
    network: &Network,
    sources: &[VertexId],
    edge: Probability,
    time: Duration,
    outcome: impl Fn(&[Option<u32>]) -> Option<f64> + Sync,
) -> Sample {
    let graph = network.graph();
    let (start, failing_below) = (Instant::now(), (edge.q() * u64::MAX as f64) as u64);
    let sums = rayon::broadcast(|thread| {
        let mut random = Pcg64Mcg::seed_from_u64(thread.index() as u64);
        let (mut hops, mut sums) = (vec![None; graph.vertex_count()], [0.0; 3]);
        while start.elapsed() < time {
            hops.fill(None);
            for source in sources {
                hops[source.index()] = Some(0);
            }
            // A search asks about each edge at most once, so it can draw as it goes.
            graph.breadth_first(sources, |from, step| {
                let works = random.next_u64() >= failing_below;
                if works {
                    hops[step.neighbour.index()] = hops[from.index()].map(|hops| hops + 1);
                }
                works
            });
            if let Some(value) = outcome(&hops) {
                sums = [sums[0] + 1.0, sums[1] + value, sums[2] + value * value];
            }
        }
        sums
    });
    let [trials, sum, squares]: [f64; 3] =
        [0, 1, 2].map(|power| sums.iter().map(|one| one[power]).sum());
    let mean = sum / trials;
    let variance = squares / trials - mean * mean;
    let relative_width = (variance > 0.0).then(|| 2.0 * 1.96 * (variance / trials).sqrt() / mean);
    Sample { trials, mean, relative_width }
}

//! Choosing which states go on when a level has too many.

/// Passes the `cap` heaviest of a list of weights, when they are offered again in the same order.
pub(super) struct Heaviest {
    threshold: f64,
    /// How many weights equal to the threshold may still pass.
    ties: usize,
}

impl Heaviest {
    /// `None` if all of them fit. The weights are reordered.
    pub(super) fn among(weights: &mut [f64], cap: usize) -> Option<Self> {
        if weights.len() <= cap {
            return None;
        }
        // Non-negative floats are ordered as their bits are, and integers compare faster.
        let (heavier, &mut threshold, _) =
            weights.select_nth_unstable_by_key(cap, |weight| !weight.to_bits());
        Some(Self {
            threshold,
            ties: heavier.iter().filter(|&&weight| weight == threshold).count(),
        })
    }

    #[inline]
    pub(super) fn passes(&mut self, weight: f64) -> bool {
        let tied = (weight == self.threshold) & (self.ties > 0);
        self.ties -= usize::from(tied);
        tied | (weight > self.threshold)
    }
}

/// Keeps `cap` of a list of weights on average, and each one's expectation (Fearnhead and
/// Clifford): heavy ones stay as they are, and light ones are drawn in proportion to their weight.
pub(super) struct Resampler {
    pub(super) threshold: f64,
    /// The light weight still to pass before the next one is drawn.
    until_draw: f64,
}

impl Resampler {
    /// `None` if all of them fit. `uniform` is a random number from 0 to 1.
    pub(super) fn among(weights: &[f64], cap: usize, uniform: f64) -> Option<Self> {
        if weights.len() <= cap {
            return None;
        }
        // The threshold falls to the one at which the heavy and the drawn add up to the cap.
        let (mut threshold, mut heavy) = (weights.iter().sum::<f64>() / cap as f64, 0);
        loop {
            let now_heavy = weights.iter().filter(|&&weight| weight >= threshold).count();
            if now_heavy <= heavy || now_heavy >= cap {
                return Some(Self { threshold, until_draw: uniform * threshold });
            }
            heavy = now_heavy;
            let light = weights.iter().map(|&weight| if weight < threshold { weight } else { 0.0 });
            threshold = light.sum::<f64>() / (cap - heavy) as f64;
        }
    }

    /// The weight with which the next one goes on, or 0.
    #[inline]
    pub(super) fn draw(&mut self, weight: f64) -> f64 {
        if weight >= self.threshold {
            return weight;
        }
        self.until_draw -= weight;
        if self.until_draw < 0.0 {
            self.until_draw += self.threshold;
            self.threshold
        } else {
            0.0
        }
    }
}

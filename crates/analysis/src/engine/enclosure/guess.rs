//! A mean that was sampled, with its 95% interval.

/// The normal quantile for 95%, two-sided.
const Z: f64 = 1.959_964;

/// It has not been held against any certified bounds yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guess {
    pub(crate) value: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Guess {
    /// The gamma interval of Fay and Feuer (1997), for a `mean` of terms that are not negative, whose
    /// `variance` was found from so many `groups`.
    ///
    /// Each end allows for one more scenario than was seen, which moves the mean as far as any could:
    /// down by `unseen[0]`, or up by `unseen[1]`. So a sample that saw nothing reaches to 3.7 times
    /// that, and one that is decided by a few large events is about as wide as a Poisson count of them.
    pub(crate) fn of_mean(mean: f64, variance: f64, unseen: [f64; 2], groups: u64) -> Self {
        // Within 1% of Student's t, from 3 degrees of freedom on.
        let freedom = groups.saturating_sub(1).max(1) as f64;
        let z = Z + 2.37 / freedom + 3.9 / (freedom * freedom);
        // The quantile of a gamma distribution, by Wilson and Hilferty.
        let quantile = |mean: f64, unseen: f64, z: f64| {
            let ratio = (variance.sqrt().hypot(unseen) / (3.0 * mean)).min(1.0 / 3.0);
            if mean > 0.0 { mean * (1.0 - ratio * ratio + z * ratio).max(0.0).powi(3) } else { 0.0 }
        };
        let [down, up] = unseen;
        Self { value: mean, low: quantile(mean - down, down, -z), high: quantile(mean + up, up, z) }
    }

    /// The chance of an event that came in `count` of so many `trials`.
    pub(crate) fn of_count(count: u64, trials: u64) -> Self {
        if trials == 0 {
            return Self { value: 0.5, low: 0.0, high: 1.0 };
        } else if count > trials / 2 {
            return Self::of_count(trials - count, trials).map(|share| 1.0 - share);
        }
        let (share, one) = (count as f64 / trials as f64, (trials as f64).recip());
        let found = Self::of_mean(share, share * (1.0 - share) * one, [0.0, one], trials);
        Self { high: found.high.min(1.0), ..found }
    }

    /// `change` only rises, or only falls.
    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let [value, a, b] = [self.value, self.low, self.high].map(change);
        Self { value, low: a.min(b), high: a.max(b) }
    }

    /// How far the truth may be from the value.
    pub(crate) fn margin(self) -> f64 {
        (self.high - self.value).max(self.value - self.low)
    }

    /// The same as a share of the value.
    pub(crate) fn imprecision(self) -> f64 {
        if self.margin() > 0.0 { self.margin() / self.value } else { 0.0 }
    }

    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { low: (self.low - margin).max(0.0), high: self.high + margin, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact limits are 3.689 above 0, and 4.795 to 18.39 around 10.
    #[test]
    fn rare_counts_get_the_limits_of_a_poisson_count() {
        let limits =
            |count| Guess::of_count(count, 1 << 30).map(|share| share * f64::from(1 << 30));
        assert!(limits(0).low == 0.0 && (limits(0).high - 3.689).abs() < 0.03);
        assert!((limits(10).low - 4.795).abs() < 0.02 && (limits(10).high - 18.39).abs() < 0.02);
    }

    #[test]
    fn a_count_is_covered_at_least_95_times_in_100() {
        for chance in [1e-4f64, 0.003, 0.02, 0.3, 0.5, 0.99] {
            let (mut log_mass, mut covered) = (512.0 * (1.0 - chance).ln(), 0.0);
            for count in 0..=512 {
                let Guess { low, high, .. } = Guess::of_count(count, 512);
                covered += log_mass.exp() * f64::from((low..=high).contains(&chance));
                log_mass +=
                    ((512 - count) as f64 / (count + 1) as f64 * chance / (1.0 - chance)).ln();
            }
            assert!(covered >= 0.95, "{covered} at {chance}");
        }
    }
}

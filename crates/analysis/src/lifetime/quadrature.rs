//! The integral of a falling function of time, over many orders of magnitude.
//!
//! In log time `u` the integrand is `R(u) e^u`, and every scale looks alike. The rule is
//! Clenshaw and Curtis's, which samples a panel's ends: a sudden fall cannot hide next to one.

use std::{array, f64::consts::PI};

use crate::AnalysisError;

/// The intervals of the finer rule. The coarser takes every other point.
const ORDER: usize = 16;
/// A wider panel could hold a peak between two points, so only a bound on it is trusted.
const TRUSTED_WIDTH: f64 = 4.0;
/// A narrower panel holds a negligible share of the integral, whatever happens in it.
const LEAST_WIDTH: f64 = 1e-12;

struct Panel {
    ends: [f64; 2],
    value: f64,
    error: f64,
}

/// Integrates over the times whose logarithms lie between `ends`, to a relative `tolerance`.
/// `falling` maps log times to the function's values.
pub(super) fn integrate(
    ends: [f64; 2],
    tolerance: f64,
    mut falling: impl FnMut(&[f64]) -> Result<Vec<f64>, AnalysisError>,
) -> Result<f64, AnalysisError> {
    let rules = [weights(ORDER), weights(ORDER / 2)];
    let (mut panels, mut fresh) = (Vec::new(), vec![ends]);
    loop {
        let times: Vec<_> = fresh.iter().copied().flat_map(points).collect();
        let values = falling(&times)?;
        let sampled = fresh.drain(..).zip(values.chunks(ORDER + 1));
        panels.extend(sampled.map(|(ends, values)| Panel::new(ends, values, &rules)));
        let total: f64 = panels.iter().map(|panel| panel.value).sum();
        let allowed = (tolerance * total / panels.len() as f64).max(f64::MIN_POSITIVE);
        let rough = |panel: &mut Panel| {
            panel.error > allowed && panel.ends[1] - panel.ends[0] > LEAST_WIDTH
        };
        for Panel { ends: [from, to], .. } in panels.extract_if(.., rough) {
            fresh.extend([[from, from.midpoint(to)], [from.midpoint(to), to]]);
        }
        if fresh.is_empty() {
            return Ok(total);
        }
    }
}

impl Panel {
    fn new(ends: [f64; 2], values: &[f64], rules: &[Vec<f64>; 2]) -> Self {
        let (width, points) = (ends[1] - ends[0], points(ends));
        if width > TRUSTED_WIDTH {
            return Self { ends, value: 0.0, error: values[0] * ends[1].exp() };
        }
        let [fine, coarse] = [1, 2].map(|stride| {
            let samples = points.iter().zip(values).step_by(stride).zip(&rules[stride - 1]);
            width * samples.map(|((u, value), weight)| weight * value * u.exp()).sum::<f64>()
        });
        Self { ends, value: fine, error: (fine - coarse).abs() }
    }
}

fn points([from, to]: [f64; 2]) -> [f64; ORDER + 1] {
    array::from_fn(|k| from + (to - from) * (1.0 - (PI * k as f64 / ORDER as f64).cos()) / 2.0)
}

/// The weights of the rule with an even number `n` of intervals, on a panel of width 1.
fn weights(n: usize) -> Vec<f64> {
    let halved_if = |at_end: bool| if at_end { 0.5 } else { 1.0 };
    let weight = |k: usize| {
        let waves = (1..=n / 2).map(|j| {
            let wave = (2.0 * PI * (j * k) as f64 / n as f64).cos();
            2.0 * halved_if(2 * j == n) * wave / (4 * j * j - 1) as f64
        });
        halved_if(k == 0 || k == n) * (1.0 - waves.sum::<f64>()) / n as f64
    };
    (0..=n).map(weight).collect()
}

//! Round steps that sort values into colours.

use maud::{Markup, html};

/// The colours above the lowest.
const STEPS: usize = 4;
/// The round numbers of a decade, from the finest series to the coarsest.
const SERIES: [&[u8]; 3] = [&[5, 2, 1], &[3, 1], &[1]];

/// Where each colour above the lowest begins, in falling order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Steps(Vec<f64>);

impl Steps {
    /// The colour of the highest values.
    pub(crate) const HIGHEST: usize = STEPS;

    /// The finest steps that begin at or below `highest` and get down to `reach`, if any do.
    pub(crate) fn spanning(highest: f64, reach: f64) -> Self {
        if highest < 1e-290 {
            return Self::default();
        }
        let of_series = |series: &[u8]| -> Vec<f64> {
            let powers = (i32::MIN..=highest.log10().ceil() as i32).rev();
            // Read from text, a step is the very number that its legend shows.
            let round = powers.flat_map(|power| {
                series.iter().filter_map(move |digit| format!("{digit}e{power}").parse().ok())
            });
            round.filter(|&step| step <= highest).take(STEPS).collect()
        };
        let [fine, medium, coarse] = SERIES.map(of_series);
        Self([fine, medium].into_iter().find(|steps| steps[STEPS - 1] <= reach).unwrap_or(coarse))
    }

    /// From 0 for the lowest colour to [`STEPS`] for the highest.
    pub(crate) fn colour(&self, value: f64) -> usize {
        self.0.iter().filter(|&&step| value >= step).count()
    }

    /// Each colour on a `shape`, with the `text` for its values.
    pub(crate) fn legend(&self, heading: &str, shape: &str, text: fn(f64) -> String) -> Markup {
        let key = |colour: usize| html! { span class={ "key " (shape) " c" (colour) } {} };
        html! {
            @if !self.0.is_empty() {
                ul.legend {
                    li.heading { (heading) }
                    @for &step in &self.0 { li { (key(self.colour(step))) (text(step)) " or more" } }
                    li { (key(0)) "less" }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_round_and_as_fine_as_the_values_allow() {
        assert_eq!(Steps::spanning(7.3, 0.9).0, [5.0, 2.0, 1.0, 0.5]);
        assert_eq!(Steps::spanning(0.34, 0.011).0, [0.3, 0.1, 0.03, 0.01]);
        assert_eq!(Steps::spanning(100.0, 1e-9).0, [100.0, 10.0, 1.0, 0.1]);
        assert_eq!([0.0, 0.5, 7.3].map(|v| Steps::spanning(7.3, 0.9).colour(v)), [0, 1, 4]);
        assert_eq!(Steps::spanning(0.0, 0.0).colour(0.0), 0);
    }
}

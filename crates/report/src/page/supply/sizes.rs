//! How much of the year more than some demand is cut off at once.

use maud::{Markup, html};
use netrel_analysis::{Basis, Figure};
use netrel_graph::HOURS_A_YEAR;

use super::demand::Page;
use crate::{
    page::{context::notice, plot::Plot},
    words::{number, yearly},
};

/// Outages this many times rarer than the commonest would only flatten the chart.
const DEPTH: f64 = 1e-7;

impl Page<'_> {
    pub(super) fn sizes(&self) -> Markup {
        let sizes = match &self.findings.sizes {
            Ok(sizes) => sizes,
            Err(shortage) => return notice("This chart is left out", *shortage),
        };
        let all = sizes.points().iter().filter(|point| point.loss() > 0.0);
        let all: Vec<(f64, Figure)> =
            all.map(|point| (point.loss(), point.probability())).collect();
        let least = all.first().map_or(0.0, |(_, own)| (own.interval().high() * DEPTH).max(1e-290));
        let points: Vec<_> = all
            .iter()
            .map(|&(loss, own)| (loss, own.interval()))
            .filter(|(_, own)| own.high() > least)
            .collect();
        let [(first, _), .., (last, _)] = points[..] else {
            return html! { p { "There is nothing to draw: outages are too few in size to make a curve." } };
        };
        let plot = Plot::new(&points, [first, last], HOURS_A_YEAR);
        let largest = points.iter().rfind(|(_, own)| own.relative_width() < 0.5);
        html! {
            @if let Some(&(loss, chance)) = largest {
                p { "More than " (self.amount(&number(loss))) " is cut off at once for " (yearly(chance)) " a year." }
            }
            (plot.draw(["Hours a year with more cut off", &self.with_unit("Demand cut off at once")], &plot.decades(), &html! {}))
            p.quiet {
                @match sizes.basis() {
                    Basis::Exact => { "The points are exact. " }
                    Basis::Estimate => { "The points are estimates, and the band holds each 95 times in 100. " }
                    _ => { "Where the line widens into a band, the true value is somewhere inside it. " }
                }
                @if self.findings.supply.switching_loss() > 0.0 { "Switching is taken to be instant here, so the real figures are higher." }
            }
        }
    }
}

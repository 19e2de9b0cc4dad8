//! The map of who loses supply.

use maud::html;
use netrel_analysis::{Basis, Ranked, VertexSupply};
use netrel_graph::{Cause, Component, HOURS_A_YEAR};

use super::demand::Page;
use crate::{
    map::{Dot, FEW, Facts, LARGEST, Map, Role, Shares, Steps},
    words::{number, yearly},
};

/// More sources than this would hide the customers if they were drawn large.
const LARGE_SOURCES: usize = 100;
const CUSTOMERS_NAMED: usize = 8;
/// One customer in this many gets the largest dot, so that a few giants do not shrink all others.
const LARGEST_ONE_IN: usize = 50;

impl Page<'_> {
    fn facts(&self, cause: Cause) -> Facts {
        let mut facts = Vec::new();
        if let Cause::Component(Component::Vertex(id)) = cause {
            let own = self.of(id);
            facts.push((
                "Without supply",
                match own.unreliability_figure().interval() {
                    _ if !own.is_reachable() => "always".to_owned(),
                    bounds if bounds.high() == 0.0 => "never".to_owned(),
                    bounds => yearly(bounds) + " a year",
                },
            ));
            facts.extend(
                own.frequency().map(|frequency| ("Interruptions a year", number(frequency))),
            );
            facts.extend(self.has_demands.then(|| ("Demand", self.amount(&number(own.demand())))));
            facts.extend(
                self.context.network[id].customers().map(|count| ("Customers", count.to_string())),
            );
        }
        facts.extend(self.context.facts(cause));
        facts
    }

    pub(super) fn map(&self) -> Map<'_> {
        let (context, sources) = (&self.context, &self.findings.common.sources);
        let hours = |vertex: &VertexSupply| {
            let figure = vertex.unreliability_figure();
            HOURS_A_YEAR
                * if figure.basis() == Basis::Estimate {
                    figure.value()
                } else {
                    figure.bounds().high()
                }
        };
        let served = || self.customers().filter(|vertex| vertex.is_reachable());
        let all_hours = falling(served().map(hours).filter(|&hours| hours > 0.0));
        let nth = |values: &[f64], one_in: usize| {
            values.get(values.len() / one_in).copied().unwrap_or(0.0)
        };
        let worst = all_hours.first().copied().unwrap_or(0.0);
        let steps = Steps::spanning(worst, nth(&all_hours, 2));
        let demands = falling(self.customers().map(VertexSupply::demand));
        let (large, sizes_differ) =
            (nth(&demands, LARGEST_ONE_IN), demands.first() != demands.last());
        let dot = |vertex: &VertexSupply| {
            let share = if sizes_differ { (vertex.demand() / large).min(1.0) } else { 0.1 };
            let size = (LARGEST as f64 * share.sqrt()).round() as usize;
            let (role, colour, size) = match (vertex.is_reachable(), vertex.demand() > 0.0) {
                (false, _) => (Role::Unsupplied, Steps::HIGHEST, size.max(1)),
                (true, true) => (Role::Customer, steps.colour(hours(vertex)), size),
                (true, false) => (Role::Plain, 0, 0),
            };
            Dot { stands_out: false, colour, role, size }
        };
        let mut dots: Vec<_> = self.findings.supply.vertices().iter().map(dot).collect();
        for source in sources {
            dots[source.index()] = Dot {
                stands_out: sources.len() <= FEW,
                colour: 1,
                role: Role::Source,
                size: if sources.len() <= LARGE_SOURCES { LARGEST } else { 2 },
            };
        }
        let (shares, has) =
            (Shares::new(context.common), |role| dots.iter().any(|dot| dot.role == role));
        let legend = html! {
            (steps.legend("Customers, by hours a year without supply", "customer", number))
            (shares.legend("Links, by share of the loss"))
            ul.legend {
                li { span.key.source {} "source" }
                @if has(Role::Unsupplied) { li { span.key.unsupplied {} "never supplied" } }
                @if has(Role::Plain) { li { span.key.plain {} "no demand" } }
                @if sizes_differ { li { "A larger dot has more demand, up to " (self.amount(&number(large))) "." } }
                @match self.findings.supply.basis() {
                    Basis::Exact => {}
                    Basis::Estimate => { li { "Colours go by the estimates." } }
                    _ => { li { "Colours go by the upper bound." } }
                }
            }
        };
        Map {
            heading: "Who loses supply, and why",
            common: context.common,
            names: &context.names,
            shares,
            dots,
            notable: self
                .findings
                .worst_served
                .iter()
                .take(CUSTOMERS_NAMED)
                .map(Ranked::item)
                .collect(),
            can_matter: Box::new(|_| true),
            facts: Box::new(|cause| self.facts(cause)),
            legend,
        }
    }
}

fn falling(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(|a, b| b.total_cmp(a));
    values
}

//! The page on customers that have to be supplied.

use maud::{Markup, html};
use netrel_analysis::{Interval, Ranked, VertexSupply};
use netrel_graph::{Cause, Component, HOURS_A_YEAR, VertexId};

use super::{
    assumptions, chart,
    context::{Context, accuracy},
    frame::frame,
    ranking::{self, figure},
    weaknesses,
};
use crate::{
    findings::SupplyFindings,
    inputs::ReportInputs,
    map::{Dot, FEW, Facts, LARGEST, Map, Role, Shares, Steps},
    words::{count, duration, known, number, percent, yearly},
};

/// More sources than this would hide the customers if they were drawn large.
const LARGE_SOURCES: usize = 100;
const CUSTOMERS_NAMED: usize = 8;
/// One customer in this many gets the largest dot, so that a few giants do not shrink all others.
const LARGEST_ONE_IN: usize = 50;

struct Page<'a> {
    context: Context<'a>,
    findings: &'a SupplyFindings<'a>,
    /// Whether the network has demands. If not, each vertex counts as one customer.
    has_demands: bool,
}

pub(crate) fn page(title: &str, findings: &SupplyFindings<'_>, inputs: &ReportInputs) -> Markup {
    let context = Context::new(&findings.common, inputs, "Share of the loss").in_times();
    let has_demands = context.network.vertices().any(|(_, vertex)| vertex.demand().is_some());
    let page = Page { context, findings, has_demands };
    let context = &page.context;
    let measures = html! { ul.terms {
        li { b { "Share of the loss" } " (criticality) is how much of the lost supply would be saved if this part never failed. Shares overlap where parts fail together." }
        li { b { "Cuts off" } " (Birnbaum importance) is how much more demand is without supply while this part is down." }
    } };
    let question = html! {
        dt { "Sources" } dd { (context.names.roll(&findings.common.sources)) ". Any one that works is enough." }
        dt { "Customers" } dd {
            @if has_demands {
                (count(page.customers().count(), "node has", "nodes have")) " a demand, of "
                (page.amount(&number(findings.supply.total_demand()))) " in all. Averages are weighted by it."
            } @else { "No demands were given, so every node counts as one customer." }
        }
    };
    let sections = html! {
        section #map { h2 { "Who loses supply, and why" } (page.map()) }
        section #customers { h2 { "The worst-served customers" } (page.worst_served()) }
        section #weakest { h2 { "The parts that cause most of the loss" } (weaknesses::section(context, &page.with_unit("Cuts off"), &measures)) }
        div.pair {
            (chart::section(context, "without supply"))
            section #figures { h2 { "The answer in full" } (page.figures()) }
        }
        (assumptions::section(context, &question))
    };
    frame(title, "supply", context, &page.answer(), &sections)
}

impl Page<'_> {
    fn of(&self, vertex: VertexId) -> &VertexSupply {
        &self.findings.supply.vertices()[vertex.index()]
    }

    fn customers(&self) -> impl Iterator<Item = &VertexSupply> {
        self.findings.supply.vertices().iter().filter(|vertex| vertex.demand() > 0.0)
    }

    fn unit(&self) -> Option<&str> {
        if self.has_demands { self.context.network.demand_unit() } else { Some("nodes") }
    }

    fn amount(&self, number: &str) -> String {
        self.unit().map_or_else(|| number.to_owned(), |unit| format!("{number} {unit}"))
    }

    fn with_unit(&self, heading: &str) -> String {
        self.unit().map_or_else(|| heading.to_owned(), |unit| format!("{heading} ({unit})"))
    }

    fn answer(&self) -> Markup {
        let Self { context, findings, .. } = self;
        let (supply, lost) = (&findings.supply, findings.share_lost());
        let interruptions = supply.saifi().filter(|&saifi| saifi > 0.0).zip(supply.caidi());
        let never = supply.unreachable();
        let never_demand: f64 = never.iter().map(|&vertex| self.of(vertex).demand()).sum();
        html! {
            p.lead {
                @if supply.total_demand() == 0.0 { "No node has any demand, so there is no supply to lose." }
                @else if lost.high() == 0.0 { "No customer " strong { "ever" } " loses supply, since nothing that it depends on can fail." }
                @else { "The average customer is without supply " strong { (yearly(lost)) " a year" } "." }
            }
            @if !context.are_availabilities { p { "That takes each probability as the share of the time that a part works." } }
            @if never_demand > 0.0 {
                p.notice {
                    "This includes " (percent(never_demand / supply.total_demand())) " of the demand that no source can ever reach, "
                    "which usually means a missing link or source in the data: " (context.names.roll(&never)) "."
                }
            } @else if let Some((saifi, caidi)) = interruptions {
                p {
                    @if saifi < 0.5 { "That is about one interruption in " (number(saifi.recip())) " years" }
                    @else { "That is about " (number(saifi)) " interruptions a year" }
                    ", lasting " (duration(caidi)) " on average."
                }
            }
            @if let Some(worst) = findings.worst_served.first().map(Ranked::item) {
                @let name = context.locator([worst.into()], &context.names.in_sentence(worst));
                p {
                    @match ranking::leaders(findings.worst_served.iter().copied()) {
                        1 => { "The worst-served customer, " (name) ", goes" }
                        tied => { (count(tied, "customer", "customers")) " rank as the worst served. One of them, " (name) ", goes" }
                    }
                    " without for " strong { (yearly(self.of(worst).unreliability_bounds())) " a year" } "."
                }
            }
            (weaknesses::sentence(context, "the lost supply"))
        }
    }

    fn worst_served(&self) -> Markup {
        let (context, ranking) = (&self.context, &self.findings.worst_served);
        if ranking.is_empty() {
            return html! { p { "No customer that a source can reach ever loses supply." } };
        }
        let demand = self.with_unit("Demand");
        let headings = [
            Some("Customer"),
            Some("Hours a year without supply"),
            self.findings.supply.saifi().map(|_| "Interruptions a year"),
            self.has_demands.then_some(demand.as_str()),
        ];
        let cells = |place: &Ranked<VertexId>| {
            let (id, own) = (place.item(), self.of(place.item()));
            html! {
                td { (context.locator([id.into()], &context.network.describe(id))) }
                (figure(own.unreliability(), &known(own.unreliability_bounds(), HOURS_A_YEAR)))
                @if let Some(frequency) = headings[2].and(own.frequency()) { (figure(frequency, &number(frequency))) }
                @if self.has_demands { (figure(own.demand(), &number(own.demand()))) }
            }
        };
        ranking::table(
            &headings.iter().flatten().copied().collect::<Vec<_>>(),
            ranking,
            |&place| place,
            cells,
        )
    }

    fn figures(&self) -> Markup {
        let supply = &self.findings.supply;
        let lost = self.findings.share_lost();
        let hours = Interval::spanning(HOURS_A_YEAR * lost.low(), HOURS_A_YEAR * lost.high());
        let about = if supply.is_exact() { "" } else { "About " };
        html! { dl {
            dt { "Hours a year" } dd { (hours) " without supply, on average (SAIDI)" }
            dt { "Interruptions" } dd {
                @if let Some(saifi) = supply.saifi() {
                    (about) (number(saifi)) " a year (SAIFI)"
                    @if let Some(caidi) = supply.caidi().filter(|hours| hours.is_finite()) { ", of " (duration(caidi)) " each (CAIDI)" }
                } @else { "Not known. That takes a failure rate for all that can fail, and close bounds." }
            }
            dt { "Expected loss" } dd {
                (self.amount(&supply.expected_loss_bounds().to_string())) ", the demand that is without supply at an average moment"
            }
            dt { "Accuracy" } dd { (accuracy(supply.is_exact())) }
        } }
    }

    fn facts(&self, cause: Cause) -> Facts {
        let mut facts = Vec::new();
        if let Cause::Component(Component::Vertex(id)) = cause {
            let own = self.of(id);
            facts.push((
                "Without supply",
                match own.unreliability_bounds() {
                    _ if !own.is_reachable() => "always".to_owned(),
                    bounds if bounds.high() == 0.0 => "never".to_owned(),
                    bounds => yearly(bounds) + " a year",
                },
            ));
            facts.extend(
                own.frequency().map(|frequency| ("Interruptions a year", number(frequency))),
            );
            facts.extend(self.has_demands.then(|| ("Demand", self.amount(&number(own.demand())))));
        }
        facts.extend(self.context.facts(cause));
        facts
    }

    fn map(&self) -> Markup {
        let (context, sources) = (&self.context, &self.findings.common.sources);
        let hours = |vertex: &VertexSupply| HOURS_A_YEAR * vertex.unreliability_bounds().high();
        let served = || self.customers().filter(|vertex| vertex.is_reachable());
        let all_hours = falling(served().map(hours).filter(|&hours| hours > 0.0));
        let nth = |values: &[f64], one_in: usize| {
            values.get(values.len() / one_in).copied().unwrap_or(0.0)
        };
        let steps = Steps::spanning(nth(&all_hours, usize::MAX), nth(&all_hours, 2));
        let demands = falling(self.customers().map(VertexSupply::demand));
        let (large, sizes_differ) =
            (nth(&demands, LARGEST_ONE_IN), demands.first() != demands.last());
        let dot = |vertex: &VertexSupply| {
            let share = if sizes_differ { (vertex.demand() / large).min(1.0) } else { 0.1 };
            let size = (LARGEST as f64 * share.sqrt()).round() as usize;
            let (role, colour, size) = match (vertex.is_reachable(), vertex.demand() > 0.0) {
                (false, _) => (Role::Unsupplied, LARGEST, size.max(1)),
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
                @if !self.findings.supply.is_exact() { li { "Colours go by the upper bound." } }
            }
        };
        context.map(&Map {
            common: context.common,
            names: &context.names,
            shares: &shares,
            dots,
            notable: self
                .findings
                .worst_served
                .iter()
                .take(CUSTOMERS_NAMED)
                .map(Ranked::item)
                .collect(),
            can_matter: &|_| true,
            facts: &|cause| self.facts(cause),
            legend,
        })
    }
}

fn falling(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(|a, b| b.total_cmp(a));
    values
}

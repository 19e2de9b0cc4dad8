//! The page on customers that have to be supplied.

mod demand;
mod map;

use maud::{Markup, html};
use netrel_analysis::{Interval, Ranked};
use netrel_graph::{HOURS_A_YEAR, VertexId};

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
    words::{count, duration, known, number, percent, yearly},
};
use demand::Page;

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
}

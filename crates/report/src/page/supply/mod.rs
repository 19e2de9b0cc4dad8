//! The page on customers that have to be supplied.

mod demand;
mod map;
mod sizes;

use maud::{Markup, html};
use netrel_analysis::Ranked;
use netrel_graph::{HOURS_A_YEAR, VertexId};

use super::{
    assumptions, chart,
    context::{Context, accuracy, estimate_notice},
    frame::frame,
    ranking::{self, figure},
    weaknesses,
};
use crate::{
    findings::SupplyFindings,
    inputs::ReportInputs,
    words::{count, duration, known, number, percent, whole, yearly},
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
            @if let Some(indices) = findings.supply.by_customers() {
                (whole(indices.total().round() as usize)) " in all. The average customer is weighted by their number, and the loss "
                @if has_demands { "by a demand of " (page.amount(&number(findings.supply.total_demand()))) " in all." }
                @else { "counts every node alike." }
            } @else if has_demands {
                (count(page.customers().count(), "node has", "nodes have")) " a demand, of "
                (page.amount(&number(findings.supply.total_demand()))) " in all. Averages are weighted by it."
            } @else { "No demands were given, so every node counts as one customer." }
        }
    };
    let sections = html! {
        section #customers { h2 { "The worst-served customers" } (page.worst_served()) }
        section #weakest { h2 { "The parts that cause most of the loss" } (weaknesses::section(context, &page.with_unit("Cuts off"), &measures)) }
        div.pair {
            (chart::section(context, "without supply"))
            section #sizes { h2 { "How large the outages are" } (page.sizes()) }
        }
        section #figures { h2 { "The answer in full" } (page.figures()) }
        (assumptions::section(context, &question, findings.supply.switching_loss() > 0.0))
    };
    frame(title, "supply", context, &page.answer(), &page.map(), &sections)
}

impl Page<'_> {
    fn answer(&self) -> Markup {
        let Self { context, findings, .. } = self;
        let (supply, lost) = (&findings.supply, findings.share_lost());
        let interruptions = findings
            .indices()
            .and_then(|own| own.saifi().filter(|&saifi| saifi > 0.0).zip(own.caidi()));
        let never = supply.unreachable();
        let never_demand: f64 = never.iter().map(|&vertex| self.of(vertex).demand()).sum();
        html! {
            p.lead {
                @if findings.indices().is_none() { "No node has any demand, so there is no supply to lose." }
                @else if lost.high() == 0.0 { "No customer " strong { "ever" } " loses supply, since nothing that it depends on can fail." }
                @else { "The average customer is without supply " strong { (yearly(lost)) " a year" } "." }
            }
            (estimate_notice(supply.basis()))
            @if !context.are_availabilities { p { "That takes each probability as the share of the time that a part works." } }
            @if never_demand > 0.0 {
                p.notice {
                    "This includes " (percent(never_demand / supply.total_demand())) " of the demand that no source can ever reach, "
                    "which usually means a missing link or source in the data: " (context.names.roll(&never)) "."
                }
            }
            @if let Some((saifi, caidi)) = interruptions {
                p {
                    @if never_demand > 0.0 { "The rest is about " (number(saifi)) " interruptions a year" }
                    @else if saifi < 0.5 { "That is about one interruption in " (number(saifi.recip())) " years" }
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
                    " without for " strong { (yearly(self.of(worst).unreliability_figure().interval())) " a year" } "."
                }
            }
            (weaknesses::sentence(context, "the lost supply"))
            (self.caveats())
        }
    }

    /// What makes the figures differ from those that a utility would report.
    fn caveats(&self) -> Markup {
        let (network, SupplyFindings { supply, common, .. }) =
            (self.context.network, self.findings);
        let mut kinds = common.sources.iter().filter_map(|&source| network[source].kind());
        html! {
            @if common.segments.is_none() {
                p.notice { "Every link is taken to be isolated by itself, so the real figures are higher. To allow for valves, breakers and switches, give a table of devices, or a “from device” and a “to device” for each link." }
            }
            @if supply.omits_switching() { p.notice { "Switching is taken to be instant, since not all that can fail has a failure rate. The real figures are higher." } }
            @if kinds.any(|kind| kind.eq_ignore_ascii_case("tank")) { p { "Tanks count as sources that never run dry, so a repair that outlasts a tank costs more than is shown." } }
            @if supply.counts_momentary() { p { "Interruptions of under five minutes are counted. IEEE 1366 calls them momentary, and leaves them out." } }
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
                (figure(own.unreliability(), &known(own.unreliability_figure().interval(), HOURS_A_YEAR)))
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
        let about = if supply.is_exact() { "" } else { "About " };
        let (indices, loss) = (self.findings.indices(), supply.expected_loss_figure());
        let by_load = supply.by_customers().and(supply.by_demand()).filter(|_| self.has_load());
        html! { dl {
            dt { "Hours a year" } dd { (indices.map_or("0".to_owned(), |own| own.saidi_figure().to_string())) " without supply, on average (SAIDI)" }
            dt { "Interruptions" } dd {
                @if let Some(saifi) = indices.and_then(|own| own.saifi()) {
                    (about) (number(saifi)) " a year (SAIFI)"
                    @if let Some(caidi) = indices.and_then(|own| own.caidi()).filter(|hours| hours.is_finite()) { ", of " (duration(caidi)) " each (CAIDI)" }
                } @else { "Not known. That takes a failure rate for all that can fail, and close bounds." }
            }
            @if let Some(own) = by_load { dt { "By load" } dd {
                (known(own.saidi_figure().interval(), 1.0)) " hours"
                @if let Some(saifi) = own.saifi() { " and " (number(saifi)) " interruptions" } " a year"
            } }
            dt { "Expected loss" } dd {
                (self.amount(&loss.to_string())) ", the demand that is without supply at an average moment"
                @if supply.switching_loss() > 0.0 { ". " (percent(supply.switching_loss() / supply.expected_loss())) " of it is lost during switching." }
            }
            @if let Some(unit) = self.unit().filter(|unit| unit.ends_with('W')) {
                dt { "Energy not supplied" } dd { (known(loss.interval(), HOURS_A_YEAR)) " " (unit) "h a year" }
            }
            dt { "Accuracy" } dd { (accuracy(supply.basis())) }
        } }
    }
}

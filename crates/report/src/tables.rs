//! The tables of weak components and of likely cuts.

use maud::{Markup, html};
use netrel_analysis::{Importance, Measure, Measures};
use netrel_graph::{Cause, Component};

use crate::{
    findings::Findings,
    words::{left_out, number, percent},
};

const ROWS: usize = 200;
const NAMED_IN_A_CUT: usize = 8;

/// The components that can fail and that matter, the most critical first, each with its rank.
/// Measures that are not supported rank nothing.
pub(crate) fn ranked(importance: &Importance) -> Vec<(usize, Cause, Measures)> {
    if !importance.is_supported() {
        return Vec::new();
    }
    let ranking = importance.ranking(Measure::Criticality);
    let all = ranking
        .iter()
        .filter_map(|place| Some((place.rank(), place.item(), importance.of(place.item())?)));
    all.filter(|&(.., measures)| measures.failure_probability() > 0.0 && measures.birnbaum() > 0.0)
        .collect()
}

/// What ties a row to its shape on the map.
pub(crate) fn key(component: Component) -> String {
    match component {
        Component::Edge(edge) => format!("e{edge}"),
        Component::Vertex(vertex) => format!("v{vertex}"),
    }
}

/// The keys of all that some causes take down.
fn keys(findings: &Findings<'_>, causes: impl IntoIterator<Item = Cause>) -> String {
    causes
        .into_iter()
        .flat_map(|cause| findings.taken_down_by(cause))
        .map(key)
        .collect::<Vec<_>>()
        .join(" ")
}

pub(crate) fn weakest(findings: &Findings<'_>) -> Markup {
    let Some(importance) = &findings.importance else { return left_out("Importance is") };
    if let Some(undecided) = importance.undecided().filter(|_| !importance.is_supported()) {
        return html! { p.notice {
            "No ranking is supported: states with a total probability of up to " (number(undecided))
            " were left undecided, which is too much beside the chance of working or of failing."
        } };
    }
    let ranked = ranked(importance);
    if ranked.is_empty() && importance.underflowed() {
        return html! { p.notice { "Nothing is ranked: every component’s importance is below 1e-300." } };
    }
    if ranked.is_empty() {
        return html! { p { "No component that can fail makes any difference." } };
    }
    let cell = |value: Option<f64>, text: fn(f64) -> String| {
        let sorted_as = value.map_or(0.0, |value| value.min(f64::MAX));
        html! { td.number data-value=(format!("{sorted_as:e}")) { (value.map_or_else(|| "–".to_owned(), text)) } }
    };
    let measure = |value: Option<f64>, text| cell(value.map(|value| importance.round(value)), text);
    html! {
        @if let Some(undecided) = importance.undecided() {
            p.notice {
                "These figures, and the colours on the map, are approximate: states with a total probability of "
                (number(undecided)) " were left undecided."
            }
        }
        div.scroll { table.sortable {
            thead { tr {
                th.number aria-sort="ascending" { button { "Rank" } }
                th { button { "Component" } }
                @for column in ["Failure probability", "Criticality", "Birnbaum", "Achievement worth", "Reduction worth"] {
                    th.number { button { (column) } }
                }
            } }
            tbody { @for &(rank, component, measures) in ranked.iter().take(ROWS) {
                tr data-parts=(keys(findings, [component])) {
                    td.number data-value=(rank) { (rank) }
                    td { (findings.describe(component)) }
                    (cell(Some(measures.failure_probability()), number))
                    (measure(measures.criticality(), percent))
                    (measure(Some(measures.birnbaum()), number))
                    (measure(measures.achievement_worth(), number))
                    (measure(measures.reduction_worth(), number))
                }
            } }
        } }
        p.quiet {
            @if ranked.len() > ROWS { "The first " (ROWS) " of " (ranked.len()) " are listed. " }
            b { "Criticality" } " is the share of the network’s failures that repairing the component would end. "
            b { "Birnbaum" } " is the chance that it decides whether the network works. "
            b { "Achievement worth" } " is how many times likelier failure is while it is down, and "
            b { "reduction worth" } " how many times rarer if it were perfect. Click a heading to sort."
        }
    }
}

pub(crate) fn cuts(findings: &Findings<'_>) -> Markup {
    let Some(cuts) = &findings.cuts else { return left_out("The cuts are") };
    if cuts.iter().all(|cut| cut.size() == 0) {
        let reason = if cuts.is_empty() {
            "no failures can part the terminals"
        } else {
            "the terminals are apart already"
        };
        return html! { p { "There are none: " (reason) "." } };
    }
    html! {
        table {
            thead { tr { th { "Components that fail together" } th.number { "Probability" } } }
            tbody { @for cut in cuts {
                @let parts: Vec<_> = cut.members().collect();
                tr data-parts=(keys(findings, cut.members())) {
                    td {
                        @for &part in parts.iter().take(NAMED_IN_A_CUT) { span.part { (findings.describe(part)) } " " }
                        @if parts.len() > NAMED_IN_A_CUT { "and " (parts.len() - NAMED_IN_A_CUT) " more" }
                    }
                    td.number { (cut.probability().map(number).unwrap_or_default()) }
                }
            } }
        }
        p.quiet { "Each set parts the terminals, and no smaller part of it does." }
    }
}

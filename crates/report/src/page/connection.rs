//! The page on terminals that have to stay connected.

use maud::{Markup, html};
use netrel_analysis::{Basis, MinimalSet};
use netrel_graph::VertexId;

use super::{
    assumptions, chart,
    context::{Context, accuracy, estimate_notice, notice},
    frame::frame,
    weaknesses,
};
use crate::{
    findings::ConnectionFindings,
    inputs::ReportInputs,
    map::{Dot, FEW, Map, Role, Shares},
    words::{capitalised, chance, list, whole, yearly},
};

const NAMED: usize = 6;
const NAMED_IN_A_CUT: usize = 8;
const WEAKNESSES_NAMED: usize = 10;

pub(crate) fn page(
    title: &str,
    findings: &ConnectionFindings<'_>,
    inputs: &ReportInputs,
) -> Markup {
    let context = &Context::new(&findings.common, inputs, "Share of failures");
    let measures = html! { ul.terms {
        li { b { "Share of failures" } " (criticality) is how many of the failures would not happen if this part never failed. Shares overlap where parts fail together." }
        li { b { "Decides" } " (Birnbaum importance) is the chance that the connection hangs on this one part." }
    } };
    let question = html! {
        dt { "Must stay connected" } dd { (context.names.roll(&findings.terminals)) }
        @if !findings.common.sources.is_empty() { dt { "To any one of" } dd { (context.names.roll(&findings.common.sources)) } }
    };
    let sections = html! {
        section #weakest { h2 { "The weakest parts" } (weaknesses::section(context, "Decides", &measures)) }
        div.pair {
            section #cuts { h2 { "The likeliest ways to fail" } (cuts(context, findings)) }
            div {
                (chart::section(context, "cut off"))
                section #figures { h2 { "The answer in full" } (figures(findings)) }
            }
        }
        (assumptions::section(context, &question, false))
    };
    frame(
        title,
        "connection",
        context,
        &answer(context, findings),
        &map(context, findings),
        &sections,
    )
}

fn answer(context: &Context<'_>, findings: &ConnectionFindings<'_>) -> Markup {
    let (answer, failure) = (&findings.reliability, failure(context, findings));
    let failing = answer.unreliability_figure().interval();
    html! {
        @if failing.high() == 0.0 {
            p.lead { "This connection " strong { "cannot fail" } ", since nothing that it depends on can." }
        } @else if answer.reliability_bounds().high() == 0.0 {
            p.lead { (failure) " " strong { "all the time" } ": no route can ever work." }
        } @else if failing.high() < 1e-290 {
            p.lead { (failure) " " strong { "too rarely to put a number on" } "." }
        } @else if context.are_availabilities {
            p.lead { (failure) " " strong { (yearly(failing)) " a year" } "." }
        } @else {
            p.lead { (failure) " with a chance of " strong { (chance(failing)) } "." }
            p { "If each probability is taken as the share of the time that a part works, that is " (yearly(failing)) " a year." }
        }
        (estimate_notice(answer.basis()))
        (weaknesses::sentence(context, "these failures"))
    }
}

/// What goes wrong, as the start of a sentence.
fn failure(context: &Context<'_>, findings: &ConnectionFindings<'_>) -> String {
    let names = |vertices: &[VertexId]| {
        list(&vertices.iter().map(|&v| context.names.in_sentence(v)).collect::<Vec<_>>())
    };
    let (sources, terminals) = match (&findings.common.sources[..], &findings.terminals[..]) {
        ([], all @ [_, _, ..]) if context.network.is_directed() => all.split_at(1),
        given => given,
    };
    let some = match terminals.len() {
        ..=NAMED => format!("At least one of {}", names(terminals)),
        _ if findings.is_all_terminal() => "Some part of the network".to_owned(),
        many => format!("At least one of the {} chosen nodes", whole(many)),
    };
    let supplier = match sources.len() {
        1 => names(sources),
        2 => format!("both {}", names(sources)),
        ..=NAMED => format!("all of {}", names(sources)),
        many => format!("all {} sources", whole(many)),
    };
    let sentence = match (sources, terminals) {
        ([], [_]) => format!("{} is down", names(terminals)),
        ([], [_, _]) => format!("{} are cut apart", names(terminals)),
        ([], _) => format!("{some} is cut off from the rest"),
        (_, [_]) => format!("{} is cut off from {supplier}", names(terminals)),
        _ => format!("{some} is cut off from {supplier}"),
    };
    // A name keeps its own spelling, but a word put before it starts the sentence.
    let first = terminals.first().map_or("", |&vertex| context.network[vertex].short_name());
    if sentence.starts_with(first) { sentence } else { capitalised(&sentence) }
}

fn map<'a>(context: &'a Context<'_>, findings: &'a ConnectionFindings<'_>) -> Map<'a> {
    let (network, sources) = (context.network, &findings.common.sources);
    let (shares, valid) = (Shares::new(context.common), findings.simplification.valid());
    let dot = |(id, _)| {
        let role = if valid.local_vertex(id).is_some() { Role::Plain } else { Role::Idle };
        Dot { role, stands_out: false, colour: shares.colour(id), size: 0 }
    };
    let mut dots: Vec<_> = network.vertices().map(dot).collect();
    let terminals = if findings.is_all_terminal() { &[][..] } else { &findings.terminals };
    for (role, vertices) in [(Role::Terminal, terminals), (Role::Source, sources)] {
        for vertex in vertices {
            let dot = &mut dots[vertex.index()];
            *dot = Dot { role, stands_out: vertices.len() <= FEW, ..*dot };
        }
    }
    let has_idle = valid.edges().len() < network.edge_count();
    let legend = html! {
        (shares.legend("Share of failures"))
        ul.legend {
            @if !terminals.is_empty() { li { span.key.terminal {} "must stay connected" } }
            @if !sources.is_empty() { li { span.key.source {} "source" } }
            @if has_idle { li { span.key.line.c0.idle {} "cannot matter" } }
        }
    };
    Map {
        heading: "Where it is weak",
        common: context.common,
        names: &context.names,
        shares,
        dots,
        notable: context.near_weaknesses(WEAKNESSES_NAMED),
        can_matter: Box::new(|edge| valid.local_edge(edge).is_some()),
        facts: Box::new(|cause| context.facts(cause)),
        legend,
    }
}

fn cuts(context: &Context<'_>, findings: &ConnectionFindings<'_>) -> Markup {
    let cuts = match &findings.cuts {
        Ok(cuts) if cuts.is_empty() => {
            return html! { p { "There are none: no failures break the connection." } };
        }
        Ok(cuts) if cuts[0].size() == 0 => {
            return html! { p { "It takes no failure: there is no connection to begin with." } };
        }
        Ok(cuts) => cuts,
        Err(shortage) => return notice("This list is left out", *shortage),
    };
    let down = |cut: &MinimalSet| context.down(cut.probability().unwrap_or(0.0));
    html! {
        p { "Each row is a " b { "cut" } ": parts that break the connection when all of them are down at once." }
        table {
            thead { tr { th { "Cut" } th.number { (context.down_heading()) } } }
            tbody { @for cut in cuts { tr {
                td {
                    @for cause in cut.members().take(NAMED_IN_A_CUT) {
                        div { (context.locator(cut.members(), &context.names.in_full(cause))) }
                    }
                    @if cut.size() > NAMED_IN_A_CUT { "and " (cut.size() - NAMED_IN_A_CUT) " more" }
                }
                td.number { (down(cut)) }
            } } }
        }
        @if let [.., before, last] = &cuts[..] {
            @if down(before) == down(last) { p.quiet { "Others may be just as likely as the last of these." } }
        }
    }
}

fn figures(findings: &ConnectionFindings<'_>) -> Markup {
    let answer = &findings.reliability;
    html! { dl {
        dt { "Reliability" } dd { (answer.reliability_text()) ", the chance of being connected" }
        dt { "Unreliability" } dd { (answer.unreliability_text()) ", the chance of not being so" }
        dt { "Accuracy" } dd { (accuracy(if answer.exact().is_some() { Basis::Exact } else { Basis::Bounds })) }
        @if let Some(estimate) = answer.estimate() {
            dt { "Estimate" }
            dd {
                "Sampling, which can be wrong, puts the unreliability at " (answer.unreliability_figure())
                " with " (estimate.confidence() * 100.0) "% confidence."
            }
        }
    } }
}

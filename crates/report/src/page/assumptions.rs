//! What the answer rests on.

use maud::{Markup, html};
use netrel_analysis::Interval;
use netrel_graph::{Cause, Component};

use super::{context::Context, risks};
use crate::{
    causes, devices,
    words::{count, list, number},
};

/// Parts of one kind whose probabilities have one origin.
struct Group<'a> {
    kind: [&'static str; 2],
    origin: &'a str,
    count: usize,
    failing: Interval,
}

fn groups<'a>(context: &Context<'a>) -> Vec<Group<'a>> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (cause, &origin) in causes::all(context.network).zip(&context.origins) {
        let kind = match cause {
            Cause::Component(Component::Edge(_)) => ["link", "links"],
            Cause::Component(Component::Vertex(_)) => ["node", "nodes"],
            Cause::Risk(_) => ["shared risk", "shared risks"],
        };
        let q = causes::failing(context.network, cause);
        match groups.iter_mut().find(|group| (group.kind, group.origin) == (kind, origin)) {
            Some(Group { count, failing, .. }) => {
                *count += 1;
                *failing = Interval::spanning(failing.low().min(q), failing.high().max(q));
            }
            None => groups.push(Group { kind, origin, count: 1, failing: q.into() }),
        }
    }
    groups.sort_by_key(|group| group.kind);
    groups
}

fn range(context: &Context<'_>, failing: Interval) -> String {
    let (low, high) = (context.down(failing.low()), context.down(failing.high()));
    if failing.high() == 0.0 {
        "never down".to_owned()
    } else if low == high {
        low
    } else if failing.low() == 0.0 {
        format!("0 to {high}")
    } else {
        format!("{low} to {high}")
    }
}

fn contents(context: &Context<'_>) -> String {
    let network = context.network;
    let directed = network.edges().filter(|(_, edge)| edge.is_directed()).count();
    let km: Option<f64> = network.edges().map(|(_, edge)| edge.length_km()).sum();
    let counts = [
        (network.vertex_count(), "node", "nodes"),
        (network.edge_count(), "link", "links"),
        (network.risks().len(), "shared risk", "shared risks"),
    ];
    let counts =
        counts.into_iter().filter(|&(n, ..)| n > 0).map(|(n, one, many)| count(n, one, many));
    let length =
        km.filter(|&km| km > 0.0).map(|km| format!(" The links add up to {} km.", number(km)));
    let direction = match directed {
        0 => "Every link works both ways.".to_owned(),
        _ => format!("{} one way only.", count(directed, "link works", "links work")),
    };
    format!("{}. {direction}{}", list(&counts.collect::<Vec<_>>()), length.unwrap_or_default())
}

/// `question` holds the rows that only one kind of page has.
pub(super) fn section(context: &Context<'_>, question: &Markup, counts_switching: bool) -> Markup {
    let inputs = context.inputs;
    let has_risks = context.network.risks().any(|(_, risk)| risk.probability().is_some());
    html! {
        section #assumptions {
            h2 { "What was assumed" }
            dl {
                @if !inputs.files.is_empty() { dt { "Read from" } dd { (list(&inputs.files)) } }
                dt { "Network" } dd { (contents(context)) }
                dt { "Devices" } dd {
                    @if let Some(segments) = &context.common.segments {
                        (devices::inventory(context.network)) ", which make " (count(segments.count(), "segment", "segments"))
                        ". A fault takes down the whole of its segment until it is repaired."
                    } @else { "None were given, so a fault takes down only its own link or node." }
                }
                (question)
                @if context.common.has_perfect_terminals {
                    dt { "Perfect" } dd { "The terminals, or the sources of supply, never fail by themselves, whatever the table below says." }
                }
            }
            h3 { "Where the probabilities came from" }
            table #origins {
                thead { tr { th { "Parts" } th { "Origin" } th { (context.down_heading()) } } }
                tbody { @for group in groups(context) {
                    tr { td { (count(group.count, group.kind[0], group.kind[1])) } td { (group.origin) } td { (range(context, group.failing)) } }
                } }
            }
            (risks::table(context))
            @if !(inputs.warnings.is_empty() && inputs.notes.is_empty()) {
                h3 #remarks { "Warnings and notes" }
                ul {
                    @for warning in &inputs.warnings { li { b { "Warning: " } (warning) } }
                    @for note in &inputs.notes { li { "Note: " (note) } }
                }
            }
            h3 { "What is not modelled" }
            ul {
                li { "Capacity. Any working route counts as enough, whatever its bandwidth, pressure or power flow." }
                li {
                    "Common causes, such as a storm or one trench for two links. Parts fail independently"
                    @if has_risks { ", apart from the shared risks that were given" } "."
                }
                li {
                    @if counts_switching { "Devices that fail to act, and a second fault while switching is under way." }
                    @else { "Switching time, and devices that fail to act. A fault is isolated at once, and another route takes over at once." }
                }
                li { "Storage and planned work. A source never runs dry, and a customer has no reserve of its own." }
                li { "Doubt about the probabilities themselves. The answer is only as good as they are." }
            }
            h3 { "How this page was made" }
            p { "By netrel " (env!("CARGO_PKG_VERSION")) @if inputs.command.is_some() { ". This makes it again:" } @else { "." } }
            @if let Some(command) = &inputs.command { pre { code { @for word in command.split_inclusive(' ') { span { (word) } } } } }
        }
    }
}

//! What each shared risk takes down, such as the fibres in a duct.

use maud::{Markup, html};
use netrel_graph::{Cause, RiskId};

use super::context::Context;
use crate::words::whole;

const ROWS: usize = 200;
const MEMBERS_NAMED: usize = 40;

/// The most critical come first, so that a list that is cut short has those that the page names.
fn listed(context: &Context<'_>) -> Vec<RiskId> {
    let ranked = context.common.weaknesses.iter().filter_map(|own| match own.place.item() {
        Cause::Risk(risk) => Some(risk),
        Cause::Component(_) => None,
    });
    let mut listed: Vec<_> = ranked.take(ROWS).collect();
    for (risk, _) in context.network.risks() {
        if listed.len() < ROWS && !listed.contains(&risk) {
            listed.push(risk);
        }
    }
    listed
}

pub(super) fn table(context: &Context<'_>) -> Markup {
    let (network, listed) = (context.network, listed(context));
    let row = |id: RiskId| {
        let members = network[id].members();
        let unnamed = members.len().saturating_sub(MEMBERS_NAMED);
        html! { tr {
            td { (context.locator([id.into()], network[id].name())) }
            td {
                @if members.len() == 0 { "nothing" }
                @for (place, member) in members.take(MEMBERS_NAMED).map(Cause::from).enumerate() {
                    @if place > 0 { "; " }
                    (context.locator([member], &context.names.in_full(member)))
                }
                @if unnamed > 0 { "; and " (whole(unnamed)) " more" }
            }
        } }
    };
    html! { @if !listed.is_empty() {
        h3 { "What each shared risk takes down" }
        table #risks {
            thead { tr { th { "Shared risk" } th { "Takes down" } } }
            tbody { @for &risk in &listed { (row(risk)) } }
        }
        @if listed.len() < network.risks().len() {
            p.quiet { "The first " (ROWS) " of " (whole(network.risks().len())) " are listed, the most critical first." }
        }
    } }
}

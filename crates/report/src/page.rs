//! The page as a whole, and the answer in words.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use netrel_graph::VertexId;

use crate::{
    chart,
    findings::Findings,
    map, tables,
    words::{count, number, yearly},
};

/// The browser itself then refuses any outside request.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const NAMED_TERMINALS: usize = 6;

pub(crate) fn page(title: &str, findings: &Findings<'_>) -> Markup {
    let network = findings.network;
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) ": network reliability" }
                style { (PreEscaped(include_str!("../assets/report.css"))) }
            }
            body {
                header {
                    h1 { (title) }
                    p.quiet {
                        (count(network.vertex_count(), "vertex", "vertices")) ", "
                        (count(network.edge_count(), "link", "links"))
                        ". Every link and vertex is taken to fail independently"
                        @if network.risks().any(|(_, risk)| risk.probability().is_some()) {
                            ", apart from " (count(network.risks().len(), "shared risk", "shared risks"))
                        }
                        "."
                    }
                }
                main {
                    section #answer { (answer(findings)) }
                    section #map { h2 { "Where it is weak" } (map::map(findings)) }
                    section #weakest { h2 { "The weakest components" } (tables::weakest(findings)) }
                    div.pair {
                        section #cuts { h2 { "The most probable cuts" } (tables::cuts(findings)) }
                        section #curve { h2 { "If the links were better or worse" } (chart::chart(findings)) }
                    }
                }
                footer.quiet { "Made by netrel " (env!("CARGO_PKG_VERSION")) "." }
                script type="module" { (PreEscaped(include_str!("../assets/report.js"))) }
            }
        }
    }
}

fn answer(findings: &Findings<'_>) -> Markup {
    let answer = &findings.reliability;
    let failing = answer.unreliability_bounds();
    html! {
        p.lead { (event(findings)) " with probability " strong { (answer.reliability_text()) } "." }
        p {
            @if failing.high() == 0.0 {
                "That cannot fail."
            } @else if answer.reliability_bounds().high() == 0.0 {
                "That can never happen: no working route joins them."
            } @else {
                "The chance of failure is " strong { (answer.unreliability_text()) }
                @if failing.relative_width() < 0.01 && failing.high() < 0.5 {
                    ", about 1 in " (number(failing.middle().recip()))
                    ". If the probabilities are availabilities, that is " (yearly(failing.middle())) " a year"
                }
                "."
            }
            " "
            @if answer.exact().is_some() {
                span.badge { "exact" }
            } @else {
                span.badge.approximate { "certified bounds, not an exact value" }
            }
        }
        @if let Some(estimate) = answer.estimate() {
            p {
                "A statistical estimate, which can be wrong, puts the chance of failure at "
                (estimate.unreliability_interval()) " with " (estimate.confidence() * 100.0) "% confidence."
            }
        }
    }
}

/// What has to happen, as the start of a sentence.
fn event(findings: &Findings<'_>) -> String {
    let terminals = findings.terminals.as_slice();
    let name = |&vertex: &VertexId| findings.network.describe(vertex);
    let list = |vertices: &[_]| match vertices {
        [] => String::new(),
        [only] => name(only),
        _ if vertices.len() > NAMED_TERMINALS => {
            format!(
                "all {} {}",
                vertices.len(),
                if findings.is_all_terminal() { "vertices" } else { "terminals" }
            )
        }
        [rest @ .., last] => {
            format!("{} and {}", rest.iter().map(name).collect::<Vec<_>>().join(", "), name(last))
        }
    };
    match findings.sources.as_slice() {
        [] => {}
        [only] => return format!("{} supplies {}", name(only), list(terminals)),
        sources if sources.len() > NAMED_TERMINALS => {
            return format!(
                "The {} sources between them supply {}",
                sources.len(),
                list(terminals)
            );
        }
        sources => return format!("{} between them supply {}", list(sources), list(terminals)),
    }
    match terminals {
        [only] => format!("{} works", name(only)),
        [source, rest @ ..] if findings.network.is_directed() => {
            format!("{} reaches {}", name(source), list(rest))
        }
        _ if terminals.len() > NAMED_TERMINALS => {
            format!("{} stay connected", list(terminals).replacen('a', "A", 1))
        }
        _ => format!("{} stay connected", list(terminals)),
    }
}

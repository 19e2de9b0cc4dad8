//! The parts that cause most of the failures or of the loss.

use maud::{Markup, html};
use netrel_analysis::Measure;

use super::{
    context::{Context, notice},
    ranking::{self, figure},
};
use crate::{
    findings::Weakness,
    words::{count, known, number, percent},
};

/// Measures with this many digits are as good as the page shows them.
const SHOWN_DIGITS: usize = 3;

/// The sentence on the weakest part, of whose failures `whole` is the outcome.
pub(super) fn sentence(context: &Context<'_>, whole: &str) -> Markup {
    let all = &context.common.weaknesses;
    let Some(first) = all.first() else { return html! {} };
    let cause = first.place.item();
    let name = context.locator([cause], &context.names.in_full(cause));
    html! { p {
        @match ranking::leaders(all.iter().map(|weakness| weakness.place)) {
            1 => { "The weakest part is " (name) ", with a hand in " }
            tied => { (count(tied, "part", "parts")) " are equally the weakest, such as " (name) ". Each has a hand in " }
        }
        strong { (percent(first.share)) } " of " (whole) "."
    } }
}

/// The table, after an `explanation` of its measures.
pub(super) fn section(
    context: &Context<'_>,
    birnbaum_heading: &str,
    explanation: &Markup,
) -> Markup {
    let importance = match &context.common.importance {
        Ok(importance) => importance,
        Err(shortage) => return notice("The ranking of the parts is left out", *shortage),
    };
    if !importance.is_supported() {
        return html! { p.notice {
            "No ranking is supported: within the limits, too many combinations of failures were left unexamined. Higher limits may mend that."
        } };
    }
    if context.common.weaknesses.is_empty() {
        return html! {
            @if importance.underflowed() { p.notice { "Nothing is ranked: the figures are too small to work with, below 10⁻³⁰⁰." } }
            @else { p { "No one part’s failures make any difference." } }
        };
    }
    let cells = |weakness: &Weakness| {
        let (cause, measures) = (weakness.place.item(), weakness.measures);
        let (failing, birnbaum) =
            (measures.failure_probability(), importance.round(measures.birnbaum()));
        let shown = |measure, scale: f64| {
            importance.estimate(cause, measure).map(|own| known(own.interval(), scale))
        };
        html! {
            td { (context.locator([cause], &context.names.in_full(cause))) }
            (figure(weakness.share, &shown(Measure::Criticality, 100.0).map_or_else(|| percent(weakness.share), |range| range + "%")))
            (figure(birnbaum, &shown(Measure::Birnbaum, 1.0).unwrap_or_else(|| number(birnbaum))))
            (figure(failing, &context.down(failing)))
        }
    };
    let headings = ["Part", context.share_heading, birnbaum_heading, context.down_heading()];
    let digits = importance.significant_digits();
    html! {
        (explanation)
        (ranking::table(&headings, &context.common.weaknesses, |weakness| weakness.place, cells))
        @if importance.samples().is_some() {
            p.quiet { "These figures are estimates. Each range holds the true value 95 times in 100." }
        } @else if !importance.is_exact() {
            p.quiet[digits >= SHOWN_DIGITS].notice[digits < SHOWN_DIGITS] {
                "These figures are approximate. The largest are good to about "
                (count(digits.min(SHOWN_DIGITS), "digit", "digits")) ", and small ones to fewer."
            }
        }
    }
}

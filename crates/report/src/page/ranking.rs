//! A table of ranked things, which the reader can sort.

use maud::{Markup, html};
use netrel_analysis::Ranked;

use crate::words::{rank, whole};

const ROWS: usize = 200;
/// The later rows are marked as for the screen, so that the same ones print however they are sorted.
const PRINTED_ROWS: usize = 25;

/// A figure, and the value that it is sorted by.
pub(super) fn figure(value: f64, text: &str) -> Markup {
    html! { td.number data-value=(format!("{:e}", value.min(f64::MAX))) { (text) } }
}

/// The first `headings` is over the names. `cells` gives a row's name and figures.
pub(super) fn table<T, I: Copy>(
    headings: &[&str],
    rows: &[T],
    place: impl Fn(&T) -> Ranked<I>,
    cells: impl Fn(&T) -> Markup,
) -> Markup {
    let listed = |limit: usize| {
        let (shown, rest) = rows.split_at(limit.min(rows.len()));
        let last = shown.last().map_or(0, |row| place(row).rank());
        let tied = rest.iter().take_while(|row| place(row).rank() == last).count();
        html! {
            @if !rest.is_empty() { "The first " (limit) " of " (whole(rows.len())) " by rank are listed. " }
            @if tied > 0 { "Rank " (last) " is shared by " (whole(tied)) " more." }
        }
    };
    html! {
        div.scroll tabindex="0" { table.sortable {
            thead { tr {
                th.number aria-sort="ascending" { button { "Rank" } }
                @for (column, heading) in headings.iter().enumerate() { th.number[column > 0] { button { (heading) } } }
            } }
            tbody { @for (index, row) in rows.iter().take(ROWS).enumerate() {
                tr class=[(index >= PRINTED_ROWS).then_some("on-screen")] { (figure(place(row).rank() as f64, &rank(&place(row)))) (cells(row)) }
            } }
        } }
        p.quiet {
            @if rows.iter().take(ROWS).any(|row| place(row).is_tied()) { "Those that cannot be told apart share a rank, marked =. " }
            span.on-screen { (listed(ROWS)) }
            span.on-paper { (listed(PRINTED_ROWS)) }
        }
    }
}

/// How many share the first rank.
pub(super) fn leaders<I: Copy>(places: impl Iterator<Item = Ranked<I>>) -> usize {
    let mut ranks = places.map(|place| place.rank()).peekable();
    let first = ranks.peek().copied();
    ranks.take_while(|&rank| Some(rank) == first).count()
}

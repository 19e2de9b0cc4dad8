//! Numbers and notices as people read them.

use maud::{Markup, html};
use netrel_graph::HOURS_A_YEAR;

/// Three significant digits.
pub(crate) fn number(value: f64) -> String {
    if value.is_infinite() {
        "∞".to_owned()
    } else if value == 0.0 || (1e-3..1e6).contains(&value) {
        format!("{value:.2e}").parse().unwrap_or(value).to_string()
    } else {
        format!("{value:.2e}").replace(".00e", "e")
    }
}

pub(crate) fn percent(share: f64) -> String {
    if share > 0.0 && share < 1e-4 {
        "< 0.01%".to_owned()
    } else {
        format!("{}%", number(100.0 * share))
    }
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The time in a year that something with this unavailability is down.
pub(crate) fn yearly(unavailability: f64) -> String {
    let hours = unavailability * HOURS_A_YEAR;
    match hours {
        48.0.. => format!("{} days", number(hours / 24.0)),
        2.0.. => format!("{} hours", number(hours)),
        0.04.. => format!("{} minutes", number(hours * 60.0)),
        _ => format!("{} seconds", number(hours * 3600.0)),
    }
}

pub(crate) fn left_out(what: &str) -> Markup {
    html! { p.notice { (what) " left out: the network is too large for the limits on time and memory." } }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        assert_eq!([0.0, 0.012_345, 1234.5, 2e-18].map(number), ["0", "0.0123", "1230", "2e-18"]);
        assert_eq!([1e-3, 1e-5].map(yearly), ["8.76 hours", "5.26 minutes"]);
    }
}

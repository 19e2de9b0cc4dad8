//! Numbers, times and lists as people read them.

use netrel_analysis::{Interval, Ranked};
use netrel_graph::HOURS_A_YEAR;

/// Bounds this close are spoken of as one number.
const CLOSE: f64 = 0.01;

/// Three significant digits.
pub(crate) fn number(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    let rounded: f64 = scientific.parse().unwrap_or(value);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return "∞".to_owned() };
    if (1e3..1e9).contains(&rounded) {
        whole(rounded as usize)
    } else if rounded == 0.0 || (1e-4..1e3).contains(&rounded) {
        rounded.to_string()
    } else {
        let raised = |sign: char| {
            sign.to_digit(10)
                .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
                .unwrap_or('⁻')
        };
        let power: String = exponent.chars().map(raised).collect();
        match mantissa.trim_end_matches('0').trim_end_matches('.') {
            "1" => format!("10{power}"),
            mantissa => format!("{mantissa}×10{power}"),
        }
    }
}

/// With its thousands set apart.
pub(crate) fn whole(value: usize) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", whole(value / 1000), value % 1000),
    }
}

pub(crate) fn percent(share: f64) -> String {
    match number(100.0 * share) {
        _ if share > 0.0 && share < 1e-6 => "under 0.0001%".to_owned(),
        all if all == "100" && share < 1.0 => "over 99.9%".to_owned(),
        digits => digits + "%",
    }
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", whole(number), if number == 1 { one } else { many })
}

/// Such as `3`, or `3=` for a tie.
pub(crate) fn rank<T: Copy>(place: &Ranked<T>) -> String {
    format!("{}{}", place.rank(), if place.is_tied() { "=" } else { "" })
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Such as `a, b and c`.
pub(crate) fn list(names: &[String]) -> String {
    match names {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// A number of hours, in the unit that suits it.
pub(crate) fn duration(hours: f64) -> String {
    let (per_hour, unit) = time_unit(hours);
    match number(hours * per_hour) {
        one if one == "1" => format!("1 {}", unit.trim_end_matches('s')),
        amount => format!("{amount} {unit}"),
    }
}

/// The unit that suits a time, and how many of it make an hour.
pub(crate) fn time_unit(hours: f64) -> (f64, &'static str) {
    match hours {
        100.0.. => (1.0 / 24.0, "days"),
        2.0.. | 0.0 => (1.0, "hours"),
        0.025.. => (60.0, "minutes"),
        _ => (3600.0, "seconds"),
    }
}

/// What is known of a value: a number, or a range that is rounded outwards.
pub(crate) fn known(bounds: Interval, scale: f64) -> String {
    if bounds.relative_width() <= CLOSE {
        return number(bounds.middle() * scale);
    }
    let outwards = |value: f64, round: fn(f64) -> f64| {
        let step = 10f64.powf(value.log10().floor() - 2.0);
        number(if step > 0.0 { round(value / step) * step } else { value })
    };
    let (low, high) = (bounds.low() * scale, bounds.high() * scale);
    format!("{} to {}", outwards(low, f64::floor), outwards(high, f64::ceil))
}

/// The time in a year that something with this unavailability is down.
pub(crate) fn yearly(unavailability: Interval) -> String {
    if unavailability.relative_width() <= CLOSE {
        return format!("about {}", duration(HOURS_A_YEAR * unavailability.middle()));
    }
    let (per_hour, unit) = time_unit(HOURS_A_YEAR * unavailability.high());
    format!("{} {unit}", known(unavailability, HOURS_A_YEAR * per_hour))
}

/// A probability above 0, as a percentage or as odds.
pub(crate) fn chance(bounds: Interval) -> String {
    match bounds.middle() {
        _ if bounds.relative_width() > CLOSE => known(bounds, 100.0) + "%",
        0.9995.. => "over 99.9%".to_owned(),
        likely @ 0.01.. => format!("about {}", percent(likely)),
        rare => format!("about 1 in {}", number(rare.recip())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        assert_eq!(
            [0.0, 0.012_345, 999.9, 1_234_567.0, 2e-18, 1e-5, f64::INFINITY].map(number),
            ["0", "0.0123", "1,000", "1,230,000", "2×10⁻¹⁸", "10⁻⁵", "∞"]
        );
        assert_eq!(
            [1e-3, 1e-5].map(|q| yearly(q.into())),
            ["about 8.76 hours", "about 5.26 minutes"]
        );
        assert_eq!([0.25, 1e-4].map(|q| chance(q.into())), ["about 25%", "about 1 in 10,000"]);
    }

    #[test]
    fn wide_bounds_stay_a_range_that_holds_them() {
        assert_eq!(known(Interval::spanning(0.012_39, 0.024_41), 1.0), "0.0123 to 0.0245");
        assert_eq!(yearly(Interval::spanning(0.0, 1.001e-3)), "0 to 8.77 hours");
        assert_eq!(chance(Interval::spanning(0.0, 1.0)), "0 to 100%");
    }
}

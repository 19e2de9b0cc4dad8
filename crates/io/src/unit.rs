//! The units in the names of columns.

use crate::text::folded;

/// The unit in a name such as `MTTR (min)` or `availability_pct`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    None,
    Percent,
    /// A time of so many hours, or for a rate, per that time.
    Hours(f64),
    /// Failures in a thousand million hours.
    Fit,
    Other,
}

impl Unit {
    pub(crate) fn parse(text: &str) -> Self {
        if text.contains('%') {
            return Self::Percent;
        }
        let text = folded(text);
        match text.strip_prefix("in").unwrap_or(&text) {
            "" | "01" | "fraction" | "p" | "q" => Self::None,
            "percent" | "percentage" | "pct" => Self::Percent,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Hours(1.0 / 3600.0),
            "min" | "mins" | "minute" | "minutes" => Self::Hours(1.0 / 60.0),
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Hours(1.0),
            "d" | "day" | "days" => Self::Hours(24.0),
            "week" | "weeks" => Self::Hours(168.0),
            "month" | "months" => Self::Hours(730.0),
            "a" | "annum" | "y" | "yr" | "yrs" | "year" | "years" => Self::Hours(8760.0),
            _ => Self::Other,
        }
    }

    /// The unit of a rate, such as `1/yr`, `failures per hour`, `h^-1` or `FIT`.
    pub(crate) fn of_rate(text: &str) -> Self {
        let name = folded(text);
        let events = ["1", "failures", "failure", "faults", "occ", "f"];
        let time = events.iter().find_map(|event| name.strip_prefix(event)).unwrap_or(&name);
        let time = time.strip_prefix("per").unwrap_or(time).trim_end_matches(['1', '¹']);
        match (Self::parse(text), Self::parse(time)) {
            _ if matches!(&*name, "fit" | "fits") => Self::Fit,
            (Self::Percent, Self::Other) if name != "pct" && !name.starts_with("percent") => {
                Self::Other
            }
            (Self::Other, time @ Self::Hours(_)) => time,
            (unit, _) => unit,
        }
    }

    /// The hours in the unit of the lifetimes that a column gives, if they are known.
    pub(crate) fn hours(self) -> Option<f64> {
        match self {
            Self::Hours(hours) => Some(hours),
            Self::Fit => Some(1.0),
            _ => None,
        }
    }
}

/// What a name says before its unit, and that unit as it is written.
pub(crate) fn split_unit(name: &str) -> Option<(&str, &str)> {
    let name = name.trim();
    [" in ", "_in_", " per ", "_per_"]
        .iter()
        .find_map(|word| name.split_once(word).filter(|_| !name.contains(['(', '['])))
        .or_else(|| name.split_once(['(', '[', '/']))
        .or_else(|| name.rsplit_once([' ', '_']))
}

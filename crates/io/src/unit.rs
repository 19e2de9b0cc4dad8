//! The units in the names of columns and in cells.

use std::fmt;

use netrel_graph::HOURS_A_YEAR;

use crate::text::folded;

/// The words for what a rate counts.
const EVENTS: [&str; 6] = ["1", "failures", "failure", "faults", "occ", "f"];

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LengthUnit {
    /// `km`
    Kilometre,
    /// `m`
    Metre,
    /// `mi`, of 5,280 feet.
    Mile,
    /// `ft`, of 0.3048 m.
    Foot,
}

impl LengthUnit {
    /// The unit of a name that is already [`folded`].
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("in").unwrap_or(name) {
            "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => {
                Self::Kilometre
            }
            "m" | "metre" | "metres" | "meter" | "meters" => Self::Metre,
            "mi" | "mile" | "miles" => Self::Mile,
            "ft" | "foot" | "feet" => Self::Foot,
            _ => return None,
        })
    }

    /// A length in this unit, in km.
    pub fn to_km(self, length: f64) -> f64 {
        match self {
            Self::Kilometre => length,
            Self::Metre => length / 1000.0,
            Self::Mile => length * 1.609_344,
            Self::Foot => length * 0.3048 / 1000.0,
        }
    }
}

impl fmt::Display for LengthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Kilometre => "km",
            Self::Metre => "m",
            Self::Mile => "mi",
            Self::Foot => "ft",
        })
    }
}

/// The unit in a name such as `MTTR (min)` or `availability_pct`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    None,
    Percent,
    /// A time of so many hours, or for a rate, per that time.
    Hours(f64),
    /// Failures in a thousand million hours.
    Fit,
    /// A rate per so many hours and so many km.
    PerLength {
        hours: f64,
        km: f64,
    },
    Length(LengthUnit),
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
            "a" | "annum" | "y" | "yr" | "yrs" | "year" | "years" => Self::Hours(HOURS_A_YEAR),
            _ => Self::Other,
        }
    }

    /// The unit of a rate, such as `1/yr`, `failures per hour`, `h^-1` or `FIT`.
    pub(crate) fn of_rate(text: &str) -> Self {
        let name = folded(text);
        let time = EVENTS.iter().find_map(|event| name.strip_prefix(event)).unwrap_or(&name);
        let time = time.strip_prefix("per").unwrap_or(time).trim_end_matches(['1', '¹']);
        match (Self::parse(text), Self::parse(time)) {
            _ if matches!(&*name, "fit" | "fits") => Self::Fit,
            (Self::Percent, Self::Other) if name != "pct" && !name.starts_with("percent") => {
                Self::Other
            }
            (Self::Other, time @ Self::Hours(_)) => time,
            (Self::Other, _) => Self::per_length(text).unwrap_or(Self::Other),
            (unit, _) => unit,
        }
    }

    /// A unit such as `1/yr/km`, `km_year` or `breaks per 100 miles per year`.
    fn per_length(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let words = text.split(|c: char| !c.is_alphanumeric() || c == '¹');
        let is_filler = |word: &&str| EVENTS.contains(word) || ["", "per", "breaks"].contains(word);
        let (mut hours, mut km, mut count) = (None, None, None);
        for word in words.filter(|word| !is_filler(word)) {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            if name.len() < word.len() {
                let number = word[..word.len() - name.len()].parse::<u32>().ok()?;
                count = Some(f64::from(Some(number).filter(|&n| n > 0 && count.is_none())?));
            }
            let (slot, size) = match (LengthUnit::named(name), Self::parse(name)) {
                _ if name.is_empty() => continue,
                (Some(unit), _) => (&mut km, unit.to_km(1.0)),
                (_, Self::Hours(size)) => (&mut hours, size),
                _ => return None,
            };
            if slot.replace(size * count.take().unwrap_or(1.0)).is_some() {
                return None;
            }
        }
        count.is_none().then_some(Self::PerLength { hours: hours?, km: km? })
    }

    /// Whether it is one of a failure rate.
    pub(crate) fn is_rate(self) -> bool {
        matches!(self, Self::Hours(_) | Self::Fit | Self::PerLength { .. })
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

/// The unit in `demand (m³/d)` or `load_MW`. What follows `demand_` is as often a year or a season.
pub(crate) fn demand_unit(name: &str) -> Option<&str> {
    match name.split_once(['(', '[']) {
        Some((_, unit)) => Some(unit.trim_end_matches([')', ']', ' ']).trim())
            .filter(|unit| unit.starts_with(char::is_alphabetic)),
        None => name.trim().rsplit([' ', '_']).next().filter(|unit| is_demand_unit(unit)),
    }
}

/// Whether a word is a usual unit of power, flow or traffic.
pub(crate) fn is_demand_unit(word: &str) -> bool {
    const USUAL: &str = "w kw mw gw kva mva kwh mwh gwh gpm mgd cfs lps lpm mld cmh cmd mbps gbps \
        l/s l/min m3/s m3/h m3/d m³/s m³/h m³/d mbit/s gbit/s";
    USUAL.split(' ').any(|usual| usual.eq_ignore_ascii_case(word))
}

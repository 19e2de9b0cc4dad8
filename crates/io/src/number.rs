//! Numbers as people of any country write them.

use std::borrow::Cow;

use netrel_graph::Probability;

use crate::{Decimal, blank::is_missing, text::narrowed};

/// What is known of a file's decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Mark {
    Known(Decimal),
    /// A point is a decimal mark, but `8,760` may be either.
    #[default]
    LikelyPoint,
    /// Even `8.760` may be either, as in a table with semicolons.
    Unknown,
}

pub(crate) enum NumberError {
    Invalid,
    Ambiguous,
}

/// A number that never has its thousands grouped, in Rust's notation.
fn ungrouped(text: &str) -> Cow<'_, str> {
    let text = narrowed(text);
    if text.contains([',', '\u{2212}']) {
        text.replace(',', ".").replace('\u{2212}', "-").into()
    } else {
        text
    }
}

pub(crate) fn probability(text: &str, in_percent: bool) -> Option<Probability> {
    let text = ungrouped(text);
    if in_percent && !text.ends_with('%') { format!("{text}%").parse() } else { text.parse() }.ok()
}

pub(crate) fn coordinate(text: &str) -> Option<f64> {
    ungrouped(text.trim()).parse().ok()
}

/// A time or a rate, whose thousands may be grouped.
pub(crate) fn magnitude(text: &str, mark: Mark) -> Result<f64, NumberError> {
    let text = narrowed(text);
    let (text, divisor) = text.strip_suffix('%').map_or((&*text, 1.0), |text| (text, 100.0));
    let text = text.trim().replace('\u{2212}', "-");
    let decimal = match (evident_decimal(&text), mark) {
        (Some(decimal), _) | (None, Mark::Known(decimal)) => decimal,
        (None, _) if text.contains(',') => return Err(NumberError::Ambiguous),
        (None, Mark::Unknown) if text.contains('.') => return Err(NumberError::Ambiguous),
        (None, _) => Decimal::Point,
    };
    let (point, comma) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_once(point).unzip();
    let groups: Vec<_> = whole
        .unwrap_or(&text)
        .split(|c: char| c == comma || c.is_whitespace() || c == '\'' || c == '’')
        .collect();
    // Indian numbers have groups of two before the last.
    let grouped = groups[1..].iter().all(|group| matches!(group.len(), 2 | 3))
        && groups[1..].last().is_none_or(|group| group.len() == 3);
    let plain = groups.concat() + &fraction.map_or(String::new(), |digits| format!(".{digits}"));
    let value = plain.parse::<f64>().ok().filter(|value| grouped && !value.is_nan());
    value.map(|value| value / divisor).ok_or(NumberError::Invalid)
}

/// The decimal mark that a number shows by itself: `0,5` and `1.234,5` do, `1,234` does not.
pub(crate) fn evident_decimal(text: &str) -> Option<Decimal> {
    let (before, after) = text.split_at(text.rfind(['.', ','])?);
    let (mark, this, other) = match after.as_bytes()[0] {
        b'.' => ('.', Decimal::Point, Decimal::Comma),
        _ => (',', Decimal::Comma, Decimal::Point),
    };
    if before.contains(mark) {
        return Some(other);
    }
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&before.len()) && digits(before) && !before.starts_with('0');
    (!(leads && after.len() == 4 && digits(&after[1..]))).then_some(this)
}

/// Whether a cell is a number rather than a word.
pub(crate) fn is_numeric(text: &str) -> bool {
    let text = text.trim_end_matches('%').trim_end();
    text.contains(|c: char| c.is_ascii_digit()) && coordinate(text).is_some()
}

/// Whether a cell is a number, or a word that stands for a missing one.
pub(crate) fn is_value(text: &str) -> bool {
    is_numeric(text) || is_missing(text)
}

/// Splits `12 km` or `1e-3/yr` into the number and what follows it.
pub(crate) fn split_measure(text: &str) -> Option<(&str, &str)> {
    let is_exponent = |rest: &str| {
        let digits = rest.strip_prefix(['e', 'E']);
        digits.is_some_and(|digits| digits.starts_with(|c| matches!(c, '0'..='9' | '-' | '+')))
    };
    let mut letters = text.match_indices(|c: char| c.is_alphabetic() || matches!(c, '/' | '／'));
    let (number, unit) = text.split_at(letters.find(|&(at, _)| !is_exponent(&text[at..]))?.0);
    number.contains(char::is_numeric).then_some((number.trim(), unit.trim()))
}

/// Whether a text is a number between 0 and 1, such as `0.9`.
pub(crate) fn is_fraction(text: &str) -> bool {
    text.starts_with(['0', '.'])
        && coordinate(text).is_some_and(|number| number > 0.0 && number < 1.0)
}

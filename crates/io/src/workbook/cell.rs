//! What a cell holds, as text.

use calamine::{DataRef, ExcelDateTime, Style};

/// The day after the last that Excel can show, in the year 9999.
const END_OF_DATES: f64 = 2_958_466.0;

/// What a cell's format makes of its number.
#[derive(Clone, Copy, Default)]
pub(super) enum Notation {
    #[default]
    Plain,
    /// `0.995` is shown as `99.5%`.
    Percent,
    /// `99.5` is shown as `99.5%`, since the sign is quoted.
    PercentSign,
}

impl Notation {
    pub(super) fn of(style: &Style) -> Self {
        let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
        let (mut characters, mut quoted) = (code.chars(), false);
        let mut notation = Self::Plain;
        while let Some(character) = characters.next() {
            match character {
                '"' => quoted = !quoted,
                '%' if quoted => notation = Self::PercentSign,
                _ if quoted => {}
                '%' => return Self::Percent,
                '\\' if characters.next() == Some('%') => notation = Self::PercentSign,
                // These pad with the next character, or with its width.
                '_' | '*' => _ = characters.next(),
                _ => {}
            }
        }
        notation
    }
}

/// The value on one line, with all its digits however few are shown.
pub(super) fn text(value: &DataRef<'_>, notation: Notation) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => number(*whole as f64, notation),
        DataRef::Float(value) => number(*value, notation),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => date_or_time(moment),
        DataRef::Error(error) => one_line(&error.to_string()),
        DataRef::SharedString(text) => one_line(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            one_line(text)
        }
    }
}

/// Headings are often wrapped by hand.
fn one_line(text: &str) -> String {
    let parts = text.trim().split(char::is_control).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join(" ")
}

fn number(value: f64, notation: Notation) -> String {
    match notation {
        Notation::Plain => value.to_string(),
        Notation::PercentSign => format!("{value}%"),
        // Moving the point keeps the digits, where multiplying would round.
        Notation::Percent => format!("{}%", format!("{value}e2").parse().unwrap_or(value)),
    }
}

/// Never the count of days that is stored, which would pass for a number in the column's unit.
fn date_or_time(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if moment.is_datetime() && (1.0..END_OF_DATES).contains(&days) {
        let (year, month, day, ..) = moment.to_ymd_hms_milli();
        return format!("{year}-{month:02}-{day:02}");
    }
    let seconds = (days.abs() * 86_400.0).round() as u64;
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

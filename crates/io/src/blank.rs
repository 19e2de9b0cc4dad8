//! What stands where a value is missing, in any format.

/// What languages, data frames, databases and spreadsheets write for no value. A dash is not among
/// them, since a spreadsheet also shows 0 that way.
const MISSING: [&str; 18] = [
    "NaN",
    "-NaN",
    "+NaN",
    "nan(ind)",
    "-nan(ind)",
    "np.nan",
    "NA",
    "N/A",
    "#N/A",
    "<NA>",
    "NaT",
    "null",
    "(null)",
    "\\N",
    "None",
    "nil",
    "missing",
    "undefined",
];

/// Whether a text is a word for no value, such as `NaN`.
pub(crate) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(text))
}

/// Whether a number, a flag or a state is not given. Names and labels are not tested so, since
/// `NA` or `None` may be meant.
pub(crate) fn is_blank(text: &str) -> bool {
    let text = text.trim();
    text.is_empty() || is_missing(text)
}

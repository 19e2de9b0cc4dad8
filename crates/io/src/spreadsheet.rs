//! Keeping text from being trimmed, or run as a formula, by a spreadsheet.

use std::borrow::Cow;

/// Puts apostrophes around text that trimming would change, and one before a formula.
pub(crate) fn protect(text: &str) -> String {
    let text = if is_padded(text) { format!("'{text}'") } else { text.to_owned() };
    if is_formula(&text) { format!("'{text}") } else { text }
}

/// Undoes [`protect`], and leaves every other apostrophe alone, as in `'s-Hertogenbosch`.
pub(crate) fn unprotect(cell: &str) -> Cow<'_, str> {
    let text = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
    unwrapped(text).filter(|inner| is_padded(inner)).unwrap_or(text).into()
}

/// Text that only looks protected counts too, so that protection can always be undone.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '#'])
}

fn is_padded(text: &str) -> bool {
    let core = std::iter::successors(Some(text), |text| unwrapped(text)).last().unwrap_or(text);
    core.is_empty() || core.trim() != core
}

fn unwrapped(text: &str) -> Option<&str> {
    text.strip_prefix('\'')?.strip_suffix('\'')
}

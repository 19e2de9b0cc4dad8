//! Keeping text from being trimmed, or run as a formula, by a spreadsheet.

use std::borrow::Cow;

/// Puts apostrophes around text that reading would change, and one before a formula.
pub(crate) fn protect(text: &str) -> String {
    // In double quotes, a comma at the start would leave the first of them alone, like a ditto mark.
    let is_fragile = text.is_empty()
        || text.trim() != text
        || text.starts_with(',')
        || is_ditto(text)
        || unwrapped(text).is_some();
    let text = if is_fragile { format!("'{text}'") } else { text.to_owned() };
    if is_formula(&text) { format!("'{text}") } else { text }
}

/// Undoes [`protect`], and so takes the single quotes off any cell. Every other apostrophe stays,
/// as in `'s-Hertogenbosch`.
pub(crate) fn unprotect(cell: &str) -> Cow<'_, str> {
    let text = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
    unwrapped(text).unwrap_or(text).into()
}

/// Whether a cell is a mark that stands for the one above it.
pub(crate) fn is_ditto(cell: &str) -> bool {
    matches!(cell, "\"" | "〃" | "″" | "”" | "“" | "„" | "-\"-" | "同上")
}

/// Text that only looks protected counts too, so that protection can always be undone.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '#'])
}

fn unwrapped(text: &str) -> Option<&str> {
    text.strip_prefix('\'')?.strip_suffix('\'')
}

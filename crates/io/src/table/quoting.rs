//! Quotation marks that a reader of plain CSV would take wrongly: single ones, and lone ones.

/// The cells of one line with their quotes still on, unless a quoted cell runs past its end.
/// A mark that is alone in its cell opens nothing.
fn split(line: &str, delimiter: u8, quote: char) -> Option<Vec<&str>> {
    let (mut cells, mut start, mut end, mut is_open) = (Vec::new(), 0, 0, false);
    for piece in line.split(char::from(delimiter)) {
        let text = piece.trim();
        let opens = !is_open && text.len() > 1 && text.starts_with(quote);
        is_open = (is_open || opens) && is_open == text.matches(quote).count().is_multiple_of(2);
        end += piece.len();
        if !is_open {
            cells.push(line[start..end].trim());
            start = end + char::from(delimiter).len_utf8();
        }
        end += char::from(delimiter).len_utf8();
    }
    (!is_open).then_some(cells)
}

/// The cells of a line that is read by itself, whatever its quotes leave open.
pub(super) fn cells_of_line(line: &str, delimiter: u8) -> impl Iterator<Item = String> {
    let plain = || line.split(char::from(delimiter)).map(str::trim).collect();
    split(line, delimiter, '"').unwrap_or_else(plain).into_iter().map(|cell| {
        let inner = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.map_or_else(|| cell.to_owned(), |inner| inner.trim().replace("\"\"", "\""))
    })
}

/// The mark that quotes cells. It is the apostrophe only if no cell begins with a double quote,
/// and apostrophes enclose the first cell or account for the widest rows.
pub(super) fn quote(text: &str, delimiter: u8) -> u8 {
    let are_single = || {
        let (mut begins_quoted, mut widest_plain, mut widest) = (None, 0, 0);
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let cells = split(line, delimiter, '\'')?;
            if cells.iter().any(|&cell| cell.starts_with('"') || cell == "'") {
                return None;
            }
            begins_quoted.get_or_insert(line.starts_with('\''));
            widest_plain = split(line, delimiter, '"')?.len().max(widest_plain);
            widest = cells.len().max(widest);
        }
        Some(begins_quoted? || widest < widest_plain)
    };
    if text.contains('\'') && are_single() == Some(true) { b'\'' } else { b'"' }
}

/// Whether a `line` has a lone `"` that is a ditto mark, and does not open a cell of several lines.
///
/// That is so if the line is a row of the table without it, and so is the line in the text `below`
/// that would close the cell.
pub(super) fn has_bare_ditto(line: &str, below: &str, delimiter: u8, width: usize) -> bool {
    let is_row = |line: &str, needs_mark: bool| {
        split(line, delimiter, '"').is_some_and(|cells| {
            if cells.contains(&"\"") {
                (2..=width).contains(&cells.len())
            } else {
                !needs_mark && cells.len() == width
            }
        })
    };
    let closing = || below.lines().find(|line| line.contains('"'));
    let is_closed = || {
        line.split(char::from(delimiter))
            .filter(|cell| cell.trim() == "\"")
            .count()
            .is_multiple_of(2)
    };
    line.contains('"')
        && is_row(line, true)
        && (is_closed() || closing().is_none_or(|line| is_row(line, false)))
}

//! As much of MATLAB as a case needs: comments, statements, cells and strings.

/// Marks a line break that `...` continues over, so that line numbers stay right.
const CONTINUED: &str = "\0\n";

/// The characters of some code, each with its offset and whether it is part of a string.
fn scan(code: &str) -> impl Iterator<Item = (usize, u8, bool)> {
    let (mut quote, mut previous) = (None, b' ');
    code.bytes().enumerate().map(move |(at, byte)| {
        let was_quoted = quote.is_some();
        let transposes =
            byte == b'\'' && (previous.is_ascii_alphanumeric() || b")]}_.".contains(&previous));
        quote = match quote {
            Some(open) if byte == open || byte == b'\n' => None,
            None if matches!(byte, b'\'' | b'"') && !transposes => Some(byte),
            unchanged => unchanged,
        };
        previous = byte;
        (at, byte, byte != b'\n' && (was_quoted || quote.is_some()))
    })
}

pub(super) fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut blocks = 0_usize;
    for line in text.lines() {
        blocks += usize::from(line.trim() == "%{");
        let ends = |&(at, byte, quoted): &(usize, u8, bool)| {
            !quoted && (matches!(byte, b'%' | b'#') || line.as_bytes()[at..].starts_with(b"..."))
        };
        match scan(line).find(ends) {
            _ if blocks > 0 => code.push('\n'),
            Some((at, b'.', _)) => code.extend([&line[..at], CONTINUED]),
            Some((at, ..)) => code.extend([&line[..at], "\n"]),
            None => code.extend([line, "\n"]),
        }
        blocks = blocks.saturating_sub(usize::from(line.trim() == "%}"));
    }
    code
}

/// Splits at the `separators` that lie outside all brackets and strings, and drops blank parts.
pub(super) fn split<'a>(code: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let (mut depth, mut start) = (0_usize, 0);
    let cuts = scan(code).filter(move |&(at, byte, quoted)| {
        match byte {
            _ if quoted => return false,
            b'\n' if code[..at].ends_with('\0') && !separators.contains(&b' ') => return false,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && separators.contains(&byte)
    });
    let parts = cuts
        .map(|(at, ..)| at)
        .chain([code.len()])
        .map(move |end| trimmed(&code[std::mem::replace(&mut start, end + 1)..end]));
    parts.filter(|part| !part.is_empty())
}

pub(super) fn trimmed(code: &str) -> &str {
    code.trim_matches(|c: char| c.is_whitespace() || c == '\0')
}

pub(super) const BETWEEN_CELLS: &[u8] = b" \t,\n";

/// The cells of a row. As in MATLAB, `1 -2` is two cells and `1 - 2` is one, which is no number.
pub(super) fn cells(row: &str) -> Vec<&str> {
    let mut cells = Vec::new();
    let mut continues = false;
    for part in split(row, BETWEEN_CELLS) {
        let joins = continues || part.starts_with(['*', '/', '^']) || matches!(part, "+" | "-");
        match cells.last_mut() {
            Some(cell) if joins => *cell = "an expression",
            _ => cells.push(part),
        }
        continues = part.ends_with(['*', '/', '^', '+', '-']);
    }
    cells
}

pub(super) fn strings(body: &str) -> impl Iterator<Item = String> {
    split(body, b";, \t\n").map(|string| {
        let quote = if string.starts_with('"') { '"' } else { '\'' };
        let content = string.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
        content.unwrap_or(string).trim().replace("''", "'")
    })
}

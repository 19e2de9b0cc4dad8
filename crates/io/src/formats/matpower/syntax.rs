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
        blocks += usize::from(matches!(line.trim(), "%{" | "#{"));
        let ends = |&(at, byte, quoted): &(usize, u8, bool)| {
            !quoted && (matches!(byte, b'%' | b'#') || line.as_bytes()[at..].starts_with(b"..."))
        };
        let is_plain =
            memchr::memchr2(b'%', b'#', line.as_bytes()).is_none() && !line.contains("...");
        match if is_plain { None } else { scan(line).find(ends) } {
            _ if blocks > 0 => code.push('\n'),
            Some((at, b'.', _)) => code.extend([&line[..at], CONTINUED]),
            Some((at, ..)) => code.extend([&line[..at], "\n"]),
            None => code.extend([line, "\n"]),
        }
        blocks = blocks.saturating_sub(usize::from(matches!(line.trim(), "%}" | "#}")));
    }
    code
}

/// The offsets of the characters that lie outside all brackets and strings, closing brackets included.
pub(super) fn outermost(code: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    scan(code).filter_map(move |(at, byte, quoted)| {
        match byte {
            _ if quoted => return None,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth == 0).then_some(at)
    })
}

/// Splits at the `separators` that lie outside all brackets and strings, and drops blank parts.
pub(super) fn split<'a>(code: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let (bytes, mut start) = (code.as_bytes(), 0);
    let is_continued = move |at: usize| {
        bytes[..=at].ends_with(CONTINUED.as_bytes()) && !separators.contains(&b' ')
    };
    let cuts =
        outermost(code).filter(move |&at| separators.contains(&bytes[at]) && !is_continued(at));
    let parts = cuts
        .chain([code.len()])
        .map(move |end| trimmed(&code[std::mem::replace(&mut start, end + 1)..end]));
    parts.filter(|part| !part.is_empty())
}

pub(super) fn trimmed(code: &str) -> &str {
    code.trim_matches(|c: char| c.is_whitespace() || c == '\0')
}

pub(super) const BETWEEN_CELLS: &[u8] = b" \t,\n";

/// Whether some code is only numbers and separators, as nearly all of a case is.
fn is_plain(code: &str) -> bool {
    let is_plain = |byte: u8| {
        byte.is_ascii_alphanumeric()
            | matches!(byte, b' ' | b'\t' | b'\n' | b';' | b'.' | b'-' | b'+')
    };
    code.bytes().fold(true, |all, byte| all & is_plain(byte))
}

/// The rows of what lies between a matrix's brackets.
pub(super) fn rows(body: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    if is_plain(body) {
        Box::new(
            body.lines()
                .flat_map(|line| line.split(';'))
                .map(str::trim_ascii)
                .filter(|row| !row.is_empty()),
        )
    } else {
        Box::new(split(body, b";\n"))
    }
}

/// Adds the cells of a row. As in MATLAB, `1 -2` is two cells and `1 - 2` is one, which is no number.
pub(super) fn cells<'a>(row: &'a str, cells: &mut Vec<&'a str>) {
    let (start, mut continues) = (cells.len(), false);
    let add = |part: &'a str| {
        let joins =
            continues || matches!(part.as_bytes(), [b'*' | b'/' | b'^', ..] | [b'+' | b'-']);
        match cells[start..].last_mut() {
            Some(cell) if joins => *cell = "an expression",
            _ => cells.push(part),
        }
        continues = matches!(part.as_bytes(), [.., b'*' | b'/' | b'^' | b'+' | b'-']);
    };
    if is_plain(row) {
        row.split_ascii_whitespace().for_each(add);
    } else {
        split(row, BETWEEN_CELLS).for_each(add);
    }
}

pub(super) fn strings(body: &str) -> impl Iterator<Item = String> {
    split(body, b";, \t\n").map(|string| {
        let quote = if string.starts_with('"') { '"' } else { '\'' };
        let content = string.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
        content.unwrap_or(string).trim().replace("''", "'")
    })
}

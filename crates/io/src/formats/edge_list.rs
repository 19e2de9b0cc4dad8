//! Edge lists: words between white space, `#` comments, and NetworkX's attribute dictionaries.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use netrel_graph::Network;

use crate::{
    ReadError,
    export::{Key, Schema, Value, end_names},
    table::Row,
    text::shown,
};

/// Begins every list that is written, so that odd names cannot pass for another format.
pub(crate) const HEADER: &str = "# source target";

/// Whether a line holds no data. KONECT's lists comment with `%`.
pub(crate) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '%'])
}

/// Splits a line into `row`. A `#` begins a comment only at the start of a word.
pub(crate) fn split<'a>(line: &'a str, row: &mut Row<'a>) {
    let mut rest = line.trim();
    while !rest.is_empty() && !rest.starts_with('#') {
        if rest.starts_with('{') && row.cells.len() >= 2 {
            row.dictionary = Some(rest);
            return;
        }
        let quoted = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (word, after) = quoted
            .or_else(|| (row.cells.len() < 2).then(|| tuple(rest))?)
            .filter(|(_, after)| after.is_empty() || after.starts_with(char::is_whitespace))
            .unwrap_or_else(|| rest.split_once(char::is_whitespace).unwrap_or((rest, "")));
        match row.cells.as_mut_slice() {
            [_, _, .., number] if word == "%" && !number.ends_with('%') => {
                number.to_mut().push('%');
            }
            _ => row.cells.push(word.into()),
        }
        rest = after.trim_start();
    }
}

/// Splits after a tuple such as `(0, 1)`, by which NetworkX names the vertices of a grid.
fn tuple(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.strip_prefix('(')?.find(')')? + 2))
}

/// A key and a value of a dictionary.
type Entry<'a> = (Cow<'a, str>, Cow<'a, str>);

/// The entries of a Python dictionary. `None` reads as a blank.
pub(crate) fn dictionary(text: &str, line: usize) -> Result<Vec<Entry<'_>>, ReadError> {
    entries(text).ok_or_else(|| {
        let problem = format!("`{}` is not a dictionary such as {{'p': 0.9}}", shown(text));
        ReadError::syntax(line, problem)
    })
}

fn entries(text: &str) -> Option<Vec<Entry<'_>>> {
    let mut entries = Vec::new();
    let mut rest = text.strip_prefix('{')?.trim_start();
    while !rest.starts_with('}') {
        let (key, after) = expression(rest)?;
        let (value, after) = expression(after.strip_prefix(':')?)?;
        entries.push((literal(key), literal(value)));
        rest = after.strip_prefix(',').unwrap_or(after).trim_start();
    }
    let rest = rest[1..].trim_start();
    (rest.is_empty() || rest.starts_with('#')).then_some(entries)
}

/// Splits before the first `,`, `:` or `}` that is outside all quotes and brackets.
fn expression(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut quote) = (0_usize, None);
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(open), _) if byte == open => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b',' | b':' | b'}') if depth == 0 => return Some(text.split_at(offset)),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

fn literal(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    // NumPy 2 shows its numbers as `np.float64(0.9)`.
    let call = text.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    let text = call.map_or(text, |(_, argument)| argument);
    let string = text.strip_prefix('u').unwrap_or(text);
    match ['\'', '"'].iter().find_map(|&quote| string.strip_prefix(quote)?.strip_suffix(quote)) {
        Some(string) if string.contains('\\') => unescape(string).into(),
        Some(string) => string.into(),
        None if text == "None" => "".into(),
        None => text.into(),
    }
}

fn unescape(string: &str) -> String {
    let mut plain = String::new();
    let mut rest = string;
    while let Some((before, escape)) = rest.split_once('\\') {
        let code = |digits: usize| {
            let code = u32::from_str_radix(escape.get(1..=digits)?, 16).ok()?;
            Some((char::from_u32(code)?, digits + 1))
        };
        let known = match escape.as_bytes() {
            [b'n', ..] => Some(('\n', 1)),
            [b't', ..] => Some(('\t', 1)),
            [b'r', ..] => Some(('\r', 1)),
            [b'x', ..] => code(2),
            [b'u', ..] => code(4),
            [b'U', ..] => code(8),
            [byte @ (b'\\' | b'\'' | b'"'), ..] => Some((char::from(*byte), 1)),
            _ => None,
        };
        let (character, length) = known.unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(character);
        rest = &escape[length..];
    }
    plain + rest
}

/// The first thing in `network` that an edge list cannot hold.
pub(super) fn loss(network: &Network) -> Option<String> {
    if let Some(key) = Schema::of_vertices(network).keys.first() {
        return Some(format!("the `{}` of a vertex", key.name()));
    }
    let mut isolated = vec![true; network.vertex_count()];
    for end in network.edges().flat_map(|(_, edge)| [edge.source(), edge.target()]) {
        isolated[end.index()] = false;
    }
    network.vertices().find_map(|(id, vertex)| {
        let name = vertex.name();
        if isolated[id.index()] {
            Some(format!("`{}`, a vertex with no edge", shown(name)))
        } else {
            (!is_word(name)).then(|| format!("the name `{}`", shown(name)))
        }
    })
}

fn is_word(name: &str) -> bool {
    let breaks = |c: char| c.is_whitespace() || c.is_control() || super::is_tidied(c);
    match tuple(name) {
        Some((_, "")) => !name.contains(|c| c != ' ' && breaks(c)),
        _ => !(name.is_empty() || name.starts_with(['#', '%', '"', '(']) || name.contains(breaks)),
    }
}

pub(super) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let schema = Schema::of_edges(network).with_direction(network.is_directed());
    let bare = schema.keys == [Key::P];
    writeln!(out, "{HEADER}{}", if bare { " p" } else { "" })?;
    for (_, edge) in network.edges() {
        let [source, target] = end_names(network, edge);
        write!(out, "{source} {target}")?;
        let mut entries = Vec::new();
        for (key, value) in schema.attributes(edge) {
            match value {
                Value::Number(p) if bare => write!(out, " {p:?}")?,
                _ => entries.push(format!("'{}': {}", key.name(), python(value))),
            }
        }
        if !entries.is_empty() {
            write!(out, " {{{}}}", entries.join(", "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn python(value: Value<'_>) -> String {
    match value {
        Value::Flag(flag) => if flag { "True" } else { "False" }.to_owned(),
        Value::Number(number) if number.is_finite() => format!("{number:?}"),
        Value::Number(number) => format!("'{number}'"),
        Value::Text(text) => {
            let escaped = text.chars().map(|character| match character {
                '\\' | '\'' => format!("\\{character}"),
                c if c.is_control() || super::is_tidied(c) => format!("\\u{:04x}", u32::from(c)),
                c => c.to_string(),
            });
            format!("'{}'", escaped.collect::<String>())
        }
    }
}

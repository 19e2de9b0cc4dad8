//! The attribute dictionaries in NetworkX's edge lists, and the lists that Python writes as values.

use std::borrow::Cow;

use crate::{ReadError, text::shown};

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

/// The items of a text, if it is a Python list, tuple or set.
pub(crate) fn items(text: &str) -> Option<Vec<String>> {
    let mut brackets = [('[', ']'), ('(', ')'), ('{', '}')].into_iter();
    let inner = brackets.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))?;
    let closed = format!("{inner},");
    let (mut items, mut rest) = (Vec::new(), &*closed);
    while !rest.is_empty() {
        let (item, after) = expression(rest)?;
        items.push(literal(item).into_owned());
        rest = after.strip_prefix(',')?;
    }
    Some(items)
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

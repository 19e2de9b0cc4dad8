//! Small jobs on text that several formats share.

use std::{borrow::Cow, fmt};

use unicode_normalization::UnicodeNormalization;

/// The most characters of the input that a message quotes.
const SHOWN_CHARACTERS: usize = 60;
/// The most names that a message lists.
pub(crate) const LISTED_NAMES: usize = 16;

/// Turns offsets into line numbers, in time linear in the distance between successive offsets.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub(crate) fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let count = |bytes| memchr::memchr_iter(b'\n', bytes).count();
        if offset >= self.offset {
            self.line += count(&self.text[self.offset..offset]);
        } else {
            self.line -= count(&self.text[offset..self.offset]);
        }
        self.offset = offset;
        self.line
    }

    /// The line on which a slice of the text begins.
    pub(crate) fn of(&mut self, part: &str) -> usize {
        self.at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }
}

/// A piece of the input that is short and safe enough for a terminal.
pub(crate) fn shown(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(SHOWN_CHARACTERS) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + if characters.next().is_some() { "..." } else { "" }
}

/// Names in backquotes, for a message.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let names = names.into_iter().filter(|name| !name.as_ref().is_empty()).take(LISTED_NAMES);
    names.map(|name| format!("`{}`", shown(name.as_ref()))).collect::<Vec<_>>().join(", ")
}

/// A name without its letter case, spaces and punctuation, however its letters are encoded.
pub(crate) fn folded(name: &str) -> String {
    let letters = |name: &str| {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
    };
    if name.is_ascii() { letters(name) } else { letters(&name.nfkc().collect::<String>()) }
}

/// What is left of a name without the differences that are seldom meant.
pub(crate) fn essence(name: &str) -> String {
    let is_invisible =
        |c| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
    let name: String = name.chars().filter(|&c| !is_invisible(c)).nfc().collect();
    let name = name.trim_end_matches([';', ':', ',']);
    let quotes = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
    let inner =
        quotes.iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close));
    let name = inner.unwrap_or(name);
    let (whole, fraction) = name.split_once('.').unwrap_or((name, ""));
    if is_digits(whole) && fraction.bytes().all(|digit| digit == b'0') {
        format!("0{}", whole.trim_start_matches('0'))
    } else if name.len() > 1 && name.contains(char::is_alphabetic) {
        name.to_lowercase().replace(char::is_whitespace, "")
    } else {
        // `a` and `A` are a mathematician's two vertices.
        name.to_owned()
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A text with ASCII for the full-width brackets, signs and digits that East Asian keyboards give.
pub(crate) fn narrowed(text: &str) -> Cow<'_, str> {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    let narrow = |character| match character {
        '！'..='～' => char::from((u32::from(character) - FULL_WIDTH_OFFSET) as u8),
        '【' | '〔' => '[',
        '】' | '〕' => ']',
        '\u{3000}' => ' ',
        _ => character,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(narrow).collect() }
}

/// The names of the characters from U+00A0 to U+00FF, which GML borrows from HTML.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
    divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
const LONGEST_ENTITY: usize = 10;

/// The character that `&name;` stands for.
pub(crate) fn entity(name: &str) -> Option<char> {
    match name.as_bytes() {
        b"amp" => Some('&'),
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        [b'#', b'x' | b'X', ..] => char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?),
        [b'#', ..] => char::from_u32(name[1..].parse().ok()?),
        _ => LATIN_1.split(' ').zip('\u{A0}'..).find_map(|(known, c)| (known == name).then_some(c)),
    }
}

/// Replaces entities. An ampersand that begins none stays, as in `AT&T`.
pub(crate) fn unescape_entities(text: &str) -> Cow<'_, str> {
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for part in rest.split('&') {
        let known = part.split_once(';').filter(|(name, _)| name.len() <= LONGEST_ENTITY);
        let (character, rest) =
            known.and_then(|(name, rest)| Some((entity(name)?, rest))).unwrap_or(('&', part));
        plain.push(character);
        plain.push_str(rest);
    }
    plain.into()
}

/// Writes markup and control characters as entities, and all that `also` picks.
pub(crate) fn escape_entities(text: &str, also: fn(char) -> bool) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            c if c.is_control() || also(c) => write!(f, "&#{};", u32::from(c)),
            c => fmt::Write::write_char(f, c),
        })
    })
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let folded_a = folded(a);
    a == b || (!folded_a.is_empty() && folded_a == folded(b))
}

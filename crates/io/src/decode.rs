//! From bytes to text whose lines end in `\n`.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{ReadError, ReadErrorKind, ReadOptions, encoding::Encoding, text::shown};

/// How much of a file is searched for signs of its encoding.
const SNIFFED_BYTES: usize = 1024;

/// The text, and whether its encoding is a guess.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
) -> Result<(Cow<'a, str>, bool), ReadError> {
    let (text, guessed) = characters(bytes, options.encoding.as_deref())?;
    let text = tidy(text);
    if text.contains('\0') {
        let (what, way_out) = ("a binary file", "export its table of links as CSV");
        return Err(ReadErrorKind::ForeignFormat { what, way_out }.into());
    }
    if text.trim_start().is_empty() {
        return Err(ReadErrorKind::Empty.into());
    }
    Ok((text, guessed))
}

fn characters<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, bool), ReadErrorKind> {
    let failed = |name: &str| ReadErrorKind::Encoding { encoding: shown(name) };
    let strictly = |encoding: Encoding, name: &str, bytes| {
        encoding.decode(bytes).map(|text| (text, false)).ok_or_else(|| failed(name))
    };
    let unicode = |encoding, bytes| strictly(Encoding::Web(encoding), encoding.name(), bytes);
    let named = label.map(|label| Encoding::named(label).ok_or_else(|| failed(label)));
    let named = named.transpose()?;
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        return unicode(encoding, &bytes[mark..]);
    }
    if let Some((encoding, label)) = named.zip(label) {
        return strictly(encoding, label, bytes);
    }
    if let Some(encoding) = unmarked_utf16(bytes) {
        return unicode(encoding, bytes);
    }
    // Editors save as UTF-8 and leave the declaration alone, and other text is rarely valid UTF-8.
    unicode(UTF_8, bytes).or_else(|_| match declared_in_xml(bytes) {
        Some((encoding, label)) => strictly(encoding, &label, bytes),
        None => Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0, true)),
    })
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<(Cow<'_, str>, bool), ReadErrorKind> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&four| char::from_u32(unit(four))).collect();
    let text = text.filter(|_| rest.is_empty()).map(|text| (text.into(), false));
    text.ok_or_else(|| ReadErrorKind::Encoding { encoding: "UTF-32".into() })
}

/// In UTF-16, every ASCII character has a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(SNIFFED_BYTES)].as_chunks::<2>();
    let often_zero = |side: usize| {
        let ascii = units.iter().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count();
        ascii > 1 && ascii * 4 > units.len()
    };
    often_zero(1).then_some(UTF_16LE).or_else(|| often_zero(0).then_some(UTF_16BE))
}

fn declared_in_xml(bytes: &[u8]) -> Option<(Encoding, String)> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SNIFFED_BYTES)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // Unicode has been ruled out by now.
    Some((Encoding::named(label).filter(|encoding| !encoding.is_unicode())?, label.to_owned()))
}

/// Drops the padding and end mark of old editors and the byte-order marks of joined files,
/// and makes all line ends alike.
fn tidy(text: Cow<'_, str>) -> Cow<'_, str> {
    const PADDING: [char; 2] = ['\0', '\x1A'];
    const MARK: char = '\u{FEFF}';
    if !(text.contains('\r') || text.contains(MARK) || text.ends_with(PADDING)) {
        return text;
    }
    let mut tidy = String::with_capacity(text.len());
    for line in text.trim_end_matches(PADDING).split('\n') {
        for part in line.trim_end_matches('\r').split('\r') {
            tidy.push_str(part.trim_start_matches(MARK));
            tidy.push('\n');
        }
    }
    tidy.pop();
    tidy.into()
}

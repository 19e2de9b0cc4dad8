//! Telling a table's delimiter and decimal mark from its first rows.

use super::{
    header::{self, sample},
    rows::{Row, SPACE},
};
use crate::{
    Decimal, Format, LengthUnit, ReadError, ReadErrorKind, ReadOptions,
    number::{Mark, evident_decimal, is_numeric, is_value, split_measure},
    unit::Unit,
};

const DELIMITERS: [u8; 4] = *b"\t;,|";
/// How much of a text is searched for delimiters.
const SNIFFED_BYTES: usize = 1 << 16;

/// The delimiter that Excel's first line `sep=;` announces, and the text from that line's end.
pub(super) fn announced(text: &str) -> (Option<u8>, &str) {
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => (Some(*delimiter), &text[5..]),
        _ => (None, text),
    }
}

/// The delimiters that occur early in `text`.
pub(super) fn candidates(text: &str) -> impl Iterator<Item = u8> {
    let start = &text.as_bytes()[..text.len().min(SNIFFED_BYTES)];
    DELIMITERS.into_iter().filter(|delimiter| start.contains(delimiter))
}

/// The delimiter under which the text has a header or, failing that, most looks like edges.
pub(super) fn delimiter(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<u8, ReadError> {
    match options.format {
        Some(Format::EdgeList) => return Ok(SPACE),
        Some(Format::Tsv) => return Ok(b'\t'),
        _ if candidates(text).next().is_none() => return Ok(SPACE),
        _ => {}
    }
    let start = &text[..text.floor_char_boundary(SNIFFED_BYTES)];
    let read = |delimiter| Reading::new(delimiter, &sample(start, delimiter, options), options);
    let words = read(SPACE);
    // The earliest of equals wins, so that semicolons beat decimal commas.
    let best = candidates(text).map(read).min_by_key(|cells| std::cmp::Reverse(cells.rank()));
    let Some(cells) = best else { return Ok(SPACE) };
    let is_list = format == Format::EdgeList;
    let wins = match (cells.header_line, words.header_line) {
        // Words in a title can pass for a header, but those of a comment are held to more.
        (Some(line), Some(other)) => line <= other || !start.starts_with('#'),
        (Some(_), None) => true,
        (None, Some(_)) => false,
        (None, None) if cells.has_dictionaries => true,
        (None, None) if !(is_list && words.all_fit) => cells.rank() >= words.rank(),
        (None, None) if !cells.all_fit || cells.score < words.score => false,
        (None, None) if cells.delimiter == b'\t' && cells.size == words.size => false,
        (None, None) if is_spaced(start, cells.delimiter) => true,
        (None, None) => {
            let delimiter = char::from(cells.delimiter);
            return Err(ReadErrorKind::AmbiguousDelimiter { delimiter }.into());
        }
    };
    Ok(if wins { cells.delimiter } else { SPACE })
}

/// Whether a space follows the delimiter, as in `a, b`.
fn is_spaced(text: &str, delimiter: u8) -> bool {
    text.as_bytes().windows(2).any(|pair| pair == [delimiter, SPACE])
}

/// How well a delimiter fits.
struct Reading {
    delimiter: u8,
    header_line: Option<usize>,
    /// Every row is two names, with or without a value.
    all_fit: bool,
    has_dictionaries: bool,
    score: usize,
    /// The number of cells.
    size: usize,
}

impl Reading {
    fn new(delimiter: u8, sample: &[Row<'_>], options: &ReadOptions) -> Self {
        let rows = sample.iter().filter(|row| !row.commented);
        let scores = rows.clone().map(score);
        // A comment may be punctuated otherwise than the rows, which have the last word.
        let header = header::named(sample, options).filter(|header| {
            let row = header.row;
            let mut below = rows.clone().filter(|other| other.line > row.line).peekable();
            let divides = below.peek().is_none() || below.any(|other| other.cells.len() > 1);
            if row.commented {
                delimiter == SPACE && divides
            } else {
                divides || !row.cell(0).starts_with('#')
            }
        });
        Self {
            delimiter,
            header_line: header.map(|header| header.row.line),
            has_dictionaries: rows.clone().any(|row| row.dictionary.is_some()),
            all_fit: scores.clone().all(|score| score >= FITS),
            score: scores.sum(),
            size: rows.map(|row| row.cells.len()).sum(),
        }
    }

    fn rank(&self) -> impl Ord + use<> {
        (self.header_line.map(std::cmp::Reverse), self.score)
    }
}

const FITS: usize = 2;

fn score(row: &Row<'_>) -> usize {
    let has_ends = !row.cell(0).is_empty() && !row.cell(1).is_empty();
    match row.cells.len() {
        _ if !has_ends => 0,
        2 if row.dictionary.is_some() => 2 * FITS,
        2 => FITS,
        // A whole number may be the end of a name, as in `Router 1`.
        3 if row.cell(2).bytes().all(|byte| byte.is_ascii_digit()) => FITS,
        3 if is_value(row.cell(2)) => 2 * FITS,
        _ => 1,
    }
}

/// The decimal mark that the sampled numbers show, if they agree on one.
pub(super) fn mark(sample: &[Row<'_>], delimiter: u8, names: &[usize]) -> Mark {
    let cells = sample.iter().flat_map(Row::filled).filter(|(column, _)| !names.contains(column));
    let is_measure = |(_, unit): &(&str, &str)| {
        LengthUnit::named(unit).is_some() || Unit::of_rate(unit).hours().is_some()
    };
    let marks: Vec<_> = cells
        .map(|(_, cell)| split_measure(cell).filter(is_measure).map_or(cell, |(number, _)| number))
        .filter(|number| is_numeric(number))
        .filter_map(evident_decimal)
        .collect();
    match (marks.contains(&Decimal::Point), marks.contains(&Decimal::Comma)) {
        (true, false) => Mark::Known(Decimal::Point),
        (false, true) => Mark::Known(Decimal::Comma),
        (false, false) if delimiter != b';' => Mark::LikelyPoint,
        _ => Mark::Unknown,
    }
}

//! Splitting text into rows of cells.

use std::{borrow::Cow, io::Cursor, iter::Zip, ops::RangeFrom};

use super::quoting;
use crate::text::{Lines, shown};

/// The delimiter that stands for any run of white space.
pub(super) const SPACE: u8 = b' ';

/// Trimmed cells, the last of which is not blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub(crate) cells: Vec<Cow<'a, str>>,
    /// What follows the cells in one of NetworkX's edge lists.
    pub(crate) dictionary: Option<&'a str>,
    pub(super) line: usize,
    /// The row is a comment, which can only serve as a header.
    pub(super) commented: bool,
    /// A quotation mark opens a cell, and no other closes it.
    pub(super) unclosed: bool,
}

impl Row<'_> {
    pub(super) fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.cells.iter().map(|cell| &**cell).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    pub(super) fn shown(&self) -> String {
        shown(&self.cells.join(" "))
    }
}

/// The rows of a text that are not blank.
pub(super) enum Rows<'a> {
    Words(Zip<RangeFrom<usize>, std::str::Lines<'a>>),
    Cells(Box<Cells<'a>>),
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, delimiter: u8) -> Self {
        if delimiter == SPACE {
            return Self::Words((1..).zip(text.lines()));
        }
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .quote(quoting::quote(text, delimiter))
            .has_headers(false)
            .flexible(true)
            .from_reader(Cursor::new(text));
        let (record, lines) = (csv::ByteRecord::new(), Lines::new(text));
        let first = text.lines().find(|line| !line.is_empty() && !line.starts_with('#'));
        let has_dictionaries = first.is_some_and(|line| dictionary(line, delimiter).is_some());
        Self::Cells(Box::new(Cells {
            text,
            delimiter,
            has_dictionaries,
            width: 0,
            reader,
            record,
            lines,
        }))
    }

    /// Reads the next row into `row`, whose memory is reused. Returns whether there was one.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> bool {
        loop {
            row.cells.clear();
            row.dictionary = None;
            match self {
                Self::Words(lines) => {
                    let Some((number, line)) = lines.next() else { return false };
                    (row.line, row.commented) = (number, is_comment(line));
                    split_words(line.trim_start().trim_start_matches(['#', '%']), row);
                }
                Self::Cells(cells) => {
                    if !cells.read(row) {
                        return false;
                    }
                }
            }
            while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !row.cells.is_empty() {
                return true;
            }
        }
    }
}

pub(super) struct Cells<'a> {
    text: &'a str,
    delimiter: u8,
    /// The first row ends in a dictionary, so braces are not just the text of a cell.
    has_dictionaries: bool,
    /// The most cells of any row so far.
    width: usize,
    reader: csv::Reader<Cursor<&'a str>>,
    record: csv::ByteRecord,
    lines: Lines<'a>,
}

impl<'a> Cells<'a> {
    fn read(&mut self, row: &mut Row<'a>) -> bool {
        let rest = self.text.get(self.reader.position().byte() as usize..).unwrap_or("");
        let rest = rest.trim_start_matches('\n');
        let (line, below) = rest.split_once('\n').unwrap_or((rest, ""));
        row.line = self.lines.of(rest);
        row.commented = self.is_comment(line);
        row.unclosed = false;
        if row.commented || quoting::has_bare_ditto(line, below, self.delimiter, self.width) {
            row.cells.extend(quoting::cells_of_line(line, self.delimiter).map(Cow::Owned));
            let mut next = csv::Position::new();
            next.set_byte((self.text.len() - below.len()) as u64);
            // A place in memory can always be sought.
            return self.reader.seek(next).is_ok();
        }
        // Bytes in memory, split with no rule on the number of cells, cannot give an error.
        if !self.reader.read_byte_record(&mut self.record).unwrap_or(false) {
            return false;
        }
        let end = self.reader.position().byte() as usize;
        let raw = self.text.get(self.text.len() - rest.len()..end).unwrap_or("");
        self.width = self.width.max(self.record.len());
        row.unclosed = self.record.as_slice().contains(&b'\n') && !self.is_well_quoted(raw);
        row.cells.extend(self.record.iter().map(|cell| tidy(&String::from_utf8_lossy(cell))));
        if self.has_dictionaries {
            row.dictionary = dictionary(raw, self.delimiter);
            row.cells.truncate(if row.dictionary.is_some() { 2 } else { usize::MAX });
        }
        row.commented = raw.starts_with('#') && row.filled().count() == 1;
        true
    }

    /// Whether a line is plainly a comment. `#` may also head a column, or begin a name.
    fn is_comment(&self, line: &str) -> bool {
        let is_above_table = self.width == 0;
        let marks = ["#", "%", "//"].into_iter().take(if is_above_table { 3 } else { 1 });
        marks.filter_map(|mark| line.strip_prefix(mark)).any(|rest| {
            let first = rest.split(char::from(self.delimiter)).next().unwrap_or(rest);
            first.starts_with('#') || (first.starts_with(' ') && !first.trim().is_empty())
        })
    }

    /// Whether quotation marks pair up, and close only where a cell ends. Otherwise a stray one
    /// has swallowed the rows that follow it.
    fn is_well_quoted(&self, raw: &str) -> bool {
        let mut outside = raw.split('"').step_by(2).skip(1);
        let ends_cell = |after: &str| {
            after
                .trim_start_matches(' ')
                .bytes()
                .next()
                .is_none_or(|b| [self.delimiter, b'\n'].contains(&b))
        };
        raw.matches('"').count().is_multiple_of(2) && outside.all(ends_cell)
    }
}

/// The dictionary that NetworkX writes after two names, with no regard for delimiters inside it.
fn dictionary(line: &str, delimiter: u8) -> Option<&str> {
    let rest = line.splitn(3, char::from(delimiter)).nth(2)?.trim();
    (rest == "{}" || rest.starts_with("{'")).then_some(rest)
}

fn tidy(cell: &str) -> Cow<'static, str> {
    let trimmed = cell.trim();
    // In `a, "b"` the space hides the quotation marks from the CSV reader.
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed).to_owned().into()
}

/// Whether a line holds no data. KONECT's lists comment with `%`.
fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '%'])
}

/// Splits a line into `row`. A `#` begins a comment only at the start of a word.
fn split_words<'a>(line: &'a str, row: &mut Row<'a>) {
    let mut rest = line.trim();
    while !rest.is_empty() && !rest.starts_with('#') {
        if rest.starts_with('{') && row.cells.len() >= 2 {
            row.dictionary = Some(rest);
            return;
        }
        let (word, after) = quoted(rest)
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

/// Splits after a word in double or single quotes. Two ditto marks do not quote what is between them.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let is_padded =
        |word: &str| word.starts_with(char::is_whitespace) && word.ends_with(char::is_whitespace);
    text[1..].split_once(quote).filter(|(word, _)| !is_padded(word))
}

/// Splits after a tuple such as `(0, 1)`, by which NetworkX names the vertices of a grid.
pub(crate) fn tuple(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.strip_prefix('(')?.find(')')? + 2))
}

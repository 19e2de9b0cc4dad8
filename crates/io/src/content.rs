//! The text that unpacked bytes hold: their characters, or the cells of a workbook's sheet.

use std::borrow::Cow;

use memchr::memmem;

use crate::{
    Format, Note, ReadError, ReadErrorKind, ReadOptions, columns::Owner, decode::decode, foreign,
};

#[derive(Default)]
pub(crate) struct Content<'a> {
    pub(crate) text: Cow<'a, str>,
    /// The text has a line for each row of a sheet.
    pub(crate) is_sheet: bool,
    notes: Vec<Note>,
}

impl<'a> Content<'a> {
    /// Of a workbook, the sheet that is `wanted` is taken, or else that with the table of `owner`.
    /// With no owner, that is the network.
    pub(crate) fn new(
        bytes: &'a [u8],
        owner: Option<Owner>,
        wanted: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        if is_workbook(bytes) {
            let (text, notes) = sheet(bytes, owner, wanted, options)?;
            return Ok(Self { text: text.into(), is_sheet: true, notes });
        }
        foreign::check_bytes(bytes)?;
        if owner.is_none() && options.format == Some(Format::Xlsx) {
            let problem = "is not a workbook: name another format, or none".into();
            return Err(ReadErrorKind::Syntax { problem }.into());
        }
        let (text, guessed) = decode(bytes, options)?;
        let notes = Vec::from_iter(guessed.then_some(Note::GuessedEncoding));
        Ok(Self { text, is_sheet: false, notes })
    }

    /// What was assumed so far, for a text in this format.
    pub(crate) fn notes(&self, format: Format) -> impl Iterator<Item = Note> {
        // The ISO 8859-1 that GML prescribes is a part of Windows-1252.
        self.notes.iter().filter(move |_| format != Format::Gml).cloned()
    }

    /// A sheet has no delimiter that could be to blame for a row.
    pub(crate) fn reworded(&self, error: ReadError) -> ReadError {
        match (error.kind(), error.line()) {
            (ReadErrorKind::Row { problem }, Some(line)) if self.is_sheet => {
                ReadError::syntax(line, format!("{problem}: mend the row"))
            }
            _ => error,
        }
    }
}

/// A zip archive spells out the names of its parts.
fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") && memmem::find(bytes, b"workbook.xml").is_some()
}

#[cfg(feature = "xlsx")]
use crate::workbook::sheet;

#[cfg(not(feature = "xlsx"))]
fn sheet(
    _: &[u8],
    _: Option<Owner>,
    _: Option<&str>,
    _: &ReadOptions,
) -> Result<(String, Vec<Note>), ReadErrorKind> {
    Err(ReadErrorKind::ForeignFormat {
        what: "an Excel workbook",
        way_out: "save it as CSV, or build with the cargo feature `xlsx`",
    })
}

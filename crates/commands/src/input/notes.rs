//! Passing on what the reader says, with the flags that settle it.

use netrel::io::{Note, ReadError, ReadErrorKind, Setting};

use crate::{failure::Failure, output};

pub(crate) fn show_notes<'a>(notes: impl IntoIterator<Item = &'a Note>) {
    for note in notes {
        let flags = match note {
            Note::LinkStatusIgnored { closed: 1.., one_way: 1.., .. } => {
                " (--out-of-service keep or drop, and --one-way)"
            }
            Note::DoubtfulDirection { .. } | Note::ArrowlessEdges { .. } => {
                " (--directed or --undirected)"
            }
            _ => remedy(note.setting()),
        };
        show(note, format!("{note}{flags}"));
    }
}

pub(super) fn show(note: &Note, message: String) {
    if note.is_warning() { output::warning(message) } else { output::note(message) }
}

/// Whether --risk-q or candidates may yet settle a note, so that it is shown along with those.
pub(super) fn awaits_probabilities(note: &Note) -> bool {
    matches!(note, Note::RisksLeftOut { .. } | Note::UnusedRisk { .. })
}

/// The flag for a setting, to follow a message that it settles.
pub(super) fn remedy(setting: Option<Setting>) -> &'static str {
    match setting {
        Some(Setting::Encoding) => " (--encoding)",
        Some(Setting::Delimiter) => " (--delimiter)",
        Some(Setting::Decimal) => " (--decimal point or --decimal comma)",
        Some(Setting::Header) => " (--header yes or --header no)",
        Some(Setting::EndColumns) => " (--source-column and --target-column)",
        Some(Setting::EdgeColumn) => " (--p-column or --q-column)",
        Some(Setting::VertexColumn) => " (--vertex-p-column or --vertex-q-column)",
        Some(Setting::IgnoreColumn) => " (--ignore-column)",
        Some(Setting::Directed) => " (--undirected overrules it)",
        Some(Setting::MergePairs) => " (--merge-pairs)",
        Some(Setting::EndsByPosition) => " (--json-ends ids or --json-ends positions)",
        Some(Setting::MaxBytes) => " (--max-file-size)",
        Some(Setting::MaxComponents) => " (--max-components)",
        Some(Setting::LengthUnit) => " (--length-unit)",
        Some(Setting::OneWay) => " (--one-way)",
        Some(Setting::OutOfService) => " (--out-of-service keep or drop)",
        Some(Setting::Sheet) => " (--sheet, or --vertex-sheet for the vertices)",
        Some(Setting::RiskTable) => " (--risk-table or --risk-q)",
        _ => "",
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let message = format!("{error}{}", remedy(error.kind().setting()));
        if matches!(error.kind(), ReadErrorKind::Io(_)) {
            Self::File(message)
        } else {
            Self::Input(message)
        }
    }
}

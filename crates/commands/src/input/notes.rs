//! Passing on what the reader says, with the flags that settle it.

use std::path::Path;

use netrel::{
    EdgeId,
    io::{Loaded, Note, ReadError, ReadErrorKind, Setting},
};

use crate::{
    failure::{Failure, FailureKind},
    host::Session,
    message::{Message, say},
    output::count,
};

/// The most risks that get a warning of their own, as a table may serve a far larger network.
const LISTED_RISKS: usize = 3;

fn message(loaded: &Loaded, note: &Note) -> Message {
    Message::of_note(note, loaded.location(EdgeId::new(0)).file().unwrap_or(Path::new("input")))
}

pub(crate) fn show_notes<'a>(
    session: &Session<'_>,
    loaded: &Loaded,
    notes: impl Iterator<Item = &'a Note>,
) {
    for note in notes {
        let flags: &[&str] = match note {
            Note::LinkStatusIgnored { closed: 1.., one_way: 1.., .. } => {
                &["--out-of-service keep", "--out-of-service drop", "and", "--one-way"]
            }
            Note::DoubtfulDirection { .. } | Note::ArrowlessEdges { .. } => {
                &["--directed", "--undirected"]
            }
            _ => remedy(note.setting()),
        };
        session.notify(note.is_warning(), &message(loaded, note).settled_by(flags));
    }
}

/// Whether --risk-q or candidates may yet settle a note, so that it is not shown with the others.
pub(super) fn is_on_risks(note: &Note) -> bool {
    matches!(note, Note::RisksLeftOut { .. } | Note::UnusedRisk { .. })
}

pub(crate) fn show_unused_risks(session: &Session<'_>, loaded: &Loaded, offers: Option<&Loaded>) {
    let is_offered = |name| offers.is_some_and(|own| own.network().risk_named(name).is_some());
    let notes = loaded.notes().iter();
    let mut unused =
        notes.filter(|note| matches!(note, Note::UnusedRisk { name, .. } if !is_offered(name)));
    show_notes(session, loaded, unused.by_ref().take(LISTED_RISKS));
    if let others @ 1.. = unused.count() {
        session.warning(format!(
            "the table has {} that nothing names",
            count(others, "more risk", "more risks")
        ));
    }
}

/// Shows those `notes` that are news for candidates, each with the name of their file.
pub(crate) fn show_candidate_notes<'a>(
    session: &Session<'_>,
    offers: &Loaded,
    notes: impl Iterator<Item = &'a Note>,
) {
    let location = offers.location(EdgeId::new(0));
    let file = location.file().unwrap_or(Path::new("candidates")).display();
    for note in notes.filter(|note| !is_normal_for_candidates(note) && !is_on_risks(note)) {
        let text = say![format!("{file}: "), message(offers, note)];
        session.notify(note.is_warning(), &text.settled_by(shared_remedy(note.setting())));
    }
}

/// Candidates may repeat a pair and need not meet one another. Their names are checked against the
/// network's, their lengths may come from it, and their lifetimes and vertices are not used.
fn is_normal_for_candidates(note: &Note) -> bool {
    matches!(
        note,
        Note::BothDirections { .. }
            | Note::PossibleHeader { .. }
            | Note::SimilarNames { .. }
            | Note::OddName { .. }
            | Note::NoSuchKind { .. }
            | Note::OneWayLinks { links: 0, .. }
            | Note::LengthsFilled { .. }
            | Note::LifetimesLeftOut { .. }
            | Note::GuessedLifetimes { .. }
            | Note::VerticesWithoutProbability { .. }
    )
}

/// The flags for a setting, if it applies to candidates too.
pub(super) fn shared_remedy(setting: Option<Setting>) -> &'static [&'static str] {
    use Setting::{Decimal, Directed, Encoding, LengthUnit, MaxBytes, MaxComponents, OneWay};
    let shared = [Decimal, Directed, Encoding, LengthUnit, MaxBytes, MaxComponents, OneWay];
    remedy(setting.filter(|setting| shared.contains(setting)))
}

fn remedy(setting: Option<Setting>) -> &'static [&'static str] {
    match setting {
        Some(Setting::Encoding) => &["--encoding"],
        Some(Setting::Delimiter) => &["--delimiter"],
        Some(Setting::Decimal) => &["--decimal point", "--decimal comma"],
        Some(Setting::Header) => &["--header yes", "--header no"],
        Some(Setting::EndColumns) => &["--source-column", "and", "--target-column"],
        Some(Setting::EdgeColumn) => &["--p-column", "--q-column"],
        Some(Setting::VertexColumn) => &["--vertex-p-column", "--vertex-q-column"],
        Some(Setting::IgnoreColumn) => &["--ignore-column"],
        Some(Setting::Directed) => &["--undirected", "overrules it"],
        Some(Setting::MergePairs) => &["--merge-pairs"],
        Some(Setting::EndsByPosition) => &["--json-ends ids", "--json-ends positions"],
        Some(Setting::MaxBytes) => &["--max-file-size"],
        Some(Setting::MaxComponents) => &["--max-components"],
        Some(Setting::LengthUnit) => &["--length-unit"],
        Some(Setting::OneWay) => &["--one-way"],
        Some(Setting::OutOfService) => &["--out-of-service keep", "--out-of-service drop"],
        Some(Setting::Sheet) => &["--sheet", "--vertex-sheet"],
        Some(Setting::Column) => &["--column"],
        Some(Setting::RiskTable) => &["--risk-table", "--risk-q"],
        _ => &[],
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let is_io = matches!(error.kind(), ReadErrorKind::Io(_));
        let (kind, flags) = (
            if is_io { FailureKind::File } else { FailureKind::Input },
            remedy(error.kind().setting()),
        );
        Self { kind, message: say![error].settled_by(flags) }
    }
}

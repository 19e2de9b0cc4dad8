//! Which way an edge leads, and whether it is in service.

use super::{Record, truth};
use crate::{
    ReadError,
    columns::Role,
    direction::{Arrows, word_for_directed},
    text::folded,
};

/// The words for a link that is in service, and for one that is not. `cv` is a check valve.
const IN_SERVICE: &str =
    "on up in inservice active enabled operational operating energized energised existing cv";
const OUT_OF_SERVICE: &str = "off down out outofservice inactive disabled deenergized deenergised \
    abandoned retired decommissioned planned planning proposed";
/// What conducts when it is closed, where a pipe or a valve conducts when it is open.
const SWITCHES: [&str; 5] = ["switch", "breaker", "recloser", "disconnector", "fuse"];

impl<'r> Record<'r> {
    /// Whether the edge says that it is directed, or that it is not.
    pub(crate) fn directed(&self) -> Result<Option<bool>, ReadError> {
        let Some(field) = self.get(Role::Directed) else {
            return Ok(self.get(Role::Type).and_then(|field| word_for_directed(&field.text)));
        };
        let directed = truth(&field.text).or_else(|| word_for_directed(&field.text));
        directed.map(Some).ok_or_else(|| self.invalid(field, "true or false"))
    }

    /// The type of a directed edge, if it is in another language than English.
    pub(crate) fn translated_type(&self) -> Option<&'r str> {
        let word = self.get(Role::Type)?.text.trim();
        (!word.eq_ignore_ascii_case("directed") && word_for_directed(word)?).then_some(word)
    }

    /// What a column such as `oneway` says. OpenStreetMap writes `-1` for against the drawing.
    pub(crate) fn arrows(&self) -> Result<Option<Arrows>, ReadError> {
        let Some(field) = self.get(Role::OneWay) else { return Ok(None) };
        let directed = truth(&field.text).or_else(|| word_for_directed(&field.text));
        Ok(Some(match (directed, &*folded(&field.text)) {
            _ if matches!(field.text.trim(), "-1" | "-1.0") => Arrows::Back,
            (Some(true), _) | (_, "forward" | "oneway" | "ft") => Arrows::Forward,
            (Some(false), _) | (_, "both" | "twoway" | "bidirectional") => Arrows::TwoWay,
            (_, "back" | "backward" | "reverse" | "tf") => Arrows::Back,
            _ => return Err(self.invalid(field, "yes, no or reverse")),
        }))
    }

    /// Whether no column says that the edge is out of service.
    pub(crate) fn in_service(&self) -> Result<bool, ReadError> {
        let kind = self.kind().map(folded).unwrap_or_default();
        let conducts_closed = SWITCHES.iter().any(|switch| kind.contains(switch));
        self.filled().try_fold(true, |in_service, field| {
            let (says, expected) = match self.column(field).role {
                Role::InService => (
                    status(&field.text, conducts_closed),
                    "a status such as 1, 0, open, closed or out of service",
                ),
                Role::OutOfService => (truth(&field.text).map(|out| !out), "true or false"),
                Role::Closed => {
                    (truth(&field.text).map(|closed| closed == conducts_closed), "true or false")
                }
                _ => return Ok(in_service),
            };
            Ok(says.ok_or_else(|| self.invalid(field, expected))? && in_service)
        })
    }
}

fn status(text: &str, conducts_closed: bool) -> Option<bool> {
    let word = folded(text);
    let is_among = |words: &str| words.split(' ').any(|known| known == word);
    match &*word {
        "open" => Some(!conducts_closed),
        "closed" => Some(conducts_closed),
        _ if is_among(IN_SERVICE) => Some(true),
        _ if is_among(OUT_OF_SERVICE) => Some(false),
        _ => truth(text),
    }
}

//! Which way an edge leads, and whether it is in service.

use netrel_graph::Device;

use super::{Record, truth};
use crate::{
    ReadError,
    columns::{Field, Role},
    direction::{Arrows, word_for_directed},
    text::folded,
};

/// The words for a link that is in service, and for one that is not. `cv` is a check valve.
const IN_SERVICE: &str =
    "on up in inservice active enabled operational operating energized energised existing cv";
const OUT_OF_SERVICE: &str = "off down out outofservice inactive disabled deenergized deenergised \
    abandoned retired decommissioned planned planning proposed";
const STATUS: &str = "a status such as 1, 0, open, closed or out of service";
/// Parts of a longer kind, such as `11 kV breaker`, that show it to be a switch.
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

    /// Whether no column says that the edge is out of service. For a tie, being open is no sign.
    pub(crate) fn in_service(&self, is_tie: bool) -> Result<bool, ReadError> {
        let conducts_closed = self.kind().is_some_and(is_switch);
        let mut fields = self.filled().filter(|field| !is_tie || self.is_closed(field).is_none());
        fields.try_fold(true, |in_service, field| {
            let (says, expected) = match self.column(field).role {
                Role::InService => (status(&field.text, conducts_closed), STATUS),
                Role::OutOfService => (truth(&field.text).map(|out| !out), "true or false"),
                Role::Closed => {
                    (truth(&field.text).map(|closed| closed == conducts_closed), "true or false")
                }
                _ => return Ok(in_service),
            };
            Ok(says.ok_or_else(|| self.invalid(field, expected))? && in_service)
        })
    }

    /// A switch that stands open is a tie, and a tie that stands closed is a disconnector.
    pub(crate) fn as_it_stands(&self, device: Device) -> Result<Device, ReadError> {
        let mut fields = self.having([Role::InService, Role::Closed]);
        fields.try_fold(device, |so_far, field| match self.is_closed(field) {
            _ if device == Device::Valve => Ok(device),
            Some(false) => Ok(Device::Tie),
            Some(true) if device == Device::Tie => Ok(Device::Disconnector),
            _ => {
                status(&field.text, true).map(|_| so_far).ok_or_else(|| self.invalid(field, STATUS))
            }
        })
    }

    /// Whether a field says that a switch is closed, or that it is open.
    fn is_closed(&self, field: &Field<'_>) -> Option<bool> {
        let column = self.column(field);
        let is_position = column.role == Role::Closed || folded(&column.name).ends_with("status");
        let word =
            [Role::InService, Role::Closed].contains(&column.role).then(|| folded(&field.text))?;
        position(&word).or_else(|| truth(&field.text).filter(|_| is_position))
    }
}

/// Whether a kind conducts when it is closed, where a pipe or a valve conducts when it is open.
fn is_switch(kind: &str) -> bool {
    let word = folded(kind);
    SWITCHES.iter().any(|switch| word.contains(switch))
        || kind.parse().is_ok_and(|device: Device| device != Device::Valve)
}

/// Whether a folded word means closed, or open.
fn position(word: &str) -> Option<bool> {
    match word {
        "closed" | "normallyclosed" | "nc" => Some(true),
        "open" | "normallyopen" | "nop" => Some(false),
        _ => None,
    }
}

fn status(text: &str, conducts_closed: bool) -> Option<bool> {
    let word = folded(text);
    let is_among = |words: &str| words.split(' ').any(|known| known == word);
    match position(&word) {
        Some(is_closed) => Some(is_closed == conducts_closed),
        None if is_among(IN_SERVICE) => Some(true),
        None if is_among(OUT_OF_SERVICE) => Some(false),
        None => truth(text),
    }
}

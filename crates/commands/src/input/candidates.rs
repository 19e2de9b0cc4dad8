//! Reading the links that could be added to a network.

use std::path::Path;

use netrel::{
    EdgeId, Network, VertexId,
    io::{LengthUnit, Loaded, Note, ReadOptions, Setting, Topic},
};

use super::{
    ReadFlags,
    notes::{awaits_probabilities, remedy, show},
};
use crate::{
    failure::{Failure, Result},
    host::host,
};

impl ReadFlags {
    /// Reads links between the vertices of `network`. The flags that describe the layout of the
    /// network's own file do not apply.
    pub(crate) fn load_candidates(&self, file: &Path, network: &Network) -> Result<Loaded> {
        // A candidate is not in service yet, and may well be marked so.
        let options = self.with_conventions(ReadOptions::new()).keep_out_of_service(true);
        let mut offers = host().read(file, options).map_err(|error| {
            Failure::input(format!("{error}{}", shared_remedy(error.kind().setting())))
        })?;
        show_candidate_notes(&offers, offers.notes().iter().chain(offers.notes_on(Topic::Costs)));
        let sites = find_ends(&offers, network)?;
        let unit = self.length_unit.map_or(LengthUnit::Kilometre, Into::into);
        let default_km = self.edge_length.map(|length| unit.to_km(length));
        let links = offers.network_mut();
        for id in (0..links.edge_count()).map(EdgeId::new) {
            let [a, b] = [links[id].source(), links[id].target()];
            let km = (links[id].length_km())
                .or_else(|| network.great_circle_km(sites[a.index()], sites[b.index()]))
                .or_else(|| links.great_circle_km(a, b))
                .or(default_km);
            km.map_or(Ok(()), |km| links.set_length_km(id, km))?;
        }
        Ok(offers)
    }
}

/// The vertex of `network` that each vertex of the candidates stands for.
fn find_ends(offers: &Loaded, network: &Network) -> Result<Vec<VertexId>> {
    let vertices = offers.network().vertices();
    network.find_all(vertices.clone().map(|(_, vertex)| vertex.name())).map_err(|error| {
        let mut vertices = vertices;
        let unknown = vertices.find(|(_, vertex)| network.find(vertex.name()).is_err());
        let place = unknown.map(|(id, _)| format!("{}: ", offers.location(id)));
        Failure::input(format!("{}{error}", place.unwrap_or_default()))
    })
}

/// Shows those `notes` that are news for candidates, each with the name of their file.
pub(crate) fn show_candidate_notes<'a>(offers: &Loaded, notes: impl Iterator<Item = &'a Note>) {
    let location = offers.location(VertexId::new(0));
    let file = location.file().unwrap_or(Path::new("candidates")).display();
    for note in notes.filter(|note| !is_normal(note) && !awaits_probabilities(note)) {
        show(note, format!("{file}: {note}{}", shared_remedy(note.setting())));
    }
}

/// Candidates may repeat a pair and need not meet one another. Their names are checked against the
/// network's, their lengths may come from it, and their lifetimes and vertices are not used.
fn is_normal(note: &Note) -> bool {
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

/// The flag for a setting, if it applies to candidates too.
fn shared_remedy(setting: Option<Setting>) -> &'static str {
    use Setting::{Decimal, Directed, Encoding, LengthUnit, MaxBytes, MaxComponents, OneWay};
    let shared = [Decimal, Directed, Encoding, LengthUnit, MaxBytes, MaxComponents, OneWay];
    remedy(setting.filter(|setting| shared.contains(setting)))
}

//! What follows from the lengths, rates and demands of the whole file.

use netrel_graph::{Component, Edge, EdgeId, Network, Rates, VertexId};

use super::Builder;
use crate::{LengthUnit, Note, ReadError, ReadErrorKind, Topic, unit::Unit};

impl Builder<'_> {
    /// The demands that a format works out for itself, or none if they are faulty and not needed.
    pub(crate) fn demands<T: Default>(
        &mut self,
        all: Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let reader = &mut self.vertex_reader;
        if reader.columns.find("demand")?.is_none() {
            return Ok(T::default());
        }
        reader.findings.tolerate("demands", all, self.options.require_demands)
    }

    /// Whether some edge has both a rate per km and a length.
    pub(super) fn is_rated_by_length(&self) -> bool {
        self.edge_assets
            .iter()
            .any(|asset| asset.failures_per_km_year.and(asset.length_km).is_some())
    }

    pub(super) fn settle_assets(&mut self, edge_lines: &[usize]) -> Result<(), ReadError> {
        let on_lengths = self.settle_lengths()?;
        if self.derive_probabilities() {
            self.notes.extend(on_lengths);
        } else {
            self.topical_notes.extend(on_lengths.into_iter().map(|note| (Topic::Lengths, note)));
        }
        self.note_overruled_rate(edge_lines);
        for reader in [&mut self.edge_reader, &mut self.vertex_reader] {
            self.notes.append(&mut reader.findings.faults);
            let Some(column) = reader.findings.unitless else { continue };
            let note = Note::MissingUnit { column: reader.columns.get(column).quoted() };
            if !reader.findings.lacks_only_unit {
                self.topical_notes.push((Topic::Rates, note));
            } else if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        let findings = &self.vertex_reader.findings;
        let has_demands = self.network.vertices().any(|(_, vertex)| vertex.demand().is_some());
        if let Some(unit) = findings.demand_unit.as_ref().filter(|_| has_demands) {
            self.network.set_demand_unit(unit);
        }
        if let vertices @ 1.. = findings.negative_demands {
            self.topical_notes.push((Topic::Demands, Note::NegativeDemands { vertices }));
        }
        Ok(())
    }

    /// Gives out the length in the options, and returns all that is assumed about lengths.
    fn settle_lengths(&mut self) -> Result<Vec<Note>, ReadError> {
        let (network, given) = (&mut self.network, self.options.length_unit);
        let to_km = |length| given.unwrap_or(LengthUnit::Kilometre).to_km(length);
        let default_km = self.options.edge_length.map(to_km);
        let (mut total_km, mut great_circles, mut defaults) = (0.0, 0, 0);
        for id in (0..network.edge_count()).map(EdgeId::new) {
            let edge = &network[id];
            if let Some(km) = edge.length_km() {
                total_km += km;
            } else if let Some(km) = network.great_circle_km(edge.source(), edge.target()) {
                total_km += km;
                great_circles += 1;
            } else if let Some(km) = default_km {
                network.set_length_km(id, km).map_err(ReadErrorKind::Network)?;
                total_km += km;
                defaults += 1;
            }
        }
        let reader = &self.edge_reader;
        let columns = reader.findings.length_columns.iter().map(|&id| reader.columns.get(id));
        let on_units = columns.filter_map(|column| match (column.unit, given) {
            (Unit::None, None) => Some(Note::LengthsInKm {
                column: column.quoted(),
                total_metres: (total_km * 1000.0).round() as u64,
            }),
            (Unit::Length(unit), Some(given)) if unit != given => {
                Some(Note::LengthUnitKept { column: column.quoted(), unit })
            }
            _ => None,
        });
        let filled = Note::LengthsFilled { great_circles, defaults };
        Ok(on_units.chain((great_circles + defaults > 0).then_some(filled)).collect())
    }

    /// Turns rates and repair times into probabilities, and returns whether that took lengths.
    fn derive_probabilities(&mut self) -> bool {
        // What is incomplete stays without a probability, for the caller's defaults to complete.
        let derive = |network: &mut Network, component: Component| {
            network.derive_probability(component, &Rates::new()) == Ok(true)
        };
        let (network, mut took_lengths) = (&mut self.network, false);
        let (mut of_edges, mut of_vertices) = (false, false);
        for edge in (0..network.edge_count()).map(EdgeId::new) {
            if derive(network, edge.into()) {
                of_edges = true;
                took_lengths |= network[edge].failures_per_km_year().is_some();
            }
        }
        for vertex in (0..network.vertex_count()).map(VertexId::new) {
            of_vertices |= derive(network, vertex.into());
        }
        if of_edges {
            self.edge_reader.credit_rates(took_lengths);
        }
        if of_vertices {
            self.vertex_reader.credit_rates(false);
        }
        took_lengths
    }

    fn note_overruled_rate(&mut self, edge_lines: &[usize]) {
        let is_complete = |edge: &Edge| match edge.failures_per_km_year() {
            Some(_) => edge.length_km().and(edge.repair_hours()).is_some(),
            None => edge.fixed_failures_per_year().and(edge.repair_hours()).is_some(),
        };
        let edges = (self.network.edges().zip(edge_lines))
            .filter(|((_, edge), _)| is_complete(edge) && edge.failures_per_year().is_none());
        let vertices =
            self.network.vertices().zip(&self.vertex_lines).filter(|((_, vertex), _)| {
                vertex.fixed_failures_per_year().and(vertex.repair_hours()).is_some()
                    && vertex.failures_per_year().is_none()
            });
        let line = edges.map(|(_, &line)| line).chain(vertices.map(|(_, &line)| line)).next();
        self.notes.extend(line.map(|line| Note::OverruledRate { line }));
    }
}

//! Demands between pairs of sites, as a file lists them.

use std::path::PathBuf;

use netrel_graph::{Network, NetworkError, VertexId};

use crate::{
    Note, ReadError, ReadErrorKind,
    number::{Mark, NumberError, is_numeric, magnitude},
    text::shown,
};

/// The traffic that [`read_traffic`](crate::read_traffic) found, with its sites still as names.
#[derive(Clone, Debug, Default)]
pub struct Traffic {
    /// Each demand's two names, its amount and its line.
    pub(crate) rows: Vec<([String; 2], f64, usize)>,
    pub(crate) unit: Option<String>,
    pub(crate) notes: Vec<Note>,
    pub(crate) file: Option<PathBuf>,
}

impl Traffic {
    pub(crate) fn add(
        &mut self,
        ends: [&str; 2],
        amount: &str,
        mark: Mark,
        line: usize,
    ) -> Result<(), ReadError> {
        match magnitude(amount, mark) {
            // Adding 0 leaves no -0.
            Ok(value) if value.is_finite() && value >= 0.0 && !amount.ends_with('%') => {
                self.rows.push((ends.map(str::to_owned), value + 0.0, line));
                Ok(())
            }
            Err(NumberError::Ambiguous) if is_numeric(amount) => {
                Err(ReadErrorKind::AmbiguousNumber { value: shown(amount) }.at(line))
            }
            _ => {
                let ([source, target], amount) = (ends.map(shown), shown(amount));
                Err(ReadError::syntax(
                    line,
                    format!(
                        "the demand from `{source}` to `{target}` is `{amount}`: give a number, 0 or more"
                    ),
                ))
            }
        }
    }

    /// Each demand's source, target and amount. A site goes by its name in the `network`, or else by its label.
    ///
    /// # Errors
    /// If a site is not in the network, or several vertices have its label.
    pub fn find(&self, network: &Network) -> Result<Vec<(VertexId, VertexId, f64)>, ReadError> {
        self.found_by(|names| network.find_all(names))
    }

    /// The same, but a label comes before a name that is spelt the same.
    ///
    /// # Errors
    /// As [`find`](Self::find).
    pub fn find_by_label(
        &self,
        network: &Network,
    ) -> Result<Vec<(VertexId, VertexId, f64)>, ReadError> {
        self.found_by(|names| network.find_all_by_label(names))
    }

    fn found_by(
        &self,
        find: impl Fn(&mut dyn Iterator<Item = &String>) -> Result<Vec<VertexId>, NetworkError>,
    ) -> Result<Vec<(VertexId, VertexId, f64)>, ReadError> {
        // The search stops at the first name that fails.
        let mut line = 0;
        let found = find(&mut self.rows.iter().inspect(|own| line = own.2).flat_map(|own| &own.0));
        let sites = found.map_err(|error| {
            ReadErrorKind::Network(error).at(line).in_file(self.file.as_deref())
        })?;
        Ok(sites
            .chunks_exact(2)
            .zip(&self.rows)
            .map(|(ends, own)| (ends[0], ends[1], own.1))
            .collect())
    }

    /// The unit in a heading such as `demand (Gbit/s)`.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// What was assumed. A program should show these to its user.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

//! What a person calls a vertex or an edge, and finding a vertex by that.

use std::cell::LazyCell;

use crate::{Cause, Component, Edge, Network, NetworkError, Vertex, VertexId};

/// Edit distance is quadratic, and this many characters tell names apart.
const COMPARED_CHARACTERS: usize = 48;
/// Labels that programs write where there is none.
const PLACEHOLDERS: [&str; 6] = ["", "?", "None", "null", "NaN", "nan"];

fn telling(label: Option<&str>) -> Option<&str> {
    label.map(str::trim).filter(|label| !PLACEHOLDERS.contains(label))
}

impl Vertex {
    /// The shortest name for people: its label, unless it has none or a placeholder such as
    /// `None`, and otherwise its id.
    pub fn short_name(&self) -> &str {
        telling(self.label()).unwrap_or(self.name())
    }
}

impl Edge {
    /// Its own id and its label, as far as it has them: `P-17 (High Street)`.
    pub fn title(&self) -> Option<String> {
        match (telling(self.name()), telling(self.label())) {
            (Some(name), Some(label)) if name != label => Some(format!("{name} ({label})")),
            (name, label) => name.or(label).map(str::to_owned),
        }
    }
}

impl Network {
    /// The vertex with this name or, failing that, this label.
    ///
    /// # Errors
    /// If several vertices carry the label, listing them; or if none does, suggesting the nearest.
    pub fn find(&self, name: &str) -> Result<VertexId, NetworkError> {
        self.vertex_named(name).map_or_else(
            || {
                let labelled = self.labels().filter(|&(label, _)| label == name.trim());
                self.only_one(name, &labelled.collect::<Vec<_>>())
            },
            Ok,
        )
    }

    fn labels(&self) -> impl Iterator<Item = (&str, VertexId)> {
        self.vertices().filter_map(|(id, vertex)| Some((vertex.label()?.trim(), id)))
    }

    /// The one vertex that is `labelled` with `name`.
    fn only_one(
        &self,
        name: &str,
        labelled: &[(&str, VertexId)],
    ) -> Result<VertexId, NetworkError> {
        match labelled {
            [(_, id)] => Ok(*id),
            [] => Err(NetworkError::UnknownVertex {
                name: name.to_owned(),
                nearest: self.nearest(name).map(str::to_owned),
            }),
            _ => Err(NetworkError::AmbiguousLabel {
                label: name.to_owned(),
                names: labelled.iter().map(|&(_, id)| self[id].name().to_owned()).collect(),
            }),
        }
    }

    /// The vertices that [`find`](Self::find) gives for each of `names`. It sorts the labels once,
    /// where `find` goes through them for every name.
    ///
    /// # Errors
    /// As `find`, for the first name that fails.
    pub fn find_all<S: AsRef<str>>(
        &self,
        names: impl IntoIterator<Item = S>,
    ) -> Result<Vec<VertexId>, NetworkError> {
        self.find_each(names, false)
    }

    /// As [`find_all`](Self::find_all), but a label comes before a name that is spelt the same.
    ///
    /// # Errors
    /// As that.
    pub fn find_all_by_label<S: AsRef<str>>(
        &self,
        labels: impl IntoIterator<Item = S>,
    ) -> Result<Vec<VertexId>, NetworkError> {
        self.find_each(labels, true)
    }

    fn find_each<S: AsRef<str>>(
        &self,
        names: impl IntoIterator<Item = S>,
        labels_first: bool,
    ) -> Result<Vec<VertexId>, NetworkError> {
        let by_label = LazyCell::new(|| {
            let mut labels: Vec<_> = self.labels().collect();
            labels.sort_unstable();
            labels
        });
        let labelled = |name: &str| {
            let later = &by_label[by_label.partition_point(|&(label, _)| label < name.trim())..];
            &later[..later.partition_point(|&(label, _)| label == name.trim())]
        };
        let find = |name: &str| match self.vertex_named(name) {
            Some(vertex) if !labels_first || labelled(name).is_empty() => Ok(vertex),
            _ => self.only_one(name, labelled(name)),
        };
        names.into_iter().map(|name| find(name.as_ref())).collect()
    }

    /// A component's name for people: `Oslo (3)` for a labelled vertex, since labels may repeat,
    /// and `Oslo (3) – Rome (8)` or `a → b` for an edge, after its own id and its label if it
    /// has them: `P-17 (High Street): a – b`. A risk is `risk High Street duct`.
    pub fn describe(&self, cause: impl Into<Cause>) -> String {
        let cause = cause.into();
        match cause {
            _ if self.check(cause).is_err() => cause.to_string(),
            Cause::Risk(id) => format!("risk {}", self[id].name()),
            Cause::Component(Component::Vertex(id)) => {
                let name = self[id].name();
                let label = telling(self[id].label()).filter(|&label| label != name);
                label.map_or_else(|| name.to_owned(), |label| format!("{label} ({name})"))
            }
            Cause::Component(Component::Edge(id)) => {
                let edge = &self[id];
                let title = edge.title().map(|title| title + ": ").unwrap_or_default();
                let [from, to] = [edge.source(), edge.target()].map(|end| self.describe(end));
                format!("{title}{from} {} {to}", if edge.is_directed() { '→' } else { '–' })
            }
        }
    }

    /// The first few of some vertices as [`describe`](Self::describe) calls them: `a, b and 7 more`.
    pub fn describe_all(&self, vertices: &[VertexId], most: usize) -> String {
        let names: Vec<_> = vertices.iter().take(most).map(|&own| self.describe(own)).collect();
        match vertices.len() - names.len() {
            _ if vertices.is_empty() => "none".to_owned(),
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        }
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        let folded = |text: &str| -> String {
            text.chars().take(COMPARED_CHARACTERS).flat_map(char::to_lowercase).collect()
        };
        let wanted = folded(name);
        self.vertices()
            .flat_map(|(_, vertex)| [Some(vertex.name()), vertex.label()])
            .flatten()
            .filter(|text| !text.is_empty())
            .map(|text| (strsim::normalized_levenshtein(&wanted, &folded(text)), text))
            .min_by(|a, b| b.0.total_cmp(&a.0))
            .map(|(_, text)| text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_come_before_labels_and_failures_show_the_way_out() -> Result<(), NetworkError> {
        let mut network = Network::from_edges([("0", "1"), ("2", "3")])?;
        for (index, label) in ["1", "Seattle", "BBN", "BBN"].into_iter().enumerate() {
            network.set_label(VertexId::new(index), label)?;
        }
        assert_eq!(network.find_all(["1", "Seattle"])?, [VertexId::new(1); 2]);
        assert_eq!(network.find_all_by_label(["1", "3"])?, [0, 3].map(VertexId::new));
        let message = |name| network.find(name).unwrap_err().to_string();
        assert!(message("BBN").ends_with("ids 2, 3"));
        assert!(message("seatle").ends_with("`Seattle`"));
        Ok(())
    }

    #[test]
    fn a_placeholder_is_no_label() -> Result<(), NetworkError> {
        let mut network = Network::from_edges([("7", "8")])?;
        network.set_label(VertexId::new(0), "None")?;
        network.set_label(VertexId::new(1), "Oslo")?;
        assert!(network.vertices().map(|(_, vertex)| vertex.short_name()).eq(["7", "Oslo"]));
        assert_eq!(network.describe(crate::EdgeId::new(0)), "7 – Oslo (8)");
        Ok(())
    }
}

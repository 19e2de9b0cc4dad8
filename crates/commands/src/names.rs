//! Finding the vertices that the command line names.

use netrel::{Network, NetworkError, VertexId, io::Traffic};

use crate::{
    failure::Result,
    host::Session,
    message::{Flag, say},
};

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct NameFlags {
    /// Names on the command line are labels, even where an id is spelt the same
    #[arg(long)]
    by_label: bool,
}

impl NameFlags {
    pub(crate) fn within<'a>(self, session: &'a Session<'a>, network: &'a Network) -> Names<'a> {
        Names { session, network, by_label: self.by_label }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) session: &'a Session<'a>,
    pub(crate) network: &'a Network,
    by_label: bool,
}

impl Names<'_> {
    /// The sites and amounts of some demands, with a warning if a name could mean another site.
    pub(crate) fn find_traffic(self, traffic: &Traffic) -> Result<Vec<(VertexId, VertexId, f64)>> {
        let by_label = traffic.find_by_label(self.network);
        if self.by_label {
            return Ok(by_label?);
        }
        let demands = traffic.find(self.network)?;
        if by_label.is_ok_and(|own| own != demands) {
            self.session.warning(say!["a site of the traffic is the id of one vertex and the label of another: the id was taken, so give ", Flag("--by-label"), " if you meant the label"]);
        }
        Ok(demands)
    }

    /// The vertex of each name, with a warning if one could mean another.
    pub(crate) fn find(self, names: &[String]) -> Result<Vec<VertexId>> {
        let Self { session, network, by_label } = self;
        if by_label {
            return Ok(network.find_all_by_label(names)?);
        }
        let vertices = network.find_all(names)?;
        let doubtful = match network.find_all_by_label(names) {
            Ok(others) => vertices
                .iter()
                .zip(others)
                .position(|(&vertex, other)| vertex != other)
                .map(|at| names[at].clone()),
            Err(NetworkError::AmbiguousLabel { label, .. }) => Some(label),
            Err(_) => None,
        };
        if let Some(name) = doubtful {
            let taken = network.describe(network.find(&name)?);
            session.warning(say![
                format!("`{name}` is the id of {taken} and also the label of another vertex: the id was taken, so give "),
                Flag("--by-label"),
                " if you meant the label",
            ]);
        }
        Ok(vertices)
    }
}

/// Keeps the first mention of each vertex.
pub(crate) fn drop_repeats(vertices: &mut Vec<VertexId>, network: &Network) {
    let mut seen = vec![false; network.vertex_count()];
    vertices.retain(|vertex| !std::mem::replace(&mut seen[vertex.index()], true));
}

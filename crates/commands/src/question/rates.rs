//! The flags that give failure rates and repair times in place of probabilities.

use netrel::{
    Component, Edge, Network, NetworkError, Rates,
    io::{Loaded, Topic},
};

use super::note_filled;
use crate::{
    failure::{Failure, Result},
    input::{parse_amount, show_notes},
    output::{self, count},
};

pub(super) const NO_REPAIR_TIME: &str = "a failure rate but no repair time, and so no probability: \
    give --edge-repair-time, or --edge-p in place of rates";
pub(super) const NO_LENGTH: &str = "a failure rate per km but no length, and so no probability: \
    name the column of lengths with --length-column, or give --edge-length for all such edges";

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Failure rates and repair, in place of probabilities")]
pub(super) struct RateFlags {
    /// How often an edge fails in a year, for edges with no probability or rate in the file
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = parse_amount,
          conflicts_with_all = ["edge_p", "edge_q"])]
    edge_failures_per_year: Option<f64>,

    /// What each km of its length adds to that
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = parse_amount,
          conflicts_with_all = ["edge_p", "edge_q"])]
    edge_failures_per_km_year: Option<f64>,

    /// The mean time to repair an edge that has none in the file, such as 90min, 24h or 3d
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = parse_hours)]
    edge_repair_time: Option<f64>,

    /// How often a vertex fails in a year, for vertices with no probability or rate in the file
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = parse_amount,
          conflicts_with_all = ["vertex_p", "vertex_q"])]
    vertex_failures_per_year: Option<f64>,

    /// The mean time to repair a vertex that has none in the file
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = parse_hours)]
    vertex_repair_time: Option<f64>,

    /// How long it takes to open a disconnector or close a tie that has no time in the file, such as 1h
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = parse_hours)]
    switching_time: Option<f64>,
}

/// A bare number is refused: `--time-limit` reads one as seconds, and a repair takes hours.
fn parse_hours(text: &str) -> std::result::Result<f64, &'static str> {
    let time = humantime::parse_duration(text);
    time.map(|time| time.as_secs_f64() / 3600.0)
        .map_err(|_| "give a time with its unit, such as 90min, 24h or 3d")
}

impl RateFlags {
    fn edge_rate(&self) -> Option<f64> {
        self.edge_failures_per_year.or(self.edge_failures_per_km_year)
    }

    pub(super) fn concern_edges(&self) -> bool {
        self.edge_rate().or(self.edge_repair_time).is_some()
    }

    pub(super) fn concern_vertices(&self) -> bool {
        self.vertex_failures_per_year.or(self.vertex_repair_time).is_some()
    }

    /// Whether the flags complete a rate per km for some edge.
    pub(super) fn use_lengths(&self, network: &Network) -> bool {
        let per_km = |edge: &Edge| {
            if has_rate(edge) {
                edge.failures_per_km_year()
            } else {
                self.edge_failures_per_km_year
            }
        };
        self.concern_edges() && open_edges(network).any(|edge| per_km(edge).is_some())
    }

    /// The flags without those for edges that `network` has no use for.
    pub(super) fn needed_by(mut self, network: &Network) -> Self {
        if open_edges(network).all(has_rate) {
            (self.edge_failures_per_year, self.edge_failures_per_km_year) = (None, None);
        }
        if open_edges(network).all(|edge| edge.repair_hours().is_some()) {
            self.edge_repair_time = None;
        }
        self.switching_time.take_if(|_| network.untimed_devices().next().is_none());
        self
    }

    /// Whether the flags will leave some edge of `network` without a probability, and no error.
    pub(super) fn leave_open(&self, network: &Network) -> bool {
        open_edges(network).any(|edge| !(has_rate(edge) && self.concern_edges()))
    }

    pub(super) fn of_edges(&self) -> Rates {
        rates(self.edge_failures_per_year, self.edge_failures_per_km_year, self.edge_repair_time)
    }

    /// Gives probabilities to the components whose rates and repair times the flags complete.
    pub(super) fn fill(&self, loaded: &mut Loaded) -> Result {
        if self.concern_edges() || self.concern_vertices() {
            show_notes(loaded.notes_on(Topic::Rates));
        }
        if self.concern_edges() {
            self.fill_edges(loaded)?;
        }
        if self.concern_vertices() {
            self.fill_vertices(loaded)?;
        }
        if self.fill_switching(loaded)? == Some(0) {
            output::note(
                "no disconnector or tie lacks a time, so --switching-time changes nothing",
            );
        }
        Ok(())
    }

    /// Returns how many devices took the flag's switching time, if it was given.
    pub(super) fn fill_switching(&self, loaded: &mut Loaded) -> Result<Option<usize>> {
        let network = loaded.network_mut();
        Ok(self.switching_time.map(|hours| network.fill_switching_hours(hours)).transpose()?)
    }

    fn fill_edges(&self, loaded: &mut Loaded) -> Result {
        let network = loaded.network();
        let uses_lengths = self.use_lengths(network);
        let unrated = open_edges(network).filter(|edge| !has_rate(edge)).count();
        let untimed = open_edges(network).filter(|edge| edge.repair_hours().is_none()).count();
        let lengthless = open_edges(network)
            .filter(|edge| !has_rate(edge) && edge.length_km() == Some(0.0))
            .count();

        let filled = loaded.network_mut().fill_edge_rates(&self.of_edges());
        let filled = filled.map_err(|error| locate(error, loaded))?;

        let total = loaded.network().edge_count();
        if uses_lengths {
            show_notes(loaded.notes_on(Topic::Lengths));
        }
        if self.edge_rate().is_some() {
            note_filled(
                unrated,
                total,
                "edges",
                "--edge-failures-per-year or --edge-failures-per-km-year",
            );
        }
        if self.edge_repair_time.is_some() {
            note_repair_time(untimed.min(filled), "edges", "--edge-repair-time");
        }
        if lengthless > 0 && self.edge_rate().is_some() && self.edge_failures_per_year.is_none() {
            output::note(format!(
                "a rate per km gives no failures to {} of length 0, such as a pump or a valve: \
                 add --edge-failures-per-year",
                count(lengthless, "edge", "edges"),
            ));
        }
        Ok(())
    }

    fn fill_vertices(&self, loaded: &mut Loaded) -> Result {
        let vertices = loaded.network().vertices().map(|(_, vertex)| vertex);
        let open = vertices.filter(|vertex| vertex.probability().is_none());
        let unrated = open.clone().filter(|vertex| vertex.failures_per_year().is_none()).count();
        let untimed = open.filter(|vertex| vertex.repair_hours().is_none()).count();

        let rates = rates(self.vertex_failures_per_year, None, self.vertex_repair_time);
        let filled = loaded.network_mut().fill_vertex_rates(&rates);
        let filled = filled.map_err(|error| locate(error, loaded))?;

        let total = loaded.network().vertex_count();
        if self.vertex_failures_per_year.is_some() {
            note_filled(unrated, total, "vertices", "--vertex-failures-per-year");
        } else if unrated == total {
            return Err(Failure::input(
                "no vertex has a failure rate to go with --vertex-repair-time: \
                 give --vertex-failures-per-year too, or leave it out",
            ));
        }
        if self.vertex_repair_time.is_some() {
            note_repair_time(untimed.min(filled), "vertices", "--vertex-repair-time");
        }
        Ok(())
    }
}

fn rates(per_year: Option<f64>, per_km_year: Option<f64>, repair_hours: Option<f64>) -> Rates {
    let rates = per_year.into_iter().fold(Rates::new(), Rates::failures_per_year);
    let rates = per_km_year.into_iter().fold(rates, Rates::failures_per_km_year);
    repair_hours.into_iter().fold(rates, Rates::repair_hours)
}

/// The edges that have no probability yet.
fn open_edges(network: &Network) -> impl Iterator<Item = &Edge> {
    network.edges().map(|(_, edge)| edge).filter(|edge| edge.probability().is_none())
}

pub(super) fn has_rate(edge: &Edge) -> bool {
    edge.fixed_failures_per_year().or(edge.failures_per_km_year()).is_some()
}

/// Says so if a repair time `reached` no component.
fn note_repair_time(reached: usize, components: &str, flag: &str) {
    if reached == 0 {
        output::note(format!("no {components} lack only a repair time, so {flag} changes nothing"));
    }
}

fn locate(error: NetworkError, loaded: &Loaded) -> Failure {
    match error {
        NetworkError::MissingLength { edge, .. } => lacking(loaded, edge.into(), NO_LENGTH),
        NetworkError::MissingRepairTime { component: edge @ Component::Edge(_), .. } => {
            lacking(loaded, edge, NO_REPAIR_TIME)
        }
        NetworkError::MissingRepairTime { component, .. } => lacking(
            loaded,
            component,
            "a failure rate but no repair time: give --vertex-repair-time",
        ),
        _ => error.into(),
    }
}

/// Says where a component is, and what it has or lacks.
pub(super) fn lacking(loaded: &Loaded, component: Component, lack: &str) -> Failure {
    let network = loaded.network();
    let subject = match component {
        Component::Vertex(vertex) => format!("the vertex `{}`", network[vertex].name()),
        Component::Edge(edge) => {
            let [from, to] =
                [network[edge].source(), network[edge].target()].map(|end| network[end].name());
            format!("the edge from `{from}` to `{to}`")
        }
    };
    Failure::input(format!("{}: {subject} has {lack}", loaded.location(component)))
}

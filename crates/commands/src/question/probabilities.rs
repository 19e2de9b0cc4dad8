//! The flags that make the library's [`Assumptions`].

use netrel::{
    AssumptionError, Assumptions, Network, NetworkError, Probability, Remark, VertexId,
    io::{Loaded, Topic},
};

use super::remarks::{locate, show_remarks};
use crate::{
    failure::Result,
    host::Session,
    input::{parse_amount, show_notes, show_unused_risks},
};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Probabilities")]
pub(crate) struct ProbabilityFlags {
    /// The chance that an edge works, for edges that have none in the file
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    edge_p: Option<Probability>,

    /// The chance that an edge fails, in place of --edge-p
    #[arg(long, value_name = "Q", allow_negative_numbers = true, conflicts_with = "edge_p", value_parser = failing)]
    edge_q: Option<Probability>,

    /// The chance that a vertex works, for vertices that have none in the file [default: 1]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    vertex_p: Option<Probability>,

    /// The chance that a vertex fails, in place of --vertex-p
    #[arg(long, value_name = "Q", allow_negative_numbers = true, conflicts_with = "vertex_p", value_parser = failing)]
    vertex_q: Option<Probability>,

    /// The chance that a shared risk has struck, for risks that have none in --risk-table
    #[arg(long, value_name = "Q", allow_negative_numbers = true, value_parser = failing)]
    risk_q: Option<Probability>,

    /// Terminals never fail by themselves, whatever the file and the flags say; their shared risks still count
    #[arg(long)]
    pub(crate) perfect_terminals: bool,

    #[command(flatten)]
    rates: RateFlags,
}

fn failing(text: &str) -> std::result::Result<Probability, NetworkError> {
    text.parse().map(Probability::complement)
}

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Failure rates and repair, in place of probabilities")]
struct RateFlags {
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

impl ProbabilityFlags {
    pub(crate) fn concern_vertices(&self) -> bool {
        self.vertex_p.or(self.vertex_q).is_some()
            || self.rates.vertex_failures_per_year.or(self.rates.vertex_repair_time).is_some()
    }

    pub(crate) fn assumptions(&self, terminals: &[VertexId]) -> Assumptions {
        let rates = &self.rates;
        Assumptions::new()
            .edge_probability(self.edge_p.or(self.edge_q))
            .vertex_probability(self.vertex_p.or(self.vertex_q))
            .risk_probability(self.risk_q)
            .edge_failures_per_year(rates.edge_failures_per_year)
            .edge_failures_per_km_year(rates.edge_failures_per_km_year)
            .edge_repair_hours(rates.edge_repair_time)
            .vertex_failures_per_year(rates.vertex_failures_per_year)
            .vertex_repair_hours(rates.vertex_repair_time)
            .switching_hours(rates.switching_time)
            .perfect(terminals.iter().copied().filter(|_| self.perfect_terminals))
    }

    pub(crate) fn switching_hours(&self) -> Option<f64> {
        self.rates.switching_time
    }

    /// Shows the reader's notes on lengths, unless applying the flags is going to.
    pub(crate) fn show_length_notes(&self, session: &Session<'_>, loaded: &Loaded) {
        let later: Vec<_> = self.assumptions(&[]).notes(loaded).collect();
        show_notes(
            session,
            loaded,
            loaded.notes_on(Topic::Lengths).filter(|own| !later.contains(own)),
        );
    }

    /// Applies the flags, and insists that every edge then has a probability.
    pub(crate) fn complete(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result {
        apply(session, &self.assumptions(terminals), loaded, Assumptions::apply)
    }

    /// Applies the flags, for a command that can do without probabilities.
    pub(crate) fn fill(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result {
        apply(session, &self.assumptions(terminals), loaded, Assumptions::apply_partly)
    }
}

/// Applies assumptions in some `way`, and passes on all that is said of that.
pub(crate) fn apply(
    session: &Session<'_>,
    assumptions: &Assumptions,
    loaded: &mut Loaded,
    way: fn(&Assumptions, &mut Network) -> std::result::Result<Vec<Remark>, AssumptionError>,
) -> Result {
    show_unused_risks(session, loaded, None);
    show_notes(session, loaded, assumptions.notes(loaded));
    let remarks = way(assumptions, loaded.network_mut());
    show_remarks(session, remarks.map_err(|error| locate(&error, loaded, None))?);
    Ok(())
}

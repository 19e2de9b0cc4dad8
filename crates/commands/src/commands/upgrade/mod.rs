//! `netrel upgrade`.

mod offers;
mod summary;

use netrel::{
    Assumptions, Connection, Limit, Network, Options, Report, Upgrade, UpgradeQuery, VertexId,
    io::Loaded,
};
use serde_json::{Value, json};

use super::{report, supply::assumptions};
use crate::{
    connection::ConnectionFlags,
    failure::{Failure, Result},
    files::Destination,
    host::Session,
    input::{show_candidate_notes, show_notes, show_unused_risks},
    limits::LimitFlags,
    message::{Flag, say},
    output::{layer::LayerFlags, sheet},
    question::{DemandFlags, ProbabilityFlags, Source, apply, locate, show_remarks},
    search::{AccuracyFlags, MethodFlag, tolerance_help, warn_of_choice_so_far},
};
use offers::OfferFlags;

#[rustfmt::skip]
const COLUMNS: [&str; 19] = [
    "source", "target", "candidate", "id", "cost", "gain", "after", "kind", "edge", "vertex", "device", "spent",
    "gain_low", "gain_high", "after_low", "after_high", "basis", "gain_interval_low", "gain_interval_high",
];

/// Where the money should go: new links, renewals, valves and switches, or sources
///
/// With terminals it lowers their unreliability. With --source alone, or a file's own sources, it
/// lowers the expected loss of supply. All kinds of candidate compete for one -k or one --budget.
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("each choice", "1e-6, or 1e-4 for supply")),
    mut_arg("exact", |arg| arg.help("Solve every choice exactly and rule out all others, or exit with status 3")),
    after_help = "\
Examples:
  netrel upgrade backbone.gml --all --edge-p 0.999 --new-edge-p 0.999 -k 2
  netrel upgrade links.csv -t Oslo -t Rome --candidates offers.csv --budget 500
  netrel upgrade town.inp --device-table valves.csv --edge-q 1e-3 --new-device valve -k 3
  netrel upgrade town.inp --edge-q 1e-3 --renew-factor 0.1 --cost-per-km 4e5 --budget 2e6
  netrel upgrade sensors.csv --new-sources -k 2 --report plan.html"
)]
pub(crate) struct Args {
    /// Weight the loss by each vertex's customers, in place of its demand
    #[arg(long)]
    by_customers: bool,

    /// How many steps the summary lists; --json and --csv have all of them
    #[arg(long, value_name = "N", default_value_t = 25)]
    top: usize,

    /// Also write an HTML page with the plan on a map, and the loss against the money spent
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    report: Option<Destination>,

    #[command(flatten)]
    offers: OfferFlags,
    #[command(flatten)]
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        if self.report.as_ref().is_some_and(Destination::is_standard_output) {
            return Err(Failure::input(say![
                Flag("--report"),
                " cannot be printed beside the answer: give a file's name"
            ]));
        }
        let mut loaded = self.connection.load(session, &self.source, &self.demands)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let names = self.source.names(session, &loaded);
        let (query, ends, connection) = if let Some(sources) = self.connection.find_supply(names)? {
            (UpgradeQuery::for_supply(sources.clone()), sources, None)
        } else {
            let connection = self.connection.find(names)?;
            let terminals = connection.terminals().to_vec();
            (UpgradeQuery::for_connection(connection.clone()), terminals, Some(connection))
        };
        let as_read = self.report.as_ref().map(|_| loaded.clone());
        let links = self.complete(session, &mut loaded, &ends)?;
        let query = self
            .probabilities
            .switching_hours()
            .into_iter()
            .fold(query, UpgradeQuery::switching_hours);
        let query = self.offers.add_to(
            query.by_customers(self.by_customers),
            session,
            &self.source,
            &loaded,
            links.as_ref(),
        )?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start(session)?)));
        self.warn_of_segments(session, network, links.as_ref());
        let answer = netrel::upgrade(network, &query, &options)
            .map_err(|error| self.accuracy.explain(error))?;
        warn_if_short(session, &answer);
        if answer.is_about_supply()
            && !self.by_customers
            && network.demand_unit() != Some("customers")
            && network.vertices().any(|(_, own)| own.customers().is_some())
        {
            session.note(say![
                "the loss and the hours are weighted by load: to count customers, give ",
                Flag("--by-customers")
            ]);
        }
        let upgraded = answer.upgraded(network)?;
        if let Some((file, as_read)) = self.report.as_ref().zip(as_read) {
            let inputs = report::inputs(
                session,
                &self.source,
                &self.probabilities.assumptions(&ends),
                &as_read,
                &upgraded,
            );
            let page = Page {
                upgraded: &upgraded,
                answer: &answer,
                ends: &ends,
                connection: connection.as_ref(),
            };
            let html = page.to_html(session, &options, inputs, &report::title(&self.source))?;
            netrel::io::write_atomically(file, |out| out.write_all(html.as_bytes()))?;
        }
        let form = json!(answer.named(network));
        let rows = form["added"].as_array().into_iter().flatten().zip(answer.plan()).map(
            |(row, step)| -> Value {
                sheet::merged([
                    row.clone(),
                    sheet::cells("after", step.after()),
                    sheet::cells("gain", step.gain()),
                ])
            },
        );
        if self.layer.write(session, &loaded, &COLUMNS, rows)? {
            return Ok(());
        }
        self.source.print(session, &loaded, &form, |summary| {
            let summary = match &connection {
                Some(connection) => summary.connection(network, connection),
                None => {
                    summary.sources(network, &ends).assumed(assumptions(session, network, &ends))
                }
            };
            let summary = summary.row_if("Report", self.report.as_ref().map(|file| file.display()));
            summary::summarise(summary, &upgraded, &answer, self.top)
        })
    }

    /// Gives probabilities to the network and to the candidates, which it returns.
    fn complete(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result<Option<Loaded>> {
        let mut assumptions = self.probabilities.assumptions(terminals);
        let Some(file) = &self.offers.candidates else {
            // The time may be meant for new devices alone, and must not be called unused.
            if self.offers.new_device.is_some()
                && loaded.network().untimed_devices().next().is_none()
            {
                assumptions = assumptions.switching_hours(None);
            }
            return apply(session, &assumptions, loaded, Assumptions::apply).map(|()| None);
        };
        let mut offers = self.source.load_candidates(session, file)?;
        let assumptions = assumptions
            .candidate_probability(self.offers.new_edge_p)
            .candidate_length_km(self.source.read.edge_length_km());
        show_unused_risks(session, loaded, Some(&offers));
        show_notes(session, loaded, assumptions.notes(loaded));
        show_candidate_notes(session, &offers, assumptions.notes(&offers));
        let remarks = assumptions.apply_with_candidates(loaded.network_mut(), offers.network_mut());
        show_remarks(session, remarks.map_err(|error| locate(&error, loaded, Some(&offers)))?);
        Ok(Some(offers))
    }

    /// Says where a candidate would join segments, rather than part them.
    fn warn_of_segments(&self, session: &Session<'_>, network: &Network, links: Option<&Loaded>) {
        let has_links = links.is_some() || self.offers.new_edge_p.is_some();
        if network.has_devices()
            && has_links
            && !links.is_some_and(|own| own.network().has_devices())
        {
            session.note(say![
                "the new links have no devices, so each joins the segments at its ends into one: list them in ",
                Flag("--candidates"),
                " with a `from device` and a `to device`",
            ]);
        }
        if !network.has_devices() && self.offers.new_device.is_some() {
            session.warning(say![
                "with no device, every link counts as isolated by itself, and the first new one would make all other ends solid: give today's devices with ",
                Flag("--device-table"),
            ]);
        }
    }
}

fn warn_if_short(session: &Session<'_>, answer: &Upgrade) {
    if answer.stopped().is_some_and(|stop| matches!(stop.limit(), Limit::Time(_))) {
        session.warning(say![
            "the time ran out, so this is the best choice so far; raise ",
            Flag("--time-limit")
        ]);
    } else {
        warn_of_choice_so_far(session, answer);
    }
}

/// The report on a network with its plan carried out.
struct Page<'a> {
    upgraded: &'a Network,
    answer: &'a Upgrade,
    /// Today's sources, if there is no `connection`.
    ends: &'a [VertexId],
    connection: Option<&'a Connection>,
}

impl Page<'_> {
    fn to_html(
        &self,
        session: &Session<'_>,
        options: &Options,
        inputs: netrel::ReportInputs,
        title: &str,
    ) -> Result<String> {
        let today = self.connection.map_or(self.ends, Connection::sources);
        let sources: Vec<_> = today.iter().copied().chain(self.answer.new_sources()).collect();
        let inputs = report::with_notices(session, inputs);
        let (html, is_complete) = if let Some(connection) = self.connection {
            let fed = Connection::from_sources(sources.clone(), self.ends.to_vec());
            let page = Report::of_connection(
                self.upgraded,
                if sources.is_empty() { connection } else { &fed },
                options,
            )?;
            let page = page.with_inputs(inputs).with_plan(self.answer)?;
            (page.to_html(title), page.is_complete())
        } else {
            let page = netrel::supply_report(self.upgraded, &sources, options)?
                .with_inputs(inputs)
                .with_plan(self.answer)?;
            (page.to_html(title), page.is_complete())
        };
        report::warn_of_gaps(session, is_complete);
        Ok(html)
    }
}

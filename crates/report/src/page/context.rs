//! What every section needs to know, and the words that they share.

use maud::{Markup, html};
use netrel_analysis::Basis;
use netrel_graph::{Cause, Component, HOURS_A_YEAR, Network, VertexId};

use crate::{
    causes, devices,
    findings::{Common, MAX_COMPONENTS, NoRoom, Shortage, Weakness},
    inputs::ReportInputs,
    map::Facts,
    names::Names,
    words::{duration, number, percent, rank, whole},
};

pub(super) struct Context<'a> {
    pub(super) network: &'a Network,
    pub(super) common: &'a Common<'a>,
    pub(super) names: Names<'a>,
    pub(super) inputs: &'a ReportInputs,
    /// Whether the probabilities are known to be shares of the time.
    pub(super) are_availabilities: bool,
    /// Whether the page gives times in a year in place of chances.
    pub(super) shows_times: bool,
    /// The heading for a criticality.
    pub(super) share_heading: &'static str,
    /// These two go by [`causes::index`].
    pub(super) origins: Vec<&'a str>,
    weaknesses: Vec<Option<&'a Weakness>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        common: &'a Common<'a>,
        inputs: &'a ReportInputs,
        share_heading: &'static str,
    ) -> Self {
        let network = common.network;
        let origins = causes::origins(network, inputs);
        let mut weaknesses = vec![None; origins.len()];
        for weakness in &common.weaknesses {
            if let Some(index) = causes::index(network, weakness.place.item()) {
                weaknesses[index] = Some(weakness);
            }
        }
        let are_availabilities = causes::are_availabilities(network, inputs);
        let shows_times = are_availabilities;
        Self {
            network,
            common,
            names: Names::new(network),
            inputs,
            are_availabilities,
            shows_times,
            share_heading,
            origins,
            weaknesses,
        }
    }

    /// For a page that needs times, and says that it takes the probabilities as availabilities.
    pub(super) fn in_times(mut self) -> Self {
        self.shows_times = true;
        self
    }

    /// How much of the year something is down, or how likely it is to be.
    pub(super) fn down(&self, chance: f64) -> String {
        if self.shows_times { duration(HOURS_A_YEAR * chance) } else { number(chance) }
    }

    pub(super) fn down_heading(&self) -> &'static str {
        if self.shows_times { "Down in a year" } else { "Chance of being down" }
    }

    /// What the map tells of a cause's own failures, and of its segment.
    pub(super) fn facts(&self, cause: Cause) -> Facts {
        let mut facts = self.own_facts(cause);
        if let (Cause::Component(own), Some(segments)) = (cause, &self.common.segments) {
            let texts = devices::describe(self.network, &self.names, segments, segments.of(own));
            facts.extend(["Segment", "Isolated by"].into_iter().zip(texts));
        }
        facts
    }

    fn own_facts(&self, cause: Cause) -> Facts {
        let failing = causes::failing(self.network, cause);
        let Some(index) = causes::index(self.network, cause).filter(|_| failing > 0.0) else {
            return Vec::new();
        };
        let share = self.weaknesses[index].map(|weakness| {
            let text = format!("{} (rank {})", percent(weakness.share), rank(&weakness.place));
            (self.share_heading, text)
        });
        let own =
            [(self.down_heading(), self.down(failing)), ("Based on", self.origins[index].into())];
        share.into_iter().chain(own).collect()
    }

    /// The vertices that the weakest parts lie at.
    pub(super) fn near_weaknesses(&self, count: usize) -> Vec<VertexId> {
        let ends = |weakness: &Weakness| match weakness.place.item() {
            Cause::Component(Component::Edge(id)) => {
                vec![self.network[id].source(), self.network[id].target()]
            }
            Cause::Component(Component::Vertex(id)) => vec![id],
            Cause::Risk(_) => Vec::new(),
        };
        self.common.weaknesses.iter().take(count).flat_map(ends).collect()
    }

    /// Says what the limits did to the map, if anything.
    pub(super) fn map_notice(&self) -> Markup {
        html! { @match self.common.layout {
            Ok(_) => @if let Some(shortage) = self.common.layout_shortage { (notice("The layout is rough", shortage)) },
            Err(NoRoom::InMemory) => (notice("The map is left out", Shortage::Memory)),
            Err(NoRoom::InBrowser) => p.notice { "The map is left out: it shows at most " (whole(MAX_COMPONENTS)) " nodes and links." },
        } }
    }

    /// A name that shows its owners on the map when it is pointed at or pressed.
    pub(super) fn locator(&self, owners: impl IntoIterator<Item = Cause>, name: &str) -> Markup {
        let indices = owners.into_iter().filter_map(|cause| causes::index(self.network, cause));
        let indices: Vec<_> = indices.map(|index| index.to_string()).collect();
        // Following a link to the frame also gives it the focus, and so the keys.
        html! {
            @if self.common.layout.is_ok() { a.locator href="#frame" data-parts=(indices.join(" ")) { (name) } } @else { (name) }
        }
    }
}

/// Says what a limit did to the page.
pub(super) fn notice(effect: &str, shortage: Shortage) -> Markup {
    let (limit, more) = match shortage {
        Shortage::Time => ("time", "A longer"),
        Shortage::Memory => ("memory", "A higher"),
    };
    html! { p.notice { (effect) ", because the " (limit) " limit was reached. " (more) " limit may mend that." } }
}

pub(super) fn accuracy(basis: Basis) -> &'static str {
    match basis {
        Basis::Exact => "Exact, for the probabilities that were given.",
        Basis::Estimate => {
            "An estimate from scenarios drawn at random, which can be wrong. Its ranges hold the true value 95 times in 100, for the probabilities that were given."
        }
        _ => {
            "Certified bounds, not an exact value. For the probabilities that were given, the true value is certain to lie between them."
        }
    }
}

/// Says so next to the answer, if it is an estimate.
pub(super) fn estimate_notice(basis: Basis) -> Markup {
    html! { @if basis == Basis::Estimate {
        p { "The figures on this page are " b { "estimates" } " from sampling, since failures are too common here for certain bounds to close. Each range holds the true value 95 times in 100." }
    } }
}

//! What both kinds of report find.

use netrel_analysis::{
    AnalysisError, Change, Importance, Interval, Measure, Measures, Options, Ranked, Upgrade,
};
use netrel_bdd::{Budget, Limit};
use netrel_graph::{Cause, Network, Segments, VertexId};

use super::{
    curve::Curve,
    room::{self, NoRoom},
    timetable::{Part, Shortage, Timetable, optional},
};
use crate::layout::Layout;

/// Something that can fail, and that matters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weakness {
    pub(crate) place: Ranked<Cause>,
    pub(crate) measures: Measures,
    /// Its criticality, to the digits that mean something.
    pub(crate) share: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Common<'a> {
    pub(crate) network: &'a Network,
    /// Without repeats. There are none unless the question names them.
    pub(crate) sources: Vec<VertexId>,
    /// None if the network has no devices.
    pub(crate) segments: Option<Segments>,
    pub(crate) importance: Part<Importance>,
    /// The most critical first. Measures that are not supported rank nothing.
    pub(crate) weaknesses: Vec<Weakness>,
    pub(crate) curve: Curve,
    pub(crate) has_perfect_terminals: bool,
    pub(crate) layout: Result<Layout, NoRoom>,
    /// What cut the layout short.
    pub(crate) layout_shortage: Option<Shortage>,
    /// The investments that have made the network what it is.
    pub(crate) plan: Option<Upgrade>,
}

impl<'a> Common<'a> {
    /// `today` is the answer, and `solve` finds it for another network.
    pub(super) fn new(
        network: &'a Network,
        sources: &[VertexId],
        timetable: &Timetable<'_>,
        today: Interval,
        importance: impl FnOnce(&Options) -> Result<Importance, AnalysisError>,
        solve: impl Fn(&Network, &Options) -> Result<Interval, AnalysisError>,
    ) -> Result<Self, AnalysisError> {
        let limits = timetable.share(3).get_limits().clone();
        let budget = Budget::start(&limits);
        let mut layout = room::for_map(network, &limits).map(|()| Layout::new(network, &budget));
        let stop = layout.as_mut().ok().and_then(|layout| layout.stopped.take());
        let layout_shortage = stop.map(Shortage::of).transpose()?;
        // Measures that a limit has left with no digit count as missing, and cancelling ends the report.
        let importance =
            optional(importance(&timetable.share(2)).and_then(|found| match found.stopped() {
                Some(stop) if !found.is_supported() || stop.limit() == Limit::Cancelled => {
                    Err(stop.clone().into())
                }
                _ => Ok(found),
            }))?;
        Ok(Self {
            network,
            sources: distinct(network, sources),
            segments: network.has_devices().then(|| Segments::new(network)),
            weaknesses: importance.as_ref().map(weaknesses).unwrap_or_default(),
            importance,
            curve: Curve::new(network, today, timetable, solve)?,
            has_perfect_terminals: timetable.share(1).has_perfect_terminals(),
            layout,
            layout_shortage,
            plan: None,
        })
    }

    /// Takes a plan, if the network has all that it speaks of.
    pub(crate) fn show(&mut self, plan: &Upgrade) -> Result<(), AnalysisError> {
        for step in plan.plan() {
            match step.change() {
                Change::Link { edge, .. }
                | Change::Renewal { edge, .. }
                | Change::Device { edge, .. } => self.network.check(edge)?,
                Change::Source { vertex, .. } => self.network.check(vertex)?,
                _ => {}
            }
        }
        self.plan = Some(plan.clone());
        Ok(())
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.importance.is_ok()
            && self.curve.shortage.is_none()
            && !matches!(self.layout, Err(NoRoom::InMemory))
    }
}

pub(super) fn distinct(network: &Network, vertices: &[VertexId]) -> Vec<VertexId> {
    let mut seen = vec![false; network.vertex_count()];
    vertices.iter().copied().filter(|v| !std::mem::replace(&mut seen[v.index()], true)).collect()
}

fn weaknesses(importance: &Importance) -> Vec<Weakness> {
    if !importance.is_supported() {
        return Vec::new();
    }
    let weakness = |place: Ranked<Cause>| {
        let measures = importance.of(place.item())?;
        let share = measures.criticality().filter(|&share| share > 0.0)?;
        Some(Weakness { place, measures, share: importance.round(share) })
    };
    importance.ranking(Measure::Criticality).into_iter().filter_map(weakness).collect()
}

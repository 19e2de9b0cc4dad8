//! Compiling no more of a network than the sets that are asked for need.

use netrel_bdd::Budget;
use netrel_graph::{Component, Network, Probability};

use super::{Kind, MinimalSet, MinimalSets, minimal::minimal_sets};
use crate::{
    AnalysisError, Approach, Connection, Options,
    engine::{
        by_component::ByComponent,
        compiled::{DiagramPlan, Layered},
        problem::probabilities,
        rewriting::Rewriting,
        risks::risk_probabilities,
    },
};

/// Probabilities this close, relative to their size, are tied.
const TIE: f64 = 1e-12;

pub(super) struct Search<'a> {
    rewriting: Rewriting<'a>,
    can_fail: Box<dyn Fn(Component) -> bool + 'a>,
    plan: DiagramPlan,
    kind: Kind,
    first_risk: usize,
    chances: Result<ByComponent<f64>, AnalysisError>,
    budget: Budget,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        network: &'a Network,
        connection: &Connection,
        kind: Kind,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let (budget, rewriting) = (options.start(), Rewriting::of_connection(network, connection)?);
        let (risks, first_risk) = (risk_probabilities(network)?, network.vertex_count());
        let can_fail = Box::new(move |component| match component {
            Component::Edge(_) => true,
            Component::Vertex(vertex) => match vertex.index().checked_sub(first_risk) {
                Some(risk) => !risks[risk].is_one(),
                None => network[vertex].probability().is_some_and(|p| !p.is_one()),
            },
        });
        let side = if kind == Kind::Cuts { Probability::q } else { Probability::p };
        let chances = probabilities(network).map(|all| all.map(|_, chance| side(chance)));
        let plan = DiagramPlan::of_rewriting(&rewriting, &can_fail, options, &budget)?;
        Ok(Self { rewriting, can_fail, plan, kind, first_risk, chances, budget })
    }

    pub(super) fn approach(&self) -> Approach {
        let mut approach = self.plan.approach();
        self.rewriting.restore(&mut approach);
        approach
    }

    pub(super) fn within(&self, max_size: usize) -> Result<MinimalSets, AnalysisError> {
        let compiled = self.plan.compile_near(self.kind == Kind::Cuts, max_size, &self.budget)?;
        let diagram = Layered::of_members(compiled, &self.rewriting, &self.can_fail, &self.budget)?;
        let family = minimal_sets(&diagram, self.kind, max_size, &self.budget)?;
        let components = diagram.levels.iter().map(|level| level.component).collect();
        drop(diagram);
        let count = family.count(&self.budget)?;
        Ok(MinimalSets {
            approach: self.approach(),
            family,
            components,
            first_risk: self.first_risk,
            count,
            chances: self.chances.clone(),
        })
    }

    pub(super) fn likeliest(&self, count: usize) -> Result<Vec<MinimalSet>, AnalysisError> {
        let chances = self.chances.as_ref().map_err(Clone::clone)?;
        let mut falling: Vec<_> = chances.iter().map(|(_, chance)| chance).collect();
        falling.sort_unstable_by(|a, b| b.total_cmp(a));
        for max_size in 1..=DiagramPlan::NEAR.min(falling.len() - 1) {
            let sets = self.first(count, max_size)?;
            // In logarithms, since the probabilities of both may underflow.
            let any_larger: f64 = falling[..=max_size].iter().map(|chance| chance.ln()).sum();
            let beats_larger = |set: &MinimalSet| {
                let edges = set.edges().iter().map(|&edge| chances[edge.into()].ln());
                let vertices = set.vertices().iter().map(|&vertex| chances[vertex.into()].ln());
                let risks = set
                    .risks()
                    .iter()
                    .map(|risk| chances.vertices[self.first_risk + risk.index()].ln());
                edges.chain(vertices).chain(risks).sum::<f64>()
                    >= any_larger - TIE * any_larger.abs().max(1.0)
            };
            if sets.len() == count && sets.last().is_none_or(beats_larger) {
                return Ok(sets);
            }
        }
        self.first(count, usize::MAX)
    }

    /// The first `count` of some sets, and whether they go by probability and not by size.
    pub(super) fn list(
        &self,
        all: &MinimalSets,
        count: usize,
    ) -> Result<(Vec<MinimalSet>, bool), AnalysisError> {
        let sets =
            if self.has_probabilities() { all.likeliest_first()? } else { all.smallest_first() };
        Ok((sets.take_on(count, &self.budget)?, self.has_probabilities()))
    }

    pub(super) fn has_probabilities(&self) -> bool {
        self.chances.is_ok()
    }

    fn first(&self, count: usize, max_size: usize) -> Result<Vec<MinimalSet>, AnalysisError> {
        Ok(self.within(max_size)?.likeliest_first()?.take_on(count, &self.budget)?)
    }
}

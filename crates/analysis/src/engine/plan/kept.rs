//! A contraction and a tree that were planned once, and serve again for other probabilities.

use std::sync::Arc;

use netrel_bdd::Budget;
use netrel_graph::{Component, Probability, VertexId};

use super::refiners::tree::Pass;
use crate::AnalysisError;
use crate::engine::{
    approach::Approach,
    contract::Proof,
    outages::Known,
    problem::Problem,
    tree::{Outage, Pruning, Tree},
};

/// One round's passes for the supply of a problem's open customers.
pub(crate) struct KeptPlan {
    problem: Problem,
    tree: Arc<Tree>,
    pruning: Pruning,
    proof: Proof,
    /// Each vertex of the tree that is a copy, with its original, by increasing id.
    copies: Vec<[VertexId; 2]>,
    approach: Approach,
}

impl KeptPlan {
    pub(super) fn new(problem: &Problem, pass: &Pass<Vec<Outage>>) -> Option<Self> {
        let (tree, pruning) = *pass.tree.clone()?;
        Some(Self {
            problem: problem.clone(),
            tree,
            pruning,
            proof: pass.changes.proof.clone(),
            copies: pass.changes.copies.clone(),
            approach: pass.approach.clone().in_order("kept"),
        })
    }

    /// Whether a problem differs from its own only in chances, rates and demands, and leaves perfect what was.
    pub(super) fn fits(&self, other: &Problem) -> bool {
        let own = &self.problem;
        own.graph == other.graph
            && own.terminals == other.terminals
            && own.risks.by_risk() == other.risks.by_risk()
            && own.customers.iter().map(|c| c.vertex).eq(other.customers.iter().map(|c| c.vertex))
            && own
                .chances
                .iter()
                .all(|(part, chance)| !chance.is_one() || other.chances[part].is_one())
    }

    /// Makes its passes for a problem that fits, and narrows what is `known` of that.
    pub(super) fn narrow(
        &self,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<(), AnalysisError> {
        let problem = known.problem;
        let chance_and_rate = |component| {
            let copy = self.copies.binary_search_by_key(&component, |own| Component::from(own[0]));
            let original = copy.map_or(component, |place| self.copies[place][1].into());
            // What contraction added follows the problem's own components, and is perfect.
            let chance = problem.chances.get(original).unwrap_or(Probability::ONE);
            (chance, problem.rates.get(original).unwrap_or(0.0))
        };
        let tree = self.tree.with(chance_and_rate, problem.customers.iter().map(|own| own.demand));
        let (error, errors) = self.proof.errors(problem);
        known.narrow_all(
            &tree.outages(self.pruning, budget)?,
            error,
            &errors,
            self.approach.clone(),
        )
    }
}

//! A link at a leaf of the tree.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Probability, VertexId};
use smallvec::SmallVec;

use super::{
    decomposition::Decomposition,
    input::{Input, Link, Role},
    join::Scope,
    row::{Encoding, Ports},
    table::{Boundary, Case, Table},
};

/// A link in terms of slots. All its ends and variables count as its boundary.
pub(super) struct Leaf {
    pub(super) ports: Ports,
    pub(super) chance: Probability,
    pub(super) boundary: Boundary,
    /// The state in which all its variables are up.
    pub(super) all_up: u64,
}

impl Leaf {
    /// A leaf that changes nothing.
    pub(super) fn nothing() -> Self {
        let (ports, boundary) = Default::default();
        Self { ports, chance: Probability::ONE, boundary, all_up: 0 }
    }

    pub(super) fn new(link: &Link, input: &Input, tree: &Decomposition) -> Self {
        let role = |end: VertexId| input.roles[end.index()];
        let [from, to] = link
            .ends
            .both()
            .map(|end| if role(end) == Role::Source { 0 } else { tree.vertex_bit(end) });
        let terminals = input.open_ends(link).filter(|&end| role(end) == Role::Terminal);
        let terminals = terminals.fold(0, |all, end| all | tree.vertex_bit(end));
        let (mut variables, mut all_up) = (0, 0);
        for &variable in &link.variables {
            let slot = tree.variable_slot(variable);
            variables |= 1 << slot;
            all_up |= u64::from(!input.variables[variable as usize].is_usually_up()) << slot;
        }
        Self {
            ports: Ports { from, to, directed: link.ends.is_directed(), terminals },
            chance: link.chance,
            boundary: Boundary { vertices: from | to, variables },
            all_up,
        }
    }

    /// Every state of its variables.
    pub(super) fn states(&self) -> impl Iterator<Item = u64> {
        let all = self.boundary.variables;
        std::iter::successors(Some(all), move |&state| Some(state.checked_sub(1)? & all))
    }

    /// Its rows when it is down, and when it works.
    pub(super) fn rows<E: Encoding>(&self) -> [Vec<u64>; 2] {
        [false, true].map(|works| {
            let mut row = Vec::new();
            E::link(self.ports, works, &mut row);
            row
        })
    }

    pub(super) fn table<E: Encoding>(
        &self,
        scope: &Scope,
        budget: &Budget,
    ) -> Result<Table, LimitError> {
        let [down, up] = self.rows::<E>();
        let (mut cases, mut rows) = (SmallVec::new(), SmallVec::<[_; 8]>::new());
        for (case, rare) in (0..).zip(self.states()) {
            let weight = scope.weight(rare);
            cases.push(Case { rare, weight, failed: 0.0, undecided: 0.0, rows: 0..0 });
            let chance = if rare == self.all_up { self.chance } else { Probability::ZERO };
            let mut both = [(case, chance.p(), &*up), (case, chance.q(), &*down)];
            if chance.q() > chance.p() {
                both.reverse();
            }
            rows.extend(both.into_iter().filter(|&(_, mass, _)| mass > 0.0));
        }
        Table::new(self.boundary.variables, cases, rows.iter().copied(), budget)
    }
}

//! A link at a leaf of the tree.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Probability, VertexId};
use smallvec::SmallVec;

use super::{
    decomposition::Decomposition,
    input::{Input, Link, Role},
    join::Scope,
    mass::Mass,
    row::{Encoding, Ports},
    table::{Boundary, Case, Table},
};

/// A link in terms of slots. All its ends and variables count as its boundary.
pub(super) struct Leaf {
    pub(super) ports: Ports,
    chance: Probability,
    rate: f64,
    pub(super) boundary: Boundary,
    /// The state in which all its variables are up.
    pub(super) all_up: u64,
}

impl Leaf {
    /// A leaf that changes nothing.
    pub(super) fn nothing() -> Self {
        let (ports, boundary) = Default::default();
        Self { ports, chance: Probability::ONE, rate: 0.0, boundary, all_up: 0 }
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
            rate: link.rate,
            boundary: Boundary { vertices: from | to, variables },
            all_up,
        }
    }

    /// The same leaf, with its ends as terminals.
    pub(super) fn in_need(&self) -> Self {
        Self { ports: Ports { terminals: self.boundary.vertices, ..self.ports }, ..*self }
    }

    /// The masses of its being up itself, and down.
    pub(super) fn masses<M: Mass>(&self) -> [M; 2] {
        M::of_states(self.chance, self.rate)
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

    /// `demand` is that of [`Table::demand`].
    pub(super) fn table<E: Encoding, M: Mass>(
        &self,
        demand: f64,
        scope: &Scope<M>,
        budget: &Budget,
    ) -> Result<Table<M>, LimitError> {
        let ([down, up], none) = (self.rows::<E>(), M::default());
        let (mut cases, mut rows) = (SmallVec::new(), SmallVec::<[_; 8]>::new());
        for (case, rare) in (0..).zip(self.states()) {
            let weight = scope.weight(rare);
            cases.push(Case {
                rare,
                weight,
                failed: none,
                served: none,
                undecided: 0.0,
                rows: 0..0,
            });
            let [p, q] = if rare == self.all_up { self.masses() } else { [none, 1.0.into()] };
            let mut both = [(case, p, &*up), (case, q, &*down)];
            if q.value() > p.value() {
                both.reverse();
            }
            rows.extend(both.into_iter().filter(|&(_, mass, _)| mass.value() > 0.0));
        }
        Table::new(self.boundary.variables, demand, cases, rows.iter().copied(), budget)
    }
}

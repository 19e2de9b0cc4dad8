//! What happens on each level, and what the levels after it could still offer.

use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::{EdgeId, Graph, Probability, VertexId};
use smallvec::SmallVec;

use super::{
    problem::Problem,
    routes::{Distance, Member, Routes, Slot, stride},
};

/// Holds the sweep's start, which is 0 hops from each root, until the last root has entered.
pub(crate) const ORIGIN: Slot = 1;
/// A long run of certain steps is cut into levels of this many, so that states are pruned on the way.
const MOST_STEPS: usize = 64;
/// An outlook tells at most this many members of a group apart.
const MOST_MEMBERS: usize = 32;

/// One change to the frontier.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A vertex takes a free slot.
    Enter { slot: Slot, perfect: bool },
    /// A link is decided. `perfect` says which of its ends never fail.
    Link { ends: [Slot; 2], directed: bool, length: Distance, perfect: [bool; 2] },
    /// A vertex whose links are all decided is itself decided, and frees its slot.
    Leave { slot: Slot, groups: SmallVec<[u32; 2]> },
}

/// The steps of one level: only the first can fail.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub(crate) probability: Probability,
    pub(crate) steps: Vec<Step>,
}

/// The levels of a sweep.
#[derive(Debug)]
pub(crate) struct Schedule {
    pub(crate) stages: Vec<Stage>,
    /// The [`Routes::size`] that holds the widest frontier.
    pub(crate) size: usize,
}

/// The undecided side of the frontier, if all of it works.
#[derive(Clone, Debug)]
pub(crate) struct Outlook {
    /// None is longer than the true route, and none passes through the frontier.
    pub(crate) routes: Routes,
    /// For each slot, whether its vertex never fails.
    pub(crate) perfect: Vec<bool>,
}

impl Schedule {
    /// Decides the links in `order`, and each vertex after its last link.
    pub(crate) fn new(problem: &Problem, graph: &Graph, order: &[EdgeId]) -> Self {
        let mut planner = Planner {
            problem,
            graph,
            schedule: Self {
                stages: vec![Stage { probability: Probability::ONE, steps: Vec::new() }],
                size: ORIGIN + 1,
            },
            slots: vec![None; graph.vertex_count()],
            free: Vec::new(),
            is_root: graph.flags(&problem.roots),
            roots_to_enter: problem.roots.len(),
            decided: vec![false; graph.edge_count()],
            undecided: graph.vertices().map(|vertex| graph.degree(vertex)).collect(),
        };
        for &root in problem.roots.iter().filter(|&&root| graph.degree(root) == 0) {
            planner.enter(root);
            planner.leave(root);
        }
        for &edge in order {
            graph.ends(edge).both().into_iter().for_each(|end| planner.enter(end));
            planner.link(edge);
        }
        planner.schedule
    }

    /// The outlook after each stage, last first: the schedule run backwards with nothing failing.
    pub(crate) fn outlooks(
        &self,
        needs: &[u32],
        lease: &mut Lease,
        budget: &Budget,
    ) -> Result<Vec<Outlook>, LimitError> {
        let size = self.size;
        let mut perfect = vec![false; size];
        // Claimed first, so that a hopeless width is refused before anything is built.
        let matrix = size.saturating_mul(stride(size)).saturating_mul(size_of::<Distance>());
        lease.resize(matrix.saturating_mul(self.stages.len() + 1))?;
        let mut routes = Routes::new(size);
        let mut outlooks = Vec::new();
        for stage in self.stages.iter().rev() {
            budget.check()?;
            summarise(&mut routes.members, needs);
            lease.resize(lease.bytes() + routes.bytes() - matrix)?;
            lease.push(&mut outlooks, Outlook { routes: routes.clone(), perfect: Vec::new() })?;
            stage.steps.iter().rev().for_each(|step| undo(step, &mut routes));
        }
        for (stage, outlook) in self.stages.iter().zip(outlooks.iter_mut().rev()) {
            for step in &stage.steps {
                if let Step::Enter { slot, perfect: never_fails } = *step {
                    perfect[slot] = never_fails;
                }
            }
            outlook.perfect.clone_from(&perfect);
        }
        Ok(outlooks)
    }
}

/// Moves a step to the undecided side.
fn undo(step: &Step, routes: &mut Routes) {
    match *step {
        Step::Enter { slot, .. } => {
            routes.relay(slot);
            routes.clear(slot);
        }
        Step::Link { ends: [from, to], directed, length, .. } => {
            routes.add(from, to, length);
            if !directed {
                routes.add(to, from, length);
            }
        }
        Step::Leave { slot, ref groups } => {
            for &group in groups {
                let mut member = Member::new(group, routes.size);
                member.from[slot] = 0;
                routes.members.push(member);
            }
        }
    }
}

/// Merges members that are alike, or too many. A merged member is as near as any that it stands
/// for, so the outlook stays optimistic.
fn summarise(members: &mut Vec<Member>, needs: &[u32]) {
    members.sort_unstable();
    let mut counts = vec![0usize; needs.len()];
    for member in &*members {
        counts[member.group as usize] += 1;
    }
    members.dedup_by(|member, kept| {
        let group = member.group as usize;
        let merge = member.group == kept.group
            && (needs[group] == 1 || member.from == kept.from || counts[group] > MOST_MEMBERS);
        if merge {
            kept.absorb(member);
            kept.count += member.count;
            counts[group] -= 1;
        }
        merge
    });
}

struct Planner<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    schedule: Schedule,
    /// The slot of each vertex that has entered.
    slots: Vec<Option<Slot>>,
    free: Vec<Slot>,
    is_root: Vec<bool>,
    roots_to_enter: usize,
    decided: Vec<bool>,
    /// For each vertex, how many of its links are undecided.
    undecided: Vec<usize>,
}

impl Planner<'_> {
    fn push(&mut self, probability: Probability, step: Step) {
        match self.schedule.stages.last_mut() {
            Some(stage) if probability.is_one() && stage.steps.len() < MOST_STEPS => {
                stage.steps.push(step);
            }
            _ => self.schedule.stages.push(Stage { probability, steps: vec![step] }),
        }
    }

    fn is_perfect(&self, vertex: VertexId) -> bool {
        self.problem.vertices[vertex.index()].is_one()
    }

    fn enter(&mut self, vertex: VertexId) {
        if self.slots[vertex.index()].is_some() {
            return;
        }
        let slot = self.free.pop().unwrap_or(self.schedule.size);
        self.schedule.size = self.schedule.size.max(slot + 1);
        self.slots[vertex.index()] = Some(slot);
        let perfect = self.is_perfect(vertex);
        self.push(Probability::ONE, Step::Enter { slot, perfect });
        if self.is_root[vertex.index()] {
            let (ends, perfect) = ([ORIGIN, slot], [true, perfect]);
            self.push(Probability::ONE, Step::Link { ends, directed: true, length: 0, perfect });
            self.roots_to_enter -= 1;
            if self.roots_to_enter == 0 {
                self.push(Probability::ONE, Step::Leave { slot: ORIGIN, groups: SmallVec::new() });
                self.free.push(ORIGIN);
            }
        }
        // A perfect link costs no states, and hides every longer route between its ends.
        for step in self.graph.incident(vertex) {
            if self.problem.links[step.edge.index()].probability.is_one() {
                self.link(step.edge);
            }
        }
    }

    /// Decides a link, if it is undecided and both its ends have entered.
    fn link(&mut self, edge: EdgeId) {
        let link = self.problem.links[edge.index()];
        let ends = link.ends.both();
        let [Some(from), Some(to)] = ends.map(|end| self.slots[end.index()]) else { return };
        if std::mem::replace(&mut self.decided[edge.index()], true) {
            return;
        }
        let step = Step::Link {
            ends: [from, to],
            directed: link.ends.is_directed(),
            length: link.length,
            perfect: ends.map(|end| self.is_perfect(end)),
        };
        self.push(link.probability, step);
        for end in ends {
            self.undecided[end.index()] -= 1;
            if self.undecided[end.index()] == 0 {
                self.leave(end);
            }
        }
    }

    fn leave(&mut self, vertex: VertexId) {
        if let Some(slot) = self.slots[vertex.index()] {
            let groups = self.problem.memberships[vertex.index()].clone();
            self.push(self.problem.vertices[vertex.index()], Step::Leave { slot, groups });
            self.free.push(slot);
        }
    }
}

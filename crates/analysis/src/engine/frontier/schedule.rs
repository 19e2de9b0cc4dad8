//! Which component each level decides, and which slot of a state holds each frontier vertex.

use netrel_graph::{Component, EdgeId, Graph, VertexId};

/// What a vertex is to the question.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Source,
    Terminal,
    Relay,
}

/// One end of the edge being decided.
#[derive(Clone, Copy)]
pub(super) struct Port {
    pub(super) slot: u32,
    /// Its role, if this is its first edge.
    pub(super) enters: Option<Role>,
    /// If this is its last edge, the role of the next vertex to take the slot.
    pub(super) leaves: Option<Role>,
    /// Whether a later edge leads into it.
    pub(super) awaits_input: bool,
    /// Whether a later edge leads out of it.
    pub(super) awaits_output: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// A terminal, before any edge.
    Require,
    /// Another vertex, just after its first edge: until its second it cannot have relayed anything.
    Relay { slot: u32 },
    /// An edge, from the first port to the second if it is directed.
    Link { ports: [Port; 2], directed: bool },
    /// The last edge of one vertex and the first of another, which takes over its slot.
    /// It is seamless if the slot is sure to be up, and marked if the heir has to be.
    HandOver { slot: u32, heir: Role, seamless: bool },
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) component: Component,
    pub(super) action: Action,
    pub(super) can_fail: bool,
    /// Whether every terminal has been met, so that success is possible.
    pub(super) all_met: bool,
    pub(super) source_met: bool,
    /// How many slots hold a vertex, those that are about to leave included.
    pub(super) occupied: u32,
}

pub(super) struct Schedule {
    steps: Vec<Step>,
    /// The role of the first vertex to take each slot.
    first_roles: Vec<Role>,
    has_relays: bool,
}

/// A vertex's edges that are still to be decided.
#[derive(Clone, Copy, Default)]
struct Remaining {
    edges: u32,
    inputs: u32,
    outputs: u32,
    slot: Option<u32>,
}

struct Planner<'a> {
    schedule: Schedule,
    can_fail: &'a dyn Fn(Component) -> bool,
    roles: Vec<Role>,
    remaining: Vec<Remaining>,
    /// Vacant slots, each with the step and the port that left it.
    vacant: Vec<(u32, usize, usize)>,
    unmet_terminals: usize,
    source_met: bool,
}

impl Schedule {
    pub(super) fn new(
        graph: &Graph,
        terminals: &[VertexId],
        order: &[EdgeId],
        can_fail: &dyn Fn(Component) -> bool,
        hand_over: bool,
    ) -> Self {
        let mut planner = Planner::new(graph, terminals, can_fail);
        if let &[only] = terminals {
            planner.unmet_terminals = 0;
            planner.push(only.into(), Action::Require);
            return planner.schedule;
        }
        for &terminal in terminals.iter().filter(|&&terminal| can_fail(terminal.into())) {
            planner.push(terminal.into(), Action::Require);
        }
        for &edge in order.iter().filter(|&&edge| !graph.ends(edge).is_loop()) {
            planner.plan_edge(graph, edge, hand_over);
        }
        planner.schedule
    }

    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(super) fn first_roles(&self) -> &[Role] {
        &self.first_roles
    }

    /// Whether any vertex that takes a slot is no terminal.
    pub(super) fn has_relays(&self) -> bool {
        self.has_relays
    }

    pub(super) fn slot_count(&self) -> usize {
        self.first_roles.len()
    }
}

impl<'a> Planner<'a> {
    fn new(graph: &Graph, terminals: &[VertexId], can_fail: &'a dyn Fn(Component) -> bool) -> Self {
        let mut roles = vec![Role::Relay; graph.vertex_count()];
        for (place, terminal) in terminals.iter().enumerate() {
            roles[terminal.index()] = if place == 0 { Role::Source } else { Role::Terminal };
        }
        let mut remaining = vec![Remaining::default(); graph.vertex_count()];
        for (_, ends) in graph.edges().filter(|(_, ends)| !ends.is_loop()) {
            for end in ends.both() {
                let left = &mut remaining[end.index()];
                left.edges += 1;
                left.inputs += u32::from(ends.leads_from(ends.other(end)));
                left.outputs += u32::from(ends.leads_from(end));
            }
        }
        Self {
            schedule: Schedule {
                steps: Vec::with_capacity(graph.edge_count()),
                first_roles: Vec::new(),
                has_relays: false,
            },
            can_fail,
            roles,
            remaining,
            vacant: Vec::new(),
            unmet_terminals: terminals.len(),
            source_met: false,
        }
    }

    fn plan_edge(&mut self, graph: &Graph, edge: EdgeId, hand_over: bool) {
        let ends = graph.ends(edge);
        let vertices = ends.both();
        let before = vertices.map(|end| {
            let left = &mut self.remaining[end.index()];
            left.edges -= 1;
            left.inputs -= u32::from(ends.leads_from(ends.other(end)));
            left.outputs -= u32::from(ends.leads_from(end));
            *left
        });
        let handed = [(0, 1), (1, 0)].into_iter().find_map(|(old, new)| {
            let fits =
                before[old].edges == 0 && before[new].slot.is_none() && before[new].edges > 0;
            Some((before[old].slot.filter(|_| fits && hand_over)?, vertices[old], vertices[new]))
        });
        if let Some((slot, old, heir)) = handed {
            self.meet(heir, slot);
            let heir = self.roles[heir.index()];
            let seamless = self.roles[old.index()] != Role::Relay
                || heir == Role::Relay && !(self.can_fail)(old.into());
            self.push(edge.into(), Action::HandOver { slot, heir, seamless });
        } else {
            let ports = vertices.map(|end| self.port(end));
            self.push(edge.into(), Action::Link { ports, directed: ends.is_directed() });
            for (side, port) in ports.iter().enumerate().filter(|(_, port)| port.leaves.is_some()) {
                self.vacant.push((port.slot, self.schedule.steps.len() - 1, side));
            }
        }
        for (end, before) in vertices.into_iter().zip(before) {
            let relays = self.roles[end.index()] == Role::Relay && before.edges > 0;
            if let (None, Some(slot)) = (before.slot, self.remaining[end.index()].slot)
                && relays
                && (self.can_fail)(end.into())
            {
                self.push(end.into(), Action::Relay { slot });
            }
        }
    }

    fn port(&mut self, vertex: VertexId) -> Port {
        let (left, role) = (self.remaining[vertex.index()], self.roles[vertex.index()]);
        let slot = left.slot.unwrap_or_else(|| {
            let slot = self.take_slot(role);
            self.meet(vertex, slot);
            slot
        });
        Port {
            slot,
            enters: left.slot.is_none().then_some(role),
            leaves: (left.edges == 0).then_some(Role::Relay),
            awaits_input: left.inputs > 0,
            awaits_output: left.outputs > 0,
        }
    }

    /// A vacant slot, whose last tenant is told the new one's role. It can then leave the slot
    /// ready, and entering changes no state.
    fn take_slot(&mut self, role: Role) -> u32 {
        let Some((slot, step, side)) = self.vacant.pop() else {
            self.schedule.first_roles.push(role);
            return self.schedule.first_roles.len() as u32 - 1;
        };
        if let Action::Link { ports, .. } = &mut self.schedule.steps[step].action {
            ports[side].leaves = Some(role);
        }
        slot
    }

    fn meet(&mut self, vertex: VertexId, slot: u32) {
        let role = self.roles[vertex.index()];
        self.remaining[vertex.index()].slot = Some(slot);
        self.unmet_terminals -= usize::from(role != Role::Relay);
        self.schedule.has_relays |= role == Role::Relay;
        self.source_met |= role == Role::Source;
    }

    fn push(&mut self, component: Component, action: Action) {
        self.schedule.steps.push(Step {
            component,
            action,
            can_fail: (self.can_fail)(component),
            all_met: self.unmet_terminals == 0,
            source_met: self.source_met,
            occupied: (self.schedule.first_roles.len() - self.vacant.len()) as u32,
        });
    }
}

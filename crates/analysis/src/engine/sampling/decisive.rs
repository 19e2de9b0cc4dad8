//! What hangs on each one component in a scenario: what its repair would supply, or its failure cut off.

use std::collections::VecDeque;

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Component, Ends, Graph, VertexId};

use super::{
    circuit::{ALWAYS, Circuit, Masks},
    scenarios::Scenarios,
    spread::{Spread, Supplied},
};
use crate::engine::{
    dominators::{Dominators, Removal},
    problem::Problem,
};

/// Trying to pass supply along an edge takes about as long as this many gates.
const STEP_OPERATIONS: usize = 4;
/// The clock is read after this many steps.
const CHECK_STEPS: usize = 1 << 18;
/// What a dominator tree takes for each component.
const TREE_OPERATIONS: usize = 40;

/// The vertices that one repair supplies, each with the scenarios in which it does.
pub(super) type Gains = [(VertexId, Scenarios)];

/// Repairs one component at a time, in all scenarios at once. The search stays in what was cut off.
pub(super) struct Repairs<'a> {
    problem: &'a Problem,
    circuit: &'a Circuit,
    spread: &'a Spread,
    memberships: Vec<(VertexId, Component)>,
    /// The vertices that have gained, with the scenarios in which they were supplied before.
    touched: Vec<(VertexId, Scenarios)>,
    states: Vec<State>,
    queue: VecDeque<VertexId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Untouched,
    Queued,
    Done,
}

impl<'a> Repairs<'a> {
    pub(super) fn new(problem: &'a Problem, circuit: &'a Circuit, spread: &'a Spread) -> Self {
        let states = vec![State::Untouched; problem.graph.vertex_count()];
        let (memberships, touched, queue) = (problem.risks.by_risk(), Vec::new(), VecDeque::new());
        Self { problem, circuit, spread, memberships, touched, states, queue }
    }

    pub(super) fn bytes(problem: &Problem) -> usize {
        problem.graph.vertex_count() * size_of::<(VertexId, Scenarios)>()
    }

    /// Visits each component or risk whose repair would supply anything. Returns the operations.
    pub(super) fn for_each(
        &mut self,
        masks: &Masks,
        supplied: &mut Supplied,
        budget: &Budget,
        mut visit: impl FnMut(Component, &Gains),
    ) -> Result<usize, LimitError> {
        let (mut steps, mut checked) = (0, 0);
        for (variable, _) in self.circuit.up.iter().filter(|&(_, slot)| slot != ALWAYS) {
            steps += repair(self, variable, masks, &mut supplied.by_place);
            if !self.touched.is_empty() {
                visit(variable, &self.touched);
                self.touched.clear();
            }
            if steps - checked > CHECK_STEPS {
                budget.check()?;
                checked = steps;
            }
        }
        Ok(STEP_OPERATIONS * steps)
    }
}

vectorised! {
    /// Lists the gains in `touched`, and leaves `supplied` as it was. Returns the steps that it took.
    fn repair<'a>(this: &mut Repairs<'a>, variable: Component, masks: &Masks, supplied: &mut [Scenarios]) -> usize {
        let Repairs { problem, circuit, spread, memberships, touched, states, queue } = this;
        let (graph, risks, mut steps) = (&problem.graph, &problem.risks, 0);
        let works = |part: Component| {
            let causes = risks.of(part).iter().map(|&risk| Component::from(risk)).chain([part]);
            causes.filter(|&cause| cause != variable).fold(Scenarios::ALL, |all, cause| all & masks[circuit.up[cause]])
        };
        // Passes supply on from a vertex along an edge, or else to the source from nowhere.
        let mut pass = |way: Option<(VertexId, Component)>, to: VertexId, queue: &mut VecDeque<_>, states: &mut [State]| {
            let before = supplied[spread.place(to)];
            let offered = !before & way.map_or(Scenarios::ALL, |(from, _)| supplied[spread.place(from)]);
            steps += 1;
            if !offered.any() {
                return;
            }
            let gained = way.iter().fold(offered & works(to.into()), |all, &(_, edge)| all & works(edge));
            if gained.any() {
                supplied[spread.place(to)] = before | gained;
                match std::mem::replace(&mut states[to.index()], State::Queued) {
                    State::Untouched => touched.push((to, before)),
                    State::Queued => return,
                    State::Done => {}
                }
                queue.push_back(to);
            }
        };
        let first = memberships.partition_point(|&(risk, _)| Component::from(risk) < variable);
        let members = memberships[first..].iter().take_while(|&&(risk, _)| variable == risk.into());
        for part in members.map(|&(_, member)| member).chain([variable]) {
            match part {
                Component::Vertex(vertex) if vertex == problem.terminals[0] => pass(None, vertex, queue, states),
                Component::Vertex(vertex) => {
                    for step in graph.incident(vertex) {
                        if graph.ends(step.edge).leads_from(step.neighbour) {
                            pass(Some((step.neighbour, step.edge.into())), vertex, queue, states);
                        }
                    }
                }
                Component::Edge(edge) => {
                    let ends = graph.ends(edge);
                    for from in ends.both().into_iter().filter(|&from| ends.leads_from(from)) {
                        pass(Some((from, part)), ends.other(from), queue, states);
                    }
                }
            }
        }
        while let Some(from) = queue.pop_front() {
            states[from.index()] = State::Done;
            for step in graph.incident(from).iter().filter(|step| graph.ends(step.edge).leads_from(from)) {
                pass(Some((from, step.edge.into())), step.neighbour, queue, states);
            }
        }
        for (vertex, scenarios) in touched {
            states[vertex.index()] = State::Untouched;
            *scenarios = std::mem::replace(&mut supplied[spread.place(*vertex)], *scenarios) & !*scenarios;
        }
        steps
    }
}

/// In one `scenario`, visits each component or risk that is up with the weight that its failure would
/// cut off. `weights` is by vertex. Returns the operations.
pub(super) fn for_each_failure(
    problem: &Problem,
    is_working: impl Fn(Component) -> bool,
    weights: &[f64],
    mut visit: impl FnMut(Component, f64),
) -> usize {
    let (source, whole) = (problem.terminals[0], &problem.graph);
    if !is_working(source.into()) {
        return 0;
    }
    let edges = whole.edges().map(|(edge, ends)| {
        let is_usable =
            is_working(edge.into()) && ends.both().iter().all(|&end| is_working(end.into()));
        if is_usable { ends } else { Ends::new(ends.source(), ends.source(), false) }
    });
    let graph = Graph::new(whole.vertex_count(), edges.collect());
    let (tree, mut below) = (Dominators::new(&graph, source), weights.to_vec());
    tree.outwards().rev().for_each(|[parent, child]| below[parent.index()] += below[child.index()]);
    for vertex in tree.reached() {
        visit(vertex.into(), below[vertex.index()]);
        tree.only_feed(vertex)
            .into_iter()
            .for_each(|edge| visit(edge.into(), below[vertex.index()]));
    }
    let memberships = problem.risks.by_risk();
    if !memberships.is_empty() {
        let mut removal = Removal::new(&graph, &tree);
        for own in memberships.chunk_by(|a, b| a.0 == b.0) {
            let heads = removal.heads(own.iter().map(|&(_, member)| member));
            visit(own[0].0.into(), heads.iter().map(|head| below[head.index()]).sum());
        }
    }
    TREE_OPERATIONS * problem.component_count()
}

//! The compiled model, and the memory that it works in.

use std::{fmt, sync::Arc};

use netrel_bdd::{Budget, Limits};
use netrel_graph::{Cause, Component, Network, Probability, VertexId};
use rayon::prelude::*;
use wide::f64x2;

use super::Scenario;
use crate::{
    AnalysisError, Connection, NetworkDiagram, Options,
    engine::{
        by_component::ByComponent,
        compiled::{LANES, Lanes, Program, Sensitivity},
        plan,
        problem::probability,
        rewriting::Rewriting,
        risks::{cause_of, risk_count},
    },
};

/// A network's structure and terminals, compiled to be evaluated for any probabilities.
///
/// A model is immutable, `Send` and `Sync`, and its clones share one diagram. It holds no
/// probability: any edge or vertex may fail in a [`Scenario`]. Every result is exact, with `p` the
/// reliability and `q` the unreliability, each accurate to 1e-9 of itself down to 1e-300.
///
/// ```
/// use netrel_analysis::{Model, Options, Scenario, Workspace};
/// use netrel_graph::{Network, Probability};
///
/// let ring = Network::from_edges([("s", "a"), ("a", "t"), ("s", "b"), ("b", "t")])?;
/// let model = Model::new(&ring, &ring.find_all(["s", "t"])?, &Options::new())?;
/// let mut scenario = Scenario::uniform(&ring, "0.9".parse()?, Probability::ONE);
/// let mut workspace = Workspace::new();
/// assert!((model.evaluate(&scenario, &mut workspace)?.p() - 0.9639).abs() < 1e-12);
///
/// scenario.set_down(ring.find("a")?)?;
/// assert!((model.evaluate(&scenario, &mut workspace)?.p() - 0.81).abs() < 1e-12);
/// let slope = model.gradient(&scenario, &mut workspace)?.edges()[3];
/// assert!((slope - 0.9).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(super) program: Arc<Program>,
    /// The numbers of vertices and of edges.
    pub(super) shape: [usize; 2],
    pub(super) risk_count: usize,
    pub(super) limits: Limits,
}

/// The memory that evaluations reuse. Give each thread its own.
///
/// It serves any model, and allocates only when a kind of evaluation first needs more room.
#[derive(Clone, Default)]
pub struct Workspace {
    single: Vec<f64x2>,
    lanes: Lanes,
    sensitivity: Sensitivity,
}

impl Workspace {
    /// An empty workspace.
    pub fn new() -> Self {
        Self::default()
    }
}

/// The derivative of the reliability by each component's chance of working,
/// which is that component's Birnbaum importance.
#[derive(Clone, Copy, Debug)]
pub struct Gradient<'a> {
    value: Probability,
    /// With the risks' stand-ins.
    slopes: &'a ByComponent<f64>,
    vertex_count: usize,
}

impl<'a> Gradient<'a> {
    /// The reliability and unreliability at which the derivatives were taken.
    pub fn value(self) -> Probability {
        self.value
    }

    /// One derivative, unless the id is not of this network.
    pub fn get(self, cause: impl Into<Cause>) -> Option<f64> {
        match cause.into() {
            Cause::Component(Component::Edge(edge)) => self.edges().get(edge.index()),
            Cause::Component(Component::Vertex(vertex)) => self.vertices().get(vertex.index()),
            Cause::Risk(risk) => self.risks().get(risk.index()),
        }
        .copied()
    }

    /// The edges' derivatives, by index.
    pub fn edges(self) -> &'a [f64] {
        &self.slopes.edges
    }

    /// The vertices' derivatives, by index.
    pub fn vertices(self) -> &'a [f64] {
        &self.slopes.vertices[..self.vertex_count]
    }

    /// The derivatives by each shared risk's chance of not striking, by index.
    pub fn risks(self) -> &'a [f64] {
        &self.slopes.vertices[self.vertex_count..]
    }
}

impl Model {
    /// Compiles whether `terminals` work and stay connected, as [`reliability`](crate::reliability)
    /// defines it. The network needs no probabilities, and those it has are ignored.
    /// Its shared risks are compiled too if any of them has a probability.
    ///
    /// Time and memory are exponential in the width of the frontier; the model keeps 24 bytes a
    /// node. It reads the options' limits, order, root, simplification and perfect terminals.
    ///
    /// # Errors
    /// If there is no terminal, an id is not of this network, an option is out of range,
    /// or a limit is reached.
    pub fn new(
        network: &Network,
        terminals: &[VertexId],
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        Self::of_connection(network, &Connection::between(terminals.iter().copied()), options)
    }

    /// As [`new`](Self::new), for terminals that may have several sources.
    ///
    /// # Errors
    /// As that, and if the connection is from no source.
    pub fn of_connection(
        network: &Network,
        connection: &Connection,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let (budget, rewriting) = (options.start(), Rewriting::of_connection(network, connection)?);
        let mut is_perfect = vec![false; network.vertex_count()];
        for terminal in connection.terminals() {
            is_perfect[terminal.index()] = options.perfect_terminals;
        }
        let can_fail = |component| !matches!(component, Component::Vertex(own) if is_perfect.get(own.index()) == Some(&true));
        let (diagram, _) = plan::layered(&rewriting, &can_fail, options, &budget)?;
        Ok(Self {
            program: Arc::new(Program::new(diagram, &budget)?),
            shape: [network.vertex_count(), network.edge_count()],
            risk_count: risk_count(network),
            limits: options.limits.clone(),
        })
    }

    /// A copy of the diagram, for other programs to use.
    pub fn diagram(&self) -> NetworkDiagram {
        NetworkDiagram::new(&self.program.diagram, self.shape[0])
    }

    /// The size of the diagram, which the time of every evaluation follows.
    pub fn node_count(&self) -> usize {
        self.program.diagram.nodes.len() - 2
    }

    /// Whether the terminals are connected when just the components that are `up` work, and no
    /// shared risk has struck.
    ///
    /// It asks about each component at most once, and does not allocate.
    pub fn works(&self, mut up: impl FnMut(Component) -> bool) -> bool {
        self.survives(|cause| matches!(cause, Cause::Component(component) if !up(component)))
    }

    /// Whether the terminals are connected when just those components and risks have `failed`.
    ///
    /// It asks about each at most once, and does not allocate.
    pub fn survives(&self, mut failed: impl FnMut(Cause) -> bool) -> bool {
        self.program.diagram.works(|variable| !failed(cause_of(self.shape[0], variable)))
    }

    /// The reliability in one scenario, from one pass over the nodes.
    ///
    /// # Errors
    /// If the scenario is of a network of another size.
    pub fn evaluate(
        &self,
        scenario: &Scenario,
        workspace: &mut Workspace,
    ) -> Result<Probability, AnalysisError> {
        self.check(scenario)?;
        Ok(self.program.run(&mut workspace.single, |component| scenario.chances[component])?)
    }

    /// The reliability in each scenario, several to a pass in vector lanes, on this thread.
    ///
    /// The results replace those in `results`, and have the bits that
    /// [`evaluate`](Self::evaluate) gives.
    ///
    /// # Errors
    /// If a scenario is of a network of another size. `results` is then unchanged.
    pub fn evaluate_batch(
        &self,
        scenarios: &[Scenario],
        workspace: &mut Workspace,
        results: &mut Vec<Probability>,
    ) -> Result<(), AnalysisError> {
        scenarios.iter().try_for_each(|scenario| self.check(scenario))?;
        results.clear();
        Ok(self.program.run_lanes(&mut workspace.lanes, scenarios, |s, c| s.chances[c], results)?)
    }

    /// As [`evaluate_batch`](Self::evaluate_batch), shared among the threads of the current rayon
    /// pool. Each thread allocates a workspace.
    ///
    /// # Errors
    /// If a scenario is of a network of another size.
    pub fn evaluate_parallel(
        &self,
        scenarios: &[Scenario],
    ) -> Result<Vec<Probability>, AnalysisError> {
        let share = scenarios.len().div_ceil(rayon::current_num_threads());
        let shares = scenarios.par_chunks(share.max(1).next_multiple_of(LANES)).map(|share| {
            let mut results = Vec::with_capacity(share.len());
            self.evaluate_batch(share, &mut Workspace::new(), &mut results).map(|()| results)
        });
        let shares: Vec<_> = shares.collect();
        Ok(shares.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Every derivative in one scenario, each accurate to 1e-9 of itself, from one pass up and one
    /// down. The workspace grows to 40 bytes a node.
    ///
    /// A derivative below about 1e-18 of both the reliability and the unreliability takes a
    /// slower search, which allocates, under the limits that the model was built with.
    ///
    /// # Errors
    /// If the scenario is of a network of another size, or that search reaches a limit.
    pub fn gradient<'a>(
        &self,
        scenario: &Scenario,
        workspace: &'a mut Workspace,
    ) -> Result<Gradient<'a>, AnalysisError> {
        self.check(scenario)?;
        let (diagram, sensitivity) = (&self.program.diagram, &mut workspace.sensitivity);
        let value = probability(sensitivity.run(diagram, &scenario.chances))?;
        if sensitivity.is_doubtful() {
            sensitivity.refine(diagram, &scenario.chances, &Budget::start(&self.limits))?;
        }
        Ok(Gradient { value, slopes: &sensitivity.birnbaum, vertex_count: self.shape[0] })
    }

    fn check(&self, scenario: &Scenario) -> Result<(), AnalysisError> {
        match [scenario.vertices().len(), scenario.edges().len()] {
            shape if shape == self.shape && scenario.risks().len() == self.risk_count => Ok(()),
            shape if shape == self.shape => {
                let expected =
                    format!("one of the model's own network, with its {} risks", self.risk_count);
                Err(AnalysisError::invalid(
                    "the scenario's number of risks",
                    scenario.risks().len(),
                    expected,
                ))
            }
            scenario => Err(AnalysisError::ScenarioMismatch { scenario, model: self.shape }),
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("node_count", &self.node_count()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

//! A diagram in the caller's hands.

use std::fmt::Display;

use netrel_bdd::Diagram;
use netrel_graph::{Cause, Component};

use super::layered::{Layered, WORKING};
use crate::engine::risks::cause_of;

/// The reduced ordered diagram of whether a network works, with what each variable stands for.
///
/// A variable is true while its edge or vertex is up, or its risk has not struck.
///
/// ```
/// use netrel_analysis::{Model, Options};
/// use netrel_bdd::Odds;
/// use netrel_graph::generate;
///
/// let ring = generate::ring(3)?;
/// let compiled = Model::new(&ring, &ring.all_vertices(), &Options::new().perfect_terminals(true))?.diagram();
/// assert_eq!(compiled.variables().len(), 3);
/// assert_eq!(compiled.diagram().probability(|_| Odds { p: 0.5, q: 0.5 }).p, 0.5);
/// assert!(compiled.dddmp().to_string().starts_with(".ver DDDMP-2.0"));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NetworkDiagram {
    diagram: Diagram,
    variables: Vec<Cause>,
}

impl NetworkDiagram {
    /// The risks' stand-ins follow `vertex_count` vertices.
    pub(crate) fn new(layered: &Layered, vertex_count: usize) -> Self {
        let (levels, count) = (layered.levels.iter().rev(), layered.levels.len());
        let nodes = layered.nodes[2..].iter();
        let nodes = nodes.map(|own| (count - own.height as usize, own.next.map(|id| id as usize)));
        let diagram = Diagram::from_nodes(count, nodes);
        assert_eq!(diagram.is_none(), count == 0, "a compiled diagram is reduced");
        Self {
            diagram: diagram.unwrap_or_else(|| Diagram::constant(layered.root == WORKING, 0)),
            variables: levels.map(|level| cause_of(vertex_count, level.component)).collect(),
        }
    }

    /// The diagram.
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// What each variable stands for, from the root down. What cannot matter has none.
    pub fn variables(&self) -> &[Cause] {
        &self.variables
    }

    /// The diagram as a [DDDMP file](Diagram::dddmp). Edge 3 is the variable `e3`, vertex 3 is `v3`
    /// and risk 3 is `r3`.
    pub fn dddmp(&self) -> impl Display {
        self.diagram.dddmp(|variable| match self.variables[variable] {
            Cause::Component(Component::Edge(edge)) => format!("e{edge}"),
            Cause::Component(Component::Vertex(vertex)) => format!("v{vertex}"),
            Cause::Risk(risk) => format!("r{risk}"),
        })
    }
}

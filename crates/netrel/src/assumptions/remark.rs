//! What a user should hear beside an answer.

use std::fmt;

use crate::{Connection, Network, ReportInputs, VertexId};

/// Longer lists of names end with a count of the rest.
const LISTED_NAMES: usize = 8;

/// One of the [`Assumptions`](crate::Assumptions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named after its setter")]
pub enum Assumption {
    EdgeProbability,
    /// Either of the two rates.
    EdgeRate,
    EdgeRepairHours,
    EdgeLifetime,
    VertexProbability,
    VertexRate,
    VertexRepairHours,
    VertexLifetime,
    RiskProbability,
    SwitchingHours,
    CandidateProbability,
}

impl Assumption {
    /// What it is assumed of, and what it is.
    const fn words(self) -> [&'static str; 2] {
        match self {
            Self::EdgeProbability => ["edges", "probability"],
            Self::EdgeRate => ["edges", "failure rate"],
            Self::EdgeRepairHours => ["edges", "repair time"],
            Self::EdgeLifetime => ["edges", "lifetime"],
            Self::VertexProbability => ["vertices", "probability"],
            Self::VertexRate => ["vertices", "failure rate"],
            Self::VertexRepairHours => ["vertices", "repair time"],
            Self::VertexLifetime => ["vertices", "lifetime"],
            Self::RiskProbability => ["risks", "probability"],
            Self::SwitchingHours => ["disconnectors or ties", "switching time"],
            Self::CandidateProbability => ["candidates", "probability"],
        }
    }
}

/// Something that is easy to overlook, and that a program should pass on to its user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// An assumption reached some of the parts that it is for, and not all.
    #[non_exhaustive]
    Filled {
        /// The assumption.
        assumption: Assumption,
        /// The parts that took it.
        filled: usize,
        /// Those that it is for.
        total: usize,
    },
    /// An assumption reached no part.
    Unused(Assumption),
    /// A probability is assumed of shared risks, and the network has none.
    NoRisks,
    /// Only a rate per km is assumed, so that edges of length 0 never fail.
    #[non_exhaustive]
    ZeroLengths {
        /// How many those are.
        edges: usize,
    },
    /// Vertices have a failure rate but no repair time, and count as never failing.
    #[non_exhaustive]
    UnrepairedVertices {
        /// How many.
        vertices: usize,
    },
    /// No shared risk has a probability, so every analysis leaves them out and is too optimistic.
    #[non_exhaustive]
    RisksLeftOut {
        /// How many risks there are.
        risks: usize,
    },
    /// The terminals lie in parts that no edge joins.
    #[non_exhaustive]
    Apart {
        /// A terminal in each part.
        terminals: Vec<VertexId>,
        /// What people call them.
        names: String,
    },
    /// Some terminals cannot be reached, even while everything works.
    #[non_exhaustive]
    NoRoute {
        /// Those terminals.
        terminals: Vec<VertexId>,
        /// What people call the vertices that they should be reached from, and them.
        names: [String; 2],
    },
    /// The network has no devices, so a fault takes out less than it really does.
    NoDevices,
    /// A source is a tank, which counts as never running dry.
    EndlessTanks,
}

impl Remark {
    /// Why the terminals are never connected, if that is so even while everything works.
    ///
    /// ```
    /// use netrel::{Connection, Network, Remark};
    ///
    /// let network = Network::from_edges([("a", "b"), ("c", "d")])?;
    /// let remark = Remark::if_apart(&network, &Connection::between(network.all_vertices()));
    /// assert!(remark.is_some_and(|remark| remark.to_string().ends_with("one in each: a, c")));
    /// # Ok::<(), netrel::Error>(())
    /// ```
    pub fn if_apart(network: &Network, connection: &Connection) -> Option<Self> {
        let (graph, sources, terminals) =
            (network.graph(), connection.sources(), connection.terminals());
        sources.iter().chain(terminals).try_for_each(|&own| network.check(own)).ok()?;
        let starts = if sources.is_empty() { terminals.get(..1)? } else { sources };
        let reached = graph.flags(
            &graph.breadth_first(starts, |from, step| graph.ends(step.edge).leads_from(from)),
        );
        let missed: Vec<_> =
            terminals.iter().copied().filter(|own| !reached[own.index()]).collect();
        if missed.is_empty() {
            return None;
        }
        let (mut firsts, mut is_seen) = (Vec::new(), vec![false; graph.vertex_count()]);
        for &terminal in terminals {
            let mut open = vec![terminal];
            firsts.extend((!is_seen[terminal.index()]).then_some(terminal));
            while let Some(vertex) = open.pop() {
                if !std::mem::replace(&mut is_seen[vertex.index()], true) {
                    open.extend(graph.incident(vertex).iter().map(|step| step.neighbour));
                }
            }
        }
        Some(if sources.is_empty() && firsts.len() > 1 {
            Self::Apart { names: network.describe_all(&firsts, LISTED_NAMES), terminals: firsts }
        } else {
            let names = [starts, &missed].map(|own| network.describe_all(own, LISTED_NAMES));
            Self::NoRoute { terminals: missed, names }
        })
    }

    /// What makes the figures of supply from these `sources` lower than a utility would find.
    pub fn on_supply(network: &Network, sources: &[VertexId]) -> Vec<Self> {
        let mut kinds = sources.iter().filter_map(|&source| network.vertex(source)?.kind());
        let has_tanks = kinds.any(|kind| kind.eq_ignore_ascii_case("tank"));
        let all = [
            (!network.has_devices()).then_some(Self::NoDevices),
            has_tanks.then_some(Self::EndlessTanks),
        ];
        all.into_iter().flatten().collect()
    }

    /// Whether it puts the answer in doubt. If not, it is a note.
    pub const fn is_warning(&self) -> bool {
        matches!(
            self,
            Self::UnrepairedVertices { .. }
                | Self::RisksLeftOut { .. }
                | Self::Apart { .. }
                | Self::NoRoute { .. }
        )
    }

    /// Says so unless an assumption has `filled` all of the parts that it is for.
    pub(super) fn on_filled(assumption: Assumption, filled: usize, total: usize) -> Option<Self> {
        match filled {
            0 => Some(Self::Unused(assumption)),
            _ => (filled < total).then_some(Self::Filled { assumption, filled, total }),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let some = |count: usize, one: &str, many: &str| {
            format!("{count} {}", if count == 1 { one } else { many })
        };
        match self {
            Self::Filled { assumption, filled, total } => {
                let [parts, value] = assumption.words();
                write!(f, "{filled} of {total} {parts} have no value of their own, and take the assumed {value}")
            }
            Self::Unused(assumption) => {
                let [parts, value] = assumption.words();
                write!(f, "no {parts} need the assumed {value}, so it changes nothing")
            }
            Self::NoRisks => f.write_str("the network names no risk in an `srlg` column, so the assumed probability changes nothing"),
            Self::ZeroLengths { edges } => write!(
                f,
                "a rate per km gives no failures to {} of length 0, such as a pump or a valve: add a rate for each edge",
                some(*edges, "edge", "edges"),
            ),
            Self::UnrepairedVertices { vertices } => write!(
                f,
                "{} a failure rate but no repair time, which counts as never failing: assume one",
                some(*vertices, "vertex has", "vertices have"),
            ),
            Self::RisksLeftOut { risks } => write!(
                f,
                "{} no probability, so answers assume independent failures and may be far too good: say how likely each risk is",
                some(*risks, "shared risk has", "shared risks have"),
            ),
            Self::Apart { terminals, names } => write!(
                f,
                "the terminals lie in {} parts that no edge joins, so they are never connected; one in each: {names}",
                terminals.len(),
            ),
            Self::NoRoute { names: [from, to], .. } => {
                write!(f, "no route leads from {from} to {to}, even while everything works")
            }
            Self::NoDevices => f.write_str(
                "every link is isolated by itself, so the real figures are higher: give its valves or switches",
            ),
            Self::EndlessTanks => {
                f.write_str("tanks are sources that never run dry: to do without them, name the others")
            }
        }
    }
}

impl Extend<Remark> for ReportInputs {
    fn extend<I: IntoIterator<Item = Remark>>(&mut self, remarks: I) {
        *self = remarks.into_iter().fold(std::mem::take(self), |inputs, remark| {
            let add = if remark.is_warning() { Self::warning } else { Self::note };
            add(inputs, remark.to_string())
        });
    }
}

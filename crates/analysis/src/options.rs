//! The options that every analysis takes.

use std::{borrow::Cow, fmt, str::FromStr, sync::Arc};

use netrel_bdd::{Budget, Limits};
use netrel_graph::{EdgeId, Graph, Network, VertexId};
use netrel_ordering::{FrontierProfile, Heuristic, Order};

use crate::AnalysisError;

/// How reliability is computed. Every method but [`Sample`](Self::Sample) gives the same value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Reduce and contract the network, try both the sweep and the tree, and go on with the faster.
    /// Where an exact answer is out of reach it gives bounds, and samples if those close too slowly.
    #[default]
    Auto,
    /// Compile the sweep into a diagram, and evaluate that.
    Bdd,
    /// Edge expansion, as in Chen, Mo and Pan.
    EdgeExpansion,
    /// Enhanced node expansion, as in Guan et al.
    NodeExpansion,
    /// As [`Auto`](Self::Auto), but never the tree. It is for tests and research.
    Sweep,
    /// As [`Auto`](Self::Auto), but the sweep only where a bag of the tree would have more than
    /// 64 vertices. It is for tests and research.
    Tree,
    /// Only the cheap certified bounds, and then an estimate from scenarios drawn at random.
    /// Every question that can give an estimate reads it.
    Sample,
}

impl Method {
    /// Every method that gives the same value, which is all but [`Sample`](Self::Sample).
    pub const ALL: &[Self] =
        &[Self::Auto, Self::Sweep, Self::Tree, Self::Bdd, Self::EdgeExpansion, Self::NodeExpansion];

    /// The name that [`FromStr`] reads, such as `edge-expansion`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Sweep => "sweep",
            Self::Tree => "tree",
            Self::Bdd => "bdd",
            Self::EdgeExpansion => "edge-expansion",
            Self::NodeExpansion => "node-expansion",
            Self::Sample => "sample",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a [`name`](Method::name), in any case.
impl FromStr for Method {
    type Err = AnalysisError;

    fn from_str(name: &str) -> Result<Self, AnalysisError> {
        let all = || Self::ALL.iter().chain([&Self::Sample]);
        let found = all().find(|method| method.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = all().map(|method| method.name()).collect();
            AnalysisError::invalid(
                "the method",
                format!("`{name}`"),
                format!("one of {}", names.join(", ")),
            )
        })
    }
}

/// Where the edge order comes from.
#[derive(Clone)]
pub(crate) enum OrderSource {
    BuiltIn(Order),
    Heuristic(Arc<dyn Heuristic>),
    /// Every edge of the caller's network.
    Listed(Arc<[EdgeId]>),
}

impl OrderSource {
    pub(crate) fn is_auto(&self) -> bool {
        matches!(self, Self::BuiltIn(Order::Auto))
    }

    /// The name in results.
    pub(crate) fn name(&self) -> Cow<'static, str> {
        match self {
            Self::BuiltIn(Order::Auto) => "planned".into(),
            Self::BuiltIn(order) => Order::name(*order).into(),
            Self::Heuristic(heuristic) => heuristic.name().to_owned().into(),
            Self::Listed(_) => "listed".into(),
        }
    }

    /// For a listed order, each edge's place in it.
    pub(crate) fn ranks(&self, graph: &Graph) -> Result<Option<Vec<usize>>, AnalysisError> {
        let Self::Listed(edges) = self else { return Ok(None) };
        FrontierProfile::new(graph, edges)?;
        let mut ranks = vec![0; edges.len()];
        for (rank, edge) in edges.iter().enumerate() {
            ranks[edge.index()] = rank;
        }
        Ok(Some(ranks))
    }
}

impl fmt::Debug for OrderSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(order) => order.fmt(f),
            Self::Heuristic(heuristic) => heuristic.name().fmt(f),
            Self::Listed(edges) => edges.fmt(f),
        }
    }
}

/// How an analysis goes about its work. The defaults suit nearly every question.
///
/// Each analysis says which options it reads; all of them keep to the [`limits`](Self::limits).
///
/// ```
/// use netrel_analysis::Options;
/// use netrel_bdd::Limits;
///
/// let options = Options::new().exact(true).limits(Limits::new().memory(256 << 20));
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "each is a setting of its own")]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) method: Method,
    pub(crate) order: OrderSource,
    pub(crate) root: Option<VertexId>,
    pub(crate) simplify: bool,
    pub(crate) exact: bool,
    pub(crate) tolerance: f64,
    /// Whether the caller set the tolerance.
    pub(crate) has_tolerance: bool,
    pub(crate) max_states: usize,
    pub(crate) seed: u64,
    pub(crate) precision: Option<f64>,
    pub(crate) samples: Option<u64>,
    /// Whether an estimate would be of use. It is not to a search that compares only bounds.
    pub(crate) wants_estimate: bool,
    pub(crate) perfect_terminals: bool,
    /// The caller's network, for a heuristic of the caller's to see.
    pub(crate) network: Option<Arc<Network>>,
}

impl Options {
    /// The [`tolerance`](Self::tolerance) unless another is set.
    pub const DEFAULT_TOLERANCE: f64 = 1e-9;

    /// The [`precision`](Self::precision) unless another is set.
    pub const DEFAULT_PRECISION: f64 = 0.005;

    /// The default options.
    pub fn new() -> Self {
        Self {
            limits: Limits::new(),
            method: Method::Auto,
            order: OrderSource::BuiltIn(Order::Auto),
            root: None,
            simplify: true,
            exact: false,
            tolerance: Self::DEFAULT_TOLERANCE,
            has_tolerance: false,
            max_states: usize::MAX,
            seed: 0,
            precision: None,
            samples: None,
            wants_estimate: true,
            perfect_terminals: false,
            network: None,
        }
    }

    /// The memory budget, time limit, cancellation and progress callback.
    /// By default, 2 GiB and one minute.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// How reliability is computed. By default, [`Method::Auto`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Orders the edges in a built-in way.
    ///
    /// The default, [`Order::Auto`], leaves the choice to the analysis. That fits the search to the
    /// work at hand and tries several orders, so the answer calls the winner `planned`, and
    /// [`Approach::edge_order`](crate::Approach::edge_order) lists it. For exactly the order that
    /// `Order::Auto` gives as a [`Heuristic`], pass it to [`heuristic`](Self::heuristic).
    pub fn order(mut self, order: Order) -> Self {
        self.order = OrderSource::BuiltIn(order);
        self
    }

    /// Orders the edges by a heuristic of one's own, in place of [`order`](Self::order).
    pub fn heuristic(mut self, heuristic: impl Heuristic + 'static) -> Self {
        self.order = OrderSource::Heuristic(Arc::new(heuristic));
        self
    }

    /// Decides the edges in this order, in place of [`order`](Self::order).
    /// It must list every edge of the network once.
    pub fn edge_order(mut self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.order = OrderSource::Listed(edges.into_iter().collect());
        self
    }

    /// Where an ordering's traversal starts. By default, the first terminal. The automatic order has
    /// no root.
    ///
    /// [`reliability`](crate::reliability()) orders each reduced part on its own, and starts a part
    /// that lacks the root at that part's first terminal. Diagrams and expansions are ordered as a
    /// whole: there, if simplification removes the root, the nearest remaining vertex stands in.
    pub fn root(mut self, root: VertexId) -> Self {
        self.root = Some(root);
        self
    }

    /// Whether to drop what cannot matter, and reduce the rest, before the real work.
    /// On by default; turn it off only to measure what it saves.
    pub fn simplify(mut self, simplify: bool) -> Self {
        self.simplify = simplify;
        self
    }

    /// Whether to fail where the exact answer is out of reach, rather than give bounds.
    /// Off by default.
    pub fn exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }

    /// How close bounds must be for the work to stop: `high - low <= tolerance * high`,
    /// for both the reliability and the unreliability. From 0 to 1; by default, 1e-9.
    ///
    /// For [`supply`](crate::supply()) it applies to the expected loss, and is 1e-4 by default.
    ///
    /// Setting it asks for certified digits, which are then worked on up to the limits. Left unset, the
    /// work also ends at the [`precision`](Self::precision), if the bounds are not on course to close.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        (self.tolerance, self.has_tolerance) = (tolerance, true);
        self
    }

    /// The most states that bounds may keep on a level of a sweep, or rows in a table of a tree: a limit on effort that, unlike time,
    /// gives the same answer on every machine. At least 1; by default, what the memory holds.
    /// It does not apply to [`exact`](Self::exact) work.
    pub fn max_states(mut self, states: usize) -> Self {
        self.max_states = states;
        self
    }

    /// How close an estimate must be for sampling to stop: its 95% interval lies within this share of
    /// the main figure, each way. Above 0 and at most 1; by default, 0.005.
    ///
    /// Setting it has sampling go on up to the limits. Left unset, a precision that is far out of
    /// reach is given up after some seconds.
    pub fn precision(mut self, precision: f64) -> Self {
        self.precision = Some(precision);
        self
    }

    /// Where sampling is used, draws this many scenarios, whatever the [`precision`](Self::precision).
    /// They are rounded up to whole batches of 512.
    pub fn samples(mut self, samples: u64) -> Self {
        self.samples = Some(samples);
        self
    }

    /// The seed of every random choice. By default, 0. It gives the same bits with any number of threads.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Whether the terminals never fail by themselves, whatever the network says. Off by default.
    /// Their shared risks and their segments can still take them down.
    ///
    /// A question about supply has its sources perfect, and one about pairs or hops all the vertices
    /// that it names. [`select`](crate::select()) refuses it.
    pub fn perfect_terminals(mut self, are_perfect: bool) -> Self {
        self.perfect_terminals = are_perfect;
        self
    }

    /// Whether [`perfect_terminals`](Self::perfect_terminals) is set.
    pub fn has_perfect_terminals(&self) -> bool {
        self.perfect_terminals
    }

    /// The network that a question about these `terminals` is asked of.
    pub(crate) fn asked_of<'a>(
        &self,
        network: &'a Network,
        terminals: &[VertexId],
    ) -> Result<Cow<'a, Network>, AnalysisError> {
        let mut network = Cow::Borrowed(network);
        for &terminal in terminals.iter().filter(|_| self.perfect_terminals) {
            network.to_mut().set_perfect(terminal)?;
        }
        Ok(network)
    }

    /// Lets a heuristic of the caller's see `network`.
    pub(crate) fn showing(&self, network: &Network) -> Cow<'_, Self> {
        match self.order {
            OrderSource::Heuristic(_) => {
                Cow::Owned(Self { network: Some(Arc::new(network.clone())), ..self.clone() })
            }
            _ => Cow::Borrowed(self),
        }
    }

    /// The [`limits`](Self::limits) that are set.
    pub fn get_limits(&self) -> &Limits {
        &self.limits
    }

    /// Confirms that the options are in range, and fit `network`.
    pub(crate) fn check(&self, network: &Network) -> Result<(), AnalysisError> {
        if !(0.0..=1.0).contains(&self.tolerance) {
            return Err(AnalysisError::invalid(
                "the tolerance",
                self.tolerance,
                "a number from 0 to 1",
            ));
        }
        if self.max_states == 0 {
            return Err(AnalysisError::invalid("the number of states", 0, "1 or more"));
        }
        if let Some(precision) = self.precision.filter(|&own| !(own > 0.0 && own <= 1.0)) {
            return Err(AnalysisError::invalid(
                "the precision",
                precision,
                "a number above 0, up to 1",
            ));
        }
        if self.samples == Some(0) {
            return Err(AnalysisError::invalid("the number of samples", 0, "1 or more"));
        }
        if self.exact && self.method == Method::Sample {
            let instead = "ask for only one of the two";
            return Err(AnalysisError::Unsupported {
                what: "sampling gives no exact answer",
                instead,
            });
        }
        Ok(self.root.map_or(Ok(()), |root| network.check(root))?)
    }

    /// For an analysis that has a default tolerance of its own.
    pub(crate) fn or_tolerance(&self, default: f64) -> Self {
        Self {
            tolerance: if self.has_tolerance { self.tolerance } else { default },
            ..self.clone()
        }
    }

    /// The same for one about customers, which leaves the order and all but sampling to the planner.
    pub(crate) fn for_customers(&self, default_tolerance: f64) -> Self {
        let method = if self.method == Method::Sample { Method::Sample } else { Method::Auto };
        self.or_tolerance(default_tolerance).method(method).order(Order::Auto)
    }

    /// Starts the clock of one call.
    pub(crate) fn start(&self) -> Budget {
        Budget::start(&self.limits)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

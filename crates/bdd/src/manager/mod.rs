//! Building functions from one another, in one shared graph.

mod apply;
mod cache;
mod error;
mod export;
mod function;
mod operation;
mod store;

use std::{fmt, time::Duration};

pub use error::ManagerError;
pub use function::Function;

use crate::{Budget, Diagram, Lease, Node, Odds};
use apply::Frame;
use cache::{Cache, Key};
use export::export;
use function::Stamp;
use operation::{And, Ite, Operation, Restrict};
use store::{Edge, Store, Test};

/// Boolean functions of numbered variables, as one reduced ordered diagram that they all share.
///
/// Variable 0 is tested first. A node takes 24 bytes and stands for a function and its negation.
/// Nodes stay until [`retain`](Self::retain) reclaims them. Nothing recurses on the call stack,
/// so a function may have any number of levels.
///
/// While the cache holds its intermediate results, an operation takes at most a step for each
/// combination of its operands' nodes. The cache grows with the work, up to 1 GiB and as far as
/// the budget has memory to spare.
///
/// ```
/// use netrel_bdd::{Budget, Limits, Manager, Odds};
///
/// let mut manager = Manager::new(3, &Budget::start(&Limits::new()))?;
/// let (a, b, c) = (manager.variable(0)?, manager.variable(1)?, manager.variable(2)?);
/// let (either, both) = (manager.or(b, c)?, manager.and(b, c)?);
/// let majority = manager.ite(a, either, both)?;
///
/// assert_eq!(manager.restrict(majority, 0, false)?, both);
/// assert_eq!(manager.probability(majority, |_| Odds { p: 0.5, q: 0.5 })?.p, 0.5);
/// assert_eq!(manager.to_diagram(majority)?.node_count(), 4);
/// # Ok::<(), netrel_bdd::ManagerError>(())
/// ```
pub struct Manager {
    variable_count: usize,
    stamp: Stamp,
    store: Store,
    cache: Cache,
    stack: Vec<Frame>,
    stack_lease: Lease,
    budget: Budget,
    /// What the clock showed when it was last read, unless it runs on between operations.
    paused_at: Option<Duration>,
    cache_hits: u64,
    cache_misses: u64,
    reclaimed_nodes: u64,
}

impl Manager {
    /// A manager of the variables `0..variable_count`, all of whose work keeps to `budget`.
    ///
    /// Its clock stands still between operations, so a manager that lies idle does not run out of
    /// time. Operations of under a thousand steps are not timed.
    ///
    /// # Errors
    /// If there are more than `u32::MAX` variables, or the budget lacks a few KiB.
    pub fn new(variable_count: usize, budget: &Budget) -> Result<Self, ManagerError> {
        if u32::try_from(variable_count).is_err() {
            return Err(ManagerError::TooManyVariables(variable_count));
        }
        Ok(Self {
            variable_count,
            stamp: Stamp::fresh(),
            store: Store::new(budget)?,
            cache: Cache::new(budget)?,
            stack: Vec::new(),
            stack_lease: budget.lease(),
            budget: budget.clone(),
            paused_at: Some(budget.elapsed()),
            cache_hits: 0,
            cache_misses: 0,
            reclaimed_nodes: 0,
        })
    }

    /// Lets the budget's clock run on between operations, for a manager that is one step of a larger
    /// piece of work with one deadline.
    #[must_use]
    pub fn with_running_clock(self) -> Self {
        Self { paused_at: None, ..self }
    }

    /// The budget, with its clock started again if it was paused.
    fn resumed_budget(&self) -> Budget {
        self.paused_at.map_or_else(|| self.budget.clone(), |elapsed| self.budget.resumed(elapsed))
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The function that is true where `variable` is.
    ///
    /// # Errors
    /// If there is no such variable, or no memory for its node.
    pub fn variable(&mut self, variable: usize) -> Result<Function, ManagerError> {
        let variable_count = self.variable_count;
        if variable >= variable_count {
            return Err(ManagerError::UnknownVariable { variable, variable_count });
        }
        let test = Test { variable: variable as u32, low: Edge::FALSE, high: Edge::TRUE };
        Ok(Function::new(self.store.intern(test)?, self.stamp))
    }

    /// If `f` then `g`, else `h`.
    ///
    /// # Errors
    /// If a handle is not valid here, or a limit is reached.
    pub fn ite(&mut self, f: Function, g: Function, h: Function) -> Result<Function, ManagerError> {
        self.run::<Ite>([self.edge(f)?, self.edge(g)?, self.edge(h)?])
    }

    /// True where both `f` and `g` are.
    ///
    /// # Errors
    /// As [`ite`](Self::ite).
    pub fn and(&mut self, f: Function, g: Function) -> Result<Function, ManagerError> {
        self.run::<And>([self.edge(f)?, self.edge(g)?, Edge::FALSE])
    }

    /// True where `f` or `g` is, or both.
    ///
    /// # Errors
    /// As [`ite`](Self::ite).
    pub fn or(&mut self, f: Function, g: Function) -> Result<Function, ManagerError> {
        Ok(!self.and(!f, !g)?)
    }

    /// True where `f` and `g` differ.
    ///
    /// # Errors
    /// As [`ite`](Self::ite).
    pub fn xor(&mut self, f: Function, g: Function) -> Result<Function, ManagerError> {
        self.ite(f, !g, g)
    }

    /// What remains of `f` once `variable` is fixed at `value`.
    ///
    /// # Errors
    /// As [`ite`](Self::ite), and if there is no such variable.
    pub fn restrict(
        &mut self,
        f: Function,
        variable: usize,
        value: bool,
    ) -> Result<Function, ManagerError> {
        let literal = self.variable(variable)?.edge.negated_if(!value);
        self.run::<Restrict>([self.edge(f)?, literal, Edge::NONE])
    }

    /// Reclaims every node that none of the `kept` functions needs, and renews their handles in
    /// place. All other handles, copies of the kept ones included, are refused from then on.
    ///
    /// It takes time linear in the nodes held, and works even when a limit has been reached.
    /// The room it frees stays with the manager, for new nodes.
    ///
    /// ```
    /// use netrel_bdd::{Budget, Limits, Manager, ManagerError};
    ///
    /// let mut manager = Manager::new(2, &Budget::start(&Limits::new()))?;
    /// let (a, b) = (manager.variable(0)?, manager.variable(1)?);
    /// let mut both = manager.and(a, b)?;
    /// manager.retain([&mut both])?;
    /// assert_eq!(manager.statistics().nodes(), 2);
    /// assert_eq!(manager.or(both, a), Err(ManagerError::InvalidFunction));
    /// # Ok::<(), ManagerError>(())
    /// ```
    ///
    /// # Errors
    /// If a handle is not valid here. Nothing is then changed.
    pub fn retain<'a>(
        &mut self,
        kept: impl IntoIterator<Item = &'a mut Function>,
    ) -> Result<(), ManagerError> {
        let kept: Vec<_> = kept.into_iter().collect();
        let mut roots = kept.iter().map(|f| self.edge(**f)).collect::<Result<Vec<_>, _>>()?;
        let before = self.store.len();
        self.store.compact(&mut roots);
        self.stamp = Stamp::fresh();
        for (f, root) in kept.into_iter().zip(roots) {
            *f = Function::new(root, self.stamp);
        }
        self.reclaimed_nodes += (before - self.store.len()) as u64;
        self.cache.clear();
        Ok(())
    }

    /// A copy of `f` that outlives the manager, and no longer counts against the budget.
    ///
    /// It sorts the function's nodes, and borrows eight bytes for each node of the manager.
    ///
    /// # Errors
    /// As [`ite`](Self::ite).
    pub fn to_diagram(&self, f: Function) -> Result<Diagram, ManagerError> {
        Ok(export(&self.store, self.edge(f)?, self.variable_count, &self.resumed_budget())?)
    }

    /// The odds of `f` where the variables are independent, with `odds(variable)` each.
    ///
    /// It goes through [`to_diagram`](Self::to_diagram): keep that to evaluate more than once.
    ///
    /// # Errors
    /// As [`ite`](Self::ite).
    pub fn probability(
        &self,
        f: Function,
        odds: impl FnMut(usize) -> Odds,
    ) -> Result<Odds, ManagerError> {
        let diagram = self.to_diagram(f)?;
        let mut lease = self.budget.lease();
        lease.resize(diagram.node_count() * (size_of::<Node>() + size_of::<Odds>()))?;
        Ok(diagram.probability(odds))
    }

    /// What the manager holds, and the work it has done.
    pub fn statistics(&self) -> ManagerStatistics {
        ManagerStatistics {
            nodes: self.store.len(),
            created_nodes: self.store.len() as u64 + self.reclaimed_nodes,
            ite_calls: self.cache_hits + self.cache_misses,
            cache_hits: self.cache_hits,
        }
    }

    fn edge(&self, f: Function) -> Result<Edge, ManagerError> {
        if f.is_valid_under(self.stamp) { Ok(f.edge) } else { Err(ManagerError::InvalidFunction) }
    }

    fn run<O: Operation>(&mut self, operands: Key) -> Result<Function, ManagerError> {
        Ok(Function::new(self.apply::<O>(operands)?, self.stamp))
    }
}

impl fmt::Debug for Manager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Manager")
            .field("variable_count", &self.variable_count)
            .field("statistics", &self.statistics())
            .finish_non_exhaustive()
    }
}

/// The counts of a [`Manager`]. The same calls under the same memory budget give the same counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ManagerStatistics {
    nodes: usize,
    created_nodes: u64,
    ite_calls: u64,
    cache_hits: u64,
}

impl ManagerStatistics {
    /// The nodes now held, dead or alive, without the sink. A function and its negation share
    /// theirs, so a [`Diagram`] can have up to twice as many.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The nodes ever made, including those since reclaimed.
    pub fn created_nodes(&self) -> u64 {
        self.created_nodes
    }

    /// The recursive calls of all operations, apart from those that their operands alone answer,
    /// such as `f` and true.
    pub fn ite_calls(&self) -> u64 {
        self.ite_calls
    }

    /// The [`ite_calls`](Self::ite_calls) that the cache answered.
    pub fn cache_hits(&self) -> u64 {
        self.cache_hits
    }
}

//! The first few minimal sets, with the number of all where that is within reach.

use netrel_graph::Network;

use super::{Kind, MinimalSet, search::Search};
use crate::{AnalysisError, Approach, Connection, Count, Ended, Options};

/// Which minimal sets [`Connection::list_sets`] is to list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct SetQuery {
    kind: Kind,
    top: usize,
    max_size: Option<usize>,
    is_counted: bool,
}

impl SetQuery {
    /// The first `top` minimal cuts, and the number of all.
    pub fn cuts(top: usize) -> Self {
        Self { kind: Kind::Cuts, top, max_size: None, is_counted: true }
    }

    /// The first `top` minimal paths, and the number of all.
    pub fn paths(top: usize) -> Self {
        Self { kind: Kind::Paths, ..Self::cuts(top) }
    }

    /// The `top` [likeliest cuts](crate::likeliest_cuts), which is much faster than counting all.
    pub fn likeliest_cuts(top: usize) -> Self {
        Self { is_counted: false, ..Self::cuts(top) }
    }

    /// Counts and lists only the sets of at most this many members.
    pub fn max_size(self, size: usize) -> Self {
        Self { max_size: Some(size), is_counted: true, ..self }
    }
}

/// The answer of [`Connection::list_sets`].
#[derive(Clone, Debug, PartialEq)]
pub struct SetListing {
    query: SetQuery,
    count: Option<Count>,
    sets: Vec<MinimalSet>,
    is_by_probability: bool,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
}

impl SetListing {
    /// The sets that were asked for, in order.
    pub fn sets(&self) -> &[MinimalSet] {
        &self.sets
    }

    /// The number of all sets, unless it was not asked for or did not fit the memory.
    pub fn count(&self) -> Option<&Count> {
        self.count.as_ref()
    }

    /// Whether the sets are paths. If not, they are cuts.
    pub fn are_paths(&self) -> bool {
        self.query.kind == Kind::Paths
    }

    /// The query's [limit](SetQuery::max_size) on the size of a set.
    pub fn max_size(&self) -> Option<usize> {
        self.query.max_size
    }

    /// Whether the most probable come first. If some edge has no probability, the smallest do.
    pub fn is_by_probability(&self) -> bool {
        self.is_by_probability
    }
}

impl Connection {
    /// Lists some [minimal cuts](crate::minimal_cuts) or [paths](crate::minimal_paths), and counts all.
    ///
    /// If counting all cuts needs more memory than there is, the likeliest are still listed. The
    /// answer then has no count, and says which limit [stopped](crate::Answer::stopped) it.
    ///
    /// # Errors
    /// As those functions.
    pub fn list_sets(
        &self,
        network: &Network,
        query: &SetQuery,
        options: &Options,
    ) -> Result<SetListing, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        let search = Search::new(network, self, query.kind, options)?;
        let can_do_without =
            query.kind == Kind::Cuts && query.max_size.is_none() && search.has_probabilities();
        let counted = query.is_counted.then(|| search.within(query.max_size.unwrap_or(usize::MAX)));
        let (all, ended) = match counted.transpose() {
            Err(error) if !(can_do_without && error.is_out_of_memory()) => return Err(error),
            Err(AnalysisError::Limit(stop)) => (None, Ended::Limit(stop)),
            outcome => (outcome?, Ended::Exact),
        };
        let (sets, is_by_probability) = match &all {
            Some(all) => search.list(all, query.top)?,
            None => (search.likeliest(query.top)?, true),
        };
        let (query, count) = (query.clone(), all.map(|all| all.count));
        Ok(SetListing { query, count, sets, is_by_probability, approach: search.approach(), ended })
    }
}

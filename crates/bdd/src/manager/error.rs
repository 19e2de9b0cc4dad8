//! Why a manager refused.

use crate::LimitError;

/// An operation that a [`Manager`](super::Manager) could not do. The manager and all its valid
/// handles remain usable.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ManagerError {
    /// The memory budget, the deadline or cancellation stopped the work.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// A handle is of another manager, or was left out of a call to
    /// [`retain`](super::Manager::retain).
    #[error(
        "the function is another manager's, or was reclaimed: \
         pass `retain` every handle that is used after it"
    )]
    InvalidFunction,
    /// A variable is not one of the manager's.
    #[error("there is no variable {variable}: give one below {variable_count}")]
    #[non_exhaustive]
    UnknownVariable {
        /// The variable asked for.
        variable: usize,
        /// The number of variables that the manager has.
        variable_count: usize,
    },
    /// A manager was asked to have this many variables, which is more than it can number.
    #[error("a manager cannot have {0} variables: give at most {max}", max = u32::MAX)]
    TooManyVariables(usize),
}

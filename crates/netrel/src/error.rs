//! One error for programs that call several parts of the library.

use crate::{
    AnalysisError, AssumptionError, LimitError, NetworkError, OrderError,
    bdd::ManagerError,
    io::{ReadError, UnknownFormat, WriteError},
    ordering::DecompositionError,
};

/// Any error of this library. `?` converts each function's own, narrower error into it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value or a name that a network cannot take.
    #[error(transparent)]
    Network(#[from] NetworkError),
    /// A file that cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A file that cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// An order that cannot be made or used.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// A question that cannot be answered as it was asked, or within its limits.
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    /// An operation that a manager of diagrams could not do.
    #[error(transparent)]
    Manager(#[from] ManagerError),
    /// A name that no file format has.
    #[error(transparent)]
    Format(#[from] UnknownFormat),
    /// Assumptions that leave a network without something that it needs.
    #[error(transparent)]
    Assumption(#[from] AssumptionError),
    /// A tree decomposition that cannot be read or used.
    #[error(transparent)]
    Decomposition(#[from] DecompositionError),
}

/// A limit is the same error whether an analysis met it or the caller's own sweep.
impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Analysis(error.into())
    }
}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Limits,
        bdd::{Budget, Manager},
        io::Format,
    };

    #[test]
    fn the_errors_of_every_part_convert() {
        let budget = Budget::start(&Limits::new().memory(0));
        assert!(matches!(budget.out_of_memory().into(), Error::Analysis(AnalysisError::Limit(_))));
        assert!(matches!(Manager::new(1, &budget).map_err(Error::from), Err(Error::Manager(_))));
        assert!(matches!("xyz".parse::<Format>().map_err(Error::from), Err(Error::Format(_))));
    }
}

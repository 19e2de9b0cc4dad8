//! One error for programs that call several parts of the library.

use crate::{
    AnalysisError, NetworkError, OrderError,
    io::{ReadError, WriteError},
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
}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

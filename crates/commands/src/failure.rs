//! How a command ends without an answer.

use std::{fmt::Display, io};

use netrel::{AnalysisError, Limit, NetworkError, OrderError, io::WriteError};

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a command gave no answer. Each message names the cause and the way out.
#[derive(Debug)]
pub enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A name is that of no vertex.
    UnknownVertex(String),
    /// A file cannot be opened, read or written.
    File(String),
    /// A limit stopped the work.
    Limit(String),
    /// The reader has seen enough, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    /// Adds another way past a limit.
    pub(crate) fn or_else(self, advice: &str) -> Self {
        match self {
            Self::Limit(message) => Self::Limit(format!("{message}, or {advice}")),
            other => other,
        }
    }

    /// Says which of several files the failure is about.
    pub(crate) fn within(self, file: &str) -> Self {
        match self {
            Self::Input(message) | Self::UnknownVertex(message) => {
                Self::Input(format!("{file}: {message}"))
            }
            other => other,
        }
    }
}

/// The way past a limit, to follow its description.
pub(crate) fn remedy(limit: Limit) -> &'static str {
    match limit {
        Limit::Memory(_) => "; raise --memory",
        Limit::Time(_) => "; raise --time-limit",
        _ => "",
    }
}

impl From<AnalysisError> for Failure {
    fn from(error: AnalysisError) -> Self {
        match &error {
            AnalysisError::Limit(stop) => Self::Limit(format!("{error}{}", remedy(stop.limit()))),
            AnalysisError::TooWide { .. } => Self::Limit(format!("{error}, or raise --memory")),
            AnalysisError::MissingRiskProbability { .. } => {
                Self::input(format!("{error} (--risk-table or --risk-q)"))
            }
            AnalysisError::MissingSwitchingTime { .. } => Self::input(format!(
                "{error} in a `switching time (h)` column, or give --switching-time for all such devices"
            )),
            AnalysisError::HasDevices { .. } => Self::input(format!("{error} (--ignore-devices)")),
            _ => Self::input(error),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::File(format!("cannot write the output: {error}")),
        }
    }
}

impl From<NetworkError> for Failure {
    fn from(error: NetworkError) -> Self {
        match error {
            NetworkError::UnknownVertex { .. } => Self::UnknownVertex(error.to_string()),
            _ => Self::input(error),
        }
    }
}

impl From<OrderError> for Failure {
    fn from(error: OrderError) -> Self {
        Self::input(error)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io { .. } => Self::File(error.to_string()),
            _ => Self::input(error),
        }
    }
}

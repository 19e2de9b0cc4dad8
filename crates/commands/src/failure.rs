//! How a command ends without an answer.

use std::io;

use netrel::{AnalysisError, Limit, NetworkError, io::WriteError};

use crate::message::{Flag, Message, say};

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a command gave no answer.
#[derive(Debug)]
pub struct Failure {
    /// What went wrong.
    pub kind: FailureKind,
    /// The cause and the way out.
    pub message: Message,
}

/// What went wrong.
#[derive(Debug)]
pub enum FailureKind {
    /// Bad input or usage.
    Input,
    /// A name is that of no vertex. The second is the nearest that is.
    UnknownVertex(String, Option<String>),
    /// A file cannot be opened, read or written.
    File,
    /// A limit stopped the work, or would have.
    Limit(Option<Limit>),
    /// The reader has seen enough, as `head` does.
    ClosedPipe,
}

impl Failure {
    /// Bad input or usage.
    pub fn input(message: impl Into<Message>) -> Self {
        Self { kind: FailureKind::Input, message: message.into() }
    }

    /// Adds another way past a limit.
    pub(crate) fn or_else(self, advice: Message) -> Self {
        match self.kind {
            FailureKind::Limit(Some(Limit::Cancelled)) => self,
            FailureKind::Limit(_) => Self { message: say![self.message, ", or ", advice], ..self },
            _ => self,
        }
    }

    /// Says which of several files the failure is about.
    pub(crate) fn within(self, file: &str) -> Self {
        Self { message: say![file, ": ", self.message], ..self }
    }
}

/// The way past a limit, to follow its description.
pub(crate) fn remedy(limit: Limit) -> Message {
    match limit {
        Limit::Memory(_) => say!["; raise ", Flag("--memory")],
        Limit::Time(_) => say!["; raise ", Flag("--time-limit")],
        _ => say![],
    }
}

impl From<AnalysisError> for Failure {
    fn from(error: AnalysisError) -> Self {
        let text = say![error.to_string()];
        let limit = |limit, message| Self { kind: FailureKind::Limit(limit), message };
        match &error {
            AnalysisError::Limit(stop) => limit(Some(stop.limit()), text.and(remedy(stop.limit()))),
            AnalysisError::TooWide { .. } => {
                limit(None, say![text, ", or raise ", Flag("--memory")])
            }
            AnalysisError::MissingRiskProbability { .. } => {
                Self::input(text.settled_by(&["--risk-table", "--risk-q"]))
            }
            AnalysisError::MissingSwitchingTime { .. } => Self::input(say![
                text,
                " in a `switching time (h)` column, or give ",
                Flag("--switching-time"),
                " for all such devices",
            ]),
            AnalysisError::MissingLength { .. } => Self::input(say![
                text,
                " in a `length (km)` column, or count hops with ",
                Flag("--edge-length 1")
            ]),
            AnalysisError::HasDevices { .. } => Self::input(text.settled_by(&["--ignore-devices"])),
            _ => Self::input(text),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let is_closed = error.kind() == io::ErrorKind::BrokenPipe;
        let kind = if is_closed { FailureKind::ClosedPipe } else { FailureKind::File };
        Self { kind, message: format!("cannot write the output: {error}").into() }
    }
}

impl From<NetworkError> for Failure {
    fn from(error: NetworkError) -> Self {
        let message = error.to_string().into();
        match error {
            NetworkError::UnknownVertex { name, nearest, .. } => {
                Self { kind: FailureKind::UnknownVertex(name, nearest), message }
            }
            _ => Self::input(message),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        let is_io = matches!(error, WriteError::Io { .. });
        let kind = if is_io { FailureKind::File } else { FailureKind::Input };
        Self { kind, message: error.to_string().into() }
    }
}

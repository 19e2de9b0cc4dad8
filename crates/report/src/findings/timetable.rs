//! Sharing the time limit among the parts of a report, and doing without those that do not fit.

use std::time::Instant;

use netrel_analysis::{AnalysisError, Options};
use netrel_bdd::{Limit, LimitError};

/// What a part of the report ran out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortage {
    Time,
    Memory,
}

impl Shortage {
    /// Cancelling ends the whole report, and so stays an error.
    pub(super) fn of(stop: LimitError) -> Result<Self, AnalysisError> {
        match stop.limit() {
            Limit::Time(_) => Ok(Self::Time),
            Limit::Memory(_) => Ok(Self::Memory),
            _ => Err(stop.into()),
        }
    }
}

/// A part of the report, unless it was too large for the limits.
pub(crate) type Part<T> = Result<T, Shortage>;

pub(super) fn optional<T>(result: Result<T, AnalysisError>) -> Result<Part<T>, AnalysisError> {
    match result {
        Err(AnalysisError::Limit(stop)) => Shortage::of(stop).map(Err),
        Err(AnalysisError::TooWide { .. }) => Ok(Err(Shortage::Memory)),
        other => other.map(Ok),
    }
}

pub(super) struct Timetable<'a> {
    options: &'a Options,
    start: Instant,
}

impl<'a> Timetable<'a> {
    pub(super) fn start(options: &'a Options) -> Self {
        Self { options, start: Instant::now() }
    }

    /// The options for a step that may take one of so many `parts` of the time that is left.
    pub(super) fn share(&self, parts: u32) -> Options {
        let limits = self.options.get_limits();
        let left = limits.get_time().saturating_sub(self.start.elapsed());
        self.options.clone().limits(limits.clone().time(left / parts))
    }
}

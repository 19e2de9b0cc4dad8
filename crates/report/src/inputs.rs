//! What only the caller knows of a report's inputs.

use netrel_graph::Cause;

/// Where a report's network and probabilities came from. All of it is shown as plain text.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReportInputs {
    pub(crate) files: Vec<String>,
    pub(crate) origins: Vec<(String, Vec<Cause>)>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) command: Option<String>,
    pub(crate) are_availabilities: bool,
}

impl ReportInputs {
    /// Nothing beyond what the network itself shows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that was read, such as `town.inp (EPANET)`.
    pub fn file(mut self, file: impl Into<String>) -> Self {
        self.files.push(file.into());
        self
    }

    /// Says where some probabilities came from, such as `the survey of 2024`. If a cause is given
    /// several origins, the last counts.
    pub fn origin(
        mut self,
        origin: impl Into<String>,
        causes: impl IntoIterator<Item = impl Into<Cause>>,
    ) -> Self {
        self.origins.push((origin.into(), causes.into_iter().map(Into::into).collect()));
        self
    }

    /// Adds a remark on the inputs.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a doubt about the inputs. The top of the page then points to it.
    pub fn warning(mut self, warning: impl Into<String>) -> Self {
        self.warnings.push(warning.into());
        self
    }

    /// The command or the call that makes the page again.
    pub fn command(mut self, command: impl Into<String>) -> Self {
        self.command = Some(command.into());
        self
    }

    /// Whether each probability is the share of the time that something works, so that the answer
    /// is a time in a year. That goes without saying where all follow from rates and repair times.
    pub fn availabilities(mut self, are_availabilities: bool) -> Self {
        self.are_availabilities = are_availabilities;
        self
    }
}

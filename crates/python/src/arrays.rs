//! What models take from Python as bytes: arrays of scenarios, and their own pickled form.

use std::fmt::Display;

use netrel_commands::Failure;
use pyo3::prelude::*;
use serde::{Serialize, de::DeserializeOwned};

use crate::errors::plainly;

/// An argument's name, and its native floats: one row for all scenarios, or one for each.
#[derive(FromPyObject)]
pub(crate) struct Rows(pub(crate) String, Vec<u8>);

impl Rows {
    pub(crate) fn row(&self, row: usize, columns: usize) -> impl Iterator<Item = f64> {
        let (floats, _) = self.1.as_chunks();
        let start = if floats.len() > columns { row * columns } else { 0 };
        floats.iter().skip(start).take(columns).copied().map(f64::from_ne_bytes)
    }

    pub(crate) fn fault(&self, row: usize, column: usize, cause: impl Display) -> Failure {
        Failure::input(format!("{}[{row}, {column}]: {cause}", self.0))
    }
}

pub(crate) fn to_bytes(value: &impl Serialize) -> PyResult<Vec<u8>> {
    postcard::to_allocvec(value)
        .map_err(|error| plainly(Failure::input(format!("the model cannot be pickled: {error}"))))
}

pub(crate) fn from_bytes<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    let damaged =
        "the pickled model is damaged, or of a later release: update netrel, or make it again";
    postcard::from_bytes(bytes).map_err(|_| plainly(Failure::input(damaged)))
}

//! `netrel._native`: runs netrel's commands on networks that Python holds.
//!
//! `python/netrel` turns keyword arguments into the commands' flags, and their JSON into answers.

mod arrays;
mod attribute;
mod call;
mod errors;
mod graph;
mod inputs;
mod listing;
mod model;
mod supply_model;
mod table;
mod workers;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        attribute::has_meaning,
        call::{Reply, ask},
        graph::Graph,
        listing::Listing,
        model::Compiled,
        supply_model::Planned,
        table::{Table, cell},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The flags that a command takes.
    #[pyfunction]
    fn flags_of(command: &str) -> Vec<String> {
        netrel_commands::flags_of(command)
    }

    /// Writes a file whole, or not at all, and never over one of the `inputs`.
    #[pyfunction]
    #[expect(clippy::needless_pass_by_value, reason = "Python's arguments are converted by value")]
    fn write(path: PathBuf, text: &str, inputs: Vec<PathBuf>) -> PyResult<()> {
        let path = std::path::absolute(&path).unwrap_or(path);
        netrel_commands::spare(&inputs, &path).map_err(crate::errors::plainly)?;
        netrel::io::write_atomically(&path, |file| file.write_all(text.as_bytes()))
            .map_err(crate::errors::plainly)
    }
}
